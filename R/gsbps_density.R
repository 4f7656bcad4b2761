#' Estimate a density
#'
#' Bins a sample and smooths the counts with a Poisson P-spline, as in section 4.1 of Gressani and Eilers (2024). Each
#' posterior draw is scaled to integrate to 1, so the intervals are those of the density itself. The range, the bins and
#' the basis are chosen from the data, and the posterior decides how smooth the curve is.
#'
#' @section Range:
#' The density is 0 outside its range. An end that you do not give lies past the last value by the distance that the
#' three outermost values span, so it follows both a long tail and an abrupt end. It does not cross 0 if the data have
#' one sign. Give a bound that you know, as in `range = c(0, Inf)` or `range = c(0, 1)`.
#'
#' @section Bins:
#' Bins include their left edge, and the last one also its right edge. By default there are five between each pair of
#' knots; `plot()` merges them into a readable histogram.
#'
#' With long tails or a far outlier, equal bins would leave the bulk of the sample in one or two of them. Bins and knots
#' are then equally spaced in `asinh((x - centre) / scale)`, so they widen in the tails. Densities, probabilities and
#' quantiles are always on the scale of `x`. Giving `binwidth` makes all bins equally wide.
#'
#' @section Rounded and tied values:
#' Tied values are spread evenly over the interval that was rounded to them, and knots are kept at least that far
#' apart, so rounding leaves no comb. The same goes for marked heaping, as of ages at multiples of 5. If `binwidth` is a
#' multiple of the rounding step, values are counted as they are.
#'
#' A value that is repeated in otherwise continuous data, such as an excess of zeros, has no density: it shows as a
#' narrow peak, and is better modelled separately.
#'
#' @param x The sample: a vector of numbers, dates (`Date`), times (`POSIXct`) or durations (`difftime`), with at least
#'   two distinct values. Missing values are left out. For dates, times and durations the density is per day.
#' @param k Whole number of at least 4, the number of B-splines. `NULL` takes 40, more for a sharp peak (up to 200), and
#'   fewer for coarse bins or coarse rounding.
#' @param order 1, 2 or 3, the order of the penalty. Heavy smoothing leads to a uniform, an exponential or a normal
#'   shape.
#' @param binwidth Positive number or duration, the width of every bin; `NULL` chooses the bins. For dates and times a
#'   number counts days.
#' @param range Two values of the same kind as `x`, the ends of the support. An end that is `NA` or infinite is chosen
#'   from the data, as both are for `NULL`.
#' @param ... Arguments of [gsbps_fit()] that govern the run: `sampler`, `chains`, `iter`, `warmup`, `thin`, `seed`,
#'   `cores`, `init`, `progress` and `control`.
#' @param prior An object from [gsbps_prior()]. Unless it says otherwise, `1/sqrt(lambda)` is half-Cauchy(0, 1). The
#'   paper's prior is `gsbps_prior(a_delta = 1e-4, b_delta = 1e-4, nu = 2)`.
#' @return A fit of class `c("gsbps_density", "gsbps", "mcmc.list")`, with draws of `theta[1]`, ..., `lambda` and
#'   `delta`. `predict()`, `quantile()`, `simulate()` and `plot()` describe the distribution. The other verbs of a
#'   fit, such as `fitted()`, `residuals()` and `model.frame()`, describe the model of the bins' counts.
#' @inherit ps references
#' @seealso [predict.gsbps_density()], [simulate.gsbps_density()] and [plot.gsbps_density()].
#' @examples
#' fit <- gsbps_density(faithful$eruptions, cores = 1, seed = 1)
#' fit
#' plot(fit)
#' predict(fit, c(2, 3, 4.5), interval = "credible")
#' @export
gsbps_density <- function(x, k = NULL, order = 3, binwidth = NULL, range = NULL, ..., prior = gsbps_prior()) {
  if (missing(x)) stop_gsbps("gsbps_density() needs a sample, `x`.")
  settings <- run_settings(..., caller = "gsbps_density")
  if (!is.null(k)) k <- check_whole(k, "k", lowest = 4, highest = limits$k)
  sample <- read_sample(x, substitute(x))
  bins <- bin_sample(sample$values, read_support(range, sample), read_binwidth(binwidth, sample), k)
  model <- histogram_model(bins, order, complete_prior(prior, published = FALSE))
  density <- c(sample[names(sample) != "values"], bins[c("stretch", "range", "rounding", "equal")])
  sample_model(model, settings, match.call(), class = "gsbps_density", extras = list(density = density))
}

#' @param bins List from `bin_sample()`.
#' @noRd
histogram_model <- function(bins, order, prior) {
  variable <- if (bins$stretch$depth == 0) "x" else "stretched_x"
  midpoints <- bins$ends[1] + diff(bins$ends) * (seq_along(bins$counts) - 0.5) / length(bins$counts)
  histogram <- stats::setNames(data.frame(bins$counts, midpoints), c("count", variable))
  smooth <- call("ps", as.name(variable), k = bins$k, order = order, range = bins$ends)
  new_model(call("gsbps_fit", formula = call("~", quote(count), smooth), data = histogram), topenv(), "poisson", prior)
}

#' What a density fit knows of its sample and its bins; see `read_sample()` and `bin_sample()`
#' @noRd
density_info <- function(fit) {
  fit_info(fit)$density
}
