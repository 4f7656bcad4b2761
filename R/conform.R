# New values in the form that the fitted ones had: the same type, the same levels in the same order, the same unit.

#' A new column with the type, levels and unit of the fitted one
#' @noRd
conform_column <- function(values, fitted, label, rows) {
  if (!is.matrix(fitted) && all(is.na(values))) return(fitted[rep(NA_integer_, length(values))])
  if (is.factor(fitted) || is.logical(fitted)) return(conform_levels(values, fitted, label, rows))
  check_same_kind(values, fitted, label)
  if (is.matrix(values) && is.numeric(values)) {
    check_rows(rowSums(is.infinite(values)) == 0, paste(label, "must be finite"), rowSums(values), rows)
    return(values)
  }
  from_covariate(list(prototype = covariate_prototype(fitted)), as_numbers(as_days(values), label, rows))
}

#' @param values,fitted Vectors or matrices: a new column and the fitted one.
#' @noRd
check_same_kind <- function(values, fitted, label) {
  kind <- covariate_kind(fitted)
  if (covariate_kind(values) != kind || NCOL(values) != NCOL(fitted)) {
    shape <- if (is.matrix(fitted)) paste(NCOL(fitted), "columns of ")
    stop_gsbps(label, " must hold ", shape, kind, ", as it did in the fit, not ", show_argument(values), ".")
  }
}

conform_levels <- function(values, fitted, label, rows) {
  if (is.logical(fitted) && is.numeric(values) && all(values %in% c(0, 1, NA))) values <- values == 1
  known <- if (is.logical(fitted)) c("FALSE", "TRUE") else levels(fitted)
  text <- as.character(values)
  codes <- match_levels(text, known)
  rule <- paste0(label, " must have levels that the fit has seen (", show_values(known), ")")
  check_rows(!is.na(codes) | is.na(text), rule, text, rows)
  if (is.logical(fitted)) codes == 2 else structure(codes, levels = known, class = class(fitted))
}

#' Like `match()`, but "1e+05" and "100000" are one level: `factor()` labels a double and an integer differently
#'
#' @param labels,known Character vectors.
#' @noRd
match_levels <- function(labels, known) {
  codes <- match(labels, known)
  unseen <- which(is.na(codes))
  if (length(unseen) > 0) codes[unseen] <- match(without_exponents(labels[unseen]), without_exponents(known))
  codes
}

# The labels of re(a:b) have a part for each variable.
without_exponents <- function(labels) {
  number <- "(?<![^:])-?[0-9]([.,][0-9]+)?e[-+][0-9]{2}(?![^:])"
  holding <- grep(number, labels, perl = TRUE, useBytes = TRUE)
  found <- gregexpr(number, labels[holding], perl = TRUE)
  regmatches(labels[holding], found) <- lapply(regmatches(labels[holding], found), function(text) {
    number_levels(as.numeric(chartr(",", ".", text)))
  })
  labels
}

#' Numbers as labels, alike for integers and doubles and in every locale
#' @noRd
number_levels <- function(numbers) {
  chartr(",", ".", sprintf("%.15g", as.numeric(numbers)))
}

#' Empty copies of the variables whose levels or unit an expression can see, as `as.numeric(month)` does
#'
#' @param inputs Named list of the fitted variables.
#' @noRd
input_prototypes <- function(inputs) {
  telling <- Filter(function(values) inherits(values, c("factor", "character", "Date", "POSIXct", "difftime")), inputs)
  lapply(telling, function(values) unname(values[0]))
}

#' An expression's variables in new data, with the levels and units of the fitted ones
#'
#' @param inputs,prototypes Named lists of vectors; see `input_prototypes()`.
#' @param rows Vector of row names.
#' @param new_levels Logical: add the levels that the fit has not seen, rather than refuse them?
#' @noRd
conform_inputs <- function(inputs, prototypes, rows, new_levels) {
  for (name in names(prototypes)) {
    values <- inputs[[name]]
    prototype <- prototypes[[name]]
    if (is.factor(prototype) && new_levels) {
      given <- unique(as.character(values[!is.na(values)]))
      levels(prototype) <- c(levels(prototype), given[is.na(match_levels(given, levels(prototype)))])
    }
    if (is.character(prototype)) {
      if (is.factor(values)) inputs[[name]] <- as.character(values)
    } else if (is.factor(prototype) || !has_same_unit(values, prototype)) {
      inputs[[name]] <- conform_column(values, prototype, paste(quoted(name), "in `newdata`"), rows)
    }
  }
  inputs
}

has_same_unit <- function(values, prototype) {
  inherits(values, class(prototype)) && identical(attr(values, "units"), attr(prototype, "units"))
}
