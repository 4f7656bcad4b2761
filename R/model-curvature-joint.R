# What model-curvature.R does for one predictor, for several at once. `etas` is a list of their values and `designs` one
# of their matrices, both in the order of predictor_models().

#' `penalised_regression()` for all predictors. With several, `design` is a list
#' @noRd
joint_regression <- function(model, values, basis) {
  each <- lapply(unname(predictor_models(model)), penalised_regression, values, basis)
  if (length(each) == 1) return(each[[1]])
  part <- function(name) lapply(each, `[[`, name)
  list(
    design = part("design"), root = Matrix::bdiag(part("root")), directions = Matrix::bdiag(part("directions")),
    sizes = do.call(cbind, part("sizes"))
  )
}

#' The log likelihood of all rows
#'
#' @param parameters Named list of numbers, the family's parameters that have no formula.
#' @return A list of its `value(etas)` and its `derivatives(etas, designs, concave)`, a list of the `gradient` and the
#'   `curvature` in all coefficients. With `concave`, what could make that indefinite is left out.
#' @noRd
joint_likelihood <- function(model, parameters) {
  if (has_baseline(model)) return(hazard_likelihood(model))
  family <- model_family(model)
  observed <- observed_rows(model)
  inverses <- lapply(predictor_models(model)[-1], function(view) model_family(view)$inverse$value)
  parameters_at <- function(etas) c(Map(function(inverse, eta) inverse(eta), inverses, etas[-1]), parameters)
  rows <- function(etas) suppressWarnings(observed_log_density(family, observed, etas[[1]], parameters_at(etas)))
  derivatives <- function(etas, designs, concave) {
    steps <- replace(rep(list(difference_step), length(etas)), 1, list(predictor_step(model, parameters_at(etas))))
    own <- lapply(seq_along(etas), function(a) {
      differentiate(function(eta) rows(replace(etas, a, list(eta))), etas[[a]], steps[[a]])
    })
    blocks <- Map(function(design, each) posterior_curvature(design, NULL, each$curvature, concave), designs, own)
    cross <- function(a, b) Matrix::crossprod(designs[[a]] * cross_curvature(rows, etas, c(a, b), steps), designs[[b]])
    list(
      gradient = unlist(Map(function(design, each) as.vector(each$gradient %*% design), designs, own)),
      curvature = if (concave) Matrix::bdiag(blocks) else join_blocks(blocks, cross)
    )
  }
  list(value = function(etas) sum(rows(etas)), derivatives = derivatives)
}

#' Minus each row's mixed second derivative
#'
#' @param rows Function from `etas` to each row's log likelihood.
#' @param pair Two integers, the predictors.
#' @noRd
cross_curvature <- function(rows, etas, pair, steps) {
  at <- function(...) rows(replace(etas, pair, Map(function(a, side) etas[[a]] + side * steps[[a]], pair, c(...))))
  (at(1, -1) + at(-1, 1) - at(1, 1) - at(-1, -1)) / (4 * steps[[pair[1]]] * steps[[pair[2]]])
}

#' A symmetric matrix from its diagonal `blocks`, and from `cross(a, b)`, which gives those above them
#' @noRd
join_blocks <- function(blocks, cross) {
  whole <- Matrix::bdiag(blocks)
  owner <- rep(seq_along(blocks), vapply(blocks, ncol, 0L))
  chosen <- function(a) sparse_identity(length(owner))[, owner == a, drop = FALSE]
  for (b in seq_along(blocks)[-1]) {
    for (a in seq_len(b - 1)) {
      placed <- chosen(a) %*% Matrix::tcrossprod(as_sparse(as.matrix(cross(a, b))), chosen(b))
      whole <- whole + placed + Matrix::t(placed)
    }
  }
  whole
}

#' The second of `etas` is the log hazard in a step of the clock, at each node
#' @noRd
hazard_likelihood <- function(model) {
  ends <- follow_up(model)
  weights <- model_weights(model)
  events <- weights * model$response$y
  exposures <- function(hazards) {
    integral <- node_integrals(hazards)
    integral(ends$stop) - integral(ends$start)
  }
  value <- function(etas) {
    at_end <- etas[[1]] + c(between_nodes(rbind(etas[[2]]), ends$stop))
    sum(events * at_end - weights * exp(etas[[1]]) * c(exposures(rbind(exp(etas[[2]])))))
  }
  derivatives <- function(etas, designs, concave) {
    # Either predictor may hold the level, which alone could overflow.
    level <- mean(etas[[1]])
    risks <- weights * exp(etas[[1]] - level)
    hazards <- exp(etas[[2]] + level)
    expected <- list(risks * c(exposures(rbind(hazards))), hazards * c(risk_totals(model, rbind(risks))))
    basis <- as.matrix(designs[[2]])
    cross <- function(a, b) Matrix::crossprod(designs[[1]], t(exposures(t(basis * hazards))) * risks)
    list(
      gradient = c(
        as.vector((events - expected[[1]]) %*% designs[[1]]),
        between_nodes(t(basis), ends$stop) %*% events - crossprod(basis, expected[[2]])
      ),
      curvature = join_blocks(Map(posterior_curvature, designs, list(NULL), expected), cross)
    )
  }
  list(value = value, derivatives = derivatives)
}

#' Like `penalised_posterior()`
#'
#' @param offsets List of what is added to each predictor.
#' @param likelihood List from `joint_likelihood()`.
#' @noRd
joint_posterior <- function(designs, offsets, precision, likelihood) {
  owner <- factor(rep(seq_along(designs), vapply(designs, ncol, 0L)), seq_along(designs))
  etas <- function(free) {
    Map(function(design, own, offset) as.vector(design %*% own) + offset, designs, split(free, owner), offsets)
  }
  list(
    value = function(free) likelihood$value(etas(free)) - sum(free * (precision %*% free)) / 2,
    derivatives = function(free, concave = FALSE) {
      local <- likelihood$derivatives(etas(free), designs, concave)
      list(gradient = local$gradient - precision %*% free, curvature = as.matrix(local$curvature) + precision)
    }
  )
}
