# The forms in which users hold an epidemic curve, reduced to plain vectors.

#' Pull counts, dates and imported cases out of `incidence`
#'
#' @param incidence Vector, matrix, table, list, data frame or `incidence` object.
#' @param dates,imported Vectors or NULL, as the user gave them; they take the place of columns.
#' @return List with `cases`, `dates` and `imported`, not yet validated.
#' @noRd
incidence_columns <- function(incidence, dates = NULL, imported = NULL) {
  if (inherits(incidence, "incidence")) incidence <- incidence_object_frame(incidence)
  if (is.null(dates)) check_daily_series(incidence)
  if (is.matrix(incidence)) incidence <- as.data.frame(incidence)
  found <- if (is.list(incidence)) frame_columns(incidence, is.null(dates)) else vector_columns(incidence)
  if (!is.null(dates)) found$dates <- dates
  if (!is.null(imported)) found$imported <- imported
  check_one_a_count(found, length(found$cases))
  if (is.null(found$dates)) return(found)
  # Spreadsheets leave rows with nothing in them.
  empty <- Reduce(`&`, lapply(Filter(Negate(is.null), found), is_blank))
  lapply(found, function(values) values[!empty])
}

#' @param series List that may hold `dates` and `imported`.
#' @noRd
check_one_a_count <- function(series, counts) {
  for (name in c("dates", "imported")) {
    given <- length(series[[name]])
    if (is.null(series[[name]]) || given == counts) next
    stop_gsbps("`", name, "` must have one value for each of the ", counts, " counts, not ", given, ".")
  }
}

# table(onset) names its counts by date or by day number, and skips the days without cases.
vector_columns <- function(counts) {
  labels <- names(counts)
  if (length(labels) == 0) return(list(cases = counts))
  if (looks_like_dates(labels)) return(list(cases = counts, dates = labels))
  numbered <- length(dim(counts)) == 1 && all(grepl("^-?[0-9]+$", labels, useBytes = TRUE))
  list(cases = counts, dates = if (numbered) as.numeric(labels))
}

# A time series has no dates to read, so its weeks or months would pass for days.
check_daily_series <- function(counts) {
  if (stats::is.ts(counts) && round(stats::frequency(counts)) %in% c(4, 12, 52)) {
    stop_gsbps(
      "`incidence` is a time series of frequency ", show_values(stats::frequency(counts)), ", not of days. ",
      "Give `dates`, one for each count."
    )
  }
}

incidence_object_frame <- function(incidence) {
  if (isTRUE(incidence$cumulative)) stop_gsbps("`incidence` must hold new cases, not cumulative ones.")
  counts <- as.data.frame(incidence$counts)
  if (ncol(counts) > 1 && !setequal(tolower(names(counts)), c("local", "imported"))) {
    stop_gsbps(
      "`incidence` has the groups ", show_values(names(counts)), ". Add them up with incidence::pool(), or fit each ",
      "with `as.data.frame(incidence, long = TRUE)` and `by = groups`."
    )
  }
  cbind(dates = incidence$dates, counts)
}

#' @param frame Data frame or named list.
#' @param needs_dates Flag, whether the dates must come from `frame`.
#' @noRd
frame_columns <- function(frame, needs_dates) {
  frame <- as.list(frame)
  labels <- tolower(trimws(names_or_blanks(frame)))
  imported <- which(labels == "imported")
  time <- time_columns(frame, labels)
  counts <- count_columns(frame, c(time, imported), which(labels == if ("local" %in% labels) "local" else "i"))
  if (length(counts) != 1 || length(imported) > 1 || (length(time) > 1 && needs_dates)) stop_unclear_columns(frame)
  if (length(imported) == 1) check_local_column(names(frame)[counts], labels[counts])
  list(
    cases = frame[[counts]],
    dates = if (needs_dates && length(time) == 1) column_as_dates(frame[[time]], labels[time]),
    imported = if (length(imported) == 1) frame[[imported]]
  )
}

check_local_column <- function(name, label) {
  if (label == "local") return(invisible())
  stop_gsbps(
    "`incidence` has a column `imported`, so it must also have one named `local`: ", show_values(name),
    " could count local cases or all cases."
  )
}

stop_unclear_columns <- function(frame) {
  stop_gsbps(
    "`incidence` must have one column of counts and at most one of dates, but has ",
    if (length(names(frame)) > 0) show_values(names(frame), 8) else "no named columns",
    ". Give the columns themselves, as in gsbps_rt(data$cases, si, dates = data$date)."
  )
}

# Week numbers become the numbers of their first days.
column_as_dates <- function(values, label) {
  if (!is.numeric(values) || is_compact_date(values)) return(values)
  weekly <- grepl("week", label, fixed = TRUE)
  # 202352 and 202401 are neighbours.
  several_years <- weekly && all(values > 1e5, na.rm = TRUE) && length(unique(stats::na.omit(values %/% 100))) > 1
  if (several_years || grepl("^(month|quarter|year)s?$", label)) {
    stop_gsbps(
      "The column ", quoted(label), " of `incidence` does not count days or weeks from one start: it has ",
      show_values(values), ". Give `dates`, a day or a week apart."
    )
  }
  if (weekly) 7 * values - 6 else values
}

#' The columns that may give the time, by the strongest sign that any column shows
#'
#' Text that differs in every row counts too, so that dates in an unknown spelling are refused and not ignored.
#'
#' @param labels Character vector, the columns' names in lower case.
#' @noRd
time_columns <- function(frame, labels) {
  dated <- vapply(frame, looks_like_dates, NA)
  if (length(frame) == 1) return(which(dated))
  signs <- list(
    dated & labels %in% c("date", "dates"),
    dated,
    grepl("^(dates?|days?|t|time|(epi|iso)?[._ ]?weeks?)$", labels),
    vapply(frame, function(values) (is.character(values) || is.factor(values)) && !anyDuplicated(values), NA),
    vapply(frame, function(values) is.numeric(values) && isTRUE(all(diff(values) == 1)), NA)
  )
  as.integer(which(c(Find(any, signs), FALSE)))
}

#' Numeric columns are preferred; a lone text column is taken so that its values can be shown in the error
#'
#' @param taken,named Integer positions of the columns with another role, and of EpiEstim's `local` or `I`.
#' @noRd
count_columns <- function(frame, taken, named) {
  if (length(named) > 0) return(named)
  free <- setdiff(seq_along(frame), taken)
  numeric <- free[vapply(frame[free], is.numeric, NA)]
  if (length(numeric) > 0) numeric else free
}

#' Whether `incidence` is a data set as EpiEstim and EpiLPS ship them: a list with the curve and its serial interval
#' @noRd
is_epidemic_bundle <- function(incidence) {
  is.list(incidence) && !is.data.frame(incidence) && "incidence" %in% names(incidence)
}

#' The serial interval inside a bundle, whose name tells the first lag
#' @noRd
bundled_interval <- function(incidence) {
  name <- if (is_epidemic_bundle(incidence)) intersect(c("si_distr", "si"), names(incidence))
  if (length(name) == 0) {
    stop_gsbps("`si` is missing: give the serial interval, as probabilities or as serial_interval(mean =, sd =).")
  }
  interval_from_probabilities(incidence[[name[1]]], if (name[1] == "si") 1 else 0, name[1])
}
