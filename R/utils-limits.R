#' Limits on the size of a fit
#'
#' A request past one of these limits is refused at once, with an error that names the limit.
#'
#' | What | At most |
#' |---|---|
#' | Rows of data | 10,000,000 |
#' | B-splines in one smooth, `k`; with a `shape` | 2,000; 100 |
#' | Coefficients in one model, over all its formulas; `ar1()` has one for each row | 50,000 |
#' | Covariates in one smooth | 3 |
#' | Coefficients in a smooth of two covariates; of three; in `ti()` | 1,600; 1,000; 400 |
#' | Random coefficients of one group, as in `(1 + x + z \| g)` | 10 |
#' | Ordered levels of an ordinal response | 100 |
#' | Columns of linear terms, counting every level of a factor | 5,000 |
#' | Knot intervals by which a prediction passes a smooth's range | 2,000 |
#' | New coefficients that a forecast of a surface needs | 10,000 |
#' | Bins of a density | 1,000,000 |
#' | Coefficients in [gsbps_laplace()] | 2,000 |
#' | Rows times squared coefficients in [gsbps_laplace()] | 10,000,000,000 |
#' | Days or weeks of an epidemic curve or a nowcast; classes of a grouped sample | 5,000 |
#' | Daily lags of a serial interval | 2,000 |
#' | Days or weeks of delay in a nowcast, `max_delay` | 365 |
#' | Chains | 1,000 |
#' | Iterations of one chain, `iter` | 1,000,000,000 |
#' | Kept draws, over all chains | 10,000,000 |
#' | Stored numbers: kept draws times parameters | 1,000,000,000 |
#'
#' @section Memory:
#' Below the limits, memory can still be short. Draws live in R and take 8 bytes for each stored number; raise `thin`
#' to keep fewer. They leave Java in small batches, so a long run needs no more Java heap than a short one.
#'
#' The data and each chain's working arrays live in the Java heap. Before sampling, a fit works out how much they need.
#' If the heap is too small, the error gives both sizes and the line that enlarges it; see [gsbps_java].
#'
#' @name gsbps_limits
NULL

limits <- list(
  rows = 1e7,
  k = 2000,
  coefficients = 5e4,
  margins = 3,
  surface = 1600,
  volume = 1000,
  interaction = 400,
  slopes = 10,
  levels = 100,
  linear_columns = 5000,
  forecast = 2000,
  tensor_forecast = 1e4,
  bins = 1e6,
  laplace_coefficients = 2000,
  laplace_work = 1e10,
  periods = 5000,
  lags = 2000,
  delays = 365,
  chains = 1000,
  iterations = 1e9,
  draws = 1e7,
  numbers = 1e9
)

#' Refuse a size that is past its limit
#'
#' @param size Number, the size asked for.
#' @param limit String, a name in `limits`.
#' @param what String, the plural noun for what was counted.
#' @param advice String, a sentence that says how to get below the limit.
#' @noRd
check_limit <- function(size, limit, what = limit, advice = NULL) {
  if (isTRUE(size <= limits[[limit]])) return(invisible(size))
  stop_gsbps(
    "This needs ", show_count(size), " ", what, ", and the limit is ", show_count(limits[[limit]]),
    " (see ?gsbps_limits).", if (!is.null(advice)) " ", advice,
    class = "gsbps_limit_error"
  )
}
