# Proportional hazards. A row's `y` is 1 if its follow-up ends in an event. Given the baseline it is like a Poisson
# count: the parameters are the baseline's `log_hazard` at the row's end and its `log_exposure`, the logarithm of its
# integral over the row's follow-up. model-baseline.R has the baseline.

hazard_distribution <- function() {
  expected <- function(eta, p) exp(eta + p$log_exposure)
  survival <- list(value = function(eta, p) -(eta + p$log_exposure), back = function(x) exp(-exp(-x)))
  hazard <- list(value = function(eta, p) eta + p$log_hazard, back = exp)
  list(
    parameters = list(), synonyms = c("proportionalhazards", "survival"), in_mean = "baseline", mean = expected,
    scales = list(response = survival, survival = survival, hazard = hazard),
    variance = function(eta, w, p) expected(eta, p),
    log_density = function(y, eta, w, p) w * (y * (eta + p$log_hazard) - expected(eta, p)),
    # A censored time lies anywhere above its end.
    cdf = function(y, eta, w, p, strict) pmax(-expm1(-expected(eta, p)), !strict & y == 0),
    # That of a Poisson count, as in the survival package.
    saturated = function(y, w, p) w * y * (p$log_hazard - p$log_exposure - 1)
  )
}

mgcv_hazard_distribution <- function() {
  replace(hazard_distribution(), "synonyms", "coxph")
}

hazard_link <- function() {
  bare_link("log", function(of) "log(hazard)")
}

survival_response <- function() {
  response_kind(
    "survival", read_survival,
    discrete = TRUE, whole = FALSE, weighted = FALSE, bounds = c(0, Inf), extremes = c("there are no events", ""),
    times = time_expression, observed = function(model) model$response$stop, as_given = times_as_given,
    outcomes = function(y, model) pmin(y, matrix(censoring_times(model, nrow(y)), nrow(y))),
    intercept = "baseline_(Intercept)", has_baseline = TRUE
  )
}

# mgcv's cox.ph() takes the times as the response, and the events as their weights.
mgcv_survival_response <- function() {
  replace(survival_response(), "read", list(function(values, weights, rows, name) {
    if (is.matrix(values)) return(read_survival(values, weights, rows, name))
    if (is.null(weights)) weights <- rep(1, length(values))
    check_rows(weights %in% 0:1, "With cox.ph(), `weights` must be 1 for an event and else 0", weights, rows)
    times <- read_real(values, NULL, rows, name)$y
    read_survival(new_surv(cbind(time = times, status = weights), "right"), NULL, rows, name)
  }))
}

read_survival <- function(values, weights, rows, name) {
  label <- paste("The response", quoted(name))
  if (!inherits(values, "Surv")) {
    stop_gsbps(label, " must say which times end in an event. Write Surv(time, event) or Surv(start, stop, event).")
  }
  if (!attr(values, "type") %in% c("right", "counting")) {
    check_one_kind_of_event(values, label)
    stop_gsbps(
      label, " is censored on the left or in intervals, and the cox family takes only right censoring and late ",
      "entry. Model the logarithm of the times with family = gaussian() or \"student\"."
    )
  }
  columns <- unname(unclass(values))
  stop <- as_numbers(columns[, ncol(columns) - 1], paste("The times of", quoted(name)), rows)
  start <- if (ncol(columns) == 3) as_numbers(columns[, 1], paste("The starts of", quoted(name)), rows) else 0 * stop
  check_rows(stop >= start, paste("The times of", quoted(name), "must not be negative"), stop, rows)
  event <- columns[, ncol(columns)]
  is_event <- event == 1 & (if (is.null(weights)) TRUE else weights > 0)
  if (!any(is_event & stop > start)) {
    stop_gsbps(
      label, " has no events after time ", show_values(min(start)), " in its ", counted(length(rows), "row"),
      ", so no hazard can be estimated. Check that the event is coded as 1 or TRUE, as in Surv(time, status == 2)."
    )
  }
  check_not_grouped(stop[is_event], label)
  # An event at time 0 would have no time at risk. Half the first other time keeps the order, and so Cox's estimates.
  if (ncol(columns) == 2) stop[stop == 0] <- min(stop[stop > 0]) / 2
  list(y = event, weights = weights, start = start, stop = stop)
}

# The smallest spline can put a spike at each of this many times, and does once events pile up there.
most_spikes <- 3

#' @param times Numeric vector, one for each event.
#' @noRd
check_not_grouped <- function(times, label) {
  distinct <- sort(unique(times))
  if (length(distinct) > most_spikes || length(times) <= 3 * length(distinct)) return(invisible())
  stop_gsbps(
    label, " has its ", counted(length(times), "event"), " at only ", counted(length(distinct), "time"), " (",
    show_values(distinct), "), too few for a smooth hazard. Give each subject a row for each period at risk, as ",
    "survival::survSplit() does, and fit event ~ factor(period) + ... with family = binomial(\"cloglog\")."
  )
}

#' What gives the time in new data
#'
#' @param response The formula's left side.
#' @param values Its value.
#' @noRd
time_expression <- function(response, values) {
  if (!is.matrix(values)) return(response)
  if (called_name(response) != "Surv") return(NULL)
  time <- surv_arguments(response)[[if (ncol(values) == 3) "time2" else "time"]]
  if (is.null(response$origin)) time else call("-", time, response$origin)
}

#' When the follow-up of each row would end without an event, in several data sets (Davison and Hinkley, 1997)
#'
#' A censored row keeps its time. Any other gets a later one, from the Kaplan-Meier curve of the censoring.
#'
#' @param count Integer, the number of data sets. The result has those of the first row first.
#' @noRd
censoring_times <- function(model, count) {
  response <- model$response
  curve <- kaplan_meier(response$start, response$stop, 1 - response$y, model_weights(model))
  survived <- c(1, curve$survival)[findInterval(response$stop, curve$time, left.open = TRUE) + 1]
  drawn <- rep(survived, each = count) * stats::runif(count * length(survived))
  later <- c(curve$time, max(response$stop))[findInterval(-drawn, -curve$survival, left.open = TRUE) + 1]
  own <- rep(response$stop, each = count)
  ifelse(rep(response$y == 1, each = count), pmax(later, own), own)
}

#' @param y Numeric vector of event times, infinite if they come after all follow-up.
#' @noRd
times_as_given <- function(y, model) {
  ends <- censoring_times(model, 1)
  stop <- pmin(y, ends)
  status <- as.numeric(y <= ends)
  if (NCOL(model$frame[[1]]) < 3) return(new_surv(cbind(time = stop, status = status), "right"))
  new_surv(cbind(start = model$response$start, stop = stop, status = status), "counting")
}
