# Residuals and degrees of freedom need one distribution for each row, not one for each draw. A "point" holds it: the
# rows' `y`, `weights`, `eta` and `mean`, the `family`, and its `parameters` at their posterior medians.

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
  stats::make.link(family$link)$linkfun(as.numeric(mean))
}

point_log_density <- function(point, eta) {
  point$family$log_density(point$y, eta, point$weights, point$parameters)
}

#' The numbers of the rows of positive weight
#' @noRd
weighted_rows <- function(model) {
  seq_len(nrow(model$frame))[used_rows(model)]
}

#' At most `most` elements of a vector, evenly spaced from the first to the last
#' @noRd
evenly_spaced <- function(values, most) {
  if (length(values) <= most) values else values[round(seq(1, length(values), length.out = most))]
}
