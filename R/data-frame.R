# Builds the model frame as glm() would, with messages that name the variable and the rows at fault.

#' @param call The call of `gsbps_fit()`.
#' @param parts List from `split_formula()`.
#' @param envir Environment of that call.
#' @param kind List from `response_kind()`.
#' @param further List of the same for each further predictor.
#' @return A list of `frame` (the response first, and the attribute "na.action"), `offsets` (names of the first
#'   predictor's), `recipes` (see `new_recipe()`; one for each column, and perhaps "(time)" for a survival time),
#'   `trials` (the same for `cbind()`'s trials, or NULL) and `inputs` (see `hidden_inputs()`).
#' @noRd
read_frame <- function(call, parts, data, envir, kind, further = list()) {
  home <- environment(parts$formula)
  variables <- parts$variables
  homes <- rep(list(home), length(variables))
  for (other in further) {
    added <- other$variables[!names(other$variables) %in% names(variables)]
    variables <- c(variables, added)
    homes <- c(homes, rep(list(environment(other$formula)), length(added)))
  }
  for (argument in intersect(c("weights", "offset"), names(call))) {
    written <- written_argument(call[[argument]], data, envir, home)
    variables[paste0("(", argument, ")")] <- list(written$expression)
    homes <- c(homes, written$envir)
  }
  evaluators <- c(evaluate_response, rep(list(evaluate_variable), length(variables) - 1))
  columns <- Map(function(variable, home, evaluate) evaluate(variable, home, data), variables, homes, evaluators)
  given <- !(vapply(columns, is.null, NA) & names(columns) %in% c("(weights)", "(offset)"))
  rows <- check_limit(NROW(columns[[1]]), "rows")
  offsets <- intersect(c(offset_names(parts), "(offset)"), names(columns)[given])
  recycled <- c(offsets, unlist(lapply(further, offset_names)), "(weights)")
  load_row_methods(columns)
  frame <- assemble_frame(columns[given], rows, data, recycled)
  recipes <- lapply(stats::setNames(nm = names(frame)), function(name) {
    column_recipe(columns[[name]], variables[[name]], data, homes[[match(name, names(columns))]], rows)
  })
  part_recipe <- function(find) {
    part <- find(parts$response, frame[[1]])
    if (is.null(part)) return(NULL)
    values <- eval(part, data, home)
    c(column_recipe(values, part, data, home, rows), if (inherits(values, "difftime")) list(units = units(values)))
  }
  recipes[["(time)"]] <- part_recipe(kind$times)
  trials <- part_recipe(kind$trials)
  inputs <- hidden_inputs(recipes[names(frame)], homes[match(names(frame), names(columns))], data, rows)
  frame[["(invalid)"]] <- attr(frame[[1]], "invalid")
  attr(frame[[1]], "invalid") <- NULL
  if (length(inputs) > 0) frame[["(row)"]] <- seq_len(rows)
  frame <- drop_missing(check_surv_rows(take_subset(frame, call$subset, data, envir, home)), call$na.action, envir)
  inputs <- if (length(inputs) > 0) take_rows(inputs, frame[["(row)"]])
  frame[["(row)"]] <- NULL
  list(frame = frame, offsets = offsets, recipes = recipes, trials = trials, inputs = inputs)
}

offset_names <- function(parts) {
  vapply(parts$offsets, variable_name, "")
}

read_data <- function(call, envir) {
  data <- explain_errors(eval(call$data, envir), "`data` could not be evaluated")
  if (is.matrix(data) && !is.null(colnames(data))) data <- as.data.frame(data)
  if (!(is.null(data) || is.list(data) || is.environment(data))) {
    stop_argument("data", "a data frame, a list or an environment", data)
  }
  data
}

#' @param columns Named list of the evaluated variables.
#' @param recycled Character vector, the columns for which one value stands for every row.
#' @noRd
assemble_frame <- function(columns, rows, data, recycled) {
  if (rows == 0) stop_gsbps("There are no rows to fit: the response ", quoted(names(columns)[1]), " is empty.")
  for (name in names(columns)) {
    values <- plain_column(columns[[name]], name)
    if (length(values) == 1 && name %in% recycled) values <- rep(values, rows)
    if (NROW(values) != rows) {
      stop_gsbps(
        quoted(argument_name(name)), " must have a value for each of the ", rows,
        " rows of the response, but has ", NROW(values), "."
      )
    }
    columns[[name]] <- values
  }
  named_rows <- is.data.frame(data) && nrow(data) == rows
  new_frame(columns, if (named_rows) .row_names_info(data, 0L) else .set_row_names(rows))
}

# The columns "(weights)" and "(offset)" go by their arguments' names in messages.
argument_name <- function(column) {
  sub("^[(](weights|offset)[)]$", "\\1", column)
}

#' @param expression The unevaluated `subset`, or NULL.
#' @param envir,home Environments of the call and of the formula.
#' @noRd
take_subset <- function(frame, expression, data, envir, home) {
  if (is.null(expression)) return(frame)
  written <- written_argument(expression, data, envir, home)
  chosen <- evaluate_variable(written$expression, written$envir, data)
  if (is.null(chosen)) return(frame)
  rule <- "TRUE or FALSE for each row, or row numbers or names"
  if (is.logical(chosen) && length(chosen) %in% c(1, nrow(frame))) chosen <- which(rep_len(chosen, nrow(frame)))
  if (!(is.numeric(chosen) || is.character(chosen))) stop_argument("subset", rule, chosen)
  taken <- if (is.character(chosen)) {
    match(chosen, row.names(frame))
  } else {
    explain_errors(seq_len(nrow(frame))[chosen], paste("`subset` must be", rule))
  }
  if (anyNA(taken)) stop_argument("subset", "rows that exist", chosen[is.na(taken)])
  if (length(taken) == 0) stop_gsbps("There are no rows to fit: `subset` selects none.")
  frame[taken, , drop = FALSE]
}

drop_missing <- function(frame, expression, envir) {
  action <- explain_errors(eval(expression, envir), "`na.action` could not be evaluated")
  if (is.null(action)) action <- getOption("na.action", stats::na.omit)
  if (is.character(action) && length(action) == 1) {
    action <- get0(action, envir, "function", ifnotfound = get0(action, asNamespace("stats"), ifnotfound = action))
  }
  if (!is.function(action)) stop_argument("na.action", "a function such as na.omit or na.exclude", action)
  if (!anyNA(frame, recursive = TRUE)) return(frame)
  kept <- explain_errors(action(frame), paste("`na.action` refused the data, where", show_missing(frame)))
  if (nrow(kept) == 0) stop_gsbps("There are no rows to fit: every row has a missing value; ", show_missing(frame), ".")
  if (anyNA(kept, recursive = TRUE)) {
    stop_gsbps("`na.action` must remove missing values, as na.omit does, but ", show_missing(kept), ".")
  }
  kept
}

show_missing <- function(frame) {
  absent <- lapply(frame, function(values) !stats::complete.cases(values))
  worst <- which.max(vapply(absent, sum, 0))
  paste(quoted(names(frame)[worst]), "is missing in", show_rows(attr(frame, "row.names")[absent[[worst]]]))
}

#' The `expression` of `weights`, `offset` or `subset`, and the `envir` in which to find what is not in the data
#'
#' glm() looks beside the formula only and cannot see through `...`, so it fails inside users' functions.
#'
#' @param home Environment of the formula.
#' @noRd
written_argument <- function(expression, data, envir, home) {
  if (is.symbol(expression) && grepl("^[.][.][0-9]+$", expression)) {
    passed <- eval(quote(substitute(list(...))), envir)[[as.integer(substring(expression, 3)) + 1]]
    if (any(expression_names(passed)$variables %in% names(data))) return(written_argument(passed, data, envir, home))
    value <- explain_errors(eval(expression, envir), paste(quoted(variable_name(passed)), "could not be evaluated"))
    return(list(expression = value, envir = envir))
  }
  outside <- setdiff(expression_names(expression)$variables, names(data))
  list(expression = expression, envir = if (all(vapply(outside, has_variable, NA, envir))) envir else home)
}

evaluate_variable <- function(expression, envir, data) {
  if (called_name(expression) == "offset" && length(expression) == 2) expression <- expression[[2]]
  if (is_combination(expression)) {
    return(do.call(combine_groups, lapply(as.list(expression)[2:3], evaluate_variable, envir, data), quote = TRUE))
  }
  if (is.symbol(expression) && !as.character(expression) %in% names(data)) check_exists(expression, envir, data)
  check_numeric_arguments(expression, envir, data)
  explain_errors(eval(expression, data, envir), paste(quoted(variable_name(expression)), "could not be evaluated"))
}

is_combination <- function(expression) {
  called_name(expression) == "interaction" && identical(as.list(expression)[-(1:3)], list(sep = ":", lex.order = TRUE))
}

# interaction() names every pair of levels, which for classes numbered across all schools is millions.
combine_groups <- function(outer, inner) {
  if (length(outer) != length(inner)) stop_gsbps("The variables that form groups together must have one length.")
  with_points <- function(values) {
    groups <- as.factor(values)
    if (is.numeric(values)) `levels<-`(groups, chartr(",", ".", levels(groups))) else groups
  }
  outer <- with_points(outer)
  inner <- with_points(inner)
  codes <- (as.numeric(outer) - 1) * nlevels(inner) + as.numeric(inner)
  first <- match(sort(unique(codes)), codes)
  factor(match(codes, codes[first]), seq_along(first), paste(outer[first], inner[first], sep = ":"))
}

check_exists <- function(symbol, envir, data) {
  name <- as.character(symbol)
  if (has_variable(name, if (is.environment(data)) data else envir)) return(invisible())
  meant <- if (length(names(data)) > 0) closest_name(name, names(data))
  stop_gsbps(
    quoted(name), " is neither a column of `data` nor a variable.",
    if (!is.null(meant)) paste0(" Write ", quoted(meant), ".")
  )
}

# Given text or a factor, these use its codes, give NA or fail without showing the value.
numeric_functions <- c(
  "+", "-", "*", "/", "^", "cbind", "log", "log2", "log10", "log1p", "sqrt", "exp", "poly", "scale"
)

check_numeric_arguments <- function(expression, envir, data) {
  if (!called_name(expression) %in% c(numeric_functions, "I", "(")) return(invisible())
  arguments <- as.list(expression)[-1]
  for (inner in Filter(is.call, arguments)) check_numeric_arguments(inner, envir, data)
  if (!called_name(expression) %in% numeric_functions) return(invisible())
  for (name in setdiff(vapply(Filter(is.symbol, arguments), as.character, ""), "")) {
    values <- if (name %in% names(data)) data[[name]] else look_up(name, envir)
    if (inherits(values, c("factor", "character"))) stop_text(values, quoted(name), seq_along(values))
  }
}

#' A variable without the wrappers that only get in the way: `I()`, time series, tables, broken-down times
#' @noRd
plain_column <- function(values, name) {
  if (inherits(values, "POSIXlt")) values <- as.POSIXct(values)
  if (!typeof(values) %in% c("logical", "integer", "double", "character")) {
    stop_gsbps(quoted(name), " must be a column of numbers, dates, text or a factor, not ", show_argument(values), ".")
  }
  if (inherits(values, "AsIs")) oldClass(values) <- setdiff(oldClass(values), "AsIs")
  if (inherits(values, "integer64")) values <- as.numeric(values)
  if (length(dim(values)) == 1 || (stats::is.ts(values) && !is.matrix(values))) values <- as.vector(values)
  values
}

#' The rows that have a say in the fit: a logical vector, or TRUE for all
#' @noRd
used_rows <- function(model) {
  positive <- model$response$weights > 0
  if (all(positive)) TRUE else positive
}

#' One weight for each row of the frame
#' @noRd
model_weights <- function(model) {
  if (is.null(model$response$weights)) rep(1, nrow(model$frame)) else model$response$weights
}

#' The numbers of the rows of positive weight
#' @noRd
weighted_rows <- function(model) {
  seq_len(nrow(model$frame))[used_rows(model)]
}
