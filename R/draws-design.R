# The linear predictor as a matrix times the coefficients, for tools that work with contrasts.

#' The matrix of `model.matrix()`
#'
#' @param fit A fit, perhaps cut down to one predictor and some terms.
#' @param whole The fit before that, whose coefficients are the columns.
#' @noRd
coefficient_matrix <- function(fit, newdata, whole) {
  model <- fit_model(fit)
  rows <- prediction_rows(model, newdata)
  unfitted <- unfitted_rows(model$terms, rows$frame, model$frame)
  if (any(unfitted)) {
    stop_gsbps(
      "No coefficient stands for a forecast or a new group, as in ", show_rows(attr(rows$frame, "row.names")[unfitted]),
      " of `newdata`. Leave such terms out with `exclude`, or use predict(type = \"link\", draws = TRUE)."
    )
  }
  design <- design_matrix(model, rows$frame, fit_model(whole))
  offset <- total_offset(rows$frame, model$offsets)
  structure(
    design[rows$index, , drop = FALSE],
    dimnames = list(row.names(new_frame(list(), rows$row_names)), colnames(design)),
    offset = (if (is.null(offset)) numeric(nrow(design)) else offset)[rows$index]
  )
}

#' @param model,whole Models, or for `model` the view of one predictor.
#' @param frame Rows of which none is among `unfitted_rows()`.
#' @noRd
design_matrix <- function(model, frame, whole) {
  if (is_composite(model)) {
    stop_gsbps("This model's rows are sums over other rows, so no matrix gives its predictor. Use predict().")
  }
  positions <- reported_coefficients(whole)
  advice <- "Give fewer rows at a time as `newdata`."
  check_limit(as.numeric(nrow(frame)) * length(positions), "numbers", "numbers (rows times coefficients)", advice)
  design <- matrix(0, nrow(frame), length(positions), dimnames = list(NULL, parameter_names(whole)[positions]))
  if (nrow(frame) == 0) return(design)
  linear <- match(linear_positions(model), positions)
  design[, linear[!is.na(linear)]] <- linear_matrix(model$linear, frame)[, !is.na(linear)]
  for (term in model$terms) design[, match(term$theta, positions)] <- as.matrix(term_type(term)$design(term, frame))
  design
}

#' What the kept linear columns cannot make of the redundant ones, as in a cell of a table that has no data
#'
#' @return A matrix of the frame's rows by such columns. A combination of rows is estimable if it gives 0 in each.
#' @noRd
inestimable_parts <- function(model, frame) {
  linear <- model$linear
  if (length(linear$aliased) == 0) return(matrix(0, nrow(frame), 0))
  fitted <- linear_matrix(replace(linear, "kept", TRUE), model$frame)[weighted_rows(model), , drop = FALSE]
  makers <- qr(fitted[, linear$kept, drop = FALSE])
  redundant <- fitted[, -linear$kept, drop = FALSE]
  size <- pmax(apply(abs(redundant), 2, max), 1)
  # The others were left out because a smooth makes them.
  is_made <- apply(abs(qr.resid(makers, redundant)), 2, max) < 1e-7 * size
  design <- linear_matrix(replace(linear, "kept", TRUE), frame)
  gaps <- design[, -linear$kept, drop = FALSE] - design[, linear$kept, drop = FALSE] %*% qr.coef(makers, redundant)
  unname(round(t(t(gaps) / size), 7)[, is_made, drop = FALSE])
}
