# What terms say of the columns that they read: along which they are curves, and which name their groups.

#' What other code may know of a curve along one covariate
#'
#' @param prototype Empty vector, from `covariate_prototype()`.
#' @param range Two numbers, in days if the covariate is a time.
#' @param intervals,size Numbers of the polynomial pieces and of the coefficients over that range.
#' @param covers Function from numbers to a logical vector: is the curve fitted there, rather than forecast?
#' @param has_free_line Logical: can the term make a straight line along this axis at no penalty?
#' @noRd
new_axis <- function(prototype, range, intervals, size, covers, has_free_line) {
  as.list(environment())
}

#' The axes of some terms, named by their columns, which may repeat
#'
#' @param terms List of terms.
#' @param column String, to get only that column's; or NULL.
#' @noRd
term_axes <- function(terms, column = NULL) {
  axes <- as.list(unlist(lapply(unname(terms), function(term) term_type(term)$axes(term)), recursive = FALSE))
  if (is.null(column)) axes else axes[names(axes) == column]
}

curve_columns <- function(terms) {
  unique(as.character(names(term_axes(terms))))
}

grouping_columns <- function(terms) {
  unique(as.character(unlist(lapply(terms, function(term) term_type(term)$groupings(term)))))
}

#' The columns that terms read neither along an axis nor as groups, such as a `by`
#' @noRd
plain_columns <- function(terms) {
  plain <- function(term) setdiff(term$variable, c(curve_columns(list(term)), grouping_columns(list(term))))
  unique(c(unlist(lapply(terms, plain), use.names = FALSE), by_columns(terms)))
}

#' Evenly spaced values of a column, close enough for a smooth line
#'
#' @param values The column's values that the grid must span.
#' @param axes List of the column's axes.
#' @param whole Logical: span the whole range of the first of them instead?
#' @noRd
covariate_grid <- function(values, axes, whole = TRUE) {
  ends <- if (whole && length(axes) > 0) axes[[1]]$range else range(as_days(values))
  points <- min(max(200, 5 * vapply(axes, `[[`, 0, "size")), 4000)
  from_covariate(list(prototype = covariate_prototype(values)), seq(ends[1], ends[2], length.out = points))
}

#' Whether a derivative is along another column than these, so that what reads only these does not change
#'
#' @param deriv 0, 1 or 2, perhaps named after the column that varies.
#' @param columns Character vector.
#' @noRd
is_across <- function(deriv, columns) {
  deriv > 0 && !all(names(deriv) %in% columns)
}

#' The rows that no coefficient stands for: forecasts and new groups, whose effect is drawn from the prior
#'
#' @param fitted The model's frame.
#' @noRd
unfitted_rows <- function(terms, frame, fitted) {
  outside <- Map(
    function(axis, column) !axis$covers(covariate_numbers(frame[[column]])), term_axes(terms), names(term_axes(terms))
  )
  new <- lapply(grouping_columns(terms), function(column) {
    is.na(level_positions(frame[[column]], levels(as_groups(fitted[[column]]))))
  })
  own <- lapply(terms, function(term) term_type(term)$drawn_rows(term, frame))
  Reduce(`|`, c(outside, new, own), logical(nrow(frame)))
}

#' Terms that vary between groups or are a latent series, and that a prediction for the typical case leaves out
#' @noRd
random_terms <- function(terms) {
  Filter(function(term) term_type(term)$component != "smooth", terms)
}
