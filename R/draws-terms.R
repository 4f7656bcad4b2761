# The linear predictor split by term. Each smooth is centred over its rows of the data. The level that this takes
# from it goes to the main effect of its `by`, or else to the constant, so the parts still add up to the predictor.

#' One target for each term, named by its label; with `deriv`, for each smooth only
#' @noRd
term_targets <- function(fit, deriv = 0) {
  model <- fit_model(fit)
  if (deriv > 0) return(unlist(lapply(unname(model$terms), derivative_targets, fit, deriv), recursive = FALSE))
  labels <- stats::setNames(nm = setdiff(model$linear$labels, "(Intercept)"))
  c(lapply(labels, linear_target, fit), lapply(model$terms, penalised_target, fit, 0))
}

#' A term's derivative along each of its axes, or along the one that `deriv` names. Of several, each is named too
#' @noRd
derivative_targets <- function(term, fit, deriv) {
  axes <- curve_columns(list(term))
  columns <- if (is.null(names(deriv))) axes else intersect(axes, names(deriv))
  targets <- lapply(columns, function(column) penalised_target(term, fit, stats::setNames(deriv, column)))
  stats::setNames(targets, paste0(term$label, if (length(axes) > 1) paste(" along", columns))[seq_along(columns)])
}

penalised_target <- function(term, fit, deriv) {
  new_target(union(term$variable, by_columns(list(term))), list(term), function(frame, reduce) {
    effect <- term_type(term)$effect(term, term_draws(fit, term, centred = TRUE), frame, reduce)
    function(rows) effect(rows, deriv)
  })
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
      do.call(cbind, lapply(part$taken, by_multiplier, frame))
    )
    design <- unname(design) - rep(part$means, each = nrow(design))
    coefficients <- reduce(part$coefficients)
    function(rows) tcrossprod(coefficients, design[rows, , drop = FALSE])
  })
}

#' A linear term's `columns`, the terms whose levels it has `taken`, and the `coefficients` and `means` of both
#'
#' As in `predict.lm()`, terms are centred only if there is an intercept.
#' @noRd
linear_term_part <- function(label, fit) {
  model <- fit_model(fit)
  columns <- which(model$linear$labels == label)
  taken <- Filter(function(term) label %in% by_main_effect(term, model), model$terms)
  shares <- vapply(taken, function(term) mean(by_multiplier(term, model$frame)[used_rows(model)]), 0)
  levels <- lapply(taken, level_draws, fit)
  list(
    columns = columns, taken = taken,
    coefficients = unname(cbind(linear_draws(fit)[, columns, drop = FALSE], do.call(cbind, levels))),
    means = c(model$linear$means[columns], shares) * ("(Intercept)" %in% model$linear$labels)
  )
}

#' Each draw of what centring takes off a term, or 0
#' @noRd
level_draws <- function(term, fit) {
  own_level(term, unname(pooled_draws(fit, term$theta)), fit_model(fit))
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
  for (term in Filter(function(term) length(by_main_effect(term, model)) == 0, model$terms)) {
    constant <- constant + level_draws(term, fit)
  }
  constant
}
