#' The priors that a fit used
#'
#' Lists the prior of every parameter, with the defaults filled in. Priors apply to standardised data;
#' [gsbps_prior()] says how, and sets them.
#'
#' @param object A fit of any kind, as from [gsbps_fit()].
#' @param ... Not used.
#' @return A data frame of `parameter` (a name of the draws, without its index) and `prior` (text).
#' @examplesIf requireNamespace("rstantools", quietly = TRUE)
#' fit <- gsbps_fit(Ozone ~ ps(Temp, k = 8) + Wind, airquality, family = "negbin", cores = 1, seed = 1)
#' rstantools::prior_summary(fit)
#' @method prior_summary gsbps
#' @exportS3Method rstantools::prior_summary gsbps
prior_summary.gsbps <- function(object, ...) { # nolint: object_name_linter.
  model <- fit_info(object, "object")$model
  stems <- parameter_stems(parameter_names(model))
  stems[slope_positions(model)] <- parameter_names(model)[slope_positions(model)]
  first <- !duplicated(stems)
  table <- data.frame(parameter = stems[first], prior = parameter_priors(model)[first])
  structure(table, class = c("gsbps_priors", "data.frame"))
}

#' @export
print.gsbps_priors <- function(x, ...) {
  cat("Priors, on standardised data; see ?gsbps_prior\n")
  print.data.frame(x, right = FALSE, row.names = FALSE)
}

#' Each parameter's prior, in words
#' @noRd
parameter_priors <- function(model) {
  priors <- character(length(parameter_names(model)))
  for (view in predictor_models(model)) {
    priors[linear_positions(view)] <- show_normal(linear_precision(view))
    for (term in view$terms) {
      own <- term_type(term)$priors(term, view$prior)
      for (part in c("theta", names(term_hyperparameters(term)))) priors[term[[part]]] <- own[part]
    }
  }
  family <- model$parameters$family
  replace(priors, family, model_family(model)$describe_priors(names(family), model$prior))
}
