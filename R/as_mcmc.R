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
#' The multivariate statistic also needs more draws than columns. With fewer, give `multivariate = FALSE`.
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
