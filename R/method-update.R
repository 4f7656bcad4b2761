#' Refit with changes
#'
#' Repeats the call that made a fit, with a changed formula or other arguments. As for [glm()], the data are looked up
#' again where `update()` is called. To lengthen the chains of a fit, use [gsbps_continue()] instead.
#'
#' @param object,x A fit of any kind, as from [gsbps_fit()].
#' @param formula. Changes to the formula, such as `. ~ . + z`; see [update.formula()]. To drop a smooth,
#'   `. ~ . - ps(x)` is enough, whatever other arguments it had. `sigma ~ . + z` changes or adds that
#'   parameter's formula, and a list changes several: `list(. ~ ., NULL)` drops the second.
#' @param ... Named arguments to change or add. `NULL` restores an argument's default.
#' @param evaluate Logical. If `FALSE`, return the new call instead of running it.
#' @return A new fit, or a call. `getCall()` gives the call that made the fit.
#' @examples
#' fit <- gsbps_fit(breaks ~ tension, warpbreaks, cores = 1, seed = 1)
#' update(fit, . ~ . + wool, family = "negbin")
#' @importFrom stats update getCall
#' @export
update.gsbps <- function(object, formula., ..., evaluate = TRUE) { # nolint: object_name_linter. The generic's name.
  call <- getCall.gsbps(object)
  envir <- parent.frame()
  check_flag(evaluate, "evaluate")
  changes <- match.call(expand.dots = FALSE)$...
  if (!all(nzchar(names_or_blanks(changes)))) {
    stop_gsbps("update() needs a name for each argument after the formula, as in family = \"negbin\".")
  }
  if ("formula" %in% names(call)) {
    call$formula <- updated_formulas(fit_model(object), if (!missing(formula.)) formula., envir)
  } else if (!missing(formula.)) {
    stop_gsbps("`formula.` cannot be changed, because this fit was not made from a formula. Name another argument.")
  }
  kept <- as.list(call)[!names(call) %in% names(changes)]
  call <- as.call(c(kept, Filter(Negate(is.null), as.list(changes))))
  call[[1]] <- fitting_function(object, envir)
  check_no_placeholders(call)
  if (evaluate) eval(call, envir) else call
}

#' @rdname update.gsbps
#' @export
getCall.gsbps <- function(x, ...) {
  fit_info(x, "object")$call
}

#' The model's formula or list of them. A change goes to the parameter on its left, or else to the first formula
#'
#' @param change NULL, a formula, a string, or a list of these. In a list, one-sided ones count by position.
#' @noRd
updated_formulas <- function(model, change, envir) {
  old <- c(model_formula(model))
  formulas <- lapply(old, updated_formula, NULL, envir)
  changes <- if (is.list(change)) change else if (!is.null(change)) list(change)
  for (i in seq_along(changes)) {
    left <- changed_side(changes[[i]], i, old, predictable_parameters(model_family(model)))
    place <- Position(function(each) identical(each[[2]], left), old, nomatch = length(old) + 1)
    if (place > length(old)) old[[place]] <- with_left_side(structure(quote(~1), .Environment = emptyenv()), left)
    is_kept <- place == 1 || !is.null(changes[[i]])
    formulas[place] <- list(if (is_kept) updated_formula(old[[place]], changes[[i]], envir))
  }
  formulas <- Filter(Negate(is.null), formulas)
  if (length(formulas) == 1) formulas[[1]] else as.call(c(quote(list), formulas))
}

#' The left side of the formula that a change is for
#'
#' @param position Integer, the change's place in its list.
#' @param old List of the model's formulas.
#' @param known Character vector, the parameters that may have one.
#' @noRd
changed_side <- function(change, position, old, known) {
  left <- if (inherits(change, "formula") && length(change) == 3) change[[2]]
  if (variable_name(left) %in% known) return(left)
  if (position <= length(old)) return(old[[position]][[2]])
  if (!(is.null(left) || identical(left, quote(.)))) return(left)
  as.name(c(known, "parameter")[min(position - 1, length(known) + 1)])
}

#' A formula that finds its old constants and functions, such as `my_k`, and all else in `envir`
#'
#' @param change Formula, string or NULL.
#' @noRd
updated_formula <- function(formula, change, envir) {
  kept <- as.list(environment(formula), all.names = TRUE)
  if (!is.null(change)) {
    if (!(inherits(change, "formula") || is.character(change))) {
      stop_argument("formula.", "a formula such as . ~ . + z", change)
    }
    # A name in the new part means what it means now.
    renewed <- Filter(function(name) exists(name, envir), all.names(if (is.language(change)) change else NULL))
    kept <- kept[setdiff(names(kept), renewed)]
    change <- explain_errors(stats::as.formula(change), "`formula.` is not valid")
    change[[length(change)]] <- spell_out_dropped(change[[length(change)]], formula[[3]])
    formula <- explain_errors(stats::update.formula(formula, change), "`formula.` is not valid")
  }
  environment(formula) <- list2env(kept, parent = envir)
  formula
}

#' Write each subtracted term as the model has it, since `update.formula()` ignores any other spelling
#'
#' @param part,old Calls or names: a piece of the new right side, and the whole of the model's.
#' @param dropped Logical: is `part` subtracted?
#' @noRd
spell_out_dropped <- function(part, old, dropped = FALSE) {
  operator <- called_name(part)
  if (dropped && !is.null(term_function(operator))) return(matching_term(part, calls_of(operator, old)))
  if (!operator %in% c("+", "-", "(")) return(part)
  for (i in seq_along(part)[-1]) {
    part[[i]] <- spell_out_dropped(part[[i]], old, xor(dropped, operator == "-" && i == length(part)))
  }
  part
}

calls_of <- function(name, part) {
  if (called_name(part) == name) return(list(part))
  if (is.call(part)) unique(unlist(lapply(part[-1], calls_of, name = name)))
}

#' A term is known by the arguments that its type names and, if they leave a choice, by its whole call
#'
#' @param wanted Call of a term's function.
#' @param calls List of the model's calls of that function.
#' @noRd
matching_term <- function(wanted, calls) {
  type <- term_function(called_name(wanted))
  given <- function(call) as.list(match.call(type$constructor, call, expand.dots = FALSE))[-1]
  agreeing <- function(calls, pick) Filter(function(call) identical(pick(given(call)), pick(given(wanted))), calls)
  found <- calls
  for (key in type$known_by) {
    counts <- key == type$known_by[1] || length(found) > 1 || key %in% names(given(wanted))
    if (counts) found <- agreeing(found, function(arguments) arguments[[key]])
  }
  if (length(found) > 1 || is.null(type$known_by)) found <- agreeing(found, identity)
  if (length(found) == 1) return(found[[1]])
  stop_gsbps(
    "`formula.` drops ", deparse1(wanted), ", which must be one of the model's ", type$component, "s, but it has ",
    if (length(calls) == 0) "none" else paste(vapply(calls, deparse1, ""), collapse = " and "), "."
  )
}

#' The name of the function that made a fit, which its call may know only as `FUN`
#' @noRd
fitting_function <- function(fit, envir) {
  name <- if (class(fit)[1] %in% getNamespaceExports(topenv())) class(fit)[1] else "gsbps_fit"
  visible <- identical(get0(name, envir, mode = "function"), get(name, topenv()))
  if (visible) as.name(name) else call("::", quote(gsbps), as.name(name))
}

check_no_placeholders <- function(call) {
  for (name in names(call)[-1]) {
    if (any(grepl("^(<.+>|[.][.][0-9]+)$", all.names(call[[name]])))) {
      stop_gsbps("The fit could not store its argument ", quoted(name), ". Give it to update() again.")
    }
  }
}
