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
