# Draws of the predictor and its parts, in plain R. Matrices are draws by rows, chain after chain. To keep memory
# bounded, prepare once with link_predictor() or response_predictor(), and then call the function that they return
# on each piece of row_chunks(). A family's functions take such a matrix together with family_draws().
# prediction_rows() makes a frame from new data, and summarise_curve() turns draws into a fit and its interval.

linear_draws <- function(fit) {
  unname(pooled_draws(fit, seq_along(fit_model(fit)$linear$names)))
}

#' What a term's effect needs from the draws
#'
#' @param term An element of the model's `terms`.
#' @param centred Logical: shift a smooth so that it averages 0 over its rows of the data?
#' @return A list of `theta` (draws by coefficients), `level` (the shift taken off each draw), `step` (each draw's
#'   scale of a difference or of a group's intercept), `seed` and `end_weights`.
#' @noRd
term_draws <- function(fit, term, centred = FALSE) {
  theta <- unname(pooled_draws(fit, term$theta))
  level <- if (centred && !is.null(term$mean_basis)) drop(theta %*% term$mean_basis) else 0
  list(
    theta = theta - level, level = level, step = term$unit / sqrt(c(pooled_draws(fit, term$lambda))),
    seed = derive_seed(fit_seed(fit), term$label), end_weights = end_weights(fit, term)
  )
}

#' The regional weight at either end of an adaptive smooth, which a forecast keeps
#'
#' A fit holds only products of factors. Each difference's own has mean 1, so the mean over the outermost of the eight
#' smallest regions stands for those that they share.
#' @noRd
end_weights <- function(fit, term) {
  if (!isTRUE(is.finite(term$adaptive_shape))) return(list(before = 1, after = 1))
  outermost <- seq_len(ceiling(length(term$omega) / 8))
  ends <- list(before = term$omega[outermost], after = rev(term$omega)[outermost])
  lapply(ends, function(columns) rowMeans(pooled_draws(fit, columns)))
}

#' Draws of one smooth at some points, without its `by`
#'
#' @param x Numeric vector, in days if the covariate is a time; `term$range` is on this scale.
#' @noRd
smooth_draws <- function(fit, term, x, centred) {
  smooth_curve(term, term_draws(fit, term, centred), x)(seq_along(x))
}

#' Prepare the linear predictor for the rows of a frame
#'
#' @param frame The model's frame, or one from `prediction_rows()`. Those offsets that it holds are included.
#' @param reduce Function applied to each matrix of draws by coefficients; see `mean_draw()`.
#' @return `function(rows, deriv = 0)`, which gives a matrix of draws by those rows of `frame`. Derivatives are with
#'   respect to the one covariate of the smooths, with offsets held fixed; `check_derivative()` says if they exist.
#' @noRd
link_predictor <- function(fit, frame = fit_model(fit)$frame, reduce = identity) {
  model <- fit_model(fit)
  parts <- lapply(model$terms, function(term) term_type(term)$effect(term, term_draws(fit, term), frame, reduce))
  if (!model$published) parts <- c(parts, linear_effect(model, reduce(linear_draws(fit)), frame))
  function(rows = seq_len(nrow(frame)), deriv = 0) {
    total <- parts[[1]](rows, deriv)
    for (part in parts[-1]) total <- total + part(rows, deriv)
    total
  }
}

#' Reduce draws to their mean, which is all that the posterior mean of anything linear needs
#' @noRd
mean_draw <- function(draws) {
  matrix(colMeans(draws), nrow = 1)
}

#' The offset is one more column, whose coefficient is 1
#'
#' @param beta Matrix of draws by linear coefficients.
#' @noRd
linear_effect <- function(model, beta, frame) {
  offset <- total_offset(frame, intersect(model$offsets, names(frame)))
  design <- cbind(linear_matrix(model$linear, frame), offset)
  coefficients <- if (is.null(offset)) beta else cbind(beta, 1)
  slopes <- NULL
  function(rows, deriv) {
    if (deriv == 0) return(tcrossprod(coefficients, unname(design[rows, , drop = FALSE])))
    if (deriv == 2) return(matrix(0, nrow(beta), length(rows)))
    if (is.null(slopes)) slopes <<- linear_slopes(model, frame)
    tcrossprod(beta, unname(slopes[rows, , drop = FALSE]))
  }
}

# Columns such as `x` and `x:z` are linear in the smooths' covariate, so one step of it gives their slope exactly.
linear_slopes <- function(model, frame) {
  term <- smooth_terms(model)[[1]]
  at <- function(x) {
    frame[[term$variable]] <- from_covariate(term, rep(x, nrow(frame)))
    linear_matrix(model$linear, frame)
  }
  at(1) - at(0)
}

#' Refuse a derivative unless it is clear what varies
#'
#' @param by_term Logical: is each smooth's own derivative wanted, rather than that of the whole predictor?
#' @noRd
check_derivative <- function(model, by_term = FALSE) {
  variables <- unique(vapply(smooth_terms(model), `[[`, "", "variable"))
  if (length(variables) == 0) stop_gsbps("`deriv` needs a ps() term, and the model has none.")
  if (by_term) return(invisible())
  advice <- "Use type = \"terms\" for the derivative of each smooth."
  if (length(variables) > 1) {
    stop_gsbps("`deriv` is ambiguous, because the model has smooths of ", quoted(variables), ". ", advice)
  }
  numeric <- Filter(function(name) is.numeric(model$frame[[name]]), linear_variables(model$linear$terms))
  multipliers <- intersect(numeric, unlist(lapply(model$terms, `[[`, "by")))
  for (name in union(setdiff(numeric, variables), multipliers)) {
    if (any(model$recipes[[name]]$needs %in% model$recipes[[variables]]$needs)) {
      stop_gsbps("`deriv` cannot follow ", quoted(name), ", which changes with ", quoted(variables), ". ", advice)
    }
  }
}

#' Prepare the mean of the response, or a derivative of it, as `link_predictor()` does
#' @noRd
response_predictor <- function(fit, frame = fit_model(fit)$frame) {
  family <- model_family(fit_model(fit))
  parameters <- family_draws(fit)
  link <- link_predictor(fit, frame)
  function(rows = seq_len(nrow(frame)), deriv = 0) {
    eta <- family$link_of_mean(link(rows), parameters)
    switch(deriv + 1,
      family$inverse$value(eta),
      family$inverse$slope(eta) * link(rows, 1),
      family$inverse$curvature(eta) * link(rows, 1)^2 + family$inverse$slope(eta) * link(rows, 2)
    )
  }
}

#' The rows at which one of `terms` forecasts with Student t steps, whose mean may not exist
#' @noRd
heavy_tailed_rows <- function(terms, frame) {
  heavy <- logical(nrow(frame))
  for (term in Filter(function(term) isTRUE(term$adaptive_df > 0), terms)) {
    active <- if (is.null(term$by)) TRUE else smooth_multiplier(term, frame) != 0
    heavy <- heavy | (active & is_outside(term, smooth_covariate(term, frame)))
  }
  heavy
}
