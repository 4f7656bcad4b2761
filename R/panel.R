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
#'   * "bars": `x`, `y`; "points": `x`, `y` and perhaps `size`, an area relative to a plain point's
#'   * "curve" and "intervals": `x`, `fit` and perhaps `lower` and `upper`
#'   * "chains": `x`, `y`, `chain`; "rug" and "divider", a vertical line: `x`; "reference": `y`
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
    range(layer$x) + if (attr(layer, "kind") == "bars") c(-0.5, 0.5) * smallest_gap(layer$x) else 0
  })
  `attributes<-`(range(unlist(ends)), attributes(unname(placed[[1]]$x)))
}
