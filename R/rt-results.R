#' Read the results of an Rt fit
#'
#' `print()` says what was decided about the series, and gives the latest Rt, the growth and the peak in words.
#' `summary()` gives the same as numbers, with the summary of the model. `as.data.frame()` has one row for each day (or
#' week), and `plot()` draws cases above Rt. `residuals()` is `NA` on the days whose counts were not fitted.
#'
#' The growth rate is the slope of the curve on that day, whereas Rt compares the day with the serial interval before
#' it. So just after a turn they can disagree, and growth is the first to show it. The bounds of a doubling time are
#' `log(2)` over those of the growth rate, if these have one sign.
#'
#' The peak is the day with the most expected cases, leaving out any day-of-week effect. In the renewal model these
#' follow the counts of the days before, so the curve model gives a smoother view of a flat, noisy peak.
#'
#' @param x,object A fit from [gsbps_rt()].
#' @param level Number between 0 and 1, the probability of the intervals.
#' @param interval String, `"credible"` or `"simultaneous"`.
#' @param horizon Whole number of days (or weeks) to forecast; see [predict.gsbps_rt()]. In the plot, the band of
#'   forecast cases is a prediction interval.
#' @param row.names,optional Not used.
#' @param type String: `"fit"` for cases and Rt, or one of `"cases"`, `"rt"` and `"growth"` alone. `"terms"`, `"trace"`
#'   and `"residuals"` are as for any fit.
#' @param ... For `plot()`, graphical parameters such as `main` and `col`. With two panels, `ylim`, `ylab` and `log`
#'   apply to Rt. Otherwise not used.
#' @return `as.data.frame()` gives `time`, `cases` and `imported` (the data); `expected`, `rt` and `growth` (posterior
#'   means, or medians where [predict.gsbps_rt()] gives those), each with a `_lower` and an `_upper` column;
#'   `p_above_1`; and `doubling_time` in days, which is negative when cases are halving. `expected` is for that one
#'   period, also where the count is a total of several.
#'
#'   `summary()` gives a list of `latest`, the last such row whose Rt rests on fitted counts; `peak`, a data frame of
#'   `time` (the posterior median), `lower` and `upper`; `level`; and `model`, the summary of any fit. For fits `by`
#'   region, `do.call(rbind, lapply(fits, function(fit) summary(fit)$latest))` is a table of the latest Rt.
#'
#'   `print()` and `plot()` return `x` invisibly, and `ggplot2::autoplot()` returns the same plot as a ggplot.
#' @examples
#' cases <- c(4, 1, 3, 6, 5, 9, 14, 12, 21, 27, 25, 38, 41, 36, 33, 35, 24, 26, 17, 15, 11)
#' fit <- gsbps_rt(cases, serial_interval(mean = 3, sd = 1.5), cores = 1, seed = 1)
#' tail(as.data.frame(fit), 2)
#' fit
#' plot(fit, horizon = 5)
#' @name gsbps_rt_results
#' @order 1
NULL

#' @rdname gsbps_rt_results
#' @export
print.gsbps_rt <- function(x, level = 0.95, ...) {
  writeLines(c(describe_epidemic(x), "", describe_findings(rt_findings(x, level), x)))
  writeLines(c("", describe_run(x)))
  invisible(x)
}

#' @rdname gsbps_rt_results
#' @export
summary.gsbps_rt <- function(object, level = 0.95, ...) {
  check_no_slips(dot_names(...), names(formals(summary.gsbps_rt)), "summary")
  findings <- rt_findings(object, level)
  text <- describe_findings(findings, object)
  model <- summary.gsbps(object, level)
  fitted <- counted(nobs.gsbps(object), period_name(fit_epidemic(object)$step))
  model$description <- c(describe_epidemic(object), paste0(" Fitted: the counts of ", fitted), describe_length(object))
  structure(c(findings, list(model = model)), text = text, class = "summary.gsbps_rt")
}

#' @export
print.summary.gsbps_rt <- function(x, ...) {
  writeLines(c(attr(x, "text"), ""))
  print(x$model, ...)
  invisible(x)
}

#' @rdname gsbps_rt_results
#' @export
as.data.frame.gsbps_rt <- function(x, row.names = NULL, optional = FALSE, ..., # nolint: object_name_linter.
                                   level = 0.95, interval = c("credible", "simultaneous"), horizon = 0) {
  check_no_slips(dot_names(...), names(formals(as.data.frame.gsbps_rt)), "as.data.frame")
  interval <- check_choice(interval, "interval", c("credible", "simultaneous"))
  rt_table(x, interval = interval, level = level, horizon = horizon)
}

#' @param ... Arguments of `predict.gsbps_rt()`.
#' @noRd
rt_table <- function(fit, ...) {
  epidemic <- fit_epidemic(fit)
  types <- c(expected = "response", rt = "rt", growth = "growth")
  estimates <- reporting_strays_once(lapply(types, function(type) predict.gsbps_rt(fit, type = type, ...)))
  band <- function(name) {
    stats::setNames(estimates[[name]][c("fit", "lower", "upper")], paste0(name, c("", "_lower", "_upper")))
  }
  rows <- match(estimates$rt$time, epidemic$time)
  data.frame(
    time = estimates$rt$time, cases = epidemic$cases[rows], imported = epidemic$imported[rows],
    band("expected"), band("rt"), p_above_1 = estimates$rt$p_above_1, band("growth"),
    doubling_time = log(2) / estimates$growth$fit
  )
}

#' The last period whose Rt rests on fitted counts: with a delay, on half of its infections' reports at least
#' @noRd
headline_period <- function(fit) {
  epidemic <- fit_epidemic(fit)
  wait <- if (is.null(epidemic$delay)) 0 else interval_quantile(epidemic$delay, 0.5) %/% epidemic$step
  known <- which(epidemic$estimable)
  max(known[1], known[known <= max(fitted_periods(fit)) - wait])
}

fitted_periods <- function(fit) {
  match(fit_model(fit)$frame$time, fit_epidemic(fit)$time)
}

rt_findings <- function(fit, level) {
  epidemic <- fit_epidemic(fit)
  # The findings are sentences that call nothing a mean, so a message would only interrupt them.
  latest <- suppressMessages(
    rt_table(fit, epidemic$time[headline_period(fit)], interval = "credible", level = level),
    classes = "gsbps_median_message"
  )
  peak <- epidemic$time[stats::quantile(peak_draws(fit), c(1, 1 - level, 1 + level) / 2, type = 1, names = FALSE)]
  list(latest = latest, peak = data.frame(time = peak[1], lower = peak[2], upper = peak[3]), level = level)
}

describe_epidemic <- function(fit) {
  epidemic <- fit_epidemic(fit)
  missing <- sum(is.na(epidemic$cases) & !carried_periods(epidemic))
  ongoing <- Filter(function(outbreak) outbreak$ongoing, epidemic$outbreaks)
  starts <- epidemic$time[(vapply(ongoing, `[[`, 0, "day") - 1) %/% epidemic$step + 1]
  c(
    paste0("Reproduction number: ", epidemic$model, " model", if (epidemic$weekday) " with a day-of-week effect"),
    paste0(
      show_count(sum(epidemic$cases, na.rm = TRUE)),
      if (any(epidemic$imported > 0)) paste(" local and", show_count(sum(epidemic$imported)), "imported"),
      " cases in ", length(epidemic$time), " ", period_name(epidemic$step), "s, ",
      show_span(epidemic, range(epidemic$time)), if (missing > 0) paste0(" (", missing, " missing)")
    ),
    paste("Serial interval:", describe_interval(epidemic$si)),
    if (!is.null(epidemic$delay)) {
      paste0("Delay to report: ", describe_interval(list(p = epidemic$delay)), ". Rt is by date of infection.")
    },
    strwrap(decision_notes(fit), getOption("width"), exdent = 2),
    if (length(starts) > 0) {
      shown <- toString(period_labels(epidemic, utils::head(starts, 3)))
      paste0("Unseen cases before ", shown, " are allowed for; start = \"first\" assumes none.")
    },
    paste0("Rt is estimated from ", period_labels(epidemic, epidemic$time[epidemic$estimable][1]), " on.")
  )
}

#' @param findings List from `rt_findings()`.
#' @noRd
describe_findings <- function(findings, fit) {
  epidemic <- fit_epidemic(fit)
  still_rising <- findings$peak$upper >= epidemic$time[max(fitted_periods(fit))]
  latest <- findings$latest
  peak <- findings$peak
  interval <- paste0(100 * findings$level, "% interval ")
  preposition <- if (epidemic$step == 1) "on" else paste("in the", period_name(epidemic$step), "of")
  if (!is.null(epidemic$week_start) || isTRUE(epidemic$numbered_weeks)) preposition <- "in"
  when <- function(time) paste(preposition, period_labels(epidemic, time))
  present <- c(
    sprintf(
      "Rt was %.2f %s (%s%.2f to %.2f).", latest$rt, when(latest$time), interval, latest$rt_lower, latest$rt_upper
    ),
    describe_trend(latest$p_above_1),
    describe_growth(latest, interval)
  )
  quiet <- days_without_cases(epidemic)
  c(
    # With hardly anybody infectious, Rt only drifts back to its prior.
    if (quiet < max(7, interval_quantile(epidemic$si$p, 0.9))) present else describe_quiet(quiet),
    paste0(
      if (still_rising) "Cases may not have peaked; so far they were highest " else "Cases peaked ",
      when(peak$time), " (", interval, show_span(epidemic, c(peak$lower, peak$upper)), ")."
    )
  )
}

days_without_cases <- function(epidemic) {
  zero <- epidemic$cases %in% 0 & epidemic$imported == 0
  if (!is.null(epidemic$reports)) zero <- zero & !epidemic$reports$false_zero
  since <- seq_along(zero) > max(which(epidemic$cases > 0 | epidemic$imported > 0))
  sum(zero & since) * epidemic$step
}

describe_quiet <- function(days) {
  paste0("There has been no case for ", days, " days, so the counts say little about Rt now.")
}

describe_trend <- function(above) {
  verdicts <- c("very likely shrinking", "likely shrinking", "not clearly growing or shrinking", "likely growing",
                "very likely growing")
  chance <- if (above < 0.01) "under 1%" else if (above > 0.99) "over 99%" else sprintf("%.0f%%", 100 * above)
  verdict <- verdicts[findInterval(above, c(0.05, 0.25, 0.75, 0.95)) + 1]
  paste0("The epidemic is ", verdict, ": the probability that Rt is above 1 is ", chance, ".")
}

#' A doubling time is given only when the sign of growth is clear, because its interval otherwise passes infinity
#'
#' @param latest Data frame, one row of `rt_table()`.
#' @param interval String that introduces an interval.
#' @noRd
describe_growth <- function(latest, interval) {
  rates <- c(latest$growth, latest$growth_lower, latest$growth_upper)
  rate <- sprintf("The growth rate is %.3f a day (%s%.3f to %.3f).", rates[1], interval, rates[2], rates[3])
  if (rates[2] <= 0 && rates[3] >= 0) return(rate)
  days <- log(2) / abs(rates)
  c(rate, sprintf(
    "At that rate cases %s every %.1f days (%.1f to %.1f).", if (rates[1] > 0) "double" else "halve", days[1],
    min(days[-1]), max(days[-1])
  ))
}
