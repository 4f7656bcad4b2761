# The forms in which users hold an epidemic curve, reduced to plain vectors.

#' Pull counts, dates and imported cases out of `incidence`
#'
#' @param incidence Vector, matrix, table, list, data frame or `incidence` object.
#' @param dates,imported Vectors or NULL, as the user gave them; they take the place of columns.
#' @return List with `cases`, `dates` and `imported`, not yet validated, and the other parts of `frame_columns()`.
#'   For a line list, `cases` is NULL. The flag `opens` is set if each date is known to be its period's first day.
#' @noRd
incidence_columns <- function(incidence, dates = NULL, imported = NULL) {
  if (is.null(dates)) check_daily_series(incidence)
  found <- frame_columns(incidence_frame(incidence), dates)
  if (!is.null(imported)) found$imported <- imported
  check_one_a_count(found, length(if (is.null(found$cases)) found$dates else found$cases))
  is_binned <- is.null(dates) && inherits(incidence, "incidence")
  found$in_weeks <- is_binned && !is.null(incidence[["weeks"]])
  found$opens <- is_binned || found$tallied ||
    (has_date_class(found$dates) && !inherits(found$dates, c("Date", "POSIXt")))
  if (is.null(found$dates)) return(found)
  if (found$tallied) return(without_undated(found))
  # Spreadsheets leave rows with nothing in them.
  keep_rows(found, !Reduce(`&`, lapply(Filter(Negate(is.null), found[c("cases", "dates", "imported")]), is_blank)))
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

keep_rows <- function(found, kept) {
  # Not every class of dates survives `[`.
  if (all(kept)) return(found)
  for (name in c("cases", "dates", "imported")) found[[name]] <- found[[name]][kept]
  found$unused <- lapply(found$unused, `[`, kept)
  found
}

without_undated <- function(found) {
  undated <- is_blank(found$dates)
  lost <- if (is.numeric(found$cases)) sum(found$cases[undated], na.rm = TRUE) else sum(undated)
  if (all(undated)) stop_gsbps("No case in `incidence` has a date.")
  if (lost > 0) inform_gsbps("Left out for lack of a date: ", counted(lost, "case"), ".")
  keep_rows(found, !undated)
}

#' Any form as a data frame or a list of columns
#' @noRd
incidence_frame <- function(incidence) {
  if (inherits(incidence, "incidence")) return(incidence_object_frame(incidence))
  if (inherits(incidence, "zoo")) {
    return(cbind(dates = stats::time(incidence), as.data.frame(matrix_of(incidence))))
  }
  if (is_plain_series(incidence)) return(vector_frame(incidence))
  if (is.table(incidence)) return(as.data.frame(incidence, stringsAsFactors = FALSE))
  if (is.matrix(incidence)) incidence <- as.data.frame(incidence)
  if (is.list(incidence)) return(with_row_dates(incidence))
  stop_argument("incidence", "counts of cases, one for each day or week, or a line list", incidence)
}

matrix_of <- function(series) {
  matrix(unclass(series), NROW(series), dimnames = list(NULL, colnames(series)))
}

is_plain_series <- function(values) {
  length(dim(values)) <= 1 && !is.null(values) && (is.atomic(values) || has_date_class(values))
}

names_time <- function(labels) {
  looks_like_dates(labels) || looks_like_periods(labels) || looks_like_week_numbers(labels) ||
    is_mostly(labels, function(text) !is.na(month_number(plain_lower(text))))
}

with_row_dates <- function(frame) {
  labels <- attr(frame, "row.names")
  has_dates <- function() any(vapply(frame, looks_like_dates, NA) | vapply(frame, looks_like_periods, NA))
  if (names_time(labels) && !has_dates()) c(list(dates = labels), frame) else frame
}

vector_frame <- function(values) {
  if (has_date_class(values) || (is_text(values) && names_time(values))) return(list2DF(list(dates = values)))
  if (length(dim(values)) == 1) return(tally_frame(values))
  list2DF(c(if (names_time(names(values))) list(dates = names(values)), list(cases = unname(values))))
}

# table(onset) names its counts by date or by day number, and skips the days without cases. Its counts are named as
# as.data.frame() would, which marks them as a tally.
tally_frame <- function(counts) {
  labels <- names(counts)
  if (length(labels) > 0 && all(grepl("^-?[0-9]+$", labels, useBytes = TRUE) | is.na(labels))) {
    labels <- as.numeric(labels)
  } else if (!names_time(labels)) {
    return(list2DF(list(cases = as.vector(counts))))
  }
  name <- c(names(dimnames(counts)), "")[1]
  if (!grepl(calendar_words, plain_lower(name))) name <- "dates"
  list2DF(stats::setNames(list(labels, as.vector(counts)), c(name, "Freq")))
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
  cbind(dates = incidence$dates, if (ncol(counts) == 1) stats::setNames(counts, "cases") else counts)
}

#' A line list's cases, by date
#'
#' @param time Vector of Dates or numbers, one for each case.
#' @param imported NULL, or a flag for each case.
#' @return List of `time`, `cases` and `imported`.
#' @noRd
count_by_date <- function(time, imported) {
  if (is.null(imported)) imported <- logical(length(time))
  if (!((is.logical(imported) || is.numeric(imported)) && all(imported %in% c(0, 1, NA)))) {
    stop_argument("imported", "TRUE or FALSE for each case of a line list", imported)
  }
  dates <- sort(unique(time))
  if (length(dates) == length(time) && length(dates) >= 4 && length(unique(diff(dates))) == 1) {
    stop_gsbps("`incidence` has one row for each date, but no counts of cases. Give them as numbers.")
  }
  count <- function(chosen) tabulate(match(time[chosen], dates), length(dates))
  list(time = dates, cases = count(!imported %in% 1), imported = count(imported %in% 1))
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
