# With long tails or a far outlier, equal bins would leave the bulk of a sample in one or two of them. Bins and knots
# are then equally spaced in u = asinh((x - centre) / scale), which is linear in the bulk and logarithmic outside it.
# Tails that are long even then get asinh again.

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

# A range is stretched while it is this many times as wide as the densest half of the sample. For a normal sample
# the ratio is about 6.
longest_reach <- 10
deepest_stretch <- 3

#' @param x Sorted numeric vector.
#' @param range Two numbers that enclose it.
#' @param step Number from `find_rounding()`.
#' @noRd
choose_stretch <- function(x, range, step) {
  bulk <- shortest_interval(x, 0.5)
  centre <- mean(shortest_interval(x, peak_share))
  scale <- max(diff(bulk), 4 * step)
  stretch <- new_stretch()
  span <- function(stretch) diff(to_stretched(stretch, range))
  peaks <- function(stretch) span(stretch) / peak_width(to_stretched(stretch, x))
  while (stretch$depth < deepest_stretch && span(stretch) > longest_reach * diff(to_stretched(stretch, bulk))) {
    deeper <- new_stretch(centre, scale, stretch$depth + 1)
    # Stretching would squeeze a second, distant cluster into a spike.
    if (peaks(deeper) > peaks(stretch)) break
    stretch <- deeper
  }
  stretch
}
