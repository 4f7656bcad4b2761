#' Nowcast the cases that are still to be reported
#'
#' The last days of a surveillance series are too low, because their reports are not all in. This learns the delays
#' from the data, and gives the distribution of each period's final total.
#'
#' @section Data:
#' * A **line list**, one row a case, with a date of event and a date of report. Among more dates, names such as `onset`
#'   and `report` decide.
#' * **Counts** with those two dates, or with one of them and a `delay`. A delay counts days in daily data and weeks in
#'   weekly data; a duration, or a column such as `delay_days`, counts days. Combinations that are absent had no cases.
#'   The tables of `EpiLPS::nowcasting()` are of this kind; their rows "Not yet reported" are not read.
#' * A **triangle**: a matrix, table or data frame with a row for each period, named by its date, and a column for each
#'   delay from 0 or for each date of report. `NA` marks what cannot be known yet. In a triangle with cells of 1 but
#'   none of 0, as reshaping leaves it, an earlier `NA` is 0; in others it is unknown, and estimated.
#' * **Snapshots** of running totals, in either of the last two forms, with `cumulative = TRUE`. The cases of a skipped
#'   snapshot count as reported with the next.
#'
#' Dates may be in any form that [gsbps_rt()] reads, except months. Numbers of weeks may have columns of years, as
#' `onset_week` has `onset_year`. Periods are weeks if nearly all events fall on one day of the week, and days
#' otherwise. A negative correction is taken off the latest reports before it. Messages count such corrections, and the
#' cases that are left out: those without a date, and those reported before their event, after `now`, or later than
#' `max_delay`. **Totals are therefore of the cases reported within `max_delay`.**
#'
#' @section Model:
#' Each count of a period and a delay is negative binomial. Its log mean adds a smooth trend, an effect of the period
#' itself, a smooth curve of the delay and, in daily data, effects of the weekdays of the event and of the report.
#' Weekdays and first delays that never have a report stay at 0. A first report that holds older cases, such as the
#' first snapshot, counts in the totals but says nothing of delays. Delays are taken to be alike throughout the window.
#'
#' Reports are also held up together, by holidays for instance. So all counts that are still to come share one more
#' random factor. Its size is learnt from the errors of nowcasts from earlier dates in the same series; a disruption
#' unlike any in the window can still exceed the intervals.
#'
#' @param data A data frame, matrix or table; see below.
#' @param now One date, the last day of reports that is used; or `NULL` for the last in the data. A matrix of delays
#'   with no `NA` ends at its last row. Give it if the data were cut off by the date of the event, or to see what an
#'   earlier nowcast would have said.
#' @param max_delay Whole number of periods, the longest delay that counts. `NULL` takes the longest in a matrix of
#'   delays. In other data it takes the delay by which 99% of cases are in, or the longest if that is not much more.
#' @param window Whole number of last periods to learn from. `NULL` takes the longest delay and six weeks of daily data
#'   or 39 of weekly data; more if delays are longer than that, or cases are few.
#' @param cumulative Logical: are the counts running totals? Left out, counts that look like them are an error.
#' @param ... Named settings of the run, as for [gsbps_fit()]: `sampler`, `chains`, `iter`, `warmup`, `thin`, `seed`,
#'   `cores`, `init`, `progress` and `control`.
#' @param prior An object from [gsbps_prior()].
#' @param by `NULL`, or the groups of a data frame, such as regions, as for [gsbps_fit_each()]. They share `now`.
#' @return A fit of class `c("gsbps_nowcast", "gsbps", "mcmc.list")`; see [gsbps_nowcast_results]. [gsbps_rt()] takes it
#'   in place of counts, and then gives Rt up to `now`. With `by`, a [`gsbps_fits`][gsbps_fits] list of them.
#' @references van de Kassteele, J., Eilers, P. H. C. and Wallinga, J. (2019). Nowcasting the number of new symptomatic
#'   cases during infectious disease outbreaks using constrained P-spline smoothing. *Epidemiology*, 30, 737-745.
#' @seealso `vignette("epidemic-curves", package = "gsbps")`.
#' @examples
#' # A growing outbreak, whose cases are reported after about three days
#' set.seed(1)
#' onset <- as.Date("2024-03-01") + rep(0:39, rpois(40, 8 * 1.05^(0:39)))
#' cases <- data.frame(onset, report = onset + rpois(length(onset), 3))
#' fit <- gsbps_nowcast(cases, now = "2024-04-09", chains = 2, cores = 1, seed = 1)
#' fit
#' plot(fit)
#' @export
gsbps_nowcast <- function(data, now = NULL, max_delay = NULL, window = NULL, cumulative = FALSE, ...,
                          prior = gsbps_prior(), by = NULL) {
  settings <- run_settings(..., caller = "gsbps_nowcast")
  if (missing(data)) stop_gsbps("`data` is missing: give the cases with their dates of event and of report.")
  options <- list(
    max_delay = if (!is.null(max_delay)) check_whole(max_delay, "max_delay", highest = limits$delays),
    window = if (!is.null(window)) check_whole(window, "window", highest = limits$periods),
    cumulative = if (!missing(cumulative)) check_flag(cumulative, "cumulative"), prior = prior
  )
  # A `by` that names no column is evaluated as usual, so that it can be passed on through `...`.
  names_column <- any(all.vars(substitute(by)) %in% colnames(data))
  grouping <- if (names_column) substitute(by) else explain_errors(by, "`by` must name columns of `data`")
  call <- match.call()
  if (!is.null(grouping)) return(fit_nowcast_groups(data, grouping, now, options, settings, call, parent.frame()))
  parts <- nowcast_parts(read_nowcast_data(data, now, options), options)
  sample_model(parts$model, settings, call, class = "gsbps_nowcast", extras = parts["triangle"])
}

read_nowcast_data <- function(data, now, options) {
  given <- report_columns(data)
  if (is.null(given$count) && isTRUE(options$cumulative)) {
    stop_gsbps("`cumulative = TRUE` needs a column of running totals. Name it `count`.")
  }
  reports <- read_delays(given, now)
  inform_of_columns(given, reports)
  reports
}

inform_of_columns <- function(given, reports) {
  times <- paste0(", by ", quoted(reports$names[1]), " and then ", quoted(reports$names[2]), ".")
  if (reports$is_line_list) {
    inform_gsbps("`data` is taken as a line list of ", counted(length(given$row), "case"), times)
  } else if (!given$is_grid && (length(given$unused) > 0 || !grepl(count_names, plain_lower(given$count_name)))) {
    inform_gsbps("The counts are ", quoted(given$count_name), times)
  }
  if (length(given$unused) > 0) {
    inform_gsbps(
      "Columns of `data` that are not used: ", show_values(given$unused, 12), ". To nowcast groups apart, give `by`."
    )
  }
  calendar <- reports$calendar
  is_named <- calendar$step > 1 || grepl("day", plain_lower(reports$names[1]))
  inform_of_numbers(calendar$now + calendar$step * sort(unique(reports$entries$period)), is_named)
}

#' @param reports List from `read_delays()`.
#' @noRd
nowcast_parts <- function(reports, options) {
  triangle <- new_triangle(reports, options)
  model <- nowcast_model(triangle, options$prior)
  for (note in c(triangle$notes, describe_choices(triangle))) inform_gsbps(note)
  warn_if_cut_off(triangle)
  list(model = model, triangle = triangle)
}

describe_choices <- function(triangle) {
  unit <- period_name(triangle$step)
  paste0(
    "Nowcast as of ", period_labels(triangle, triangle$now), ", for delays of up to ",
    counted(ncol(triangle$counts) - 1, unit), ", from the last ", counted(triangle$window, unit),
    "; see `now`, `max_delay` and `window`."
  )
}

#' Each fit's call holds its own rows and the common `now`, so that update() refits that one alone
#'
#' @param by The argument, or an expression that gives it.
#' @noRd
fit_nowcast_groups <- function(data, by, now, options, settings, call, envir) {
  if (!is.data.frame(data)) stop_argument("data", "a data frame when `by` is given", data)
  data <- as.data.frame(data)
  keys <- group_keys(by, data, envir)
  groups <- group_rows(keys, data, envir)
  data <- without_keys(data, keys)
  reports <- read_nowcast_data(data, now, options)
  call$by <- NULL
  if (is.null(now)) call$now <- reports$now
  fit_groups(groups, function(rows) {
    for (part in c("entries", "undated")) reports[[part]] <- reports[[part]][reports[[part]]$row %in% rows, ]
    parts <- nowcast_parts(reports, options)
    call$data <- data[rows, , drop = FALSE]
    new_job(parts$model, call, class = "gsbps_nowcast", extras = parts["triangle"])
  }, settings)
}
