# With long tails or a far outlier, equal bins would leave the bulk of a sample in one or two of them. Bins and knots
# are then equally spaced in u = asinh((x - centre) / scale), which is linear in the bulk and logarithmic outside it.
# Tails that are long even then get asinh again. With its centre at one end, the same stretch is a shifted logarithm,
# which makes a skewed sample nearly normal and so cheap for the penalty.

#' @param depth Integer, how often asinh is applied. The defaults leave `x` as it is.
#' @noRd
new_stretch <- function(centre = 0, scale = 1, depth = 0) {
  list(centre = centre, scale = scale, depth = depth)
}

#' @param stretch List from `new_stretch()`.
#' @noRd
to_stretched <- function(stretch, x) {
  u <- (x - stretch$centre) / stretch$scale
  for (i in seq_len(stretch$depth)) u <- asinh(u)
  u
}

from_stretched <- function(stretch, u) {
  for (i in seq_len(stretch$depth)) u <- sinh(u)
  stretch$centre + stretch$scale * u
}

#' du/dx at `u`, which turns a density of `u` into one of `x`
#' @noRd
stretch_slope <- function(stretch, u) {
  slope <- rep(1 / stretch$scale, length(u))
  for (i in seq_len(stretch$depth)) {
    slope <- slope / cosh(u)
    u <- sinh(u)
  }
  slope
}

#' The most that a rounding `step` measures on the stretched scale, within a `range`
#' @noRd
widest_step <- function(stretch, range, step) {
  step * stretch_slope(stretch, to_stretched(stretch, min(max(stretch$centre, range[1]), range[2])))
}

#' The shortest interval that holds a share of a sorted sample, as its two ends
#' @noRd
shortest_interval <- function(x, share) {
  n <- length(x)
  lag <- min(max(ceiling(share * n), 10), n - 1)
  first <- which.min(x[(lag + 1):n] - x[1:(n - lag)])
  x[first + c(0, lag)]
}

peak_share <- 0.15

peak_width <- function(x) {
  diff(shortest_interval(x, peak_share))
}

# The default basis has at least the first and at most the second number of knot intervals.
knot_bounds <- c(37, 197)

#' How many times the sharpest peak of a sorted sample fits in a range, on the stretched scale
#' @noRd
peaks_in_range <- function(stretch, x, range) {
  diff(to_stretched(stretch, range)) / peak_width(to_stretched(stretch, x))
}

# A range is stretched while it is this many times as wide as the densest half of the sample. For a normal sample
# the ratio is about 6.
longest_reach <- 10
deepest_stretch <- 3

#' @param x Sorted numeric vector.
#' @param range Two numbers that enclose it.
#' @param step Number from `find_rounding()`.
#' @noRd
stretch_for_tails <- function(x, range, step) {
  bulk <- shortest_interval(x, 0.5)
  centre <- mean(shortest_interval(x, peak_share))
  scale <- max(diff(bulk), 4 * step)
  stretch <- new_stretch()
  span <- function(stretch) diff(to_stretched(stretch, range))
  while (stretch$depth < deepest_stretch && span(stretch) > longest_reach * diff(to_stretched(stretch, bulk))) {
    deeper <- new_stretch(centre, scale, stretch$depth + 1)
    # Stretching would squeeze a second, distant cluster into a spike.
    if (peaks_in_range(deeper, x, range) > peaks_in_range(stretch, x, range)) break
    stretch <- deeper
  }
  stretch
}

# The gain in log marginal likelihood that another axis must show. The posterior takes the axis as known, so one that
# was picked for noise would make the intervals too narrow.
least_axis_gain <- 3

# More values than this are thinned evenly, which keeps the comparison cheap.
most_axis_values <- 10000

#' The axis that explains a sample clearly better than `stretch` does, if there is one
#'
#' @param stretch List from `stretch_for_tails()`.
#' @noRd
stretch_for_shape <- function(stretch, x, range, step) {
  x <- x[round(seq(1, length(x), length.out = min(length(x), most_axis_values)))]
  most_peaks <- max(peaks_in_range(stretch, x, range), knot_bounds[1])
  # A rival may not sharpen a peak past the default basis, nor magnify the rounding until knots must be dropped.
  suits <- function(rival) {
    knots_allowed <- diff(to_stretched(rival, range)) / widest_step(rival, range, step)
    isTRUE(peaks_in_range(rival, x, range) <= most_peaks && knots_allowed >= knot_bounds[1])
  }
  rivals <- Filter(suits, c(if (stretch$depth > 0) list(new_stretch()), skew_stretches(x), peak_stretches(x)))
  if (length(rivals) == 0) return(stretch)
  evidence <- vapply(c(list(stretch), rivals), axis_evidence, 0, x, range, evidence_model())
  if (max(evidence) > evidence[1] + least_axis_gain) rivals[[which.max(evidence[-1])]] else stretch
}

# From strong to mild: how far the centre lies beyond the short end, in multiples of that end's distance to the median.
skew_offsets <- c(0.1, 0.4, 1, 2.5)

# In the same unit. It is small enough that the stretch is logarithmic over nearly all of the sample.
skew_scale <- 0.25

skew_stretches <- function(x) {
  end <- if (mean(x) > stats::median(x)) x[1] else x[length(x)]
  reach <- end - stats::median(x)
  lapply(skew_offsets, function(offset) new_stretch(end + offset * reach, skew_scale * abs(reach), 1))
}

# In multiples of the densest half's width: for heavy tails, and for a spike on a broad base.
peak_scales <- c(1, 0.3)

peak_stretches <- function(x) {
  centre <- mean(shortest_interval(x, peak_share))
  lapply(peak_scales * diff(shortest_interval(x, 0.5)), function(scale) new_stretch(centre, scale, 1))
}

# How well a P-spline explains a sample on a given axis: the marginal likelihood of a small plain model with third
# differences, by Laplace's approximation. It only ranks axes, and takes a few milliseconds for each.

evidence_knots <- 21
evidence_order <- 3

# Half decades, from a curve that follows every knot to a parabola.
evidence_lambdas <- 10^seq(-1, 5, by = 0.5)

# A finer quadrature or a closer mode would change the result by far less than the gain that a stretch must show.
evidence_nodes <- 4 * evidence_knots
evidence_tolerance <- 0.1

#' What the evidence of every axis shares: the `term`, its `basis` at the nodes, and its `precisions`, one a lambda
#' @noRd
evidence_model <- function() {
  term <- list(k = evidence_knots + 3, order = evidence_order, range = 0:1, cyclic = FALSE)
  prior <- complete_prior(NULL, published = FALSE)
  list(
    term = term, basis = smooth_basis(term, (seq_len(evidence_nodes) - 0.5) / evidence_nodes),
    precisions = lapply(evidence_lambdas, smooth_precision, term = term, prior = prior)
  )
}

#' The log marginal likelihood, up to a constant that depends only on the sample's size; -Inf if it cannot be found
#'
#' @param stretch List from `new_stretch()`.
#' @param x Numeric vector.
#' @param range Two numbers that enclose it.
#' @param model List from `evidence_model()`.
#' @noRd
axis_evidence <- function(stretch, x, range, model = evidence_model()) {
  u <- to_stretched(stretch, x)
  ends <- to_stretched(stretch, range)
  places <- pmin(pmax((u - ends[1]) / diff(ends), 0), 1)
  jacobian <- sum(log(stretch_slope(stretch, u) / diff(ends)))
  # The flat prior of the parabola is per standard deviation, so that empty margins earn nothing.
  evidence <- spline_evidence(places, model) + jacobian + evidence_order * log(stats::sd(places))
  if (is.finite(evidence)) evidence else -Inf
}

#' @param places Numeric vector of values from 0 to 1, taken as a Poisson process.
#' @param model List from `evidence_model()`.
#' @noRd
spline_evidence <- function(places, model) {
  likelihood <- process_likelihood(model$basis, length(places) * mean_basis(model$term, places))
  peak <- list(mode = rep(log(length(places) / evidence_nodes), model$term$k))
  log_masses <- numeric()
  for (precision in model$precisions) {
    peak <- find_mode(penalised_posterior(model$basis, precision, likelihood), peak$mode, evidence_tolerance)
    if (is.null(peak)) return(-Inf)
    log_masses <- c(log_masses, peak$value - sum(log(diag(peak$root))))
  }
  half_cauchy <- log(evidence_lambdas) / 2 - log1p(evidence_lambdas)
  heights <- log_masses + (model$term$k - evidence_order) / 2 * log(evidence_lambdas) + half_cauchy
  max(heights) + log(sum(exp(heights - max(heights))))
}

#' A Poisson process as rows like those of `row_likelihood()`
#'
#' The sample enters only by its `totals`, so any counts at the nodes that have the same totals can stand for it.
#'
#' @param basis Matrix of quadrature nodes by B-splines.
#' @param totals Numeric vector, each B-spline's sum over the sample.
#' @noRd
process_likelihood <- function(basis, totals) {
  counts <- c(basis %*% solve(crossprod(basis), totals))
  list(
    value = function(eta) counts * eta - exp(eta),
    derivatives = function(eta) list(gradient = counts - exp(eta), curvature = exp(eta))
  )
}
