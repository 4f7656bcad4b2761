# Messages are pasted, never interpolated, so that a user's text stays text.

#' Signal an error, a warning or a message of this package
#'
#' @param ... Pieces of the text, each coercible to one string.
#' @param class Character vector of more specific condition classes.
#' @noRd
stop_gsbps <- function(..., class = NULL) {
  stop(errorCondition(paste0(...), class = c(class, "gsbps_error")))
}

warn_gsbps <- function(..., class = NULL) {
  warning(warningCondition(paste0(...), class = c(class, "gsbps_warning")))
}

inform_gsbps <- function(..., class = NULL) {
  classes <- c(class, "gsbps_message", "message", "condition")
  message(structure(list(message = paste0(..., "\n"), call = NULL), class = classes))
}

#' The first few values of a vector, for a message
#'
#' @param values Atomic vector; text is quoted.
#' @param most Integer, how many values to spell out.
#' @noRd
show_values <- function(values, most = 5L) {
  shown <- values[seq_len(min(length(values), most))]
  text <- if (is.character(shown) || is.factor(shown)) {
    encodeString(as.character(shown), quote = "\"")
  } else if (is.numeric(shown)) {
    vapply(shown, format, "", digits = 10, decimal.mark = ".")
  } else {
    format(shown)
  }
  more <- length(values) - length(shown)
  paste0(paste(text, collapse = ", "), if (more > 0) paste0(" and ", more, " more"))
}

#' Any argument's value, briefly, for a message
#'
#' @param value Any R object.
#' @noRd
show_argument <- function(value) {
  if (is.null(value)) return("NULL")
  if (length(value) == 0) return("empty")
  if (is.atomic(value)) show_values(value) else paste("an object of class", class(value)[1])
}

#' Evaluate code, turning other people's errors into ours
#'
#' @param context String that the original message follows; evaluated only on failure.
#' @noRd
explain_errors <- function(code, context) {
  withCallingHandlers(code, error = function(error) {
    if (!inherits(error, "gsbps_error")) stop_gsbps(context, ": ", sub("[.]?\\s*$", ".", conditionMessage(error)))
  })
}

quoted <- function(names) {
  paste0("`", names, "`", collapse = ", ")
}

#' A number rounded to a whole one, with commas between thousands in every locale
#' @noRd
show_count <- function(count) {
  formatC(count, format = "f", digits = 0, big.mark = ",", decimal.mark = ".")
}

#' A count and its noun, such as "1 row" or "1,200 rows"
#' @noRd
counted <- function(count, noun) {
  paste0(show_count(count), " ", noun, if (count != 1) "s")
}

#' Evaluate code, letting each warning or message of some classes through only once
#'
#' @param classes Character vector of condition classes.
#' @param key Function from a condition to a string, which is the same for its repeats.
#' @noRd
without_repeats <- function(code, classes, key = conditionMessage) {
  said <- character()
  withCallingHandlers(code, condition = function(condition) {
    if (!inherits(condition, classes)) return()
    muffle <- if (inherits(condition, "warning")) "muffleWarning" else "muffleMessage"
    if (key(condition) %in% said) invokeRestart(muffle)
    said <<- c(said, key(condition))
  })
}

#' A normal prior of mean 0, in words
#'
#' @param precision Positive number.
#' @noRd
show_normal <- function(precision) {
  paste0("Normal(0, sd ", signif(1 / sqrt(precision), 3), ")")
}
