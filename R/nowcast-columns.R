# The forms in which users hold reports, reduced to one long table. Patterns match names in lower case.

event_names <- "onset|event|refer|occur|specimen|symptom|death|admission|^dates?$|^week$|^day$|^time$|^t$"
report_names <- "report|^rep([._ ]|$)|notif|publi|as.?of|version|snapshot|issue|received"
delay_names <- "delay|^lag$|^d$|^dev"

#' Give each column of `data` its role
#'
#' @return A list of `event`, and of `report` or `delay`: vectors as the user gave them, with the `names` of their
#'   columns; `count`, NULL for a line list; each entry's `row` of `data`; the flag `is_grid`, if it was a triangle; the
#'   names of `unused` columns; and perhaps `pending`, the entries that are marked as not yet reported.
#' @noRd
report_columns <- function(data) {
  if (is.matrix(data) && !any(grepl(delay_names, plain_lower(colnames(data))) & !has_digits(colnames(data)))) {
    return(grid_columns(rownames(data), unclass(data)))
  }
  if (is.table(data) && length(dim(data)) == 2) return(grid_columns(rownames(data), unclass(data)))
  if (!(is.list(data) || is.matrix(data))) {
    stop_argument("data", "a line list or counts with dates of event and report, or a triangle", data)
  }
  data <- explain_errors(as.data.frame(data, optional = TRUE), "`data` must be a data frame")
  if (nrow(data) == 0) stop_gsbps("`data` has no rows.")
  is_cell <- vapply(data, function(values) is.numeric(values) || all(is.na(values)), NA) & has_digits(names(data))
  if (sum(is_cell) < 2 || sum(vapply(data[!is_cell], is_time_column, NA)) > 1) return(long_columns(data))
  times <- Filter(is_time_column, data[!is_cell])
  if (length(times) == 0) times <- data[!is_cell & grepl(event_names, plain_lower(names(data)))]
  if (length(times) == 0 && is.character(attr(data, "row.names"))) times <- list(row.names(data))
  grid <- grid_columns(if (length(times) > 0) times[[1]], as.matrix(data[is_cell]), c(names(times), "")[1])
  replace(grid, "unused", list(setdiff(names(data)[!is_cell], names(times)[1])))
}

has_digits <- function(names) {
  grepl("[0-9]", names, useBytes = TRUE)
}

is_time_column <- function(values) {
  looks_like_dates(values) || (looks_like_periods(values) && length(unique(values)) > 1)
}

#' A triangle of periods by delays, or by dates of report
#'
#' @param times Vector with an element for each row, or NULL to number them.
#' @param name String, the name of that column.
#' @noRd
grid_columns <- function(times, counts, name = "") {
  if (!is.numeric(counts) || length(counts) == 0) {
    stop_gsbps("A triangle must hold counts, with the dates as its row names, but `data` holds ", typeof(counts), ".")
  }
  if (is.null(times)) times <- seq_len(nrow(counts))
  if (is.character(times) && all(grepl("^[0-9]+$", times, useBytes = TRUE))) times <- as.numeric(times)
  # read.csv() puts an X before a name that starts with a digit.
  heads <- sub("^X(?=[0-9])", "", colnames(counts), perl = TRUE, useBytes = TRUE)
  entries <- list(
    event = times[row(counts)], count = as.numeric(counts), row = c(row(counts)), is_grid = TRUE,
    names = c(if (nzchar(name)) name else "row names", "column names")
  )
  if (is_time_column(heads)) return(c(entries, list(report = heads[col(counts)])))
  delays <- suppressWarnings(as.numeric(sub("^[^0-9-]*(-?[0-9]+)[^0-9]*$", "\\1", heads, useBytes = TRUE)))
  is_default <- all(grepl("^[VX][1-9]", colnames(counts), useBytes = TRUE))
  if (length(delays) == 0 || anyNA(delays) || anyDuplicated(delays) || is_default) delays <- seq_len(ncol(counts)) - 1
  c(entries, list(delay = delays[col(counts)]))
}

long_columns <- function(data) {
  labels <- trimws(plain_lower(names(data)))
  times <- time_pair(data, labels)
  free <- setdiff(seq_along(data), times$columns)
  # EpiLPS's tables also hold what came later, and number their days and delays.
  status <- Find(function(j) is_text(data[[j]]) && any(data[[j]] %in% "Not yet reported"), free)
  counts <- report_count_column(data, labels, free)
  spare <- grepl(delay_names, labels) | labels == "t" | seq_along(data) %in% status
  c(times[names(times) != "columns"], list(
    count = if (!is.null(counts)) data[[counts]], row = seq_len(nrow(data)), is_grid = FALSE,
    pending = if (!is.null(status)) which(data[[status]] == "Not yet reported"),
    names = names(data)[times$columns], unused = names(data)[setdiff(free[!spare[free]], counts)]
  ))
}

#' Two `columns`, and their values as `event` and as `report` or `delay`. Which of two dates is the later is left open
#' @noRd
time_pair <- function(data, labels) {
  is_number <- vapply(data, function(values) is.numeric(values) || inherits(values, "difftime"), NA)
  named <- function(pattern, among) among[grepl(pattern, labels[among])]
  times <- which(vapply(data, is_time_column, NA))
  delays <- named(delay_names, setdiff(which(is_number), times))
  if (length(times) + length(delays) < 2) {
    numbers <- setdiff(which(is_number | vapply(data, is_text, NA) & grepl("date", labels)), c(delays, times))
    times <- sort(c(times, named(paste0(event_names, "|", report_names, "|date|day|week"), numbers)))
  }
  reports <- named(report_names, times)
  events <- setdiff(named(event_names, times), reports)
  if (length(times) > 2) times <- if (length(events) == 1 && length(reports) == 1) c(events, reports) else times
  if (length(times) == 2) {
    if (identical(reports, times[1]) || identical(events, times[2])) times <- rev(times)
    is_named <- length(reports) == 1 || length(events) == 1
    return(list(columns = times, event = data[[times[1]]], report = data[[times[2]]], is_named = is_named))
  }
  if (length(times) == 1 && length(delays) == 1) {
    own <- stats::setNames(list(data[[times]]), if (length(reports) == 1) "report" else "event")
    return(c(own, list(columns = c(times, delays), delay = data[[delays]])))
  }
  stop_gsbps(
    "`data` must have a date of event and a date of report, or one of them and a `delay`, but ",
    if (length(times) > 2) {
      paste("the dates", quoted(names(data)[times]), "cannot be told apart. Keep only two of them.")
    } else {
      paste0("has the columns ", show_values(names(data), 10), ". Counts by date alone do not show the delays.")
    }
  )
}

#' The position of the counts, or NULL for a line list
#'
#' @param free Integer vector, the positions of the columns that are not times.
#' @noRd
report_count_column <- function(data, labels, free) {
  named <- free[grepl(count_names, labels[free]) | labels[free] %in% c("value", "deaths", "total", "cumulative")]
  if (length(named) == 1) return(named)
  is_plain <- !grepl(paste0(trait_names, "|", delay_names, "|^t$|year|week|month|day"), labels)
  numbers <- Filter(function(j) is.numeric(data[[j]]) && is_plain[j] && !isTRUE(all(diff(data[[j]]) == 1)), free)
  if (length(named) + length(numbers) == 0) return(NULL)
  times <- data[setdiff(seq_along(data), free)]
  is_table <- length(distinct_rows(times)$first) == nrow(data)
  if (length(named) == 0 && length(numbers) == 1 && is_table) return(numbers)
  candidates <- names(data)[if (length(named) > 0) named else numbers]
  stop_gsbps(
    "It is not clear whether ", quoted(candidates), " in `data` counts cases. Name the one column of counts `count` ",
    "or, if each row is one case, keep only the two columns of dates."
  )
}
