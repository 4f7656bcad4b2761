# Running totals given in place of new cases. Both can rise for weeks, but new cases are at least as noisy as Poisson
# counts, so they fall now and then unless they grow fast.

# Corrections make a running total fall at up to this share of its steps.
most_corrections <- 0.1

# Counts are too orderly for new cases when the chance of that order is below this.
orderly_chance <- 1e-3

# A total of steady counts slows by more than the first factor. A wave that rises to its peak slows by less than the
# second; see `growth_slowing()`.
least_slowing <- 3
peak_slowing <- 6.5

#' @param cases Numeric vector, in the order of time.
#' @param name String, the name of their column.
#' @noRd
warn_if_cumulative <- function(cases, name) {
  counts <- cases[!is.na(cases)]
  counts <- counts[cumsum(counts) > 0]
  if (!looks_cumulative(counts, named = grepl("(^|[^a-z])cum", plain_lower(name)))) return(invisible())
  warn_gsbps(
    "Are the counts cumulative? They rise from ", show_count(counts[1]), " to ", show_count(counts[length(counts)]),
    " and ", if (is.unsorted(counts)) "hardly ever" else "never", " fall, as running totals do. Rt needs new cases: ",
    "if these are totals, give c(NA, diff(totals)) in order of date, with any negative value set to NA.",
    class = "gsbps_cumulative_warning"
  )
}

#' @param counts Numeric vector without NA, from the first case on.
#' @param named Flag: does the name of their column say so?
#' @noRd
looks_cumulative <- function(counts, named) {
  steps <- diff(counts)
  falls <- sum(steps < 0)
  if (length(steps) < 3 || counts[length(counts)] <= counts[1]) return(FALSE)
  if (falls > ceiling(most_corrections * length(steps))) return(FALSE)
  if (named) return(TRUE)
  length(steps) >= 7 && is_too_orderly(counts)
}

is_too_orderly <- function(counts) {
  slowing <- growth_slowing(counts)
  if (slowing < peak_slowing && is_model_curve(counts)) return(FALSE)
  any(
    too_few_falls(counts), too_many_repeats(counts), too_smooth(counts), climbs_too_long(counts, slowing),
    slowing > least_slowing && starts_as_total(counts)
  )
}

# Growth in the first third over that in the last. A total's fades as it builds up, unless cases grow exponentially.
growth_slowing <- function(counts) {
  third <- length(counts) %/% 3
  growth <- diff(log(counts + 1))
  sum(utils::head(growth, third)) / max(sum(utils::tail(growth, third)), 1e-9)
}

# A model's rounded curve is orderly too. Its sixth differences are a trend's, or those of rounding, which average 7.
is_model_curve <- function(counts) {
  rough <- diff(counts, differences = 6)
  mean(abs(rough)) < 7 + 25 / sqrt(length(rough)) || sum(rough[-1] * rough[-length(rough)]) > 0
}

too_few_falls <- function(counts) {
  steps <- diff(counts)
  trend <- pmax(stats::filter(steps, rep(1 / 3, 3)), 0)
  chances <- stats::pnorm(-0.5, trend, sqrt(2 * counts[-1] + 1))
  stats::pbinom(sum(steps < 0), length(steps), mean(chances, na.rm = TRUE)) < orderly_chance
}

# A total repeats on each day without a case or a report. Two Poisson counts are equal with about this chance.
too_many_repeats <- function(counts) {
  expected <- sum(pmin(1, 1 / sqrt(4 * pi * counts[-1])))
  stats::ppois(sum(diff(counts) == 0) - 1, expected, lower.tail = FALSE) < orderly_chance / 10
}

# The roots of Poisson counts have variance 1 / 4, so their second differences have 6 / 4, or more with a trend.
too_smooth <- function(counts) {
  # Small counts repeat by chance.
  counts <- counts[cummax(counts) >= 10]
  if (length(counts) < 8) return(FALSE)
  small <- abs(diff(sqrt(counts), differences = 2)) < stats::qnorm(0.625) * sqrt(6 / 4)
  # A quarter would be that small. Neighbours share counts, so only two in three are counted as trials.
  stats::pbinom(floor(sum(small) * 2 / 3) - 1, floor(length(small) * 2 / 3), 1 / 4, lower.tail = FALSE) <
    orderly_chance / 10
}

# A total of steady counts doubles at once, and then gains about its first value at each step.
starts_as_total <- function(counts) {
  length(counts) >= 14 && counts[1] >= 10 && counts[3] >= 2 * counts[1] && stats::median(diff(counts)) < 2 * counts[1]
}

#' Reports do not climb slowly for four weeks on end, unless they are large and no noisier than Poisson counts
#'
#' @param slowing Number from `growth_slowing()`. The less growth has slowed, the more other evidence it takes.
#' @noRd
climbs_too_long <- function(counts, slowing) {
  steps <- diff(counts)
  if (length(steps) < 28 || mean(steps < 0) > most_corrections / 2) return(FALSE)
  growth <- stats::median(utils::tail(steps / (counts[-1] + 1), length(steps) %/% 3))
  # In standard errors, roughly. The third differences of the roots of Poisson counts have variance 20 / 4.
  misfit <- abs(log(stats::var(diff(sqrt(counts), differences = 3)) / (20 / 4))) * sqrt(length(counts)) / 2.25
  if (slowing > least_slowing) growth < 0.1 && (slowing > peak_slowing || misfit > 2) else growth < 0.025 && misfit > 4
}
