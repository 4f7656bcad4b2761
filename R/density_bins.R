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
#' @param layout String: "shape", or "plain" for a tight range, a stretch for long tails only and no regard for atoms.
#' @return A list of `counts`, their `places`, `k`, `stretch` (see `new_stretch()`), `range`, `ends` (the range on the
#'   stretched scale), `rounding` (see `find_rounding()`) and `equal`, which says if the user chose the bins.
#' @noRd
bin_sample <- function(x, support, binwidth, k, layout = "shape") {
  piles <- find_piles(x)
  rounding <- find_rounding(piles)
  bounds <- known_bounds(x, support, rounding$step)
  equal <- !is.null(binwidth)
  free <- layout == "shape" && !equal
  spread <- spread_ties(piles, rounding$step, bounds, atoms = free)
  range <- tight_range(spread, support, bounds)
  stretch <- if (equal) new_stretch() else stretch_for_tails(spread, range, rounding$step)
  # Counts need the cell of their zeros, but no room for a tail below it.
  if (layout == "shape") range <- widen_range(range, spread, known_bounds(x, support, step = 0))
  if (free) stretch <- stretch_for_shape(stretch, spread, range, rounding$step)
  if (equal) range <- whole_bins(range, support, binwidth)
  ends <- to_stretched(stretch, range)
  spread <- to_stretched(stretch, spread)
  if (is.null(k)) k <- 3 + choose_knots(spread, diff(ends), widest_step(stretch, range, rounding$step), binwidth)
  bins <- if (equal) round(diff(ends) / binwidth) else bins_per_knot * max(k - 3, 20)
  counts <- count_bins(if (equal && holds_whole_steps(diff(ends) / bins, rounding$step)) x else spread, ends, bins)
  list(
    counts = counts, places = bin_places(counts, ends, guarded = free), k = k, stretch = stretch, range = range,
    ends = ends, rounding = rounding, equal = equal
  )
}

bin_midpoints <- function(ends, bins) {
  ends[1] + diff(ends) * (seq_len(bins) - 0.5) / bins
}

#' Where the curve meets each count
#'
#' Past the outermost midpoints nothing holds a rough curve down, and a draw that soars there takes all the probability.
#'
#' @param guarded Logical: put an empty outermost bin at the end of the range?
#' @noRd
bin_places <- function(counts, ends, guarded) {
  places <- bin_midpoints(ends, length(counts))
  outermost <- c(1, length(counts))
  replace(places, outermost, ifelse(guarded & counts[outermost] == 0, ends, places[outermost]))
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
