# The forms in which users hold reports, reduced to one long table. Patterns match names in lower case.

event_names <- "onset|event|refer|occur|specimen|symptom|death|admission|^dates?$|^week$|^day$|^time$|^t$"
report_names <- "report|^rep([._ ]|$)|notif|publi|as.?of|version|snapshot|issue|received"
delay_names <- "delay|(^|[._ ])lag([._ ]|$)|^d$|^dev(elopment)?([._ ]|$)|^(days|weeks).?(to|until)"

# Less certain names of counts.
total_names <- "^(value|deaths|total|cumulative)$"

#' Give each column of `data` its role
#'
#' @return A list of `event`, and of `report` or `delay`: vectors as the user gave them, with the `names` of their
#'   columns; `count`, NULL for a line list, and perhaps its `count_name`; each entry's `row` of `data`; the flags
#'   `is_grid`, if it was wide, and `is_drawn`, if the user chose its delays and its last period; the names of `unused`
#'   columns; and perhaps `pending`, the entries that are marked as not yet reported.
#' @noRd
report_columns <- function(data) {
  is_long <- any(grepl(delay_names, plain_lower(colnames(data))) & !has_digits(colnames(data)))
  if (is.matrix(data) && (is.table(data) || !is_long)) return(matrix_columns(data))
  if (!(is.list(data) || is.matrix(data) || is.table(data))) {
    stop_argument("data", "a line list or counts with dates of event and report, or a triangle", data)
  }
  data <- explain_errors(as.data.frame(data, optional = TRUE), "`data` must be a data frame")
  if (nrow(data) == 0) stop_gsbps("`data` has no rows.")
  data <- with_whole_weeks(data)
  if (is_wide(data)) wide_columns(data) else long_columns(data)
}

is_time_column <- function(values) {
  looks_like_dates(values) || (looks_like_periods(values) && length(unique(values)) > 1)
}

#' Join each column of week numbers to its column of years, as `onset_week` to `onset_year`
#' @noRd
with_whole_weeks <- function(data) {
  labels <- plain_lower(names(data))
  years <- match(sub("week|wk", "year", labels), labels)
  weeks <- which(grepl("week|wk", labels) & !grepl(delay_names, labels))
  plain <- weeks[is.na(years[weeks])]
  if (length(weeks) == 1 && length(plain) == 1) years[plain] <- match("year", labels)
  joined <- integer()
  for (j in weeks) {
    if (looks_like_week_numbers(data[[j]])) data[[j]] <- written_week_numbers(data[[j]])
    if (is.na(years[j]) || !is.numeric(data[[j]]) || !all(data[[j]] %in% c(1:53, NA))) next
    text <- paste0(data[[years[j]]], "-W", data[[j]])
    data[[j]] <- replace(text, is.na(data[[j]]) | is_blank(data[[years[j]]]), NA)
    joined <- c(joined, years[j])
  }
  data[setdiff(seq_along(data), joined)]
}

long_columns <- function(data) {
  labels <- trimws(plain_lower(names(data)))
  # as.data.frame() of a table holds its delays and day numbers as factors.
  if ("freq" %in% labels) data[labels != "freq"] <- lapply(data[labels != "freq"], spelt_numbers)
  times <- time_pair(data, labels)
  free <- setdiff(seq_along(data), times$columns)
  # EpiLPS's tables also hold what came later, and number their days and delays.
  status <- Find(function(j) is_text(data[[j]]) && any(data[[j]] %in% "Not yet reported"), free)
  counts <- report_count_column(data, labels, free)
  spare <- labels %in% c("t", "d", "delay") | seq_along(data) %in% status
  c(times[names(times) != "columns"], list(
    count = if (!is.null(counts)) data[[counts]], count_name = names(data)[counts], row = seq_len(nrow(data)),
    is_grid = FALSE, is_drawn = FALSE, pending = if (!is.null(status)) which(data[[status]] == "Not yet reported"),
    names = names(data)[times$columns], unused = names(data)[setdiff(free[!spare[free]], counts)]
  ))
}

#' The positions of the columns that may be `times`, and of those that may be `delays`
#' @noRd
time_candidates <- function(data, labels) {
  having <- function(test) vapply(data, test, NA, USE.NAMES = FALSE)
  is_number <- having(function(values) is.numeric(values) || inherits(values, "difftime"))
  is_time <- having(is_time_column)
  is_delay <- grepl(delay_names, labels) & (is_number | having(is_text)) & !is_time
  if (sum(is_time, is_delay) < 2) {
    is_named <- grepl(paste0(event_names, "|", report_names, "|date|day|week"), labels)
    is_free <- !is_delay & !grepl(paste0(count_names, "|", total_names, "|weekday|year"), labels)
    is_time <- is_time | is_free & (is_named & is_number | grepl("date", labels) | having(is_serial_date))
  }
  list(times = which(is_time), delays = which(is_delay))
}

#' Two `columns`, and their values as `event` and as `report` or `delay`. Which of two dates is the later is left open
#' @noRd
time_pair <- function(data, labels) {
  found <- time_candidates(data, labels)
  times <- found$times
  reports <- times[grepl(report_names, labels[times])]
  events <- setdiff(times[grepl(event_names, labels[times])], reports)
  if (length(times) > 2) times <- named_pair(times, events, reports, names(data))
  if (length(times) == 2) {
    if (identical(reports, times[1]) || identical(events, times[2])) times <- rev(times)
    is_named <- length(reports) == 1 || length(events) == 1
    return(list(columns = times, event = data[[times[1]]], report = data[[times[2]]], is_named = is_named))
  }
  if (length(times) != 1 || length(found$delays) != 1) {
    stop_unclear_times("has the columns ", show_values(names(data), 10), ". Name them `date`, `delay` and `count`.")
  }
  own <- stats::setNames(list(data[[times]]), if (length(reports) == 1) "report" else "event")
  c(own, list(columns = c(times, found$delays), delay = data[[found$delays]]))
}

#' Among more than two dates, names decide. All are positions among the columns' `names`
#' @noRd
named_pair <- function(times, events, reports, names) {
  if (length(events) > 1) events <- events[grepl("onset", plain_lower(names[events]))]
  if (length(events) == 1 && length(reports) == 1) return(c(events, reports))
  stop_unclear_times("the dates ", quoted(names[times]), " cannot be told apart. Keep only two of them.")
}

stop_unclear_times <- function(...) {
  stop_gsbps("`data` must have a date of event and a date of report, or one of them and a `delay`, but ", ...)
}

#' The position of the counts, or NULL for a line list
#'
#' @param free Integer vector, the positions of the columns that are not times.
#' @noRd
report_count_column <- function(data, labels, free) {
  having <- function(pattern) Filter(function(j) holds_numbers(data[[j]]), free[grepl(pattern, labels[free])])
  named <- Find(length, list(having(count_names), having(total_names)))
  if (length(named) == 1) return(named)
  is_table <- has_one_row_a_cell(data[setdiff(seq_along(data), free)])
  is_plain <- !grepl(paste0(trait_names, "|", delay_names, "|^t$|year|week|month|day"), labels)
  numbers <- Filter(function(j) is_plain[j] && could_count(data[[j]], is_table), free)
  if (length(named) + length(numbers) == 0) return(NULL)
  if (length(named) == 0 && length(numbers) == 1 && is_table) return(numbers)
  candidates <- names(data)[if (length(named) > 0) named else numbers]
  stop_gsbps(
    "It is not clear whether ", quoted(candidates), " in `data` counts cases. Name the one column of counts `count` ",
    "or, if each row is one case, keep only the two columns of dates."
  )
}

# Faulty numbers count too, so that they are refused. A line list may have a column `confirmed` of yes and no.
holds_numbers <- function(values) {
  is.numeric(values) || all(is.na(values)) || is_mostly(values, has_digits)
}

#' In a table of counts each time recurs, and no pair of them does. Times of day differ in every row of a line list too
#' @noRd
has_one_row_a_cell <- function(times) {
  # Codes, so that a missing date is like any other.
  codes <- lapply(times, function(values) match(values, unique(values)))
  all(vapply(codes, max, 0) < 0.9 * nrow(times)) && length(distinct_rows(list2DF(codes))$first) == nrow(times)
}

#' Could a column hold counts? Numbers of rows or of cases cannot, nor can measurements on cases
#'
#' @param is_table Flag: has each pair of times just one row?
#' @noRd
could_count <- function(values, is_table) {
  if (!is.numeric(values)) return(FALSE)
  if (is_table) return(!isFALSE(is.unsorted(values, strictly = TRUE)))
  anyDuplicated(values) > 0 && all(is_whole(values), na.rm = TRUE)
}
