# A smooth's covariate as plain numbers. Dates, times and durations all become days, so derivatives are per day.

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

#' A smooth's covariate in the rows of a frame, as numbers
#' @noRd
smooth_covariate <- function(term, frame) {
  label <- paste0("The variable ", quoted(term$variable), " of ps()")
  as_numbers(as_days(frame[[term$variable]]), label, attr(frame, "row.names"))
}

#' The inverse of `smooth_covariate()`: numbers as dates, times or durations, if the covariate is such
#' @noRd
from_covariate <- function(term, x) {
  prototype <- term$prototype
  if (inherits(prototype, "POSIXct")) return(.POSIXct(x * seconds_per_day, attr(prototype, "tzone")))
  if (inherits(prototype, "difftime")) return(`units<-`(.difftime(x, "days"), units(prototype)))
  if (inherits(prototype, "Date")) .Date(x) else x
}

#' Plain numbers are read in the covariate's own unit
#'
#' @param given The `range` of `ps()`, as the user gave it.
#' @noRd
range_as_numbers <- function(given, term) {
  ends <- if (is.numeric(given)) `attributes<-`(as.numeric(given), attributes(term$prototype)) else given
  kind <- covariate_kind(term$prototype)
  ends <- if (covariate_kind(ends) == kind) as_days(ends)
  if (!(is.numeric(ends) && length(ends) == 2 && all(is.finite(ends)) && ends[1] < ends[2])) {
    stop_argument("range", paste("two increasing", kind), given)
  }
  ends
}
