# Finds exact linear constraints among the columns of draws, and breaks them by rounding. `chains` is always a list of
# `mcmc` objects of one size.

# The search costs the cube of its columns: about a fifth of a second for this many.
most_searched_columns <- 400

# An eigenvalue of the correlation matrix below this is lost in the error of a Cholesky factorisation.
null_eigenvalue <- 1e-12

# The largest change of a draw, as a share of its column's standard deviation.
rounding_share <- 9e-5

may_be_constrained <- function(chains) {
  columns <- NCOL(chains[[1]])
  columns > 1 && (columns > searched_columns(chains) || ncol(find_constraints(chains)) > 0)
}

break_constraints <- function(chains) {
  columns <- NCOL(chains[[1]])
  if (columns < 2) return(chains)
  # With too few draws the covariance is singular whatever is rounded.
  unseen <- if (columns <= free_draws(chains)) setdiff(seq_len(columns), seq_len(searched_columns(chains)))
  round_columns(chains, c(pivot_columns(find_constraints(chains)), unseen))
}

# The highest rank that the covariance within chains can have.
free_draws <- function(chains) {
  length(chains) * (NROW(chains[[1]]) - 1)
}

searched_columns <- function(chains) {
  min(NCOL(chains[[1]]), free_draws(chains), most_searched_columns)
}

#' Some draws less their chain's mean, as one matrix
#'
#' @param rows,columns Integer vectors, or TRUE for all.
#' @noRd
within_chains <- function(chains, rows, columns) {
  do.call(rbind, lapply(chains, function(chain) {
    draws <- .subset(chain, rows, columns, drop = FALSE)
    draws - rep(colMeans(draws), each = nrow(draws))
  }))
}

#' The combinations of the searched columns, each standardised, that do not vary
#'
#' @return Numeric matrix of columns by constraints, an orthonormal basis.
#' @noRd
find_constraints <- function(chains) {
  count <- searched_columns(chains)
  # A constraint holds in every draw, so a few more draws than columns show it.
  rows <- evenly_spaced(seq_len(nrow(chains[[1]])), ceiling(2 * count / length(chains)) + 20)
  products <- crossprod(within_chains(chains, rows, seq_len(count)))
  varies <- is.finite(diag(products)) & diag(products) > .Machine$double.xmin
  if (sum(varies) < 2) return(matrix(0, count, 0))
  spectrum <- eigen(stats::cov2cor(products[varies, varies]), symmetric = TRUE)
  constant <- spectrum$values < null_eigenvalue
  basis <- matrix(0, count, sum(constant))
  basis[varies, ] <- spectrum$vectors[, constant]
  basis
}

#' One column for each constraint, such that rounding them all breaks every constraint
#'
#' Each is the last that weighs much in a constraint not yet broken; a column of little weight would not break it.
#'
#' @param basis Matrix from `find_constraints()`.
#' @noRd
pivot_columns <- function(basis) {
  pivots <- integer(ncol(basis))
  for (i in seq_along(pivots)) {
    weight <- rowSums(basis^2)
    pivots[i] <- max(which(weight >= max(weight) / 10))
    broken <- basis[pivots[i], ] / sqrt(weight[pivots[i]])
    basis <- basis - tcrossprod(basis %*% broken, broken)
  }
  pivots
}

#' @param columns Integer vector.
#' @noRd
round_columns <- function(chains, columns) {
  if (length(columns) == 0) return(chains)
  spread <- sqrt(colSums(within_chains(chains, TRUE, columns)^2) / free_draws(chains))
  # Columns that mirror each other would still do so on one grid, so each gets its own.
  grid <- 1 + (columns * sqrt(2)) %% 1
  lapply(chains, function(chain) {
    draws <- .subset(chain, TRUE, columns, drop = FALSE)
    # Small draws keep their leading digits, so that a positive parameter stays positive.
    size <- pmin(abs(draws), rep(spread, each = nrow(draws)))
    step <- 2^floor(log2(rounding_share * size)) * rep(grid, each = nrow(draws))
    rounded <- round(draws / step) * step
    stepless <- which(!is.finite(rounded)) # zeros and constant columns
    chain[, columns] <- replace(rounded, stepless, draws[stepless])
    chain
  })
}
