# The range that a smooth's basis covers, and what users should know about it.

smooth_range <- function(term, given, x, used, frame) {
  if (min(x[used]) == max(x[used])) {
    stop_gsbps(
      term$label, " needs at least two distinct values of ", quoted(term$variable), ", but the only one is ",
      show_values(frame[[term$variable]][used][1]), "."
    )
  }
  if (is.null(given)) {
    if (term$cyclic && all(x == round(x))) report_cycle(term, range(x))
    return(range(x))
  }
  ends <- range_as_numbers(given, term)
  slack <- edge_tolerance * diff(ends)
  rule <- paste0("The `range` of ", term$label, ", ", show_values(given), ", must enclose the data")
  check_rows(x >= ends[1] - slack & x <= ends[2] + slack, rule, frame[[term$variable]], attr(frame, "row.names"))
  ends
}

# With whole months, days or hours, the data's range is usually one step short of the cycle.
report_cycle <- function(term, ends) {
  inform_gsbps(
    term$label, " takes ", show_values(from_covariate(term, ends[1])), " and ",
    show_values(from_covariate(term, ends[2])), " as the same point of the cycle. If they are neighbours instead, ",
    "give a `range` that is half a step wider at each end."
  )
}
