# Cells are not independent: a holiday or a change of staff holds up many at once. So all that is still to come shares
# one more factor, whose size is learnt from how far the model would have erred in the series' own past.

# That factor's logarithm is Student's t, cut off where it would overflow a mean. Its scale has a half-t prior.
shared_error_df <- 4
largest_shared_error <- 3
shared_error_scale <- 0.15
shared_error_grid <- seq(0, 1, by = 0.005)

# Past nowcasts overlap, so that their errors together count as this many. Their weight halves every few periods back.
independent_errors <- 4
error_half_life <- 7

# They start from every second period of the window's second half, but at most this far back.
farthest_origin <- 30

# Periods of about the same age are judged together.
age_groups <- c(0, 1, 2, 4, 8, 16)

#' The logarithm of the shared factor, one for each draw
#' @noRd
shared_errors <- function(fit) {
  chances <- scale_posterior(past_errors(fit))
  count <- draw_count(fit)
  errors <- with_private_seed(derive_seed(fit_seed(fit), "shared"), {
    stats::rt(count, shared_error_df) * sample(shared_error_grid, count, TRUE, chances)
  })
  pmin(pmax(errors, -largest_shared_error), largest_shared_error)
}

#' A probability for each point of the grid
#'
#' @param errors Data frame from `past_errors()`; NULL if the series has no past.
#' @noRd
scale_posterior <- function(errors) {
  logs <- stats::dt(shared_error_grid / shared_error_scale, 3, log = TRUE)
  if (!is.null(errors)) {
    weights <- proportions(0.5^(errors$back / error_half_life)) * min(independent_errors, nrow(errors))
    logs <- logs + vapply(shared_error_grid, function(scale) {
      variance <- pmin(errors$variance, 10) + scale^2
      mean <- errors$expected * exp(variance / 2)
      sum(weights * stats::dnbinom(errors$came, 1 / expm1(variance), mu = mean, log = TRUE))
    }, 0)
  }
  proportions(exp(logs - max(logs)))
}

#' Nowcasts from earlier origins, against what has come since
#'
#' Each refit is one step of Fisher's scoring from the posterior mean, at the hyperparameters' medians.
#'
#' @return A data frame of how far `back` the origin is, how many cases `came`, how many were `expected`, and the
#'   model's own `variance` of the logarithm of that, Poisson's apart.
#' @noRd
past_errors <- function(fit) {
  triangle <- fit_triangle(fit)
  cells <- window_cells(triangle)
  cells <- cells[cells$is_fitted, ]
  model <- fit_model(fit)
  regression <- penalised_regression(model, median_smoothing(fit), banded_basis)
  point <- central_point(fit)
  rho <- point$parameters[[1]]
  weights <- point$mean / (1 + point$mean / rho)
  working <- weights * (point$eta - model$scaling$shift + point$y / point$mean - 1)
  precision <- Matrix::crossprod(regression$root)
  origins <- nrow(triangle$counts) - seq(1, min(farthest_origin, triangle$window %/% 2), by = 2)
  do.call(rbind, lapply(origins[origins >= triangle$began + fewest_report_periods - 2], function(origin) {
    known <- cells$reported <= origin
    since <- which(!known & cells$row <= origin)
    if (length(since) == 0 || !any(cells$count[known] > 0)) return(NULL)
    root <- chol(as.matrix(posterior_curvature(regression$design, precision, weights * known)))
    whiten <- function(vectors) backsolve(root, as.matrix(vectors), transpose = TRUE)
    design <- as.matrix(regression$design[since, , drop = FALSE])
    coefficients <- backsolve(root, whiten(Matrix::crossprod(regression$design, working * known)))
    means <- exp(pmin(pmax(c(design %*% coefficients) + model$scaling$shift, -30), 30))
    total <- function(values) rowsum(values, findInterval(origin - cells$row[since], age_groups))
    expected <- c(total(means))
    variance <- colSums(whiten(t(total(design * means) / expected))^2) + c(total(means^2)) / (rho * expected^2)
    data.frame(back = nrow(triangle$counts) - origin, came = c(total(cells$count[since])), expected, variance)
  }))
}
