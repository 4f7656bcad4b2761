# Cells are not independent: a holiday or a change of staff holds up many at once. So all that is still to come shares
# one more factor, whose size is learnt from how far the model would have erred in the series' own past.

# The standard deviation of that factor's logarithm has a half-t prior with 3 degrees of freedom and this scale.
shared_error_scale <- 0.15
shared_error_grid <- seq(0, 1, by = 0.005)

# Past nowcasts overlap, so that their errors together count as this many.
independent_errors <- 10

# They start from every second period of the window's second half, but at most this far back.
farthest_origin <- 30

# Periods of about the same age are judged together.
age_groups <- c(0, 1, 2, 4, 8, 16)

#' The posterior of that standard deviation, as a probability for each point of its grid
#' @noRd
shared_error_posterior <- function(fit) {
  errors <- past_errors(fit)
  log_likelihood <- vapply(shared_error_grid, function(sd) {
    variance <- pmin(errors$variance, 10) + sd^2
    sum(stats::dnbinom(errors$came, 1 / expm1(variance), mu = errors$expected * exp(variance / 2), log = TRUE))
  }, 0)
  logs <- log_likelihood * min(1, independent_errors / length(errors$came)) +
    stats::dt(shared_error_grid / shared_error_scale, 3, log = TRUE)
  proportions(exp(logs - max(logs)))
}

#' Nowcasts from earlier origins, against what has come since
#'
#' Each refit is one step of Fisher's scoring from the posterior mean, at the hyperparameters' medians.
#'
#' @return A data frame of how many cases `came`, how many were `expected`, and the model's own `variance` of the
#'   logarithm of that, Poisson's apart.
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
    data.frame(came = c(total(cells$count[since])), expected, variance)
  }))
}
