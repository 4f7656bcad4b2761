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
