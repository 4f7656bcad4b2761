# The role of each column in a table of counts or a line list. Patterns match names in lower case.

count_names <- "^(new[._ ]?)?(cases|counts?|n|freq|incidence|confirm(ed)?)$"
year_names <- "^(epi|iso|mmwr|cdc)?[._ ]?(year|yr)$"
week_names <- "^(epi|iso|mmwr|cdc)?[._ ]?(weeks?|wk)([._ ]?(no|num|number))?$"
calendar_words <- "(^|[^a-z])days?([^a-z]|$)|week|^(month|quarter|year)s?$"

# Numbers that describe a case, and so are no counts.
trait_names <- paste0(
  "(^|[._ ])id$|^(case|patient)id$|^age([._ ]?(years|yrs|group|class))?$|",
  "^(sex|gender|lat|latitude|lon|long|longitude|zip|postcode|generation)$"
)

#' Give each column its role
#'
#' @param frame Data frame or named list.
#' @param dates Vector or NULL, the user's argument, which takes the place of a column.
#' @return List of `cases` (NULL for a line list), `dates` and `imported`; `count_name`; `label`, the name of the dates
#'   in lower case; the list of `unused` columns; and the flag `tallied`, if only dates with cases are listed.
#' @noRd
frame_columns <- function(frame, dates) {
  frame <- as.list(frame)
  names(frame) <- names_or_blanks(frame)
  labels <- trimws(plain_lower(names(frame)))
  imported <- which(labels == "imported")
  time <- time_columns(frame, labels)
  found <- if (is.null(dates)) frame_dates(frame, labels, time) else list(dates = dates, label = "")
  counts <- count_columns(frame, labels, c(time$columns, imported), found$dates, !is.null(dates) || time$certain)
  is_line_list <- is.null(counts)
  if (length(imported) > 1 || !(is_line_list || length(counts) == 1)) stop_unclear_columns(frame, counts, found$dates)
  if (length(imported) == 1 && !is_line_list) check_local_column(names(frame)[counts], labels[counts])
  used <- c(counts, imported, if (is.null(dates)) time$columns else which(vapply(frame, identical, NA, dates)))
  c(found, list(
    cases = if (!is_line_list) frame[[counts]], count_name = names(frame)[counts],
    imported = if (length(imported) == 1) frame[[imported]], unused = unused_columns(frame, used),
    tallied = is_line_list || (is.null(dates) && !is.null(found$dates) && is_tally(frame, counts))
  ))
}

# table() names its counts `Freq`. Where incidence2 counts a line list, `count_variable` names its column of dates.
is_tally <- function(frame, counts) {
  names(frame)[counts] == "Freq" || is_mostly(frame[["count_variable"]], function(text) grepl("date|onset", text))
}

unused_columns <- function(frame, used) {
  says_nothing <- vapply(frame, function(values) all(is_blank(values)), NA) |
    (names(frame) == "count_variable" & length(unique(frame[["count_variable"]])) == 1)
  frame[setdiff(which(!says_nothing), used)]
}

check_local_column <- function(name, label) {
  if (label == "local") return(invisible())
  stop_gsbps(
    "`incidence` has a column `imported`, so it must also have one named `local`: ", show_values(name),
    " could count local cases or all cases."
  )
}

stop_unclear_columns <- function(frame, counts, dates) {
  stop_gsbps(
    "`incidence` must have one column of counts and at most one of dates, but has ",
    if (any(nzchar(names(frame)))) show_values(names(frame), 8) else "no named columns",
    ". Give the columns themselves, as in gsbps_rt(data$cases, si, dates = data$date).",
    if (length(counts) > 0 && anyDuplicated(dates)) line_list_advice(names(frame)[counts])
  )
}

line_list_advice <- function(names) {
  paste0(" If each row is one case, leave out ", show_values(names, 8), ", which could be counts.")
}

#' The columns that may give the time, by the strongest sign that any column shows
#'
#' Text that differs in every row counts too, so that dates in an unknown spelling are refused and not ignored.
#'
#' @param labels Character vector, the columns' names in lower case.
#' @return List of the positions of the `columns`, and two flags: whether they are the `parts` of one date, and whether
#'   they are `certain` to be times, and not the names or numbers of cases.
#' @noRd
time_columns <- function(frame, labels) {
  each <- function(test) vapply(frame, test, NA, USE.NAMES = FALSE)
  dated <- each(looks_like_dates)
  periods <- each(function(values) looks_like_periods(values) && length(unique(values)) > 1)
  serial <- each(is_serial_date)
  signs <- list(date = dated & labels %in% c("date", "dates"), dated = dated, periods = periods & each(is_text))
  if (length(frame) == 1) signs$weeks <- each(looks_like_week_numbers)
  if (length(frame) > 1) {
    signs <- c(signs, list(
      compact = periods & !grepl(count_names, labels) & grepl("date|week|wk|month|period", labels),
      parts = seq_along(frame) %in% date_parts(labels),
      named = grepl("^(dates?|days?|t|time)$", labels) | grepl(week_names, labels),
      weeks = periods & !grepl(count_names, labels) | each(looks_like_week_numbers),
      serial = serial & grepl("date|onset", labels),
      text = each(function(values) is_text(values) && !anyDuplicated(values)) & !grepl(count_names, labels),
      rising = each(function(values) is.numeric(values) && isTRUE(all(diff(values) == 1))),
      spaced = serial & each(function(values) is.numeric(values) && all(diff(values) %in% 1:31)),
      unit = grepl(calendar_words, labels) & grepl("^(days?|weeks?|month|quarter|year)|[._ ]week$", labels) &
        "Freq" %in% names(frame) | grepl("^(month|quarter)s?$", labels)
    ))
  }
  sign <- names(Filter(any, signs))[1]
  list(
    columns = if (is.na(sign)) integer() else which(signs[[sign]]), parts = identical(sign, "parts"),
    certain = !sign %in% c(NA, "text", "rising", "spaced")
  )
}

#' The positions of a year, a month and a day; or of a year and a week, a month or a quarter
#' @noRd
date_parts <- function(labels) {
  forms <- list(c("^month$", "^day$"), week_names, "^month$", "^quarter$")
  found <- lapply(forms, function(patterns) lapply(c(year_names, patterns), grep, labels))
  unlist(Find(function(positions) all(lengths(positions) == 1), found))
}

looks_like_week_numbers <- function(values) {
  is_mostly(values, function(text) !is.na(week_numbers(text)))
}

# "W40" or "Week 40"; NA for other text.
week_numbers <- function(text) {
  strtoi(sub("^\\s*(w|wk|week)[._ ]*([0-9]+)\\s*$|.*", "\\2", plain_lower(as.character(text)), perl = TRUE), 10)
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
  if (looks_like_week_numbers(values)) {
    faulty <- which(is.na(week_numbers(values)) & !is_blank(values))
    if (length(faulty) > 0) stop_unreadable_dates(as.character(values), faulty)
    return(column_as_dates(week_numbers(values), "week"))
  }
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

#' The columns that may hold the counts, or NULL for a line list
#'
#' Numbers held as text are taken if there are no others, so that their values can be shown in the error.
#'
#' @param taken Integer vector, the positions of the columns with another role.
#' @param dated Flag: are `dates` sure to be times?
#' @noRd
count_columns <- function(frame, labels, taken, dates, dated) {
  free <- setdiff(seq_along(frame), taken)
  having <- function(test, among = free) among[vapply(frame[among], test, NA)]
  epiestim <- free[labels[free] == if ("local" %in% labels) "local" else "i"]
  if (length(epiestim) > 0) return(epiestim)
  # Without dates, a second column of numbers may be the time.
  if (!dated) return(c(Find(length, list(having(is.numeric), free)), integer()))
  named <- free[grepl(count_names, labels[free])]
  if (length(named) > 0) return(c(Find(length, list(having(is.numeric, named), named))))
  is_calendar <- grepl(year_names, labels) | grepl(week_names, labels) | labels %in% c("day", "month")
  free <- setdiff(free[!(grepl(trait_names, labels) | is_calendar)[free]], having(looks_like_dates))
  numeric <- having(is.numeric)
  row_numbers <- having(function(values) isTRUE(all(diff(values) == 1)), numeric)
  if (anyDuplicated(dates) || length(numeric) > length(row_numbers)) numeric <- setdiff(numeric, row_numbers)
  if (length(numeric) > 0) return(numeric)
  spelt <- having(function(values) is_mostly(values, function(text) grepl("^[<> ]*[0-9][0-9,.' ]*$", plain_lower(text))))
  if (length(spelt) > 0) spelt
}

#' What to do about repeated dates, naming the columns that tell their rows apart
#'
#' @param given List from `incidence_columns()`.
#' @noRd
repeats_advice <- function(given, time) {
  groups <- Filter(function(values) is.atomic(values) && is_column(values, length(time)), given$unused)
  groups <- Filter(function(values) anyDuplicated(values) > 0 && length(unique(values)) > 1, groups)
  groups <- groups[order(vapply(groups, function(values) length(unique(values)), 0))]
  separates <- function(columns) {
    codes <- lapply(c(list(time), unname(columns)), function(values) match(values, values))
    length(distinct_rows(list2DF(codes))$first) == length(time)
  }
  candidates <- c(lapply(seq_along(groups), function(i) groups[i]), list(Filter(Negate(is.numeric), groups), groups))
  keys <- names(Find(separates, candidates))
  by <- if (length(keys) > 1) paste0("c(", show_values(keys, 10), ")") else if (length(keys) == 1) show_values(keys)
  paste0(
    "Add up the counts of each date or, for several series, use `by", if (!is.null(by)) " = ", by, "`.",
    if (!grepl(count_names, plain_lower(given$count_name))) line_list_advice(given$count_name)
  )
}
