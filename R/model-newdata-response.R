# The response of `newdata`. It is read below the fitted one, because the meaning of a code, such as a status of 1 or
# the number of a level, depends on which others occur.

#' New rows that have a response
#'
#' @param newdata Data frame or list.
#' @return A list of `model`, whose frame and response are the complete rows, and `index` as from `prediction_rows()`.
#' @noRd
observed_newdata <- function(model, newdata) {
  if (is_composite(model)) stop_gsbps("This model's rows are sums over other rows, so it takes no new responses.")
  newdata <- read_newdata(newdata)
  rows <- prediction_rows(model, newdata, setdiff(distribution_columns(model), "(time)"))
  given <- new_frame(response_columns(model, newdata), .row_names_info(newdata, 0L))
  complete <- which(!is.na(rows$index) & Reduce(`&`, lapply(given, function(x) stats::complete.cases(unclass(x)))))
  names <- attr(newdata, "row.names")[complete]
  fitted <- nrow(model$frame)
  stacked <- Map(append_rows, .subset(model$frame, names(given)), take_rows(given, complete))
  response <- read_response(new_frame(stacked, c(integer(fitted), names)), NULL, model_family(model))
  check_like_fitted(response, model)
  by_row <- intersect(c("y", "weights", "lower", "upper", "start", "stop"), names(response))
  response[by_row] <- lapply(response[by_row], `[`, fitted + seq_along(complete))
  model[c("frame", "response")] <- list(take_rows(rows$frame, rows$index[complete]), response)
  list(model = model, index = match(seq_along(rows$index), complete))
}

#' The response as the formula gives it, and the weights if the fit had any, as a named list
#' @noRd
response_columns <- function(model, newdata) {
  recipes <- column_recipes(model)
  name <- names(model$frame)[1]
  fitted <- model$frame[[1]]
  values <- if (called_name(recipes[[name]]$expression) == "Surv") {
    new_survival_times(model, recipes[[name]], newdata)
  } else {
    follow_recipe(recipes[[name]], name, newdata)
  }
  label <- paste(quoted(name), "in `newdata`")
  if (is.factor(fitted) || is.logical(fitted)) {
    values <- conform_levels(values, fitted, label, attr(newdata, "row.names"))
  } else if (!all(is.na(values))) {
    check_same_kind(values, fitted, label)
  }
  weights <- if (!is.null(recipes[["(weights)"]])) follow_recipe(recipes[["(weights)"]], "weights", newdata)
  Filter(Negate(is.null), stats::setNames(list(values, weights), c(name, "(weights)")))
}

new_survival_times <- function(model, recipe, newdata) {
  name <- names(model$frame)[1]
  fitted <- needed_variables(model, recipe$needs, "Make it a column of `data` and refit.")[recipe$needs]
  stacked <- Map(append_rows, fitted, recipe_inputs(recipe, name, newdata))
  values <- evaluate_response(recipe$expression, recipe$envir, stacked)
  frame <- stats::setNames(list(structure(values, invalid = NULL)), name)
  frame[["(invalid)"]] <- attr(values, "invalid")
  frame <- check_surv_rows(new_frame(frame, c(row.names(fitted), row.names(newdata))))
  take_rows(frame, nrow(fitted) + seq_len(nrow(newdata)))[[1]]
}

#' @param fitted,new Vectors or matrices of one kind.
#' @noRd
append_rows <- function(fitted, new) {
  if (!is.matrix(fitted)) return(c(fitted, new))
  structure(rbind(unclass(fitted), unclass(new)), type = attr(fitted, "type"), class = oldClass(fitted))
}

#' @param response From `read_response()`.
#' @noRd
check_like_fitted <- function(response, model) {
  label <- paste(quoted(response$name), "in `newdata`")
  unseen <- setdiff(response$levels, model$response$levels)
  if (length(unseen) > 0) stop_gsbps(label, " must have levels that the fit has seen, not ", show_values(unseen), ".")
  if (has_baseline(model) && min(response$start) < model$baseline$origin) {
    stop_gsbps(label, " must not start before ", show_values(model$baseline$origin), ", where follow-up starts.")
  }
}
