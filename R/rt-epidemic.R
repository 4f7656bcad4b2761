# An epidemic curve on a regular calendar, validated.

#' Read an epidemic curve
#'
#' @inheritParams incidence_columns
#' @param absent String, `"missing"` or `"zero"`.
#' @return List with `time` (Dates or numbers, evenly spaced), `step` (days in a period), and `cases` and `imported`,
#'   one for each time.
#' @noRd
read_epidemic <- function(incidence, dates = NULL, imported = NULL, absent = "missing") {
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
  step <- calendar_step(time, absent)
  check_enough_cases(cases, step)
  calendar <- full_calendar(time, step, absent)
  row <- match(calendar, time)
  list(
    time = calendar, step = step,
    cases = ifelse(is.na(row) & absent == "zero", 0, cases[row]),
    imported = ifelse(is.na(imported[row]), 0, imported[row])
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

#' The days that one count covers: the greatest common divisor of the gaps between dates
#' @noRd
calendar_step <- function(time, absent) {
  gaps <- diff(sort(as.numeric(time)))
  if (length(gaps) == 0) return(1)
  divisor <- function(a, b) if (b == 0) a else divisor(b, a %% b)
  step <- Reduce(divisor, unique(gaps))
  if (step > 31 || (absent == "missing" && stats::median(gaps) > 3 * step)) {
    stop_gsbps(
      "`dates` must be daily or evenly spaced (weekly, say), but its gaps are of ", show_values(sort(unique(gaps))),
      " days. If the days between them had no cases, give `absent = \"zero\"`."
    )
  }
  step
}

check_enough_cases <- function(cases, step) {
  needed <- if (step == 1) 8 else 4
  counted <- sum(!is.na(cases))
  if (counted < needed) {
    stop_gsbps("`incidence` must have counts for at least ", needed, " ", period_name(step), "s, not ", counted, ".")
  }
  if (all(cases == 0, na.rm = TRUE)) stop_gsbps("`incidence` is all zeros, so there is no epidemic to estimate.")
}

full_calendar <- function(time, step, absent) {
  ends <- range(time)
  periods <- diff(as.numeric(ends)) / step + 1
  advice <- paste0("The series runs from ", show_times(ends[1]), " to ", show_times(ends[2]), ".")
  check_limit(periods, "periods", paste0(period_name(step), "s"), advice)
  calendar <- ends[1] + step * (seq_len(periods) - 1)
  if (step > 1) inform_gsbps("The dates are ", step, " days apart, so each count is a ", period_name(step), "'s total.")
  lacking <- calendar[!(calendar %in% time)]
  if (length(lacking) > 0 && absent == "missing") {
    inform_gsbps(
      length(lacking), " of ", periods, " dates are absent (", show_times(lacking, 5), ") and are taken as missing. ",
      "If they had no cases, give `absent = \"zero\"`."
    )
  }
  calendar
}
