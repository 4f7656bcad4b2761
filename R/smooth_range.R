# The range that a smooth's basis covers, and what users should know about it.

smooth_range <- function(term, given, x, used, frame) {
  values <- frame[[term$variable]]
  if (min(x[used]) == max(x[used])) {
    stop_gsbps(
      term$label, " needs at least two distinct values of ", quoted(term$variable), ", but the only one is ",
      show_values(values[used][1]), "."
    )
  }
  if (is.null(given)) {
    if (term$cyclic) report_cycle(term, x, values)
    warn_if_crowded(term, x, frame)
    return(range(x))
  }
  ends <- range_as_numbers(given, term)
  slack <- edge_tolerance * diff(ends)
  rule <- paste0("The `range` of ", term$label, ", ", show_values(given), ", must enclose the data")
  check_rows(x >= ends[1] - slack & x <= ends[2] + slack, rule, values, attr(frame, "row.names"))
  ends
}

#' The data seldom reach both ends of their cycle, so a period taken from them is a guess
#'
#' @param x Numeric vector, from `smooth_covariate()`.
#' @param values The same as the frame holds them.
#' @noRd
report_cycle <- function(term, x, values) {
  ends <- show_ends(values[c(which.min(x), which.max(x))])
  inform_gsbps(
    term$label, " is cyclic and has no `range`, so it takes a period of ", show_period(term, diff(range(x))),
    " from the data, with ", ends[1], " and ", ends[2], " as the same point of the cycle. To set the period, give ",
    "`range` the start and the end of one cycle", cycle_advice(term, x), ".",
    class = "gsbps_period_message"
  )
}

#' @param period Number, in days if the covariate is a time.
#' @noRd
show_period <- function(term, period) {
  if (covariate_kind(term$prototype) == "numbers") return(show_values(signif(period, 6)))
  span <- from_covariate(term, period)
  if (!inherits(span, "difftime")) span <- difftime(.POSIXct(period * seconds_per_day), .POSIXct(0))
  size <- signif(as.numeric(span), 6)
  paste(show_values(size), if (size == 1) sub("s$", "", units(span)) else units(span))
}

cycle_advice <- function(term, x) {
  kind <- covariate_kind(term$prototype)
  if (kind == "dates or times") {
    return(". If the data span several cycles, smooth the place in the cycle instead, such as the day of the year")
  }
  if (kind != "numbers" || any(x != round(x))) return(", as in range = c(0, 24) for the hours of a day")
  # With whole months, days or hours, the data's range is usually one step short of the cycle.
  step <- min(diff(sort(unique(x))))
  paste0(": if those two are neighbours, range = c(", show_values(range(x) + c(-step, step) / 2), ")")
}

#' Two strings for the ends of an interval, with no more digits than its width calls for
#'
#' @param ends Two numbers, dates, times or durations.
#' @noRd
show_ends <- function(ends) {
  if (inherits(ends, c("Date", "POSIXt"))) return(format(ends))
  numbers <- as.numeric(ends)
  ends <- signif(ends, 4 + max(0, floor(log10(max(abs(numbers)) / diff(numbers)))))
  c(show_values(ends[1]), show_values(ends[2]))
}
