# Responses that survival::Surv() made. They are read as plain matrices.

#' @param columns Numeric matrix, with the names that `Surv()` gives.
#' @param type String, as for `Surv()`.
#' @noRd
new_surv <- function(columns, type) {
  structure(columns, type = type, class = "Surv")
}

#' @param call A call of `Surv()`.
#' @return A list of its expressions for `time`, `time2` and `event`, as far as they are given.
#' @noRd
surv_arguments <- function(call) {
  arguments <- as.list(match.call(function(time, time2, event, type, origin) NULL, call))
  arguments[intersect(c("time", "time2", "event"), names(arguments))]
}

#' Evaluate a response, which may call `Surv()` although survival is not attached
#'
#' `Surv()` turns rows that make no sense into missing values, which would then be left out. They are marked instead.
#'
#' @return The values, perhaps with the attribute "invalid", a logical vector.
#' @noRd
evaluate_response <- function(expression, envir, data) {
  if (called_name(expression) != "Surv") return(evaluate_variable(expression, envir, data))
  if (is.symbol(expression[[1]]) && !exists("Surv", envir, mode = "function")) {
    if (!requireNamespace("survival", quietly = TRUE)) stop_gsbps("Surv() needs the survival package. Install it.")
    envir <- list2env(list(Surv = survival::Surv), parent = envir)
  }
  values <- withCallingHandlers(
    suppressWarnings(evaluate_variable(expression, envir, data)),
    gsbps_error = function(error) check_no_dates(expression, envir, data)
  )
  if (!inherits(values, "Surv") || !anyNA(unclass(values))) return(values)
  given <- lapply(surv_arguments(expression), evaluate_variable, envir, data)
  complete <- Reduce(`&`, lapply(given, Negate(is.na)))
  # An interval from minus to plus infinity is as good as missing.
  unbounded <- Reduce(`&`, lapply(given, is.infinite))
  structure(values, invalid = complete & !unbounded & rowSums(is.na(unclass(values))) > 0)
}

check_no_dates <- function(call, envir, data) {
  for (argument in tryCatch(surv_arguments(call), error = function(error) NULL)) {
    if (!inherits(evaluate_variable(argument, envir, data), c("Date", "POSIXt"))) next
    stop_gsbps(
      "Surv() takes durations, but ", quoted(variable_name(argument)), " holds dates. Subtract the date from which ",
      "time counts, as in Surv(end - start, event)."
    )
  }
}

#' @param frame Data frame whose first column is from `evaluate_response()`, and whose column "(invalid)" has its marks.
#' @noRd
check_surv_rows <- function(frame) {
  invalid <- frame[["(invalid)"]]
  frame[["(invalid)"]] <- NULL
  if (!any(invalid)) return(frame)
  values <- unclass(frame[[1]])[invalid, , drop = FALSE]
  where <- show_rows(attr(frame, "row.names")[invalid])
  label <- paste("The response", quoted(names(frame)[1]))
  if (colnames(values)[1] == "start" && anyNA(values[, 1])) {
    stop_gsbps(
      label, " must stop after it starts, but does not in ", where, ". Correct those times, or leave the rows out ",
      "with `subset`; give an event on the day of entry half a day."
    )
  }
  if (colnames(values)[1] == "time1") {
    stop_gsbps(label, " has a lower end above its upper one, or an unknown code, in ", where, ". Correct those rows.")
  }
  stop_gsbps(
    label, " needs an event that is 0 or 1, or FALSE or TRUE, but has other codes, as in ", where,
    ". Say which code is the event, as in Surv(time, status == 2)."
  )
}

check_one_kind_of_event <- function(values, label) {
  if (!startsWith(attr(values, "type"), "m")) return(invisible())
  stop_gsbps(
    label, " has a factor as its event, which Surv() reads as several kinds of event. Say which one counts, as in ",
    "Surv(time, status == \"dead\")."
  )
}

#' The `lower` and `upper` end of each row of a censored response. They are equal where it is known exactly
#'
#' @param label String that names the response.
#' @noRd
censoring_ends <- function(values, label) {
  check_one_kind_of_event(values, label)
  type <- attr(values, "type")
  if (type == "counting") stop_gsbps(label, " has times of entry, which only family = \"cox\" takes.")
  columns <- unname(unclass(values))
  status <- columns[, ncol(columns)]
  first <- columns[, 1]
  open_below <- if (type == "left") status == 0 else status == 2
  open_above <- type != "left" & status == 0
  last <- ifelse(status == 3, columns[, 2], first)
  list(lower = ifelse(open_below, -Inf, first), upper = ifelse(open_above, Inf, last))
}

#' A data frame of each event `time`, and the `survival` just after it
#'
#' @param start,stop,event,weights Numeric vectors.
#' @noRd
kaplan_meier <- function(start, stop, event, weights) {
  counted <- event * weights > 0
  time <- sort(unique(stop[counted]))
  before <- function(ends) c(0, cumsum(weights[order(ends)]))[findInterval(time, sort(ends), left.open = TRUE) + 1]
  at_risk <- before(start) - before(stop)
  events <- c(rowsum(weights[counted], match(stop[counted], time)))
  data.frame(time = time, survival = cumprod(1 - pmin(events / pmax(at_risk, events), 1)))
}
