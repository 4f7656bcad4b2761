#' Credible intervals and the covariance of parameters
#'
#' `confint()` gives equal-tailed posterior intervals, and `vcov()` the posterior covariance matrix. Both come from the
#' draws. A centred smooth averages zero, so its coefficients' covariance matrix is singular.
#'
#' @param object A fit of any kind, as from [gsbps_fit()].
#' @param parm Which parameters: numbers, names such as `"rho"`, or stems such as `"theta_x"`. The default is the
#'   coefficients that [coef()] gives.
#' @param level Number between 0 and 1, the intervals' probability.
#' @param ... Not used.
#' @return A numeric matrix with one row for each parameter.
#' @seealso [predict.gsbps()] for intervals of the curve.
#' @examples
#' fit <- gsbps_fit(breaks ~ wool + tension, warpbreaks, family = "negbin", cores = 1, seed = 1)
#' confint(fit)
#' confint(fit, "rho", level = 0.8)
#' sqrt(diag(vcov(fit)))
#' @importFrom stats confint vcov
#' @export
confint.gsbps <- function(object, parm = NULL, level = 0.95, ...) {
  check_no_extras(dot_names(...), names(formals(confint.gsbps)), "confint")
  probabilities <- (1 + c(-1, 1) * check_level(level)) / 2
  draws <- pooled_draws(object, chosen_parameters(object, parm))
  percentages <- paste(format(100 * probabilities, trim = TRUE, scientific = FALSE, digits = 3), "%")
  `dimnames<-`(t(column_quantiles(draws, probabilities)), list(colnames(draws), percentages))
}

#' @rdname confint.gsbps
#' @export
vcov.gsbps <- function(object, parm = NULL, ...) {
  check_no_slips(dot_names(...), names(formals(vcov.gsbps)), "vcov")
  positions <- chosen_parameters(object, parm)
  check_limit(length(positions)^2, "numbers", "covariances", "Choose fewer parameters with `parm`.")
  stats::cov(pooled_draws(object, positions))
}

chosen_parameters <- function(fit, parm) {
  model <- fit_info(fit, "object")$model
  if (is.null(parm)) coefficient_positions(model) else select_parameters(parm, parameter_names(model), "parm")
}
