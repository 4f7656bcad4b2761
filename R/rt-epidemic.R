# An epidemic curve on a regular calendar, validated.

#' Read an epidemic curve
#'
#' @inheritParams incidence_columns
#' @param absent String, as in `gsbps_rt()`.
#' @param even Flag: must all counts cover periods of one length? If not, any calendar but a weekly one becomes daily.
#' @return List with `time` (Dates or numbers, evenly spaced) and `step` (days in a period); `cases`, `imported` and the
#'   flag `absent`, one for each time; `gaps`, the meaning of absent dates, as `absent` gives it; and the flag
#'   `starts_with_period`, if the first count's period is known to begin with the first time.
#' @noRd
read_epidemic <- function(incidence, dates = NULL, imported = NULL, absent = "missing", even = TRUE) {
  if (is_epidemic_bundle(incidence)) {
    if (is.null(dates)) dates <- incidence[["dates"]]
    incidence <- incidence[["incidence"]]
  }
  given <- incidence_columns(incidence, dates, imported)
  time <- if (is.null(given$dates)) as.numeric(seq_along(given$cases)) else read_dates(given$dates)
  cases <- check_cases(given$cases, "incidence", time)
  imported <- if (is.null(given$imported)) numeric(length(cases)) else check_cases(given$imported, "imported", time)
  check_distinct_dates(time)
  check_no_restart(time)
  periods <- find_periods(time, absent, even)
  calendar <- full_calendar(c(periods$first, periods$ends), periods$step)
  row <- match(calendar, periods$ends)
  cases <- ifelse(is.na(row) & periods$gaps == "zero", 0, cases[row])
  check_enough_cases(cases, periods$step, are_totals = periods$known || periods$step > 1)
  list(
    time = calendar, step = periods$step, cases = cases,
    imported = ifelse(is.na(imported[row]), 0, imported[row]),
    absent = is.na(row) & periods$gaps != "zero", gaps = periods$gaps, starts_with_period = periods$known
  )
}

#' @param time Vector as long as `counts`, which names the faulty ones.
#' @noRd
check_cases <- function(counts, name, time) {
  if (is.character(counts) || is.factor(counts)) {
    text <- as.character(counts)
    odd <- text[!is.na(text) & !grepl("^[0-9]+$", text, useBytes = TRUE)]
    stop_gsbps(
      "`", name, "` must hold numbers, not text such as ", show_values(if (length(odd) > 0) odd else text, 3),
      ". Convert it first."
    )
  }
  if (!(is.numeric(counts) || (is.logical(counts) && all(is.na(counts))))) {
    stop_argument(name, "counts of cases, one for each day or week", counts)
  }
  counts <- as.numeric(counts)
  refuse <- function(faulty, rule, advice = NULL) {
    rows <- which(faulty)
    if (length(rows) == 0) return()
    stop_gsbps(
      "`", name, "` must ", rule, ", but has ", show_values(counts[rows]), " on ", show_times(time[rows]), ".", advice
    )
  }
  refuse(is.infinite(counts), "be finite")
  refuse(counts < 0, "not be negative", " Take each correction off the days that it corrects, or set it to NA.")
  refuse(!is_whole(counts), "hold whole numbers", " Give raw counts, not rates or averages.")
  round(counts)
}

check_distinct_dates <- function(time) {
  repeated <- sort(unique(time[duplicated(time)]))
  if (length(repeated) == 0) return(invisible())
  stop_gsbps(
    "`dates` must not repeat, but has ", show_times(repeated), " more than once. ",
    "Add up the counts of each date or, for several series, use `by`."
  )
}

# Sorting weeks 40 to 52 and 1 to 8, or the days of two months, would put the end of the series before its start.
check_no_restart <- function(time) {
  restarts <- function(time) {
    falls <- which(diff(time) < 0)
    length(falls) == 1 && length(time) > 2 && time[falls + 1] <= 1 && time[length(time)] < time[1]
  }
  if (!is.numeric(time) || !(restarts(time) || restarts(rev(time)))) return(invisible())
  stop_gsbps(
    "The numbers of the days or weeks start again part of the way through, as at a new month or year. ",
    "Give `dates` as Dates or as numbers that keep rising; if the rows are merely out of order, sort them."
  )
}

#' How dates divide time
#'
#' @return List of `step`, `gaps`, the time at which each count `ends`, the `first` time of the calendar, and whether
#'   the first count is `known` to begin there.
#' @noRd
find_periods <- function(time, absent, even) {
  gaps <- diff(sort(as.numeric(time)))
  step <- common_divisor(gaps)
  periods <- list(step = step, gaps = absent, ends = time, first = min(time), known = FALSE)
  if (even) check_even_calendar(gaps, step, absent)
  if (even || step %in% c(1, 7) && !is_monthly(time)) {
    if (step > 1) inform_gsbps("The dates are ", step, " days apart, so each count is a ", period_name(step), "'s total.")
    return(periods)
  }
  periods$step <- 1
  if (absent %in% c("missing", "zero")) return(periods)
  if (is_monthly(time)) {
    inform_gsbps("The dates are a month apart, so each count is a calendar month's total.")
    periods$first <- month_start(min(time))
    periods$ends <- month_start(month_start(time) + 31) - 1
  } else {
    inform_gsbps("The dates are ", step, " days apart, so each count is the total of the days up to its date.")
    periods$first <- min(time) - step + 1
  }
  replace(periods, c("gaps", "known"), list("carried", TRUE))
}

common_divisor <- function(gaps) {
  divisor <- function(a, b) if (b == 0) a else divisor(b, a %% b)
  if (length(gaps) == 0) 1 else Reduce(divisor, unique(gaps))
}

month_start <- function(dates) {
  dates - as.POSIXlt(dates)$mday + 1
}

#' Whether dates name months, by their first, their middle or their last days
#' @noRd
is_monthly <- function(time) {
  if (is.numeric(time) || length(time) < 2 || !all(diff(sort(time)) %in% 28:31)) return(FALSE)
  days <- as.POSIXlt(time)$mday
  all(days == 1) || all(days == 15) || all(as.POSIXlt(time + 1)$mday == 1)
}

check_even_calendar <- function(gaps, step, absent) {
  if (step <= 31 && (absent == "zero" || !isTRUE(stats::median(gaps) > 3 * step))) return(invisible())
  stop_gsbps(
    "`dates` must be daily or evenly spaced (weekly, say), but its gaps are of ", show_values(sort(unique(gaps))),
    " days. If each count is a total since the last, use `model = \"latent\"`. If the days between them had no cases, ",
    "give `absent = \"zero\"`."
  )
}

check_enough_cases <- function(cases, step, are_totals) {
  needed <- if (are_totals) 4 else 8
  unit <- if (are_totals && step == 1) "period" else period_name(step)
  counted <- sum(!is.na(cases))
  if (counted < needed) {
    stop_gsbps("`incidence` must have counts for at least ", needed, " ", unit, "s, not ", counted, ".")
  }
  if (all(cases == 0, na.rm = TRUE)) stop_gsbps("`incidence` is all zeros, so there is no epidemic to estimate.")
}

full_calendar <- function(time, step) {
  ends <- range(time)
  periods <- diff(as.numeric(ends)) / step + 1
  advice <- paste0("The series runs from ", show_times(ends[1]), " to ", show_times(ends[2]), ".")
  check_limit(periods, "periods", paste0(period_name(step), "s"), advice)
  ends[1] + step * (seq_len(periods) - 1)
}
