# What a term shows of itself in the view "terms" of a plot. plot-terms.R turns each view into panels.

#' A curve with its band
#'
#' @param draws Numeric matrix of draws by the points of `grid`.
#' @param grid,values Vectors of the kind of the frame's `column`: where the curve is known, and where the data are.
#' @param ylab,title Strings or NULL. The vertical axis shows the effect on the response unless `ylab` says otherwise.
#' @noRd
curve_view <- function(draws, grid, values, column, ylab = NULL, title = NULL) {
  list(shape = "curve", draws = draws, grid = grid, values = values, column = column, ylab = ylab, title = title)
}

#' The same for an interval at each of some levels
#'
#' @param levels Vector of labels, one for each column of `draws`.
#' @param name,numbering Strings: what the levels are, and what their numbers mean if they are too many to name.
#' @noRd
levels_view <- function(draws, levels, name, numbering = "number", ylab = NULL) {
  list(shape = "levels", draws = draws, levels = levels, name = name, numbering = numbering, ylab = ylab)
}

#' The same for many lines without bands, such as random curves
#'
#' @param x Vector of the kind of the frame's `column`, increasing within each line.
#' @param y,line Vectors as long as `x`: each point's posterior mean, and the line that it is on.
#' @noRd
lines_view <- function(x, y, line, column, ylab = NULL, title = NULL) {
  list(shape = "lines", x = x, y = y, line = line, column = column, ylab = ylab, title = title)
}

#' The same for a function of two or three columns
#'
#' @param draws_at `function(frame, reduce)`: a matrix of draws by the rows of a data frame of those columns. For
#'   `reduce`, see `effect` in `new_term_type()`.
#' @param axes Named list of the columns' `new_axis()`.
#' @param values Data frame of those columns in the rows that inform the term.
#' @noRd
surface_view <- function(draws_at, axes, values, ylab = NULL, title = NULL) {
  list(shape = "surface", draws_at = draws_at, axes = axes, values = values, ylab = ylab, title = title)
}

#' The terms that are known at the data's own times alone, so that no grid can show them
#'
#' @param terms List of terms.
#' @noRd
latent_series <- function(terms) {
  Filter(function(term) term_type(term)$component == "series", terms)
}
