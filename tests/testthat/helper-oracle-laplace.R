# Integrates the coefficients of an oracle_model() out, at one node of the grid.

#' The model at a node
#'
#' @param node Integer vector, a position on each axis.
#' @return List of the `scales`, the family's `parameters` among them, the coefficients' prior `precision`, and the
#'   part of the log posterior that is `constant` in the coefficients.
model_at_node <- function(model, node) {
  scales <- numeric(length(node))
  constant <- 0
  for (i in seq_along(node)) {
    scales[i] <- model$axes[[i]]$nodes[node[i]]
    constant <- constant + model$axes[[i]]$log_prior[node[i]]
  }
  lambdas <- seq_along(model$ranks)
  precision <- model$ridge
  for (i in lambdas) precision <- precision + exp(scales[i]) * model$penalties[[i]]
  constant <- constant + sum(model$ranks * scales[lambdas]) / 2
  list(scales = scales, parameters = scales[-lambdas], precision = precision, constant = constant)
}

#' @param theta Matrix, coefficients by draws.
node_log_posterior <- function(model, at, theta, eta = model$design %*% theta) {
  values <- at$constant + colSums(model$likelihood(eta, at$parameters)) - colSums(theta * (at$precision %*% theta)) / 2
  replace(values, is.na(values), -Inf)
}

solve_by_root <- function(root, right) {
  backsolve(root, backsolve(root, right, transpose = TRUE))
}

# Differences spare each family its derivatives. Their error moves only the proposal, which the weights correct.
row_derivatives <- function(model, at, eta) {
  h <- 1e-4
  values <- model$likelihood(cbind(eta - h, eta, eta + h), at$parameters)
  list(score = (values[, 3] - values[, 1]) / (2 * h), curvature = (2 * values[, 2] - values[, 1] - values[, 3]) / h^2)
}

# Rows that curve the wrong way are left out if they make the matrix indefinite.
curvature_root <- function(model, at, curvature) {
  gram <- function(weights) tcrossprod(t(model$design * sqrt(weights * (weights > 0))))
  concave <- at$precision + gram(curvature)
  if (all(curvature >= 0)) return(chol(concave))
  tryCatch(chol(concave - gram(-curvature)), error = function(error) chol(concave))
}

#' The coefficients' mode `theta`, the `root` of the curvature there, and the `height` of the log posterior
#'
#' @param theta Where Newton's method starts; NULL for a penalised fit to the data on the scale of the link.
coefficient_mode <- function(model, at, theta) {
  if (is.null(theta)) {
    weights <- pmax(row_derivatives(model, at, model$linked)$curvature, 0)
    theta <- solve_by_root(curvature_root(model, at, weights), model$transposed %*% (weights * model$linked))
  }
  height <- node_log_posterior(model, at, theta)
  for (iteration in 1:30) {
    rows <- row_derivatives(model, at, model$design %*% theta)
    root <- curvature_root(model, at, rows$curvature)
    gradient <- model$transposed %*% rows$score - at$precision %*% theta
    step <- solve_by_root(root, gradient)
    # Where no row curves, a full step goes so far that rounding swamps the penalty.
    step <- step / max(1, abs(model$design %*% step) / 3)
    for (halving in 0:10) {
      reached <- node_log_posterior(model, at, theta + step / 2^halving)
      if (reached >= height) break
    }
    if (reached < height) break
    theta <- theta + step / 2^halving
    height <- reached
    if (sum(step * gradient) < 0.05) break
  }
  list(theta = theta, root = root, height = height)
}

gaussian_mode <- function(model, at) {
  information <- exp(-2 * at$parameters)
  root <- chol(at$precision + information * model$gram)
  theta <- solve_by_root(root, information * model$transposed %*% model$linked)
  list(theta = theta, root = root, height = node_log_posterior(model, at, theta))
}

#' Laplace's approximation, which is exact for a Gaussian response: `coefficient_mode()` and the node's `log_mass`
node_laplace <- function(model, at, start = NULL) {
  mode <- if (model$gaussian) gaussian_mode(model, at) else coefficient_mode(model, at, start)
  c(mode, log_mass = mode$height - sum(log(diag(mode$root))))
}

#' Antithetic draws from Laplace's approximation, with importance weights that sum to the node's mass
#'
#' @return List of the `curve` (rows by draws), the `scales` (axes by draws) and each draw's `log_weight`.
node_draws <- function(model, at, start, pairs) {
  mode <- node_laplace(model, at, start)
  size <- length(mode$theta)
  z <- matrix(stats::rnorm(size * pairs), size)
  # Student's tails bound the weights where the posterior is skewed.
  df <- 20 + 2 * size
  if (!model$gaussian) z <- z * rep(sqrt(df / stats::rchisq(pairs, df)), each = size)
  offsets <- backsolve(mode$root, z)
  theta <- drop(mode$theta) + cbind(offsets, -offsets)
  curve <- model$design %*% theta
  correction <- numeric(2 * pairs)
  if (!model$gaussian) {
    correction <- node_log_posterior(model, at, theta, curve) - mode$height + (df + size) / 2 * log1p(colSums(z^2) / df)
  }
  list(
    curve = curve, scales = matrix(at$scales, length(at$scales), 2 * pairs),
    log_weight = mode$log_mass + correction - log(2 * pairs)
  )
}
