# Short density fits. Most checks hold for every draw, so they need no convergence.

quick_density <- function(x, ...) {
  ignoring_convergence(gsbps_density(x, ..., chains = 2, iter = 300, warmup = 150, seed = 1, cores = 1))
}

# Evenly spaced quantiles stand in for a sample, so that a fit can be held to the true density.
ideal_sample <- function(quantile, n, ...) {
  quantile(stats::ppoints(n), ...)
}

bin_counts_of <- function(fit) {
  fit_model(fit)$response$y
}

# Simpson's rule on the scale of x for each draw, in pieces between `breaks`.
draw_integrals <- function(fit, breaks, points = 21) {
  weights <- c(1, rep_len(c(4, 2), points - 2), 1) / 3 / (points - 1)
  x <- outer(seq(0, 1, length.out = points), diff(breaks)) + rep(breaks[-length(breaks)], each = points)
  drop(predict(fit, c(x), draws = TRUE) %*% c(outer(weights, diff(breaks))))
}

count_peaks <- function(heights) {
  sum(diff(sign(diff(heights))) == -2 & heights[-c(1, length(heights))] > 0.02 * max(heights))
}

default_bins <- function(x, support = c(NA, NA)) {
  bin_sample(sort(x), support, NULL, NULL)
}
