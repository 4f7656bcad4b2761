# The view "slices": a surface as curves with bands along each covariate, at a few values of another.

slice_nodes <- 121

# The share of the vertical axis that is kept free for the slices' names.
legend_room <- 0.14

#' The default view, with slices in place of contours
#'
#' @param select As given to `plot()`.
#' @param request List from `summary_request()`.
#' @noRd
sliced_panels <- function(fit, select, request) {
  model <- fit_model(fit)
  if (!any(vapply(all_terms(model), function(term) length(curve_columns(list(term))) > 1, NA))) {
    stop_gsbps("`type = \"slices\"` needs a surface, such as te(x, z), and the model has none. Use type = \"terms\".")
  }
  view <- if (is_one_surface(model)) distribution_panels else term_panels
  view(fit, select, request, slice_panels)
}

#' @param surface List from `new_surface()`.
#' @noRd
slice_panels <- function(surface, request) {
  columns <- names(surface$axes)
  lapply(seq_along(columns), function(j) slice_panel(surface, columns[j], columns[-j][1], columns[-j][-1]))
}

#' @param along,across Strings: the column on the horizontal axis, and that which differs between the slices.
#' @param fixed Character vector, the third column if there is one. It is held at its median.
#' @noRd
slice_panel <- function(surface, along, across, fixed) {
  held <- typical_values(surface$values[[across]])
  nodes <- lapply(seq_along(held), function(i) slice_extent(surface, along, across, held[i]))
  slice <- rep(seq_along(held), lengths(nodes))
  x <- axis_grid(surface$axes[[along]], slice_nodes)[unlist(nodes)]
  frame <- list2DF(stats::setNames(list(x, held[slice]), c(along, across)))
  medians <- lapply(surface$values[fixed], function(values) sort(values)[ceiling(length(values) / 2)])
  frame[fixed] <- medians
  result <- surface$summarise(frame)
  curves <- new_layer("slices", x = x, result$summary, slice = slice)
  legend <- legend_layer(paste0(c(paste(across, "= "), "", "")[seq_along(held)], value_labels(held)), x)
  layers <- list(if (surface$signed) no_effect(), curves, rug_layer(surface$values[[along]]), legend)
  ends <- finite_range(layer_heights(layers))
  titles <- c(surface$title, paste(fixed, "=", vapply(medians, value_labels, ""), recycle0 = TRUE))
  new_panel(
    layers, axis_label(along, x), surface$label, if (length(titles) > 0) toString(titles), result$note,
    y = ends + c(0, legend_room * diff(ends))
  )
}

# The letters that fit across a small panel.
legend_letters <- 36

#' Names side by side, each with room by its length; or each in a `row` of its own if they are long
#'
#' @param x Vector of the horizontal positions that they may span.
#' @noRd
legend_layer <- function(labels, x) {
  widths <- nchar(labels) + 3
  stacked <- sum(widths) > legend_letters
  shares <- (cumsum(widths) - widths) / legend_letters * !stacked
  new_layer("legend", x = min(x) + diff(range(x)) * shares, label = labels, row = if (stacked) seq_along(labels) else 1)
}

#' The nodes of a slice from the first that is near the data to the last
#' @noRd
slice_extent <- function(surface, along, across, value) {
  clearance <- data_clearance(surface$axes[c(along, across)], surface$values, slice_nodes)
  near <- which(clearance[, nearest_node(surface$axes[[across]], value, slice_nodes)] > 0)
  min(near):max(near)
}

draw_slices <- function(layer, style) {
  colours <- slice_colours(max(layer$slice), style)
  for (slice in split(layer, layer$slice)) {
    if (!is.null(slice$lower)) draw_band(slice$x, slice$lower, slice$upper, colours[slice$slice[1]], slice_opacity)
  }
  for (slice in split(layer, layer$slice)) {
    draw_curve(slice$x, slice["fit"], replace(style, "col", colours[slice$slice[1]]))
  }
}

slice_opacity <- 0.18

# Blue, green and red read as low, middle and high.
slice_colours <- function(count, style = NULL) {
  if ("col" %in% style$given) rep_len(style$col, count) else series_colours(3)[c(1, 3, 2)][seq_len(count)]
}

draw_slice_legend <- function(layer, style) {
  colours <- slice_colours(nrow(layer), style)
  widths <- graphics::strwidth(paste0(layer$label, "mm"), "inches") / graphics::par("pin")[1]
  size <- min(0.9, 0.98 / sum(widths))
  graphics::text(
    graphics::grconvertX(0.03 + size * (cumsum(widths) - widths), "npc"), graphics::grconvertY(0.98, "npc"),
    layer$label, adj = c(0, 1), col = colours, cex = size
  )
}

ggplot_slices <- function(layer) {
  ggplot_curve(layer, slice_colours(max(layer$slice))[layer$slice], slice_opacity, group = "slice")
}

# Facets cannot have a legend each, so the names stand in the panel.
ggplot_slice_legend <- function(layer) {
  ggplot2::geom_text(
    columns_aes(x = "x", y = "y", label = "label"), cbind(layer, y = Inf),
    colour = slice_colours(nrow(layer)), hjust = 0, vjust = 1.5 * layer$row - 0.2, size = 3.2
  )
}
