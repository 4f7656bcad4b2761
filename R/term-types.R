# The penalised terms that a formula can hold, by the name of their function. A new type is one file and one entry.
#
# A type is a list of functions:
# * `constructor(...)`: the exported function. It returns `new_specification()`.
# * `build(specification, frame, used, prior)`: checks the data and returns a list of terms; see model-build.R.
# * `input(term, frame)`: the term as the sampler takes it.
# * `effect(term, draws, frame, reduce)`: prepares the term for the rows of `frame`, and returns
#   `function(rows, deriv)`, its draws at some of them. `draws` is from `term_draws()`. `reduce` is applied to the
#   matrix of coefficients, so that posterior means cost one draw.
# * `precision(term, prior, lambda, omega)`: the dense prior precision of the sampler's coefficients.

term_types <- function() {
  list(ps = smooth_type(), re = group_type())
}

term_type <- function(term) {
  term_types()[[term$type]]
}

#' @param type String, a name of `term_types()`.
#' @param variables Named list of the expressions that the model frame must hold.
#' @param ... The term's settings.
#' @noRd
new_specification <- function(type, variables, ...) {
  structure(list(type = type, variables = variables, ...), class = "gsbps_term")
}

#' @param specifications List of results of `new_specification()`.
#' @noRd
build_terms <- function(specifications, frame, used, prior) {
  # Smooths of one covariate have the same to say about it.
  built <- without_repeats(
    lapply(specifications, function(each) term_type(each)$build(each, frame, used, prior)),
    c("gsbps_period_message", "gsbps_crowded_warning")
  )
  terms <- as.list(unlist(built, recursive = FALSE))
  # Square brackets would read as an index to the posterior package.
  names <- make.unique(chartr("[]", "()", vapply(terms, `[[`, "", "name")))
  labels <- make.unique(vapply(terms, `[[`, "", "label"))
  sources <- rep(seq_along(built), lengths(built))
  for (i in seq_along(terms)) terms[[i]][c("name", "label", "source")] <- list(names[i], labels[i], sources[i])
  stats::setNames(terms, labels)
}

smooth_terms <- function(model) {
  Filter(function(term) term$type == "ps", model$terms)
}

#' An argument of `ps()` or `re()` as a variable that a formula can hold
#'
#' `a:b` means the groups that two variables form; other operators keep their arithmetic meaning.
#' @noRd
grouping_variable <- function(expression) {
  operator <- called_name(expression)
  if (operator == ":") {
    return(call("interaction", grouping_variable(expression[[2]]), expression[[3]], sep = ":", lex.order = TRUE))
  }
  if (operator %in% c("+", "-", "*", "/", "^", "%in%", "(", "|")) call("I", expression) else expression
}
