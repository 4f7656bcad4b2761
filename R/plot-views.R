#' Plot a fit
#'
#' Draws the data with the fitted curve, the effect of each term, the chains, or a check of the residuals. `plot()` uses
#' base graphics; `ggplot2::autoplot()` gives the same picture as a ggplot.
#'
#' @section Views:
#' * `"fit"`: the data and the mean of the response. Counts at evenly spaced points are bars. Proportions are circles
#'   whose area is the number of trials; 0/1 responses and long series of them are pooled first. With an offset, counts
#'   are shown as rates. A model of one covariate and one factor has a panel for each level. Any larger model shows the
#'   observations against their fitted values. Where the mean leaves its own band, as it can in a wide gap, the whole
#'   line is the median, and the plot says so.
#' * `"terms"`: a panel for each term, on the scale of the link and centred as in `predict(type = "terms")`. A varying
#'   coefficient, `ps(x, by = z)`, is shown whole, with the main effect of `z`. Random intercepts are sorted.
#'   Interactions and terms such as `poly(x, 2)` show their coefficients.
#' * `"trace"`: each chain's log posterior, the parameter that mixes worst, and the first few hyperparameters and
#'   linear coefficients.
#' * `"residuals"`: quantile residuals (see [residuals.gsbps()]) against normal quantiles, with the band in which each
#'   falls with probability `level`, and against the fitted values and the smooths' covariates, with local means.
#'
#' Of more than 5,000 rows, a fixed random sample is drawn as points, and the plot says so.
#'
#' @section Layout:
#' One panel leaves [par()] alone, so you can add to it. Several panels share a page, up to nine at a time, and `par()`
#' is put back afterwards. If you have set `mfrow` yourself, they go into your layout.
#'
#' @param x,object A fit from [gsbps_fit()].
#' @param type String: `"fit"`, `"terms"`, `"trace"` or `"residuals"`. `NULL` takes `"fit"` for a model of one variable,
#'   `"terms"` for a larger one, and `"residuals"` if there is only an intercept.
#' @param select Which panels to draw, by number or by name: terms such as `"ps(x)"`, or parameters such as
#'   `"theta[3]"` and `"theta"`. `NULL` draws all terms, or a choice of parameters.
#' @param interval String: `"credible"`, `"simultaneous"`, `"prediction"` or `"none"`; see [predict.gsbps()].
#' @param level Number between 0 and 1, the probability of the bands.
#' @param ... For `plot()`, graphical arguments such as `ylim` and `log`. `main`, `xlab` and `ylab` are recycled over
#'   the panels. `col`, `lwd` and `lty` style the curve or the chains; `pch` and `cex`, the points. Not used by
#'   `autoplot()`: add to the ggplot instead.
#' @return `plot()` returns `x` invisibly, and `autoplot()` a ggplot.
#' @examples
#' inventions <- data.frame(year = 1860:1959, count = as.numeric(discoveries))
#' fit <- gsbps_fit(count ~ ps(year, k = 12), inventions, cores = 1, seed = 1)
#' plot(fit, main = "Great inventions")
#' plot(fit, "trace")
#' plot(fit, "residuals")
#'
#' ozone <- gsbps_fit(
#'   Ozone ~ ps(Temp, k = 8) + Wind, airquality, family = "negbin", cores = 1, seed = 1
#' )
#' plot(ozone)
#' @order 1
#' @export
plot.gsbps <- function(x, type = NULL, select = NULL, interval = c("credible", "simultaneous", "prediction", "none"),
                       level = 0.95, ...) {
  fit_info(x, "x")
  check_graphical(dot_names(...))
  draw_panels(plot_panels(x, type, select, interval, level), ...)
  invisible(x)
}

#' @param given Character vector, the names of the arguments in `...`.
#' @noRd
check_graphical <- function(given) {
  if (length(given) == 0) return(invisible())
  graphical <- c(names(formals(graphics::plot.default)), names(graphics::par()))
  unknown <- setdiff(given, graphical)
  own <- names(formals(plot.gsbps))
  if (length(unknown) > 0) check_no_extras(unknown, c(own, closest_name(unknown[1], graphical)), "plot")
}

#' What a view shows, as a list of panels for either kind of graphics; see `new_panel()`
#' @noRd
plot_panels <- function(fit, type = NULL, select = NULL, interval = "credible", level = 0.95) {
  views <- list(fit = fit_panels, terms = term_panels, trace = trace_panels, residuals = residual_panels)
  type <- if (is.null(type)) default_view(fit_model(fit)) else check_choice(type, "type", names(views))
  interval <- check_interval(interval, eval(formals(plot.gsbps)$interval))
  if (interval == "prediction" && type != "fit") {
    stop_gsbps("`interval = \"prediction\"` is for new observations, so it needs type = \"fit\".")
  }
  views[[type]](fit, select, summary_request(fit, interval, check_level(level)))
}

default_view <- function(model) {
  columns <- predictor_columns(model, offsets = FALSE)
  if (length(columns) == 0) return("residuals")
  if (length(columns) == 1 && !is.null(curve_layout(model))) "fit" else "terms"
}

# The views "trace" and "residuals".

default_traces <- 6
most_trace_points <- 2000
most_residual_covariates <- 4

#' @param select As given to `plot()`.
#' @param request List from `summary_request()`.
#' @noRd
trace_panels <- function(fit, select, request) {
  info <- fit_info(fit)
  names <- c(parameter_names(info$model), "log posterior")
  if (is.null(select)) select <- c(length(names), telling_parameters(info))
  chosen <- select_parameters(select, names, "select")
  iterations <- as.numeric(stats::time(fit[[1]]))
  kept <- evenly_spaced(seq_along(iterations), most_trace_points)
  scales <- setdiff(seq_len(length(names) - 1), coefficient_positions(info$model))
  lapply(stats::setNames(chosen, names[chosen]), function(position) {
    draws <- if (position == length(names)) info$log_posterior else pooled_draws(fit, position)
    y <- c(matrix(draws, ncol = length(fit))[kept, ])
    chains <- new_layer("chains", x = iterations[kept], y = y, chain = rep(seq_along(fit), each = length(kept)))
    skewed <- position %in% scales && min(y) > 0 && max(y) > 20 * min(y)
    new_panel(list(chains), "Iteration", names[position], log = skewed)
  })
}

#' The parameter that mixes worst, then those that a reader of the summary would look at
#'
#' @param info List from `fit_info()`.
#' @noRd
telling_parameters <- function(info) {
  model <- info$model
  leading <- hyperparameter_positions(model$terms, "leading")
  middles <- vapply(model$terms, function(term) term$theta[ceiling(length(term$theta) / 2)], 0)
  wanted <- c(model$parameters$family, leading, linear_positions(model), middles)
  slowest <- which.min(parameter_ess(info$diagnostics))
  utils::head(unique(c(slowest, wanted, hyperparameter_positions(model$terms, "auxiliary"))), default_traces - 1)
}

residual_panels <- function(fit, select, request) {
  model <- fit_model(fit)
  rows <- sampled_rows(weighted_rows(model))
  point <- fitted_point(fit, rows)
  residuals <- quantile_residuals(point, fit_seed(fit))
  columns <- utils::head(curve_columns(model$terms), most_residual_covariates)
  along <- c(list(fitted = point$mean), take_rows(model$frame[columns], rows))
  labels <- c("Fitted value", unlist(Map(axis_label, columns, along[-1])))
  scatters <- Map(scatter_panel, along, labels, list(residuals), request$level)
  panels <- c(list(normal = normal_panel(residuals, request$level)), scatters)
  panels <- panels[select_positions(select, names(panels))]
  panels[[1]]$note <- sample_note(length(rows), length(weighted_rows(model)))
  panels
}

# The i-th of n uniform numbers has a beta distribution, which gives the band.
normal_panel <- function(residuals, level) {
  count <- length(residuals)
  rank <- seq_len(count)
  expected <- stats::qnorm(stats::ppoints(count))
  limit <- function(side) stats::qnorm(stats::qbeta((1 + side * level) / 2, rank, count + 1 - rank))
  band <- new_layer("curve", x = expected, fit = expected, lower = limit(-1), upper = limit(1))
  new_panel(list(band, new_layer("points", x = expected, y = sort(residuals))), "Normal quantile", "Quantile residual")
}

scatter_panel <- function(x, label, residuals, level) {
  layers <- list(no_effect(), new_layer("points", x = x, y = residuals), local_means(x, residuals, level))
  new_panel(layers, label, "Quantile residual")
}

#' Mean residuals in bins of about equal count, with the intervals that standard normal residuals would give them
#' @noRd
local_means <- function(x, residuals, level) {
  bins <- min(length(x) %/% 12, 12)
  if (bins < 2) return(NULL)
  sums <- rowsum(cbind(1, as.numeric(x), residuals), ceiling(rank(as.numeric(x)) * bins / length(x)))
  means <- sums[, 3] / sums[, 1]
  margin <- stats::qnorm((1 + level) / 2) / sqrt(sums[, 1])
  centres <- `attributes<-`(sums[, 2] / sums[, 1], attributes(unname(x)))
  new_layer("intervals", x = centres, fit = means, lower = means - margin, upper = means + margin)
}
