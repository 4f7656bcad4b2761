#' Simulate responses
#'
#' Draws new responses for the rows that were fitted, from the posterior predictive distribution. Each simulation uses
#' its own posterior draw, so simulations differ by the uncertainty of the fit as well as by chance. Random intercepts
#' keep their groups. Under `family = "cox"` the new times are censored as the data are, and under any other family
#' no new value is censored; see [gsbps_family].
#'
#' @param object A fit from [gsbps_fit()].
#' @param nsim Whole number of simulations.
#' @param seed Whole number, which leaves your random numbers alone; or `NULL` to let [set.seed()] govern the result.
#' @param ... Not used: a misspelt argument is an error.
#' @return A data frame with columns `sim_1`, `sim_2`, ..., and the attribute `seed` that [stats::simulate()] describes.
#'   Each column has the form of the response: numbers, logical values, a factor, a matrix of successes and failures, or
#'   under `"cox"` a `Surv` object. Counts are doubles, so they may pass 2^31. With `na.action = na.exclude`, rows that
#'   were left out give `NA`.
#' @seealso [predict.gsbps()], whose `interval = "prediction"` with `draws = TRUE` simulates for new data.
#' @examples
#' inventions <- data.frame(year = 1860:1959, count = as.numeric(discoveries))
#' fit <- gsbps_fit(count ~ ps(year, k = 12), inventions, cores = 1, seed = 1)
#' replicates <- simulate(fit, nsim = 200, seed = 1)
#' mean(sapply(replicates, max) >= max(inventions$count))
#' @importFrom stats simulate
#' @export
simulate.gsbps <- function(object, nsim = 1, seed = NULL, ...) {
  check_no_extras(dot_names(...), names(formals(simulate.gsbps)), "simulate")
  model <- fit_info(object, "object")$model
  nsim <- check_whole(nsim, "nsim")
  with_simulation_seed(seed, {
    values <- simulate_responses(object, nsim)
    as_given <- model_family(model)$response$as_given
    columns <- lapply(seq_len(nsim), function(i) as_given(values[i, ], model))
    padded_frame(model, stats::setNames(columns, paste0("sim_", seq_len(nsim))))
  })
}

#' A data frame of columns for the fitted rows, with rows of NA for those that `na.exclude` left out
#'
#' @param columns Named list of vectors and matrices.
#' @noRd
padded_frame <- function(model, columns) {
  rows <- fitted_rows(model, character())
  new_frame(take_rows(columns, rows$index), rows$row_names)
}
