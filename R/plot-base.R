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

#' Draw several panels, on as many pages as they need, and then put `par()` back
#'
#' If the user has divided the page already, the panels go into that layout.
#'
#' @param count Integer, the number of panels that `code` draws.
#' @param shape Two integers, the rows and columns of one page.
#' @noRd
with_panels <- function(count, code, shape = panel_grid(count)) {
  if (count == 1 || prod(graphics::par("mfrow")) > 1) return(code)
  # The order matters: `mfrow` resets `cex` and `mex`, and `usr` is read on the scale that `xlog` and `ylog` set.
  saved <- graphics::par(c("mfrow", "cex", "mex", "mar", "mgp", "xlog", "ylog", "usr", "xaxp", "yaxp"))
  asked <- grDevices::devAskNewPage()
  on.exit({
    graphics::par(saved)
    grDevices::devAskNewPage(asked)
  })
  graphics::par(mfrow = shape, mar = c(3.6, 4.6, 1.8, 1), mgp = c(2.3, 0.7, 0))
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

#' Start an empty panel with axes that suit numbers, dates, times or levels
#'
#' @param x Numbers, dates, times or durations that the axis must span; or a factor, whose levels go at 1, 2, ...
#' @param y Numeric vector that the other axis must span.
#' @param defaults Named list of arguments of `plot.default()`, such as `xlab`.
#' @param ... The user's graphical arguments, which win over `defaults`.
#' @param panel.first,panel.last Code such as `grid()`, run once the panel exists.
#' @return The style of the marks, a list of `col`, `lwd`, `lty`, `pch` and `cex`.
#' @noRd
open_panel <- function(x, y, defaults = list(), ...,
                       panel.first = NULL, panel.last = NULL) { # nolint: object_name_linter. plot.default()'s names.
  given <- list(...)
  if (!all(nzchar(names_or_blanks(given)))) stop_gsbps("Graphical arguments must be named, as in col = \"red\".")
  style <- list(col = plot_colours$curve, lwd = 2, lty = 1, pch = 16, cex = 1)
  marks <- names(given) %in% names(style)
  style[names(given)[marks]] <- given[marks]
  settings <- list(xlab = "", ylab = "", bty = if (graphics::par("bty") == "o") "l", las = 1, log = "")
  settings[c(names(defaults), names(given)[!marks])] <- c(defaults, given[!marks])
  if (!is.null(settings$xlim)) settings$xlim <- as.numeric(settings$xlim)
  span <- function(values, axis) finite_range(as.numeric(values), grepl(axis, settings$log, fixed = TRUE))
  ends <- list(x = if (is.factor(x)) c(0.5, nlevels(x) + 0.5) else span(x, "x"), y = span(y, "y"))
  frame <- utils::modifyList(Filter(Negate(is.null), settings), list(type = "n", xaxt = "n", yaxt = "n", ylab = ""))
  do.call(graphics::plot.default, c(ends, frame), quote = TRUE)
  force(panel.first)
  draw_axes(x, settings)
  force(panel.last)
  invisible(style)
}

finite_range <- function(values, positive = FALSE) {
  values <- values[is.finite(values) & (!positive | values > 0)]
  if (length(values) == 0) c(1, 1) else range(values)
}

#' @param settings Named list of the panel's graphical arguments.
#' @noRd
draw_axes <- function(x, settings) {
  pick <- function(...) Filter(Negate(is.null), settings[intersect(c(...), names(settings))])
  looks <- pick("cex.axis", "col.axis", "font.axis", "family", "mgp", "tck", "tcl", "xaxt", "yaxt")
  ticks <- list(horizontal_ticks(x), number_ticks(2))
  # Upright numbers read best, but wide ones would run into the axis title.
  room <- (graphics::par("mar")[2] - graphics::par("mgp")[2] - 1.2) * graphics::par("csi")
  width <- max(graphics::strwidth(ticks[[2]]$labels, "inches", cex = settings$cex.axis))
  las <- if (settings$las == 1 && width > room) 0 else settings$las
  if (!isFALSE(settings$axes)) {
    do.call(graphics::axis, utils::modifyList(c(list(side = 1, las = las), ticks[[1]]), looks))
    do.call(graphics::axis, c(list(side = 2, las = las), ticks[[2]], looks))
  }
  if (isFALSE(settings$ann)) return(invisible())
  line <- max(graphics::par("mgp")[1], if (las == 1) graphics::par("mgp")[2] + width / graphics::par("csi") + 0.3)
  title <- c(list(ylab = settings$ylab, line = line), pick("cex.lab", "col.lab", "font.lab", "family"))
  do.call(graphics::title, title, quote = TRUE)
}

horizontal_ticks <- function(x) {
  if (is.factor(x)) return(level_ticks(levels(x)))
  if (inherits(x, c("Date", "POSIXct"))) axis_ticks(x, graphics::par("usr")[1:2]) else number_ticks(1)
}

# axis() would drop names that overlap. They take turns on two lines instead, then shrink, and at last are abbreviated.
level_ticks <- function(labels) {
  at <- seq_along(labels)
  size <- 0.9 / max(abs(graphics::strwidth(labels)))
  if (size >= 0.8) return(list(at = at, labels = labels, cex.axis = min(size, 1), gap.axis = 0))
  shrunk <- min(max(2 * size, 0.65), 0.85)
  letters <- max(3, floor(max(nchar(labels)) * 2 * size / shrunk))
  labels <- suppressWarnings(abbreviate(labels, letters))
  list(at = at, labels = labels, cex.axis = shrunk, padj = c(0.9, -0.7)[1 + at %% 2], gap.axis = -100)
}

#' The positions `at` and the `labels` of ticks that suit the kind of `x`
#'
#' @param ends Two numbers, the axis's limits.
#' @noRd
axis_ticks <- function(x, ends) {
  if (is.factor(x)) return(list(at = seq_len(nlevels(x)), labels = levels(x)))
  ends <- sort(ends)
  if (inherits(x, "Date")) return(time_ticks(pretty(.Date(round(ends))), ends))
  if (inherits(x, "POSIXct")) return(time_ticks(pretty(.POSIXct(ends, attr(x, "tzone"))), ends))
  at <- grDevices::axisTicks(ends, log = FALSE)
  list(at = at, labels = number_labels(at))
}

# Labels such as "Mar" leave the year open, so the first tick of each year names it.
time_ticks <- function(at, ends) {
  shown <- as.numeric(at) >= ends[1] & as.numeric(at) <= ends[2]
  labels <- attr(at, "labels")[shown]
  years <- format(at[shown], "%Y")
  dated <- !duplicated(years) & !grepl("[0-9]{4}|:", labels)
  list(at = as.numeric(at)[shown], labels = ifelse(dated, paste(labels, years), labels))
}

number_ticks <- function(side) {
  at <- graphics::axTicks(side)
  logarithmic <- graphics::par(c("xlog", "ylog")[side])
  list(at = at, labels = if (logarithmic) vapply(at, number_labels, "", 0) else number_labels(at))
}

# Without a penalty on scientific notation, R would write 100000 as 1e+05.
number_labels <- function(at, penalty = 2) {
  format(at, trim = TRUE, scientific = penalty, digits = 12)
}
