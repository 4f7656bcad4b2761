# A surface's panel in base graphics. Its key lies in the top margin, so the coordinates stay the data's own.

contour_colour <- "grey20"

# In lines of the margin: the bar, its numbers, the heading and the user's title.
key_lines <- list(bar = c(0.3, 0.75), numbers = 0.8, heading = 1.65, main = 2.9)

#' @param panel List from `contour_panels()`, with a complete key.
#' @param ... The user's graphical arguments.
#' @param panel.first,panel.last Code that is run before and after the surface is painted.
#' @noRd
draw_surface_panel <- function(panel, ...,
                               panel.first = NULL, panel.last = NULL) { # nolint: object_name_linter.
  surface <- panel$layers[[1]]
  defaults <- list(xlab = panel$xlab, ylab = panel$ylab, xaxs = "i", yaxs = "i")
  style <- open_panel(range(surface$x), range(surface$y), defaults, ..., panel.first = panel.first)
  rings <- class_rings(surface, panel$key)
  for (own in split(rings, rings$class)) {
    colour <- panel$key$colours[own$class[1]]
    graphics::polypath(ring_path(own), col = colour, border = contour_edge(colour), lwd = 0.5, rule = "evenodd")
  }
  for (layer in panel$layers[-1]) {
    if (attr(layer, "kind") == "places") draw_places(layer, style) else draw_outline(layer, style)
  }
  force(panel.last)
  draw_key(panel, annotated = !isFALSE(list(...)[["ann"]]))
}

#' Rings as one path, with NA between them
#' @noRd
ring_path <- function(rings) {
  lapply(rings[c("x", "y")], function(values) utils::head(unlist(lapply(split(values, rings$ring), c, NA)), -1))
}

# A slightly darker edge sets neighbouring classes apart, and the palest from the page.
contour_edge <- function(colours) {
  grDevices::rgb(t(0.85 * grDevices::col2rgb(colours) / 255))
}

place_look <- function(layer) {
  look <- point_look(nrow(layer))
  list(size = 0.6 * look$size, opacity = min(look$opacity + 0.1, 0.6))
}

draw_places <- function(layer, style) {
  look <- place_look(layer)
  # A paler colour in place of a see-through one would vanish on the surface.
  colour <- if (has_transparency()) faded("black", look$opacity) else contour_colour
  graphics::points(as.numeric(layer$x), as.numeric(layer$y), pch = style$pch, cex = style$cex * look$size, col = colour)
}

draw_outline <- function(layer, style) {
  path <- ring_path(rings_above(layer, 0))
  graphics::lines(path, col = contour_colour, lwd = 0.6 * style$lwd, lty = layer$linetype[1])
}

#' @param annotated Logical: write the titles and the note too?
#' @noRd
draw_key <- function(panel, annotated) {
  # Where the user has left no margin for it, the key moves down into the panel.
  needed <- 1 + if (is.null(panel[["main"]])) key_lines$heading else key_lines$main
  lacking <- max(0, needed - graphics::par("mar")[3])
  lines <- lapply(key_lines, `-`, lacking)
  if (lacking > key_lines$bar[1]) {
    sides <- graphics::grconvertX(0:1, "npc")
    graphics::rect(sides[1], margin_heights(-lacking), sides[2], margin_heights(0), col = "white", border = NA)
  }
  heights <- margin_heights(lines$bar)
  along <- function(share) graphics::grconvertX(0.08 + 0.84 * share, "npc")
  edges <- along(seq(0, 1, length.out = length(panel$key$breaks)))
  colours <- panel$key$colours
  graphics::rect(
    edges[-length(edges)], heights[1], edges[-1], heights[2],
    col = colours, border = contour_edge(colours), lwd = 0.5, xpd = NA
  )
  widest <- max(graphics::strwidth(paste0(key_ticks(panel$key)$labels, "m"), "inches", cex = 0.8))
  ticks <- key_ticks(panel$key, max(2, min(most_key_labels, floor(0.84 * graphics::par("pin")[1] / widest))))
  graphics::mtext(ticks$labels, line = lines$numbers, at = along(ticks$at), cex = 0.8 * graphics::par("cex"))
  if (annotated) draw_surface_titles(panel, lines)
}

#' Lines of the top margin in the panel's coordinates
#' @noRd
margin_heights <- function(lines) {
  inches <- graphics::grconvertY(1, "npc", "inches") + lines * graphics::par("csi") * graphics::par("mex")
  graphics::grconvertY(inches, "inches")
}

draw_surface_titles <- function(panel, lines) {
  # The user's title names the level already, or is meant to replace it.
  heading <- paste(c(panel$key$label, if (is.null(panel[["main"]])) panel$title), collapse = "; ")
  graphics::mtext(heading, line = lines$heading, cex = fitting_size(heading, 1))
  graphics::title(panel[["main"]], line = lines$main)
  if (is.null(panel$note)) return(invisible())
  line <- graphics::par("mgp")[1] + 0.9
  graphics::mtext(panel$note, 1, line, adj = 1, cex = fitting_size(panel$note, 0.7), col = plot_colours$reference)
}

#' The `cex` of `mtext()` at which a string is no wider than the panel
#'
#' @param most Number, its size if it fits.
#' @noRd
fitting_size <- function(text, most) {
  graphics::par("cex") * min(most, 1.1 * graphics::par("pin")[1] / graphics::strwidth(text, "inches"))
}
