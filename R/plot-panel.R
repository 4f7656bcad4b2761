# A plot is a list of panels, each a list of layers of plain data. draw_panels() and ggplot_panels() draw them.

#' One panel
#'
#' @param layers List of results of `new_layer()`, from back to front; NULL ones are dropped.
#' @param xlab,ylab,title,note Strings. The note is small print in a corner.
#' @param y Numeric vector that the vertical axis must span; by default all that the layers hold.
#' @param log Logical: is that axis logarithmic?
#' @noRd
new_panel <- function(layers, xlab, ylab, title = NULL, note = NULL, y = NULL, log = FALSE) {
  layers <- Filter(Negate(is.null), layers)
  if (is.null(y)) y <- layer_heights(layers)
  list(layers = layers, xlab = xlab, ylab = ylab, title = title, note = note, ylim = finite_range(y, log), log = log)
}

#' @param kind String, which decides the columns in `...`:
#'   * "bars": `x`, `y` and perhaps `width`, for bars that touch
#'   * "points": `x`, `y` and perhaps `size`, an area relative to a plain point's, or `symbol`, as for `pch`
#'   * "curve" and "intervals": `x`, `fit` and perhaps `lower` and `upper`
#'   * "chains": `x`, `y`, `chain`; "rug" and "divider", a vertical line: `x`; "reference": `y`
#'   * "lines": `x`, `y`, `line`; "series", one thin line: `x`, `fit`
#'   * "centiles": `x`, `y`, `line`, a label; `middle` marks the median, and `named` where each label stands
#'   * "slices": as a curve, and `slice`, a number; their "legend": `x`, `label`, `row`
#'   * "surface": `x` and `y` of a grid, `z`, `clearance`; "outline", around where `z` > 0: also `linetype`;
#'     "places": `x`, `y`. A panel of these starts with its surface, and has a `key`; see `complete_key()`
#' @noRd
new_layer <- function(kind, ...) {
  structure(data.frame(..., row.names = NULL), kind = kind)
}

layer_heights <- function(layers) {
  unlist(lapply(layers, .subset, c("y", "fit", "lower", "upper")), use.names = FALSE)
}

#' A vector of the kind of a panel's horizontal positions that spans them all
#' @noRd
panel_span <- function(panel) {
  placed <- Filter(function(layer) !is.null(layer$x), panel$layers)
  if (is.factor(placed[[1]]$x)) return(placed[[1]]$x)
  ends <- lapply(placed, function(layer) {
    if (!is.null(layer$width)) return(range(layer$x - layer$width / 2, layer$x + layer$width / 2))
    range(layer$x) + if (attr(layer, "kind") == "bars") c(-0.5, 0.5) * smallest_gap(layer$x) else 0
  })
  `attributes<-`(range(unlist(ends)), attributes(unname(placed[[1]]$x)))
}

# The panels of plot_panels() in base graphics.

#' @param panels List of results of `new_panel()`.
#' @param ... The user's graphical arguments.
#' @param main,xlab,ylab The user's titles, recycled over the panels.
#' @noRd
draw_panels <- function(panels, ..., main = NULL, xlab = NULL, ylab = NULL) {
  titles <- Filter(length, list(main = main, xlab = xlab, ylab = ylab))
  keyed <- vapply(panels, is_surface_panel, NA)
  rows <- min(ceiling(length(panels) / 2), 3)
  shape <- if (rows > 1 && are_pairs(panels)) c(rows, 2) else panel_grid(length(panels))
  margins <- panel_margins + if (any(keyed)) c(0.7, 0, 1.2 + !is.null(main), 0.4) else 0
  with_panels(length(panels), shape = shape, margins = margins, for (i in seq_along(panels)) {
    own <- lapply(titles, function(title) if (is.call(title) || is.name(title)) title else rep(title, i)[i])
    # One title for several panels must not hide which level each shows.
    if (is.character(main) && length(main) < length(panels)) {
      own$main <- paste(c(own$main, panels[[i]]$title), collapse = ": ")
    }
    draw <- if (keyed[i]) draw_surface_panel else draw_panel
    draw(replace(panels[[i]], names(own), own), ...)
  })
}

draw_panel <- function(panel, ..., log = if (panel$log) "y" else "") {
  defaults <- list(xlab = panel$xlab, ylab = panel$ylab, main = panel[["main"]], log = log)
  is_titled <- !is.null(defaults$main) || "main" %in% dot_names(...)
  if (!is_titled) defaults[c("main", "font.main", "cex.main")] <- list(panel$title, 1, 1)
  # A logarithmic axis cannot start at a bar's foot.
  y <- if (grepl("y", log, fixed = TRUE)) layer_heights(panel$layers) else panel$ylim
  style <- open_panel(panel_span(panel), y, defaults, ...)
  style$given <- dot_names(...)
  for (layer in panel$layers) {
    switch(attr(layer, "kind"),
      bars = if (is.null(layer$width)) draw_bars(layer$x, layer$y) else draw_touching_bars(layer),
      points = draw_points(layer, style),
      curve = draw_curve(layer$x, layer, style),
      intervals = draw_intervals(layer, style),
      chains = draw_chains(layer, style),
      lines = draw_lines(layer, style),
      series = graphics::lines(as.numeric(layer$x), within_reach(layer$fit), col = plot_colours$accent),
      centiles = draw_centiles(layer, style),
      slices = draw_slices(layer, style),
      legend = draw_slice_legend(layer, style),
      rug = graphics::rug(as.numeric(layer$x), 0.025, col = faded(plot_colours$points, 0.6), quiet = TRUE),
      divider = graphics::abline(v = as.numeric(layer$x), col = plot_colours$reference, lty = 3),
      reference = draw_reference(layer$y)
    )
  }
  if (!is.null(panel$note)) {
    # A small panel has no room for it beside a title.
    line <- if (is.null(panel$title)) 0 else -0.7
    graphics::mtext(panel$note, line = line, adj = 1, cex = 0.7 * graphics::par("cex"), col = plot_colours$reference)
  }
}

# The more points there are, the smaller and fainter each is.
point_look <- function(count) {
  size <- if (count > 1000) 0.45 else if (count > 200) 0.7 else 0.85
  list(size = size, opacity = min(0.65, max(0.2, 10 / sqrt(count))))
}

#' @param plain The symbol of points that have none of their own.
#' @noRd
point_symbols <- function(layer, plain) {
  if (is.null(layer$symbol)) plain else ifelse(is.na(layer$symbol), plain, layer$symbol)
}

draw_points <- function(layer, style) {
  look <- point_look(nrow(layer))
  size <- look$size * if (is.null(layer$size)) 1 else sqrt(layer$size)
  graphics::points(
    as.numeric(layer$x) + sideways(layer$x), layer$y,
    pch = point_symbols(layer, style$pch), cex = style$cex * size,
    col = faded(plot_colours$points, look$opacity)
  )
}

#' Shifts that spread a level's points evenly to the left of its interval; 0 on any other axis
#' @noRd
sideways <- function(x) {
  if (is.factor(x)) -0.1 - 0.2 * (seq_along(x) * (sqrt(5) - 1) / 2) %% 1 else 0
}

draw_intervals <- function(layer, style) {
  x <- as.numeric(layer$x)
  crowded <- length(x) > most_named_levels
  if (!is.null(layer$lower)) {
    graphics::segments(
      x, within_reach(layer$lower), x, within_reach(layer$upper),
      col = if (crowded) faded(style$col, 0.3) else style$col, lwd = style$lwd / (1 + crowded), lty = style$lty
    )
  }
  graphics::points(x, layer$fit, pch = style$pch, cex = style$cex * if (crowded) 0.6 else 1.2, col = style$col)
}

draw_chains <- function(layer, style) {
  chains <- split(layer, layer$chain)
  colours <- if ("col" %in% style$given) style$col else faded(series_colours(length(chains)), 0.65)
  colours <- rep_len(colours, length(chains))
  for (i in seq_along(chains)) {
    graphics::lines(
      chains[[i]]$x, chains[[i]]$y,
      col = colours[i], lwd = if ("lwd" %in% style$given) style$lwd else 0.6, lty = style$lty
    )
  }
}

# Likewise for lines.
line_opacity <- function(layer) {
  min(0.9, max(0.25, 2.5 / sqrt(length(unique(layer$line)))))
}

draw_lines <- function(layer, style) {
  lines <- split(layer, layer$line, drop = TRUE)
  colours <- rep_len(faded(style$col, line_opacity(layer)), length(lines))
  for (i in seq_along(lines)) {
    graphics::lines(as.numeric(lines[[i]]$x), lines[[i]]$y, col = colours[i], lwd = 0.6 * style$lwd, lty = style$lty)
  }
}
