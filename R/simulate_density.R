#' Simulate samples from a density fit
#'
#' Each simulated sample comes from one posterior draw of the density, so the samples differ by the fit's uncertainty as
#' well as by chance. Values are not rounded, even if the data were.
#'
#' @param object A fit from [gsbps_density()].
#' @param nsim Whole number of samples.
#' @inheritParams simulate.gsbps
#' @param size Whole number of values in each sample; `NULL` for as many as were fitted.
#' @return A data frame with the columns `sim_1`, `sim_2`, ..., of the same kind as the sample, and the attribute `seed`
#'   that [simulate()] describes.
#' @examples
#' fit <- gsbps_density(faithful$waiting, cores = 1, seed = 1)
#' simulate(fit, nsim = 3, seed = 1, size = 5)
#' @export
simulate.gsbps_density <- function(object, nsim = 1, seed = NULL, size = NULL, ...) {
  check_no_extras(dot_names(...), names(formals(simulate.gsbps_density)), "simulate")
  density <- fit_info(object, "object")$density
  nsim <- check_whole(nsim, "nsim")
  size <- if (is.null(size)) density$size else check_whole(size, "size")
  check_limit(as.numeric(nsim) * size, "numbers", "simulated values", "Ask for fewer simulations.")
  with_simulation_seed(seed, {
    values <- simulate_samples(object, nsim, size)
    columns <- lapply(seq_len(nsim), function(i) from_covariate(density, values[i, ]))
    new_frame(stats::setNames(columns, paste0("sim_", seq_len(nsim))), .set_row_names(size))
  })
}

#' A matrix of `count` samples by `size` values, by inversion
#' @noRd
simulate_samples <- function(fit, count, size) {
  curves <- density_curves(fit, sample_draws(fit, count))
  values <- matrix(NA_real_, count, size)
  for (columns in row_chunks(size, count)) {
    uniform <- matrix(stats::runif(count * length(columns)), count)
    values[, columns] <- sample_quantiles(density_info(fit), curves, uniform)
  }
  values
}
