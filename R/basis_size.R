# Is a smooth's `k` too small? Either it uses nearly all the freedom that it has, or it cannot follow the data at all
# and leaves their pattern in the residuals.

crowded_share <- 0.9
pattern_false_alarm <- 0.001

# Residuals are pooled in this many bins to a knot interval; each choice sees patterns of another length.
bins_per_interval <- c(2, 6, 20)

#' A note for each smooth whose `k` looks too small, or for its covariate if that is the cause; named by its label
#'
#' @param edf Numeric vector from `effective_df()`.
#' @param point List from `central_point()`.
#' @noRd
basis_notes <- function(fit, edf, point) {
  model <- fit_model(fit)
  smooths <- smooth_terms(model)
  if (length(smooths) == 0) return(character())
  residuals <- quantile_residuals(point, fit_seed(fit))
  notes <- vapply(smooths, function(term) basis_note(term, smooth_rows(term, model), edf[[term$label]], residuals), "")
  # The covariates of densities and epidemics are the package's own, so users cannot mend them.
  if (!inherits(fit, c("gsbps_density", "gsbps_rt"))) {
    notes[] <- unlist(Map(blame_covariate, notes, smooths, list(model)))
  }
  notes[nzchar(notes) & !duplicated(notes)]
}

#' Where a basis looks too small, a crowded covariate is the cause however many knots it has
#'
#' @param note String from `basis_note()`, which is returned if the covariate is not crowded.
#' @noRd
blame_covariate <- function(note, term, model) {
  x <- smooth_covariate(term, model$frame)
  crowding <- find_crowding(x, if (nzchar(note)) 0 else knot_intervals(term))
  if (is.null(crowding)) note else describe_crowding(crowding, term, x, model$frame)
}

#' @param own List from `smooth_rows()`.
#' @noRd
basis_note <- function(term, own, edf, residuals) {
  distinct <- length(unique(own$x))
  # Such a basis can pass through every point already.
  if (distinct <= term$k) return("")
  most <- term$k - term$centred
  verdict <- paste0("k = ", term$k, " looks too small for ", term$label, ": ")
  advice <- paste0("Refit with k = ", min(2 * term$k, limits$k), " and see if the curve changes.")
  if (isTRUE(edf > crowded_share * most)) {
    return(paste0(verdict, "it uses ", sprintf("%.1f", edf), " of its ", most, " degrees of freedom. ", advice))
  }
  chances <- vapply(bins_per_interval * knot_intervals(term), pattern_chance, 0, term, own, residuals[own$rows])
  if (min(chances) * length(chances) >= pattern_false_alarm) return("")
  paste0(
    verdict, "the residuals still follow ", quoted(term$variable), ". ", advice,
    " If it does not, a term may be missing or neighbouring rows may be correlated."
  )
}

#' The p value of the F test that residuals have no mean in any of `count` bins along the covariate
#' @noRd
pattern_chance <- function(count, term, own, residuals) {
  bin <- as.integer(pmin(pmax(smooth_position(term, own$x) * count, 0), count - 1))
  sums <- rowsum(cbind(own$multiplier * residuals, own$multiplier^2), bin)
  explained <- sum(sums[, 1]^2 / sums[, 2])
  left <- sum(residuals^2) - explained
  spare <- length(residuals) - nrow(sums)
  # With few rows to spare, or only ties, the noise within bins is unknown.
  if (!isTRUE(spare >= 10 && left > 1e-9 * explained)) return(1)
  stats::pf((explained / nrow(sums)) / (left / spare), nrow(sums), spare, lower.tail = FALSE)
}
