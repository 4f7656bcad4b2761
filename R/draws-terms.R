# The linear predictor split by term. Each smooth is centred over its rows of the data. The level that this takes
# from it goes to the main effect of its `by`, or else to the constant, so the parts still add up to the predictor.

#' One target for each term, named by its label; with `deriv`, for each smooth only
#' @noRd
term_targets <- function(fit, deriv = 0) {
  model <- fit_model(fit)
  if (deriv > 0) return(lapply(smooth_terms(model), penalised_target, fit, deriv))
  labels <- stats::setNames(nm = setdiff(model$linear$labels, "(Intercept)"))
  c(lapply(labels, linear_target, fit), lapply(model$terms, penalised_target, fit, 0))
}

penalised_target <- function(term, fit, deriv) {
  centred <- is.null(term$by) || length(level_owner(term, fit_model(fit))) > 0
  new_target(unique(c(term$variable, term$by)), list(term), function(frame, reduce) {
    effect <- term_type(term)$effect(term, term_draws(fit, term, centred), frame, reduce)
    function(rows) effect(rows, deriv)
  })
}

#' The label of the linear term that takes up a smooth's level; empty if there is none
#' @noRd
level_owner <- function(term, model) {
  intersect(main_effect_label(model$linear$terms, term$by), model$linear$labels)
}

linear_target <- function(label, fit) {
  model <- fit_model(fit)
  variables <- linear_variables(model$linear$terms)
  own <- variables[attr(model$linear$terms, "factors")[, label] > 0]
  new_target(own, list(), function(frame, reduce) {
    # model.matrix() wants every variable, although the term's columns depend on its own alone.
    whole <- take_rows(model$frame[variables], rep(1L, nrow(frame)))
    whole[own] <- frame[own]
    part <- linear_term_part(label, fit)
    design <- cbind(
      linear_matrix(model$linear, whole)[, part$columns, drop = FALSE],
      do.call(cbind, lapply(part$smooths, smooth_multiplier, frame))
    )
    design <- unname(design) - rep(part$means, each = nrow(design))
    coefficients <- reduce(part$coefficients)
    function(rows) tcrossprod(coefficients, design[rows, , drop = FALSE])
  })
}

#' A linear term's `columns`, the `smooths` whose levels it takes up, and the `coefficients` and `means` of both
#'
#' As in `predict.lm()`, terms are centred only if there is an intercept.
#' @noRd
linear_term_part <- function(label, fit) {
  model <- fit_model(fit)
  columns <- which(model$linear$labels == label)
  smooths <- Filter(function(term) label %in% level_owner(term, model), smooth_terms(model))
  shares <- vapply(smooths, function(term) mean(smooth_multiplier(term, model$frame)[used_rows(model)]), 0)
  levels <- lapply(smooths, function(term) term_draws(fit, term, centred = TRUE)$level)
  list(
    columns = columns, smooths = smooths,
    coefficients = unname(cbind(pooled_draws(fit, columns), do.call(cbind, levels))),
    means = c(model$linear$means[columns], shares) * ("(Intercept)" %in% model$linear$labels)
  )
}

#' Each draw of what the terms and the offsets leave of the linear predictor
#' @noRd
constant_draws <- function(fit) {
  model <- fit_model(fit)
  constant <- numeric(draw_count(fit))
  for (label in unique(model$linear$labels)) {
    part <- linear_term_part(label, fit)
    constant <- constant + drop(part$coefficients %*% part$means)
  }
  for (term in Filter(function(term) is.null(term$by), smooth_terms(model))) {
    constant <- constant + term_draws(fit, term, centred = TRUE)$level
  }
  constant
}
