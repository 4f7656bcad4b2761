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
  bar <- new_progress(label = "Predicting")
  on.exit(close_progress(bar))
  for (chunk in row_chunks(rows, draws)) {
    update_progress(bar, (chunk[1] - 1) / rows)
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

# On a scale such as that of counts, a very uncertain prediction is so skewed that a few draws decide its mean, which
# then leaves its own interval. Such a mean is "stray", and the median takes its place.

# Means are held against this interval whatever `level` is, so that a row has one `fit` in every call. It is the
# narrowest in common use. A log-normal mean leaves it at 27 times the median, where 4,000 draws miss it by some 40%.
stray_level <- 0.8

# A stray mean has under 10% of the draws on one side. The chance that it has 30% of this many there is 2e-8.
screened_draws <- 100
screened_share <- 0.3

#' Which columns' means are stray?
#'
#' @param values Numeric matrix of draws by points.
#' @param means Numeric vector, its column means.
#' @noRd
has_stray_mean <- function(values, means) {
  stray <- logical(ncol(values))
  for (j in which(!is.finite(means) | may_be_stray(values, means))) stray[j] <- is_stray(means[j], values[, j])
  stray
}

is_stray <- function(mean, draws) {
  if (anyNA(draws) || all(draws == draws[1])) return(FALSE)
  if (!is.finite(mean)) return(is.finite(stats::median(draws)))
  # Counting from the draws just inside the interval holds for every way of interpolating its limits.
  fewest <- ceiling(1 + (length(draws) - 1) * (1 - stray_level) / 2)
  min(sum(draws <= mean), sum(draws >= mean)) < fewest
}

#' A look at a few draws, which clears nearly all ordinary columns at little cost
#' @noRd
may_be_stray <- function(values, means) {
  few <- values[evenly_spaced(seq_len(nrow(values)), screened_draws), , drop = FALSE]
  abs(rowMeans(t(few) > means) - 0.5) > 0.5 - screened_share
}

#' Give the message for a summary's column `stray`, and return the summary without it
#'
#' @param summary Numeric matrix, as from `summarise_chunks()`.
#' @param where Function from the logical column `stray` to a string that says where those rows are.
#' @noRd
report_strays <- function(summary, where = function(stray) "some points") {
  marked <- colnames(summary) == "stray"
  stray <- summary[, marked] %in% 1
  if (any(stray)) {
    inform_gsbps(
      "The posterior median is given for ", where(stray), ", because a few extreme draws pull the mean out of its own ",
      100 * stray_level, "% interval. See ?predict.gsbps.",
      class = "gsbps_median_message"
    )
  }
  summary[, !marked, drop = FALSE]
}

#' Evaluate code that makes several summaries, with one message about medians for them all
#' @noRd
reporting_strays_once <- function(code) {
  without_repeats(code, "gsbps_median_message", key = function(condition) "")
}
