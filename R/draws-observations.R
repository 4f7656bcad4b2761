# New observations, from the posterior predictive distribution. A frame must hold their "(weights)".

observation_target <- function(fit) {
  family <- model_family(fit_model(fit))
  new_target(NULL, NULL, function(frame, reduce) {
    distribution <- row_distributions(fit, frame, reduce)
    function(rows) {
      at <- distribution(rows)
      family$random(at$eta, rep(frame[["(weights)"]][rows], each = nrow(at$eta)), at$parameters)
    }
  })
}

#' Every row uses the same random numbers, so its interval does not depend on the other rows and a band is not ragged
#'
#' @param at List of `eta` and `parameters`; see `row_distributions()`.
#' @param weights Numeric vector, one for each of its rows.
#' @noRd
seeded_observations <- function(fit, at, weights) {
  model <- fit_model(fit)
  family <- model_family(model)
  private_streams(fit_seed(fit), rep("y", length(weights)), function(j) {
    family$random(at$eta[, j], weights[j], row_parameters(at$parameters, j), varying = !is.null(model$predictors))
  })
}

summarise_observations <- function(fit, frame, request) {
  family <- model_family(fit_model(fit))
  distribution <- row_distributions(fit, frame)
  heavy <- heavy_tailed_rows(all_terms(fit_model(fit)), frame) | isTRUE(request$medians)
  skewed <- !family$linear
  chunks <- map_chunks(nrow(frame), draw_count(fit), function(rows) {
    at <- distribution(rows)
    y <- seeded_observations(fit, at, frame[["(weights)"]][rows])
    # The expected response decides: the mean of a rare count is rightly outside its interval of 0 to 0.
    centre <- column_moments(family$mean(at$eta, at$parameters), FALSE, heavy[rows], skewed)
    stray <- if (skewed) centre[, "stray"] == 1 else FALSE
    cbind(
      centre[, 1], column_moments(y, TRUE, heavy[rows] | stray)[, 2],
      t(column_quantiles(y, c(1 - request$level, 1 + request$level) / 2, family$response$whole)), stray
    )
  })
  do.call(rbind, c(list(empty_summary(0, skewed = TRUE)), lapply(chunks, unname)))
}

#' A matrix of probabilities by rows
#' @noRd
observation_quantiles <- function(fit, frame, probabilities) {
  distribution <- row_distributions(fit, frame)
  do.call(cbind, map_chunks(nrow(frame), draw_count(fit), function(rows) {
    y <- seeded_observations(fit, distribution(rows), frame[["(weights)"]][rows])
    column_quantiles(y, probabilities, model_family(fit_model(fit))$response$whole)
  }))
}

#' The numbers of `count` random draws, repeated only if the fit has too few
#' @noRd
sample_draws <- function(fit, count) {
  sample.int(draw_count(fit), count, replace = count > draw_count(fit))
}

#' New responses, as a matrix of simulations by fitted rows. Binomial ones are proportions, and none is censored
#'
#' @param count Integer, the number of simulations.
#' @param chosen Integer vector of the `count` draws to simulate from.
#' @noRd
simulate_responses <- function(fit, count, chosen = sample_draws(fit, count)) {
  model <- fit_model(fit)
  check_limit(as.numeric(count) * nrow(model$frame), "numbers", "simulated values", "Ask for fewer simulations.")
  reduce <- draw_picker(chosen)
  distribution <- row_distributions(fit, reduce = reduce)
  family <- model_family(model)
  weights <- family$response$row_weights(model)
  event_times <- if (has_baseline(model)) event_time_generator(fit, reduce)
  values <- matrix(NA_real_, count, nrow(model$frame))
  for (rows in row_chunks(nrow(model$frame), count)) {
    at <- distribution(rows)
    values[, rows] <- if (is.null(event_times)) {
      family$random(at$eta, rep(weights[rows], each = count), at$parameters)
    } else {
      event_times(rows, at$eta)
    }
  }
  values
}
