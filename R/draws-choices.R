# A fit cut down to what a prediction asks for: one predictor, or the model without some terms.

#' @param parameter As given to `predict()`.
#' @noRd
chosen_predictor <- function(fit, parameter) {
  if (is.null(parameter)) return(fit)
  if (!(is.character(parameter) && length(parameter) == 1)) stop_argument("parameter", "one name", parameter)
  model <- fit_model(fit)
  known <- names(predictor_models(model, baseline = FALSE))[-1]
  if (parameter %in% known) return(predictor_fit(fit, parameter))
  if (parameter %in% names(model$predictors)) {
    stop_gsbps("For the baseline, write type = \"hazard\" or \"survival\", with the covariates' values in `newdata`.")
  }
  stop_gsbps(
    "`parameter` must name a parameter that has a formula, and ",
    if (length(known) == 0) "the model has none" else paste("the model has", quoted(known)), ".",
    if (parameter == "mu") " For the first predictor, leave `parameter` out.",
    if (parameter %in% names(model$parameters$family)) {
      paste0(" ", quoted(parameter), " is the same in every row: summary() and confint() show it.")
    }
  )
}

#' A fit whose predictors lack some penalised terms
#'
#' @param exclude As given to `predict()`. A name reaches every predictor, unless it starts with that of one.
#' @noRd
without_terms <- function(fit, exclude) {
  model <- fit_info(fit, "object")$model
  if (length(exclude) == 0) return(fit)
  if (!is.character(exclude) || anyNA(exclude)) stop_argument("exclude", "labels of terms, such as \"re(g)\"", exclude)
  views <- predictor_models(model, baseline = FALSE)
  found <- lapply(exclude, function(name) {
    unlist(lapply(views, function(view) {
      prefix <- full_labels(view, "")
      full_labels(view)[find_terms(if (startsWith(name, prefix)) substring(name, nchar(prefix) + 1) else name, view)]
    }))
  })
  labels <- names(all_terms(model, baseline = FALSE))
  for (name in exclude[lengths(found) == 0]) {
    stop_gsbps(
      "`exclude` must name smooth or random terms, not ", show_values(name), ". The model has ",
      if (length(labels) == 0) "none" else show_values(labels, 20), ".",
      if (name %in% model$linear$labels) " For a linear term, set its variable in `newdata`."
    )
  }
  if (model$published) stop_gsbps("`exclude` would leave nothing: the model's one smooth also carries its level.")
  kept <- lapply(views, function(view) view$terms[!full_labels(view) %in% unlist(found)])
  model$terms <- kept[[1]]
  for (name in names(kept)[-1]) model$predictors[[name]]$terms <- kept[[name]]
  with_model(fit, model)
}

#' A fit without the terms that `re_formula` and `exclude` leave out
#'
#' @param re_formula As in brms: NULL keeps the random terms, and NA or `~ 0` drops them.
#' @noRd
without_random_terms <- function(fit, re_formula, exclude = NULL) {
  terms <- all_terms(fit_info(fit, "object")$model, baseline = FALSE)
  if (is.null(re_formula)) return(without_terms(fit, exclude))
  is_empty <- inherits(re_formula, "formula") && length(all.vars(re_formula)) == 0
  if (!(is_empty || identical(re_formula, NA))) {
    stop_gsbps("`re_formula` must be NULL for all random terms, or NA for none. To leave out some, use `exclude`.")
  }
  without_terms(fit, c(exclude, names(random_terms(terms))))
}

#' A fit whose results have no place for the rows that `na.exclude` left out
#' @noRd
without_padding <- function(fit) {
  model <- fit_model(fit)
  attr(model$frame, "na.action") <- NULL # nolint: object_name_linter. R chose the name.
  with_model(fit, model)
}
