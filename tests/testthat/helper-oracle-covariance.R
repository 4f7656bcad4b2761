# The exact posterior of a Gaussian model whose one penalised term is given by its covariance over the rows. It is
# written from the documented priors alone, on the standardised response.

#' Nodes for a half-Cauchy standard deviation. They are even in its logarithm, since a posterior may lie far out
half_cauchy_nodes <- function(step, highest = 8) {
  value <- exp(seq(-8, highest, by = step))
  list(value = value, mass = value / (1 + value^2))
}

#' Nodes for a correlation that is uniform from -1 to 1. They crowd at the ends, where a posterior may be steep
uniform_nodes <- function(count) {
  angle <- pi * (seq_len(count) - 0.5) / count
  list(value = cos(angle), mass = sin(angle))
}

#' The `mean` and `variance` of the curve at each row, of `log(sigma)` and of some functions of the hyperparameters
#'
#' @param linear Numeric matrix of the linear columns beside the intercept.
#' @param nodes Named list with the nodes of each of the term's hyperparameters.
#' @param covariance,probes Functions of those. The second returns a vector.
covariance_quadrature <- function(y, linear, nodes, covariance, probes) {
  unit <- stats::sd(y)
  standard <- (y - mean(y)) / unit
  vague <- tcrossprod(cbind(1, scale(linear))) / 1e-5
  sigma <- exp(seq(-12, 1, by = 0.125))
  at_node <- function(...) {
    parts <- eigen(vague + covariance(...), symmetric = TRUE)
    variances <- pmax(parts$values, 0)
    rotated <- drop(crossprod(parts$vectors, standard))
    totals <- outer(variances, sigma^2, `+`)
    mass <- exp(-colSums(log(totals) + rotated^2 / totals) / 2) * sigma / (1 + sigma^2)
    shrinkage <- variances / totals
    curve <- mean(y) + unit * parts$vectors %*% (shrinkage * rotated)
    spread <- unit^2 * parts$vectors^2 %*% (shrinkage %*% (sigma^2 * mass))
    values <- rbind(curve, log(unit * sigma), outer(probes(...), sigma^0))
    c(sum(mass), values %*% mass, values^2 %*% mass + c(spread, numeric(nrow(values) - length(y))))
  }
  grid <- function(part) expand.grid(lapply(nodes, `[[`, part))
  by_node <- do.call(mapply, c(at_node, grid("value")))
  moments <- function(masses) {
    sums <- drop(by_node %*% masses)
    raw <- matrix(sums[-1] / sums[1], ncol = 2)
    list(mean = raw[, 1], variance = raw[, 2] - raw[, 1]^2)
  }
  masses <- Reduce(`*`, grid("mass"))
  exact <- moments(masses)
  # Half of the nodes, taken like the black squares of a chessboard, must give the same.
  is_black <- rowSums(expand.grid(lapply(nodes, function(own) seq_along(own$value)))) %% 2
  stopifnot(abs(moments(masses * is_black)$mean - exact$mean) < 0.01 * sqrt(exact$variance))
  exact
}
