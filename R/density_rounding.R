# Rounded data pile up on a few values, and narrow bins then alternate between full and empty. Spreading each pile
# over the interval that was rounded to it removes that comb for any bins.

#' The step to which a sample was rounded, or 0 if it shows none
#'
#' @param x Sorted numeric vector.
#' @noRd
rounding_step <- function(x) {
  gaps <- diff(x)
  gaps <- gaps[gaps > tie_tolerance(x)]
  if (length(gaps) == length(x) - 1 || length(gaps) == 0) return(0)
  step <- signif(min(gaps), 8)
  multiples <- gaps[gaps < 1000 * step] / step
  # In a sample of a few piles, one stray pair proves nothing.
  on_lattice <- all(abs(multiples - round(multiples)) < 1e-3) && length(multiples) >= length(gaps) / 2
  if (on_lattice) step else 0
}

# 0.1 + 0.2 and 0.3 are one value.
tie_tolerance <- function(x) {
  8 * .Machine$double.eps * abs(x[-1])
}

#' Replace each run of ties by evenly spaced values across its cell
#'
#' Without a common step, as after taking logarithms of rounded data, the neighbouring values suggest the cell.
#'
#' @param x Sorted numeric vector.
#' @param step Number from `rounding_step()`.
#' @param bounds Two numbers that no cell may pass.
#' @noRd
spread_ties <- function(x, step, bounds) {
  first <- which(c(TRUE, diff(x) > tie_tolerance(x)))
  if (length(first) == length(x)) return(x)
  values <- x[first]
  sizes <- diff(c(first, length(x) + 1))
  gaps <- if (step > 0) rep(step, length(values) - 1) else local_gaps(values)
  lower <- pmax(values - c(gaps[1], gaps) / 2 * (sizes > 1), bounds[1])
  upper <- pmin(values + c(gaps, gaps[length(gaps)]) / 2 * (sizes > 1), bounds[2])
  rep(lower, sizes) + rep((upper - lower) / sizes, sizes) * (sequence(sizes) - 0.5)
}

# A gap far wider than those around it is empty space, not rounding.
local_gaps <- function(values) {
  gaps <- diff(values)
  if (length(gaps) < 5) return(rep(min(gaps), length(gaps)))
  pmin(gaps, 2 * stats::runmed(gaps, 5, endrule = "constant"))
}
