# An epidemic curve on a regular calendar, validated.

#' Read an epidemic curve
#'
#' @inheritParams incidence_columns
#' @param absent String, as in `gsbps_rt()`.
#' @param even Flag: must all counts cover periods of one length? If not, any calendar but a weekly one becomes daily.
#' @return List with `time` (Dates or numbers, evenly spaced) and `step` (days in a period); `cases`, `imported` and the
#'   flags `absent` and `unknown_imports`, one for each time; `gaps`, the meaning of absent dates, as `absent` gives it;
#'   the flag `starts_with_period`, if the first count's period is known to begin with the first time; the flag
#'   `true_zeros`, if no zero stands for a missing report; `unit`, the name of a count's period; and, for
#'   `period_labels()`, `week_start` and the flag `numbered_weeks`.
#' @noRd
read_epidemic <- function(incidence, dates = NULL, imported = NULL, absent = "missing", even = TRUE) {
  if (is_epidemic_bundle(incidence)) {
    if (is.null(dates)) dates <- incidence[["dates"]]
    incidence <- incidence[["incidence"]]
  }
  given <- incidence_columns(incidence, dates, imported)
  series <- dated_counts(given)
  inform_of_reading(given, series$time)
  fills_zeros <- given$tallied && absent == "auto"
  periods <- find_periods(series, if (fills_zeros) "zero" else absent, even, given$opens)
  skipped <- periods$every[!periods$every %in% periods$ends]
  if (fills_zeros && length(skipped) > 0) absent <- "zero"
  if (fills_zeros || periods$spread) inform_of_skipped(skipped, periods, absent, fills_zeros)
  epidemic <- on_calendar(series, periods, skipped, absent)
  # Zeros that were only filled in can still be days without a report.
  if (fills_zeros) epidemic[c("true_zeros", "gaps")] <- list(FALSE, if (periods$spread) "carried" else "auto")
  check_enough_cases(epidemic$cases, periods$unit)
  if (!is.null(given$cases)) warn_if_cumulative(series$cases[order(series$time)], given$count_name)
  c(epidemic, list(week_start = series$week_start, numbered_weeks = isTRUE(given$numbered_weeks)))
}

#' @param given List from `incidence_columns()`.
#' @return List of `time`, `cases` and `imported`, validated and in the user's order, and `week_start`.
#' @noRd
dated_counts <- function(given) {
  if (length(given$dates) == 0) given$dates <- as.numeric(seq_along(given$cases))
  calendar <- read_calendar(given$dates, given$label)
  time <- calendar$time
  if (length(time) == 0) check_enough_cases(numeric(), "day")
  week_start <- if (given$in_weeks && all(diff(time) == 7)) shared_weekday(time) else calendar$week_start
  if (is.null(given$cases)) return(c(count_by_date(time, given$imported), list(week_start = week_start)))
  if (anyDuplicated(time)) stop_repeated_dates(given, time, week_start)
  cases <- check_cases(given$cases, "incidence", time)
  imported <- if (is.null(given$imported)) numeric(length(cases)) else check_cases(given$imported, "imported", time)
  check_no_restart(time)
  list(time = time, cases = cases, imported = imported, week_start = week_start)
}

inform_of_reading <- function(given, time) {
  if (is.null(given$cases)) {
    inform_gsbps("`incidence` is taken as a line list of ", counted(length(given$dates), "case"), ", counted by date.")
  }
  if (length(given$unused) > 0) {
    inform_gsbps(
      "Columns of `incidence` that are not used: ", show_values(names(given$unused), 12), ".",
      if (!is.null(given$cases)) paste0(" The counts are ", show_values(given$count_name), "."),
      if (is.null(given$cases) || is.null(given$dates)) " To fit groups apart, give `by`."
    )
  }
  if (!is.null(given$dates)) inform_of_numbers(time, grepl(calendar_words, given$label) || isTRUE(given$numbered_weeks))
}

#' @param skipped Vector, the ends of the periods that the data lack.
#' @param decided Flag: were they taken as zeros without the user's word?
#' @noRd
inform_of_skipped <- function(skipped, periods, absent, decided) {
  if (length(skipped) == 0 || (absent %in% c("zero", "carried") && !decided)) return(invisible())
  inform_gsbps(
    length(skipped), " of ", counted(length(periods$every), periods$unit), " are absent (",
    if (periods$spread) "ending ", show_times(skipped, 5), ") and are taken ",
    if (decided) {
      "to have had no cases. If they are unknown, give `absent = \"missing\"`."
    } else {
      "as missing. If they had no cases, give `absent = \"zero\"`; if the next count holds them, `\"carried\"`."
    }
  )
}

#' One row for each step. A total that is spread over days stands on its last, and the days before it are absent
#'
#' @param series List from `dated_counts()`.
#' @param periods List from `find_periods()`.
#' @noRd
on_calendar <- function(series, periods, skipped, absent) {
  time <- full_calendar(c(periods$first, periods$ends), periods$step)
  row <- match(time, periods$ends)
  # A skipped total is filled in, as 0 or NA, so that the next one does not reach back over it.
  filled <- time %in% skipped & (absent == "zero" || (periods$spread && absent != "carried"))
  list(
    time = time, step = periods$step, cases = as.numeric(replace(series$cases[row], filled & absent == "zero", 0)),
    imported = as.numeric(ifelse(is.na(series$imported[row]), 0, series$imported[row])), absent = is.na(row) & !filled,
    gaps = if (periods$spread) "carried" else absent, starts_with_period = periods$spread,
    unknown_imports = is.na(series$imported[row]) & !(filled & absent == "zero"), true_zeros = absent == "zero",
    unit = periods$unit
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

check_enough_cases <- function(cases, unit) {
  needed <- if (unit == "day") 8 else 4
  counted <- sum(!is.na(cases))
  if (counted < needed) {
    stop_gsbps("`incidence` must have counts for at least ", needed, " ", unit, "s, not ", counted, ".")
  }
  if (all(cases == 0, na.rm = TRUE)) stop_gsbps("`incidence` is all zeros, so there is no epidemic to estimate.")
}
