# What a fit says of each row's distribution. Residuals and degrees of freedom need one distribution for each row, not
# one for each draw. A "point" holds it: the rows' `y`, `weights`, `eta` and `mean`, the `family`, and its `parameters`
# at their posterior medians. New observations and the pointwise likelihood use every draw.

#' The point whose mean is the fitted value
#'
#' @param rows Integer vector, rows of the model's frame.
#' @noRd
fitted_point <- function(fit, rows = seq_len(nrow(fit_model(fit)$frame))) {
  point <- new_point(fit, rows)
  point$mean <- posterior_mean(response_target(fit, 0), fit, rows)
  check_determined(is.finite(point$mean), "fitted value", fit, rows)
  point$mean <- off_bounds(point$mean, point$family$response$bounds)
  point$eta <- apply_link(point$family, point$mean) - point$family$link_of_mean(0, point$parameters)
  point
}

#' A median can round to 0 or 1, where the link is infinite and the variance is 0
#'
#' @param bounds Two numbers, the lowest and the highest response; NULL if it cannot reach either.
#' @noRd
off_bounds <- function(mean, bounds) {
  if (is.null(bounds)) return(mean)
  pmin(pmax(mean, bounds[1] + .Machine$double.eps), bounds[2] * (1 - .Machine$double.eps))
}

#' @param finite Logical vector, one element for each of `rows`.
#' @param what String, the quantity that must be finite.
#' @noRd
check_determined <- function(finite, what, fit, rows) {
  if (all(finite)) return(invisible())
  stop_gsbps(
    "The ", what, " is not finite in ", show_rows(attr(fit_model(fit)$frame, "row.names")[rows[!finite]]),
    ", so the data do not determine the model there. See ?gsbps_convergence."
  )
}

#' The point at the posterior mean of the linear predictor, which costs one draw however many rows there are
#' @noRd
central_point <- function(fit) {
  rows <- seq_len(nrow(fit_model(fit)$frame))
  point <- new_point(fit, rows)
  point$eta <- posterior_mean(link_target(fit, 0), fit, rows)
  point$mean <- point$family$mean(point$eta, point$parameters)
  point
}

new_point <- function(fit, rows) {
  model <- fit_model(fit)
  list(
    family = model_family(model), parameters = lapply(family_draws(fit), stats::median),
    y = unname(model$response$y[rows]), weights = unname(model_weights(model)[rows])
  )
}

#' @param target List from `new_target()`.
#' @noRd
posterior_mean <- function(target, fit, rows) {
  frame <- take_rows(fit_model(fit)$frame[target$columns], rows)
  unname(target_summary(target, frame, summary_request(fit, "none"))[, "fit"])
}

#' The `request` that `target_summary()` takes
#' @noRd
summary_request <- function(fit, interval, level = 0.95) {
  list(interval = interval, level = level, deriv = 0, count = draw_count(fit))
}

apply_link <- function(family, mean) {
  family$glm_link$linkfun(as.numeric(mean))
}

point_log_density <- function(point, eta) {
  point$family$log_density(point$y, eta, point$weights, point$parameters)
}

#' @param point List from `new_point()`.
#' @param seed Whole number.
#' @noRd
quantile_residuals <- function(point, seed) {
  cdf <- function(strict) point$family$cdf(point$y, point$eta, point$weights, point$parameters, strict)
  place <- cdf(FALSE)
  if (point$family$discrete) {
    # Derived, so that the stream is not the one from which a user simulated the data.
    share <- with_private_seed(derive_seed(seed, "ties"), stats::runif(length(place)))
    place <- share * place + (1 - share) * cdf(TRUE)
  }
  # The upper tail cannot be told from 1 beyond this, and the lower one is treated alike.
  edge <- .Machine$double.eps
  replace(stats::qnorm(pmin(pmax(place, edge), 1 - edge)), point$weights == 0, NA)
}

#' New observations as a target; the frame must hold their "(weights)"
#'
#' @param parameters List from `family_draws()`.
#' @noRd
observation_target <- function(fit, family, parameters) {
  new_target(NULL, NULL, function(frame, reduce) {
    link <- link_predictor(fit, frame)
    function(rows) {
      eta <- link(rows)
      family$random(eta, rep(frame[["(weights)"]][rows], each = nrow(eta)), parameters)
    }
  })
}

# Every row uses the same random numbers, so its interval does not depend on the other rows and a band is not ragged.
summarise_observations <- function(fit, frame, family, parameters, request) {
  link <- link_predictor(fit, frame)
  heavy <- heavy_tailed_rows(fit_model(fit)$terms, frame) | isTRUE(request$medians)
  skewed <- !family$linear
  result <- empty_summary(nrow(frame), skewed = TRUE)
  for (rows in row_chunks(nrow(frame), request$count)) {
    eta <- link(rows)
    weights <- frame[["(weights)"]][rows]
    y <- private_streams(fit_seed(fit), rep("y", length(rows)), function(j) {
      family$random(eta[, j], weights[j], parameters)
    })
    # The expected response decides: the mean of a rare count is rightly outside its interval of 0 to 0.
    centre <- column_moments(family$mean(eta, parameters), FALSE, heavy[rows], skewed)
    stray <- if (skewed) centre[, "stray"] == 1 else FALSE
    result[rows, ] <- cbind(
      centre[, 1], column_moments(y, TRUE, heavy[rows] | stray)[, 2],
      t(column_quantiles(y, c(1 - request$level, 1 + request$level) / 2, family$discrete)), stray
    )
  }
  result
}

#' The numbers of `count` random draws, repeated only if the fit has too few
#' @noRd
sample_draws <- function(fit, count) {
  sample.int(draw_count(fit), count, replace = count > draw_count(fit))
}

#' New responses, as a matrix of simulations by fitted rows; binomial ones are proportions
#'
#' @param count Integer, the number of simulations.
#' @param chosen Integer vector of the `count` draws to simulate from.
#' @noRd
simulate_responses <- function(fit, count, chosen = sample_draws(fit, count)) {
  model <- fit_model(fit)
  check_limit(as.numeric(count) * nrow(model$frame), "numbers", "simulated values", "Ask for fewer simulations.")
  link <- link_predictor(fit, reduce = function(draws) draws[chosen, , drop = FALSE])
  parameters <- lapply(family_draws(fit), `[`, chosen)
  family <- model_family(model)
  weights <- family$response$row_weights(model)
  values <- matrix(NA_real_, count, nrow(model$frame))
  for (rows in row_chunks(nrow(model$frame), count)) {
    values[, rows] <- family$random(link(rows), rep(weights[rows], each = count), parameters)
  }
  values
}

#' Prepare the pointwise log likelihood
#'
#' @return `function(rows)`, which gives a matrix of draws by those rows of the model's frame.
#' @noRd
log_likelihood <- function(fit) {
  model <- fit_model(fit)
  family <- model_family(model)
  link <- link_predictor(fit)
  parameters <- family_draws(fit)
  weights <- model_weights(model)
  function(rows) {
    eta <- link(rows)
    for_each_draw <- function(values) rep(values[rows], each = nrow(eta))
    values <- suppressWarnings(
      family$log_density(for_each_draw(model$response$y), eta, for_each_draw(weights), parameters)
    )
    check_determined(is.finite(colSums(values)), "log likelihood of some draws", fit, rows)
    values
  }
}
