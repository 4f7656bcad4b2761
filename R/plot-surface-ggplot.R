# Panels of which some are surfaces, as one ggplot. It has one scale for fills, so several keys cannot be legends, and
# each is drawn at the top of its own facet. Positions stay the data's own, so that users can add a map.

# In heights of the surface, from its foot: the bar, and the top of the facet.
key_heights <- list(bar = c(1.04, 1.08), top = 1.2)

#' @param panels List of results of `new_panel()`.
#' @noRd
ggplot_surfaces <- function(panels) {
  panels <- unname(panels)
  keys <- unique(lapply(panels, `[[`, "key"))
  has_legend <- length(keys) == 1
  labels <- surface_labels(panels, has_legend)
  facet <- factor(labels$strips, labels$strips)
  layers <- lapply(seq_along(panels), function(i) facet_layers(panels[[i]], facet[i], has_legend))
  scales <- lapply(panels, panel_scales, has_legend)
  columns <- if (are_pairs(panels)) 2 * ceiling(length(panels) / 8)
  ggplot2::ggplot() + unlist(layers) + (if (has_legend) legend_scale(keys[[1]])) +
    (if (length(panels) == 1) unname(scales[[1]]) else facets_with_scales(scales, columns)) +
    ggplot2::labs(x = labels$x, y = labels$y, title = labels$title, caption = panel_notes(panels)) + plot_theme()
}

#' Axis titles if all panels have the same; otherwise each of the `strips` names its own
#' @noRd
surface_labels <- function(panels, has_legend) {
  axes <- unique(lapply(panels, `[`, c("xlab", "ylab")))
  shared <- if (length(axes) == 1) axes[[1]]
  strips <- vapply(panels, function(panel) {
    against <- paste(c(if (is_surface_panel(panel)) panel$ylab, "against", panel$xlab), collapse = " ")
    heading <- if (!is_surface_panel(panel)) panel$ylab else if (!has_legend) panel$key$label
    details <- c(if (is.null(shared)) against, panel$title)
    paste(c(heading, if (length(details) > 0) paste(details, collapse = "; ")), collapse = "\n")
  }, "")
  title <- if (length(panels) == 1) panels[[1]]$title
  list(x = shared$xlab, y = shared$ylab, strips = make.unique(strips, " "), title = title)
}

#' @param facet Factor of length 1.
#' @noRd
facet_layers <- function(panel, facet, has_legend) {
  placed <- function(layer) replace(layer, "panel", list(rep(facet, nrow(layer))))
  layers <- lapply(panel$layers, function(layer) {
    kind <- attr(layer, "kind")
    for (column in intersect(c("x", "y"), names(layer))) layer[[column]] <- as.numeric(layer[[column]])
    switch(kind,
      surface = ggplot_classes(placed(class_rings(layer, panel$key)), panel$key, has_legend),
      outline = ggplot2::geom_path(
        columns_aes(x = "x", y = "y", group = "ring"), placed(rings_above(layer, 0)),
        colour = contour_colour, linewidth = 0.4, linetype = layer$linetype[1]
      ),
      places = ggplot2::geom_point(
        columns_aes(x = "x", y = "y"), placed(layer),
        shape = 16, size = 2 * place_look(layer)$size, alpha = place_look(layer)$opacity
      ),
      ggplot_layer(placed(layer))
    )
  })
  c(layers, if (is_surface_panel(panel) && !has_legend) ggplot_key(panel, placed))
}

ggplot_classes <- function(rings, key, has_legend) {
  colours <- key$colours[rings$class]
  shapes <- list(x = "x", y = "y", group = "class", subgroup = "ring")
  looks <- list(data = rings, colour = contour_edge(colours), linewidth = 0.15)
  if (has_legend) shapes$fill <- "class" else looks$fill <- colours
  do.call(ggplot2::geom_polygon, c(list(do.call(columns_aes, shapes)), looks))
}

legend_scale <- function(key) {
  count <- length(key$colours)
  ticks <- key_ticks(key)
  # Each colour holds over the whole of its class.
  edges <- rep(seq_len(count), each = 2) - c(1 - 1e-6, 0)
  ggplot2::scale_fill_gradientn(
    name = paste(strwrap(key$label, 16), collapse = "\n"), colours = rep(key$colours, each = 2),
    values = c(0, edges[-1]) / count, limits = c(0, count) + 0.5, breaks = 0.5 + count * ticks$at, labels = ticks$labels
  )
}

#' @param placed Function that puts a data frame into the panel's facet.
#' @noRd
ggplot_key <- function(panel, placed) {
  ends <- as.numeric(panel_span(panel))
  along <- function(share) ends[1] + diff(ends) * (0.08 + 0.84 * share)
  bar <- panel$ylim[1] + diff(panel$ylim) * key_heights$bar
  edges <- along(seq(0, 1, length.out = length(panel$key$breaks)))
  ticks <- key_ticks(panel$key, most_key_labels - 1)
  list(
    ggplot2::geom_rect(
      columns_aes(xmin = "left", xmax = "right", ymin = "foot", ymax = "top"),
      placed(data.frame(left = edges[-length(edges)], right = edges[-1], foot = bar[1], top = bar[2])),
      fill = panel$key$colours, colour = contour_edge(panel$key$colours), linewidth = 0.15
    ),
    ggplot2::geom_text(
      columns_aes(x = "x", y = "y", label = "label"),
      placed(data.frame(x = along(ticks$at), y = bar[2], label = ticks$labels)), vjust = -0.4, size = 2.8
    )
  )
}

#' A panel's scales `x` and `y`, whose ticks suit its kinds of values and stop short of its key
#' @noRd
panel_scales <- function(panel, has_legend) {
  is_surface <- is_surface_panel(panel)
  scale <- function(build, span, room = 0) {
    ends <- if (is.factor(span)) c(0.5, nlevels(span) + 0.5) else as.numeric(span)
    ticks <- axis_ticks(span, ends)
    build(
      breaks = ticks$at, labels = ticks$labels, limits = ends + c(0, room * diff(ends)), oob = function(x, ...) x,
      expand = ggplot2::expansion(if (is_surface) 0 else 0.04), guide = ggplot2::guide_axis(check.overlap = TRUE)
    )
  }
  heights <- if (is_surface) range(panel$layers[[1]]$y) else panel$ylim
  list(
    x = scale(ggplot2::scale_x_continuous, panel_span(panel)),
    y = scale(ggplot2::scale_y_continuous, heights, if (is_surface && !has_legend) key_heights$top - 1 else 0)
  )
}

#' `facet_wrap()` with given scales for each facet
#'
#' @param scales List of results of `panel_scales()`.
#' @param columns Integer or NULL.
#' @noRd
facets_with_scales <- function(scales, columns) {
  copies <- function(side) lapply(scales, function(own) own[[side]]$clone())
  free <- ggplot2::facet_wrap("panel", scales = "free", ncol = columns)
  ggplot2::ggproto(
    NULL, free,
    init_scales = function(layout, x_scale = NULL, y_scale = NULL, params) {
      c(if (!is.null(x_scale)) list(x = copies("x")), if (!is.null(y_scale)) list(y = copies("y")))
    }
  )
}
