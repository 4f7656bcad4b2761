# A long table of epidemic curves, split by `by`.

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
  if (is.table(table) || is_plain_series(table)) table <- incidence_frame(table)
  if (!is.data.frame(table)) stop_argument("incidence", "a data frame, a table or a vector when `by` is given", table)
  table <- as.data.frame(table)
  keys <- group_keys(by, table, envir)
  check_one_a_count(series, nrow(table))
  # A numbered group must not be taken for a column of counts.
  is_key <- vapply(table, function(column) any(vapply(keys, identical, NA, column)), NA)
  lapply(group_rows(keys, table, envir), function(rows) {
    list(incidence = table[rows, !is_key, drop = FALSE], dates = series$dates[rows], imported = series$imported[rows])
  })
}
