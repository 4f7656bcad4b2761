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
