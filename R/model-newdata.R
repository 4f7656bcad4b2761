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
    if (name == "(time)") return(new_times(model, newdata))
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

#' The same for a row's distribution, or for what depends on only some of its further parameters
#'
#' @param parameters Character vector.
#' @noRd
distribution_columns <- function(model, parameters = names(model$predictors), offsets = TRUE) {
  views <- predictor_models(model, parameters, baseline = FALSE)
  c(unique(unlist(lapply(views, predictor_columns, offsets), use.names = FALSE)), if (has_baseline(model)) "(time)")
}

fitted_rows <- function(model, columns) {
  frame <- observed_frame(model)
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
  fixed <- lapply(predictor_models(model, baseline = FALSE), function(view) {
    c(linear_variables(view$linear$terms), curve_columns(view$terms), plain_columns(view$terms), view$offsets)
  })
  only_groups <- !name %in% unlist(fixed)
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

#' If the response was a ready-made `Surv` object, no expression gives the time, and a column `time` does
#' @noRd
new_times <- function(model, newdata) {
  recipe <- model$recipes[["(time)"]]
  times <- if (is.null(recipe)) newdata[["time"]] else follow_recipe(recipe, "time", newdata)
  if (is.null(times)) stop_gsbps("`newdata` must have a column `time`, at which survival or the hazard is wanted.")
  rows <- attr(newdata, "row.names")
  if (inherits(times, "difftime")) {
    if (is.null(recipe[["units"]])) {
      stop_gsbps("The time in `newdata` is a duration, but the fit's times have no unit. Give numbers like theirs.")
    }
    units(times) <- recipe[["units"]]
  }
  times <- as_numbers(times, "The time in `newdata`", rows)
  origin <- model$baseline$origin
  rule <- paste0("The time in `newdata` must be at least ", show_values(origin), ", where follow-up starts")
  check_rows(is.na(times) | times >= origin, rule, times, rows)
  times
}
