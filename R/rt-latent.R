# The latent model: log infections are a P-spline, and each report is a negative binomial total of them, over its days
# and the delay, times a factor for its day of the week. docs/reproduction-number.md gives the reasons for its defaults.
#
# Its epidemic also has `reports`, from `read_reports()`; `delay`; and `days`, the first and last day of the spline,
# counted as by `day_times()`.

latent_model <- function() {
  list(
    build = build_latent, log_cases = latent_log_cases, log_rt = latent_log_rt, forecast = forecast_latent,
    growth = function(fit) slope_draws(link_predictor(fit, list2DF(fit_epidemic(fit)["time"]))),
    has_cases = within_latent_days
  )
}

latent_prior <- list(adaptive_df = getOption("ldf", 4), adaptive_shape = getOption("lshape", Inf))

# Zeros further than this many days from the first and the last case add nothing, and would send the curve to -Inf.
margin_of_zeros <- 7

# Rt is carried on for this many days past the last fitted count, with intervals that widen.
longest_extrapolation <- 14

build_latent <- function(epidemic, reports, options) {
  step <- epidemic$step
  periods <- seq_along(epidemic$time)
  with_cases <- which(reports$span > 0 & epidemic$cases > 0)
  if (length(with_cases) == 0) stop_gsbps("`incidence` has no case among the counts that can be fitted.")
  margin <- ceiling(margin_of_zeros / step)
  near <- periods > with_cases[1] - reports$span[with_cases[1]] - margin & periods <= max(with_cases) + margin
  rows <- which(reports$span > 0 & near)
  epidemic <- latent_epidemic(epidemic, reports, options, rows)
  days <- seq(epidemic$days[1], epidemic$days[2])
  k <- if (is.null(options$k)) latent_k(epidemic, rows) else options$k
  right <- bquote(ps(time, k = .(as.numeric(k)), range = ends, adaptive = .(getOption("lad", TRUE))))
  data <- list(time = epidemic$time, cases = replace(epidemic$cases, -rows, NA), days = reports$span * step)
  group <- if (length(unique(stats::na.omit(reports$pattern$group[rows]))) > 1) reports$pattern$group
  if (!is.null(group)) {
    right <- call("+", right, quote(re(weekday)))
    # Counts without a factor need some level to stay in the frame.
    data$weekday <- replace(group, is.na(group), stats::na.omit(group[rows])[1])
  }
  epidemic$weekday <- !is.null(group)
  prior <- rt_prior(list(adaptive_df = getOption("ldf", 4), adaptive_shape = getOption("lshape", Inf)), epidemic, options$prior)
  model <- count_model(right, data, day_times(epidemic, epidemic$days), prior, weights = quote(days))
  model$family <- "NegativeBinomialTotal"
  entries <- report_weights(rows * step, reports$span[rows] * step, epidemic$delay)
  # The few infections before the spline's first day are taken to be like that day's.
  entries$latent <- pmax(entries$latent - days[1] + 1, 1)
  latent <- list2DF(list(time = day_times(epidemic, days)))
  scaled <- if (is.null(group)) logical(length(rows)) else !is.na(group[rows])
  list(model = with_composite_link(model, latent, entries, names(model$terms)[-1], scaled), epidemic = epidemic)
}

#' The counts, spread evenly over their periods, only decide how the outbreak starts and where Rt is reported
#'
#' @param rows Integer vector, the periods whose counts are fitted.
#' @noRd
latent_epidemic <- function(epidemic, reports, options, rows) {
  step <- epidemic$step
  spread <- epidemic
  spread$cases <- spread_evenly(epidemic$cases, reports$span)
  spread$imported <- pmax(spread_evenly(epidemic$imported, reports$span), epidemic$imported * !reports$span, na.rm = TRUE)
  spread <- add_infectiousness(spread, options$si, !is.null(reports$pattern), options$start)
  check_transmission(spread)
  lead <- if (is.null(options$delay)) 0 else interval_quantile(options$delay, 0.9)
  last <- min(length(epidemic$time), max(rows) + longest_extrapolation %/% step)
  epidemic <- c(epidemic, spread[c("si", "outbreaks", "usable", "estimable")], list(
    reports = reports, delay = options$delay, days = c((rows[1] - reports$span[rows[1]]) * step + 1 - lead, last * step),
    daily_imported = spread_over_days(spread$imported, step), last_fitted = max(rows)
  ))
  replace(epidemic, "estimable", list(epidemic$estimable & within_latent_days(epidemic)))
}

within_latent_days <- function(epidemic) {
  ends <- seq_along(epidemic$time) * epidemic$step
  ends - epidemic$step >= epidemic$days[1] - 1 & ends <= epidemic$days[2]
}

#' Infections change over about a serial interval, and totals cannot show what happens within them
#' @noRd
latent_k <- function(epidemic, rows) {
  total_days <- stats::median(epidemic$reports$span[rows]) * epidemic$step
  spacing <- max(2, min(getOption("lh", 0.6) * interval_mean(epidemic$si$p), 7), total_days / 2.5)
  min(ceiling(diff(epidemic$days) / spacing) + 3, limits$k)
}

#' The share of each day's infections that each report holds
#'
#' @param ends,lengths Numeric vectors: each report's last day, and how many days it covers.
#' @param delay Numeric vector, the probabilities of delays of 1, 2, ... days; or NULL for none.
#' @return Data frame of `observation`, the `latent` day and `weight`.
#' @noRd
report_weights <- function(ends, lengths, delay) {
  # The far tail would widen every row of the curvature for nothing.
  reported <- if (is.null(delay)) 1 else c(0, cumsum(proportions(delay[seq_len(interval_quantile(delay, 0.999))])))
  by_age <- function(age) c(0, reported)[pmin(pmax(age, -1), length(reported) - 1) + 2]
  counts <- lengths + length(reported) - 1
  observation <- rep(seq_along(ends), counts)
  age <- sequence(counts) - 1
  data.frame(observation, latent = ends[observation] - age, weight = by_age(age) - by_age(age - lengths[observation]))
}

#' Prepare the draws of daily infections, on the scale of the reports of an average day
#'
#' Before the spline's first day there are none or, in an outbreak under way, the first week's growth runs backwards.
#'
#' @return `function(days)`, which gives a matrix of those days by draws.
#' @noRd
infection_draws <- function(fit) {
  epidemic <- fit_epidemic(fit)
  days <- seq(epidemic$days[1], epidemic$days[2])
  spline <- link_predictor(fit, fit_model(fit)$composite$latent)
  level <- average_factor(fit)
  week <- min(7, length(days) - 1)
  growth <- pmin(pmax(c(spline(1 + week) - spline(1)) / week, -1 / interval_mean(epidemic$si$p)), 0.5)
  function(wanted) {
    logs <- t(spline(pmin(pmax(wanted - days[1] + 1, 1), length(days))) + level)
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
  term <- fit_model(fit)$terms[["re(weekday)"]]
  if (is.null(term)) return(matrix(0, draw_count(fit), 1))
  cbind(`colnames<-`(pooled_draws(fit, term$theta), term$coefficients), 0)
}

#' @param groups Factor or character vector; NA for no factor.
#' @noRd
factors_of <- function(factors, groups) {
  unname(factors[, match(as.character(groups), colnames(factors), nomatch = ncol(factors)), drop = FALSE])
}

#' Each draw's log factor, averaged over the fitted days. The factors' logs centre on 0, so their mean is above 1
#' @noRd
average_factor <- function(fit) {
  model <- fit_model(fit)
  groups <- if (fit_epidemic(fit)$weekday) ifelse(model$composite$scaled, as.character(model$frame$weekday), "") else ""
  days <- tapply(rep_len(model_weights(model), length(groups)), groups, sum)
  log(c(exp(factors_of(factor_draws(fit), names(days))) %*% proportions(days)))
}

#' The reports of each period, as if it had its own
#'
#' @param daily Function from days to a matrix of those days by draws.
#' @param groups Character vector, each period's group of reporting, or NULL for an average day.
#' @noRd
expected_reports <- function(fit, daily, groups) {
  epidemic <- fit_epidemic(fit)
  step <- epidemic$step
  factors <- factor_draws(fit) - average_factor(fit)
  function(rows) {
    days <- seq((min(rows) - 1) * step + 1 - length(epidemic$delay), max(rows) * step)
    # As in the fit, the days before the spline's first are like that day.
    reports <- daily(pmax(days, epidemic$days[1]))
    if (!is.null(epidemic$delay)) reports <- weigh_past(reports, epidemic$delay)[-seq_along(epidemic$delay), , drop = FALSE]
    logs <- t(log(sum_by_period(reports, step)[rows - min(rows) + 1, , drop = FALSE]))
    if (is.null(groups)) logs else logs + factors_of(factors, groups[rows])
  }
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
  as.character(epidemic$reports$pattern$group)[holder]
}

#' Imported cases infect from a mean delay before their report
#' @noRd
imported_infections <- function(epidemic) {
  shift <- if (is.null(epidemic$delay)) 0 else round(interval_mean(epidemic$delay))
  c(epidemic$daily_imported, numeric(shift))[shift + seq_along(epidemic$daily_imported)]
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
  imported <- c(c(0, imported_infections(epidemic))[pmax(past, 0) + 1], numeric(ncol(rt) * step))
  for (day in seq_len(ncol(rt) * step)) {
    sources <- length(past) + day - seq_along(p)
    infectiousness <- c(p %*% (infections[sources, , drop = FALSE] + imported[sources]))
    infections[length(past) + day, ] <- rt[, (day - 1) %/% step + 1] * infectiousness
  }
  groups <- if (epidemic$weekday) period_groups(epidemic, ncol(rt))
  daily <- function(days) infections[days - past[1] + 1, , drop = FALSE]
  log_cases <- expected_reports(fit, daily, groups)(length(epidemic$time) + seq_len(ncol(rt)))
  log_cases <- pmin(pmax(log_cases, log(.Machine$double.eps)), log(largest_simulated_mean))
  list(log_cases = log_cases, counts = new_counts(fit, log_cases, seeded = FALSE))
}
