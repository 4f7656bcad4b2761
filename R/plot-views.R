#' Plot a fit
#'
#' Draws the data with the fitted curve or surface, the effect of each term, the chains, or a check of the residuals.
#' `plot()` uses base graphics; `ggplot2::autoplot()` gives the same picture as a ggplot.
#'
#' @section Views:
#' * `"fit"`: the data and the mean of the response. Counts at evenly spaced points are bars. Proportions are circles
#'   whose area is the number of trials; 0/1 responses and long series of them are pooled first. With an offset, counts
#'   are shown as rates. If one term, such as `te(x, z)`, spans all the covariates, the mean is a surface. With one
#'   factor besides, or the groups of random slopes or curves, each of up to 36 levels has its own panel. Any larger
#'   model shows the observations against their fitted values. With `ar1()`, the curve and its band are the trend
#'   without the series, and a thin line adds the series at the data's times; with no trend, or with
#'   `interval = "prediction"`, the band follows the series. Where the mean leaves its own band, as it can in a wide
#'   gap, the whole line or surface is the median, and the plot says so.
#'
#'   A parameter with a formula of its own has further panels, and an ordinal response has one for each level.
#'   Censored values are open circles.
#' * `"survival"`: for `"cox"`, where `"fit"` means the same. It shows the Kaplan-Meier curve, and the survival that the
#'   model gives the same subjects while they are at risk. If the model has exactly one factor, apart from groups of
#'   random terms, each level has a panel.
#' * `"hazard"`: for `"cox"`, in the same panels, the hazard at the subjects' mean linear predictor, with marks at the
#'   events.
#' * `"centiles"`: curves below which given shares of new observations fall, as on a growth chart. The model must have
#'   one continuous covariate and at most one factor, no offset, and equal weights or trials.
#' * `"terms"`: a panel for each term of each predictor, on the scale of its link and centred as in
#'   `predict(type = "terms")`. A varying coefficient, `ps(x, by = z)`, is shown whole, with the main effect of `z`. So
#'   is a difference from an ordered factor's first level, titled as in `f = b vs a`: the levels differ where its band
#'   leaves the zero line. Random intercepts and slopes are sorted, with a panel for each coefficient. Random curves and
#'   several series of `ar1()` are lines without bands, up to 200 of them. Interactions and terms such as `poly(x, 2)`
#'   show their coefficients.
#' * `"slices"`: the default view, with each surface cut into curves with bands. Each covariate has a panel, with a
#'   curve at a low, a middle and a high value of another (its quantiles 1/6, 1/2 and 5/6); a third is at its median.
#' * `"trace"`: each chain's log posterior, the parameter that mixes worst, and the first few hyperparameters and
#'   linear coefficients.
#' * `"residuals"`: quantile residuals (see [residuals.gsbps()]) against normal quantiles, with the band in which each
#'   falls with probability `level`, and against the fitted values and the covariates of smooths and series, with
#'   local means. A series of `ar1()` follows each row, so it leaves residuals narrower than that band.
#'
#' Of more than 5,000 rows, a fixed random sample is drawn as points, and the plot says so.
#'
#' @section Surfaces:
#' A surface is drawn as filled contours, with dots at the data's places. It is blank beyond 6% of the axes from them,
#' or further if they are sparse. A second panel shows the width of its band.
#' An effect is blue below 0 and red above; a solid outline encloses where its band is
#' above 0, and a dashed one where it is below. With `interval = "simultaneous"`, the outlines hold for the whole
#' surface at once. The levels of a `by` share their colours. Three covariates give a surface at each of three values
#' of the last, with the data that are nearest to that value. Surfaces and slices take up to 1,000 evenly spaced draws,
#' moved to have the mean of all, so they can differ slightly from [predict.gsbps()].
#'
#' To add to a surface, such as the outline of a map, ask for one panel with `interval = "none"`; `asp = 1` gives both
#' axes one scale. In a ggplot, every surface keeps the coordinates of the data, so an added layer suits them all.
#'
#' @section Layout:
#' One panel leaves [par()] alone, so you can add to it. Several panels share a page, up to nine at a time, and `par()`
#' is put back afterwards. If you have set `mfrow` yourself, they go into your layout.
#'
#' @param x,object A fit from [gsbps_fit()].
#' @param type String: `"fit"`, `"terms"`, `"slices"`, `"trace"`, `"residuals"`, `"centiles"`, `"survival"` or
#'   `"hazard"`. `NULL` takes `"fit"` for a model of one variable or one surface, `"terms"` for a larger one, and
#'   `"residuals"` if there is only an intercept. For `"cox"` it takes `"survival"` if the model has at most a factor,
#'   and else `"terms"`.
#' @param select Which panels to draw, by number or by name: terms such as `"ps(x)"`, or parameters such as
#'   `"theta[3]"` and `"theta"`. `"sigma"` takes all terms of that predictor, and `"sigma: ps(x)"` one. `NULL` draws all
#'   terms, or a choice of parameters.
#' @param interval String: `"credible"`, `"simultaneous"`, `"prediction"` or `"none"`; see [predict.gsbps()].
#' @param level Number between 0 and 1, the probability of the bands.
#' @param ... For `plot()`, graphical arguments such as `ylim` and `log`. `main`, `xlab` and `ylab` are recycled over
#'   the panels. `col`, `lwd` and `lty` style the curves or the chains; `pch` and `cex`, the points. Not used by
#'   `autoplot()`: add to the ggplot instead.
#' @param centiles Numeric vector of percentages, for `type = "centiles"`. `NULL` takes 3, 10, 25, 50, 75, 90 and 97.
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
#'
#' \donttest{
#' timber <- gsbps_fit(
#'   Volume ~ te(Girth, Height, k = 4), trees, family = gaussian(), cores = 1, seed = 1
#' )
#' plot(timber)
#' plot(timber, "slices")
#' plot(timber, interval = "none")
#' points(14, 75, pch = 17)
#' }
#' @order 1
#' @export
plot.gsbps <- function(x, type = NULL, select = NULL, interval = c("credible", "simultaneous", "prediction", "none"),
                       level = 0.95, ..., centiles = NULL) {
  fit_info(x, "x")
  check_graphical(dot_names(...))
  draw_panels(plot_panels(x, type, select, interval, level, centiles), ...)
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
plot_panels <- function(fit, type = NULL, select = NULL, interval = "credible", level = 0.95, centiles = NULL) {
  views <- list(
    fit = distribution_panels, terms = term_panels, slices = sliced_panels, trace = trace_panels,
    residuals = residual_panels, centiles = centile_panels, hazard = hazard_panels
  )
  model <- fit_model(fit)
  type <- chosen_view(type, names(views), model, centiles)
  interval <- check_interval(interval, eval(formals(plot.gsbps)$interval))
  if (!is.null(centiles) && type != "centiles") stop_gsbps("`centiles` needs type = \"centiles\".")
  shows_response <- type %in% c("fit", "centiles") || (type == "slices" && is_one_surface(model))
  if (interval == "prediction" && !shows_response) {
    stop_gsbps("`interval = \"prediction\"` is for new observations, so it needs type = \"fit\".")
  }
  views[[type]](fit, select, c(summary_request(fit, interval, check_level(level)), list(centiles = centiles)))
}

chosen_view <- function(type, choices, model, centiles) {
  if (is.null(type)) return(if (is.null(centiles)) default_view(model) else "centiles")
  if (identical(type, "survival") && has_baseline(model)) "fit" else check_choice(type, "type", choices)
}

default_view <- function(model) {
  columns <- covariate_columns(model)
  if (has_baseline(model)) return(if (all(columns %in% survival_factor(model))) "fit" else "terms")
  if (length(columns) == 0) return("residuals")
  if ((length(columns) == 1 && !is.null(curve_layout(model))) || is_one_surface(model)) "fit" else "terms"
}

is_one_surface <- function(model) {
  layout <- surface_layout(model)
  length(model$terms) == 1 && !is.null(layout) && is.null(layout$by)
}
