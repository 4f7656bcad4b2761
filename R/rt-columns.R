# The role of each column in a table of counts or a line list. Patterns match names in lower case.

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
  if (!is_line_list) check_count_column(frame, labels, counts, found$dates)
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
  # incidence2 has this column even if only one thing was counted.
  if (length(unique(frame[["count_variable"]])) == 1) used <- c(used, match("count_variable", names(frame)))
  Filter(function(values) !all(is_blank(values)), frame[setdiff(seq_along(frame), used)])
}

check_count_column <- function(frame, labels, counts, dates) {
  if (length(counts) != 1 || sum(labels == "imported") > 1) stop_unclear_columns(frame, counts, dates)
  if (labels[counts] == "local" || !"imported" %in% labels) return(invisible())
  stop_gsbps(
    "`incidence` has a column `imported`, so it must also have one named `local`: ", show_values(names(frame)[counts]),
    " could count local cases or all cases."
  )
}

stop_unclear_columns <- function(frame, counts, dates) {
  stop_gsbps(
    "`incidence` must have one column of counts and at most one of dates, but has ",
    if (any(nzchar(names(frame)))) show_values(names(frame), 8) else "no named columns",
    ". Give the columns themselves, as in gsbps_rt(data$cases, si, dates = data$date).",
    if (length(counts) > 1 && !anyDuplicated(dates)) " To fit several regions, stack their columns and give `by`.",
    if (length(counts) > 0 && anyDuplicated(dates)) line_list_advice(names(frame)[counts])
  )
}

line_list_advice <- function(names) {
  paste0(" If each row is one case, leave out ", show_values(names, 8), ", which could be counts.")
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
  if (length(named) > 0) return(Find(length, list(having(is.numeric, named), named)))
  is_calendar <- grepl(year_names, labels) | grepl(week_names, labels) | labels %in% c("day", "month")
  free <- setdiff(free[!(grepl(trait_names, labels) | is_calendar)[free]], having(looks_like_dates))
  numeric <- having(is.numeric)
  row_numbers <- having(function(values) isTRUE(all(diff(values) == 1)), numeric)
  if (anyDuplicated(dates) || length(numeric) > length(row_numbers)) numeric <- setdiff(numeric, row_numbers)
  if (length(numeric) > 0) return(numeric)
  spelt <- having(looks_like_numbers)
  if (length(spelt) > 0) spelt
}

looks_like_numbers <- function(values) {
  is_mostly(values, function(text) grepl("^[<> ]*[0-9][0-9,.' ]*$", plain_lower(text)))
}
