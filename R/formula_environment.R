# A fit must predict in another session without dragging its calling environment along. So it keeps copies of just
# the constants and functions that its expressions name, and expects anything with a value for each row in `newdata`.

#' The `functions` and the `variables` that an expression names
#' @noRd
expression_names <- function(expression) {
  if (is.symbol(expression)) return(list(variables = setdiff(as.character(expression), "")))
  if (!is.call(expression)) return(list())
  head <- if (is.symbol(expression[[1]])) as.character(expression[[1]])
  if (identical(head, "::") || identical(head, ":::")) return(list())
  if (identical(head, "function")) return(codetools::findGlobals(eval(expression, baseenv()), merge = FALSE))
  parts <- as.list(expression)
  if (!is.null(head)) parts <- if (head %in% c("$", "@")) parts[2] else parts[-1]
  merge_names(c(list(list(functions = head)), lapply(parts, expression_names)))
}

merge_names <- function(found) {
  gather <- function(kind) unique(unlist(lapply(found, `[[`, kind), use.names = FALSE))
  list(functions = gather("functions"), variables = gather("variables"))
}

#' How to compute one column of the model frame from new data
#'
#' @param expression The expression for new data, as from `makepredictcall()`.
#' @param data Data frame, list, environment or NULL.
#' @param rows Integer, the number of rows before any was left out.
#' @return A list of `expression`, `needs` (the names that new data must have), `prototypes` (see
#'   `input_prototypes()`) and `envir` (all else that it names).
#' @noRd
new_recipe <- function(expression, data, envir, rows) {
  if (is.symbol(expression)) return(list(expression = expression, needs = as.character(expression), envir = baseenv()))
  if (is.environment(data)) envir <- data
  find <- function(name) if (is.list(data) && name %in% names(data)) data[[name]] else look_up(name, envir)
  given <- expression_names(expression)$variables
  evaluate <- function(part) tryCatch(suppressWarnings(eval(part, data, envir)), error = function(error) NULL)
  expression <- portable_expression(expression, evaluate, rows)
  names <- expression_names(expression)
  needs <- Filter(function(name) !name %in% given || is_column(find(name), rows), names$variables)
  names$variables <- setdiff(names$variables, needs)
  copy <- copy_bindings(names, envir)
  if (is.list(data)) for (name in intersect(names$variables, names(data))) assign(name, data[[name]], copy)
  needs <- as.character(needs)
  prototypes <- input_prototypes(lapply(stats::setNames(nm = needs), find))
  list(expression = expression, needs = needs, prototypes = prototypes, envir = unless_empty(copy))
}

# identical() compares environments by address, so an empty one would make equal fits differ.
unless_empty <- function(envir) {
  if (length(envir) > 0) envir else parent.env(envir)
}

#' A variable's value, or NULL if there is none, as for an argument that the user's function was not given
#' @noRd
look_up <- function(name, envir, mode = "any") {
  if (!exists(name, envir)) return(NULL)
  value <- tryCatch(list(get(name, envir, mode = mode)), error = function(error) list(NULL))
  if (!is.symbol(value[[1]])) value[[1]]
}

#' Is `name` a variable, and not merely a function such as `time` or `weights`?
#' @noRd
has_variable <- function(name, envir) {
  exists(name, envir) && !is.function(look_up(name, envir))
}

is_column <- function(value, rows) {
  (is.atomic(value) || is.list(value)) && NROW(value) == rows
}

# In `x - mean(x)` or `date - min(date)`, new data must get the summary of the fitted data and not their own.
summary_functions <- c(
  "mean", "median", "min", "max", "range", "sd", "var", "mad", "IQR", "quantile", "sum", "weighted.mean", "length",
  "nrow", "[", "[[", "$"
)

#' Make an expression fit for new data: summaries become their values, and `d$x` becomes `x`
#'
#' @param evaluate Function from an expression to its value in the fitted data, or to NULL.
#' @noRd
portable_expression <- function(expression, evaluate, rows) {
  name <- called_name(expression)
  if (name == "function") return(expression)
  value <- if (name %in% summary_functions) evaluate(expression)
  if (is.atomic(value) && length(value) > 0) {
    if (!is_column(value, rows)) return(value)
    if (extracts_by_name(expression)) return(as.name(expression[[length(expression)]]))
  }
  for (i in which(vapply(as.list(expression), is.call, NA))) {
    expression[[i]] <- portable_expression(expression[[i]], evaluate, rows)
  }
  expression
}

extracts_by_name <- function(expression) {
  column <- expression[[length(expression)]]
  called_name(expression) == "$" || (startsWith(called_name(expression), "[") && is.character(column))
}

#' Copy the bindings that some code needs into a new environment
#'
#' Functions of the user are copied with what they need in turn; those of packages refer to their namespace.
#'
#' @param names List of character vectors, `functions` and `variables`.
#' @param from Environment in which the code would look them up.
#' @param copies Environment that maps each environment met so far to its copy, so that recursion ends.
#' @noRd
copy_bindings <- function(names, from, copies = new.env()) {
  key <- format.default(from)
  if (is.null(copies[[key]])) copies[[key]] <- new.env(parent = home_namespace(from))
  copy <- copies[[key]]
  for (name in setdiff(c(names$functions, names$variables), names(copy))) {
    value <- look_up(name, from, mode = if (name %in% names$functions) "function" else "any")
    if ((is.null(value) && !exists(name, from)) || is_provided(name, value, parent.env(copy))) next
    assign(name, value, copy)
    if (is_users_function(value)) assign(name, copy_function(value, copies), copy)
  }
  copy
}

copy_function <- function(original, copies) {
  copy <- utils::removeSource(original)
  environment(copy) <- copy_bindings(codetools::findGlobals(copy, merge = FALSE), environment(original), copies)
  copy
}

is_users_function <- function(value) {
  typeof(value) == "closure" && !isS4(value) && !isNamespace(environment(value))
}

# A namespace is saved as its name alone. Code from outside any package gets that of stats.
home_namespace <- function(envir) {
  top <- topenv(envir, NULL)
  asNamespace(if (isNamespace(top)) getNamespaceName(top) else "stats")
}

is_provided <- function(name, value, namespace) {
  holds <- function(envir) identical(get0(name, envir, inherits = FALSE, ifnotfound = envir), value)
  holds(baseenv()) || holds(namespace) || holds(parent.env(namespace))
}

#' A formula whose environment holds its functions and short settings, such as `my_k`, and no data
#' @noRd
detach_formula <- function(formula) {
  envir <- environment(formula)
  names <- expression_names(call("list", formula[[2]], formula[[3]]))
  names$functions <- setdiff(names$functions, names(term_types()))
  is_setting <- function(value) is.atomic(value) && length(value) %in% 1:2
  names$variables <- Filter(function(name) is_setting(look_up(name, envir)), names$variables)
  environment(formula) <- unless_empty(copy_bindings(names, envir))
  formula
}
