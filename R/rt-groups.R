# Long tables that hold several epidemic curves: splitting them by `by`, and naming their groups if it is not given.

#' The names that `by` may use
#' @noRd
column_names <- function(incidence) {
  if (is.table(incidence)) names(dimnames(incidence)) else if (length(dim(incidence)) == 2) colnames(incidence)
}

#' One series for each group
#'
#' @param series List of the arguments `incidence`, `dates` and `imported`.
#' @param by The argument, or an expression that gives it.
#' @noRd
split_series <- function(series, by, envir) {
  table <- series$incidence
  if (is_nowcast(table)) stop_gsbps("A nowcast is one series. Give `by` to gsbps_nowcast() instead.")
  if (is.table(table) || is_plain_series(table)) table <- incidence_frame(table)
  if (!is.data.frame(table)) stop_argument("incidence", "a data frame, a table or a vector when `by` is given", table)
  table <- as.data.frame(table)
  keys <- group_keys(by, table, envir)
  check_one_a_count(series, nrow(table))
  columns <- without_keys(table, keys)
  lapply(group_rows(keys, table, envir), function(rows) {
    list(incidence = columns[rows, , drop = FALSE], dates = series$dates[rows], imported = series$imported[rows])
  })
}

#' @param given List from `incidence_columns()`.
#' @noRd
stop_repeated_dates <- function(given, time, week_start) {
  repeated <- sort(unique(time[duplicated(time)]))
  if (!is.null(week_start)) repeated <- week_labels(repeated, week_start)
  keys <- group_columns(given$unused, time)
  by <- if (length(keys) > 1) paste0("c(", show_values(keys, 10), ")") else if (length(keys) == 1) show_values(keys)
  stop_gsbps(
    "`dates` must not repeat, but has ", show_times(repeated), if (length(repeated) > 10) " dates", " more than once. ",
    "Add up the counts of each date or, for several series, use `by", if (length(keys) > 0) " = ", by, "`.",
    if (!grepl(count_names, plain_lower(given$count_name))) line_list_advice(given$count_name)
  )
}

#' The names of columns that tell the rows of each date apart, with none to spare; NULL if there are none
#'
#' @param columns Named list.
#' @noRd
group_columns <- function(columns, time) {
  columns <- Filter(function(values) is.atomic(values) && length(values) == length(time), columns)
  codes <- lapply(columns, function(values) match(values, unique(values)))
  count_distinct <- function(codes) length(distinct_rows(list2DF(unname(codes)))$first)
  separates <- function(kept) count_distinct(c(list(time), codes[kept])) == length(time)
  levels <- vapply(codes, max, 0)
  # No series has fewer than four counts. Numbers and fine divisions are the first to be spared.
  kept <- intersect(order(!vapply(columns, is.numeric, NA), -levels), which(levels <= length(time) / 4))
  if (!separates(kept)) return(NULL)
  for (column in kept) if (separates(setdiff(kept, column))) kept <- setdiff(kept, column)
  names(columns)[sort(kept)]
}
