#' @rdname gsbps_rt_results
#' @export
plot.gsbps_rt <- function(x, type = c("fit", "cases", "rt", "growth", "terms", "trace", "residuals"),
                          interval = c("credible", "simultaneous"), level = 0.95, horizon = 0, ...) {
  type <- check_choice(type, "type", eval(formals(plot.gsbps_rt)$type))
  if (type %in% c("terms", "trace", "residuals")) return(plot.gsbps(x, type = type, ...))
  interval <- check_choice(interval, "interval", c("credible", "simultaneous"))
  types <- if (type == "fit") c("cases", "rt") else type
  curves <- lapply(types, epidemic_curve, x, interval, level, horizon)
  epidemic <- fit_epidemic(x)
  with_panels(length(types), shape = c(2, 1), for (i in seq_along(types)) {
    draw <- switch(types[i], cases = draw_cases_panel, rt = draw_rt_panel, growth = draw_growth_panel)
    do.call(draw, c(list(epidemic, curves[[i]]), panel_arguments(i, length(types), ...)), quote = TRUE)
    if (horizon > 0) mark_forecast(epidemic)
  })
  invisible(x)
}

#' What one panel shows; the band of forecast cases is that of new counts
#' @noRd
epidemic_curve <- function(type, fit, interval, level, horizon) {
  curve <- predict.gsbps_rt(fit, NULL, sub("cases", "response", type), interval, level, horizon = horizon)
  if (type != "cases" || horizon == 0) return(curve)
  ahead <- nrow(curve) - horizon + seq_len(horizon)
  curve[ahead, ] <- predict.gsbps_rt(fit, curve$time[ahead], interval = "prediction", level = level)
  curve
}

#' Of two stacked panels, the upper takes the title, and the lower the limits and label of the vertical axis
#' @noRd
panel_arguments <- function(.panel, .panels, ...) {
  given <- list(...)
  foreign <- c(if (.panel > 1) "main", if (.panel < .panels) c("ylim", "ylab", "log", "sub"))
  given[!names_or_blanks(given) %in% foreign]
}

#' @param epidemic List with `time`, `step`, `cases` and `imported`.
#' @param curve Data frame with `time`, `fit`, `lower` and `upper`.
#' @noRd
draw_cases_panel <- function(epidemic, curve, ...) {
  local <- ifelse(is.na(epidemic$cases), 0, epidemic$cases)
  heights <- c(0, local + epidemic$imported, band_ceiling(curve))
  style <- open_epidemic_panel(epidemic, curve, heights, paste("Cases a", period_name(epidemic$step)), ...)
  if (any(epidemic$imported > 0)) {
    draw_bars(epidemic$time, local + epidemic$imported, col = plot_colours$accent)
    graphics::legend("topright", c("Local", "Imported"), fill = c(plot_colours$bars, plot_colours$accent), border = NA,
                     bty = "n")
  }
  draw_bars(epidemic$time, local)
  draw_curve(curve$time, curve, style)
}

draw_rt_panel <- function(epidemic, curve, ...) {
  style <- open_epidemic_panel(epidemic, curve, c(0, 1.2, band_ceiling(curve)), quote(R[t]), ...)
  draw_reference(1)
  draw_curve(curve$time, curve, style)
}

draw_growth_panel <- function(epidemic, curve, ...) {
  style <- open_epidemic_panel(epidemic, curve, c(0, curve$lower, curve$upper), "Growth rate a day", ...)
  draw_reference(0)
  draw_curve(curve$time, curve, style)
}

open_epidemic_panel <- function(.epidemic, .curve, .heights, .label, ...) {
  span <- range(.curve$time) + c(-0.5, 0.5) * .epidemic$step
  open_panel(span, .heights, list(xlab = if (is.numeric(span)) "Day" else "Date", ylab = .label), ...)
}

# A few very uncertain days must not squash the rest of the panel.
band_ceiling <- function(curve) {
  min(max(curve$upper, na.rm = TRUE), 1.7 * max(curve$fit, na.rm = TRUE))
}

mark_forecast <- function(epidemic) {
  graphics::abline(v = as.numeric(max(epidemic$time)) + epidemic$step / 2, col = plot_colours$reference, lty = 3)
}
