# The mode and curvature of the coefficients' posterior, given all other parameters. The search runs in free
# coordinates: the sampler's standardised coefficients, with one dimension less for each centred smooth.

#' The coefficients as `origin + map %*% free`, with the prior `precision` of the free coordinates and their `start`
#'
#' @param values Named numeric vector of all parameters on the user's scale: where to start, and what is held fixed.
#' @noRd
free_coordinates <- function(model, values) {
  positions <- coefficient_positions(model)
  count <- length(positions)
  directions <- diag(count)
  precision <- diag(model$prior$tau, count)
  for (term in model$terms) {
    omega <- if (length(term$omega) > 0) values[term$omega] else 1
    precision[term$theta, term$theta] <- term_type(term)$precision(term, model$prior, values[[term$lambda]], omega)
    if (isTRUE(term$centred)) directions[term$theta, term$theta] <- cbind(0, orthogonal_to(term$centring))
  }
  directions <- directions[, colSums(directions != 0) > 0, drop = FALSE]
  origin <- to_user_scale(model, rbind(0 * values))[positions]
  standardised <- centre_as_sampler(model, standardise_parameters(model, values))[positions]
  model$scaling$shift <- 0
  padded <- cbind(t(directions), matrix(0, ncol(directions), length(values) - count))
  list(
    origin = origin, map = t(to_user_scale(model, padded)[, positions, drop = FALSE]),
    precision = crossprod(directions, precision %*% directions), start = drop(crossprod(directions, standardised))
  )
}

orthogonal_to <- function(weights) {
  qr.Q(qr(weights), complete = TRUE)[, -1]
}

#' A fit whose draws are given coefficients, so that the prediction engine evaluates them
#'
#' @param coefficients Matrix of coefficients by draws.
#' @noRd
fit_of_coefficients <- function(model, coefficients) {
  others <- matrix(1, ncol(coefficients), length(parameter_names(model)) - nrow(coefficients))
  new_fit(list(cbind(t(coefficients), others)), list(model = model))
}

#' The conditional log posterior
#'
#' @param space List from `free_coordinates()`.
#' @return A list of two functions of the free coordinates: `value`, and `derivatives`, which gives the `gradient` and
#'   the negative Hessian, `curvature`. With `concave = TRUE`, rows whose log likelihood is convex add no curvature.
#' @noRd
conditional_posterior <- function(model, space, values) {
  parameters <- lapply(model$parameters$family, function(position) values[[position]])
  log_density <- model_family(model)$log_density
  weights <- model_weights(model)
  row_likelihood <- function(eta) log_density(model$response$y, eta, weights, parameters)
  predictor <- function(free) c(link_predictor(fit_of_coefficients(model, space$origin + space$map %*% free))())
  design <- link_predictor(fit_of_coefficients(model, space$map), model$frame[predictor_columns(model, FALSE)])
  step <- difference_step * if (is.null(parameters$sigma)) 1 else parameters$sigma / sqrt(model$scaling$weights)
  list(
    value = function(free) sum(row_likelihood(predictor(free))) - sum(free * (space$precision %*% free)) / 2,
    derivatives = function(free, concave = FALSE) {
      by_row <- differentiate(row_likelihood, predictor(free), step)
      if (concave) by_row$curvature <- pmax(by_row$curvature, 0)
      add_rows(list(gradient = -space$precision %*% free, curvature = space$precision), design, by_row)
    }
  )
}

# On the link scale, or in units of the noise. Five-point differences then err by about 1e-9.
difference_step <- 0.01

#' @param f Function that works element by element.
#' @param at Numeric vector.
#' @noRd
differentiate <- function(f, at, step) {
  near <- list(f(at - step), f(at + step))
  far <- list(f(at - 2 * step), f(at + 2 * step))
  list(
    gradient = (8 * (near[[2]] - near[[1]]) - (far[[2]] - far[[1]])) / (12 * step),
    curvature = (30 * f(at) - 16 * (near[[1]] + near[[2]]) + far[[1]] + far[[2]]) / (12 * step^2)
  )
}

#' @param total,by_row Lists of `gradient` and `curvature`: in the free coordinates, and in each row's predictor.
#' @param design Function from row numbers to a matrix of free coordinates by those rows.
#' @noRd
add_rows <- function(total, design, by_row) {
  for (rows in row_chunks(length(by_row$gradient), length(total$gradient))) {
    block <- design(rows)
    total$gradient <- total$gradient + block %*% by_row$gradient[rows]
    total$curvature <- total$curvature + block %*% (t(block) * by_row$curvature[rows])
  }
  total
}

# The search ends when the mode is this many standard deviations away, or at the larger distance if rounding error
# hides any further gain.
mode_tolerance <- c(1e-5, 1e-2)
most_newton_steps <- 200

#' Newton's method with step halving
#'
#' @param posterior List from `conditional_posterior()`.
#' @return A list of the `mode`, the Cholesky factor `root` of the curvature there, and the number of `steps`.
#' @noRd
find_mode <- function(posterior, start) {
  point <- start
  for (steps in 0:most_newton_steps) {
    newton <- newton_step(posterior, point)
    better <- if (newton$distance > mode_tolerance[1]) climb(posterior$value, point, newton$step)
    if (is.null(better)) break
    point <- better
  }
  if (!newton$peaked || newton$distance > mode_tolerance[2]) stop_without_mode()
  list(mode = point, root = newton$root, steps = steps)
}

newton_step <- function(posterior, point) {
  cholesky <- function(local) tryCatch(chol(local$curvature), error = function(error) NULL)
  local <- posterior$derivatives(point)
  root <- cholesky(local)
  peaked <- !is.null(root)
  if (!peaked) root <- cholesky(posterior$derivatives(point, concave = TRUE))
  if (is.null(root) || !all(is.finite(local$gradient))) stop_without_mode()
  whitened <- backsolve(root, local$gradient, transpose = TRUE)
  list(step = c(backsolve(root, whitened)), distance = sqrt(sum(whitened^2)), root = root, peaked = peaked)
}

#' The first of a step, half of it, a quarter, ... that gains, or NULL
#' @noRd
climb <- function(value, point, step) {
  current <- value(point)
  for (share in 2^-(0:20)) if (isTRUE(value(point + share * step) > current)) return(point + share * step)
}

stop_without_mode <- function() {
  stop_gsbps(
    "Newton's method found no mode with a finite curvature near the draws, so there is no Laplace approximation to ",
    "check. The data may not determine the curve, or the chains may not have converged."
  )
}
