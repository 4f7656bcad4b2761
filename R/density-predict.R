#' The density, distribution function and quantiles of a density fit
#'
#' Each posterior draw is a distribution that integrates to 1 on the fit's range. These methods evaluate every draw,
#' and summarise the results or return them. They need no Java.
#'
#' Densities and probabilities are summarised by their posterior mean and standard deviation. Quantiles are summarised
#' by their posterior median and [mad()], because in a long tail a few draws would decide the mean.
#'
#' @param object,x A fit from [gsbps_density()].
#' @param newdata Vector of the same kind as the sample, or a data frame with one such column; `NULL` for the midpoints
#'   of the bins, or for a fine grid if the sample was grouped. With `type = "quantile"` it holds probabilities. A
#'   missing value gives `NA`.
#' @param type String: `"density"`, `"cdf"` for the distribution function, or `"quantile"` for its inverse.
#' @param interval String: `"none"`, `"credible"` for each value by itself, or `"simultaneous"` for all at once.
#' @inheritParams predict.gsbps
#' @param draws Logical. If `TRUE`, return the draws, from which any function of the distribution gets an interval.
#' @param probs Numeric vector of probabilities.
#' @param names Logical. If `TRUE`, results are named by their percentages.
#' @return A vector with an element for each value. With an interval, a data frame of `fit`, `se`, `lower` and `upper`.
#'   With `draws = TRUE`, a numeric matrix of draws by values, chain after chain. Quantiles of dates, times and
#'   durations have the sample's class; their `se` and their draws are in days.
#' @examples
#' fit <- gsbps_density(faithful$eruptions, cores = 1, seed = 1)
#' predict(fit, c(2, 3, 4.5), interval = "credible")
#'
#' # The share of eruptions that last under three minutes
#' predict(fit, 3, type = "cdf", interval = "credible")
#' quantile(fit, c(0.1, 0.5, 0.9), interval = "credible")
#'
#' # Where is the upper mode?
#' minutes <- seq(3.5, 5, by = 0.01)
#' quantile(minutes[max.col(predict(fit, minutes, draws = TRUE), "first")], c(0.025, 0.5, 0.975))
#' @export
predict.gsbps_density <- function(object, newdata = NULL, type = c("density", "cdf", "quantile"),
                                  interval = c("none", "credible", "simultaneous"), level = 0.95, draws = FALSE, ...) {
  check_no_extras(dot_names(...), names(formals(predict.gsbps_density)), "predict")
  density <- fit_info(object, "object")$density
  if (identical(type, "response")) type <- "density"
  type <- check_choice(type, "type", c("density", "cdf", "quantile"))
  request <- density_request(object, interval, level, draws)
  if (type == "quantile") return(density_quantiles(object, as_probabilities(newdata, "newdata"), request))
  x <- density_points(object, newdata)
  inside <- which(if (type == "cdf") x > density$range[1] & x < density$range[2] else is_in_range(x, density$range))
  u <- to_stretched(density$stretch, pmin(pmax(x[inside], density$range[1]), density$range[2]))
  values <- evaluate_curves(object, u, type, request)
  if (type == "density") values <- values * stretch_slope(density$stretch, u)
  result <- matrix(as.numeric(type == "cdf" & x >= density$range[2]) + ifelse(is.na(x), NA, 0), length(x), ncol(values))
  colnames(result) <- colnames(values)
  result[!is.na(x), colnames(result) == "se"] <- 0
  result[inside, ] <- values
  if (request$draws) t(result) else as_prediction(result)
}

#' @rdname predict.gsbps_density
#' @importFrom stats quantile
#' @export
quantile.gsbps_density <- function(x, probs = c(0.025, 0.25, 0.5, 0.75, 0.975),
                                   interval = c("none", "credible", "simultaneous"), level = 0.95, draws = FALSE,
                                   names = TRUE, ...) {
  check_no_extras(setdiff(dot_names(...), "na.rm"), base::names(formals(quantile.gsbps_density)), "quantile")
  fit_info(x, "x")
  result <- density_quantiles(x, as_probabilities(probs, "probs"), density_request(x, interval, level, draws))
  if (!check_flag(names, "names")) return(result)
  labels <- base::names(stats::quantile(0, probs))
  if (is.data.frame(result)) return(`row.names<-`(result, make.unique(labels)))
  if (is.matrix(result)) `colnames<-`(result, labels) else stats::setNames(result, labels)
}

# In an empty margin a few draws decide the mean. It is kept all the same: it is the density of a new value, and only
# it integrates to 1.
density_request <- function(fit, interval, level, draws) {
  list(
    interval = check_interval(interval, c("none", "credible", "simultaneous")), level = check_level(level),
    draws = check_flag(draws, "draws"), deriv = 0, count = draw_count(fit), means = TRUE
  )
}

as_probabilities <- function(p, name) {
  if (!(is.numeric(p) && all(p >= 0 & p <= 1, na.rm = TRUE))) stop_argument(name, "probabilities from 0 to 1", p)
  as.numeric(p)
}

density_points <- function(fit, newdata) {
  density <- density_info(fit)
  model <- fit_model(fit)
  if (is.null(newdata)) {
    bins <- if (is_grouped(density)) fine_bins(model$terms[[1]]$k) else nrow(model$frame)
    return(from_stretched(density$stretch, bin_midpoints(model$terms[[1]]$range, bins)))
  }
  if (is.list(newdata) && !inherits(newdata, "POSIXlt")) {
    column <- if (length(newdata) == 1) 1 else intersect(c(density$name, "x"), names(newdata))[1]
    if (is.na(column)) {
      stop_gsbps("`newdata` must be a vector or have the column ", quoted(density$name), ", but has ",
                 show_argument(names(newdata)), ".")
    }
    newdata <- newdata[[column]]
  }
  on_sample_scale(newdata, density, "newdata")
}

is_in_range <- function(x, range) {
  x >= range[1] - edge_tolerance * min(abs(range[1]), diff(range)) &
    x <= range[2] + edge_tolerance * min(abs(range[2]), diff(range))
}

as_prediction <- function(summary) {
  if (ncol(summary) == 1) unname(summary[, 1]) else as.data.frame(summary)
}

#' The density of the stretched variable or its distribution function, as a matrix of points by draws or by summaries
#'
#' Bands are built on the log or logit scale, which keeps a simultaneous one within bounds.
#' @noRd
evaluate_curves <- function(fit, u, type, request) {
  curves <- density_curves(fit)
  prepare <- function(frame, reduce) {
    u <- frame[[1]]
    if (type == "density") return(smooth_curve(curves$term, curves, u))
    function(rows) stats::qlogis(pmin(pmax(curve_probabilities(curves, u[rows]), 1e-300), 1 - 1e-16))
  }
  back <- if (type == "density") exp else stats::plogis
  target <- new_target(curves$term$variable, list(curves$term), prepare, linear = FALSE, back = back)
  frame <- new_frame(stats::setNames(list(u), curves$term$variable), .set_row_names(length(u)))
  if (!request$draws) return(target_summary(target, frame, request))
  check_draw_size(as.numeric(request$count) * length(u))
  t(target_draws(target, frame, request$count))
}

density_quantiles <- function(fit, p, request) {
  density <- density_info(fit)
  curves <- density_curves(fit)
  known <- p[!is.na(p)]
  index <- match(p, known)
  draws_at <- function(rows) {
    sample_quantiles(density, curves, matrix(known[rows], request$count, length(rows), byrow = TRUE))
  }
  if (request$draws) {
    check_draw_size(as.numeric(request$count) * length(p))
    target <- new_target(NULL, NULL, function(frame, reduce) draws_at)
    return(target_draws(target, data.frame(known), request$count)[, index, drop = FALSE])
  }
  summary <- summarise_chunks(
    draws_at, length(known), request$count, request$interval, request$level,
    back = function(x) pmin(pmax(x, density$range[1]), density$range[2]), heavy = rep(TRUE, length(known))
  )
  result <- as_prediction(summary[index, , drop = FALSE])
  if (!is.data.frame(result)) return(from_covariate(density, result))
  places <- c("fit", "lower", "upper")
  replace(result, places, lapply(result[places], function(x) from_covariate(density, x)))
}

#' `curve_quantiles()` on the scale of the sample
#' @noRd
sample_quantiles <- function(density, curves, p) {
  pmin(pmax(from_stretched(density$stretch, curve_quantiles(curves, p)), density$range[1]), density$range[2])
}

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
