# Columns of data. Each guard names the column, the rule, and the rows and values that break it.

#' @param valid Logical vector, one element a row; NA passes.
#' @param rule String, a sentence without its full stop.
#' @param values Vector whose offending elements are shown.
#' @param rows Vector of row names.
#' @param advice String or NULL, a sentence that says what to do.
#' @noRd
check_rows <- function(valid, rule, values, rows, advice = NULL) {
  if (all(valid, na.rm = TRUE)) return(invisible())
  bad <- which(!valid)
  stop_gsbps(
    rule, ", but ", show_rows(rows[bad]), if (length(bad) == 1) " has " else " have ", show_values(values[bad]), ".",
    if (!is.null(advice)) " ", advice
  )
}

show_rows <- function(rows) {
  paste(if (length(rows) == 1) "row" else "rows", show_values(utils::type.convert(rows, as.is = TRUE)))
}

#' A column as plain finite numbers or NA; never a factor's codes
#'
#' @param label String that starts the message, such as "`weights`".
#' @param advice String or NULL, what to do about infinite values.
#' @noRd
as_numbers <- function(values, label, rows, advice = NULL) {
  if (is.character(values) || is.factor(values)) stop_text(values, label, rows)
  if (!((is.numeric(values) || is.logical(values) || inherits(values, "difftime")) && NCOL(values) == 1)) {
    stop_gsbps(label, " must be one column of numbers, not an object of class ", class(values)[1], ".")
  }
  values <- as.numeric(values)
  check_rows(!is.infinite(values), paste(label, "must be finite"), values, rows, advice)
  values
}

# Shows the values that as.numeric() would lose, if there are any, since those need the user's attention.
stop_text <- function(values, label, rows) {
  text <- as.character(values)
  unreadable <- is.na(suppressWarnings(as.numeric(text))) & !is.na(text)
  shown <- if (any(unreadable)) unreadable else !is.na(text)
  advice <- if (!any(unreadable)) {
    "Convert it with as.numeric(as.character())."
  } else if (all(grepl("^ *[0-9]{1,4}[-/.][0-9]{1,2}[-/.][0-9]{1,4}", utils::head(text[shown])))) {
    "Convert dates with as.Date()."
  } else {
    "Convert it first, minding decimal commas, thousands separators and signs such as \"<\"."
  }
  rule <- paste(label, "must hold numbers, not", if (is.factor(values)) "a factor" else "text")
  check_rows(!shown, rule, text, rows, advice)
  stop_gsbps(rule, ".")
}

# The slack that dpois() allows, so that a count that went through arithmetic still counts.
whole_tolerance <- 1e-7

# The slack stops growing at 0.001, until the rounding of a division and a product is larger still.
is_whole <- function(values) {
  size <- abs(values)
  abs(values - round(values)) <= pmax(whole_tolerance * pmax(1, pmin(size, 1e4)), 2 * .Machine$double.eps * size)
}

as_counts <- function(values, label, rows, fraction_advice = NULL, negative_advice = NULL) {
  check_rows(values >= -whole_tolerance, paste(label, "must not be negative"), values, rows, negative_advice)
  counts <- abs(round(values))
  if (!identical(counts, values)) {
    check_rows(is_whole(values), paste(label, "must hold whole numbers"), values, rows, fraction_advice)
  }
  counts
}

#' Refuse a column that would become a factor although it holds measurements
#'
#' @param values Character vector or factor.
#' @param grouping Logical: has the user said that it names groups, by making it a factor or a `by`? Then only a
#'   column with nearly a level for each row is suspect.
#' @noRd
check_not_numbers_as_text <- function(values, name, grouping) {
  distinct <- if (is.factor(values)) levels(values) else unique(values)
  if (grouping && length(distinct) <= max(10, length(values) / 2)) return(invisible())
  numeric_looking <- grepl("^ *[<>=~]* *[-+]?[0-9.,' ]*[0-9]([eE][-+]?[0-9]+)? *%? *$", distinct, useBytes = TRUE)
  if (mean(numeric_looking) <= 0.5) return(invisible())
  unreadable_first <- distinct[order(!is.na(suppressWarnings(as.numeric(distinct))))]
  stop_gsbps(
    quoted(name), " holds numbers as ", if (is.factor(values)) "a factor" else "text", ": ",
    show_values(unreadable_first), ". Convert it to numbers or, if these name groups, wrap it in factor() in the ",
    "formula."
  )
}

is_discrete <- function(values) {
  is.factor(values) || is.logical(values) || is.character(values)
}

# A covariate as plain numbers. Dates, times and durations all become days, so derivatives are per day.

seconds_per_day <- 86400

#' An empty vector that remembers a covariate's class, time zone and unit
#' @noRd
covariate_prototype <- function(values) {
  if (covariate_kind(values) == "numbers") numeric(0) else unname(values[0])
}

covariate_kind <- function(values) {
  if (inherits(values, c("Date", "POSIXt"))) return("dates or times")
  if (inherits(values, "difftime")) "durations" else "numbers"
}

as_days <- function(values) {
  if (inherits(values, "POSIXt")) return(as.numeric(as.POSIXct(values)) / seconds_per_day)
  if (inherits(values, "difftime")) return(as.numeric(values, units = "days"))
  if (inherits(values, "Date")) as.numeric(values) else values
}

#' @param values A column that has been checked already.
#' @noRd
covariate_numbers <- function(values) {
  as.numeric(as_days(values))
}

#' The inverse of `covariate_numbers()`: numbers as dates, times or durations, if the covariate is such
#'
#' @param covariate List with a `prototype`, such as an axis or a smooth.
#' @param x Numeric vector.
#' @noRd
from_covariate <- function(covariate, x) {
  prototype <- covariate$prototype
  if (inherits(prototype, "POSIXct")) return(.POSIXct(x * seconds_per_day, attr(prototype, "tzone")))
  if (inherits(prototype, "difftime")) return(`units<-`(.difftime(x, "days"), units(prototype)))
  if (inherits(prototype, "Date")) .Date(x) else x
}

#' A span of a covariate, with its unit if it has one
#'
#' @param covariate List with a `prototype`.
#' @param period Number, in days if the covariate is a time.
#' @noRd
show_period <- function(covariate, period) {
  if (covariate_kind(covariate$prototype) == "numbers") return(show_values(signif(period, 6)))
  span <- from_covariate(covariate, period)
  if (!inherits(span, "difftime")) span <- difftime(.POSIXct(period * seconds_per_day), .POSIXct(0))
  size <- signif(as.numeric(span), 6)
  paste(show_values(size), if (size == 1) sub("s$", "", units(span)) else units(span))
}
