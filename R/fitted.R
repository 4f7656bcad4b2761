#' Fitted values
#'
#' @param object A fit from [gsbps_fit()].
#' @param ... Not used.
#' @return A numeric vector: for each row that was fitted, the posterior mean of the expected response, which for a
#'   binomial fit is a probability. With `na.action = na.exclude`, rows that were left out give `NA`. Where a few
#'   extreme draws would decide the mean, it is the median, with a message; see [predict.gsbps()].
#' @seealso [predict.gsbps()] for intervals and new data.
#' @examples
#' fit <- gsbps_fit(dist ~ ps(speed, k = 8), cars, family = gaussian(), cores = 1, seed = 1)
#' head(fitted(fit))
#' @importFrom stats fitted
#' @export
fitted.gsbps <- function(object, ...) {
  if ("newdata" %in% dot_names(...)) stop_gsbps("fitted() has no argument `newdata`. Write predict(fit, newdata).")
  predict.gsbps(object)
}
