# The renewal equation's right side: past cases weighted by the serial interval. This file works in days, also when the
# counts are weekly.

# Below this many cases' worth of infectiousness, a new case is likelier to be an introduction than a transmission.
least_infectiousness <- 0.05

# A count is not fitted when more than this share of its infectiousness comes from days that were filled in.
most_filled_share <- 0.75

# A day of the week that reports less than this share of an average day says little about its true cases.
least_reporting <- 0.1

#' Add to an epidemic what the renewal equation needs
#'
#' @param epidemic List from `read_epidemic()`.
#' @param si Serial interval.
#' @param weekday Flag.
#' @param start String, as in `gsbps_rt()`.
#' @return `epidemic` with `si`; `weekday`; `sources` (daily cases that can infect); `outbreaks` (see
#'   `find_outbreaks()`); and, for each period, `infectiousness`, `seeding` (its cases start an outbreak), `usable`
#'   (it can enter the likelihood) and `estimable` (Rt is reported).
#' @noRd
add_infectiousness <- function(epidemic, si, weekday = FALSE, start = "auto") {
  step <- epidemic$step
  cases <- if (weekday) remove_weekday_pattern(epidemic$cases, epidemic$time) else epidemic$cases
  local <- spread_over_days(fill_gaps(cases), step)
  sources <- local + spread_over_days(epidemic$imported, step)
  outbreaks <- find_outbreaks(local, sources, si$p, start, step)
  epidemic <- c(epidemic, list(si = si, weekday = weekday, sources = sources, outbreaks = outbreaks))
  infectiousness <- drop(total_infectiousness(epidemic, si$p))
  filled <- drop(sum_by_period(weigh_past(local * rep(is.na(cases), each = step), si$p), step))
  present <- infectiousness >= least_infectiousness * step
  early <- early_periods(outbreaks, si$p, length(cases), step)
  c(epidemic, list(
    infectiousness = infectiousness,
    seeding = early$unusable,
    usable = present & !early$unusable & filled <= most_filled_share * infectiousness,
    estimable = present & !early$unreported
  ))
}

#' Infectiousness in each period, as a matrix with the columns of `sources`
#'
#' @param p Numeric vector, the probabilities of lags 1, 2, ...
#' @param sources Numeric vector of daily cases, or a matrix of days by draws.
#' @noRd
total_infectiousness <- function(epidemic, p, sources = epidemic$sources) {
  unseen <- unseen_infectiousness(epidemic$outbreaks, p, NROW(sources))
  sum_by_period(weigh_past(sources, p) + unseen, epidemic$step)
}

#' For each day t and column, the sum of `p[s] * cases[t - s]`
#' @noRd
weigh_past <- function(cases, p) {
  cases <- as.matrix(cases)
  # One pass over all columns, kept apart by zeros, is much faster than a pass for each.
  padded <- rbind(matrix(0, length(p), ncol(cases)), cases)
  padded[] <- stats::filter(as.vector(padded), c(0, p), sides = 1)
  padded[-seq_along(p), , drop = FALSE]
}

sum_by_period <- function(daily, step) {
  if (step == 1) return(daily)
  unname(rowsum(daily, (seq_len(nrow(daily)) - 1) %/% step))
}

#' Missing counts, interpolated on the log scale; those before the first count are zero
#' @noRd
fill_gaps <- function(cases) {
  if (!anyNA(cases)) return(cases)
  filled <- expm1(stats::approx(seq_along(cases), log1p(cases), seq_along(cases), yleft = 0, rule = 2)$y)
  ifelse(is.na(cases), filled, cases)
}

#' Daily counts that add up to each total and grow within its period at the rate shown by its neighbours
#' @noRd
spread_over_days <- function(totals, step) {
  if (step == 1) return(totals)
  middles <- (seq_along(totals) - 0.5) * step
  shape <- exp(stats::spline(middles, log(totals + 0.5), xout = seq_len(length(totals) * step) - 0.5,
                             method = "natural")$y)
  shape * rep(totals / colSums(matrix(shape, step)), each = step)
}

day_of_week <- function(time) {
  # Day 4 of R's calendar was a Monday; day numbers are only grouped by sevens.
  if (is.numeric(time)) return(factor((time - 1) %% 7 + 1, 1:7))
  factor((as.numeric(time) - 4) %% 7, 0:6, c("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"))
}

#' Counts as if every day of the week reported alike; NA on days that report next to nothing
#' @noRd
remove_weekday_pattern <- function(cases, time) {
  day <- day_of_week(time)
  trend <- as.vector(stats::filter(fill_gaps(cases), rep(1 / 7, 7)))
  known <- !is.na(cases + trend)
  # The added case draws the ratio of a sparse series towards 1.
  effect <- (tapply(cases[known], day[known], sum, default = 0) + 1) /
    (tapply(trend[known], day[known], sum, default = 0) + 1)
  effect <- as.vector(effect / mean(effect))[day]
  ifelse(effect < least_reporting, NA, cases / effect)
}
