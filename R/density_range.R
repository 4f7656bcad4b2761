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
