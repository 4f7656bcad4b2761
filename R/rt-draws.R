# Draws of what an Rt fit estimates. Each function prepares once and returns `function(rows)`, which gives a matrix of
# draws by those periods of the epidemic, so that a long series can be summarised in chunks.

#' The spline with its level, on an average day of the week: log Rt or, in the curve model, log cases
#'
#' @param time Dates or numbers, to which the rows refer.
#' @return `function(rows, deriv = 0)`.
#' @noRd
spline_draws <- function(fit, time = fit_epidemic(fit)$time) {
  frame <- list(time = time)
  frame$weekday <- fit_model(fit)$frame$weekday[rep(1, length(time))]
  link <- link_predictor(fit, list2DF(frame))
  if (is.null(frame$weekday)) return(link)
  shift <- weekday_draws(fit)[, as.character(frame$weekday[1])]
  function(rows, deriv = 0) link(rows, deriv) - shift * (deriv == 0)
}

#' The log of each day's rate of reporting, which averages 1, as a matrix of draws by the seven days
#'
#' A day that never has a count, and every day of a fit without `weekday`, is an average one.
#' @noRd
weekday_draws <- function(fit) {
  time <- fit_epidemic(fit)$time
  effects <- matrix(0, draw_count(fit), 7, dimnames = list(NULL, levels(day_of_week(time))))
  seen <- unique(fit_model(fit)$frame$weekday)
  if (is.null(seen)) return(effects)
  link <- link_predictor(fit, list2DF(list(time = rep(time[1], length(seen)), weekday = seen)))()
  effects[, as.character(seen)] <- link - log(rowMeans(exp(link)))
  effects
}

#' @param weekday Flag, whether to include the day's rate of reporting.
#' @noRd
log_case_draws <- function(fit, weekday = TRUE) {
  epidemic <- fit_epidemic(fit)
  spline <- spline_draws(fit)
  reporting <- if (weekday && epidemic$weekday) weekday_draws(fit)
  day <- as.integer(day_of_week(epidemic$time))
  offset <- if (epidemic$model == "renewal") log(pmax(epidemic$infectiousness, .Machine$double.eps))
  function(rows) {
    draws <- spline(rows)
    if (!is.null(offset)) draws <- draws + rep(offset[rows], each = nrow(draws))
    if (is.null(reporting)) draws else draws + unname(reporting[, day[rows], drop = FALSE])
  }
}

#' @param uncertain Flag, whether the draws take turns with the serial interval's variants.
#' @noRd
log_rt_draws <- function(fit, uncertain = TRUE) {
  si <- fit_epidemic(fit)$si
  intervals <- if (uncertain && !is.null(si$variants)) si$variants else cbind(si$p)
  variant <- rep_len(seq_len(ncol(intervals)), draw_count(fit))
  prepare <- if (fit_epidemic(fit)$model == "renewal") renewal_log_rt else curve_log_rt
  prepare(fit, intervals, variant)
}

#' The expected cases are what the data pin down, so another interval changes Rt by the ratio of infectiousness
#'
#' @param intervals Matrix of lags by serial intervals.
#' @param variant Integer vector, each draw's column of `intervals`.
#' @noRd
renewal_log_rt <- function(fit, intervals, variant) {
  epidemic <- fit_epidemic(fit)
  spline <- spline_draws(fit)
  if (ncol(intervals) == 1) return(spline)
  others <- apply(intervals, 2, total_infectiousness, epidemic = epidemic)
  shift <- t(log(pmax(epidemic$infectiousness, least_infectiousness) / pmax(others, least_infectiousness)))
  function(rows) spline(rows) + shift[variant, rows, drop = FALSE]
}

curve_log_rt <- function(fit, intervals, variant) {
  epidemic <- fit_epidemic(fit)
  step <- epidemic$step
  spline <- spline_draws(fit, rep(epidemic$time, each = step) + seq_len(step) - (step + 1) / 2)
  imported <- spread_over_days(epidemic$imported, step)
  unseen <- apply(intervals, 2, unseen_infectiousness, outbreaks = epidemic$outbreaks, days = length(imported))
  function(rows) {
    periods <- max(1, min(rows) - ceiling(nrow(intervals) / step)):max(rows)
    days <- seq((periods[1] - 1) * step + 1, max(rows) * step)
    local <- exp(t(spline(days))) / step
    infectiousness <- local
    for (own in split(seq_along(variant), variant)) {
      j <- variant[own[1]]
      infectiousness[, own] <- weigh_past(local[, own, drop = FALSE] + imported[days], intervals[, j]) + unseen[days, j]
    }
    ratio <- sum_by_period(local, step) / sum_by_period(infectiousness, step)
    t(log(ratio[match(rows, periods), , drop = FALSE]))
  }
}

#' The daily growth rate of cases: the curve's slope, or the rate that Rt would sustain
#' @noRd
growth_draws <- function(fit) {
  epidemic <- fit_epidemic(fit)
  spline <- spline_draws(fit)
  if (epidemic$model == "curve") return(function(rows) spline(rows, 1))
  to_growth <- growth_from_log_rt(epidemic$si$p)
  function(rows) to_growth(spline(rows))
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

#' The periods that have an expected count
#'
#' The renewal model does not explain an outbreak's first cases, nor the periods until these become infectious. No count
#' holds Rt there, so it would invent a wave.
#' @noRd
has_expected_cases <- function(epidemic) {
  latest <- function(flags) cummax(seq_along(flags) * flags)
  epidemic$model == "curve" | latest(epidemic$usable | epidemic$estimable) > latest(epidemic$seeding)
}

#' Each draw's period with the most expected cases
#' @noRd
peak_draws <- function(fit) {
  draws_at <- log_case_draws(fit, weekday = FALSE)
  candidates <- which(has_expected_cases(fit_epidemic(fit)))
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
