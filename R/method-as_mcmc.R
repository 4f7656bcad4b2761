#' A fit's draws as plain coda objects
#'
#' A fit is already an `mcmc.list`, so coda's functions take it as it is. Subsets and windows of a fit are `mcmc.list`
#' objects too: they keep the draws and lose the model. As in coda, choose iterations with `window()`, because
#' `x[i, ]` gives a list of bare matrices.
#'
#' The coefficients of a centred smooth obey an exact linear constraint, so their covariance matrix is singular, and the
#' multivariate statistic of [coda::gelman.diag()] would fail on it. That function calls `as.mcmc.list()`, which
#' therefore rounds one column for each constraint that it finds in the draws, by less than a ten-thousandth of the
#' column's standard deviation. It searches 400 columns, and rounds any further ones unseen. A subset that may hold a
#' constraint has the further class `gsbps_draws`, and is treated in the same way. The fit itself, its subsets,
#' `as.matrix()` and `as.mcmc()` hold the unrounded draws.
#'
#' The multivariate statistic also needs more distinct draws than columns. With fewer, give `multivariate = FALSE`.
#'
#' @param x A fit of any kind, as from [gsbps_fit()].
#' @param ... Not used: an argument that would be ignored is an error.
#' @return `as.mcmc()` gives one `mcmc` matrix of all draws, chain after chain. `as.mcmc.list()` gives an `mcmc.list`
#'   without the model.
#' @examples
#' inventions <- data.frame(year = 1860:1959, count = as.numeric(discoveries))
#' fit <- gsbps_fit(count ~ ps(year, k = 8), inventions, seed = 1)
#' coda::HPDinterval(coda::as.mcmc(fit))
#' coda::gelman.diag(fit)
#' coda::gelman.diag(window(fit[1:2], start = 500))
#' @importFrom coda as.mcmc as.mcmc.list
#' @export
as.mcmc.gsbps <- function(x, ...) {
  check_no_extras(dot_names(...), "x", "as.mcmc")
  if (length(x) == 1) x[[1]] else coda::mcmc(pooled_draws(x))
}

#' @rdname as.mcmc.gsbps
#' @method as.mcmc.list gsbps
#' @export
as.mcmc.list.gsbps <- function(x, ...) {
  check_no_extras(dot_names(...), "x", "as.mcmc.list")
  structure(break_constraints(lapply(x, identity)), class = "mcmc.list")
}

#' @method as.mcmc.list gsbps_draws
#' @export
as.mcmc.list.gsbps_draws <- as.mcmc.list.gsbps

#' @export
`[.gsbps` <- function(x, i, j, drop = TRUE) {
  mark_constrained(NextMethod())
}

#' @export
`[.gsbps_draws` <- `[.gsbps`

#' @importFrom stats window
#' @export
window.gsbps <- function(x, start, end, thin, ...) {
  check_no_extras(setdiff(dot_names(...), "extend"), names(formals(window.gsbps)), "window")
  mark_constrained(NextMethod())
}

#' @export
window.gsbps_draws <- window.gsbps

#' @importFrom utils head
#' @export
head.gsbps <- function(x, n, ...) {
  check_no_extras(dot_names(...), c("x", "n"), "head")
  mark_constrained(NextMethod())
}

#' @export
head.gsbps_draws <- head.gsbps

#' @importFrom utils tail
#' @export
tail.gsbps <- function(x, n, ...) {
  check_no_extras(setdiff(dot_names(...), c("keepnums", "addrownums")), c("x", "n"), "tail")
  mark_constrained(NextMethod())
}

#' @export
tail.gsbps_draws <- tail.gsbps

#' Give a subset the class by which `as.mcmc.list()` finds it, unless coda can do without
#'
#' @param subset What coda's method returned, which need not be an `mcmc.list`.
#' @noRd
mark_constrained <- function(subset) {
  if (inherits(subset, "mcmc.list") && length(subset) > 1 && may_be_constrained(unclass(subset))) {
    class(subset) <- c("gsbps_draws", "mcmc.list")
  }
  subset
}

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
