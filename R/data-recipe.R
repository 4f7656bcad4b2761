# A recipe says how new data give one column of the model frame.

# A column that no row of the data feeds cannot be computed for new data, unless it is constant.
column_recipe <- function(values, expression, data, envir, rows) {
  if (called_name(expression) == "offset") expression <- expression[[2]]
  if (is.call(expression)) expression <- stats::makepredictcall(values, expression)
  recipe <- if (is.language(expression) && length(values) > 1) new_recipe(expression, data, envir, rows)
  if (length(recipe$needs) > 0) return(c(recipe, entangled = is_entangled(recipe, values, data, envir)))
  constant <- unique(values[!is.na(values)])
  list(expression = if (length(constant) == 1) constant, needs = character(0), envir = baseenv())
}

#' Does a row's value depend on the other rows, as in `rank(x)` or `cut(x, 3)`? Two rows alone then give other values.
#' @noRd
is_entangled <- function(recipe, values, data, envir) {
  if (!is.call(recipe$expression)) return(FALSE)
  rows <- c(NROW(values), 1 + NROW(values) %/% 2)
  comparable <- function(values) if (is.factor(values)) as.character(values) else as.vector(values)
  differs <- function() {
    columns <- lapply(stats::setNames(nm = recipe$needs), function(name) eval(as.name(name), data, envir))
    alone <- eval(recipe$expression, take_rows(columns, rows), recipe$envir)
    !isTRUE(all.equal(comparable(alone), comparable(take_rows(list(values), rows)[[1]])))
  }
  # An expression that fails on two rows will say so itself if it fails on new data.
  tryCatch(suppressWarnings(differs()), error = function(error) FALSE)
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

#' @param recipe List from `new_recipe()`.
#' @param name String, what the recipe computes.
#' @param new_levels Logical: may its factors have levels that the fit has not seen?
#' @noRd
follow_recipe <- function(recipe, name, newdata, new_levels = FALSE) {
  inputs <- recipe_inputs(recipe, name, newdata, new_levels)
  if (isTRUE(recipe$entangled)) warn_entangled(name)
  values <- plain_column(evaluate_variable(recipe$expression, recipe$envir, inputs), name)
  if (length(recipe$needs) == 0) values <- rep(values, nrow(newdata))
  if (NROW(values) != nrow(newdata)) {
    stop_gsbps(quoted(name), " must have a value for each of the ", nrow(newdata), " rows of `newdata`.")
  }
  values
}

recipe_inputs <- function(recipe, name, newdata, new_levels = FALSE) {
  absent <- setdiff(recipe$needs, names(newdata))
  if (length(absent) > 0) {
    stop_gsbps(
      "`newdata` must have the column ", quoted(absent[1]), if (absent[1] != name) paste(", for", quoted(name)),
      ", but has ", show_argument(names(newdata)), "."
    )
  }
  if (is.null(recipe$expression)) {
    stop_gsbps(
      quoted(name), " was given as bare values, so it is unknown for `newdata`. Make it a column of `data` and refit."
    )
  }
  conform_inputs(.subset(newdata, recipe$needs), recipe$prototypes, attr(newdata, "row.names"), new_levels)
}

warn_entangled <- function(name) {
  warn_gsbps(
    quoted(name), " depends on all the rows at once, so in `newdata` it may not mean what it did in the fit. ",
    "Make it a column of `data` and refit."
  )
}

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
