#' The parts of a fit's model
#'
#' @param x,object,formula A fit of any kind, as from [gsbps_fit()].
#' @param ... Not used: an argument that would be ignored is an error.
#' @return
#' * `nobs()`: the number of rows fitted, without those of weight 0, as for [glm()].
#' * `formula()`: the formula, or the list of them if there are several. A formula's environment holds the constants
#'   and functions that it names, and no data.
#' * `family()`: an object of class `family`, with at least `family`, `link`, `linkfun`, `linkinv` and `mu.eta`.
#'   [gsbps_fit()] takes it as its `family`.
#' * `model.frame()`: a data frame of the rows fitted, with the response first and then each variable under its own
#'   name, so `ps(x)` gives a column `x`. [model.response()], [model.weights()] and [model.offset()] work on it.
#' * `sigma()`: the posterior mean of `sigma`, for a row of weight 1. That is the standard deviation of Gaussian noise,
#'   and the scale of Student's t. It is an error if the family has no `sigma`, or if `sigma` has a formula; then use
#'   `predict(fit, parameter = "sigma")`.
#' @examples
#' fit <- gsbps_fit(Ozone ~ ps(Temp, k = 8), airquality, family = "negbin", cores = 1, seed = 1)
#' nobs(fit)
#' formula(fit)
#' family(fit)
#' head(model.frame(fit))
#' @importFrom stats nobs formula family model.frame sigma
#' @name gsbps_accessors
NULL

#' @rdname gsbps_accessors
#' @export
nobs.gsbps <- function(object, ...) {
  check_no_extras(setdiff(dot_names(...), "use.fallback"), "object", "nobs") # stats passes it to every method
  length(weighted_rows(fit_info(object, "object")$model))
}

#' @rdname gsbps_accessors
#' @export
formula.gsbps <- function(x, ...) {
  check_no_extras(setdiff(dot_names(...), c("env", "fixed.only")), "x", "formula") # tools pass these to any model
  model_formula(fit_info(x, "x")$model)
}

#' @rdname gsbps_accessors
#' @export
family.gsbps <- function(object, ...) {
  check_no_extras(dot_names(...), "object", "family")
  as_glm_family(model_family(fit_info(object, "object")$model))
}

#' @rdname gsbps_accessors
#' @export
model.frame.gsbps <- function(formula, ...) {
  model <- fit_info(formula, "formula")$model
  if (any(c("data", "subset") %in% dot_names(...))) {
    stop_gsbps("model.frame() gives only the rows that were fitted, and takes no `data` or `subset`.")
  }
  harmless <- c("na.action", "xlev", "drop.unused.levels") # tools pass these to any model
  check_no_extras(setdiff(dot_names(...), harmless), "formula", "model.frame")
  structure(model$frame, terms = frame_terms(model))
}

#' @rdname gsbps_accessors
#' @export
sigma.gsbps <- function(object, ...) {
  check_no_extras(setdiff(dot_names(...), "use.fallback"), "object", "sigma")
  model <- fit_info(object, "object")$model
  family <- model_family(model)
  if ("sigma" %in% names(model$predictors)) {
    stop_gsbps("`sigma` has a formula, so it differs from row to row. Write predict(fit, parameter = \"sigma\").")
  }
  if (has_baseline(model)) stop_gsbps("A model of hazards has no `sigma`.")
  draws <- family_draws(object)
  if ("sigma" %in% names(draws)) return(mean(draws[["sigma"]]))
  others <- names(family$parameters)
  spread <- if (length(others) > 0) paste0(" and ", quoted(others), ", which summary() shows")
  stop_gsbps("The ", family$name, " family has no `sigma`: its spread follows from the mean", spread, ".")
}

#' The `terms` by which `model.response()` and `model.offset()` find their columns
#' @noRd
frame_terms <- function(model) {
  columns <- setdiff(names(model$frame), c("(weights)", "(offset)", "(observation)"))
  terms <- stats::terms(formula_of(c(1, lapply(columns[-1], as.name)), as.name(columns[1])))
  offsets <- which(columns %in% model$offsets)
  structure(terms, offset = if (length(offsets) > 0) offsets)
}

#' Posterior means of the coefficients
#'
#' @param object A fit from [gsbps_fit()].
#' @param ... Not used.
#' @return A named numeric vector: the coefficients of the linear terms, then those of each [ps()] and [re()] term.
#'   Those of each further formula follow, such as `sigma_(Intercept)`. Linear terms that were left out as redundant do
#'   not appear. Nor do ordinal cuts and a baseline hazard, which take the intercept's place; [summary.gsbps()] and
#'   `confint(fit, "cut")` show the cuts, and `predict(type = "hazard")` the baseline.
#' @examples
#' fit <- gsbps_fit(breaks ~ wool + tension, warpbreaks, family = "negbin", cores = 1, seed = 1)
#' coef(fit)
#' @importFrom stats coef
#' @export
coef.gsbps <- function(object, ...) {
  colMeans(pooled_draws(object, chosen_parameters(object, NULL)))
}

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
  if (!is.null(parm)) return(select_parameters(parm, parameter_names(model), "parm"))
  reported_coefficients(model)
}

#' Fitted values
#'
#' @param object A fit from [gsbps_fit()].
#' @param parameter `NULL`, or the name of a parameter that has a formula, as for [predict.gsbps()].
#' @param ... Not used.
#' @return A numeric vector: for each row that was fitted, the posterior mean of the expected response, which for a
#'   binomial fit is a probability. With `na.action = na.exclude`, rows that were left out give `NA`. Where a few
#'   extreme draws would decide the mean, it is the median, with a message; see [predict.gsbps()].
#'
#'   An ordinal fit gives a matrix of probabilities, rows by levels. A `"cox"` fit gives the probability of surviving to
#'   each row's own end; see [gsbps_family].
#' @seealso [predict.gsbps()] for intervals and new data.
#' @examples
#' fit <- gsbps_fit(dist ~ ps(speed, k = 8), cars, family = gaussian(), cores = 1, seed = 1)
#' head(fitted(fit))
#' @importFrom stats fitted
#' @export
fitted.gsbps <- function(object, ..., parameter = NULL) {
  if ("newdata" %in% dot_names(...)) stop_gsbps("fitted() has no argument `newdata`. Write predict(fit, newdata).")
  predict.gsbps(object, parameter = parameter)
}
