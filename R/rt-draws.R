# Draws of what an Rt fit estimates. Each function prepares once and returns `function(rows)`, which gives a matrix of
# draws by those periods of the epidemic, so that a long series can be summarised in chunks.

#' @param weekday Flag, whether to include the day's rate of reporting.
#' @noRd
log_case_draws <- function(fit, weekday = TRUE) {
  epidemic_model(fit_epidemic(fit))$log_cases(fit, weekday)
}

#' A model's `log_rt()` gets `intervals`, a matrix of lags by serial intervals, and `variant`, each draw's column of it
#'
#' @param uncertain Flag, whether the draws take turns with the serial interval's variants.
#' @noRd
log_rt_draws <- function(fit, uncertain = TRUE) {
  si <- fit_epidemic(fit)$si
  intervals <- if (uncertain && !is.null(si$variants)) si$variants else cbind(si$p)
  epidemic_model(fit_epidemic(fit))$log_rt(fit, intervals, rep_len(seq_len(ncol(intervals)), draw_count(fit)))
}

#' The daily growth rate
#' @noRd
growth_draws <- function(fit) {
  epidemic_model(fit_epidemic(fit))$growth(fit)
}

has_infections <- function(epidemic) {
  !is.null(epidemic_model(epidemic)$log_infections)
}

log_infection_draws <- function(fit) {
  epidemic <- fit_epidemic(fit)
  if (!has_infections(epidemic)) {
    stop_gsbps("The ", epidemic$model, " model takes the counts for the infections. Use type = \"response\".")
  }
  epidemic_model(epidemic)$log_infections(fit)
}

has_expected_cases <- function(epidemic) {
  epidemic_model(epidemic)$has_cases(epidemic)
}

slope_draws <- function(spline) {
  function(rows) spline(rows, 1)
}

#' The times of days, counted from 1 at the start of the first period. A week's time is that of its middle day
#' @noRd
day_times <- function(epidemic, days) {
  epidemic$time[1] + days - (epidemic$step + 1) / 2
}

#' Rt as a smooth curve of daily cases over the infectiousness of its own past
#'
#' @param daily Function from days to a matrix of those days by draws. There are no cases before `first_day`.
#' @param imported Function from days to their imported cases.
#' @param unseen Matrix of the same days by serial intervals, further infectiousness; or NULL.
#' @noRd
smooth_log_rt <- function(daily, first_day, step, intervals, variant, imported, unseen = NULL) {
  function(rows) {
    wanted <- seq((min(rows) - 1) * step + 1, max(rows) * step)
    days <- seq(max(first_day, wanted[1] - nrow(intervals)), max(wanted))
    local <- daily(days)
    sources <- local + imported(days)
    kept <- days >= wanted[1]
    local <- infectiousness <- local[kept, , drop = FALSE]
    for (own in split(seq_along(variant), variant)) {
      j <- variant[own[1]]
      infectiousness[, own] <- weigh_past(sources[, own, drop = FALSE], intervals[, j])[kept, , drop = FALSE] +
        if (is.null(unseen)) 0 else unseen[wanted, j]
    }
    ratio <- sum_by_period(local, step) / sum_by_period(infectiousness, step)
    t(log(ratio[rows - min(rows) + 1, , drop = FALSE]))
  }
}

#' Solve the Euler-Lotka equation, `1 / Rt = sum(p[s] * exp(-growth * s))`, by interpolation
#'
#' @return Function from a matrix of log Rt to one of growth rates.
#' @noRd
growth_from_log_rt <- function(p) {
  lags <- which(p > 0)
  # Dense near 0, where precision matters, and out to rates that no epidemic reaches.
  growth <- sinh(seq(-8, 8, length.out = 1001)) / 150
  log_rt <- vapply(growth, function(rate) {
    terms <- log(p[lags]) - rate * lags
    -max(terms) - log(sum(exp(terms - max(terms))))
  }, 0)
  solve <- stats::approxfun(log_rt, growth, rule = 2, ties = "ordered")
  function(draws) array(solve(draws), dim(draws))
}

#' Each draw's period with the most expected cases
#' @noRd
peak_draws <- function(fit) {
  draws_at <- log_case_draws(fit, weekday = FALSE)
  epidemic <- fit_epidemic(fit)
  candidates <- which(has_expected_cases(epidemic))
  # Past the last fitted case the curve is a guess, which may well be its highest.
  last <- max(candidates[1], intersect(fitted_periods(fit), which(epidemic$cases > 0)))
  candidates <- candidates[candidates <= last]
  highest <- rep(-Inf, draw_count(fit))
  peak <- integer(length(highest))
  for (chunk in row_chunks(length(candidates), length(peak))) {
    values <- cbind(highest, draws_at(candidates[chunk]))
    best <- max.col(values, "first")
    highest <- values[cbind(seq_along(best), best)]
    peak[best > 1] <- candidates[chunk][best[best > 1] - 1]
  }
  peak
}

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
    with_private_seed(derive_seed(fit_seed(fit), "cases"), epidemic_model(epidemic)$forecast(fit, exp(log_rt)))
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

extended_time <- function(epidemic, horizon) {
  epidemic$time[1] + epidemic$step * (seq_len(length(epidemic$time) + horizon) - 1)
}

longest_horizon <- function(epidemic) {
  max(4, 28 %/% epidemic$step)
}
