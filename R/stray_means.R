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
