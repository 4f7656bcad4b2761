# Cubic B-splines on equally spaced knots, and their difference penalty. A row of the basis has four non-zero values.

# A point this close to an end of the range, relative to its width, is on it: the gap is rounding error.
edge_tolerance <- 1e-10

#' @param term A smooth term of a model.
#' @param x Numeric vector, from `smooth_covariate()`.
#' @noRd
smooth_position <- function(term, x) {
  (x - term$range[1]) / (term$range[2] - term$range[1])
}

knot_intervals <- function(term) {
  if (term$cyclic) term$k else term$k - 3
}

is_outside <- function(term, x) {
  !term$cyclic & abs(smooth_position(term, x) - 0.5) > 0.5 + edge_tolerance
}

#' The knot `interval` of each point, counted from 0 at the start of the range, and the `fraction` of it passed
#' @noRd
locate_knots <- function(term, x) {
  position <- smooth_position(term, x)
  count <- knot_intervals(term)
  scaled <- count * if (term$cyclic) position %% 1 else position
  interval <- floor(scaled)
  edge <- which(interval < 0 | interval >= count)
  edge <- edge[!is_outside(term, x[edge])]
  interval[edge] <- pmin(pmax(interval[edge], 0), count - 1)
  list(interval = interval, fraction = scaled - interval)
}

# The four pieces of the B-spline in rows; powers 0 to 3 of the fraction in columns.
spline_pieces <- matrix(c(1, -3, 3, -1, 4, 0, -6, 3, 1, 3, 3, -3, 0, 0, 0, 1), 4, byrow = TRUE) / 6

#' The non-zero part of the basis, or of its derivative with respect to the covariate
#'
#' @param deriv 0, 1 or 2.
#' @return A list of two matrices of points by 4: the coefficients' `index`, which passes 1 or `k` outside the range,
#'   and their `weight`.
#' @noRd
sparse_basis <- function(term, x, deriv = 0) {
  place <- locate_knots(term, x)
  u <- place$fraction
  zero <- numeric(length(u))
  powers <- switch(deriv + 1, c(zero + 1, u, u * u, u * u * u), c(zero, zero + 1, 2 * u, 3 * u * u),
                   c(zero, zero, zero + 2, 6 * u))
  per_unit <- (knot_intervals(term) / diff(term$range))^deriv
  index <- outer(place$interval, 0:3, `+`)
  if (term$cyclic) index <- index %% term$k
  list(index = index + 1, weight = tcrossprod(matrix(powers, ncol = 4), spline_pieces * per_unit))
}

#' The dense basis, points by `k`, for points within the range
#' @noRd
smooth_basis <- function(term, x, deriv = 0) {
  sparse <- sparse_basis(term, x, deriv)
  basis <- matrix(0, length(x), term$k)
  basis[cbind(seq_along(x), c(sparse$index))] <- sparse$weight
  basis
}

#' `colMeans(smooth_basis(term, x))` without the dense matrix
#' @noRd
mean_basis <- function(term, x) {
  place <- locate_knots(term, x)
  u <- place$fraction
  moments <- rowsum(cbind(1, u, u * u, u * u * u), as.integer(place$interval))
  index <- outer(as.integer(rownames(moments)), 0:3, `+`) %% term$k + 1
  totals <- rowsum(c(tcrossprod(moments, spline_pieces)), c(index))
  replace(numeric(term$k), as.integer(rownames(totals)), totals / length(x))
}

difference_matrix <- function(term) {
  identity <- diag(term$k)
  if (term$cyclic) identity <- rbind(identity, identity[seq_len(term$order), , drop = FALSE])
  diff(identity, differences = term$order)
}

#' A root of a smooth's prior precision, for coefficients on the sampler's scale, `theta / term$unit`
#'
#' @param prior List from `complete_prior()`.
#' @param lambda Number.
#' @param omega Numeric vector, an adaptive smooth's weight for each difference.
#' @param ... Other hyperparameters, which do not enter.
#' @noRd
smooth_root <- function(term, prior, lambda, omega = 1, ...) {
  ridge <- if (prior$epsilon > 0) lambda * prior$epsilon else prior$tau
  rbind(difference_matrix(term) * sqrt(lambda * omega), diag(sqrt(ridge), term$k))
}

smooth_precision <- function(term, prior, lambda, omega = 1) {
  crossprod(smooth_root(term, prior, lambda, omega))
}

# Draws of one smooth at any points. Past its range the coefficients go on as the prior's random walk does.

#' @param draws List from `term_draws()`.
#' @param x Numeric vector of all the points that will be asked for.
#' @param reduce Function applied to the matrix of draws by coefficients.
#' @return `function(rows, deriv, multiplier)`, which gives a matrix of draws by those elements of `x`.
#' @noRd
smooth_curve <- function(term, draws, x, reduce = identity) {
  steps <- forecast_steps(term, x)
  backwards <- continue_walk(draws$theta[, term$order:1, drop = FALSE], steps[1], term, draws, "before")
  forwards <- continue_walk(draws$theta[, term$k - term$order:1 + 1, drop = FALSE], steps[2], term, draws, "after")
  theta <- reduce(cbind(backwards[, rev(seq_len(steps[1])), drop = FALSE], draws$theta, forwards))
  function(rows, deriv = 0, multiplier = 1) {
    basis <- sparse_basis(term, x[rows], deriv)
    sparse_product(theta, basis$index + steps[1], basis$weight * multiplier)
  }
}

#' How many coefficients the points need before the first and after the last
#' @noRd
forecast_steps <- function(term, x) {
  if (term$cyclic || length(x) == 0) return(c(0, 0))
  intervals <- locate_knots(term, range(x))$interval
  steps <- pmax(c(-intervals[1], intervals[2] - knot_intervals(term) + 1), 0)
  check_limit(max(steps), "forecast", paste("knot intervals past the range of", term$label), paste0(
    "The fit covers ", quoted(term$variable), " from ", show_values(from_covariate(term, term$range[1])), " to ",
    show_values(from_covariate(term, term$range[2])), "; check its unit in `newdata`."
  ))
  steps
}

#' @param last Matrix of draws by the `order` outermost coefficients, the outermost last.
#' @param side String that names the stream of random steps. A longer walk starts with the steps of a shorter one.
#' @noRd
continue_walk <- function(last, steps, term, draws, side) {
  if (steps == 0) return(last[, 0, drop = FALSE])
  order <- term$order
  extrapolation <- -(-1)^(order:1) * choose(order, order:1)
  walk <- cbind(last, matrix(0, nrow(last), steps))
  spread <- term$unit / sqrt(c(draws$lambda)) / sqrt(end_weight(term, draws, side))
  with_private_seed(derive_seed(draws$seed, side), for (step in seq_len(steps)) {
    noise <- if (term$adaptive_df > 0) spread * stats::rt(nrow(walk), term$adaptive_df) else centred_normal(spread)
    window <- walk[, step - 1 + seq_len(order), drop = FALSE]
    walk[, order + step] <- keep_shape(c(window %*% extrapolation) + noise, window, term, side)
  })
  walk[, -seq_len(order), drop = FALSE]
}

#' The regional weight at one end of an adaptive smooth, which a forecast keeps
#'
#' A fit holds only products of factors. Each difference's own has mean 1, so the mean over the outermost of the eight
#' smallest regions stands for those that they share.
#' @noRd
end_weight <- function(term, draws, side) {
  if (!isTRUE(is.finite(term$adaptive_shape))) return(1)
  inwards <- if (side == "before") seq_along(term$omega) else rev(seq_along(term$omega))
  rowMeans(draws$omega[, utils::head(inwards, ceiling(length(inwards) / 8)), drop = FALSE])
}
