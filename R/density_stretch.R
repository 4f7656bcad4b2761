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
  evidence <- vapply(rivals, axis_evidence, 0, x, range)
  if (max(evidence) > axis_evidence(stretch, x, range) + least_axis_gain) rivals[[which.max(evidence)]] else stretch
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
