# Columns that name groups, for any type of term.

#' An argument of `ps()` or `re()` as a variable that a formula can hold
#'
#' `a:b` means the groups that two variables form; other operators keep their arithmetic meaning.
#' @noRd
grouping_variable <- function(expression) {
  operator <- called_name(expression)
  if (operator == "(" && called_name(expression[[2]]) == ":") return(grouping_variable(expression[[2]]))
  if (operator == ":") {
    inner <- expression[[3]]
    if (":" %in% all.names(inner) && called_name(inner) %in% c(":", "(")) inner <- grouping_variable(inner)
    return(call("interaction", grouping_variable(expression[[2]]), inner, sep = ":", lex.order = TRUE))
  }
  if (operator %in% c("+", "-", "*", "/", "^", "%in%", "(", "|")) call("I", expression) else expression
}

as_groups <- function(values) {
  if (is.factor(values) && !anyNA(values) && all(tabulate(values, nlevels(values)) > 0)) return(values)
  if (!is.numeric(values)) return(factor(values, exclude = NULL))
  distinct <- sort(unique(as.vector(values)))
  factor(match(values, distinct), seq_along(distinct), number_levels(distinct))
}

#' The names of a term's groups
#'
#' @param values A column of the frame.
#' @param label String, the term's.
#' @noRd
group_levels <- function(values, label) {
  if (NCOL(values) != 1) stop_gsbps(label, " needs one column, not a matrix.")
  levels <- levels(as_groups(values))
  if (length(levels) < 2) stop_gsbps(label, " needs at least two groups, but has only ", show_values(levels), ".")
  levels
}

#' Each row's place among some levels, or NA. By name, because text sorts differently where a fit may be continued
#' @noRd
level_positions <- function(values, levels) {
  groups <- as_groups(values)
  match_levels(levels(groups), levels)[groups]
}
