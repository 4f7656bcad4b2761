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
    `|` = , `||` = list(constructor = lme4_term(name), component = "random term"),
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

#' The terms that a user's name stands for, as a logical vector along the model's
#'
#' In this order, it is a label; a call of the formula; the start of the labels of a `by`, or a term in our own
#' spelling; a variable that forms groups, for all of their terms; or a call with other settings, if only one fits.
#'
#' @param name String.
#' @noRd
find_terms <- function(name, model) {
  terms <- model$terms
  plain <- function(text) sub("^[(](.*)[)]$", "\\1", chartr("'", "\"", gsub("[[:space:]]", "", text)))
  unset <- function(text) gsub(",(?!by=)[[:alpha:]]+=([^,()]|[(][^()]*[)])*", "", plain(text), perl = TRUE)
  spellings <- function(spell, clean = plain) vapply(terms, function(term) clean(name) %in% clean(spell(term)), NA)
  own_name <- function(term) substring(term$name, sum(nchar(model[["predicted"]]) + 1) + 1)
  alike <- spellings(function(term) term$written, unset)
  candidates <- list(
    spellings(function(term) term$label), spellings(function(term) term$written),
    spellings(function(term) c(sub("[)]:.*", ")", term$label), paste0(term$type, "(", own_name(term), ")"))),
    spellings(function(term) group_names(term, model)),
    alike & length(unique(lapply(terms[alike], `[[`, "written"))) == 1
  )
  Find(any, candidates, nomatch = logical(length(terms)))
}

#' The names of the groups that a term varies over, and of the variables that form them
#' @noRd
group_names <- function(term, model) {
  columns <- c(term_type(term)$groupings(term), carried_by_groups(list(term)))
  needs <- lapply(model$recipes[columns], `[[`, "needs")
  c(columns, unlist(needs), vapply(needs, paste, "", collapse = ":"))
}
