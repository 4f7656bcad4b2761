#' Estimate a density
#'
#' Bins a sample and smooths the counts with a Poisson P-spline, as in section 4.1 of Gressani and Eilers (2024). Each
#' posterior draw is scaled to integrate to 1, so the intervals are those of the density itself. The range, the bins and
#' the basis are chosen from the data, and the posterior decides how smooth each part of the curve is. A sample that
#' is known only by its counts in classes can be fitted too.
#'
#' @section Range:
#' The density is 0 outside its range. An end that you do not give follows the data. If the outermost values show that
#' the density stops abruptly, it lies just past the last of them. Otherwise, as in a tail or behind a small cluster, it
#' leaves the curve room to fall. It does not cross 0 if the data have one sign. A small sample cannot show an abrupt
#' end, so give a bound that you know, as in `range = c(0, Inf)` or `range = c(0, 1)`.
#'
#' @section Bins:
#' Bins include their left edge, and the last one also its right edge. By default there are five between each pair of
#' knots; `plot()` merges them into a readable histogram.
#'
#' Bins and knots are equally spaced in `x`, or else in `asinh((x - centre) / scale)`, so that they widen in the tails.
#' That stretched axis is taken for long tails or a far outlier, and for a skewed or spiked sample that it explains
#' clearly better. Densities, probabilities and quantiles are always on the scale of `x`. Giving `binwidth` makes all
#' bins equally wide.
#'
#' @section Rounded and tied values:
#' Tied values are spread evenly over the interval that was rounded to them, and knots are kept at least that far
#' apart, so rounding leaves no comb. The same goes for marked heaping, as of ages at multiples of 5. If `binwidth` is a
#' multiple of the rounding step, values are counted as they are.
#'
#' A value that is repeated in otherwise continuous data, such as an excess of zeros, has no density: it shows as a
#' narrow peak, whose width means nothing, and is better modelled separately.
#'
#' @section Grouped samples:
#' Give `counts` and `breaks` if only the numbers in some classes are known. Classes may be coarse and unequal, and the
#' outermost may be open, as in `breaks = c(0, 1, seq(5, 85, 5), Inf)`. Each count is Poisson, and its mean is the
#' curve's integral over the class: the composite link of Eilers (2007). The counts fix each class's probability. The
#' shape within a class rests on the smoothness of the curve, so the band stays open there however large the sample is.
#' A feature narrower than its class cannot be seen, and the band does not allow for it.
#'
#' Labels can stand for `breaks`: `"0-4"`, `"5 to 9"`, `"(0,5]"`, `"<1"`, `"under 5"`, `"85+"`, `"85 and over"`. Each
#' class ends where the next starts, so `"0-4"` before `"5-9"` runs from 0 to 5, as ages do. For values that were
#' rounded to the nearest unit, give the breaks as numbers. Labelled classes are put in increasing order.
#'
#' An open class ends where a normal tail through the last classes would leave a thousandth of it, and a message of
#' class `gsbps_open_class_message` gives that place. Set it with `range`, as in `range = c(0, 110)`. The prior has
#' the density die away towards that end, so for a density that stops abruptly give a finite break instead. An open
#' class does not cross 0 if the breaks have one sign. Far quantiles in an open class are extrapolations.
#'
#' If classes widen steadily, as those of incomes do, the axis is stretched to make them about equally wide; a long
#' tail stretches it too. There are two knot intervals to a typical class, but seldom more than a sample would get.
#' Unless `prior` gives `b_delta`, the half-Cauchy prior is scaled to hold for differences between typical classes.
#'
#' A long class that holds hundreds of thousands of values slows the chains: the run may take a minute, and warn.
#'
#' @section The plain model:
#' `adaptive = FALSE, layout = "plain", prior = gsbps_prior(epsilon = 1e-6)` gives a model that is faster, but less
#' accurate, and whose intervals are too narrow at sharp features. For the paper's model, give `binwidth`, `range`,
#' `adaptive = FALSE` and `prior = gsbps_prior(a_delta = 1e-4, b_delta = 1e-4, nu = 2, epsilon = 1e-6)`.
#'
#' @param x The sample: a vector of numbers, dates (`Date`), times (`POSIXct`) or durations (`difftime`), with at least
#'   two distinct values. Missing values are left out. For dates, times and durations the density is per day. A
#'   result of [hist()], or a table of classes such as `table(cut(x, 5))`, is taken as `counts`.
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
#' @param prior An object from [gsbps_prior()]. Unless it says otherwise, `1/sqrt(lambda)` is half-Cauchy(0, 1),
#'   `epsilon` is 0, and `adaptive_df` and `adaptive_shape` are 2; for a grouped sample they are as in [ps()].
#' @param adaptive Logical. If `TRUE`, each difference has its own weight `omega`, as in [ps()], so that the density can
#'   be sharp in one place and smooth in another.
#' @param layout String, how the range and the axis are chosen. `"shape"` is described below. With `"plain"`, an open
#'   end always lies past the last value by the distance that the three outermost values span, the axis is stretched
#'   only for long tails, and a repeated value is not widened into a peak. Classes are then never stretched.
#' @param counts Vector of whole numbers, in place of `x`: how many values lie in each class. At least three must be
#'   above 0.
#' @param breaks Increasing vector of numbers, dates, times or durations, one longer than `counts`, which may start with
#'   `-Inf` and end with `Inf`. Or a character vector or factor with a label for each class; `NULL` takes the names of
#'   `counts` as labels.
#' @return A fit of class `c("gsbps_density", "gsbps", "mcmc.list")`, with draws of `theta[1]`, ..., `lambda`, `delta`
#'   and, if `adaptive`, `omega[1]`, .... `predict()`, `quantile()`, `simulate()` and `plot()` describe the
#'   distribution. The other verbs of a fit, such as `fitted()`, `residuals()` and `model.frame()`, describe the model
#'   of the counts in the bins or classes.
#' @references Gressani, O. and Eilers, P. H. C. (2024). Gibbs sampling for Bayesian P-splines.
#'   \doi{10.48550/arXiv.2406.03336}
#'
#'   Eilers, P. H. C. (2007). Ill-posed problems with counts, the composite link model and penalized likelihood.
#'   *Statistical Modelling*, 7, 239-254.
#' @seealso [predict.gsbps_density()], [simulate.gsbps_density()] and [plot.gsbps_density()].
#' @examples
#' fit <- gsbps_density(faithful$eruptions, cores = 1, seed = 1)
#' fit
#' plot(fit)
#' predict(fit, c(2, 3, 4.5), interval = "credible")
#'
#' \donttest{
#' # Only the counts in some classes, of which the last is open
#' ages <- c("0-19" = 9, "20-39" = 31, "40-59" = 118, "60-69" = 163, "70-79" = 287, "80+" = 392)
#' grouped <- gsbps_density(counts = ages, range = c(0, 110), cores = 1, seed = 1)
#' plot(grouped, xlab = "Age at death")
#' quantile(grouped, c(0.5, 0.9), interval = "credible")
#' }
#' @export
gsbps_density <- function(x, k = NULL, order = 3, binwidth = NULL, range = NULL, ..., prior = gsbps_prior(),
                          adaptive = TRUE, layout = c("shape", "plain"), counts = NULL, breaks = NULL) {
  if (missing(x) && is.null(counts)) stop_gsbps("gsbps_density() needs a sample, `x`, or `counts` and `breaks`.")
  settings <- run_settings(..., caller = "gsbps_density")
  if (!is.null(k)) k <- check_whole(k, "k", lowest = 4, highest = limits$k)
  adaptive <- check_flag(adaptive, "adaptive")
  layout <- check_choice(layout, "layout", c("shape", "plain"))
  options <- list(
    k = k, order = order, binwidth = binwidth, range = range, prior = prior, adaptive = adaptive, layout = layout
  )
  built <- if (is.null(counts) && is.null(breaks) && !holds_classes(x)) {
    build_ungrouped(read_sample(x, substitute(x)), options)
  } else {
    build_grouped(read_classes(if (!missing(x)) x, counts, breaks, match.call()), options)
  }
  sample_model(built$model, settings, match.call(), class = "gsbps_density", extras = built["density"])
}

#' @param sample List from `read_sample()`.
#' @param options List of the arguments of `gsbps_density()` that shape the model.
#' @return A list of the `model` and of what `density_info()` gives.
#' @noRd
build_ungrouped <- function(sample, options) {
  support <- read_support(options$range, sample)
  bins <- bin_sample(sample$values, support, read_binwidth(options$binwidth, sample), options$k, options$layout)
  list(
    model = histogram_model(bins, options$order, options$adaptive, density_prior(options$prior, options$adaptive)),
    density = c(sample[names(sample) != "values"], bins[c("stretch", "range", "rounding", "equal")])
  )
}

# Bolder than those of ps(): a log density is far rougher in a valley or at a spike than along a flank. Still bolder
# ones gain little and mix more slowly.
density_adaptation <- list(adaptive_df = 2, adaptive_shape = 2)

density_prior <- function(prior, adaptive) {
  complete <- complete_prior(prior, published = FALSE)
  open <- if (adaptive) setdiff(names(density_adaptation), names(prior))
  replace(complete, open, density_adaptation[open])
}

#' @param bins List like that from `bin_sample()`, perhaps with `labels` for the rows.
#' @noRd
histogram_model <- function(bins, order, adaptive, prior) {
  variable <- if (bins$stretch$depth == 0) "x" else "stretched_x"
  histogram <- stats::setNames(data.frame(bins$counts, bins$places), c("count", variable))
  smooth <- call("ps", as.name(variable), k = bins$k, order = order, range = bins$ends)
  if (adaptive) smooth$adaptive <- TRUE
  row.names(histogram) <- bins$labels
  call <- call("gsbps_fit", formula = call("~", quote(count), smooth), data = histogram)
  new_model(call, topenv(), "poisson", prior, published = TRUE)
}

#' What a density fit knows of its sample and its bins; see `read_sample()`, `bin_sample()` and `build_grouped()`
#' @noRd
density_info <- function(fit) {
  fit_info(fit)$density
}

# The arguments of gsbps_density() as plain numbers. Dates, times and durations become days; see `as_days()`.

#' @param x The sample, as given.
#' @param expression The code that gave it.
#' @return A list of the sorted `values`, their `name`, `prototype` and `size`, and the number `missing`.
#' @noRd
read_sample <- function(x, expression) {
  if (inherits(x, c("formula", "table", "histogram"))) stop_argument("x", "the observations themselves", x)
  name <- sample_name(x, expression)
  if (is.data.frame(x) && ncol(x) == 1) x <- x[[1]]
  if (inherits(x, "POSIXlt")) x <- as.POSIXct(x)
  check_limit(NROW(x), "rows", "values")
  values <- sort(as_numbers(as_days(x), "`x`", seq_len(NROW(x))))
  sample <- list(
    values = values, name = name, prototype = covariate_prototype(x), size = length(values),
    missing = NROW(x) - length(values)
  )
  check_sample_spread(sample)
  sample
}

sample_name <- function(x, expression) {
  if (length(dim(x)) == 2 && length(colnames(x)) == 1) return(colnames(x))
  short_label(expression)
}

short_label <- function(expression) {
  if (called_name(expression) %in% c("$", "[[") && !is.numeric(expression[[3]])) expression <- expression[[3]]
  if (is.character(expression) && length(expression) == 1) return(expression)
  text <- if (is.language(expression)) deparse(expression, width.cutoff = 100, nlines = 2)
  if (length(text) == 1 && nchar(text, "bytes") <= 40) text else "x"
}

# Bins need some digits of their own beyond those that the values share.
least_relative_spread <- 1e-12

check_sample_spread <- function(sample) {
  if (sample$size == 0) stop_gsbps("`x` must have at least two distinct values, but is empty or all missing.")
  ends <- sample$values[c(1, sample$size)]
  if (diff(ends) <= least_relative_spread * max(abs(ends))) {
    stop_gsbps(
      "`x` must have at least two distinct values, but is constant: every value is ",
      show_values(from_covariate(sample, ends[1])), if (diff(ends) > 0) " to 12 digits", "."
    )
  }
  if (!is.finite(4 * max(abs(ends)))) stop_gsbps("`x` must be rescaled: its range is too wide for the arithmetic.")
}

#' Values of the same kind as a sample, as numbers that may be missing or infinite
#'
#' Plain numbers are read in the sample's own unit.
#'
#' @param sample List with a `prototype`.
#' @param name String, the argument's name.
#' @noRd
on_sample_scale <- function(values, sample, name) {
  kind <- covariate_kind(sample$prototype)
  given <- values
  if (is.logical(values) && all(is.na(values))) values <- as.numeric(values)
  if (is.numeric(values)) values <- `attributes<-`(as.numeric(values), attributes(sample$prototype))
  days <- if (covariate_kind(values) == kind && NCOL(given) == 1) as_days(values)
  if (!is.numeric(days)) stop_argument(name, paste("a vector of", kind), given)
  as.numeric(days)
}

#' The given range as two numbers, NA for an end that is open
#' @noRd
read_support <- function(range, sample) {
  if (is.null(range)) return(c(NA_real_, NA_real_))
  ends <- on_sample_scale(range, sample, "range")
  if (length(ends) != 2 || isTRUE(ends[1] >= ends[2])) stop_argument("range", "two increasing values", range)
  slack <- edge_tolerance * diff(sample$values[c(1, sample$size)])
  outside <- sample$values[which(sample$values < ends[1] - slack | sample$values > ends[2] + slack)]
  if (length(outside) > 0) {
    stop_gsbps(
      "`range`, ", show_values(range), ", must enclose the data, but leaves out ",
      show_values(from_covariate(sample, outside)), "."
    )
  }
  replace(ends, !is.finite(ends), NA)
}

read_binwidth <- function(binwidth, sample) {
  if (is.null(binwidth)) return(NULL)
  kind <- covariate_kind(sample$prototype)
  if (kind == "durations") binwidth <- on_sample_scale(binwidth, sample, "binwidth")
  if (kind != "numbers" && inherits(binwidth, "difftime")) binwidth <- as_days(binwidth)
  check_positive(binwidth, "binwidth")
}
