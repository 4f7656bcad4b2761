# Where the classes of a grouped sample lie: on which axis, and how far an open class reaches.

#' @param classes List from `read_classes()`.
#' @param range,layout As given to `gsbps_density()`.
#' @return A list of the `stretch`, the classes' finite `edges`, the `range` that encloses them, and `guards`: for each
#'   end, one of `end_guards` or 0.
#' @noRd
place_classes <- function(classes, range, layout) {
  outermost <- c(1, length(classes$breaks))
  open <- is.infinite(classes$breaks[outermost])
  given <- read_class_support(range, classes)
  stretch <- if (layout == "shape") stretch_for_classes(classes$breaks[is.finite(classes$breaks)]) else new_stretch()
  ends <- ifelse(is.na(given), classes$breaks[outermost], given)
  for (side in which(is.infinite(ends))) {
    ends[side] <- open_end(classes, stretch, side)
    report_open_end(classes, ends[side], side)
  }
  edges <- pmin(pmax(classes$breaks, ends[1]), ends[2])
  if (layout == "shape" && stretch$depth == 0) {
    stretch <- stretch_for_tails(spread_classes(classes$counts, edges), ends, step = min(diff(edges)) / 2)
  }
  widths <- diff(to_stretched(stretch, edges))
  last <- length(widths)
  long <- widths[c(1, last)] > long_class * widths[c(2, last - 1)]
  guards <- long * ifelse(open & ends != 0, end_guards[["tail"]], end_guards[["bound"]])
  list(stretch = stretch, edges = edges, range = ends, guards = guards)
}

#' A sorted sample that has the classes' histogram
#' @noRd
spread_classes <- function(counts, edges) {
  stats::approx(c(0, cumsum(counts)) / sum(counts), edges, stats::ppoints(200), ties = "ordered")$y
}

# An outermost class is long if it is this many times as wide as its neighbour.
long_class <- 1.5

# The count of a long class cannot tell a tail from a pile at its far end. So the prior gets the factor exp(-guard * r),
# where r is about the density at that end over the class's mean density. A tail must have died away at its end, while
# at a bound the density only should not soar.
end_guards <- c(tail = 10, bound = 1)

#' The given range as two numbers, NA for an end that is left to the classes
#' @noRd
read_class_support <- function(range, classes) {
  if (is.null(range)) return(c(NA_real_, NA_real_))
  ends <- on_sample_scale(range, classes, "range")
  if (length(ends) != 2 || isTRUE(ends[1] >= ends[2])) stop_argument("range", "two increasing values", range)
  outside <- which(classes$breaks[-1] <= ends[1] | classes$breaks[-length(classes$breaks)] >= ends[2])
  if (length(outside) > 0) {
    stop_gsbps(
      "`range`, ", show_values(range), ", must reach into every class, but leaves out ",
      show_values(classes$labels[outside]), "."
    )
  }
  replace(ends, !is.finite(ends), NA)
}

# An axis is stretched if that leaves at most this share of the spread of the classes' log widths, and if the spread,
# a mean absolute deviation, was at least this much.
stretch_gain <- 0.6
least_width_spread <- 0.3

#' Whoever made the classes widened them where the density is flat, so the best axis makes them about equally wide
#'
#' @param breaks Increasing numeric vector.
#' @noRd
stretch_for_classes <- function(breaks) {
  spread <- function(stretch) {
    widths <- log(diff(to_stretched(stretch, breaks)))
    mean(abs(widths - stats::median(widths)))
  }
  plain <- spread(new_stretch())
  if (length(breaks) <= fewest_classes || plain < least_width_spread) return(new_stretch())
  widths <- diff(breaks)
  narrowest <- which(widths <= 1.001 * min(widths))
  centres <- c(range(breaks), mean(breaks[range(narrowest) + 0:1]))
  scales <- exp(seq(log(min(widths)), log(sum(widths)), length.out = 12))
  rivals <- Map(new_stretch, rep(centres, each = length(scales)), scales, 1)
  spreads <- vapply(rivals, spread, 0)
  if (min(spreads) <= stretch_gain * plain) rivals[[which.min(spreads)]] else new_stretch()
}

#' The end of an open class, as a round number. It does not cross 0 if the breaks have one sign
#'
#' @param side 1 for the lowest class, 2 for the highest.
#' @noRd
open_end <- function(classes, stretch, side) {
  outwards <- if (side == 1) rev else identity
  direction <- c(-1, 1)[side]
  breaks <- outwards(classes$breaks)
  start <- breaks[length(breaks) - 1]
  reach <- tail_reach(outwards(classes$counts), direction * to_stretched(stretch, breaks))
  end <- from_stretched(stretch, to_stretched(stretch, start) + direction * reach)
  unit <- 10^floor(log10(abs(end - start) / 3))
  end <- direction * ceiling(direction * end / unit) * unit
  if (direction * start < 0 && direction * end > 0 && covariate_kind(classes$prototype) == "numbers") 0 else end
}

# The share of an open class that a normal tail would have beyond its end.
share_past_reach <- 1e-3

# The tail's slope is measured over at least this many standard deviations, so that one small count cannot decide it.
tail_baseline <- 0.3

# An open class is at least this many of its neighbour's widths long, and at most this many of all closed classes'.
reach_bounds <- c(2, 3)

#' The length of an open last class, from a normal tail through the shares above the last breaks
#'
#' @param breaks Increasing numeric vector on the stretched scale, ending in Inf.
#' @noRd
tail_reach <- function(counts, breaks) {
  above <- ((rev(cumsum(rev(counts))) + 0.5) / (sum(counts) + 1))[-1]
  places <- breaks[-c(1, length(breaks))]
  scores <- stats::qnorm(above, lower.tail = FALSE)
  last <- length(places)
  inner <- max(1, which(scores <= scores[last] - tail_baseline))
  slope <- (scores[last] - scores[inner]) / (places[last] - places[inner])
  reach <- (stats::qnorm(share_past_reach * above[last], lower.tail = FALSE) - scores[last]) / slope
  bounds <- reach_bounds * c(places[last] - places[last - 1], diff(range(breaks[is.finite(breaks)])))
  min(max(reach, bounds[1]), bounds[2])
}

report_open_end <- function(classes, end, side) {
  class <- c(1, length(classes$counts))[side]
  inform_gsbps(
    "The open class ", show_values(classes$labels[class]), " holds ",
    format(100 * classes$counts[class] / classes$size, digits = 2), "% of the values, and is taken to ",
    c("start", "end")[side], " at ", show_breaks(classes, end), ". Give `range` to set that yourself.",
    class = "gsbps_open_class_message"
  )
}
