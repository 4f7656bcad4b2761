# Base graphics shared by every plot of the package: colours, pages and marks. A panel starts with open_panel(), whose
# result styles the marks. A single panel leaves par() alone, so that users can add to it. Several go in with_panels().

# The hues are from Okabe and Ito's palette, which readers with colour-blindness can tell apart.
plot_colours <- list(curve = "#0072B2", accent = "#D55E00", points = "grey30", bars = "grey80", reference = "grey45")

#' One colour for each of several chains, levels or methods
#' @noRd
series_colours <- function(count) {
  distinct <- c("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9")
  if (count <= length(distinct)) distinct[seq_len(count)] else grDevices::hcl.colors(count, "Dark 3")
}

has_transparency <- function() {
  !isFALSE(grDevices::dev.capabilities("semiTransparency")$semiTransparency)
}

#' A see-through colour, or a paler one on devices such as `postscript()` that have no transparency
#'
#' @param opacity Number between 0 and 1.
#' @noRd
faded <- function(colour, opacity) {
  if (has_transparency()) return(grDevices::adjustcolor(colour, opacity))
  grDevices::rgb(t(1 - opacity * (1 - grDevices::col2rgb(colour) / 255)))
}

panel_margins <- c(3.6, 4.6, 1.8, 1)

#' Draw several panels, on as many pages as they need, and then put `par()` back
#'
#' If the user has divided the page already, the panels go into that layout.
#'
#' @param count Integer, the number of panels that `code` draws.
#' @param shape Two integers, the rows and columns of one page.
#' @param margins Four numbers, as for `par("mar")`.
#' @noRd
with_panels <- function(count, code, shape = panel_grid(count), margins = panel_margins) {
  if (count == 1 || prod(graphics::par("mfrow")) > 1) return(code)
  # The order matters: `mfrow` resets `cex` and `mex`, and `usr` is read on the scale that `xlog` and `ylog` set.
  saved <- graphics::par(c("mfrow", "cex", "mex", "mar", "mgp", "xlog", "ylog", "usr", "xaxp", "yaxp"))
  asked <- grDevices::devAskNewPage()
  on.exit({
    graphics::par(saved)
    grDevices::devAskNewPage(asked)
  })
  graphics::par(mfrow = shape, mar = margins, mgp = c(2.3, 0.7, 0))
  if (count > prod(shape) && grDevices::dev.interactive()) grDevices::devAskNewPage(TRUE)
  code
}

# Panels are kept near the golden shape, and at most nine share a page.
panel_grid <- function(count) {
  count <- min(count, 9)
  size <- graphics::par("din")
  columns <- seq_len(min(count, 3))
  rows <- ceiling(count / columns)
  misshape <- abs(log((size[1] / columns) / (size[2] / rows) / 1.3)) + (rows * columns - count) / count
  best <- which.min(replace(misshape, rows > 3, Inf))
  c(rows[best], columns[best])
}

#' A shaded band, broken where a limit is missing and cut off at the panel's edges
#'
#' @param x Increasing numbers, dates or times.
#' @noRd
draw_band <- function(x, lower, upper, col = plot_colours$curve, opacity = 0.25) {
  known <- !is.na(lower) & !is.na(upper)
  for (run in split(which(known), cumsum(!known)[known])) {
    outline <- list(x = as.numeric(x)[c(run, rev(run))], y = within_reach(c(lower[run], rev(upper[run]))))
    if (has_transparency()) {
      graphics::polygon(outline, col = faded(col[1], opacity), border = NA)
    } else {
      graphics::polygon(outline, border = col[1], lty = 3)
    }
  }
}

# Devices drop or garble shapes whose corners are infinite or very far off the page.
within_reach <- function(y) {
  ends <- sort(graphics::grconvertY(c(-1, 2), "npc"))
  pmin(pmax(y, ends[1]), ends[2])
}

#' A curve on its band
#'
#' @param curve Data frame or list with `fit` and, for a band, `lower` and `upper`.
#' @param style List from `open_panel()`.
#' @noRd
draw_curve <- function(x, curve, style) {
  if (!is.null(curve$lower)) draw_band(x, curve$lower, curve$upper, style$col)
  graphics::lines(as.numeric(x), within_reach(curve$fit), col = style$col, lwd = style$lwd, lty = style$lty)
}

#' Bars from 0, with a gap between neighbours only where there is room for one
#'
#' @param x Numbers, dates or times at the bars' centres.
#' @noRd
draw_bars <- function(x, height) {
  x <- as.numeric(x)
  width <- smallest_gap(x)
  col <- plot_colours$bars
  inches <- abs(diff(graphics::grconvertX(min(x) + c(0, width), "user", "inches")))
  roomy <- isTRUE(inches > 0.04)
  half <- width * if (roomy) 0.44 else 0.5
  graphics::rect(x - half, within_reach(0), x + half, within_reach(height), col = col, border = if (roomy) NA else col)
}

#' @param bars Layer with a `width`.
#' @noRd
draw_touching_bars <- function(bars) {
  x <- as.numeric(bars$x)
  graphics::rect(
    x - bars$width / 2, within_reach(0), x + bars$width / 2, within_reach(bars$y),
    col = plot_colours$bars, border = bar_outline(bars)
  )
}

# Outlines would hide many narrow bars.
bar_outline <- function(bars) {
  if (nrow(bars) > 100) plot_colours$bars else "white"
}

smallest_gap <- function(x) {
  gaps <- diff(sort(unique(as.numeric(x))))
  if (length(gaps) == 0) 1 else min(gaps)
}

#' A dashed horizontal line, such as no effect or Rt = 1
#' @noRd
draw_reference <- function(y) {
  graphics::abline(h = y, col = plot_colours$reference, lty = 2)
}
