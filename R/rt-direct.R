# What the renewal and the curve model share: each takes a count as its own period's cases, perhaps times a fixed
# factor for its day of the week.

#' The epidemic with its infectiousness, checked
#'
#' With `weekday`, a day of the week that never has a case is `closed`. Its counts are not fitted, since its factor
#' would only run towards 0.
#' @noRd
direct_epidemic <- function(epidemic, options) {
  weekday <- isTRUE(options$weekday)
  counts <- epidemic$cases
  day <- day_of_week(epidemic$time)
  totals <- tapply(counts, day, function(cases) if (all(is.na(cases))) NA else sum(cases, na.rm = TRUE))
  closed <- names(which(weekday & totals == 0 & mean(totals, na.rm = TRUE) > surely_closed))
  # Left as zeros, closed days would tilt the weekly mean of a growing series, and with it the open days' ratios.
  if (length(closed) > 0) epidemic$cases <- replace(counts * (1 - length(closed) / 7), day %in% closed, NA)
  epidemic <- add_infectiousness(epidemic, options$si, weekday, options$start)
  epidemic$cases <- counts
  check_transmission(epidemic)
  c(epidemic, list(closed = closed))
}

# Where the other days have this many cases in all, a day with none is closed.
surely_closed <- 10

#' @param smooth The formula's right side without the weekday.
#' @param ... Further columns.
#' @noRd
direct_model <- function(epidemic, smooth, prior, cases = epidemic$cases, ...) {
  day <- day_of_week(epidemic$time)
  data <- list(time = epidemic$time, cases = replace(cases, day %in% epidemic$closed, NA), weekday = day, ...)
  # Weekly totals stand at the middle of their week, and the curve must reach its first and last day.
  ends <- range(epidemic$time) + c(-1, 1) * (epidemic$step - 1) / 2
  right <- if (epidemic$weekday) call("+", smooth, quote(weekday)) else smooth
  list(model = count_model(right, data, ends, prior), epidemic = epidemic)
}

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
  closed <- fit_epidemic(fit)$closed
  effects[, as.character(seen)] <- link - log(rowSums(exp(link)) / (length(seen) + length(closed)))
  effects[, closed] <- log(.Machine$double.eps)
  effects
}

#' @param weekday Flag, whether to include the day's rate of reporting.
#' @param offset Numeric vector, one for each period, or NULL.
#' @noRd
direct_log_cases <- function(fit, weekday, offset = NULL) {
  epidemic <- fit_epidemic(fit)
  spline <- spline_draws(fit)
  reporting <- if (weekday && epidemic$weekday) weekday_draws(fit)
  day <- as.integer(day_of_week(epidemic$time))
  function(rows) {
    draws <- spline(rows)
    if (!is.null(offset)) draws <- draws + rep(offset[rows], each = nrow(draws))
    if (is.null(reporting)) draws else draws + unname(reporting[, day[rows], drop = FALSE])
  }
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
  from_past <- weigh_past(c(renewed_sources(epidemic, stats::median(rt[, 1])), numeric(days)), p) +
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

#' Closed days at the end of a series have nothing to be interpolated towards, so the renewal equation fills them
#' @noRd
renewed_sources <- function(epidemic, rt) {
  sources <- epidemic$sources
  open <- !day_of_week(epidemic$time) %in% epidemic$closed
  for (day in which(seq_along(open) > max(which(open)))) {
    sources[day] <- epidemic$imported[day] + rt * total_infectiousness(epidemic, epidemic$si$p, sources)[day]
  }
  sources
}

# The curve model is that of EpiLPS, with its priors: the log of the expected count is a P-spline.

curve_model <- function() {
  list(
    build = build_curve, log_cases = direct_log_cases, log_rt = curve_log_rt, forecast = renew_cases,
    growth = function(fit) slope_draws(spline_draws(fit)),
    has_cases = function(epidemic) !logical(length(epidemic$time))
  )
}

build_curve <- function(epidemic, reports, options) {
  epidemic <- direct_epidemic(epidemic, options)
  periods <- length(epidemic$time)
  # Knots four days apart cannot mimic a weekly cycle.
  k <- if (!is.null(options$k)) options$k else if (epidemic$weekday) periods %/% 4 + 3 else max(30, periods %/% 4)
  prior <- rt_prior(list(a_delta = 10, b_delta = 10, nu = 2), epidemic, options$prior)
  direct_model(epidemic, bquote(ps(time, k = .(as.numeric(k)), range = ends)), prior)
}

curve_log_rt <- function(fit, intervals, variant) {
  epidemic <- fit_epidemic(fit)
  step <- epidemic$step
  days <- seq_len(length(epidemic$time) * step)
  spline <- spline_draws(fit, day_times(epidemic, days))
  unseen <- apply(intervals, 2, unseen_infectiousness, outbreaks = epidemic$outbreaks, days = length(days))
  daily_imported <- spread_over_days(epidemic$imported, step)
  imported <- function(days) daily_imported[days]
  smooth_log_rt(function(days) exp(t(spline(days))) / step, 1, step, intervals, variant, imported, unseen)
}
