# Rounded data pile up on a few values, and narrow bins then alternate between full and empty. Spreading each pile
# over the interval that was rounded to it removes that comb for any bins.

#' The distinct `values` of a sorted vector, and their `sizes`
#' @noRd
find_piles <- function(x) {
  # 0.1 + 0.2 and 0.3 are one value.
  first <- which(c(TRUE, diff(x) > 8 * .Machine$double.eps * abs(x[-1])))
  list(values = x[first], sizes = diff(c(first, length(x) + 1)))
}

# Some values may have been recorded more finely than the rest, so the piles that reach these shares of the tallest are
# asked first. Too few or too low ones could line up by chance.
pile_shares <- c(1 / 2, 1 / 20)
fewest_piles <- 4
lowest_pile <- 10

#' The coarsest `step` to which much of a sample was rounded (0 if none), and one `edge` between two of its cells
#'
#' @param piles List from `find_piles()`.
#' @noRd
find_rounding <- function(piles) {
  tall <- lapply(pile_shares, function(share) piles$values[piles$sizes >= max(share * max(piles$sizes), lowest_pile)])
  candidates <- c(tall[lengths(tall) >= fewest_piles], if (max(piles$sizes) > 1) list(piles$values))
  for (values in candidates) {
    step <- lattice_step(diff(values), adjacent = length(values) < length(piles$values))
    if (step > 0) return(list(step = step, edge = values[1] - step / 2))
  }
  list(step = 0, edge = 0)
}

#' The smallest gap if the others are its multiples, or 0
#'
#' @param adjacent Logical: must most gaps be that one step?
#' @noRd
lattice_step <- function(gaps, adjacent) {
  step <- signif(min(gaps), 8)
  # The step is not known precisely enough to judge gaps of a thousand steps.
  multiples <- gaps[gaps < 1000 * step] / step
  telling <- if (adjacent) sum(multiples < 1.5) else length(multiples)
  if (all(abs(multiples - round(multiples)) < 1e-3) && telling > length(gaps) / 2) step else 0
}

#' Replace each run of ties by evenly spaced values across its cell
#'
#' Without a common step, as after taking logarithms of rounded data, the neighbouring values suggest the cell.
#'
#' @param piles List from `find_piles()`.
#' @param step Number from `find_rounding()`.
#' @param bounds Two numbers that no cell may pass.
#' @param atoms Logical: blur the piles that rounding does not explain?
#' @return Sorted numeric vector.
#' @noRd
spread_ties <- function(piles, step, bounds, atoms) {
  values <- piles$values
  sizes <- piles$sizes
  if (max(sizes) == 1) return(values)
  gaps <- if (step > 0) rep(step, length(values) - 1) else local_gaps(values)
  lower <- pmax(values - c(gaps[1], gaps) / 2 * (sizes > 1), bounds[1])
  upper <- pmin(values + c(gaps, gaps[length(gaps)]) / 2 * (sizes > 1), bounds[2])
  spread <- rep(lower, sizes) + rep((upper - lower) / sizes, sizes) * (sequence(sizes) - 0.5)
  if (atoms) spread <- blur_atoms(spread, piles, step, c(lower[1], upper[length(upper)]))
  sort(spread)
}

# A gap far wider than those around it is empty space, not rounding.
local_gaps <- function(values) {
  gaps <- diff(values)
  if (length(gaps) < 5) return(rep(min(gaps), length(gaps)))
  pmin(gaps, 2 * stats::runmed(gaps, 5, endrule = "constant"))
}

# An atom is a repeated value that rounding does not explain, such as an excess of zeros or a ceiling. It has no
# density, and a basis or an axis that chased it would spoil the rest of the curve and take minutes to sample. So it
# becomes a narrow normal peak, whose logarithm third differences follow at no cost.

# An atom's pile is at least this many times as tall as the median of its four neighbours.
atom_height <- 5

# The peak's standard deviation, as a share of the sample's central span: about half a default knot interval.
atom_blur <- 1 / 40

#' Replace the values of each atom by quantiles of its peak
#'
#' @param spread Numeric vector, the values of all `piles` in turn.
#' @param piles List from `find_piles()`.
#' @param step Number from `find_rounding()`.
#' @param ends Two numbers at which a peak is cut off, so that a floor or a ceiling stays one.
#' @noRd
blur_atoms <- function(spread, piles, step, ends) {
  central_span <- function(x) diff(stats::quantile(x, c(0.05, 0.95), names = FALSE))
  sd <- atom_blur * max(central_span(spread), central_span(piles$values))
  # Data as coarse as the blur are counts or the like, whose first pile may well tower.
  if (length(piles$sizes) < fewest_piles || sd <= 2 * step) return(spread)
  last <- cumsum(piles$sizes)
  for (atom in find_atoms(piles$sizes)) {
    size <- piles$sizes[atom]
    cuts <- stats::pnorm(ends, piles$values[atom], sd)
    shares <- cuts[1] + diff(cuts) * (seq_len(size) - 0.5) / size
    spread[last[atom] - size + seq_len(size)] <- stats::qnorm(shares, piles$values[atom], sd)
  }
  spread
}

#' The positions of the atoms among the piles' `sizes`
#' @noRd
find_atoms <- function(sizes) {
  count <- length(sizes)
  mirrored <- sizes[c(3:2, seq_len(count), count - 1:2)]
  near <- lapply(c(0, 1, 3, 4), function(shift) mirrored[shift + seq_len(count)])
  median_near <- (Reduce(`+`, near) - do.call(pmin, near) - do.call(pmax, near)) / 2
  which(sizes >= atom_height * median_near)
}
