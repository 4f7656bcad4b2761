#' @rdname gsbps_rt_results
#' @export
plot.gsbps_rt <- function(x, type = c("fit", "cases", "rt", "growth", "terms", "trace", "residuals"), ...,
                          interval = c("credible", "simultaneous"), level = 0.95, horizon = 0) {
  type <- check_rt_view(type)
  interval <- check_choice(interval, "interval", c("credible", "simultaneous"))
  if (type %in% model_views) return(plot.gsbps(x, type, interval = interval, level = level, ...))
  draw_stacked(epidemic_panels(x, type, interval, level, horizon), list(...))
  invisible(x)
}

#' @rdname gsbps_rt_results
#' @method autoplot gsbps_rt
#' @exportS3Method ggplot2::autoplot gsbps_rt
autoplot.gsbps_rt <- function(object, type = "fit", ..., # nolint: object_name_linter.
                              interval = c("credible", "simultaneous"), level = 0.95, horizon = 0) {
  type <- check_rt_view(type)
  interval <- check_choice(interval, "interval", c("credible", "simultaneous"))
  if (type %in% model_views) return(autoplot.gsbps(object, type, interval = interval, level = level, ...))
  check_no_extras(dot_names(...), names(formals(autoplot.gsbps_rt)), "autoplot")
  panels <- lapply(epidemic_panels(object, type, interval, level, horizon), cut_band)
  ggplot_panels(panels) + if (length(panels) > 1) ggplot2::facet_wrap("panel", ncol = 1, scales = "free_y")
}

model_views <- c("terms", "trace", "residuals")

check_rt_view <- function(type) {
  check_choice(type, "type", c("fit", "cases", "rt", "growth", model_views))
}

#' Draw panels one above the other. The first takes a title, and the last the settings of the vertical axis
#'
#' @param given Named list of the user's graphical arguments.
#' @param finish Function of a panel's number, which adds to that panel.
#' @noRd
draw_stacked <- function(panels, given, finish = identity) {
  check_graphical(names_or_blanks(given))
  # Bars are wider than a curve, but a day must stand at the same place in every panel.
  if (is.null(given[["xlim"]])) given$xlim <- range(unlist(lapply(panels, panel_span)))
  with_panels(length(panels), shape = c(length(panels), 1), for (i in seq_along(panels)) {
    foreign <- c(if (i > 1) "main", if (i < length(panels)) c("ylim", "ylab", "log", "sub"))
    do.call(draw_panel, c(panels[i], given[!names(given) %in% foreign]), quote = TRUE)
    finish(i)
  })
}

epidemic_panels <- function(fit, type, interval, level, horizon) {
  smooth <- if (has_infections(fit_epidemic(fit))) "infections" else "response"
  panels <- reporting_strays_once(lapply(if (type == "fit") c("cases", "rt") else type, function(type) {
    curve <- predict.gsbps_rt(fit, NULL, sub("cases", smooth, type), interval, level, horizon = horizon)
    if (type == "cases" && smooth == "response" && horizon > 0) {
      ahead <- nrow(curve) - horizon + seq_len(horizon)
      curve[ahead, ] <- predict.gsbps_rt(fit, curve$time[ahead], interval = "prediction", level = level)
    }
    epidemic_panel(type, fit_epidemic(fit), curve)
  }))
  # The first panel's note covers them all.
  c(panels[1], lapply(panels[-1], replace, "note", list(NULL)))
}

#' @param type String: `"cases"`, `"rt"` or `"growth"`.
#' @param curve Data frame with `time`, `fit`, `lower` and `upper`; rows past the epidemic are a forecast.
#' @noRd
epidemic_panel <- function(type, epidemic, curve) {
  future <- curve$time[-seq_along(epidemic$time)]
  own <- switch(type,
    cases = case_marks(epidemic),
    rt = list(layers = list(new_layer("reference", y = 1)), label = "Reproduction number", y = c(0, 1.2)),
    growth = list(layers = list(new_layer("reference", y = 0)), label = "Growth rate a day", y = c(0, curve$lower))
  )
  layers <- c(own$layers, list(
    new_layer("curve", x = curve$time, curve[c("fit", "lower", "upper")]),
    if (length(future) > 0) new_layer("divider", x = max(epidemic$time))
  ))
  # A few very uncertain days must not squash the rest of the panel.
  top <- min(max(curve$upper, na.rm = TRUE), if (type != "growth") 1.7 * max(curve$fit, na.rm = TRUE))
  note <- c(own$note, if (length(future) > 0) "The forecast starts at the dotted line")
  new_panel(
    layers, if (is.numeric(curve$time)) "Day" else "Date", own$label,
    note = if (length(note) > 0) paste(note, collapse = ". "), y = c(own$y, top)
  )
}

case_marks <- function(epidemic) {
  span <- if (is.null(epidemic$reports)) as.numeric(!is.na(epidemic$cases)) else epidemic$reports$span
  local <- spread_evenly(epidemic$cases, span)
  local[is.na(local)] <- 0
  total <- local + epidemic$imported
  imports <- which(epidemic$imported > 0)
  # A backlog can be many times the peak, and would squash the panel.
  unfitted <- which(span == 0 & epidemic$cases > 0)
  counts <- c(total[imports], epidemic$cases[unfitted])
  heights <- pmin(counts, 1.05 * max(total))
  reported <- if (is.null(epidemic$partial)) local else spread_evenly(epidemic$partial$reported, span)
  reported[is.na(reported)] <- 0
  pending <- which(local > reported)
  list(
    layers = list(
      new_layer("bars", x = epidemic$time, y = reported),
      if (length(pending) > 0) new_layer("points", x = epidemic$time[pending], y = local[pending], symbol = 1),
      if (length(heights) > 0) {
        symbol <- ifelse(counts > heights, 17, NA)
        new_layer("points", x = epidemic$time[c(imports, unfitted)], y = heights, symbol = symbol)
      }
    ),
    label = paste("Cases a", period_name(epidemic$step)), y = c(0, total, heights),
    note = c(
      if (has_infections(epidemic)) paste0("Line: infections", if (any(span > 1)) ". Bars: totals by day"),
      if (length(pending) > 0) "Circles: nowcast of bars that are not final",
      if (length(imports) > 0) "Points include imported cases",
      if (length(unfitted) > 0) paste0(if (length(imports) > 0) "Others" else "Points", ": not fitted"),
      if (any(counts > heights)) "Triangles: off the scale"
    )
  )
}

# Facets take their limits from their data, and warn about missing values.
cut_band <- function(panel) {
  curve <- which(vapply(panel$layers, attr, "", "kind") == "curve")
  layer <- panel$layers[[curve]]
  layer$upper <- pmin(layer$upper, panel$ylim[2])
  known <- range(which(!is.na(layer$fit)))
  panel$layers[[curve]] <- layer[known[1]:known[2], ]
  panel
}
