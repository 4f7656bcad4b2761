# A list of formulas: the first is the response's, and each further one is that of a parameter of the family.

#' @param formula A formula, a string, or a list of either.
#' @return A list of formulas, with the names that it had.
#' @noRd
read_formulas <- function(formula, envir) {
  if (!is.list(formula) || is.object(formula) || length(formula) == 0) return(list(read_formula(formula, envir)))
  sides <- c(2, rep(1, length(formula) - 1))
  Map(read_formula, formula, list(envir), sides)
}

#' The names that a further formula may have
#'
#' @param family List from `new_family()`.
#' @noRd
predictable_parameters <- function(family) {
  c(names(family$parameters), if (family$response$has_baseline) "baseline")
}

#' Give each further formula its parameter, as its name and its left side. One-sided ones take those left, in order
#'
#' @param formulas List of the formulas after the first.
#' @noRd
name_formulas <- function(formulas, family) {
  known <- predictable_parameters(family)
  names <- names_or_blanks(formulas)
  for (i in which(lengths(formulas) == 3)) names[i] <- variable_name(formulas[[i]][[2]])
  for (name in setdiff(names, c(known, ""))) refuse_parameter(paste("has a formula for", quoted(name)), family, name)
  if (anyDuplicated(names[nzchar(names)])) {
    stop_gsbps("`formula` has two formulas for ", quoted(names[duplicated(names) & nzchar(names)][1]), ". Join them.")
  }
  if (length(formulas) > length(known)) {
    refuse_parameter(paste("has", counted(length(formulas), "further formula")), family)
  }
  names[!nzchar(names)] <- setdiff(known, names)[seq_len(sum(!nzchar(names)))]
  stats::setNames(Map(with_left_side, formulas, lapply(names, as.name)), names)[intersect(known, names)]
}

#' @param fault String, what `formula` does.
#' @param name NULL, or the name that is not the family's.
#' @noRd
refuse_parameter <- function(fault, family, name = NULL) {
  known <- predictable_parameters(family)
  owners <- if (!is.null(name)) families_with(name)
  stop_gsbps(
    "`formula` ", fault, ", but the ", family$name, " family has ",
    if (length(known) == 0) "no parameter that takes a formula" else paste("only", quoted(known)), ". ",
    if (length(known) > 0) paste0("Write list(y ~ ps(x), ", known[1], " ~ ps(x))") else "Give one formula",
    if (length(owners) > 0) paste0(", or choose a family that has ", quoted(name), ": ", show_values(owners)), "."
  )
}

with_left_side <- function(formula, left) {
  structure(call("~", left, formula[[length(formula)]]), class = "formula", .Environment = environment(formula))
}

#' `split_formula()` for the first formula and each further one, in which `.` is every column but the response
#'
#' @param further List from `name_formulas()`.
#' @param knots As given to `gsbps_fit()`; it serves the smooths of all formulas.
#' @noRd
split_formulas <- function(first, further, data, knots) {
  parts <- c(list(split_formula(first, data)), lapply(further, function(formula) {
    own <- split_formula(with_left_side(formula, first[[2]]), data)
    replace(own, "formula", list(with_left_side(own$formula, formula[[2]])))
  }))
  specifications <- lapply(unname(parts), `[[`, "specifications")
  owners <- rep(seq_along(parts), lengths(specifications))
  specifications <- with_knots(as.list(unlist(specifications, recursive = FALSE)), knots)
  for (i in seq_along(parts)) parts[[i]]$specifications <- specifications[owners == i]
  parts
}

#' The formula as the user gave it: one, or a list
#' @noRd
model_formula <- function(model) {
  further <- Filter(Negate(is.null), lapply(unname(model$predictors), `[[`, "formula"))
  if (length(further) == 0) model$formula else c(list(model$formula), further)
}

# What to write for the special terms of survival::coxph(), which would else pass for covariates.
survival_specials <- c(
  strata = "Add the factor as a covariate or, for a baseline of its own at each level, use gsbps_fit_each().",
  cluster = "Write re(g), which gives each group a frailty.", frailty = "Write re(g).",
  frailty.gaussian = "Write re(g).", frailty.gamma = "Write re(g), a log-normal frailty.", pspline = "Write ps(x).",
  tt = "Split the follow-up with survival::survSplit(), and write ps(tstart, by = x)."
)

check_no_specials <- function(formula, family) {
  if (!family$response$has_baseline && called_name(formula[[2]]) != "Surv") return(invisible())
  for (name in intersect(expression_names(formula[[3]])$functions, names(survival_specials))) {
    if (is_defined_by_user(name, environment(formula))) next
    stop_gsbps("`formula` cannot hold ", name, "(). ", survival_specials[[name]])
  }
}
