# Code as data: what an expression names, and copies of calls and environments that a fit can store.

#' The name of the function that an expression calls, without its package; "" if it is no such call
#' @noRd
called_name <- function(expression) {
  if (!is.call(expression)) return("")
  head <- expression[[1]]
  if (is.call(head) && called_name(head) %in% c("::", ":::")) head <- head[[3]]
  if (is.symbol(head)) as.character(head) else ""
}

#' The name that `model.frame()` and `model.matrix()` give to a variable
#' @noRd
variable_name <- function(expression) {
  if (is.symbol(expression)) as.character(expression) else paste(deparse(expression, 500L), collapse = " ")
}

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

# A fit must predict in another session without dragging its calling environment along. So it keeps copies of just
# the constants and functions that its expressions name, and expects anything with a value for each row in `newdata`.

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

# do.call() puts values into a call. Formulas, functions and families among them hold environments, which saveRDS()
# would write out whole.

#' A call that holds only code and plain data
#'
#' @param call A call, or any part of one.
#' @param name String, the argument that this part was given as.
#' @noRd
plain_call <- function(call, name = "") {
  if (inherits(call, "srcref")) return(NULL)
  if (is.function(call)) return(function_name(call, name))
  if (inherits(call, "family")) return(family_code(call, name))
  if (!is.call(call)) return(if (is_plain(call)) call else placeholder(name))
  parts <- as.list(unclass(call))
  labels <- names_or_blanks(parts)
  for (i in which(!vapply(parts, is.symbol, NA))) parts[i] <- list(plain_call(parts[[i]], labels[i]))
  as.call(parts)
}

is_plain <- function(value) {
  if (is.symbol(value) || is.null(value)) return(TRUE)
  inside <- if (is.list(value) || is.call(value)) as.list(unclass(value)) else if (!is.atomic(value)) return(FALSE)
  all(vapply(c(inside, attributes(value)), is_plain, NA))
}

#' Stands for a value that was left out; `update()` then asks for it by this name
#' @noRd
placeholder <- function(name) {
  as.name(paste0("<", if (nzchar(name)) name else "value", ">"))
}

#' The name under which this package or stats exports a function
#' @noRd
function_name <- function(fun, name) {
  home <- environment(fun)
  if (!(identical(home, topenv()) || identical(home, asNamespace("stats")))) return(placeholder(name))
  found <- Find(function(export) identical(home[[export]], fun), getNamespaceExports(home))
  if (is.null(found)) placeholder(name) else as.name(found)
}

family_code <- function(family, name) {
  known <- isTRUE(family$family %in% getNamespaceExports("stats"))
  if (known) call(family$family, link = family$link) else placeholder(name)
}

#' A formula that adds up some expressions
#'
#' @param parts List of expressions.
#' @param left An expression, or NULL for a one-sided formula.
#' @noRd
formula_of <- function(parts, left = NULL, envir = baseenv()) {
  right <- if (length(parts) == 0) 1 else Reduce(function(sum, part) call("+", sum, part), parts)
  structure(as.call(c(as.name("~"), left, right)), class = "formula", .Environment = envir)
}

#' @param parts List of expressions.
#' @noRd
product_of <- function(parts) {
  Reduce(function(left, right) call(":", left, right), parts)
}

#' The frames of the running calls of a function
#' @noRd
frames_of <- function(fun) {
  lapply(Filter(function(i) identical(sys.function(i), fun), seq_len(sys.nframe())), sys.frame)
}
