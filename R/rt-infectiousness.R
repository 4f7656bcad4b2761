# The renewal equation's right side: past cases weighted by the serial interval. All of it works in days, also when the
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

# How each outbreak in a series begins: with its first cases, or under way, after cases that the data do not show.
# Without those unseen cases, the first counts would be credited to too few infectors and Rt would be inflated.

#' Find the outbreaks: runs of cases that are separated by more than a serial interval without any
#'
#' @param local,sources Numeric vectors of daily cases: the local ones, and all that can infect.
#' @param start String, as in `gsbps_rt()`.
#' @return List with one element for each outbreak: `day`, its first; `ongoing`, a flag; and `level` and `growth`,
#'   which give `level * exp(-growth * s)` unseen cases `s` days before it.
#' @noRd
find_outbreaks <- function(local, sources, p, start, step) {
  with_cases <- which(sources > 0)
  first_days <- with_cases[c(TRUE, diff(with_cases) > interval_quantile(p, 0.999))]
  span <- max(7, 2 * step, interval_quantile(p, 0.9) + 1)
  lapply(first_days, function(day) {
    window <- seq(day, min(day + span - 1, length(sources)))
    trend <- early_trend(sources[window], p)
    ongoing <- start == "ongoing" || (start == "auto" && seems_ongoing(local[window], sources[window], trend, p))
    list(day = day, ongoing = ongoing, level = trend$level * ongoing, growth = trend$growth)
  })
}

#' The exponential curve that best fits the first days
#' @noRd
early_trend <- function(cases, p) {
  # A steeper fall than this, run backwards, would invent a huge past.
  fit <- fit_exponential(cases, 1, c(-1 / interval_mean(p), 0.5))
  list(level = fit$expected[1], growth = fit$growth)
}

#' Fit counts by `exposure` times an exponential curve, with the Poisson likelihood
#'
#' @param rates Two numbers, the range of the daily growth rate.
#' @return List of `growth` and the `expected` counts.
#' @noRd
fit_exponential <- function(cases, exposure, rates) {
  days <- seq_along(cases) - 1
  shape <- function(growth) proportions(exposure * exp(growth * (days - max(days) * (growth > 0))))
  profile <- function(growth) sum(cases * log(shape(growth)))
  growth <- stats::optimize(profile, rates, maximum = TRUE)$maximum
  list(growth = growth, expected = sum(cases) * shape(growth))
}

# In the first days of an outbreak, Rt may drift by up to this much a day on the log scale.
early_drift <- 0.15

# A fresh start that needs a higher Rt than this is doubted: half-normally on the log scale, with sd 0.5.
usual_highest_rt <- 3

#' Whether the first days are better explained with unseen cases than without
#'
#' Without them, the first day's count is free and Rt may drift. With them, that count lies on the early trend and Rt
#' is steady. Either way three numbers are fitted.
#' @noRd
seems_ongoing <- function(local, sources, trend, p) {
  if (length(local) < 3) return(FALSE)
  seen <- pmax(drop(weigh_past(sources, p)), least_infectiousness)[-1]
  unseen <- unseen_infectiousness(list(c(day = 1, trend)), p, length(sources))[-1]
  without <- c(sources[1], fit_exponential(local[-1], seen, c(-1, 1) * early_drift)$expected)
  with <- c(trend$level, sum(local[-1]) * proportions(seen + unseen))
  # A moderately overdispersed count, so that one odd day does not decide.
  fit <- function(expected) sum(stats::dnbinom(round(c(sources[1], local[-1])), size = 20, mu = expected, log = TRUE))
  excess <- max(0, log(sum(local[-1]) / sum(seen) / usual_highest_rt))
  fit(with) > fit(without) - 2 * excess^2
}

#' Each day's infectiousness that is due to unseen cases
#'
#' @param days Integer, the length of the series in days.
#' @noRd
unseen_infectiousness <- function(outbreaks, p, days) {
  total <- numeric(days + length(p))
  for (outbreak in outbreaks) {
    if (outbreak$level == 0) next
    # The cap keeps a falling outbreak's remote past from outweighing the interval's thin tail.
    past <- outbreak$level * exp(pmin(-outbreak$growth * rev(seq_along(p)), 2))
    reached <- outbreak$day - 1 + seq_along(p)
    total[reached] <- total[reached] + weigh_past(c(past, numeric(length(p))), p)[-seq_along(p)]
  }
  total[seq_len(days)]
}

#' Periods too near the start of an outbreak
#'
#' Rt is reported once a quarter of the serial interval has passed since the first case. In an outbreak already under
#' way it takes half, so that most infectors have been seen, and the earlier counts are not fitted either.
#'
#' @return List of two logical vectors, `unreported` and `unusable`.
#' @noRd
early_periods <- function(outbreaks, p, periods, step) {
  unreported <- unusable <- logical(periods)
  period_of <- function(day) min((day - 1) %/% step + 1, periods)
  for (outbreak in outbreaks) {
    wait <- interval_quantile(p, if (outbreak$ongoing) 0.5 else 0.25)
    early <- period_of(outbreak$day):period_of(outbreak$day + wait - 1)
    unreported[early] <- TRUE
    unusable[if (outbreak$ongoing) early else early[1]] <- TRUE
  }
  list(unreported = unreported | seq_len(periods) < period_of(outbreaks[[1]]$day), unusable = unusable)
}
