# The panels of plot_panels() as one ggplot.

#' @rdname plot.gsbps
#' @method autoplot gsbps
#' @exportS3Method ggplot2::autoplot gsbps
autoplot.gsbps <- function(object, type = NULL, select = NULL, # nolint: object_name_linter.
                           interval = c("credible", "simultaneous", "prediction", "none"), level = 0.95, ...,
                           centiles = NULL) {
  fit_info(object, "object")
  check_no_extras(dot_names(...), names(formals(autoplot.gsbps)), "autoplot")
  ggplot_panels(plot_panels(object, type, select, interval, level, centiles))
}

#' @param panels List of results of `new_panel()`.
#' @noRd
ggplot_panels <- function(panels) {
  if (any(vapply(panels, is_surface_panel, NA))) return(ggplot_surfaces(panels))
  labels <- facet_labels(panels)
  axis <- if (!has_one_axis(panels)) joint_axis(panels)
  layers <- lapply(seq_along(panels), function(i) {
    lapply(c(panels[[i]]$layers, list(new_layer("span", y = panels[[i]]$ylim))), function(layer) {
      if (!is.null(axis) && !is.null(layer$x)) layer$x <- axis$place(i, as.numeric(layer$x))
      layer$panel <- factor(labels$strips[i], labels$strips)
      if (panels[[i]]$log) logged(layer) else layer
    })
  })
  layers <- lapply(pooled_layers(layers), ggplot_layer)
  one_scale <- length(unique(lapply(panels, `[[`, "ylim"))) == 1 && !panels[[1]]$log
  ggplot2::ggplot() + unlist(layers) + axis$scale +
    ggplot2::labs(x = labels$x, y = labels$y, title = labels$title, caption = panel_notes(panels)) +
    ggplot2::coord_cartesian(ylim = if (one_scale) panels[[1]]$ylim) +
    facets(length(panels), labels$side) + plot_theme()
}

#' One list of all panels' layers. Each costs time in every facet, so like panels pool those whose look is fixed
#'
#' @param layers List of each panel's list of layers.
#' @noRd
pooled_layers <- function(layers) {
  forms <- lapply(layers, lapply, function(layer) c(attr(layer, "kind"), names(layer)))
  if (length(unique(forms)) > 1) return(unlist(layers, recursive = FALSE))
  unlist(lapply(seq_along(forms[[1]]), function(depth) {
    alike <- lapply(layers, `[[`, depth)
    if (forms[[1]][[depth]][1] %in% c("curve", "series", "span")) list(do.call(rbind, alike)) else alike
  }), recursive = FALSE)
}

panel_notes <- function(panels) {
  notes <- unique(unlist(lapply(panels, `[[`, "note")))
  if (length(notes) > 0) paste(notes, collapse = "; ")
}

#' Facets share their axis titles, so what differs between panels goes into their `strips`
#' @noRd
facet_labels <- function(panels) {
  panels <- unname(panels)
  x <- vapply(panels, `[[`, "", "xlab")
  y <- vapply(panels, function(panel) if (panel$log) paste0("log10(", panel$ylab, ")") else panel$ylab, "")
  titles <- vapply(panels, function(panel) c(panel$title, "")[1], "")
  same_x <- all(x == x[1])
  common_y <- if (!anyDuplicated(y) && length(y) > 1) "" else y[which.max(table(y)[y])]
  details <- paste0(titles, ifelse(nzchar(titles) & y != common_y, "\n", ""), ifelse(y == common_y, "", y))
  strips <- if (same_x) details else paste0(x, ifelse(nzchar(details), paste0("\n", details), ""))
  list(
    x = if (same_x) x[1], y = if (nzchar(common_y)) common_y, strips = make.unique(strips, " "),
    side = if (same_x) "top" else "bottom", title = if (length(panels) == 1) panels[[1]]$title
  )
}

facets <- function(count, side) {
  if (count > 1) ggplot2::facet_wrap("panel", scales = "free", strip.position = side)
}

# Facets cannot differ in the transformation of their scale either.
logged <- function(layer) {
  layer$y <- log10(layer$y)
  layer
}

has_one_axis <- function(panels) {
  length(unique(lapply(panels, function(panel) attributes(panel_span(panel))))) == 1
}

#' One numeric axis for panels of numbers, dates and levels, on which each has a stretch and ticks of its own
#'
#' @return A list of the `scale` and of `place(i, x)`, which puts the i-th panel's positions on it.
#' @noRd
joint_axis <- function(panels) {
  spans <- lapply(panels, panel_span)
  ends <- lapply(spans, function(span) if (is.factor(span)) c(0.5, nlevels(span) + 0.5) else range(as.numeric(span)))
  at <- function(i, x) 3 * i + (x - ends[[i]][1]) / max(diff(ends[[i]]), .Machine$double.xmin)
  ticks <- Map(axis_ticks, spans, ends)
  scale <- ggplot2::scale_x_continuous(
    breaks = unlist(Map(at, seq_along(ticks), lapply(ticks, `[[`, "at"))),
    labels = unlist(lapply(ticks, `[[`, "labels"), use.names = FALSE),
    limits = function(range) if (anyNA(range)) range else 3 * round((range[1] - 0.5) / 3) + 0:1,
    guide = ggplot2::guide_axis(check.overlap = TRUE, n.dodge = 1 + any(vapply(spans, has_long_names, NA)))
  )
  list(scale = scale, place = at)
}

has_long_names <- function(span) {
  nlevels(span) * max(0, nchar(levels(span))) > 24
}

#' A mapping from aesthetics to the columns of these names
#' @noRd
columns_aes <- function(...) {
  do.call(ggplot2::aes, lapply(list(...), as.name))
}

ggplot_layer <- function(layer) {
  if (inherits(layer$x, "difftime")) layer$x <- as.numeric(layer$x)
  switch(attr(layer, "kind"),
    bars = ggplot_bars(layer),
    points = ggplot_points(layer),
    curve = ggplot_curve(layer),
    intervals = ggplot_intervals(layer),
    chains = ggplot_chains(layer),
    lines = ggplot_lines(layer),
    series = ggplot2::geom_line(columns_aes(x = "x", y = "fit"), layer, colour = plot_colours$accent, linewidth = 0.4),
    centiles = ggplot_centiles(layer),
    slices = ggplot_slices(layer),
    legend = ggplot_slice_legend(layer),
    span = ggplot2::geom_blank(columns_aes(y = "y"), layer),
    rug = ggplot2::geom_rug(columns_aes(x = "x"), layer, colour = plot_colours$points, alpha = 0.4),
    divider = ggplot2::geom_vline(columns_aes(xintercept = "x"), layer, colour = plot_colours$reference, linetype = 3),
    reference = ggplot2::geom_hline(columns_aes(yintercept = "y"), layer, colour = plot_colours$reference, linetype = 2)
  )
}

ggplot_bars <- function(layer) {
  fill <- plot_colours$bars
  if (is.null(layer$width)) {
    width <- smallest_gap(layer$x) * bar_share(layer)
    return(ggplot2::geom_col(columns_aes(x = "x", y = "y"), layer, fill = fill, width = width))
  }
  sides <- data.frame(left = layer$x - layer$width / 2, right = layer$x + layer$width / 2, foot = 0, y = layer$y)
  corners <- columns_aes(xmin = "left", xmax = "right", ymin = "foot", ymax = "y")
  ggplot2::geom_rect(corners, sides, fill = fill, colour = bar_outline(layer))
}

bar_share <- function(layer) {
  if (nrow(layer) > 150) 1 else 0.88
}

ggplot_points <- function(layer) {
  look <- point_look(nrow(layer))
  ggplot2::geom_point(
    columns_aes(x = "x", y = "y"), layer,
    position = ggplot2::position_nudge(x = sideways(layer$x)), colour = plot_colours$points,
    shape = point_symbols(layer, 16),
    alpha = look$opacity, size = 2 * look$size * if (is.null(layer$size)) 1 else sqrt(layer$size)
  )
}

#' @param colour One colour, or one for each row.
#' @param opacity Number, that of the band.
#' @param ... Further aesthetics, as for `columns_aes()`.
#' @noRd
ggplot_curve <- function(layer, colour = plot_colours$curve, opacity = 0.25, ...) {
  centre <- columns_aes(x = "x", y = "fit", ...)
  limits <- columns_aes(x = "x", ymin = "lower", ymax = "upper", ...)
  list(
    if (!is.null(layer$lower)) ggplot2::geom_ribbon(limits, layer, fill = colour, alpha = opacity),
    ggplot2::geom_line(centre, layer, colour = colour, linewidth = 0.8, na.rm = TRUE)
  )
}

ggplot_intervals <- function(layer) {
  crowded <- nrow(layer) > most_named_levels
  limits <- columns_aes(x = "x", ymin = "lower", ymax = "upper")
  colour <- plot_colours$curve
  list(
    if (!is.null(layer$lower)) ggplot2::geom_linerange(limits, layer, colour = colour, alpha = if (crowded) 0.3 else 1),
    ggplot2::geom_point(columns_aes(x = "x", y = "fit"), layer, colour = colour, size = if (crowded) 0.6 else 2)
  )
}

ggplot_chains <- function(layer) {
  ggplot2::geom_line(
    columns_aes(x = "x", y = "y", group = "chain"), layer,
    colour = series_colours(max(layer$chain))[layer$chain], alpha = 0.65, linewidth = 0.2
  )
}

ggplot_lines <- function(layer) {
  ggplot2::geom_line(
    columns_aes(x = "x", y = "y", group = "line"), layer,
    colour = plot_colours$curve, alpha = line_opacity(layer), linewidth = 0.45
  )
}

plot_theme <- function() {
  ggplot2::theme_classic() + ggplot2::theme(
    strip.background = ggplot2::element_blank(), strip.placement = "outside",
    strip.text = ggplot2::element_text(size = ggplot2::rel(1)), panel.spacing = ggplot2::unit(1, "lines")
  )
}
