# Draws of what the latent model estimates: infections, the reports that they lead to, Rt, and their forecast.

#' Prepare the draws of daily infections, of which only those that come to be reported count
#'
#' Before the spline's first day there are none or, in an outbreak under way, the first week's growth runs backwards.
#'
#' @return `function(days)`, which gives a matrix of those days by draws.
#' @noRd
infection_draws <- function(fit) {
  epidemic <- fit_epidemic(fit)
  days <- seq(epidemic$days[1], epidemic$days[2])
  spline <- link_predictor(fit, fit_model(fit)$composite$latent)
  week <- min(7, length(days) - 1)
  growth <- pmin(pmax(c(spline(1 + week) - spline(1)) / week, -1 / interval_mean(epidemic$si$p)), 0.5)
  function(wanted) {
    logs <- t(spline(pmin(pmax(wanted - days[1] + 1, 1), length(days))))
    before <- which(wanted < days[1])
    # The cap keeps a falling outbreak's remote past from outweighing the interval's thin tail.
    past <- if (epidemic$outbreaks[[1]]$ongoing) pmin(outer(wanted[before] - days[1], growth), 2) else -Inf
    logs[before, ] <- logs[before, ] + past
    exp(logs)
  }
}

#' The log of each group's factor, as a matrix of draws by groups, with a last column of 0 for counts without one
#' @noRd
factor_draws <- function(fit) {
  draws <- unname(pooled_draws(fit, fit_model(fit)$terms[["re(weekday)"]]$theta))
  cbind(draws + rep(fit_epidemic(fit)$groups$shift, each = nrow(draws)), 0)
}

#' The reports of each period, as if it had its own
#'
#' @param daily Function from days to a matrix of those days by draws.
#' @param groups Integer vector from `period_groups()`, or NULL for an average day.
#' @noRd
expected_reports <- function(fit, daily, groups) {
  epidemic <- fit_epidemic(fit)
  step <- epidemic$step
  delay <- epidemic$delay
  factors <- if (!is.null(groups)) factor_draws(fit)
  function(rows) {
    days <- seq((min(rows) - 1) * step + 1 - length(delay), max(rows) * step)
    # As in the fit, the days before the spline's first are like that day.
    reports <- daily(pmax(days, epidemic$days[1]))
    if (!is.null(delay)) reports <- weigh_past(reports, delay)[-seq_along(delay), , drop = FALSE]
    logs <- t(log(sum_by_period(reports, step)[rows - min(rows) + 1, , drop = FALSE]))
    if (is.null(groups)) logs else logs + factors[, groups[rows], drop = FALSE]
  }
}

latent_log_infections <- function(fit) {
  step <- fit_epidemic(fit)$step
  daily <- infection_draws(fit)
  function(rows) t(log(sum_by_period(daily(rep((rows - 1) * step, each = step) + seq_len(step)), step)))
}

latent_log_cases <- function(fit, weekday) {
  epidemic <- fit_epidemic(fit)
  expected_reports(fit, infection_draws(fit), if (weekday && epidemic$weekday) period_groups(epidemic))
}

#' Each period's group: that of the count that holds it or, if it has none, that of its weekday nearby
#'
#' @param horizon Integer, the number of future periods, which keep the last habit.
#' @noRd
period_groups <- function(epidemic, horizon = 0) {
  span <- epidemic$reports$span
  ends <- which(span > 0)
  holder <- replace(rep(NA_integer_, length(span) + horizon), sequence(span[ends], ends, -1), rep(ends, span[ends]))
  for (same_day in split(seq_along(holder), seq_along(holder) %% 7)) {
    held <- same_day[!is.na(holder[same_day])]
    if (length(held) > 0) holder[same_day] <- holder[held[pmax(findInterval(same_day, held), 1)]]
  }
  match(epidemic$reports$pattern$group[holder], epidemic$groups$label, nomatch = nrow(epidemic$groups) + 1)
}

#' Imported cases infect from a mean delay before their report
#'
#' Those still to be reported, and those before an outbreak under way, are like the nearest week's.
#'
#' @return Function from days to their imported infections.
#' @noRd
imported_infections <- function(epidemic) {
  shift <- if (is.null(epidemic$delay)) 0 else round(interval_mean(epidemic$delay))
  daily <- epidemic$daily_imported
  padded <- c(mean(utils::head(daily, 7)) * epidemic$outbreaks[[1]]$ongoing, daily, mean(utils::tail(daily, 7)))
  function(days) padded[pmin(pmax(days + shift + 1, 1), length(padded))]
}

latent_log_rt <- function(fit, intervals, variant) {
  epidemic <- fit_epidemic(fit)
  smooth_log_rt(infection_draws(fit), -Inf, epidemic$step, intervals, variant, imported_infections(epidemic))
}

#' Run the renewal equation on the infections, and report them day by day
#'
#' @param rt Matrix of draws by future periods.
#' @noRd
forecast_latent <- function(fit, rt) {
  epidemic <- fit_epidemic(fit)
  p <- epidemic$si$p
  step <- epidemic$step
  last <- length(epidemic$time) * step
  past <- last - rev(seq_len(max(length(p), length(epidemic$delay)))) + 1
  infections <- rbind(infection_draws(fit)(past), matrix(0, ncol(rt) * step, nrow(rt)))
  imported <- c(imported_infections(epidemic)(past), numeric(ncol(rt) * step))
  for (day in seq_len(ncol(rt) * step)) {
    sources <- length(past) + day - seq_along(p)
    infectiousness <- c(p %*% (infections[sources, , drop = FALSE] + imported[sources]))
    infections[length(past) + day, ] <- rt[, (day - 1) %/% step + 1] * infectiousness
  }
  groups <- if (epidemic$weekday) period_groups(epidemic, ncol(rt))
  daily <- function(days) infections[days - past[1] + 1, , drop = FALSE]
  log_cases <- expected_reports(fit, daily, groups)(length(epidemic$time) + seq_len(ncol(rt)))
  log_cases <- pmin(pmax(log_cases, log(.Machine$double.eps)), log(largest_simulated_mean))
  list(
    log_cases = log_cases, counts = new_counts(fit, log_cases, seeded = FALSE),
    log_infections = t(log(sum_by_period(infections[-seq_along(past), , drop = FALSE], step)))
  )
}
