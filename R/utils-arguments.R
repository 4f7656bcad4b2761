# Guards for arguments. Each returns the clean value or names the argument, the rule and the value.

#' @param value Any R object, as the user gave it.
#' @param name String, the argument's name.
#' @param rule String that completes "must be".
#' @noRd
stop_argument <- function(name, rule, value) {
  stop_gsbps("`", name, "` must be ", rule, ", not ", show_argument(value), ".")
}

is_number <- function(value) {
  is.numeric(value) && length(value) == 1 && is.finite(value)
}

#' @param lowest,highest Numbers, the allowed range; `highest` is a stated limit.
#' @noRd
check_whole <- function(value, name, lowest = 1, highest = .Machine$integer.max) {
  if (!(is_number(value) && value == round(value) && value >= lowest)) {
    stop_argument(name, paste("a whole number of at least", lowest), value)
  }
  if (value > highest) stop_argument(name, paste("at most", show_count(highest), "(see ?gsbps_limits)"), value)
  as.integer(value)
}

check_positive <- function(value, name) {
  if (!(is_number(value) && value > 0)) stop_argument(name, "a positive number", value)
  as.numeric(value)
}

check_flag <- function(value, name) {
  if (!(isTRUE(value) || isFALSE(value))) stop_argument(name, "TRUE or FALSE", value)
  isTRUE(value)
}

check_level <- function(level, name = "level") {
  if (!(is_number(level) && level > 0 && level < 1)) {
    stop_argument(name, "a probability between 0 and 1, such as 0.95", level)
  }
  as.numeric(level)
}

#' Like `match.arg()`, with this package's error
#'
#' @param choices Character vector; an untouched default gives its first element.
#' @noRd
check_choice <- function(value, name, choices) {
  if (identical(value, choices)) return(choices[1])
  found <- if (is.character(value) && length(value) == 1) pmatch(value, choices) else NA
  if (is.na(found)) stop_argument(name, paste("one of", show_values(choices, length(choices))), value)
  choices[found]
}

#' `check_choice()` for `interval`, which also takes `predict.lm()`'s word for a credible one
#' @noRd
check_interval <- function(interval, choices) {
  check_choice(if (identical(interval, "confidence")) "credible" else interval, "interval", choices)
}

#' The known name that a misspelt one most likely means, or NULL
#'
#' @param given String.
#' @param known Character vector.
#' @noRd
closest_name <- function(given, known) {
  distance <- utils::adist(given, known, ignore.case = TRUE)
  if (length(known) > 0 && min(distance) <= nchar(given) %/% 3) known[which.min(distance)]
}

#' Refuse arguments that fell into `...`
#'
#' @param given Character vector of their names, with "" for unnamed ones.
#' @param known Character vector of the arguments that exist.
#' @param caller String, the function's name.
#' @noRd
check_no_extras <- function(given, known, caller) {
  if (length(given) == 0) return(invisible())
  known <- setdiff(known, "...")
  if (!nzchar(given[1])) stop_gsbps(caller, "() got more unnamed arguments than it takes.")
  meant <- closest_name(given[1], known)
  advice <- if (is.null(meant)) {
    paste0("Its arguments are ", paste0("`", known, "`", collapse = ", "), ".")
  } else {
    paste0("Write `", meant, "`.")
  }
  stop_gsbps(caller, "() has no argument `", given[1], "`. ", advice)
}

#' For methods to which other packages pass arguments of their own: refuse only what looks like one of ours
#'
#' @inheritParams check_no_extras
#' @noRd
check_no_slips <- function(given, known, caller) {
  known <- setdiff(known[-1], "...")
  check_no_extras(Filter(function(name) nzchar(name) && !is.null(closest_name(name, known)), given), known, caller)
}

#' The names of the arguments in `...`, without evaluating them
#'
#' @param ... Any arguments.
#' @noRd
dot_names <- function(...) {
  given <- names(substitute(list(...)))[-1]
  if (is.null(given)) character(...length()) else given
}

names_or_blanks <- function(values) {
  if (is.null(names(values))) character(length(values)) else names(values)
}

check_r_seed <- function(seed) {
  if (!(is_number(seed) && seed == round(seed) && abs(seed) <= .Machine$integer.max)) {
    stop_argument("seed", "NULL or a whole number that set.seed() takes", seed)
  }
  seed
}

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

# Defaults for arguments that are functions.
nothing <- function(...) NULL

never <- function(...) FALSE
