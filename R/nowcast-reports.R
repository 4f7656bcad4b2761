# From the columns of report_columns() to validated reports on a calendar of days or weeks.

#' @param given List from `report_columns()`.
#' @param now As given to `gsbps_nowcast()`.
#' @return A list of `entries`, a data frame of `row`, `period` (0 is now), `delay` and `count` (NA if unknown);
#'   `undated`, one of the `row` and `count` of the others; the flags `is_grid`, `is_drawn` and `is_line_list`; the
#'   `names` of the two times; `now`, as the argument would give it; and the `calendar`: `now`, the start of that
#'   period, `step`, `week_start` and `numbered_weeks`.
#' @noRd
read_delays <- function(given, now) {
  count <- replace(read_report_counts(given), given$pending, NA)
  dated <- !Reduce(`|`, lapply(given[intersect(c("event", "report", "delay"), names(given))], is_blank))
  if (!any(dated)) stop_gsbps("No row of `data` has both of its times, ", quoted(given$names), ".")
  counts <- count[dated]
  if (!any(counts > 0, na.rm = TRUE)) stop_gsbps("`data` has no case: its counts are all 0 or NA.")
  times <- report_times(given, dated, which(counts != 0))
  calendar <- times$calendar
  now <- if (is.null(now)) default_now(times, counts, given$is_drawn) else read_now(now, times)
  anchor <- period_start(times$event, calendar$step)
  place <- function(time) (as.numeric(time) - as.numeric(anchor)) %/% calendar$step
  last <- place(now) - is_cut_short(times$report, now, anchor, calendar$step)
  calendar$now <- anchor + last * calendar$step
  c(given[c("is_grid", "is_drawn")], list(
    entries = data.frame(
      row = given$row[dated], period = place(times$event) - last, delay = place(times$report) - place(times$event),
      count = counts
    ),
    undated = data.frame(row = given$row[!dated], count = count[!dated]), is_line_list = is.null(given$count),
    names = times$names, now = if (calendar$numbered_weeks) (now + 6) / 7 else now, calendar = calendar
  ))
}

read_report_counts <- function(given) {
  if (is.null(given$count)) return(rep(1, length(given$row)))
  counts <- as_numbers(given$count, "The counts in `data`", given$row)
  advice <- "Give raw counts, not rates or averages."
  check_rows(is.na(counts) | is_whole(counts), "The counts in `data` must be whole numbers", counts, given$row, advice)
  round(counts)
}

#' The `event` and `report` of the dated entries, as Dates or day numbers; their `names`; and the `calendar` so far
#'
#' @param cases Integer vector, the dated entries that have cases.
#' @noRd
report_times <- function(given, dated, cases) {
  columns <- stats::setNames(given[intersect(c("event", "report"), names(given))], NULL)
  read <- read_time_columns(columns, given$names[seq_along(columns)], dated)
  times <- stats::setNames(lapply(read, `[[`, "time"), intersect(c("event", "report"), names(given)))
  turn <- if (length(times) == 2 && is_reversed(times, given, cases)) 2:1 else seq_along(times)
  times[] <- times[turn]
  first <- read[[turn[1]]]
  calendar <- list(week_start = first$week_start, numbered_weeks = first$numbered_weeks)
  calendar$step <- if (is.null(calendar$week_start) && !calendar$numbered_weeks) period_step(times[[1]]) else 7
  if (!is.null(given$delay)) {
    days <- delay_days(given$delay[dated], calendar$step, given$names[2], given$row[dated])
    times <- if (is.null(times$event)) list(event = times$report - days, report = times$report) else times
    times$report <- times$event + days
  }
  if (calendar$numbered_weeks) check_weeks_go_on(times$event[cases], times$report[cases])
  c(times, list(names = replace(given$names, seq_along(turn), given$names[turn]), calendar = calendar))
}

# Week 1 of a new year would come before week 52 of the old.
check_weeks_go_on <- function(events, reports) {
  weeks <- (sort(unique(events)) + 6) / 7
  restarts <- any(reports - events < -40 * 7) || (min(weeks) == 1 && max(weeks) %in% 52:53 && any(diff(weeks) > 8))
  if (!restarts) return(invisible())
  stop_gsbps(
    "The numbers of the weeks start again part of the way through, as at a new year. Write them as \"2022-W40\", or ",
    "give each column of weeks one of years, as in `onset_week` and `onset_year`."
  )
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
    if (is_serial_date(values)) values <- floor(values)
    found <- tryCatch(read_distinct(values, label), gsbps_error = function(error) {
      stop_gsbps(gsub("`dates`", quoted(name), conditionMessage(error), fixed = TRUE))
    })
    found$time <- if (numbered) 7 * found$time[kept] - 6 else found$time[kept]
    c(found, list(numbered_weeks = numbered))
  }
  if (length(columns) == 2 && all(vapply(columns, is_text, NA))) {
    joined <- unlist(lapply(columns, as.character), use.names = FALSE)
    both <- tryCatch(read(joined, names[1], 2), gsbps_error = identity)
    half <- function(j) replace(both, "time", list(both$time[(j - 1) * sum(dated) + seq_len(sum(dated))]))
    if (!inherits(both, "error")) return(lapply(1:2, half))
  }
  Map(read, columns, names)
}

# A long line list has few distinct dates. Only an error needs every row, to name the faulty ones.
read_distinct <- function(values, label) {
  if (!is.character(values) || is.object(values)) return(read_calendar(values, label))
  distinct <- unique(values)
  found <- tryCatch(read_calendar(distinct, label), gsbps_error = nothing)
  if (is.null(found)) return(read_calendar(values, label))
  replace(found, "time", list(found$time[match(values, distinct)]))
}

# Of the cases whose dates differ, at least this share is reported after the event.
least_ordered_share <- 0.8

is_reversed <- function(times, given, cases) {
  if (is.numeric(times$event) != is.numeric(times$report)) {
    stop_gsbps(quoted(given$names[1]), " and ", quoted(given$names[2]), " must both be dates, or both be numbers.")
  }
  gaps <- (as.numeric(times$report) - as.numeric(times$event))[cases]
  later <- mean(gaps[gaps != 0] > 0)
  if (is.na(later) || later >= least_ordered_share) return(FALSE)
  if (later <= 1 - least_ordered_share && !given$is_named) return(TRUE)
  stop_gsbps(
    "The dates of event and of report cannot be told apart: ", quoted(given$names[2]), " is after ",
    quoted(given$names[1]), " in ", round(100 * later), "% of the rows in which they differ. Check their names and ",
    "their order of day and month."
  )
}

# Periods are weeks if this share of the dates falls on one day of the week. The rest are slips, such as a wrong year.
least_weekly_share <- 0.8

period_step <- function(times) {
  distinct <- sort(unique(times))
  if (is_monthly(distinct)) stop_gsbps("The dates in `data` are months. A nowcast needs days or weeks.")
  usual <- max(table(day_of_week(distinct)))
  if (usual > 2 && usual > least_weekly_share * length(distinct)) 7 else 1
}

#' A time at which a period starts: weeks start on the usual weekday of the events
#' @noRd
period_start <- function(events, step) {
  distinct <- unique(events)
  phases <- as.numeric(distinct) %% step
  distinct[match(which.max(tabulate(phases + 1)) - 1, phases)]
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

# Last reports this many periods after the others are more likely slips of the hand, if they are this rare.
longest_silence <- 60
most_slips <- 0.01

#' The last report. Cells of 0 count only where NA marks those that cannot be known yet
#' @noRd
default_now <- function(times, counts, is_drawn) {
  if (is_drawn && !anyNA(counts)) return(max(times$event))
  # A case that is reported before its event is left out, so its dates do not count.
  sound <- times$report >= times$event & !is.na(counts)
  shown <- if (anyNA(counts[times$report >= times$event])) sound else sound & counts != 0
  dates <- c(times$report[shown], times$event[sound])
  if (length(dates) == 0) stop_gsbps("Every case in `data` was reported before its event.")
  distinct <- sort(unique(dates))
  gap <- max(which(diff(as.numeric(distinct)) > longest_silence * times$calendar$step), 0)
  if (gap > 0 && sum(times$report[shown] > distinct[gap]) <= max(1, most_slips * sum(shown))) {
    stop_gsbps(
      "`data` has ", show_times(distinct[-seq_len(gap)], 3), ", long after the dates before, which end with ",
      show_times(distinct[gap]), ". Correct that, or say when the data were taken with `now`."
    )
  }
  max(distinct)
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

# So many last weeks show on which days reports are made.
habit_weeks <- 8

#' Weeks of events with daily reports: does the last week of reports end after `now`?
#' @noRd
is_cut_short <- function(reports, now, anchor, step) {
  recent <- reports[reports <= now & reports > now - habit_weeks * 7]
  days <- (as.numeric(c(now, recent)) - as.numeric(anchor)) %% step
  if (days[1] >= max(days)) return(FALSE)
  inform_gsbps("The reports of the last week are incomplete on ", show_times(now), ", so `now` is the week before.")
  TRUE
}
