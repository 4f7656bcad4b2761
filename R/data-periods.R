# Counts on a calendar of days or weeks: its step, its periods' names, and the names that columns go by.

# These patterns match names in lower case.
count_names <- "^(new[._ ]?)?(cases|counts?|n|freq|incidence|confirm(ed)?)$"

# Numbers that describe a case, and so are no counts.
trait_names <- paste0(
  "(^|[._ ])id$|^(case|patient)id$|^age([._ ]?(years|yrs|group|class))?$|",
  "^(sex|gender|lat|latitude|lon|long|longitude|zip|postcode|generation)$"
)

looks_like_week_numbers <- function(values) {
  is_mostly(values, function(text) !is.na(week_numbers(text)))
}

# "W40" or "Week 40"; NA for other text.
week_numbers <- function(text) {
  strtoi(sub("^\\s*(w|wk|week)[._ ]*([0-9]+)\\s*$|.*", "\\2", plain_lower(as.character(text)), perl = TRUE), 10)
}

# Likewise, but other text is an error.
written_week_numbers <- function(text) {
  numbers <- week_numbers(text)
  faulty <- which(is.na(numbers) & !is_blank(text))
  if (length(faulty) > 0) stop_unreadable_dates(as.character(text), faulty)
  numbers
}

#' Say that numbers are taken as days, where they could be something else
#'
#' @param is_named Flag: does the name of their column say what they count?
#' @noRd
inform_of_numbers <- function(time, is_named) {
  if (is_serial_date(time)) {
    inform_gsbps(
      "The dates are numbers (", show_values(time, 3), "), and are taken as days. If they are a spreadsheet's serial ",
      "dates, convert them with as.Date(dates, origin = \"1899-12-30\")."
    )
  } else if (is.numeric(time) && !is_named) {
    inform_gsbps(
      "The dates are plain numbers (", show_values(time, 3), "), and are taken as days. For weeks, name their column ",
      "`week`, or write them as \"2022-W40\"."
    )
  }
}

common_divisor <- function(gaps) {
  divisor <- function(a, b) if (b == 0) a else divisor(b, a %% b)
  if (length(gaps) == 0) 1 else Reduce(divisor, unique(gaps))
}

#' Whether dates name months, by their first, their middle or their last days
#' @noRd
is_monthly <- function(time) {
  if (is.numeric(time) || length(time) < 2) return(FALSE)
  days <- as.POSIXlt(time)$mday
  all(days == 1) || all(days == 15) || all(as.POSIXlt(time + 1)$mday == 1)
}

full_calendar <- function(time, step) {
  ends <- range(time)
  periods <- diff(as.numeric(ends)) / step + 1
  advice <- paste0("The series runs from ", show_times(ends[1]), " to ", show_times(ends[2]), ".")
  check_limit(periods, "periods", paste0(period_name(step), "s"), advice)
  ends[1] + step * (seq_len(periods) - 1)
}

#' Times as the user named them: "2022-W45" or "week 45" if weeks were named, and otherwise "2022-11-07" or "day 12"
#'
#' @param calendar List that may have a `week_start` or the flag `numbered_weeks`.
#' @param time Vector of times on that calendar, past or future.
#' @return Character vector, one string for each time.
#' @noRd
period_labels <- function(calendar, time) {
  if (!is.null(calendar$week_start)) return(week_labels(time, calendar$week_start))
  if (isTRUE(calendar$numbered_weeks)) return(sprintf("week %.0f", (time + 6) %/% 7))
  if (is.numeric(time)) sprintf("day %.0f", time) else format(time)
}

show_span <- function(calendar, ends) {
  labels <- period_labels(calendar, ends)
  paste(labels[1], "to", sub("^(day|week) ", "", labels[2]))
}
