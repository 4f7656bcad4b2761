# How well a P-spline explains a sample on a given axis: the marginal likelihood of a small plain model with third
# differences, by Laplace's approximation. It only ranks axes, and takes a few milliseconds for each.

evidence_knots <- 21
evidence_order <- 3

# Half decades, from a curve that follows every knot to a parabola.
evidence_lambdas <- 10^seq(-1, 5, by = 0.5)

# A finer quadrature or a closer mode would change the result by far less than the gain that a stretch must show.
evidence_nodes <- 4 * evidence_knots
evidence_tolerance <- 0.1

#' The log marginal likelihood, up to a constant that depends only on the sample's size; -Inf if it cannot be found
#'
#' @param stretch List from `new_stretch()`.
#' @param x Numeric vector.
#' @param range Two numbers that enclose it.
#' @noRd
axis_evidence <- function(stretch, x, range) {
  u <- to_stretched(stretch, x)
  ends <- to_stretched(stretch, range)
  places <- pmin(pmax((u - ends[1]) / diff(ends), 0), 1)
  jacobian <- sum(log(stretch_slope(stretch, u) / diff(ends)))
  # The flat prior of the parabola is per standard deviation, so that empty margins earn nothing.
  evidence <- spline_evidence(places) + jacobian + evidence_order * log(stats::sd(places))
  if (is.finite(evidence)) evidence else -Inf
}

#' @param places Numeric vector of values from 0 to 1, taken as a Poisson process.
#' @noRd
spline_evidence <- function(places) {
  term <- list(k = evidence_knots + 3, order = evidence_order, range = 0:1, cyclic = FALSE)
  basis <- smooth_basis(term, (seq_len(evidence_nodes) - 0.5) / evidence_nodes)
  totals <- length(places) * mean_basis(term, places)
  penalty <- crossprod(difference_matrix(term))
  ridge <- diag(formals(gsbps_prior)$tau, term$k)
  peak <- list(theta = rep(log(length(places) / evidence_nodes), term$k))
  heights <- numeric()
  for (lambda in evidence_lambdas) {
    peak <- intensity_peak(basis, totals, lambda * penalty + ridge, peak$theta)
    if (is.null(peak)) return(-Inf)
    half_cauchy <- log(lambda) / 2 - log1p(lambda)
    heights <- c(heights, peak$log_mass + (term$k - term$order) / 2 * log(lambda) + half_cauchy)
  }
  max(heights) + log(sum(exp(heights - max(heights))))
}

#' The mode `theta` of a log intensity's posterior and Laplace's `log_mass` around it, or NULL if Newton's method fails
#'
#' @param basis Matrix of quadrature nodes by B-splines.
#' @param totals Numeric vector, each B-spline's sum over the sample.
#' @noRd
intensity_peak <- function(basis, totals, precision, theta) {
  value <- function(theta) sum(totals * theta) - sum(exp(basis %*% theta)) - sum(theta * (precision %*% theta)) / 2
  for (step in seq_len(most_newton_steps)) {
    means <- c(exp(basis %*% theta))
    root <- chol(crossprod(basis * sqrt(means)) + precision)
    whitened <- backsolve(root, totals - crossprod(basis, means) - precision %*% theta, transpose = TRUE)
    if (sum(whitened^2) < evidence_tolerance^2) {
      return(list(theta = theta, log_mass = value(theta) - sum(log(diag(root)))))
    }
    theta <- climb(value, theta, c(backsolve(root, whitened)))
    if (is.null(theta)) break
  }
  NULL
}
