#' What a nowcast says
#'
#' `print()` gives the last periods in plain words, `as.data.frame()` a row for each period, and `plot()` the cases so
#' far as bars, with the nowcast above them. `predict()` gives draws and summaries. None needs Java.
#'
#' The draws of the periods belong together, so a weekly total or a change from week to week gets its interval from
#' sums of their columns. They are seeded by the fit, and are the same in every call. Other verbs, such as [summary()]
#' and [residuals()], describe the model of the counts by period and delay.
#'
#' @param x,object A fit from [gsbps_nowcast()].
#' @param newdata `NULL` for all periods, or a vector of their dates, or a data frame with those as `time`.
#' @param type String. For `predict()`: `"total"`, each period's final total; `"share"`, the share of its cases that is
#'   expected to be in by now; or `"delay"`, the share of the last week's cases at each delay. For plots: `"fit"`,
#'   `"delay"`, or one of the views `"terms"`, `"trace"` and `"residuals"` of [plot.gsbps()].
#' @param interval String: `"credible"` (or `"prediction"`, which is the same here), `"simultaneous"` or `"none"`.
#' @param level Number between 0 and 1, the probability of the intervals.
#' @param draws Logical: return the draws?
#' @param row.names,optional Not used.
#' @param ... For `plot()`, graphical arguments such as `main` and `xlim`. Otherwise not used.
#' @return `predict()`: a numeric vector of posterior medians. With an interval, a data frame of `time` or `delay`,
#'   `fit` (the median), `se`, `lower` and `upper`. With `draws = TRUE`, a matrix with a named column for each period up
#'   to `now`, or for each delay.
#'
#'   `as.data.frame()`: `time`, the cases `reported` so far, the median `total` with `total_lower` and `total_upper`,
#'   and the median `share`.
#' @examples
#' set.seed(1)
#' onset <- as.Date("2024-03-01") + rep(0:39, rpois(40, 8 * 1.05^(0:39)))
#' cases <- data.frame(onset, report = onset + rpois(length(onset), 3))
#' fit <- gsbps_nowcast(cases, now = "2024-04-09", chains = 2, cores = 1, seed = 1)
#' tail(as.data.frame(fit), 3)
#'
#' # Were there more cases in the last seven days than in the seven before?
#' totals <- predict(fit, draws = TRUE)
#' mean(rowSums(totals[, 34:40]) > rowSums(totals[, 27:33]))
#' @name gsbps_nowcast_results
NULL

#' @rdname gsbps_nowcast_results
#' @export
predict.gsbps_nowcast <- function(object, newdata = NULL, type = c("total", "share", "delay"),
                                  interval = c("none", "credible", "simultaneous", "prediction"), level = 0.95,
                                  draws = FALSE, ...) {
  check_no_extras(dot_names(...), names(formals(predict.gsbps_nowcast)), "predict")
  triangle <- fit_triangle(object)
  choices <- lapply(formals(predict.gsbps_nowcast)[c("type", "interval")], eval)
  type <- check_choice(if (identical(type, "response")) "total" else type, "type", choices$type)
  interval <- check_interval(interval, choices$interval)
  level <- check_level(level)
  places <- nowcast_places(triangle, type, newdata)
  estimate <- switch(type, total = total_draws(object), share = share_draws(object), delay = delay_draws(object))
  if (check_flag(draws, "draws")) {
    values <- matrix(estimate$certain[places$rows], draw_count(object), length(places$rows), byrow = TRUE)
    uncertain <- match(places$rows, estimate$rows, 0)
    values[, uncertain > 0] <- estimate$draws[, uncertain]
    return(`colnames<-`(values, places$labels))
  }
  summary <- summarise_estimate(estimate, interval, level, whole = type == "total")[places$rows, ]
  if (interval == "none") summary$fit else data.frame(places$column, summary, row.names = NULL)
}

#' The `rows` that are asked for, their `labels`, and the result's first `column`
#' @noRd
nowcast_places <- function(triangle, type, newdata) {
  if (type == "delay") {
    if (!is.null(newdata)) stop_gsbps("`type = \"delay\"` is for the last week's events, and takes no `newdata`.")
    delays <- seq_len(ncol(triangle$counts)) - 1
    return(list(rows = delays + 1, labels = delays, column = list(delay = delays)))
  }
  rows <- if (is.null(newdata)) seq_along(triangle$time) else nowcast_rows(triangle, newdata)
  list(rows = rows, labels = period_labels(triangle, triangle$time[rows]), column = list(time = triangle$time[rows]))
}

nowcast_rows <- function(triangle, newdata) {
  given <- if (is.list(newdata) && !has_date_class(newdata)) newdata[["time"]] else newdata
  if (length(given) == 0) stop_argument("newdata", "dates, or a data frame with the column `time`", newdata)
  time <- read_dates(given, triangle$week_start)
  rows <- if (is.numeric(time) == is.numeric(triangle$time)) match(time, triangle$time) else NA
  if (!anyNA(rows)) return(rows)
  stop_gsbps(
    "`newdata` must hold the `time` of ", period_name(triangle$step), "s from ", show_values(min(triangle$time)),
    " to ", show_values(max(triangle$time)), ", not ", show_values(time[is.na(rows)]), "."
  )
}

#' @rdname gsbps_nowcast_results
#' @export
as.data.frame.gsbps_nowcast <- function(x, row.names = NULL, optional = FALSE, ..., # nolint: object_name_linter.
                                        level = 0.95) {
  check_no_slips(dot_names(...), names(formals(as.data.frame.gsbps_nowcast)), "as.data.frame")
  pending <- pending_draws(x)
  totals <- summarise_estimate(total_draws(x, pending), "credible", check_level(level), whole = TRUE)
  data.frame(
    time = fit_triangle(x)$time, reported = reported_totals(fit_triangle(x)), total = totals$fit,
    total_lower = totals$lower, total_upper = totals$upper,
    share = summarise_estimate(share_draws(x, pending), "credible", level)$fit
  )
}

#' @rdname gsbps_nowcast_results
#' @export
print.gsbps_nowcast <- function(x, level = 0.95, ...) {
  triangle <- fit_triangle(x)
  level <- check_level(level)
  totals <- total_draws(x)
  periods <- length(triangle$time)
  shown <- utils::tail(seq_len(periods), if (triangle$step == 1) 7 else 4)
  summary <- summarise_estimate(totals, "credible", level, whole = TRUE)[shown, ]
  table <- cbind(
    show_count(totals$certain[shown]), show_count(summary$fit),
    paste(show_count(summary$lower), "to", show_count(summary$upper))
  )
  columns <- c("Reported", "Final total", paste0(100 * level, "% interval"))
  sentences <- c(describe_choices(triangle), triangle$notes, "", describe_pending(totals, level), describe_delays(x))
  writeLines(c(strwrap(sentences, getOption("width"), exdent = 2), ""))
  print(`dimnames<-`(table, list(period_labels(triangle, triangle$time[shown]), columns)), quote = FALSE, right = TRUE)
  writeLines(c("", describe_run(x)))
  invisible(x)
}

#' @param totals List from `total_draws()`.
#' @noRd
describe_pending <- function(totals, level) {
  coming <- rowSums(totals$draws) - sum(totals$certain[totals$rows])
  counts <- show_count(stats::quantile(coming, c(1, 1 - level, 1 + level) / 2, type = 1))
  paste0(
    "Reported so far: ", counted(sum(totals$certain), "case"), ". About ", counts[1], " more are still to come (",
    100 * level, "% interval ", counts[2], " to ", counts[3], ")."
  )
}

describe_delays <- function(fit) {
  reached <- cumsum(colMeans(delay_draws(fit)$draws))
  unit <- period_name(fit_triangle(fit)$step)
  within <- vapply(c(0.5, 0.9), function(share) {
    delay <- match(TRUE, reached >= share) - 1
    if (delay == 0) paste("in the same", unit) else paste("within", counted(delay, unit))
  }, "")
  paste0("Half of the cases are now reported ", within[1], ", and 90% ", within[2], ".")
}
