# From a sample to the histogram that is smoothed, and the size of its basis. docs/density.md has the measurements
# behind the constants.

# With this many bins between two knots, binning loses nothing that the basis could show.
bins_per_knot <- 5

# The default basis has at least the first and at most the second number of knot intervals.
knot_bounds <- c(37, 197)

#' Bin a sample
#'
#' @param x Sorted numeric vector with at least two distinct values.
#' @param support Two numbers, NA for an end that the data should decide.
#' @param binwidth,k Number, or NULL for the default.
#' @return A list of `counts`, `k`, `stretch` (see `new_stretch()`), `range`, `ends` (the range on the stretched scale),
#'   `rounding` (see `find_rounding()`) and `equal`, which says if the user chose the bins.
#' @noRd
bin_sample <- function(x, support, binwidth, k) {
  piles <- find_piles(x)
  rounding <- find_rounding(piles)
  bounds <- known_bounds(x, support, rounding$step)
  spread <- spread_ties(piles, rounding$step, bounds)
  range <- fill_range(spread, support, bounds)
  equal <- !is.null(binwidth)
  if (equal) range <- whole_bins(range, support, binwidth)
  stretch <- if (equal) new_stretch() else choose_stretch(spread, range, rounding$step)
  ends <- to_stretched(stretch, range)
  spread <- to_stretched(stretch, spread)
  if (is.null(k)) k <- 3 + choose_knots(spread, diff(ends), rounding$step / stretch$scale, binwidth)
  bins <- if (equal) round(diff(ends) / binwidth) else bins_per_knot * max(k - 3, 20)
  counts <- count_bins(if (equal && holds_whole_steps(diff(ends) / bins, rounding$step)) x else spread, ends, bins)
  list(counts = counts, k = k, stretch = stretch, range = range, ends = ends, rounding = rounding, equal = equal)
}

holds_whole_steps <- function(width, step) {
  step > 0 && width > step / 2 && is_whole(width / step)
}

#' Counts in equal bins that are closed on the left, the last on both sides
#' @noRd
count_bins <- function(x, ends, bins) {
  # The slack keeps 0.3 in the bin that starts at 3 * 0.1, as in hist().
  index <- floor((x - ends[1]) / diff(ends) * bins + 1e-7) + 1
  tabulate(pmin(pmax(index, 1), bins), bins)
}

#' The support, where given; otherwise 0 bounds data of one sign, except counts, whose zeros need their whole cell
#' @noRd
known_bounds <- function(x, support, step) {
  counts_from_zero <- step == 1 && x[1] == 0
  signs <- c(if (x[1] >= 0 && !counts_from_zero) 0 else -Inf, if (x[length(x)] < 0) 0 else Inf)
  ifelse(is.na(support), signs, support)
}

# An open end lies past the last value by the distance that the outermost values span. That is of order 1/n where
# the density stops abruptly, so an unstated bound is respected, and wide where it tails off.
outermost_values <- 3
widest_margin <- 0.5

#' @param support,bounds Two numbers each: the given ends (NA if open), and those from `known_bounds()`.
#' @noRd
fill_range <- function(x, support, bounds) {
  n <- length(x)
  inner <- min(outermost_values, n)
  margins <- pmin(c(x[inner] - x[1], x[n] - x[n + 1 - inner]), widest_margin * (x[n] - x[1]))
  open <- c(max(x[1] - margins[1], bounds[1]), min(x[n] + margins[2], bounds[2]))
  ifelse(is.na(support), open, support)
}

#' Move the open ends of a range outwards until it holds a whole number of bins
#'
#' With both ends open, the edges are multiples of the width. With both given, the width has to give way instead.
#' @noRd
whole_bins <- function(range, support, binwidth) {
  check_limit(diff(range) / binwidth, "bins", advice = "Raise `binwidth`, or leave it out.")
  if (diff(range) / binwidth < 2.5) {
    stop_argument("binwidth", paste("at most a third of the range,", show_values(signif(diff(range), 4))), binwidth)
  }
  origin <- c(support[!is.na(support)], 0)[1]
  steps <- (range - origin) / binwidth
  range <- ifelse(is.na(support), origin + binwidth * c(floor(steps[1]), ceiling(steps[2])), support)
  bins <- diff(range) / binwidth
  if (!is_whole(bins)) {
    inform_gsbps(
      "`binwidth` was changed to ", show_values(signif(diff(range) / round(bins), 4)), ", so that ",
      show_count(bins), " bins fill `range`."
    )
  }
  range
}

#' The number of knot intervals: enough for the sharpest peak, but no finer than the rounding or the bins
#'
#' @param x Sorted numeric vector, on the stretched scale like `span` and `step`.
#' @noRd
choose_knots <- function(x, span, step, binwidth) {
  needed <- span / peak_width(x)
  finest <- span / max(step, binwidth)
  if (needed > 4 * knot_bounds[2] && finest > knot_bounds[2]) warn_unresolved(binwidth)
  max(min(max(ceiling(needed), knot_bounds[1]), knot_bounds[2], floor(finest + 1e-7)), 2)
}

warn_unresolved <- function(binwidth) {
  warn_gsbps(
    "Part of `x` is packed more tightly than the basis can follow, so the peak there is too low and too wide. ",
    if (is.null(binwidth)) {
      "Fit repeated values or distant clusters separately, or raise `k`."
    } else {
      "Leave out `binwidth`, so that bins can widen in the tails."
    },
    class = "gsbps_unresolved_warning"
  )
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
