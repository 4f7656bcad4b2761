# A short forecast: log Rt goes on as a random walk, and the renewal equation is run forwards. The spline's own
# continuation would carry on its last slope, and cases would explode within days.

# The walk's pace is that of the last eight weeks.
forecast_memory_days <- 56

#' @param horizon Integer, the number of periods ahead.
#' @return List of matrices of draws by periods: `log_rt`, `growth`, `log_cases` (expected) and `counts`. They are
#'   seeded by the fit, and a longer forecast starts with a shorter one.
#' @noRd
forecast_epidemic <- function(fit, horizon) {
  epidemic <- fit_epidemic(fit)
  last <- length(epidemic$time)
  central <- log_rt_draws(fit, uncertain = FALSE)
  walk <- with_private_seed(derive_seed(fit_seed(fit), "rt"), random_walks(walk_pace(central, epidemic), horizon))
  log_rt <- drop(central(last)) + walk
  c(
    list(log_rt = drop(log_rt_draws(fit)(last)) + walk, growth = growth_from_log_rt(epidemic$si$p)(log_rt)),
    with_private_seed(derive_seed(fit_seed(fit), "cases"), renew_cases(fit, exp(log_rt)))
  )
}

#' Each draw's standard deviation of one period's step, from its own changes over a week
#' @noRd
walk_pace <- function(log_rt, epidemic) {
  rows <- utils::tail(which(epidemic$estimable), max(2, forecast_memory_days %/% epidemic$step))
  lag <- min(ceiling(7 / epidemic$step), length(rows) - 1)
  sqrt(colMeans(diff(t(log_rt(rows)), lag)^2) / lag)
}

random_walks <- function(pace, steps) {
  walk <- matrix(stats::rnorm(length(pace) * steps, sd = pace), length(pace))
  for (step in seq_len(steps)[-1]) walk[, step] <- walk[, step - 1] + walk[, step]
  walk
}

#' Simulate day by day; a period's days share one gamma factor, which makes its count negative binomial
#'
#' @param rt Matrix of draws by future periods.
#' @noRd
renew_cases <- function(fit, rt) {
  epidemic <- fit_epidemic(fit)
  p <- epidemic$si$p
  rho <- family_draws(fit)$rho
  future <- utils::tail(extended_time(epidemic, ncol(rt)), ncol(rt))
  reporting <- exp(weekday_draws(fit))[, as.integer(day_of_week(future)), drop = FALSE]
  days <- ncol(rt) * epidemic$step
  from_past <- weigh_past(c(epidemic$sources, numeric(days)), p) +
    unseen_infectiousness(epidemic$outbreaks, p, length(epidemic$sources) + days)
  infectiousness <- matrix(from_past[-seq_along(epidemic$sources)], nrow(rt), days, byrow = TRUE)
  expected <- counts <- 0 * rt
  for (period in seq_len(ncol(rt))) {
    luck <- stats::rgamma(nrow(rt), rho, rho)
    for (day in (period - 1) * epidemic$step + seq_len(epidemic$step)) {
      usual <- rt[, period] * infectiousness[, day]
      rate <- reporting[, period]
      cases <- as.numeric(stats::rpois(nrow(rt), usual * rate * luck))
      expected[, period] <- expected[, period] + usual * rate
      counts[, period] <- counts[, period] + cases
      lags <- seq_len(min(length(p), days - day))
      sources <- ifelse(rate < least_reporting, usual, cases / rate)
      infectiousness[, day + lags] <- infectiousness[, day + lags] + outer(sources, p[lags])
    }
  }
  list(log_cases = log(pmax(expected, .Machine$double.eps)), counts = counts)
}

extended_time <- function(epidemic, horizon) {
  epidemic$time[1] + epidemic$step * (seq_len(length(epidemic$time) + horizon) - 1)
}

longest_horizon <- function(epidemic) {
  max(4, 28 %/% epidemic$step)
}
