# Dates as people type them, and as messages show them. Month names are English in every locale.

#' The `dates` of a series, as Dates or as day numbers
#'
#' @param dates Vector of text, of numbers, or of a class that `as.Date()` knows. A week or a month gives its first day.
#' @param week_start NULL, or the day on which weeks are known to start, from 1 (Monday) to 7.
#' @noRd
read_dates <- function(dates, week_start = NULL) {
  read_calendar(dates, if (is.null(week_start)) "" else "week", week_start)$time
}

#' Like `read_dates()`, and also tells whether the dates name weeks
#'
#' @param label String, the name of their column in lower case, which tells the week 2022-05 from the month.
#' @return List of `time` and `week_start`, which is NULL unless weeks were named.
#' @noRd
read_calendar <- function(dates, label = "", week_start = NULL) {
  if (has_date_class(dates)) {
    time <- check_dates(class_as_dates(dates))
    return(list(time = time, week_start = if (any(grepl("week", class(dates)))) shared_weekday(time)))
  }
  if (looks_like_periods(dates)) return(read_periods(dates, label, week_start))
  if (is.factor(dates) || is_compact_date(dates)) dates <- as.character(dates)
  list(time = check_dates(if (is.character(dates)) parse_dates(dates) else dates))
}

# A class that is named after a period counts even if its package is not loaded, so that its codes are not read as days.
has_date_class <- function(values) {
  if (inherits(values, c("Date", "POSIXt", "date", "dates"))) return(TRUE)
  classes <- setdiff(oldClass(values), c("factor", "character", "numeric", "ts"))
  if (!is.character(values) && any(grepl("week|month|year|period", classes))) return(TRUE)
  has_method <- function(class) !is.null(utils::getS3method("as.Date", class, optional = TRUE))
  # Every vctrs class has a method, which fails for most.
  any(vapply(classes, has_method, NA)) && tryCatch(inherits(as.Date(values), "Date"), error = never)
}

class_as_dates <- function(values) {
  if (inherits(values, "POSIXt")) return(as.Date(as.POSIXlt(values)))
  # zoo's methods may belong to an as.Date() of its own.
  if (inherits(values, c("yearmon", "yearqtr"))) {
    months <- round(12 * unclass(values))
    return(make_dates(months %/% 12, months %% 12 + 1, 1))
  }
  explain_errors(as.Date(values), paste("as.Date() cannot read dates of class", class(values)[1]))
}

check_dates <- function(dates) {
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

# Spreadsheets count days from 1899-12-30. These are the years 1982 to 2064.
is_serial_date <- function(values) {
  is.numeric(values) && !all(is.na(values)) && all(values > 30000 & values < 60000, na.rm = TRUE)
}

# Whether a column is meant as dates, even if some of its values are faulty.
looks_like_dates <- function(values) {
  has_date_class(values) || is_compact_date(values) || is_mostly(values, function(text) !is.na(date_fields(text)[, 1]))
}

is_text <- function(values) {
  is.character(values) || is.factor(values)
}

#' Whether `values` are text, most of which passes a test. A sample decides, since a line list can be long
#'
#' @param test Function from a character vector to a logical one.
#' @noRd
is_mostly <- function(values, test) {
  text <- if (is_text(values)) as.character(evenly_spaced(values[!is_blank(values)], 200))
  length(text) > 0 && mean(test(text)) > 0.5
}

# In any encoding, with a space for each byte of an accent, a hard space or a byte-order mark.
plain_lower <- function(text) {
  tolower(iconv(text, "latin1", "ASCII", sub = " "))
}

parse_dates <- function(text) {
  distinct <- unique(text)
  fields <- date_fields(distinct)[match(text, distinct), , drop = FALSE]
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
  is.na(values) | if (is_text(values)) grepl("^\\s*$", values, useBytes = TRUE) else FALSE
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
  # A long line list has few distinct dates.
  if (length(year) == 0) return(.Date(numeric()))
  parts <- cbind(year, month, day, deparse.level = 0)
  key <- c(parts %*% c(1e4, 100, 1))
  first <- !duplicated(key)
  as.Date(paste(parts[first, 1], parts[first, 2], parts[first, 3]), format = "%Y %m %d")[match(key, key[first])]
}

#' A matrix with `year`, `month`, `day` and `open`, which is 1 where day and month may be swapped; NA if unreadable
#' @noRd
date_fields <- function(text) {
  days <- sub("[t ]\\s*[0-9]{1,2}:[0-9]{2}.*$", "", plain_lower(text), perl = TRUE)
  distinct <- unique(days)
  text <- sub("^\\s*([0-9]{4})([0-9]{2})([0-9]{2})\\s*$", "\\1 \\2 \\3", distinct)
  text <- gsub("(?<=[0-9])(st|nd|rd|th)\\b|^\\s*(mon|tue|wed|thu|fri|sat|sun)[a-z]*", " ", text, perl = TRUE)
  fields <- t(vapply(split_words(text), fields_of_date, c(year = 0, month = 0, day = 0, open = 0)))
  fields[match(days, distinct), , drop = FALSE]
}

split_words <- function(text) {
  regmatches(text, gregexpr("[0-9]+|[a-z]+", text))
}

month_number <- function(words) {
  c(1:12, 1:12, 9)[match(words, tolower(c(month.abb, month.name, "Sept")))]
}

#' @param words Character vector, the numbers and words of one date.
#' @noRd
fields_of_date <- function(words) {
  month <- month_number(words)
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
