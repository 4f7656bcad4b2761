# What emmeans needs to make a reference grid: the user's variables, and the terms that they enter.

#' The data from which emmeans makes a grid, with the attributes that it reads
#'
#' @param request List from `grid_request()`.
#' @param data The user's data frame, or NULL.
#' @noRd
grid_data <- function(request, data) {
  model <- fit_model(request$fit)
  by_emmeans <- if (!request$epred && !request$of_counts) model$offsets
  fixed <- Filter(function(name) length(model$recipes[[name]]$needs) == 0, by_emmeans)
  names <- variables_of(model, setdiff(request$columns, fixed))
  variables <- if (is.null(data)) needed_variables(model, names, "Give the data as `data`.") else data
  if ("(time)" %in% setdiff(request$columns, names(model$recipes))) {
    names <- union(names, "time")
    variables$time <- mean(model$response$stop)
  }
  check_grid_variables(variables, names)
  coerced <- coerced_variables(model, request$columns, variables)
  written <- function(name) if (name %in% coerced) call("factor", as.name(name)) else as.name(name)
  parts <- lapply(c(as.list(names), interacting_variables(model)), function(names) product_of(lapply(names, written)))
  offsets <- lapply(unname(model$recipes[setdiff(by_emmeans, fixed)]), function(recipe) {
    # emmeans evaluates it from the grid alone, so its constants and functions go into it.
    bound <- if (!isNamespace(recipe$envir) && !identical(recipe$envir, baseenv())) as.list(recipe$envir)
    call("offset", do.call(substitute, list(recipe$expression, as.list(bound))))
  })
  variables <- variables[names]
  if (length(fixed) > 0) {
    variables$.offset <- mean(total_offset(model$frame, fixed))
    offsets <- c(offsets, quote(offset(.offset)))
  }
  if (length(variables) == 0) variables[["1"]] <- 1
  names <- names(variables)
  if (is.null(data)) variables[["(weights)"]] <- model_weights(model)
  structure(
    variables[stats::complete.cases(variables), , drop = FALSE],
    call = call("gsbps_fit", formula_of(list(), if (!request$epred) transformed_response(model))),
    terms = stats::terms(formula_of(c(parts, offsets), envir = asNamespace("stats"))), predictors = names,
    responses = character()
  )
}

check_grid_variables <- function(variables, names) {
  absent <- setdiff(names, names(variables))
  if (length(absent) > 0) stop_gsbps("`data` must have the columns ", show_values(absent, 20), ".")
}

#' For each term of several variables, their names
#' @noRd
interacting_variables <- function(model) {
  penalised <- lapply(unname(model$terms), function(term) c(term$variable, by_columns(list(term))))
  linear <- lapply(linear_term_places(model$linear$terms), function(own) linear_variables(model$linear$terms)[own])
  Filter(function(names) length(names) > 1, lapply(c(linear, penalised), variables_of, model = model))
}

#' The numeric variables whose values are the levels of a factor or of groups, as in `factor(cyl)`
#' @noRd
coerced_variables <- function(model, columns, variables) {
  groupings <- grouping_columns(all_terms(model))
  has_levels <- function(column) column %in% groupings || is.factor(model$frame[[column]])
  unlist(lapply(Filter(has_levels, columns), function(column) {
    needs <- Filter(function(name) is.numeric(variables[[name]]), model$recipes[[column]]$needs)
    Filter(function(name) length(unique(variables[[name]])) <= length(unique(model$frame[[column]])), needs)
  }))
}

#' The left side, if it may be a transformation that emmeans can undo, such as `log(y)`; else NULL
#' @noRd
transformed_response <- function(model) {
  is_measured <- is.null(model[["predicted"]]) && !model_family(model)$discrete && !inherits(model$frame[[1]], "Surv")
  if (is_measured && model_family(model)$linear) model$formula[[2]]
}
