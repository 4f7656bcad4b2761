# From `newdata` to the columns of the model frame, in the form that they had when the model was fitted.

#' The rows to predict
#'
#' @param newdata Data frame or list; NULL for the fitted rows.
#' @param columns Character vector, the columns of the model frame that are needed. With "(weights)" among them, that
#'   column holds each row's weight or number of trials.
#' @return A list of `frame` (the complete rows), `index` (for each row of the result, its row of `frame`, or NA) and
#'   `row_names` (for `new_frame()`).
#' @noRd
prediction_rows <- function(model, newdata = NULL, columns = predictor_columns(model)) {
  if (is.null(newdata)) return(fitted_rows(model, columns))
  newdata <- read_newdata(newdata)
  columns <- setdiff(columns, "(observation)")
  check_several_absent(model$recipes[columns], newdata)
  rows <- attr(newdata, "row.names")
  values <- lapply(stats::setNames(nm = columns), function(name) {
    if (name == "(weights)") new_weights(model, newdata) else new_column(model, name, newdata)
  })
  frame <- new_frame(values, .row_names_info(newdata, 0L))
  index <- seq_along(rows)
  if (anyNA(frame, recursive = TRUE)) {
    complete <- which(stats::complete.cases(frame))
    frame <- `attr<-`(take_rows(frame, complete), "row.names", rows[complete])
    index <- match(index, complete)
  }
  list(frame = frame, index = index, row_names = .row_names_info(newdata, 0L))
}

#' The columns of the model frame on which the linear predictor depends, the smooths' covariates first
#' @noRd
predictor_columns <- function(model, offsets = TRUE) {
  terms <- inner_terms(model)
  unique(c(
    curve_columns(terms), unlist(lapply(terms, `[[`, "variable"), use.names = FALSE),
    linear_variables(model$linear$terms), by_columns(terms), if (offsets) model$offsets,
    if (is_composite(model)) "(observation)"
  ))
}

fitted_rows <- function(model, columns) {
  frame <- model$frame
  if ("(weights)" %in% columns) frame[["(weights)"]] <- model_weights(model)
  omitted <- attr(frame, "na.action")
  index <- seq_len(nrow(frame))
  if (!inherits(omitted, "exclude")) {
    return(list(frame = frame[columns], index = index, row_names = .row_names_info(frame, 0L)))
  }
  index <- stats::naresid(omitted, stats::setNames(index, row.names(frame)))
  list(frame = frame[columns], index = unname(index), row_names = names(index))
}

read_newdata <- function(newdata) {
  if (is.matrix(newdata) && !is.null(colnames(newdata))) newdata <- as.data.frame(newdata)
  if (is.data.frame(newdata)) return(newdata)
  if (!is.list(newdata) || length(newdata) == 0 || !all(nzchar(names_or_blanks(newdata)))) {
    stop_argument("newdata", "a data frame or a named list", newdata)
  }
  sizes <- vapply(newdata, NROW, 0)
  if (!all(sizes %in% c(1, max(sizes)))) {
    stop_gsbps("The elements of `newdata` must have one length, or length 1, but have ", show_values(sizes), ".")
  }
  short <- sizes == 1 & !vapply(newdata, is.matrix, NA)
  newdata[short] <- lapply(newdata[short], rep, max(sizes))
  new_frame(newdata, .set_row_names(max(sizes)))
}

# One message saves an attempt for each column. A single one is left to follow_recipe(), which says what it is for.
check_several_absent <- function(recipes, newdata) {
  absent <- setdiff(unlist(lapply(recipes, `[[`, "needs")), names(newdata))
  if (length(absent) < 2) return(invisible())
  stop_gsbps(
    "`newdata` must have the columns ", show_values(absent, 20), ", but has ", show_argument(names(newdata)), "."
  )
}

new_column <- function(model, name, newdata) {
  fixed <- c(linear_variables(model$linear$terms), curve_columns(model$terms), plain_columns(model$terms))
  only_groups <- !name %in% c(fixed, model$offsets)
  values <- follow_recipe(model$recipes[[name]], argument_name(name), newdata, new_levels = only_groups)
  if (only_groups) return(values)
  label <- paste(quoted(argument_name(name)), "in `newdata`")
  conform_column(values, model$frame[[name]], label, attr(newdata, "row.names"))
}

new_weights <- function(model, newdata) {
  recipes <- list(weights = model$recipes[["(weights)"]], trials = model$trials)
  weights <- rep(1, nrow(newdata))
  for (name in names(Filter(Negate(is.null), recipes))) {
    weights <- weights * read_weights(follow_recipe(recipes[[name]], name, newdata), attr(newdata, "row.names"))
  }
  weights
}
