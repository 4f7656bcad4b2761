# From a sample to the histogram that is smoothed, and the size of its basis. docs/density.md has the measurements
# behind the constants.

# With this many bins between two knots, binning loses nothing that the basis could show.
bins_per_knot <- 5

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
  bins <- if (equal) round(diff(ends) / binwidth) else fine_bins(k)
  counts <- count_bins(if (equal && holds_whole_steps(diff(ends) / bins, rounding$step)) x else spread, ends, bins)
  list(
    counts = counts, places = bin_places(counts, ends, guarded = free), k = k, stretch = stretch, range = range,
    ends = ends, rounding = rounding, equal = equal
  )
}

fine_bins <- function(k) {
  bins_per_knot * max(k - 3, 20)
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

# Where the range of a density ends. A density that stops abruptly needs its range to stop there too, since a spline
# would blur the edge. One that tails off needs room to fall, or its last values become a wall.

#' The support, where given; otherwise 0 bounds data of one sign, except counts, whose zeros need their whole cell
#' @noRd
known_bounds <- function(x, support, step) {
  counts_from_zero <- step == 1 && x[1] == 0
  signs <- c(if (x[1] >= 0 && !counts_from_zero) 0 else -Inf, if (x[length(x)] < 0) 0 else Inf)
  ifelse(is.na(support), signs, support)
}

# An open end lies past the last value by at least the distance that the outermost values span. That is of order 1/n
# where the density stops abruptly, so an unstated bound is respected.
outermost_values <- 3
widest_margin <- 0.5

#' @param x Sorted numeric vector.
#' @param support,bounds Two numbers each: the given ends (NA if open), and those from `known_bounds()`.
#' @noRd
tight_range <- function(x, support, bounds) {
  n <- length(x)
  inner <- min(outermost_values, n)
  margins <- pmin(c(x[inner] - x[1], x[n] - x[n + 1 - inner]), widest_margin * (x[n] - x[1]))
  open <- c(max(x[1] - margins[1], bounds[1]), min(x[n] + margins[2], bounds[2]))
  ifelse(is.na(support), open, support)
}

# An exponential tail reaches about log(n) of its scales past the median, and gets this many more.
tail_scales <- 1.5

#' Move outwards each open end that is not abrupt
#'
#' @param range Two numbers from `tight_range()`.
#' @param bounds Two numbers that no end may pass.
#' @noRd
widen_range <- function(range, x, bounds) {
  extremes <- x[c(1, length(x))]
  wide <- extremes + min(tail_scales / log(length(x)), widest_margin) * (extremes - stats::median(x))
  wide <- c(min(max(wide[1], bounds[1]), range[1]), max(min(wide[2], bounds[2]), range[2]))
  ifelse(c(starts_abruptly(x), starts_abruptly(-rev(x))), range, wide)
}

# Gap i between sorted values is about exponential. Its mean is constant behind an abrupt end, and falls as i^-b in a
# tail: b is 1/2 if the density rises linearly from a bound, and 1 in an exponential tail.
tail_decay <- 0.7

# The log likelihood ratio that makes an end abrupt. Under about 15 values seldom reach it, so doubt means a tail.
abrupt_evidence <- 1.5

#' Do the gaps between the first values of a sorted sample look constant, and not falling?
#' @noRd
starts_abruptly <- function(x) {
  # Enough gaps to tell, but few enough for the density to be nearly level among them.
  most <- min(length(x), max(120, 6 * sqrt(length(x))))
  gaps <- diff(x[seq_len(most)])
  # Past the middle of a cluster the gaps grow again, which would hide that they fell.
  i <- seq_len(first_cluster_size(gaps) %/% 2)
  evidence <- length(i) * log(sum(gaps[i] / sum(gaps[i]) * i^tail_decay)) - tail_decay * sum(log(i))
  isTRUE(evidence > abrupt_evidence)
}

# A valley is a run of this many gaps that are wider than all those before it and than the next `valley_shore`.
valley_widths <- c(1, 4, 12)
valley_shore <- 30

# Divided among the places tried. Both comparisons must pass it, so false valleys are much rarer than this.
valley_false_alarm <- 0.1

#' The number of values before the first valley, or of all values if there is none
#'
#' @param gaps Numeric vector, the differences of sorted values.
#' @noRd
first_cluster_size <- function(gaps) {
  totals <- c(0, cumsum(gaps))
  mean_gap <- function(after, last) (totals[last + 1] - totals[after + 1]) / (last - after)
  sizes <- vapply(valley_widths, function(width) {
    before <- seq_len(max(length(gaps) - width - outermost_values, 0))
    last <- before + width
    shore <- pmin(last + valley_shore, length(gaps))
    chance_beside <- function(after, end) {
      stats::pf(mean_gap(before, last) / mean_gap(after, end), 2 * width, 2 * (end - after), lower.tail = FALSE)
    }
    chances <- pmax(chance_beside(0, before), chance_beside(last, shore))
    first <- which(chances < valley_false_alarm / length(gaps))[1]
    if (is.na(first)) Inf else which.min(utils::head(chances, first + width)) + width %/% 2
  }, 0)
  min(sizes, length(gaps) + 1)
}
