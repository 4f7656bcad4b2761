#' A fit in the easystats packages
#'
#' The insight package can read a fit's formula, variables, data, family, parameters and predictions, and other packages
#' build on that:
#'
#' | Call | Gives |
#' |---|---|
#' | `parameters::model_parameters(fit)` | linear coefficients, and the hyperparameters that `summary()` prints |
#' | `bayestestR::describe_posterior(fit)`, `hdi()`, `p_direction()` | every parameter, as for any coda object |
#' | `performance::r2(fit)` | `bayes_R2()` of [gsbps_posterior], with and without the random terms |
#' | `performance::model_performance(fit)`, `compare_performance()` | that, `loo::loo()` and a weighted RMSE |
#' | `modelbased::estimate_relation(fit)`, `estimate_means()`, `estimate_slopes()` | predictions, means and slopes |
#' | `ggeffects::ggemmeans(fit, "x")` | the same for plots, but a log hazard under `"cox"`; `ggpredict()` has no bands |
#'
#' `insight::find_formula()` has `x` in the place of `ps(x)`, so `find_smooth()` finds none; `labels(fit)` has them.
#' `insight::get_parameters()` gives every column of the draws unless `effects` or `component` chooses some. With
#' `exponentiate = TRUE`, `model_parameters()` gives the linear coefficients alone. performance's `check_` functions and
#' `icc()` are not made for such a fit: use `plot(fit, "residuals")` and [pp_check.gsbps()].
#'
#' @examplesIf requireNamespace("parameters", quietly = TRUE)
#' fit <- gsbps_fit(Ozone ~ ps(Temp, k = 8) + Wind, airquality, family = "negbin", cores = 1, seed = 1)
#' insight::find_predictors(fit)
#' parameters::model_parameters(fit)
#' @name gsbps_easystats
NULL

# nolint start: object_name_linter, object_length_linter. The names are those of insight.

#' @method find_formula gsbps
#' @exportS3Method insight::find_formula gsbps
find_formula.gsbps <- function(x, ...) {
  model <- fit_model(x)
  views <- predictor_models(fit_model(without_random_terms(x, NA)), baseline = FALSE)
  formulas <- stats::setNames(lapply(views, plain_formula), component_names(views))
  random <- lapply(unname(random_terms(all_terms(model))), random_formula, model)
  if (length(random) > 0) formulas$random <- if (length(random) == 1) random[[1]] else random
  structure(formulas, class = c("insight_formula", "list"))
}

#' @method find_predictors gsbps
#' @exportS3Method insight::find_predictors gsbps
find_predictors.gsbps <- function(x, effects = "fixed", component = "all", flatten = FALSE, ...) {
  model <- fit_model(x)
  views <- predictor_models(model, baseline = FALSE)
  groups <- grouping_columns(all_terms(model))
  found <- lapply(views, function(view) {
    fixed <- c(linear_variables(view$linear$terms), by_columns(view$terms))
    variables_of(view, c(setdiff(predictor_columns(view), setdiff(groups, fixed)), if (has_baseline(view)) "(time)"))
  })
  found <- c(stats::setNames(found, component_names(views)), list(random = variables_of(model, groups)))
  chosen_components(found, effects, component, flatten)
}

#' @method find_random gsbps
#' @exportS3Method insight::find_random gsbps
find_random.gsbps <- function(x, split_nested = FALSE, flatten = FALSE) {
  find_predictors.gsbps(x, "random", flatten = flatten)
}

#' @method find_parameters gsbps
#' @exportS3Method insight::find_parameters gsbps
find_parameters.gsbps <- function(x, effects = "all", component = "all", flatten = FALSE, ...) {
  model <- fit_model(x)
  kinds <- c(linear = "conditional", smooth = "smooth_terms", penalty = "auxiliary", family = "auxiliary")
  components <- kinds[parameter_components(model)]
  views <- predictor_models(model, baseline = FALSE)
  for (i in seq_along(views)[-1]) components[linear_positions(views[[i]])] <- component_names(views)[i]
  components[is.na(components)] <- "random"
  found <- split(parameter_names(model), factor(components, unique(components)))
  chosen_components(found, effects, component, flatten)
}

#' @method get_parameters gsbps
#' @exportS3Method insight::get_parameters gsbps
get_parameters.gsbps <- function(x, parameters = NULL, summary = FALSE, centrality = "mean", effects = "all",
                                 component = "all", ...) {
  chosen <- parameter_names(fit_model(x)) %in% find_parameters.gsbps(x, effects, component, flatten = TRUE)
  if (!is.null(parameters)) chosen <- chosen & grepl(parameters, parameter_names(fit_model(x)), perl = TRUE)
  draws <- as.data.frame(pooled_draws(x, chosen), optional = TRUE)
  if (!summary) return(draws)
  centre <- list(mean = mean, median = stats::median)[[check_choice(centrality, "centrality", c("mean", "median"))]]
  data.frame(Parameter = names(draws), Estimate = unname(vapply(draws, centre, 0)))
}

#' @method get_intercept gsbps
#' @exportS3Method insight::get_intercept gsbps
get_intercept.gsbps <- function(x, ...) {
  draws <- pooled_draws(x, parameter_names(fit_model(x)) == "(Intercept)")
  if (ncol(draws) == 0) NA else c(draws)
}

#' @method get_call gsbps
#' @exportS3Method insight::get_call gsbps
get_call.gsbps <- function(x) {
  stats::getCall(x)
}

#' @method get_data gsbps
#' @exportS3Method insight::get_data gsbps
get_data.gsbps <- function(x, effects = "all", ...) {
  variables <- fitted_variables(fit_model(x))
  if (identical(effects, "random")) variables[find_random.gsbps(x, flatten = TRUE)] else variables
}

#' @method model_info gsbps
#' @exportS3Method insight::model_info gsbps
model_info.gsbps <- function(x, ...) {
  model <- fit_model(x)
  family <- model_family(model)
  # insight lists dozens of flags, which differ between its versions. Those of a bare lm give their names.
  info <- insight::model_info(stats::lm(y ~ 1, list(y = 1:2)))
  info[startsWith(names(info), "is_")] <- list(FALSE)
  flags <- c(family$traits(model), "bayesian", if (length(find_random.gsbps(x)) > 0) "mixed")
  if (length(curve_columns(all_terms(model, baseline = FALSE))) > 0) flags <- c(flags, "gam")
  info[paste0("is_", flags)] <- list(TRUE)
  replace(info, c("family", "link_function", "n_obs"), list(family$name, family$link, nobs.gsbps(x)))
}

#' @method link_function gsbps
#' @exportS3Method insight::link_function gsbps
link_function.gsbps <- function(x, ...) {
  family.gsbps(x)$linkfun
}

#' @method link_inverse gsbps
#' @exportS3Method insight::link_inverse gsbps
link_inverse.gsbps <- function(x, ...) {
  family.gsbps(x)$linkinv
}

#' @method n_obs gsbps
#' @exportS3Method insight::n_obs gsbps
n_obs.gsbps <- function(x, ...) {
  nobs.gsbps(x)
}

#' @method find_algorithm gsbps
#' @exportS3Method insight::find_algorithm gsbps
find_algorithm.gsbps <- function(x, ...) {
  settings <- fit_info(x)$settings
  list(algorithm = "sampling", chains = settings$chains, iterations = settings$iter, warmup = settings$warmup)
}

#' @method get_priors gsbps
#' @exportS3Method insight::get_priors gsbps
get_priors.gsbps <- function(x, ...) {
  model <- fit_model(x)
  data.frame(Parameter = parameter_names(model), Distribution = parameter_priors(model), Location = NA, Scale = NA)
}

#' @method get_predicted gsbps
#' @exportS3Method insight::get_predicted gsbps
get_predicted.gsbps <- function(x, data = NULL, predict = "expectation", ci = NULL, iterations = NULL,
                                include_random = TRUE, ..., newdata = NULL) {
  if (is.null(data)) data <- newdata
  predict <- check_choice(predict, "predict", c("expectation", "response", "link", "prediction"))
  # A grid marks the groups that it leaves out with NA.
  groups <- find_random.gsbps(x, flatten = TRUE)
  unset <- if (!is.null(data)) Filter(function(name) all(is.na(data[[name]])), groups)
  chosen <- foreign_choice(
    without_random_terms(x, if (isFALSE(include_random)) NA, unset), ..., draws = if (is.numeric(iterations)) iterations
  )
  draws <- if (predict == "prediction") {
    predicted_outcomes(chosen, data)
  } else {
    predicted_draws(chosen, data, if (predict == "link") "link" else "response")
  }
  if (length(dim(draws)) == 3) stop_gsbps("For the levels of an ordinal response, use predict() or marginaleffects.")
  as_predicted(draws, if (is.null(data)) get_data.gsbps(x) else data, predict, ci)
}

# nolint end

#' @param draws Numeric matrix of draws by rows.
#' @param ci Number, the intervals' probability; or NULL.
#' @noRd
as_predicted <- function(draws, data, predict, ci) {
  table <- posterior_table(unname(draws), if (is.null(ci)) 0.95 else check_level(ci, "ci"))
  structure(
    table$mean,
    iterations = stats::setNames(as.data.frame(t(draws)), paste0("iter_", seq_len(nrow(draws)))),
    ci_data = if (!is.null(ci)) data.frame(SE = table$sd, CI_low = table$lower, CI_high = table$upper),
    data = data, predict = predict, ci = ci, class = c("get_predicted", "numeric")
  )
}

#' insight's names for some predictors
#'
#' @param views List from `predictor_models()`.
#' @noRd
component_names <- function(views) {
  of_zeros <- names(views)[-1] %in% model_family(views[[1]])$in_mean[1]
  c("conditional", replace(names(views)[-1], of_zeros, "zero_inflated"))
}

#' A random term as lme4 would write it, as nearly as it can
#' @noRd
random_formula <- function(term, model) {
  written <- function(columns) lapply(unname(model$recipes[columns]), `[[`, "expression")
  groups <- grouping_columns(list(term))
  left <- formula_of(written(setdiff(term$variable, groups)))[[2]]
  formula_of(list(if (length(groups) == 0) left else call("|", left, written(groups)[[1]])))
}

#' @param found Named list of character vectors, by component.
#' @param effects,component,flatten As insight passes them.
#' @noRd
chosen_components <- function(found, effects, component, flatten) {
  is_random <- names(found) == "random"
  wanted <- switch(effects[1], fixed = !is_random, random = is_random, TRUE)
  parts <- switch(component[1],
    all = names(found), zi = "zero_inflated", location = c("conditional", "smooth_terms", "zero_inflated"), component[1]
  )
  found <- found[wanted & (names(found) %in% parts | is_random) & lengths(found) > 0]
  if (flatten) unique(unlist(found, use.names = FALSE)) else if (length(found) > 0) found
}
