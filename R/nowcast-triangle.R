# The reporting triangle of one series: its backlog, its longest delay and its window.

#' @param reports List from `read_delays()`.
#' @param options List of `max_delay`, `window` and `cumulative`; NULL where the data decide.
#' @return The calendar's parts, and `time`, each period up to now; `counts`, a matrix of periods by delays from 0, NA
#'   where unknown; `began`, the row of the last period whose reports are a backlog, or 0; `window`, the number of last
#'   periods that are fitted; and `notes`, sentences on what was changed or left out.
#' @noRd
new_triangle <- function(reports, options) {
  calendar <- reports$calendar
  cumulative <- isTRUE(options$cumulative)
  known <- known_entries(reports, cumulative)
  if (is.null(options$cumulative) && !reports$is_line_list) check_not_cumulative(known$entries)
  corrected <- corrected_entries(known$entries, cumulative)
  entries <- corrected$entries
  if (!any(entries$count > 0, na.rm = TRUE)) stop_gsbps("`data` has no case that was reported by `now`.")
  began <- first_report(entries)
  longest <- longest_delay(entries, began, known$is_drawn, options$max_delay, calendar$step)
  # A backlog's delays only show when reporting began.
  late <- entries$delay > longest & entries$period + entries$delay > began
  unit <- period_name(calendar$step)
  why <- paste0("as reported more than ", counted(longest, unit), " late; see `max_delay`")
  notes <- c(known$notes, corrected$notes, left_out_note(sum(entries$count[late], na.rm = TRUE), why))
  last_row <- if (known$is_drawn) max(reports$entries$period) else 0
  counts <- count_matrix(entries[!late, ], longest, last_row, calendar)
  time <- calendar$now - calendar$step * (nrow(counts) - seq_len(nrow(counts)))
  began <- max(began + nrow(counts), 0)
  check_history(nrow(counts) - began, unit)
  window <- choose_window(options$window, counts, longest, calendar$step)
  notes <- c(notes, gap_notes(counts, window, unit))
  c(calendar, list(time = time, counts = counts, began = began, window = window, notes = notes))
}

gap_notes <- function(counts, window, unit) {
  unknown <- sum(is.na(utils::head(counts, -window)))
  quiet <- match(TRUE, rev(rowSums(counts, na.rm = TRUE)) > 0) - 1
  shortest <- match(TRUE, colSums(counts, na.rm = TRUE) > 0) - 1
  due <- row(counts) + col(counts) - 1 <= nrow(counts) & row(counts) > nrow(counts) - window
  lacking <- sum(is.na(counts[due]))
  c(
    if (unknown > 0) paste0("Before the window, ", counted(unknown, "count"), " of NA add nothing to the totals."),
    if (lacking > 0) paste0("Unknown although due by `now`, and so estimated: ", counted(lacking, "count"), "."),
    if (isTRUE(quiet - shortest >= max(3, ncol(counts) / 2))) {
      paste0("The last ", counted(quiet, unit), " have no case. If the data were cut off before them, give `now`.")
    }
  )
}

# With this many cases in the same cells a week earlier, none at all is no chance.
least_missed_cases <- 20

#' Data that were cut off by the date of the event go on with late reports alone, which reads as a collapse
#' @noRd
warn_if_cut_off <- function(triangle) {
  counts <- triangle$counts
  last <- max(which(rowSums(counts, na.rm = TRUE) > 0))
  quiet <- nrow(counts) - last
  shift <- ceiling(quiet * triangle$step / 7) * 7 / triangle$step
  reported <- row(counts) + col(counts) - 1
  earlier <- row(counts) > last - shift & reported <= nrow(counts) - shift
  missed <- sum(counts[earlier], na.rm = TRUE)
  if (quiet == 0 || missed < least_missed_cases || !any(counts[reported > last] > 0, na.rm = TRUE)) return(invisible())
  end <- period_labels(triangle, triangle$time[last])
  warn_gsbps(
    "No case has its event after ", end, ", although reports go on, and ", show_count(missed), " had come as quickly ",
    "just before. The nowcast takes this for a collapse. If the data were cut off by the date of the event, set `now` ",
    "to ", end, "."
  )
}

#' The period of the first reports if events came before it, so that it holds a backlog; else -Inf
#' @noRd
first_report <- function(entries) {
  cases <- entries[which(entries$count > 0), ]
  first <- min(cases$period + cases$delay)
  if (length(unique(cases$period[cases$period + cases$delay == first])) > 1) first else -Inf
}

# The longest delay holds this share of the cases, or all if they need at most half as long again.
covered_share <- 0.99

# Delays that are this many days longer than the others come from a wrong year. No other case is old enough to compare
# them with, so they would seem to be the rule.
widest_delay_gap <- 150

#' @param is_drawn Flag: has the user drawn up a triangle, and so chosen already?
#' @param given NULL, or the user's choice.
#' @noRd
longest_delay <- function(entries, began, is_drawn, given, step) {
  cases <- entries[which(entries$count > 0 & entries$period + entries$delay > began), ]
  if (nrow(cases) == 0) check_history(0, period_name(step))
  if (!is.null(given)) return(if (is_drawn) min(given, max(entries$delay)) else given)
  if (max(cases$delay) == 0) stop_gsbps("Every case in `data` was reported at once, so there is nothing to nowcast.")
  if (is_drawn) return(min(max(cases$delay), limits$delays))
  delays <- sort(unique(cases$delay))
  cases <- cases[cases$delay <= min(delays[c(diff(delays) * step > widest_delay_gap, TRUE)]), ]
  reached <- delay_distribution(cases)
  enough <- match(TRUE, reached >= covered_share) - 1
  longest <- if (max(cases$delay) <= 1.5 * enough + 2) max(cases$delay) else enough
  min(max(longest, 1), limits$delays)
}

# A delay does not count if a smaller share of the cases is old enough to show it.
least_comparable_share <- 0.02

#' The share reported by each delay from 0, allowing for recent cases that are yet to come (Lawless, 1994)
#' @noRd
delay_distribution <- function(cases) {
  bins <- max(cases$delay) + 2
  totals <- function(places) c(tapply(cases$count, factor(pmin(places, bins - 1), seq_len(bins) - 1), sum, default = 0))
  arrived <- totals(cases$delay)
  # Those that have come by a delay, of the periods that are old enough to show it.
  comparable <- cumsum(arrived) - cumsum(totals(1 - cases$period))
  is_shown <- comparable >= least_comparable_share * sum(arrived)
  kept <- 1 - is_shown * arrived / pmax(comparable, 1)
  unname(rev(cumprod(rev(kept[-1]))))
}

#' @param last_row Number, the last period that a triangle has; later ones are unknown.
#' @noRd
count_matrix <- function(entries, longest, last_row, calendar) {
  first <- min(entries$period[!is.na(entries$count)])
  entries <- entries[entries$period >= first, ]
  periods <- length(full_calendar(calendar$now + calendar$step * c(first, 0), calendar$step))
  counts <- matrix(0, periods, longest + 1)
  counts[row(counts) + col(counts) - 1 > periods | row(counts) > periods + last_row] <- NA
  entries$delay <- pmin(entries$delay, longest)
  entries <- summed_entries(entries)
  replace(counts, cbind(entries$period - first + 1, entries$delay + 1), entries$count)
}

# Fewer periods of reports show neither a trend nor how delays vary.
fewest_report_periods <- 6

#' @param periods Number of periods in which reports could come.
#' @noRd
check_history <- function(periods, unit) {
  if (periods >= fewest_report_periods) return(invisible())
  stop_gsbps(
    "A nowcast needs the reports of at least ", fewest_report_periods, " ", unit, "s to learn the delays from, but ",
    "`data` has ", periods, ". A first report that holds older cases does not count."
  )
}

# Beyond the longest delay, the window has this many complete days or weeks, and at least as many as incomplete ones.
complete_periods <- c(day = 42, week = 39)

# In a sparse series it reaches back until it has this many cases, or this many times its length.
least_window_cases <- 200
most_window_growth <- 4

choose_window <- function(given, counts, longest, step) {
  periods <- nrow(counts)
  if (longest >= periods) {
    stop_gsbps(
      "`max_delay` is ", longest, ", but the data span only ", counted(periods, period_name(step)), ", so no such ",
      "delay can have been seen. Give a longer history or a smaller `max_delay`."
    )
  }
  if (!is.null(given)) {
    least <- max(longest + 1, fewest_report_periods)
    if (given < least) stop_argument("window", paste("at least", least, "for delays of up to", longest), given)
    return(min(given, periods))
  }
  usual <- longest + max(complete_periods[[period_name(step)]], longest)
  enough <- match(TRUE, cumsum(rev(rowSums(counts, na.rm = TRUE))) >= least_window_cases, periods)
  min(max(usual, min(enough, most_window_growth * usual)), periods)
}
