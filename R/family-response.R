# Kinds of response: how each is read, standardised for the sampler, and given back to the user.

#' A kind of response
#'
#' @param kind String, its name.
#' @param read `function(values, weights, rows, name)`: checks the response, and returns `y` and `weights` (NULL if all
#'   are 1).
#' @param measure `function(y, weights, offset, centred, name)`: its `new_scaling()`, from rows of positive weight.
#' @param standardise `function(response, scaling)`: the `y`, `weights` and `offset` that the sampler sees.
#' @param discrete,weighted Logical: does a row's distribution have atoms, and does it depend on the row's weight?
#' @param bounds The two values of `y` that push the linear predictor to minus and plus infinity, or NULL.
#' @param trials `function(expression, values)`: the expression for the trials that a response holds itself, or NULL.
#' @param row_weights `function(model)`: the weight under which each row is observed.
#' @param as_given `function(y, model)`: simulated values of all rows, in the form in which the user gave the response.
#' @param outcomes `function(y, model)`: a matrix of data sets by rows, as other packages should compare them.
#' @param subject,label `function(model)`: a name for the response, and an axis title for `y` (NULL to use the name).
#' @param marks String, how the data are drawn: as "points", as "bars" if they form a series, or as "proportions".
#' @noRd
response_kind <- function(kind, read, measure = measure_offset, standardise = standardise_through_offset,
                          discrete = FALSE, weighted = TRUE, bounds = NULL, trials = nothing,
                          row_weights = model_weights, as_given = function(y, model) y, outcomes = function(y, model) y,
                          subject = function(model) model$response$name, label = nothing, marks = "points") {
  as.list(environment())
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
#' @param kind List, a kind of response.
#' @noRd
read_response <- function(frame, offsets, kind) {
  rows <- attr(frame, "row.names")
  response <- kind$read(frame[[1]], read_weights(frame[["(weights)"]], rows), rows, names(frame)[1])
  if (!is.null(response$weights) && !any(response$weights > 0)) {
    stop_gsbps("No rows are left to fit: every row has a weight of 0 or no trials.")
  }
  list(name = names(frame)[1], y = response$y, weights = response$weights, offset = total_offset(frame, offsets))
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

measure_offset <- function(y, weights, offset, centred, name) {
  centre <- if (centred && !is.null(offset)) mean(offset) else 0
  new_scaling(shift = -centre, offset = centre)
}

measure_positive <- function(y, weights, offset, centred, name) {
  check_varies(if (is.null(offset)) y else log(y) - offset, name)
  centre <- measure_offset(y, weights, offset, centred, name)$offset
  typical <- if (centred) mean(log(y)) else 0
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
