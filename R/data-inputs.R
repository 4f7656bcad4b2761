# The user's own variables in the fitted rows. A frame holds `log(x)`, but other packages ask for `x`.

#' The variables that a frame holds only inside expressions, as a named list
#'
#' @param recipes Named list, one for each column of the frame.
#' @param homes List of the environments in which those columns were evaluated.
#' @param rows Integer, the number of rows before any was left out.
#' @noRd
hidden_inputs <- function(recipes, homes, data, rows) {
  held <- plain_variables(recipes)
  inputs <- list()
  for (i in seq_along(recipes)) {
    for (name in setdiff(recipes[[i]]$needs, c(held, names(inputs)))) {
      inputs[[name]] <- as_input(if (name %in% names(data)) data[[name]] else look_up(name, homes[[i]]), name, rows)
    }
  }
  inputs
}

#' Values as a column of a frame, or NULL if they cannot be one
#' @noRd
as_input <- function(values, name, rows) {
  if (inherits(values, "POSIXlt")) values <- as.POSIXct(values)
  if (is.atomic(values) && is_plain(values) && NROW(values) == rows) plain_column(values, name)
}

#' The variables that are columns of the frame as they are, named by those columns
#' @noRd
plain_variables <- function(recipes) {
  vapply(Filter(function(recipe) is.symbol(recipe$expression), recipes), `[[`, "", "needs")
}

#' Every variable that the fit holds, as a data frame like its model frame
#' @noRd
fitted_variables <- function(model) {
  held <- plain_variables(column_recipes(model))
  columns <- c(stats::setNames(.subset(model$frame, names(held)), held), model[["inputs"]])
  new_frame(columns[!duplicated(names(columns))], .row_names_info(model$frame, 0L))
}

#' The recipes of the frame's columns. Format 1 has none for the response, which its formula then gives
#' @noRd
column_recipes <- function(model) {
  recipes <- model$recipes
  name <- names(model$frame)[1]
  if (is.null(recipes[[name]])) {
    envir <- environment(model$formula)
    written <- model$formula[[2]]
    needs <- setdiff(expression_names(written)$variables, if (is.call(written) && !isNamespace(envir)) names(envir))
    recipes[[name]] <- list(expression = written, needs = needs, envir = envir)
  }
  recipes[intersect(names(model$frame), names(recipes))]
}

#' The names of the variables from which some columns of the frame are computed
#'
#' @param columns Character vector.
#' @noRd
variables_of <- function(model, columns) {
  unique(as.character(unlist(lapply(c(column_recipes(model), model$recipes)[columns], `[[`, "needs"))))
}

#' `fitted_variables()`, or an error if it lacks some that are `needed`
#'
#' @param advice String, what the user can do instead.
#' @noRd
needed_variables <- function(model, needed, advice) {
  variables <- fitted_variables(model)
  absent <- setdiff(needed, names(variables))
  if (length(absent) > 0) stop_gsbps("The fit holds ", quoted(absent), " only inside an expression. ", advice)
  variables
}
