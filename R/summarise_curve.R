# From draws by rows to a fit, its standard deviation and an interval.

#' @param draws Numeric matrix of draws by points.
#' @param interval "credible" or "simultaneous"; with "none", the result has only `fit`.
#' @return A data frame of `fit`, `se`, `lower` and `upper`.
#' @noRd
summarise_curve <- function(draws, interval, level) {
  draws_at <- function(rows) draws[, rows, drop = FALSE]
  as.data.frame(summarise_chunks(draws_at, ncol(draws), nrow(draws), interval, level))
}

#' `summarise_curve()` for draws that never exist all at once, as a matrix
#'
#' @param draws_at Function from row numbers to a matrix of draws by those rows.
#' @param rows,draws Integers, the numbers of rows and of draws.
#' @param back Increasing function from the scale of the draws to that of the result. Giving draws on the link scale
#'   keeps a simultaneous band within the response's bounds.
#' @param heavy Logical vector, the rows to describe by their median and its absolute deviation.
#' @param skewed Logical: do the same where the mean is stray, and mark those rows in a last column, `stray`?
#' @noRd
summarise_chunks <- function(draws_at, rows, draws, interval, level, back = identity, heavy = logical(rows),
                             skewed = FALSE) {
  banded <- interval != "none"
  result <- empty_summary(rows, banded, skewed)
  moments <- setdiff(colnames(result), c("lower", "upper"))
  medians <- numeric(rows)
  farthest <- numeric(draws)
  for (chunk in row_chunks(rows, draws)) {
    values <- draws_at(chunk)
    result[chunk, moments] <- column_moments(back(values), banded, heavy[chunk], skewed)
    if (!banded) next
    quantiles <- column_quantiles(values, c((1 - level) / 2, (1 + level) / 2, if (interval == "simultaneous") 0.5))
    result[chunk, c("lower", "upper")] <- t(quantiles[1:2, , drop = FALSE])
    if (interval != "simultaneous") next
    medians[chunk] <- quantiles[3, ]
    farthest <- pmax(farthest, largest_excursion(values, quantiles))
  }
  if (interval == "simultaneous") result[, 3:4] <- widen_band(result[, 3:4], medians, farthest, level)
  if (banded) result[, 3:4] <- back(result[, 3:4])
  result
}

empty_summary <- function(rows, banded = TRUE, skewed = FALSE) {
  columns <- c("fit", if (banded) c("se", "lower", "upper"), if (skewed) "stray")
  matrix(NA_real_, rows, length(columns), dimnames = list(NULL, columns))
}

column_moments <- function(values, with_sd, heavy = FALSE, skewed = FALSE) {
  means <- colMeans(values)
  stray <- if (skewed) has_stray_mean(values, means)
  sds <- if (with_sd) sqrt(colSums((values - rep(means, each = nrow(values)))^2) / (nrow(values) - 1))
  # Where the data set no bound, a few draws can overflow, and the mean with them.
  for (j in union(which(heavy | is.infinite(means)), if (skewed) which(stray))) {
    means[j] <- stats::median(values[, j])
    if (with_sd) sds[j] <- stats::mad(values[, j])
  }
  cbind(means, sds, stray)
}

#' `apply(values, 2, quantile, probabilities)` at a fraction of its cost
#'
#' @param discrete Logical: give values that occur (type 1) rather than interpolate (type 7)?
#' @noRd
column_quantiles <- function(values, probabilities, discrete = FALSE) {
  count <- nrow(values)
  position <- if (discrete) pmax(ceiling(count * probabilities - 1e-9), 1) else 1 + (count - 1) * probabilities
  ranks <- c(floor(position), ceiling(position))
  wanted <- unique(ranks)
  picked <- vapply(seq_len(ncol(values)), function(j) {
    column <- values[, j]
    if (anyNA(column)) NA_real_ * ranks else sort.int(column, partial = wanted)[ranks]
  }, as.numeric(ranks))
  below <- picked[seq_along(position), , drop = FALSE]
  above <- picked[-seq_along(position), , drop = FALSE]
  share <- position - floor(position)
  ifelse(below == above, below, (1 - share) * below + share * above)
}

#' For each draw, the factor by which the pointwise band must grow about the median to hold all of it
#'
#' @param quantiles Matrix whose rows are the lower limit, the upper limit and the median.
#' @noRd
largest_excursion <- function(values, quantiles) {
  farthest <- numeric(nrow(values))
  for (j in which(quantiles[1, ] < quantiles[3, ] & quantiles[3, ] < quantiles[2, ])) {
    deviation <- values[, j] - quantiles[3, j]
    widths <- quantiles[1:2, j] - quantiles[3, j]
    farthest <- pmax.int(farthest, deviation / widths[1], deviation / widths[2])
  }
  farthest
}

#' Scaling each side by its own pointwise width follows a skewed posterior, and never gives a narrower band
#'
#' @param limits Matrix of points by their lower and upper limit.
#' @param farthest Numeric vector from `largest_excursion()`.
#' @noRd
widen_band <- function(limits, medians, farthest, level) {
  medians + max(1, stats::quantile(farthest, level, names = FALSE)) * (limits - medians)
}
