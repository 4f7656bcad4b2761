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
  spread <- if (term$adaptive_df > 0) draws$step / sqrt(draws$end_weights[[side]])
  with_private_seed(derive_seed(draws$seed, side), for (step in seq_len(steps)) {
    noise <- if (term$adaptive_df > 0) {
      spread * stats::rt(nrow(walk), term$adaptive_df)
    } else {
      centred_normal(draws$step)
    }
    walk[, order + step] <- walk[, step - 1 + seq_len(order), drop = FALSE] %*% extrapolation + noise
  })
  walk[, -seq_len(order), drop = FALSE]
}

#' `theta %*% t(basis)` for a sparse basis, touching only the coefficients in use
#'
#' @param index,weight Matrices of points by 4, as from `sparse_basis()`.
#' @noRd
sparse_product <- function(theta, index, weight) {
  if (nrow(theta) == 1) return(rbind(rowSums(theta[c(index)] * weight)))
  product <- matrix(0, nrow(theta), nrow(index))
  for (points in split(seq_len(nrow(index)), as.integer(index[, 1]))) {
    product[, points] <- tcrossprod(theta[, index[points[1], ], drop = FALSE], weight[points, , drop = FALSE])
  }
  product
}
