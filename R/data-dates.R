# Dates as people type them, and as messages show them. Month names are English in every locale.

#' The `dates` of a series, as Dates or as day numbers
#'
#' @param dates Date, POSIXt, character, factor or numeric vector.
#' @noRd
read_dates <- function(dates) {
  if (inherits(dates, "POSIXt")) dates <- format(dates, "%Y-%m-%d")
  if (is.factor(dates) || is_compact_date(dates)) dates <- as.character(dates)
  if (is.character(dates)) dates <- parse_dates(dates)
  if (inherits(dates, "Date")) dates <- .Date(floor(as.numeric(dates)))
  absent <- if (is.atomic(dates)) which(!is.finite(dates))
  if (length(absent) > 0) {
    stop_gsbps("`dates` must have no NA, but has ", length(absent), ", in row ", show_values(absent), ".")
  }
  if (!(inherits(dates, "Date") || (is.numeric(dates) && all(dates == round(dates))))) {
    stop_argument("dates", "Dates, text such as \"2015-10-19\", or whole day numbers", dates)
  }
  if (is.numeric(dates)) as.numeric(dates) else dates
}

# read.csv() turns 20151019 into a number.
is_compact_date <- function(values) {
  is.numeric(values) && !all(is.na(values)) && all(values > 10000100 & values < 29991232, na.rm = TRUE) &&
    all(values %/% 100 %% 100 %in% c(1:12, NA))
}

# Whether a column is meant as dates, even if some of its values are faulty.
looks_like_dates <- function(values) {
  if (inherits(values, c("Date", "POSIXt")) || is_compact_date(values)) return(TRUE)
  (is.character(values) || is.factor(values)) && isTRUE(mean(!is.na(date_fields(as.character(values))[, 1])) > 0.5)
}

parse_dates <- function(text) {
  fields <- date_fields(text)
  day_first <- make_dates(fields[, "year"], fields[, "month"], fields[, "day"])
  open <- which(fields[, "open"] == 1)
  month_first <- replace(day_first, open, make_dates(fields[open, "year"], fields[open, "day"], fields[open, "month"]))
  readings <- list(day_first, month_first)
  failures <- lapply(readings, function(dates) which(is.na(dates) & !is_blank(text)))
  best <- which.min(lengths(failures))
  if (length(failures[[best]]) > 0) stop_unreadable_dates(text, failures[[best]])
  differing <- which(day_first != month_first)
  if (all(lengths(failures) == 0) && length(differing) > 0) stop_ambiguous_dates(text[differing[1]])
  readings[[best]]
}

is_blank <- function(values) {
  is.na(values) | if (is.character(values) || is.factor(values)) grepl("^\\s*$", values, useBytes = TRUE) else FALSE
}

stop_unreadable_dates <- function(text, rows) {
  stop_gsbps(
    "`dates` must be dates such as \"2015-10-19\", \"19/10/2015\" or \"19 Oct 2015\", with day and month in one order ",
    "throughout, but has ", show_values(text[rows]), " in row ", show_values(rows), "."
  )
}

stop_ambiguous_dates <- function(example) {
  stop_gsbps(
    "Day and month cannot be told apart in `dates`, as in ", show_values(example), ". Convert them first, with ",
    "as.Date(dates, \"%d/%m/%Y\") or as.Date(dates, \"%m/%d/%Y\") or the like."
  )
}

make_dates <- function(year, month, day) {
  as.Date(paste(year, month, day), format = "%Y %m %d")
}

#' A matrix with `year`, `month`, `day` and `open`, which is 1 where day and month may be swapped; NA if unreadable
#' @noRd
date_fields <- function(text) {
  text <- tolower(iconv(text, "latin1", "ASCII", sub = " "))
  text <- sub("[t ]\\s*[0-9]{1,2}:[0-9]{2}.*$", "", text)
  text <- sub("^\\s*([0-9]{4})([0-9]{2})([0-9]{2})\\s*$", "\\1 \\2 \\3", text)
  text <- gsub("(?<=[0-9])(st|nd|rd|th)\\b|^\\s*(mon|tue|wed|thu|fri|sat|sun)[a-z]*", " ", text, perl = TRUE)
  words <- regmatches(text, gregexpr("[0-9]+|[a-z]+", text))
  t(vapply(words, fields_of_date, c(year = 0, month = 0, day = 0, open = 0)))
}

#' @param words Character vector, the numbers and words of one date.
#' @noRd
fields_of_date <- function(words) {
  month <- c(1:12, 1:12, 9)[match(words, tolower(c(month.abb, month.name, "Sept")))]
  named <- !is.na(month)
  year_first <- grepl("^[0-9]{4}$", words[1])
  place <- if (year_first) 1:3 else if (isTRUE(named[1])) c(3, 1, 2) else 3:1
  values <- ifelse(named, month, strtoi(words, 10))[place]
  readable <- c(length(words) == 3, !named[place[-2]], nchar(words[place[1]]) %in% c(2, 4), values <= c(9999, 31, 31))
  if (!isTRUE(all(readable))) return(rep(NA_real_, 4))
  # Two-digit years follow POSIX: 69 to 99 are in the last century.
  if (values[1] < 100) values[1] <- values[1] + if (values[1] < 69) 2000 else 1900
  c(values, !(year_first | any(named)))
}

show_times <- function(time, most = 10) {
  paste0(if (is.numeric(time)) "day ", show_values(time, most))
}

period_name <- function(step) {
  if (step == 1) "day" else if (step == 7) "week" else paste0(step, "-day period")
}

day_of_week <- function(time) {
  # Day 4 of R's calendar was a Monday; day numbers are only grouped by sevens.
  if (is.numeric(time)) return(factor((time - 1) %% 7 + 1, 1:7))
  factor((as.numeric(time) - 4) %% 7, 0:6, c("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"))
}
