# The frame of a panel in base graphics, and ticks that suit numbers, dates, times and levels.

#' Start an empty panel with axes that suit numbers, dates, times or levels
#'
#' @param x Numbers, dates, times or durations that the axis must span; or a factor, whose levels go at 1, 2, ...
#' @param y Numbers, dates or times that the other axis must span.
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
  draw_axes(x, y, settings)
  force(panel.last)
  invisible(style)
}

finite_range <- function(values, positive = FALSE) {
  values <- values[is.finite(values) & (!positive | values > 0)]
  if (length(values) == 0) c(1, 1) else range(values)
}

#' @param settings Named list of the panel's graphical arguments.
#' @noRd
draw_axes <- function(x, y, settings) {
  pick <- function(...) Filter(Negate(is.null), settings[intersect(c(...), names(settings))])
  looks <- pick("cex.axis", "col.axis", "font.axis", "family", "mgp", "tck", "tcl", "xaxt", "yaxt")
  ticks <- list(side_ticks(x, 1), side_ticks(y, 2))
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

side_ticks <- function(x, side) {
  if (is.factor(x)) return(level_ticks(levels(x)))
  if (inherits(x, c("Date", "POSIXct"))) axis_ticks(x, graphics::par("usr")[2 * side - 1:0]) else number_ticks(side)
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
