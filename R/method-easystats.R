# Methods for the packages that build on insight; ?gsbps_easystats describes them.

# nolint start: object_name_linter, object_length_linter. The names are those of parameters and performance.

#' @method model_parameters gsbps
#' @exportS3Method parameters::model_parameters gsbps
model_parameters.gsbps <- function(model, exponentiate = FALSE, effects = "fixed", standardize = NULL, ...) {
  if (!is.null(standardize)) stop_gsbps("`standardize` does not apply. Use parameters::standardize_parameters(fit).")
  effects <- check_choice(effects, "effects", c("fixed", "random", "all"))
  random <- unlist(lapply(random_terms(all_terms(fit_model(model))), `[[`, "theta"))
  fixed <- slope_positions(fit_model(model))
  draws <- pooled_draws(model, as.integer(switch(effects, fixed = fixed, random = random, c(fixed, random))))
  if (isFALSE(exponentiate) && effects != "random") {
    scales <- hyperparameter_draws(model)
    draws <- cbind(draws, scales$draws[, scales$shown, drop = FALSE])
  }
  if (ncol(draws) == 0) stop_gsbps("The model has no such coefficient.")
  describe <- function(draws) {
    shape <- c(nrow(draws) / length(model), length(model), ncol(draws))
    parameters::model_parameters(posterior::as_draws_array(array(draws, shape, list(NULL, NULL, colnames(draws)))), ...)
  }
  table <- describe(draws)
  # Tests stay on the scale on which no effect is 0.
  scaled <- intersect(names(table), c("Median", "MAD", "Mean", "SD", "MAP", "CI_low", "CI_high"))
  if (!isFALSE(exponentiate)) table[scaled] <- describe(exp(draws))[scaled]
  table
}

#' @method p_value gsbps
#' @exportS3Method parameters::p_value gsbps
p_value.gsbps <- function(model, ...) {
  stop_gsbps("A fit has no p-values. bayestestR::p_direction(fit) gives the probability of each sign.")
}

#' @method r2_posterior gsbps
#' @exportS3Method performance::r2_posterior gsbps
r2_posterior.gsbps <- function(model, ...) {
  has_random <- length(random_terms(all_terms(fit_model(model)))) > 0
  marginal <- if (has_random) list(R2_Bayes_marginal = bayes_R2.gsbps(model, re_formula = NA))
  c(list(R2_Bayes = bayes_R2.gsbps(model)), marginal)
}

#' @method r2 gsbps
#' @exportS3Method performance::r2 gsbps
r2.gsbps <- function(model, ...) {
  performance::r2_bayes(model, ...)
}

#' @method model_performance gsbps
#' @exportS3Method performance::model_performance gsbps
model_performance.gsbps <- function(model, ...) {
  if (!requireNamespace("loo", quietly = TRUE)) stop_gsbps("model_performance() needs the loo package. Install it.")
  scores <- loo.gsbps(model)
  estimates <- scores$estimates
  table <- data.frame(
    ELPD = estimates["elpd_loo", 1], ELPD_SE = estimates["elpd_loo", 2], LOOIC = estimates["looic", 1],
    LOOIC_SE = estimates["looic", 2]
  )
  if (has_residual_variance(fit_model(model))) {
    r2 <- lapply(r2_posterior.gsbps(model), stats::median)
    table[sub("_Bayes", "", names(r2), fixed = TRUE)] <- r2
    errors <- residuals.gsbps(without_padding(model))
    table$RMSE <- sqrt(stats::weighted.mean(errors^2, model_weights(fit_model(model))))
  }
  structure(table, loo = scores, class = c("performance_model", "data.frame"))
}

#' The default method would pair the wrong coefficients with the terms
#' @method check_collinearity gsbps
#' @exportS3Method performance::check_collinearity gsbps
#' @noRd
check_collinearity.gsbps <- function(x, ...) {
  stop_gsbps("check_collinearity() does not apply to penalised terms. For the linear ones, see cov2cor(vcov(fit)).")
}

# nolint end
