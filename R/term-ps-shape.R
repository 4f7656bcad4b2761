# Smooths that are monotone, convex or concave: a latent free smooth, with 0 for each difference of the wrong sign.
# Shape.java has the details. Draws hold the curve's coefficients, and only a chain's saved state the latent ones.
# Such a smooth has the part `signs`, from shape_signs().

shape_table <- rbind(
  increasing = c(slope = 1, curvature = 0), decreasing = c(-1, 0), convex = c(0, 1), concave = c(0, -1)
)

#' The signs of the `slope` and of the `curvature`, with 0 for any; NULL for no shape
#'
#' @param shape The argument of `ps()`, as the user gave it.
#' @noRd
shape_signs <- function(shape) {
  if (is.null(shape)) return(NULL)
  rows <- if (is.character(shape)) pmatch(shape, rownames(shape_table), duplicates.ok = TRUE)
  if (length(rows) == 0 || anyNA(rows)) {
    known <- show_values(rownames(shape_table))
    stop_argument("shape", paste0("NULL, one of ", known, ', or a pair such as c("increasing", "concave")'), shape)
  }
  chosen <- shape_table[unique(rows), , drop = FALSE]
  if (any(colSums(abs(chosen)) > 1)) {
    stop_gsbps(
      "`shape` contradicts itself: ", show_values(rownames(chosen)), '. Write at most one of "increasing" and ',
      '"decreasing", and at most one of "convex" and "concave".'
    )
  }
  colSums(chosen)
}

# The sampler's algebra for a shape is dense, and its cost grows as the fourth power of `k`.
most_shaped_k <- 100

#' A smooth's specification with the `signs` of a `shape`, if the two go together
#' @noRd
with_shape <- function(specification, shape) {
  signs <- shape_signs(shape)
  if (is.null(signs)) return(specification)
  if (specification$cyclic) {
    stop_gsbps("A cyclic curve returns to its start, so only a constant has a `shape`. Leave out `shape` or `cyclic`.")
  }
  if (specification$adaptive) {
    stop_gsbps("A smooth with a `shape` cannot be adaptive. Leave out `adaptive`: its flat stretches need no weights.")
  }
  if (specification$order == 1 && signs[["curvature"]] != 0) {
    stop_gsbps("With `order = 1` a curve levels off past its range, so it is not convex or concave. Write `order = 2`.")
  }
  if (specification$k > most_shaped_k) {
    stop_argument("k", paste("at most", most_shaped_k, "in a smooth with a `shape`"), specification$k)
  }
  replace(specification, "signs", list(signs))
}

has_shape <- function(term) {
  !is.null(term[["signs"]])
}

#' A smooth's `input`, with its shape if it has one
#' @noRd
with_shape_input <- function(input, term) {
  if (has_shape(term)) c(replace(input, "type", "ShapedTerm"), as.list(term$signs)) else input
}

#' Stop the next coefficient of a forecast where it would break the shape
#'
#' @param proposed Numeric vector, one element a draw.
#' @param last Matrix of draws by the `order` coefficients before it, the outermost last.
#' @param side String, "before" or "after" the range.
#' @noRd
keep_shape <- function(proposed, last, term, side) {
  if (!has_shape(term)) return(proposed)
  beyond <- function(values, bound, sign) sign * pmax(sign * values, sign * bound)
  outermost <- last[, term$order]
  slope <- term$signs[["slope"]] * if (side == "before") -1 else 1
  curvature <- term$signs[["curvature"]]
  if (curvature != 0) proposed <- beyond(proposed, 2 * outermost - last[, term$order - 1], curvature)
  if (slope != 0) beyond(proposed, outermost, slope) else proposed
}

#' The transfers of all smooths. One with a shape takes part in none, since they would bend or tilt its draws
#'
#' @inheritParams smooth_transfers
#' @noRd
shape_keeping_transfers <- function(smooths, model, linear) {
  shaped <- Filter(has_shape, smooths)
  for (curves in split(shaped, vapply(shaped, `[[`, 0L, "source"))) {
    others <- Filter(function(term) term$source != curves[[1]]$source, unname(model$terms))
    check_own_trend(curves, others, model, linear)
    report_shared_covariate(curves[[1]], model)
  }
  smooth_transfers(Filter(Negate(has_shape), smooths), model, linear)
}

#' Other terms that can make the same trend would cancel any amount of it, and the shape would hold the curve to nothing
#'
#' @param curves List of the terms of one `ps()` in the formula.
#' @param others List of the other terms.
#' @param linear List; see `level_transfers()`.
#' @noRd
check_own_trend <- function(curves, others, model, linear) {
  if (length(others) == 0 && all(model$linear$constant)) return(invisible())
  trend <- function(term) {
    if (!has_shape(term)) return(orthonormal_trends(term, model))
    orthonormal_trends(term, model, polynomial_trends(replace(term, "order", max(term$order, 2)), model))
  }
  rivals <- Filter(Negate(is.null), lapply(others, trend))
  earlier <- c(list(list(positions = linear$positions, coefficients = diag(ncol(linear$columns)))), rivals)
  columns <- do.call(cbind, c(list(linear$columns), lapply(rivals, trend_columns, nrow(linear$columns))))
  if (length(give_up_shared(lapply(curves, trend), earlier, columns)) == 0) return(invisible())
  variable <- curves[[1]]$variable
  stop_gsbps(
    "Other terms can make the same trend in ", quoted(variable), " as ", curves[[1]]$label, ", and so undo its ",
    "`shape`. Leave them out: the smooth holds that trend itself. For a curve of that shape in each group, write ",
    "ps(", variable, ", by = group, shape = ...) alone."
  )
}

#' Say so if the shape of a term need not be that of the predictor
#' @noRd
report_shared_covariate <- function(term, model) {
  others <- Filter(function(other) other$source != term$source, model$terms)
  columns <- c(
    kept_linear_variables(model$linear), unlist(lapply(others, `[[`, "variable")), by_columns(model$terms)
  )
  needs <- function(columns) unlist(lapply(model$recipes[columns], `[[`, "needs"))
  shared <- intersect(needs(term$variable), needs(columns))
  if (length(shared) == 0) return(invisible())
  inform_gsbps(
    "The `shape` holds for ", term$label, " alone. Other terms change with ", quoted(shared), " too, so the fitted ",
    "values need not have it.",
    class = "gsbps_shape_message"
  )
}

#' @param linear List from `new_linear_part()`.
#' @noRd
kept_linear_variables <- function(linear) {
  labels <- setdiff(linear$labels, "(Intercept)")
  if (length(labels) == 0) return(character())
  linear_variables(linear$terms)[rowSums(attr(linear$terms, "factors")[, labels, drop = FALSE]) > 0]
}
