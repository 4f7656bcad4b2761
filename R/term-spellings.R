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
  !is.null(term_function(name)) && (name %in% c("ps", "re") || !is_defined_by_user(name, envir))
}

is_defined_by_user <- function(name, envir) {
  is_users_function(get0(name, envir, mode = "function"))
}

#' @param label String, the term as the user wrote it, without its settings.
#' @param reading String or NULL, what it became.
#' @param ... Further parts for the term.
#' @noRd
spelt <- function(specification, label, reading = NULL, ...) {
  specification$spelling <- c(list(label = label, ...), reading = if (!is.null(reading)) paste(label, "is", reading))
  specification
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
  settings <- ",(k|bs|m|by|xt|d|order|range|cyclic|adaptive|shape)=.*"
  bare <- function(text) sub(settings, ")", gsub("[[:space:]]", "", text))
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
