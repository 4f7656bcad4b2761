# Kinds of response: how each is read, standardised for the sampler, and given back to the user.

#' A kind of response
#'
#' @param kind String, its name.
#' @param read `function(values, weights, rows, name)`: checks the response, and returns `y`, `weights` (NULL if all
#'   are 1) and any parts of its own.
#' @param measure `function(y, weights, offset, centred, name)`: its `new_scaling()`, from rows of positive weight.
#' @param standardise `function(response, scaling)`: the `y`, `weights` and `offset` that the sampler sees.
#' @param discrete,weighted Logical: does a row's distribution have atoms, and does it depend on the row's weight?
#' @param whole,is_share Logical: has it only atoms, and is its mean a proportion?
#' @param bounds The lowest and highest mean if `y` can reach them, or NULL.
#' @param holds `function(y)`: two logical vectors, the rows that hold the predictor `up` and `down`; NULL if all do.
#' @param extremes Two strings that describe rows of which none holds it up, or down.
#' @param trials `function(expression, values)`: the expression for the trials that a response holds itself, or NULL.
#' @param times Likewise for the time that new data must give.
#' @param row_weights `function(model)`: the weight under which each row is observed.
#' @param as_given `function(y, model)`: simulated values of all rows, in the form in which the user gave the response.
#' @param outcomes `function(y, model)`: a matrix of data sets by rows, as other packages should compare them.
#' @param observed `function(model)`: the data as `outcomes` gives them, if that is not made from `y`.
#' @param subject,label `function(model)`: a name for the response, and an axis title for `y` (NULL to use the name).
#' @param marks String, how the data are drawn: as "points", as "bars" if they form a series, or as "proportions".
#' @param intercept NULL, or the name of the parameter that takes the intercept's place. The link then leaves it out.
#' @param has_baseline Logical: is there a baseline hazard?
#' @noRd
response_kind <- function(kind, read, measure = measure_offset, standardise = standardise_through_offset,
                          discrete = FALSE, whole = discrete, weighted = TRUE, is_share = FALSE, bounds = NULL,
                          holds = if (!is.null(bounds)) function(y) list(up = y > bounds[1], down = y < bounds[2]),
                          extremes = c("the response is always zero", "every trial is a success"), trials = nothing,
                          times = nothing, row_weights = model_weights, as_given = function(y, model) y,
                          outcomes = function(y, model) y, observed = NULL,
                          subject = response_subject, label = nothing, marks = "points",
                          intercept = NULL, has_baseline = FALSE) {
  as.list(environment())
}

response_subject <- function(model) {
  written <- model$formula[[2]]
  if (called_name(written) == "Surv") variable_name(surv_arguments(written)$time) else model$response$name
}

count_response <- function() {
  response_kind("count", read_counts, discrete = TRUE, bounds = c(0, Inf), weighted = FALSE, marks = "bars")
}

total_response <- function() {
  replace(count_response(), "weighted", TRUE)
}

positive_response <- function() {
  response_kind("positive", read_positive, measure_positive)
}

real_response <- function() {
  response_kind("real", read_real, real_measure(mean, stats::sd), standardise_real)
}

robust_response <- function() {
  response_kind("real", read_real, real_measure(stats::median, robust_spread), standardise_real)
}

#' A model's response, weights and total offset
#'
#' @param frame Data frame from `read_frame()`.
#' @param offsets Character vector, the names of its offset columns.
#' @param family List from `new_family()`.
#' @noRd
read_response <- function(frame, offsets, family) {
  rows <- attr(frame, "row.names")
  has_ends <- inherits(frame[[1]], "Surv") && !family$response$has_baseline
  read <- if (has_ends) censored_reader(family) else family$response$read
  response <- read(frame[[1]], read_weights(frame[["(weights)"]], rows), rows, names(frame)[1])
  if (!is.null(response$weights) && !any(response$weights > 0)) {
    stop_gsbps("No rows are left to fit: every row has a weight of 0 or no trials.")
  }
  common <- list(name = names(frame)[1], y = response$y, weights = response$weights)
  c(common, list(offset = total_offset(frame, offsets)), response[!names(response) %in% names(common)])
}

#' A censored row's `y` is its end, or its middle. That serves for scaling, starting values and plots
#'
#' @return A function like the `read` of `response_kind()`, which adds `lower` and `upper` if any row is censored.
#' @noRd
censored_reader <- function(family) {
  function(values, weights, rows, name) {
    label <- paste("The response", quoted(name))
    if (!family$censorable) {
      stop_gsbps(
        label, " is censored, which the ", family$name, " family does not allow. For times to an event, write ",
        "family = \"cox\"; for measurements, gaussian(), \"student\", Gamma() or \"beta\"."
      )
    }
    ends <- censoring_ends(values, label)
    used <- if (is.null(weights)) TRUE else weights > 0
    if (all(ends$upper[used] == Inf) || all(ends$lower[used] == -Inf)) {
      stop_gsbps(
        label, " is censored on one side in every row, so its level cannot be estimated. Check that a value which was ",
        "observed has the event 1 or TRUE."
      )
    }
    y <- ifelse(ends$lower == -Inf, ends$upper, ifelse(ends$upper == Inf, ends$lower, (ends$lower + ends$upper) / 2))
    c(family$response$read(y, weights, rows, name), if (any(ends$lower < ends$upper)) ends)
  }
}

is_censored <- function(model) {
  !is.null(model$response$lower)
}

#' What was seen in some rows: `y`, `weights` and perhaps the ends `lower` and `upper`
#'
#' @param rows Integer vector.
#' @param each Integer, the number of draws for which each value is repeated.
#' @noRd
observed_rows <- function(model, rows = seq_along(model$response$y), each = 1, weights = model_weights(model)) {
  columns <- c(model$response[c("y", if (is_censored(model)) c("lower", "upper"))], list(weights = weights))
  lapply(columns, function(values) rep(unname(values[rows]), each = each))
}

#' The log likelihood and the distribution function of rows, of which some may be censored
#'
#' @param observed List from `observed_rows()`.
#' @param family,eta,parameters,strict See `new_family()`.
#' @noRd
observed_log_density <- function(family, observed, eta, parameters) {
  exact <- family$log_density(observed$y, eta, observed$weights, parameters)
  if (is.null(observed$lower)) return(exact)
  censored <- observed$lower < observed$upper
  between <- family$log_between(observed$lower, observed$upper, eta, observed$weights, parameters)
  replace(exact, censored, between[censored])
}

observed_cdf <- function(family, observed, eta, parameters, strict) {
  y <- if (is.null(observed$lower)) observed$y else if (strict) observed$lower else observed$upper
  family$cdf(y, eta, observed$weights, parameters, strict)
}

read_weights <- function(values, rows) {
  if (is.null(values)) return(NULL)
  weights <- as_numbers(values, "`weights`", rows)
  check_rows(weights >= 0, "`weights` must not be negative", weights, rows)
  weights
}

#' The sum of a frame's offsets, or NULL if it has none
#' @noRd
total_offset <- function(frame, offsets) {
  Reduce(`+`, lapply(offsets, function(name) {
    advice <- "Leave out rows whose exposure is 0."
    as_numbers(frame[[name]], quoted(argument_name(name)), attr(frame, "row.names"), advice)
  }))
}

read_real <- function(values, weights, rows, name) {
  if (NCOL(values) != 1) {
    stop_gsbps("The response ", quoted(name), " has ", NCOL(values), " columns; only family = binomial() takes two.")
  }
  list(y = as_numbers(values, paste("The response", quoted(name)), rows), weights = weights)
}

read_positive <- function(values, weights, rows, name) {
  response <- read_real(values, weights, rows, name)
  check_rows(response$y > 0, paste("The response", quoted(name), "must be positive"), response$y, rows)
  response
}

read_counts <- function(values, weights, rows, name) {
  y <- read_real(values, weights, rows, name)$y
  advice <- "For a rate, model the count with offset(log(exposure)); for a measurement, use family = gaussian()."
  list(y = as_counts(y, paste("The response", quoted(name)), rows, advice), weights = weights)
}

#' How the sampler's scale maps to the user's
#'
#' @param shift,spread Numbers: the user's linear predictor, less offsets, is `shift + spread *` the sampler's.
#' @param offset Number that is taken off the offset.
#' @param response,weights Numbers that divide the response and the weights.
#' @noRd
new_scaling <- function(shift = 0, spread = 1, offset = 0, response = 1, weights = 1) {
  list(shift = shift, spread = spread, offset = offset, response = response, weights = weights)
}

#' The user's response over the sampler's. Under another link than its own, `spread` is that of the predictor alone
#' @noRd
noise_unit <- function(scaling) {
  if (isTRUE(scaling$relinked)) scaling$response else scaling$spread
}

measure_offset <- function(y, weights, offset, centred, name) {
  centre <- if (centred && !is.null(offset)) mean(offset) else 0
  new_scaling(shift = -centre, offset = centre)
}

measure_positive <- function(y, weights, offset, centred, name) {
  check_varies(if (is.null(offset)) y else log(y) - offset, name)
  measure_amounts(y, weights, offset, centred, name)
}

measure_amounts <- function(y, weights, offset, centred, name) {
  centre <- measure_offset(y, weights, offset, centred, name)$offset
  typical <- if (centred && any(y > 0)) mean(log(y[y > 0])) else 0
  new_scaling(shift = typical - centre, offset = centre, response = exp(typical))
}

#' Weights are scaled to a mean of 1 because inverse variances carry the response's unit
#'
#' @param location,dispersion Functions from a numeric vector to a number.
#' @noRd
real_measure <- function(location, dispersion) {
  function(y, weights, offset, centred, name) {
    if (!is.null(offset)) y <- y - offset
    check_varies(y, name)
    size <- max(abs(y))
    spread <- if (centred) size * dispersion(y / size) else root_mean_square(y)
    new_scaling(if (centred) location(y) else 0, spread, weights = if (is.null(weights)) 1 else mean(weights))
  }
}

robust_spread <- function(y) {
  spread <- stats::mad(y)
  if (spread > 0) spread else stats::sd(y)
}

check_varies <- function(y, name) {
  if (min(y) == max(y)) {
    stop_gsbps("The response ", quoted(name), " must vary, or its spread cannot be estimated, but it is constant.")
  }
}

standardise_through_offset <- function(response, scaling) {
  list(
    y = response$y / scaling$response, weights = as.numeric(response$weights),
    offset = response$offset - scaling$offset
  )
}

standardise_real <- function(response, scaling) {
  y <- if (is.null(response$offset)) response$y else response$y - response$offset
  list(y = (y - scaling$shift) / scaling$spread, weights = response$weights / scaling$weights, offset = numeric(0))
}
