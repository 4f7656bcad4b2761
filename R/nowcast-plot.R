#' @rdname gsbps_nowcast_results
#' @export
plot.gsbps_nowcast <- function(x, type = c("fit", "delay", "terms", "trace", "residuals"), ..., level = 0.95) {
  type <- check_choice(type, "type", eval(formals(plot.gsbps_nowcast)$type))
  if (!type %in% c("fit", "delay")) return(plot.gsbps(x, type, level = level, ...))
  check_graphical(dot_names(...))
  draw_panels(list(nowcast_panel(x, type, check_level(level))), ...)
  invisible(x)
}

#' @rdname gsbps_nowcast_results
#' @method autoplot gsbps_nowcast
#' @exportS3Method ggplot2::autoplot gsbps_nowcast
autoplot.gsbps_nowcast <- function(object, type = "fit", ..., level = 0.95) { # nolint: object_name_linter.
  type <- check_choice(type, "type", eval(formals(plot.gsbps_nowcast)$type))
  if (!type %in% c("fit", "delay")) return(autoplot.gsbps(object, type, level = level, ...))
  check_no_extras(dot_names(...), names(formals(autoplot.gsbps_nowcast)), "autoplot")
  ggplot_panels(list(nowcast_panel(object, type, check_level(level))))
}

nowcast_panel <- function(fit, type, level) {
  triangle <- fit_triangle(fit)
  unit <- period_name(triangle$step)
  if (type == "delay") {
    shares <- predict.gsbps_nowcast(fit, type = "delay", interval = "credible", level = level)
    bars <- new_layer("bars", x = shares$delay, y = shares$fit)
    layers <- list(bars, new_layer("intervals", x = shares$delay, shares[-1]))
    return(new_panel(layers, paste0("Delay (", unit, "s)"), "Share of cases", y = c(0, shares$upper)))
  }
  totals <- total_draws(fit)
  summary <- summarise_estimate(totals, "credible", level, whole = TRUE)
  periods <- seq_along(triangle$time)
  shown <- utils::tail(periods, triangle$window)
  # The line starts from the last period whose total is as good as known.
  open <- shown[shown >= min(which(summary$upper > summary$lower), max(shown)) - 1]
  layers <- list(
    new_layer("bars", x = triangle$time[shown], y = totals$certain[shown]),
    new_layer("curve", x = triangle$time[open], summary[open, c("fit", "lower", "upper")])
  )
  # One very uncertain period must not squash the rest.
  top <- min(max(summary$upper[shown]), 2 * max(summary$fit[shown]))
  new_panel(
    layers, if (is.numeric(triangle$time)) "Day" else "Date", paste("Cases a", unit), y = c(0, top),
    note = paste0("Bars: reported by ", period_labels(triangle, triangle$now), ". Line: final total")
  )
}
