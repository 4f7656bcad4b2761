# Evaluates one variable of a model in the data, with messages that name it.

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
  if (is.symbol(expression) && !as.character(expression) %in% names(data)) check_exists(expression, envir, data)
  check_numeric_arguments(expression, envir, data)
  explain_errors(eval(expression, data, envir), paste(quoted(variable_name(expression)), "could not be evaluated"))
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
