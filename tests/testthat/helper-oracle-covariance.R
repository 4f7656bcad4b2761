# The exact posterior of a Gaussian model whose one penalised term is given by its covariance over the rows. It is
# written from the documented priors alone, on the standardised response.

#' Nodes of equal prior mass for a half-Cauchy standard deviation
half_cauchy_nodes <- function(count) {
  tan(pi / 2 * uniform_nodes(count, 0))
}

#' Nodes of equal prior mass for a correlation that is uniform from `lowest` to 1
uniform_nodes <- function(count, lowest = -1) {
  lowest + (1 - lowest) * (seq_len(count) - 0.5) / count
}

#' The `mean` and `variance` of the curve at each row, of `log(sigma)` and of some functions of the hyperparameters
#'
#' @param linear Numeric matrix of the linear columns beside the intercept.
#' @param nodes Data frame of values of the term's hyperparameters, all of equal prior mass.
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
  sums <- rowSums(do.call(mapply, c(at_node, nodes)))
  moments <- matrix(sums[-1] / sums[1], ncol = 2)
  list(mean = moments[, 1], variance = moments[, 2] - moments[, 1]^2)
}
