# A recipe says how new data give one column of the model frame. follow_recipe() in new_data.R carries it out.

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

trials_recipe <- function(response, data, envir, rows) {
  trials <- if (called_name(response) != "cbind" || length(response) != 3) {
    call("rowSums", response)
  } else if (called_name(response[[3]]) == "-" && identical(as.list(response[[3]])[-(1:2)], list(response[[2]]))) {
    response[[3]][[2]]
  } else {
    call("+", response[[2]], response[[3]])
  }
  column_recipe(eval(trials, data, envir), trials, data, envir, rows)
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
