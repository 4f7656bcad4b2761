# From the columns of report_columns() to validated reports on a calendar of days or weeks.

#' @param given List from `report_columns()`.
#' @param now As given to `gsbps_nowcast()`.
#' @return A list of `entries`, a data frame of `row`, `period` (0 is now), `delay` and `count` (NA if unknown);
#'   `undated`, one of the `row` and `count` of the others; `is_grid`; and the `calendar`: `now`, `step`, `week_start`
#'   and `numbered_weeks`.
#' @noRd
read_delays <- function(given, now) {
  count <- read_report_counts(given)
  dated <- !Reduce(`|`, lapply(given[intersect(c("event", "report", "delay"), names(given))], is_blank))
  if (!any(dated)) stop_gsbps("No row of `data` has both of its times, ", quoted(given$names), ".")
  times <- report_times(given, dated)
  counts <- replace(count, given$pending, NA)[dated]
  calendar <- times$calendar
  calendar$now <- if (is.null(now)) default_now(times, counts, given) else read_now(now, times)
  # Periods start on the weekday of the events.
  anchor <- times$event[1]
  place <- function(time) as.numeric(time - anchor) %/% calendar$step
  last <- place(calendar$now) - is_cut_short(times, calendar$now)
  calendar$now <- anchor + last * calendar$step
  list(
    entries = data.frame(
      row = given$row[dated], period = place(times$event) - last, delay = place(times$report) - place(times$event),
      count = counts
    ),
    undated = data.frame(row = given$row[!dated], count = count[!dated]), calendar = calendar, is_grid = given$is_grid
  )
}

read_report_counts <- function(given) {
  if (is.null(given$count)) return(rep(1, length(given$row)))
  counts <- as_numbers(given$count, "The counts in `data`", given$row)
  advice <- "Give raw counts, not rates or averages."
  check_rows(is.na(counts) | is_whole(counts), "The counts in `data` must be whole numbers", counts, given$row, advice)
  round(counts)
}

#' The `event` and `report` of the dated entries, as Dates or day numbers, and the `calendar` but for its `now`
#' @noRd
report_times <- function(given, dated) {
  columns <- stats::setNames(given[intersect(c("event", "report"), names(given))], NULL)
  read <- read_time_columns(columns, given$names[seq_along(columns)], dated)
  times <- stats::setNames(lapply(read, `[[`, "time"), intersect(c("event", "report"), names(given)))
  if (length(times) == 2) times <- in_order(times, given)
  calendar <- list(week_start = read[[1]]$week_start, numbered_weeks = isTRUE(read[[1]]$numbered_weeks))
  calendar$step <- if (is.null(calendar$week_start) && !calendar$numbered_weeks) period_step(times[[1]]) else 7
  if (!is.null(given$delay)) {
    days <- delay_days(given$delay[dated], calendar$step, given$names[2], given$row[dated])
    times <- if (is.null(times$event)) list(event = times$report - days, report = times$report) else times
    times$report <- times$event + days
  }
  c(times, list(calendar = calendar))
}

#' `read_calendar()` for each column. Together, two may settle the order of day and month where one does not
#'
#' @param dated Logical vector, the entries to read.
#' @noRd
read_time_columns <- function(columns, names, dated) {
  read <- function(values, name, copies = 1) {
    label <- plain_lower(name)
    # Blanks are filled in, so that an error names the right rows.
    kept <- rep(dated, copies)
    values <- values[replace(seq_along(kept), !kept, which(kept)[1])]
    numbered <- is.numeric(values) && grepl("week|wk", label) && !is_time_column(values) && !is_serial_date(values)
    found <- tryCatch(read_calendar(values, label), gsbps_error = function(error) {
      stop_gsbps(gsub("`dates`", quoted(name), conditionMessage(error), fixed = TRUE))
    })
    found$time <- if (numbered) 7 * found$time[kept] - 6 else found$time[kept]
    c(found, list(numbered_weeks = numbered))
  }
  if (length(columns) == 2 && all(vapply(columns, is_text, NA))) {
    both <- tryCatch(read(unlist(lapply(columns, as.character)), names[1], 2), gsbps_error = identity)
    half <- function(j) replace(both, "time", list(both$time[(j - 1) * sum(dated) + seq_len(sum(dated))]))
    if (!inherits(both, "error")) return(lapply(1:2, half))
  }
  Map(read, columns, names)
}

# Of the cases whose dates differ, at least this share is reported after the event.
least_ordered_share <- 0.8

in_order <- function(times, given) {
  if (is.numeric(times$event) != is.numeric(times$report)) {
    stop_gsbps(quoted(given$names[1]), " and ", quoted(given$names[2]), " must both be dates, or both be numbers.")
  }
  if (given$is_grid) return(times)
  gaps <- as.numeric(times$report - times$event)
  later <- mean(gaps[gaps != 0] > 0)
  if (is.na(later) || later >= least_ordered_share) return(times)
  if (later <= 1 - least_ordered_share && !given$is_named) return(list(event = times$report, report = times$event))
  stop_gsbps(
    "The dates of event and of report cannot be told apart: ", quoted(given$names[2]), " is after ",
    quoted(given$names[1]), " in ", round(100 * later), "% of the rows in which they differ. Check their names and ",
    "their order of day and month."
  )
}

period_step <- function(times) {
  distinct <- sort(unique(times))
  if (is_monthly(distinct)) stop_gsbps("The dates in `data` are months. A nowcast needs days or weeks.")
  if (length(distinct) > 2 && common_divisor(diff(as.numeric(distinct))) %% 7 == 0) 7 else 1
}

#' Delays count periods, unless they are durations, or say or show that they count days
#' @noRd
delay_days <- function(delays, step, name, rows) {
  is_duration <- inherits(delays, "difftime")
  delays <- as_numbers(if (is_duration) as.numeric(delays, units = "days") else delays, quoted(name), rows)
  check_rows(is_whole(delays), paste(quoted(name), "must be whole days or weeks"), delays, rows)
  delays <- round(delays)
  if (is_duration || grepl("days", plain_lower(name)) || all(delays %% step == 0)) delays else delays * step
}

# A last report this many periods after all others is more likely a slip of the hand.
longest_silence <- 60

#' The last report. Cells of 0 count only where NA marks those that cannot be known yet
#' @noRd
default_now <- function(times, counts, given) {
  if (all(is.na(counts))) stop_gsbps("`data` has no counts: all are NA.")
  if (anyNA(counts)) return(max(times$report[!is.na(counts)]))
  if (given$is_grid) return(max(if (is.null(given$delay)) times$report else times$event))
  latest <- utils::tail(sort(unique(c(times$report[counts != 0], times$event))), 2)
  if (length(latest) == 2 && diff(as.numeric(latest)) > longest_silence * times$calendar$step) {
    stop_gsbps(
      "The last date in `data` is ", show_times(latest[2]), ", long after the one before it, ", show_times(latest[1]),
      ". Correct it, or say when the data were taken with `now`."
    )
  }
  max(latest)
}

read_now <- function(now, times) {
  calendar <- times$calendar
  rule <- if (is.numeric(times$event)) "one number, like the times in `data`" else "one date, such as \"2024-03-01\""
  time <- if (length(now) == 1) tryCatch(read_dates(now, calendar$week_start), gsbps_error = nothing)
  if (is.null(time) || is.numeric(time) != is.numeric(times$event)) stop_argument("now", rule, now)
  if (calendar$numbered_weeks) time <- 7 * time - 6
  if (time < min(times$event)) stop_argument("now", paste("after the first event,", show_times(min(times$event))), now)
  time
}

#' Weeks of events with daily reports: does the last week of reports end after `now`?
#' @noRd
is_cut_short <- function(times, now) {
  step <- times$calendar$step
  days <- as.numeric(c(now, times$report) - times$event[1]) %% step
  if (days[1] >= max(days[-1])) return(FALSE)
  inform_gsbps("The reports of the last week are incomplete on ", show_times(now), ", so `now` is the week before.")
  TRUE
}
