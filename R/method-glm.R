#' The model matrix
#'
#' The matrix `X` that turns coefficients into the linear predictor, as mgcv's `type = "lpmatrix"` does: the link is
#' `X %*% coef(fit) + attr(X, "offset")`. Times the draws of the coefficients, a difference of two rows gives the
#' posterior of a contrast.
#'
#' Forecasts and new groups have no coefficients, so they are an error; [predict.gsbps()] draws them.
#'
#' @inheritParams predict.gsbps
#' @param data Another name for `newdata`.
#' @param parameter String, a parameter whose formula is wanted; `NULL` for the first formula.
#' @return A numeric matrix with a column for each element of [coef()], and the attribute `offset`. The columns of
#'   other formulas and of excluded terms are 0.
#' @examples
#' fit <- gsbps_fit(Ozone ~ ps(Temp, k = 8) + Wind, airquality, family = "negbin", cores = 1, seed = 1)
#' design <- model.matrix(fit, list(Temp = c(70, 90), Wind = 10))
#' ratio <- exp(as.matrix(fit)[, colnames(design)] %*% (design[2, ] - design[1, ]))
#' quantile(ratio, c(0.025, 0.5, 0.975))
#' @importFrom stats model.matrix
#' @export
model.matrix.gsbps <- function(object, newdata = data, exclude = NULL, parameter = NULL, ..., data = NULL) {
  check_no_extras(dot_names(...), names(formals(model.matrix.gsbps)), "model.matrix")
  coefficient_matrix(without_padding(chosen_predictor(without_terms(object, exclude), parameter)), newdata, object)
}

#' Other verbs of `glm()`
#'
#' Every verb that takes a `glm` either answers for a fit, or stops and says what to use. Those that stop need a
#' maximised likelihood or a hat matrix: `add1()`, `drop1()`, `step()`, `extractAIC()` and `profile()`, for which
#' [loo.gsbps()] compares models; `cooks.distance()`, `influence()`, `hatvalues()`, `dfbeta()` and `dfbetas()`, for
#' which its Pareto k finds the rows that sway a fit; `rstandard()` and `rstudent()`, for which there are quantile
#' [residuals.gsbps()]; and `effects()`, `alias()`, `dummy.coef()`, `kappa()`, `proj()` and `qr()`.
#'
#' @param object,x A fit of any kind, as from [gsbps_fit()].
#' @param type String; only `"prior"`.
#' @param ... Not used.
#' @return
#' * `weights()`: each row's prior weight, which for a binomial response includes its trials.
#' * `deviance()`: the deviance at [fitted()]. It is that of [glm()] for its families, so a Gaussian one is the sum of
#'   squared residuals. For other families, and if `sigma` or `shape` has a formula, it is the sum of squared deviance
#'   [residuals.gsbps()].
#' * `df.residual()`: the number of rows less the effective degrees of freedom; see [summary.gsbps()].
#' * `terms()`: the terms of the first formula as mgcv gives them, with `x` in the place of `ps(x)`.
#' * `labels()`: the labels of its terms, as `predict(type = "terms")` has them.
#' * `case.names()` and `variable.names()`: the names of the rows of positive weight, and of [coef()].
#' * `na.action()`: the rows that were left out for missing values, or `NULL`.
#' @examples
#' fit <- gsbps_fit(Ozone ~ ps(Temp, k = 8), airquality, family = "negbin", cores = 1, seed = 1)
#' deviance(fit) / df.residual(fit)
#' attr(terms(fit), "term.labels")
#' @importFrom stats weights deviance df.residual terms case.names variable.names na.action
#' @name gsbps_glm_verbs
NULL

#' @rdname gsbps_glm_verbs
#' @export
weights.gsbps <- function(object, type = "prior", ...) {
  model <- fit_info(object, "object")$model
  if (!identical(type, "prior")) stop_gsbps("`type` must be \"prior\": a sampler has no working weights.")
  pad_rows(model, unname(model_weights(model)))
}

#' @rdname gsbps_glm_verbs
#' @export
deviance.gsbps <- function(object, ...) {
  model <- fit_info(object, "object")$model
  lacking <- residual_needs("deviance", model)
  if (!is.null(lacking)) stop_gsbps("deviance() needs ", lacking, ". Compare fits with loo::loo().")
  point <- fitted_point(object)
  unscaled <- if (is.null(model$predictors)) as_glm_family(point$family)$dev.resids
  sum(if (is.null(unscaled)) deviance_residuals(point)^2 else unscaled(point$y, point$mean, point$weights))
}

#' @rdname gsbps_glm_verbs
#' @export
df.residual.gsbps <- function(object, ...) {
  nobs.gsbps(object) - effective_df(object)[["total"]]
}

#' @rdname gsbps_glm_verbs
#' @export
terms.gsbps <- function(x, ...) {
  stats::terms(plain_formula(fit_info(x, "x")$model))
}

#' @rdname gsbps_glm_verbs
#' @export
labels.gsbps <- function(object, ...) {
  names(term_targets(object))
}

#' @rdname gsbps_glm_verbs
#' @export
case.names.gsbps <- function(object, ...) {
  model <- fit_info(object, "object")$model
  row.names(model$frame)[weighted_rows(model)]
}

#' @rdname gsbps_glm_verbs
#' @export
variable.names.gsbps <- function(object, ...) {
  model <- fit_info(object, "object")$model
  parameter_names(model)[reported_coefficients(model)]
}

#' @rdname gsbps_glm_verbs
#' @export
na.action.gsbps <- function(object, ...) {
  attr(fit_info(object, "object")$model$frame, "na.action")
}

#' The first formula with the variables of its penalised terms in their place
#' @noRd
plain_formula <- function(model) {
  expressions <- function(columns) lapply(unname(model$recipes[columns]), `[[`, "expression")
  linear <- model$linear$terms
  variables <- as.list(attr(linear, "variables"))[-1]
  products <- lapply(linear_term_places(linear), function(own) product_of(variables[own]))
  inner <- expressions(setdiff(predictor_columns(model, offsets = FALSE), c(linear_variables(linear), "(observation)")))
  offsets <- lapply(expressions(setdiff(model$offsets, "(offset)")), function(offset) call("offset", offset))
  no_intercept <- if (identical(attr(linear, "intercept"), 0L)) list(0)
  response <- if (is.null(model[["predicted"]])) model$formula[[2]]
  formula_of(c(no_intercept, products, inner, offsets), response, environment(model$formula))
}
