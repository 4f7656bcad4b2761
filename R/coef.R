#' Posterior means of the coefficients
#'
#' @param object A fit from [gsbps_fit()].
#' @param ... Not used.
#' @return A named numeric vector: the coefficients of the linear terms, then those of each [ps()] and [re()] term.
#'   Linear terms that were left out as redundant do not appear.
#' @examples
#' fit <- gsbps_fit(breaks ~ wool + tension, warpbreaks, family = "negbin", cores = 1, seed = 1)
#' coef(fit)
#' @importFrom stats coef
#' @export
coef.gsbps <- function(object, ...) {
  colMeans(pooled_draws(object, coefficient_positions(fit_info(object, "object")$model)))
}
