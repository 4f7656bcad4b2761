#' A fit's draws as plain coda objects
#'
#' A fit is already an `mcmc.list`, so coda's functions take it as it is. Subsets and windows of a fit are plain
#' `mcmc.list` objects: they keep the draws and lose the model.
#'
#' The coefficients of a centred smooth sum to zero, so their covariance matrix is singular, and the multivariate
#' statistic of [coda::gelman.diag()] would fail on it. That function calls `as.mcmc.list()`, which therefore rounds the
#' last coefficient of each centred smooth, by less than a ten-thousandth of its standard deviation. The fit itself,
#' `as.matrix()` and `as.mcmc()` hold the unrounded draws.
#'
#' @param x A fit of any kind, as from [gsbps_fit()].
#' @param ... Not used.
#' @return `as.mcmc()` gives one `mcmc` matrix of all draws, chain after chain. `as.mcmc.list()` gives an `mcmc.list`
#'   without the model.
#' @examples
#' inventions <- data.frame(year = 1860:1959, count = as.numeric(discoveries))
#' fit <- gsbps_fit(count ~ ps(year, k = 8), inventions, seed = 1)
#' coda::HPDinterval(coda::as.mcmc(fit))
#' coda::gelman.diag(fit)
#' @importFrom coda as.mcmc as.mcmc.list
#' @export
as.mcmc.gsbps <- function(x, ...) {
  if (length(x) == 1) x[[1]] else coda::mcmc(pooled_draws(x))
}

#' @rdname as.mcmc.gsbps
#' @method as.mcmc.list gsbps
#' @export
as.mcmc.list.gsbps <- function(x, ...) {
  chains <- lapply(x, identity)
  for (column in redundant_columns(chains[[1]])) {
    digits <- 4 - floor(log10(stats::sd(pooled_draws(x, column))))
    if (!is.finite(digits)) next
    for (i in seq_along(chains)) chains[[i]][, column] <- round(.subset(chains[[i]], TRUE, column), digits)
  }
  structure(chains, class = "mcmc.list")
}

#' The last column of each vector parameter whose elements sum to zero
#'
#' @param chain An `mcmc` matrix.
#' @noRd
redundant_columns <- function(chain) {
  draw <- .subset(chain, 1, TRUE)
  vectors <- split(seq_along(draw), sub("\\[[0-9]+\\]$", "", colnames(chain)))
  sums_to_zero <- function(columns) abs(sum(draw[columns])) < 1e-9 * sum(abs(draw[columns]))
  vapply(Filter(sums_to_zero, vectors), max, 0L, USE.NAMES = FALSE)
}
