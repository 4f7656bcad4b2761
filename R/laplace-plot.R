#' @rdname gsbps_laplace
#' @param x A result of `gsbps_laplace()`.
#' @param type String. `"curves"` draws each smooth with both intervals (exact: shaded; Laplace: dashed) and the real
#'   coverage along it. `"coefficients"` draws the four measures for each coefficient, as does a model with no smooth.
#' @param ... For `plot()`, graphical arguments such as `col`.
#' @export
plot.gsbps_laplace <- function(x, type = c("curves", "coefficients"), ...) {
  type <- check_choice(type, "type", c("curves", "coefficients"))
  if (type == "curves" && length(x$curves) > 0) {
    with_panels(2 * length(x$curves), shape = c(min(length(x$curves), 3), 2), for (label in names(x$curves)) {
      draw_approximation(x$curves[[label]], label, x$level, ...)
      draw_measure(x$curves[[label]], "coverage", x, ...)
    })
  } else {
    with_panels(4, for (measure in laplace_measures(x)$column) draw_measure(x$coefficients, measure, x, ...))
  }
  invisible(x)
}

#' Each measure's `column`, `label`, `ideal` value, and its Monte Carlo standard `error` at that value
#' @noRd
laplace_measures <- function(laplace) {
  data.frame(
    column = c("shift", "sd_ratio", "skewness", "coverage"),
    label = c("Shift (posterior sd)", "Laplace sd / exact sd", "Skewness", "Real coverage"),
    ideal = c(0, 1, 0, laplace$level), error = sqrt(c(1, 1 / 2, 6, laplace$level * (1 - laplace$level)) / laplace$ess)
  )
}

draw_approximation <- function(curve, label, level, ...) {
  normal <- curve$mode + outer(curve$se, c(0, -1, 1) * stats::qnorm((1 + level) / 2))
  labels <- list(xlab = axis_label(attr(curve, "variable"), curve$x), ylab = label)
  style <- open_panel(curve$x, c(curve$lower, curve$upper, normal), labels, ...)
  draw_curve(curve$x, list(fit = curve$mean, lower = curve$lower, upper = curve$upper), style)
  graphics::matlines(as.numeric(curve$x), normal, col = plot_colours$accent, lty = 2, lwd = c(2, 1, 1))
  graphics::legend(
    "bottom", c("Exact", "Laplace"), col = c(style$col[1], plot_colours$accent), lty = 1:2, lwd = 2,
    horiz = TRUE, bty = "n", cex = 0.8, inset = 1, xpd = NA
  )
}

#' The grey strip is where Monte Carlo error alone would put the measure
#'
#' @param table Data frame from `compare_normal()`.
#' @param column String, the measure.
#' @param laplace A result of `gsbps_laplace()`.
#' @noRd
draw_measure <- function(table, column, laplace, ...) {
  measure <- laplace_measures(laplace)[laplace_measures(laplace)$column == column, ]
  along_curve <- !is.null(table[["x"]])
  at <- if (along_curve) table$x else seq_len(nrow(table))
  if (!along_curve && nrow(table) <= 8) at <- factor(at, labels = row.names(table))
  strip <- measure$ideal + c(-2, 2) * measure$error
  xlab <- if (along_curve) axis_label(attr(table, "variable"), at) else "Coefficient"
  style <- open_panel(at, c(table[[column]], strip), list(xlab = xlab, ylab = measure$label), ...)
  draw_band(graphics::par("usr")[1:2], strip[c(1, 1)], strip[c(2, 2)], plot_colours$reference, 0.2)
  draw_reference(measure$ideal)
  graphics::lines(
    as.numeric(at), table[[column]], type = if (along_curve) "l" else "p",
    col = style$col, lwd = style$lwd, pch = style$pch, cex = 0.8 * style$cex
  )
}

#' @rdname gsbps_laplace
#' @export
print.gsbps_laplace <- function(x, ...) {
  cat("Laplace approximation against the exact posterior\n")
  cat(strwrap(paste0(
    "Mode of ", counted(length(x$mode), "coefficient"), ", found in ", counted(x$steps, "Newton step"),
    " from the mean of the draws", describe_fixed(x$fixed), "."
  )), "", sep = "\n")
  measures <- laplace_measures(x)
  tables <- c(list(Coefficients = x$coefficients), x$curves)
  worst <- t(vapply(tables, function(table) mapply(farthest_from, table[measures$column], measures$ideal), numeric(4)))
  cat("Worst values:\n")
  print(round(rbind(worst, "If exact" = measures$ideal, "Monte Carlo se" = measures$error), 3))
  invisible(x)
}

describe_fixed <- function(fixed) {
  if (length(fixed) == 0) return("")
  shown <- utils::head(fixed[order(startsWith(names(fixed), "omega_"))], 6)
  paste0(
    ", with these held at their posterior medians: ", toString(paste0(names(shown), "=", signif(shown, 3))),
    if (length(fixed) > length(shown)) paste(" and", length(fixed) - length(shown), "more"),
    ". The exact posterior averages over them"
  )
}

farthest_from <- function(values, ideal) {
  values[which.max(abs(values - ideal))][1]
}
