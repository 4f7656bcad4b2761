# Reports held as a matrix, a table or a wide data frame, reduced to the long form of report_columns().

#' Are a data frame's columns delays or dates of report?
#' @noRd
is_wide <- function(data) {
  is_cell <- cell_columns(data)
  others <- data[!is_cell]
  has_delays <- grepl(delay_names, plain_lower(names(others))) & vapply(others, is.numeric, NA)
  times <- Filter(function(values) is_time_column(values) || is_serial_date(values), others)
  # A long table that was read without a header has the names V1, V2 and V3.
  is_long <- length(times) == 1 && is_default_names(names(data)) && anyDuplicated(times[[1]]) > 0
  sum(is_cell) >= 2 && length(times) <= 1 && !any(has_delays) && !is_long
}

cell_columns <- function(data) {
  is_cell <- has_digits(names(data)) & vapply(data, function(values) is.numeric(values) || all(is.na(values)), NA)
  # readr names a column without a header "...1".
  is_cell & !startsWith(names(data), "...")
}

has_digits <- function(names) {
  grepl("[0-9]", names, useBytes = TRUE)
}

is_default_names <- function(names) {
  all(grepl("^V[1-9][0-9]*$", names, useBytes = TRUE)) || identical(names, paste0("X", seq_along(names)))
}

wide_columns <- function(data) {
  is_cell <- cell_columns(data)
  others <- data[!is_cell]
  times <- Find(length, list(
    Filter(is_time_column, others), Filter(is_serial_date, others),
    others[grepl(paste0(event_names, "|week|day"), plain_lower(names(others)))],
    if (is.character(attr(data, "row.names"))) list("row names" = row.names(data))
  ))
  name <- c(names(times), "row names")[1]
  grid <- grid_columns(times[[1]], as.matrix(data[is_cell]), c(name, "column names"))
  replace(grid, "unused", list(setdiff(names(others), name)))
}

matrix_columns <- function(data) {
  names <- c(names(dimnames(data)), "", "")[1:2]
  is_delays <- grepl(delay_names, plain_lower(names[1])) ||
    (is_time_column(colnames(data)) && !is.null(rownames(data)) && !is_time_column(rownames(data)))
  if (is_delays) return(matrix_columns(`dimnames<-`(t(data), stats::setNames(rev(dimnames(data)), c(names[2], "")))))
  grid <- grid_columns(rownames(data), unclass(data), ifelse(nzchar(names), names, c("row names", "column names")))
  # table() has a row and a column only where there are cases, so its size says nothing.
  if (is.table(data) && !anyNA(data)) grid$is_drawn <- FALSE
  grid
}

#' A triangle of periods by delays, or by dates of report
#'
#' @param times Vector with an element for each row, or NULL to number them.
#' @param names Two strings, what the rows and the columns are called.
#' @noRd
grid_columns <- function(times, counts, names) {
  if (!is.numeric(counts) || length(counts) == 0) {
    stop_gsbps("A triangle must hold counts, with the dates as its row names, but `data` holds ", typeof(counts), ".")
  }
  times <- if (is.null(times)) seq_len(nrow(counts)) else spelt_numbers(times)
  # read.csv() puts an X before a name that starts with a digit.
  heads <- spelt_numbers(sub("^X(?=[0-9])", "", colnames(counts), perl = TRUE, useBytes = TRUE))
  entries <- list(
    event = times[row(counts)], count = as.numeric(counts), row = c(row(counts)), is_grid = TRUE, names = names
  )
  if (!is_time_column(heads) && !are_report_numbers(heads, times, counts)) {
    return(c(entries, list(delay = head_delays(counts)[col(counts)], is_drawn = TRUE)))
  }
  if (grepl("week|wk", plain_lower(names[1])) && is.numeric(heads)) entries$names[2] <- paste(names[2], "(weeks)")
  c(entries, list(report = heads[col(counts)], is_drawn = FALSE, is_named = FALSE))
}

#' Whole numbers that table() has made into text
#' @noRd
spelt_numbers <- function(values) {
  is_spelt <- is_text(values) && all(grepl("^-?[0-9]+$", unique(values), useBytes = TRUE) | is.na(unique(values)))
  if (is_spelt) as.numeric(as.character(values)) else values
}

# Delays are short in the last rows too, whereas the number of a day of report is at least that of its row.
are_report_numbers <- function(heads, times, counts) {
  if (!is.numeric(heads) || length(heads) == 0 || !is.numeric(times)) return(FALSE)
  cases <- which(counts > 0, arr.ind = TRUE)
  later <- heads[cases[, 2]] >= times[cases[, 1]]
  last_half <- times[cases[, 1]] >= stats::median(times, na.rm = TRUE)
  isTRUE(mean(later[last_half], na.rm = TRUE) > 0.9)
}

#' The delay of each column; NA for the one that table() makes of missing delays
#' @noRd
head_delays <- function(counts) {
  heads <- colnames(counts)
  # A first column X1 is R's own name, unless the last period has had no time for it.
  if (!any(has_digits(heads)) || (is_default_names(heads) && !all(is.na(counts[nrow(counts), ])))) {
    inform_gsbps("The columns of `data` are taken as the delays 0 to ", ncol(counts) - 1, ". If not, name them.")
    return(seq_len(ncol(counts)) - 1)
  }
  # read.csv() also turns -1 into X.1.
  before_zero <- seq_along(heads) < match("X0", heads, 0)
  heads[before_zero] <- sub("^X[.]", "-", heads[before_zero], useBytes = TRUE)
  delays <- suppressWarnings(as.numeric(sub("^(-[0-9]+)$|^[^0-9]*([0-9]+)[^0-9]*$", "\\1\\2", heads, useBytes = TRUE)))
  faulty <- !is.na(heads) & (is.na(delays) | duplicated(delays))
  if (!any(faulty)) return(delays)
  stop_gsbps(
    "Each column of a triangle must be named by a delay of its own or by a date of report, but `data` has ",
    show_values(colnames(counts)[faulty]), "."
  )
}
