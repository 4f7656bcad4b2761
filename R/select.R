# Arguments that pick panels or parameters by number or by name.

#' The positions that `select` picks
#'
#' @param names Character vector of what can be picked.
#' @param aliases List of character vectors as long as `names`, tried in turn when a string matches no name.
#' @noRd
select_positions <- function(select, names, aliases = list(), argument = "select") {
  if (is.null(select)) return(seq_along(names))
  rule <- paste0("numbers up to ", length(names), " or names among ", show_values(names, 12))
  if (length(select) == 0 || !(is.character(select) || is.numeric(select))) stop_argument(argument, rule, select)
  keys <- if (is.numeric(select)) list(seq_along(names)) else c(list(names), aliases)
  unlist(lapply(unname(select), function(wanted) {
    key <- Find(function(key) wanted %in% key, keys)
    if (is.null(key)) stop_argument(argument, rule, wanted) else which(unname(key) == wanted)
  }))
}

#' The positions of parameters given by number, by name or by stem, such as "theta"
#' @noRd
select_parameters <- function(select, names, argument) {
  select_positions(select, names, list(parameter_stems(names)), argument)
}
