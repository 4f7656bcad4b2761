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
  known <- isTRUE(family$family %in% c("poisson", "binomial", "gaussian", "Gamma"))
  if (known) call(family$family, link = family$link) else placeholder(name)
}
