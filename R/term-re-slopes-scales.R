# The covariance of random slopes, in the user's form and the sampler's. All of it works on many draws at once, and
# without matrix products, whose rounding would depend on how many. A "factor" is a list of the rows of a matrix whose
# tcrossprod() is the covariance; each is a matrix of draws by that row's entries.

#' @param sd,partial Matrices of draws by standard deviations, and by the partial correlations of
#'   gsbps.term.Correlations; the second has no columns if all are 0.
#' @noRd
covariance_factor <- function(sd, partial) {
  lapply(seq_len(ncol(sd)), function(b) {
    row <- matrix(0, nrow(sd), ncol(sd))
    row[, b] <- sd[, b]
    for (a in seq_len(if (ncol(partial) > 0) b - 1 else 0)) {
      z <- partial[, choose(b - 1, 2) + a]
      row[, c(a, b)] <- row[, b] * cbind(z, sqrt(1 - z^2))
    }
    row
  })
}

# Just inside the limit of gsbps.term.Correlations.
largest_correlation <- 1 - 1.001e-6

#' The partial correlations behind plain ones. Numbers that form no correlation matrix get those of a near one
#'
#' @param cor Matrix of draws by the pairs of `slope_pairs()`.
#' @noRd
partial_correlations <- function(term, cor) {
  pairs <- slope_pairs(term)
  partial <- cor * 0
  for (pair in seq_len(nrow(pairs))) {
    factor <- covariance_factor(matrix(1, nrow(cor), length(term$columns)), partial)
    earlier <- factor[[pairs[pair, 1]]]
    later <- factor[[pairs[pair, 2]]]
    z <- (cor[, pair] - rowSums(earlier * later)) / (earlier[, pairs[pair, 1]] * later[, pairs[pair, 2]])
    partial[, pair] <- pmin(pmax(z, .Machine$double.eps - 1), 1 - .Machine$double.eps)
  }
  partial
}

#' The `sd`, `cor` and any `theta` of coefficients that are a matrix times the given ones
#'
#' @param draws List with `sd`, partial correlations as `cor`, and perhaps `theta`.
#' @noRd
transform_slopes <- function(term, draws, map) {
  combine <- function(parts) {
    lapply(seq_along(parts), function(b) Reduce(`+`, Map(`*`, parts[map[b, ] != 0], map[b, map[b, ] != 0])))
  }
  factor <- combine(covariance_factor(draws$sd, draws$cor))
  for (b in seq_along(factor)) draws$sd[, b] <- sqrt(rowSums(factor[[b]]^2))
  pairs <- slope_pairs(term)
  for (pair in seq_len(nrow(pairs))) {
    ends <- pairs[pair, ]
    draws$cor[, pair] <- rowSums(factor[[ends[1]]] / draws$sd[, ends[1]] * factor[[ends[2]]] / draws$sd[, ends[2]])
  }
  if (is.null(draws$theta)) return(draws)
  places <- split(seq_len(ncol(draws$theta)), seq_along(factor))
  by_column <- lapply(places, function(own) draws$theta[, own, drop = FALSE])
  draws$theta[, unlist(places)] <- do.call(cbind, combine(by_column))
  draws
}

slopes_to_user <- function(term, draws) {
  draws$sd <- term$unit / sqrt(draws$sd)
  transform_slopes(term, draws, term$map)
}

slopes_to_sampler <- function(term, draws) {
  # Starting values may give only a part of the covariance.
  if (anyNA(c(draws$sd, draws$cor)) && !all(is.na(c(draws$sd, draws$cor)))) {
    draws$cor[is.na(draws$cor)] <- 0
    draws$sd[is.na(draws$sd)] <- term$unit * diag(term$map)[is.na(draws$sd)]
  }
  draws$cor <- partial_correlations(term, draws$cor)
  draws <- transform_slopes(term, draws, backsolve(term$map, diag(nrow(term$map))))
  draws$sd <- pmin((term$unit / draws$sd)^2, largest_lambda)
  draws$cor <- pmin(pmax(partial_correlations(term, draws$cor), -largest_correlation), largest_correlation)
  draws
}
