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

#' @param found List of results of `expression_names()`.
#' @noRd
merge_names <- function(found) {
  gather <- function(kind) unique(unlist(lapply(found, `[[`, kind), use.names = FALSE))
  list(functions = gather("functions"), variables = gather("variables"))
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
