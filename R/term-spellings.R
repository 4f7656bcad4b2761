# The functions that a formula can call for penalised terms: those of the types, and the spellings of mgcv and lme4.
# Only ps() and re() are exported, so nothing of those packages is masked or needed.

#' @return NULL, or a list of the `constructor`, which returns a specification or a list of them, and `known_by` and
#'   `component`, as in `new_term_type()`.
#' @noRd
term_function <- function(name) {
  like_mgcv <- function(constructor) list(constructor = constructor, known_by = c("...", "by"), component = "smooth")
  switch(name,
    s = like_mgcv(mgcv_smooth),
    te = , ti = , t2 = like_mgcv(mgcv_tensor(name)),
    `|` = , `||` = list(constructor = lme4_term(name)),
    if (name %in% names(term_types()) && !is.null(term_types()[[name]]()$constructor)) term_types()[[name]]()
  )
}

#' Does a function's name stand for a term here? A user's own `s()` is left alone; ours are always ours
#'
#' @param name String.
#' @param envir Environment of the formula.
#' @noRd
names_term <- function(name, envir) {
  nzchar(name) && !is.null(term_function(name)) && (name %in% c("ps", "re") || !is_defined_by_user(name, envir))
}

is_defined_by_user <- function(name, envir) {
  is_users_function(get0(name, envir, mode = "function"))
}

#' @param label String, the term as the user wrote it, without its settings.
#' @param reading String or NULL, what it became.
#' @param ... Further parts for the term.
#' @noRd
spelt <- function(specification, label, reading = NULL, ...) {
  specification$spelling <- list(label = label, reading = if (!is.null(reading)) paste(label, "is", reading), ...)
  specification
}

#' The constructor for lme4's `(columns | groups)`
#'
#' @param bar String, "|" or "||".
#' @noRd
lme4_term <- function(bar) {
  function(columns, groups) {
    columns <- substitute(columns)
    lapply(nested_groupings(substitute(groups)), function(group) {
      random_coefficients(columns, group, bar == "|", paste0("(", variable_name(call(bar, columns, group)), ")"))
    })
  }
}

#' `a/b` stands for `a` and `a:b`
#' @noRd
nested_groupings <- function(groups) {
  operator <- called_name(groups)
  if (operator == "(") return(nested_groupings(groups[[2]]))
  if (!is.language(groups) || operator %in% c("+", "*", "-", "|", "||")) {
    stop_gsbps(
      "Right of the bar comes one grouping without quotes, not ", variable_name(groups), ". Write (1 | a) + (1 | b) ",
      "for crossed groups, and (1 | a/b) if b is nested in a."
    )
  }
  if (operator != "/") return(list(groups))
  outer <- nested_groupings(groups[[2]])
  Reduce(function(found, inner) c(found, call(":", outer[[length(outer)]], inner)), nested_groupings(groups[[3]]), outer)
}

#' @param columns,group Expressions: the right side of a formula, and a grouping.
#' @param correlated Logical.
#' @noRd
random_coefficients <- function(columns, group, correlated, label) {
  for (inner in Filter(function(name) !is.null(term_function(name)), expression_names(columns)$functions)) {
    if (inner %in% c("|", "||")) next
    stop_gsbps(label, " cannot hold ", inner, "(). For random curves, write s(x, ", variable_name(group), ", bs = \"fs\").")
  }
  formula <- structure(call("~", columns), class = "formula", .Environment = baseenv())
  columns <- explain_errors(stats::terms(formula), paste(label, "is not valid"))
  slopes <- attr(columns, "term.labels")
  has_intercept <- attr(columns, "intercept") == 1
  if (!is.null(attr(columns, "offset")) || length(slopes) + has_intercept == 0) {
    stop_gsbps(label, " needs an intercept or slopes left of the bar, and nothing else, as in (1 + x | g).")
  }
  if (length(slopes) == 0) return(spelt(do.call(re, list(group)), label, paste0("re(", variable_name(group), ")")))
  spelt(slopes_specification(columns, group, correlated), label, paste0(
    if (length(slopes) + has_intercept > 1) paste0(if (!correlated) "un", "correlated "), "random ",
    if (has_intercept) "intercepts and ", "slopes in ", toString(slopes)
  ))
}

#' The terms that a user's names stand for
#'
#' A name is a label, with or without spaces and settings; the start of the labels of a `by`; the term in our own
#' spelling; or a grouping, for all of its terms.
#'
#' @param names Character vector.
#' @param terms List of terms.
#' @return List of logical vectors along `terms`, one for each name.
#' @noRd
find_terms <- function(names, terms) {
  bare <- function(text) sub(",(k|bs|m|by|xt|d|order|range|cyclic|adaptive|shape)=.*", ")", gsub("[[:space:]]", "", text))
  spellings <- lapply(terms, function(term) {
    groupings <- term_type(term)$groupings(term)
    own <- paste0(term$type, "(", term$name, ")")
    bare(c(term$label, sub("[)]:.*", ")", term$label), sub("^[(](.*)[)]$", "\\1", term$label), own, groupings))
  })
  lapply(names, function(name) {
    exact <- names(terms) == name
    if (any(exact)) return(exact)
    by <- regmatches(name, regexec("[, ]by *= *([^,)]+)", name))[[1]][2]
    has_by <- vapply(terms, function(term) is.na(by) || trimws(by) %in% c(by_columns(list(term)), term$variable), NA)
    has_by & vapply(spellings, function(own) bare(name) %in% own, NA)
  })
}
