# What a fit says of each row's distribution. Residuals and degrees of freedom need one distribution for each row, not
# one for each draw. A "point" holds it: what observed_rows() gives, the rows' `eta` and `mean`, the `family`, and its
# `parameters`. Those are at their posterior medians or, if they have a predictor, at its mean. The pointwise likelihood
# uses every draw.

#' The point whose mean is the fitted value
#'
#' @param rows Integer vector, rows of the model's frame.
#' @noRd
fitted_point <- function(fit, rows = seq_len(nrow(fit_model(fit)$frame))) {
  family <- model_family(fit_model(fit))
  # Where no link leads back from the mean, the predictor keeps its own.
  point <- if (family$shifted) new_point(fit, rows) else central_point(fit, rows)
  point$mean <- posterior_mean(response_target(fit, 0, "mean"), fit, rows)
  check_determined(is.finite(point$mean), "fitted value", fit, rows)
  point$mean <- off_bounds(point$mean, family$response$bounds)
  if (family$shifted) point$eta <- apply_link(family, point$mean) - family$link_of_mean(0, point$parameters)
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
central_point <- function(fit, rows = seq_len(nrow(fit_model(fit)$frame))) {
  point <- new_point(fit, rows)
  point$eta <- posterior_mean(link_target(fit, 0), fit, rows)
  point$mean <- point$family$mean(point$eta, point$parameters)
  point
}

new_point <- function(fit, rows) {
  model <- fit_model(fit)
  parameters <- lapply(family_draws(fit), stats::median)
  if (!is.null(model$predictors)) {
    predicted <- lapply(row_distributions(fit, reduce = mean_draw)(rows)$parameters, c)
    parameters <- utils::modifyList(predicted, parameters)
  }
  c(list(family = model_family(model), parameters = parameters), observed_rows(model, rows))
}

#' @param target List from `new_target()`.
#' @noRd
posterior_mean <- function(target, fit, rows) {
  entry <- if ("(time)" %in% target$columns) "(entry)"
  frame <- take_rows(observed_frame(fit_model(fit))[c(target$columns, entry)], rows)
  target$columns <- names(frame)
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

#' @param point List from `new_point()`.
#' @param seed Whole number.
#' @noRd
quantile_residuals <- function(point, seed) {
  cdf <- function(strict) observed_cdf(point$family, point, point$eta, point$parameters, strict)
  place <- cdf(FALSE)
  if (point$family$discrete || !is.null(point$lower)) {
    # Derived, so that the stream is not the one from which a user simulated the data.
    share <- with_private_seed(derive_seed(seed, "ties"), stats::runif(length(place)))
    place <- share * place + (1 - share) * cdf(TRUE)
  }
  # The upper tail cannot be told from 1 beyond this, and the lower one is treated alike.
  edge <- .Machine$double.eps
  replace(stats::qnorm(pmin(pmax(place, edge), 1 - edge)), point$weights == 0, NA)
}

#' Prepare the pointwise log likelihood
#'
#' @return `function(rows)`, which gives a matrix of draws by those rows of the model's frame.
#' @noRd
log_likelihood <- function(fit) {
  at <- row_log_densities(fit)
  function(rows) {
    values <- at(rows)
    check_determined(is.finite(colSums(values)), "log likelihood of some draws", fit, rows)
    values
  }
}

#' The same for rows that the fit may not have seen, and that some draws may therefore find impossible
#'
#' @param data A model whose frame and response hold the rows.
#' @param reduce As for `link_predictor()`.
#' @noRd
row_log_densities <- function(fit, data = fit_model(fit), reduce = identity) {
  family <- model_family(fit_model(fit))
  distribution <- row_distributions(fit, observed_frame(data), reduce)
  weights <- model_weights(data)
  function(rows) {
    at <- distribution(rows)
    observed <- observed_rows(data, rows, nrow(at$eta), weights)
    values <- suppressWarnings(observed_log_density(family, observed, at$eta, at$parameters))
    if (anyNA(values)) replace(values, is.na(values), -Inf) else values
  }
}
