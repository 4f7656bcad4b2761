# Which columns of a table give the time, and the dates in them. Patterns match names in lower case.

year_names <- "^(epi|iso|mmwr|cdc)?[._ ]?(year|yr)$"
week_names <- "^(epi|iso|mmwr|cdc)?[._ ]?(weeks?|wk)([._ ]?(no|num|number))?$"
calendar_words <- "(^|[^a-z])days?([^a-z]|$)|week|^(month|quarter|year)s?$"

#' The columns that may give the time, by the strongest sign that any column shows
#'
#' @param labels Character vector, the columns' names in lower case.
#' @return List of the positions of the `columns`, and two flags: whether they are the `parts` of one date, and whether
#'   they are `certain` to be times, and not the names or numbers of cases.
#' @noRd
time_columns <- function(frame, labels) {
  signs <- time_signs(frame, labels)
  if (length(frame) == 1) signs <- signs[c("dates", "written_periods", "written_weeks")]
  sign <- names(Filter(any, signs))[1]
  list(
    columns = if (is.na(sign)) integer() else which(signs[[sign]]), parts = identical(sign, "parts"),
    certain = !sign %in% c(NA, "distinct_text", "row_numbers", "rising_serials")
  )
}

#' A list of flags for each column, strongest first
#'
#' Text that differs in every row counts too, so that dates in an unknown spelling are refused and not ignored.
#' @noRd
time_signs <- function(frame, labels) {
  each <- function(test) vapply(frame, test, NA, USE.NAMES = FALSE)
  rises_by <- function(steps) each(function(values) is.numeric(values) && all(diff(values) %in% steps))
  dates <- each(looks_like_dates)
  periods <- each(function(values) looks_like_periods(values) && length(unique(values)) > 1)
  distinct <- each(function(values) !anyDuplicated(values))
  free <- !grepl(count_names, labels)
  parts <- date_parts(labels)
  days_of_month <- length(parts) == 3 && all(frame[[parts[3]]] %in% 1:31)
  # Weeks or months that repeat may only be labels beside a count of the days.
  coarse <- anyDuplicated(do.call(paste, unname(frame[c(which(periods), parts)]))) > 0
  counts_days <- grepl("^(date|day)s?$", labels) & !days_of_month | labels %in% c("t", "time") & coarse
  list(
    named_dates = dates & labels %in% c("date", "dates"),
    dates = dates,
    day_numbers = counts_days & each(is.numeric) & distinct,
    written_periods = periods & each(is_text),
    named_periods = periods & grepl("date|week|wk|month|period", labels),
    parts = seq_along(frame) %in% parts,
    named = grepl("^(dates?|days?|t|time)$", labels) | grepl(week_names, labels),
    written_weeks = each(looks_like_week_numbers),
    compact_periods = periods & free,
    named_serials = each(is_serial_date) & grepl("date|onset", labels),
    distinct_text = each(is_text) & distinct & free,
    row_numbers = rises_by(1),
    rising_serials = each(is_serial_date) & rises_by(1:31),
    lone_unit = grepl("^(month|quarter)s?$", labels) | grepl(calendar_words, labels) & "Freq" %in% names(frame)
  )
}

#' The positions of a year, a month and a day; or of a year and a week, a month or a quarter
#' @noRd
date_parts <- function(labels) {
  forms <- list(c("^month$", "^day$"), week_names, "^month$", "^quarter$")
  found <- lapply(forms, function(patterns) lapply(c(year_names, patterns), grep, labels))
  unlist(Find(function(positions) all(lengths(positions) == 1), found))
}

#' @param time List from `time_columns()`.
#' @return List of `dates`, which is NULL if there are none, and `label`.
#' @noRd
frame_dates <- function(frame, labels, time) {
  if (time$parts) return(joined_dates(frame[date_parts(labels)], labels[date_parts(labels)]))
  if (length(time$columns) == 0) return(list(dates = NULL, label = ""))
  if (length(time$columns) == 1) return(column_as_dates(frame[[time$columns]], labels[time$columns]))
  if (!time$certain) stop_unclear_columns(frame, NULL, NULL)
  stop_gsbps(
    "`incidence` has several columns of dates: ", show_values(names(frame)[time$columns], 8),
    ". Keep one, or give it as `dates`. For Rt, the onset of symptoms is usually best."
  )
}

joined_dates <- function(parts, labels) {
  if (looks_like_week_numbers(parts[[2]])) parts[[2]] <- week_numbers(parts[[2]])
  is_week <- grepl(week_names, labels[2])
  # A season's weeks 40 to 52 and 1 to 20 may all carry its first year.
  if (is_week) for (weeks in split(parts[[2]], parts[[1]])) check_no_restart(unique(weeks[!is.na(weeks)]))
  if (labels[2] == "quarter") parts[[2]] <- sub("^[Qq]?", "Q", parts[[2]])
  text <- do.call(paste, c(unname(parts), sep = "-"))
  list(dates = replace(text, Reduce(`|`, lapply(parts, is_blank)), NA), label = paste(labels, collapse = " "))
}

# Week numbers without a year become the numbers of their first days.
column_as_dates <- function(values, label) {
  if (looks_like_week_numbers(values)) return(column_as_dates(written_week_numbers(values), "week"))
  if (!is.numeric(values) || looks_like_dates(values) || is_compact_period(values)) {
    return(list(dates = values, label = label))
  }
  if (grepl("^(month|quarter|year)s?$", label)) {
    stop_gsbps(
      "The column ", quoted(label), " of `incidence` does not count days or weeks from one start: it has ",
      show_values(values), ". Give `dates`, such as \"2021-01\" for a month."
    )
  }
  numbered <- grepl("week|^wk$", label) && !is_serial_date(values)
  list(dates = if (numbered) 7 * values - 6 else values, label = label, numbered_weeks = numbered)
}
