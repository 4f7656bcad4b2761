#' Show a density fit
#'
#' `plot()` draws the histogram of the sample with the density and its band, or the distribution function.
#' `ggplot2::autoplot()` gives the same picture as a ggplot. `print()` describes the sample, the bins and the run.
#'
#' Unless you chose `binwidth`, the fit's narrow bins are merged into a readable histogram. If the sample has long tails
#' or a far outlier, the plot shows its bulk and says how many values lie outside; set `xlim` to see more.
#'
#' A grouped sample has a bar for each class, whose area is its share. An open class's bar reaches the end of the range.
#'
#' @param x,object A fit from [gsbps_density()].
#' @param type String: `"density"` or `"cdf"`; or `"trace"` or `"residuals"` (of the bins' counts), as in
#'   [plot.gsbps()].
#' @param interval String: `"credible"`, `"simultaneous"` or `"none"`.
#' @param level Number between 0 and 1, the probability of the band.
#' @param xlim Two values of the same kind as the sample, the part of the axis to show; `NULL` chooses it.
#' @param ... For `plot()`, graphical arguments such as `main`, `xlab` and `col`.
#' @return `plot()` and `print()` return `x`, invisibly; `autoplot()` returns a ggplot.
#' @examples
#' fit <- gsbps_density(rivers, range = c(0, Inf), cores = 1, seed = 1)
#' fit
#' plot(fit, xlab = "Length (miles)")
#' plot(fit, type = "cdf")
#' @export
plot.gsbps_density <- function(x, type = c("density", "cdf", "trace", "residuals"),
                               interval = c("credible", "simultaneous", "none"), level = 0.95, xlim = NULL, ...) {
  type <- density_view(x, type, "x")
  if (type %in% c("trace", "residuals")) return(plot.gsbps(x, type, level = level, xlim = xlim, ...))
  check_graphical(dot_names(...))
  draw_panel(density_panel(x, type, interval, level, xlim), ...)
  invisible(x)
}

#' @rdname plot.gsbps_density
#' @method autoplot gsbps_density
#' @exportS3Method ggplot2::autoplot gsbps_density
autoplot.gsbps_density <- function(object, # nolint: object_name_linter.
                                   type = c("density", "cdf", "trace", "residuals"),
                                   interval = c("credible", "simultaneous", "none"), level = 0.95, xlim = NULL, ...) {
  type <- density_view(object, type, "object")
  if (type %in% c("trace", "residuals")) return(autoplot.gsbps(object, type, level = level, ...))
  check_no_extras(dot_names(...), names(formals(autoplot.gsbps_density)), "autoplot")
  ggplot_panels(list(density_panel(object, type, interval, level, xlim)))
}

density_view <- function(fit, type, name) {
  fit_info(fit, name)
  if (identical(type, "fit")) "density" else check_choice(type, "type", eval(formals(plot.gsbps_density)$type))
}

density_panel <- function(fit, type, interval, level, xlim) {
  density <- density_info(fit)
  interval <- check_interval(interval, eval(formals(plot.gsbps_density)$interval))
  sample <- cumulative_counts(fit)
  view <- if (!is.null(xlim)) read_view(xlim, density)
  if (is.null(view)) view <- if (is_grouped(density)) classes_view(fit) else bulk_view(density, sample)
  grid <- from_covariate(density, view_grid(density, view, fit_model(fit)$terms[[1]]$k))
  curve <- predict.gsbps_density(fit, grid, type, interval, level)
  curve <- new_layer("curve", x = grid, if (is.data.frame(curve)) curve else data.frame(fit = curve))
  shown <- if (is_grouped(density)) show_classes(fit, type, view) else show_sample(density, sample, type, view)
  data <- shown$layer
  dated <- covariate_kind(density$prototype) != "numbers"
  new_panel(
    list(data, curve), axis_label(density$name, density$prototype),
    if (type == "cdf") "Cumulative probability" else if (dated) "Density (per day)" else "Density",
    note = shown$note,
    y = if (type == "cdf") 0:1 else response_span(new_layer("bars", y = c(data$y, curve$fit)), curve)
  )
}

#' The `layer` that shows the data, and a `note` on it
#' @noRd
show_sample <- function(density, sample, type, view) {
  hidden <- round(density$size - diff(sample$below(view)))
  list(
    layer = if (type == "density") histogram_layer(density, sample, view) else ecdf_layer(density, sample, view),
    note = if (hidden > 0) paste(counted(hidden, "value"), "outside the plot")
  )
}

#' The bins' `edges`, and functions that give the number of values `below` a point and the sample's `quantile`
#' @noRd
cumulative_counts <- function(fit) {
  model <- fit_model(fit)
  ends <- model$terms[[1]]$range
  totals <- c(0, cumsum(model$response$y))
  density <- density_info(fit)
  edges <- density$classes$edges
  if (is.null(edges)) edges <- from_stretched(density$stretch, seq(ends[1], ends[2], length.out = length(totals)))
  list(
    edges = edges, below = function(x) stats::approx(edges, totals, x, rule = 2, ties = "ordered")$y,
    quantile = function(p) stats::approx(totals / max(totals), edges, p, ties = "ordered")$y
  )
}

# In multiples of the densest half's width, how far from that half a stretched fit is shown. Beyond that, the view
# still reaches the central nine tenths of the sample, and it leaves out only a tail that is longer than itself.
view_reach <- 6

#' @param density List from `density_info()`.
#' @param sample List from `cumulative_counts()`.
#' @noRd
bulk_view <- function(density, sample) {
  if (density$stretch$depth == 0) return(density$range)
  half <- shortest_interval(sample$quantile(stats::ppoints(100)), 0.5)
  near <- range(mean(half) + c(-1, 1) * view_reach * diff(half), sample$quantile(c(0.05, 0.95)))
  near <- pmin(pmax(near, density$range[1]), density$range[2])
  left_out <- c(near[1] - density$range[1], density$range[2] - near[2])
  ifelse(left_out > diff(near), near, density$range)
}

read_view <- function(xlim, density) {
  view <- on_sample_scale(xlim, density, "xlim")
  if (!(length(view) == 2 && all(is.finite(view)) && view[1] < view[2])) {
    stop_argument("xlim", "two increasing values", xlim)
  }
  view
}

#' @param view Two numbers, the ends of the horizontal axis.
#' @noRd
view_grid <- function(density, view, k) {
  ends <- to_stretched(density$stretch, view)
  grid <- from_stretched(density$stretch, seq(ends[1], ends[2], length.out = min(max(400, 5 * k), 4000)))
  pmin(pmax(grid, view[1]), view[2])
}

histogram_layer <- function(density, sample, view) {
  breaks <- histogram_breaks(density, sample, view)
  widths <- diff(pmin(pmax(breaks, density$range[1]), density$range[2]))
  heights <- diff(sample$below(breaks)) / widths / density$size
  # A bar that barely overlaps the range would suggest values outside it.
  shown <- widths > 0.4 * diff(breaks)
  new_layer("bars", x = from_covariate(density, (breaks[-1] - diff(breaks) / 2)[shown]), y = heights[shown])
}

# Bars are about as wide as Freedman and Diaconis's rule makes them, and hold whole bins or whole rounding steps.
histogram_breaks <- function(density, sample, view) {
  span <- diff(view)
  fewest <- min(max(1.5 * sqrt(density$size), 6), 30)
  wanted <- min(max(2 * diff(sample$quantile(c(0.25, 0.75))) / density$size^(1 / 3), span / 100), span / fewest)
  if (density$equal) wanted <- span / most_bars
  unit <- if (density$stretch$depth == 0) diff(sample$edges[1:2]) else wanted
  origin <- if (density$stretch$depth == 0) density$range[1] else view[1]
  if (density$rounding$step > 0 && !density$equal) {
    unit <- density$rounding$step
    origin <- density$rounding$edge
  }
  width <- unit * max(1, round(wanted / unit))
  steps <- (view - origin) / width
  origin + width * seq(floor(steps[1] + 1e-7), max(ceiling(steps[2] - 1e-7), floor(steps[1] + 1e-7) + 2))
}

ecdf_layer <- function(density, sample, view) {
  x <- seq(view[1], view[2], length.out = 60)
  new_layer("points", x = from_covariate(density, x), y = sample$below(x) / density$size)
}

#' @rdname plot.gsbps_density
#' @export
print.gsbps_density <- function(x, ...) {
  cat(describe_density(x), describe_run(x), sep = "\n")
  invisible(x)
}

#' @export
summary.gsbps_density <- function(object, ...) {
  replace(NextMethod(), "description", list(c(describe_density(object), describe_length(object))))
}

describe_density <- function(fit) {
  density <- fit_info(fit, "x")$density
  model <- fit_model(fit)
  term <- model$terms[[1]]
  c(
    paste0("Density of ", density$name),
    paste0("   Data: ", describe_sample(density)),
    paste0("  Range: ", paste(trimws(format(from_covariate(density, density$range), digits = 4)), collapse = " to ")),
    if (is_grouped(density)) describe_classes(fit) else paste0("   Bins: ", describe_bins(density, nrow(model$frame))),
    paste0("  Basis: ", term$k, " B-splines, ", if (term$adaptive_df > 0) "adaptive ", "penalty of order ", term$order)
  )
}

describe_sample <- function(density) {
  step <- density$rounding$step
  paste0(
    counted(density$size, "value"), if (isTRUE(step > 0)) paste(", rounded to", show_length(density, step)),
    if (density$missing > 0) paste0("; ", show_count(density$missing), " missing left out")
  )
}

describe_bins <- function(density, bins) {
  if (density$stretch$depth > 0) return(paste0(show_count(bins), ", wider in the tails"))
  paste(show_count(bins), "of width", show_length(density, diff(density$range) / bins))
}

show_length <- function(density, length) {
  if (covariate_kind(density$prototype) == "numbers") return(format(length, digits = 3))
  format(.POSIXct(length * seconds_per_day) - .POSIXct(0), digits = 3)
}
