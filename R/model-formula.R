# Splits a formula into its response, penalised terms, linear terms and offsets. Expressions are moved about as
# language objects and never pasted.

#' @param formula A formula, or a string that holds one.
#' @param data Data frame, list, environment or NULL; it gives the meaning of `.`.
#' @return A list of `formula`, `response` (an expression), `specifications` (see `new_specification()`), the linear
#'   terms as `written` and as `linear`, from `linear_formula()`, `offsets` (a list of expressions) and the
#'   `variables` that the frame must hold (a named list of expressions).
#' @noRd
split_formula <- function(formula, data) {
  has_dot <- is.list(data) && "." %in% all.vars(formula)
  whole <- explain_errors(stats::terms(formula, data = if (has_dot) data), "`formula` is not valid")
  variables <- as.list(attr(whole, "variables"))[-1]
  roles <- vapply(variables, variable_role, "", environment(formula))
  factors <- attr(whole, "factors")
  members <- lapply(seq_along(attr(whole, "term.labels")), function(term) which(factors[, term] > 0))
  for (member in members) check_term(variables[member], roles[member], member)
  role <- roles[vapply(members, `[`, 0L, 1)]
  specified <- lapply(variables[unlist(members[role == "penalised"])], specify_terms, data, environment(formula))
  specifications <- as.list(unlist(specified, recursive = FALSE))
  written <- list(
    terms = lapply(members[role == "linear"], function(member) variables[member]),
    in_order = variables[sort(unique(unlist(members[role == "linear"])))], intercept = attr(whole, "intercept") == 1
  )
  parts <- list(
    formula = stats::formula(whole), response = variables[[1]], specifications = specifications, written = written,
    offsets = variables[roles == "offset"]
  )
  parts$linear <- linear_formula(parts)
  c(parts, list(variables = frame_variables(parts)))
}

read_formula <- function(formula, envir, sides = 2) {
  if (is.character(formula) && length(formula) == 1) {
    formula <- explain_errors(stats::as.formula(formula, envir), "`formula` is not valid")
  }
  if (!inherits(formula, "formula")) stop_argument("formula", "a formula such as y ~ ps(x)", formula)
  if (length(formula) <= sides) stop_gsbps("`formula` must have a response on its left, as in y ~ ps(x).")
  if (called_name(formula[[length(formula)]]) %in% c("|", "||")) {
    stop_gsbps(
      "`formula` must have parentheses round a term with a bar, as in y ~ x + (1 | g). For a fit to each group, see ",
      "gsbps_fit_each(); for the zeros of a count, write list(y ~ x, zi ~ z)."
    )
  }
  if (is.null(environment(formula))) environment(formula) <- envir
  formula
}

variable_role <- function(variable, envir) {
  name <- called_name(variable)
  # With its package named, as in mgcv::s(x), a call cannot be of the user's function.
  if (names_term(name, if (is.call(variable) && is.call(variable[[1]])) emptyenv() else envir)) return("penalised")
  if (name == "offset") return("offset")
  check_not_foreign(variable, name, envir)
  for (inner in term_names(setdiff(expression_names(variable)$functions, c("|", "||")), envir)) {
    stop_gsbps(inner, "() must stand alone in the formula, not inside ", quoted(variable_name(variable)), ".")
  }
  "linear"
}

#' Those of some functions' names that stand for terms
#' @noRd
term_names <- function(functions, envir) {
  Filter(function(name) names_term(name, envir), functions)
}

# The covariance structures of glmmTMB.
check_not_structure <- function(variable, name) {
  if (name %in% c("diag", "us", "cs", "toep", "ou") && length(variable) > 1 && called_name(variable[[2]]) == "|") {
    stop_gsbps(
      "`formula` cannot hold ", variable_name(variable), ". Write (x | g) for correlated effects, (x || g) for ",
      "uncorrelated ones, or ar1(time, by = g)."
    )
  }
}

# Terms of gam, gamlss, glmmTMB and brms. A user's own function of the same name is left alone.
check_not_foreign <- function(variable, name, envir) {
  check_not_structure(variable, name)
  if (!name %in% c("lo", "pb", "gp", "ar") || length(variable) < 2) return(invisible())
  if (is.symbol(variable[[1]]) && is_defined_by_user(name, envir)) return(invisible())
  stop_gsbps(
    "`formula` cannot hold ", variable_name(variable), ". Write ", if (name == "ar") "ar1(" else "ps(",
    deparse1(variable[[2]], backtick = TRUE), "); see ?gsbps_formula."
  )
}

#' @param variables List of the expressions in one term of the formula.
#' @param roles Character vector, from `variable_role()`.
#' @param positions Integer vector, their places among the formula's variables; the response is 1.
#' @noRd
check_term <- function(variables, roles, positions) {
  if (1 %in% positions) {
    stop_gsbps("The response ", quoted(variable_name(variables[[1]])), " cannot also be on the right of `formula`.")
  }
  if (length(roles) > 1 && any(roles != "linear")) {
    stop_gsbps(
      variable_name(variables[roles != "linear"][[1]]), " cannot be part of an interaction. For a curve that ",
      "depends on a factor or a number, write ps(x, by = z)."
    )
  }
}

#' Call a term's function, whether or not the package is attached, for a list of specifications
#'
#' Settings may use the data, as in `range = range(x)`, but in `k = k` the caller's `k` wins over a column.
#' @noRd
specify_terms <- function(call, data, envir) {
  written <- call
  call[[1]] <- term_function(called_name(call))$constructor
  if (is.list(data)) {
    settings <- as.list(call)[-(1:2)]
    of_variables <- c("by", if (names(formals(call[[1]]))[1] == "...") "")
    bare <- vapply(Filter(is.symbol, settings[!names_or_blanks(settings) %in% of_variables]), as.character, "")
    shadowed <- Filter(function(name) has_variable(name, envir), intersect(bare, names(data)))
    if (length(shadowed) > 0) data <- as.list(data)[!names(data) %in% shadowed]
  }
  specified <- explain_errors(eval(call, data, envir), paste(variable_name(written), "could not be evaluated"))
  if (inherits(specified, "gsbps_term")) specified <- list(specified)
  lapply(specified, replace, "written", variable_name(written))
}

#' The one-sided `terms` of the linear part, with the main effect of each `by`
#'
#' @param carried Character vector, the `by` variables that need none.
#' @noRd
linear_formula <- function(parts, carried = NULL) {
  by <- by_variables(parts$specifications)
  terms <- c(parts$written$terms, lapply(unname(by[!names(by) %in% carried]), list))
  right <- as.numeric(parts$written$intercept)
  # Adding and removing the variables in the user's order makes interactions keep the names that glm() gives them.
  for (operator in c("+", "-")) for (variable in parts$written$in_order) right <- call(operator, right, variable)
  for (term in terms) right <- call("+", right, Reduce(function(left, right) call(":", left, right), term))
  stats::terms(structure(call("~", right), class = "formula", .Environment = baseenv()))
}

#' A formula whose environment holds its functions and short settings, such as `my_k`, and no data
#' @noRd
detach_formula <- function(formula) {
  envir <- environment(formula)
  names <- expression_names(call("list", formula[[2]], formula[[3]]))
  names$functions <- setdiff(names$functions, term_names(names$functions, envir))
  is_setting <- function(value) is.atomic(value) && length(value) %in% 1:3
  names$variables <- Filter(function(name) is_setting(look_up(name, envir)), names$variables)
  environment(formula) <- unless_empty(copy_bindings(names, envir))
  formula
}

frame_variables <- function(parts) {
  penalised <- unlist(lapply(parts$specifications, `[[`, "variables"), use.names = FALSE)
  variables <- c(parts$response, as.list(attr(parts$linear, "variables"))[-1], penalised, parts$offsets)
  names(variables) <- vapply(variables, variable_name, "")
  if (names(variables)[1] %in% names(variables)[-1]) check_term(variables[1], "linear", 1)
  variables[!duplicated(names(variables))]
}
