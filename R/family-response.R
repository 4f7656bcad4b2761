# Kinds of response. Each is a list with
# * `kind`, `discrete`, and `bounds`: the values of y that push the linear predictor to minus and plus infinity
# * `read(values, weights, rows, name)`: checks the response, and returns `y` and `weights` (NULL if all are 1)
# * `measure(y, weights, offset, centred, name)`: the scaling, from rows of positive weight; see new_scaling()
# * `standardise(response, scaling)`: the `y`, `weights` and `offset` that the sampler sees
# * `weighted`: does a row's distribution depend on its weight?

count_response <- function() {
  response_kind("count", read_counts, discrete = TRUE, bounds = c(0, Inf), weighted = FALSE)
}

binomial_response <- function() {
  response_kind("binomial", read_proportions, discrete = TRUE, bounds = c(0, 1))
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

response_kind <- function(kind, read, measure = measure_offset, standardise = standardise_through_offset,
                          discrete = FALSE, bounds = NULL, weighted = TRUE) {
  list(
    kind = kind, read = read, measure = measure, standardise = standardise, discrete = discrete, bounds = bounds,
    weighted = weighted
  )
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

read_proportions <- function(values, weights, rows, name) {
  if (NCOL(values) == 2) return(read_successes_and_failures(values, weights, rows, name))
  label <- paste("The response", quoted(name))
  if (is.character(values) && length(unique(values)) == 2) {
    stop_gsbps(
      label, " holds text, ", show_values(sort(unique(values))), ", which does not say what success is. Give it as ",
      "TRUE or FALSE, or as a factor whose second level is success."
    )
  }
  if (is.factor(values)) values <- factor_successes(values, label)
  y <- read_real(values, weights, rows, name)$y
  advice <- "Write cbind(successes, failures), or give proportions with the trials as `weights`."
  check_rows(y >= 0 & y <= 1, paste(label, "must lie between 0 and 1"), y, rows, advice)
  if (is.null(weights)) return(list(y = as_counts(y, paste(label, "without `weights`"), rows, advice)))
  whole <- is_whole(weights)
  weights[whole] <- round(weights[whole])
  successes <- y * weights
  valid <- y == 0 | y == 1 | (whole & is_whole(successes))
  rule <- paste(label, "times `weights` must be a whole number of successes, out of a whole number of trials")
  check_rows(valid, rule, successes, rows, advice)
  list(y = y, weights = weights)
}

read_successes_and_failures <- function(values, weights, rows, name) {
  column <- function(index, what, advice = NULL) {
    label <- paste("The", what, "in", quoted(name))
    as_counts(as_numbers(values[, index], label, rows), label, rows, negative_advice = advice)
  }
  successes <- column(1, "successes")
  trials <- successes + column(2, "failures", "There are more successes than trials.")
  y <- successes / pmax(trials, 1)
  if (is.null(weights)) list(y = y, weights = trials) else read_proportions(y, weights * trials, rows, name)
}

# Two declared levels are kept even if one is unused.
response_levels <- function(values) {
  levels(if (nlevels(values) > 2) droplevels(values) else values)
}

# As in glm(), the first level is failure.
factor_successes <- function(values, label) {
  values <- factor(values, response_levels(values))
  if (nlevels(values) != 2) {
    stop_gsbps(
      label, " must have two levels, failure and then success, but has ", show_values(levels(values)),
      ". Give it as TRUE or FALSE, or as cbind(successes, failures)."
    )
  }
  as.integer(values) - 1
}

#' The weights under which a row is observed. Those given beside `cbind()` count copies of it, not its trials.
#' @noRd
response_trials <- function(model) {
  if (NCOL(model$frame[[1]]) == 2) unname(rowSums(model$frame[[1]])) else model_weights(model)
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
