# Random effects as lme4 and mgcv write them.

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
  if (!is.language(groups) || operator %in% c("+", "*", "-", "|", "||", "%in%")) {
    stop_gsbps(
      "Right of the bar comes one grouping without quotes, not ", variable_name(groups), ". Write (1 | a) + (1 | b) ",
      "for crossed groups, and (1 | a/b) if b is nested in a."
    )
  }
  if (operator != "/") return(list(groups))
  outer <- nested_groupings(groups[[2]])
  c(outer, lapply(nested_groupings(groups[[3]]), function(inner) call(":", outer[[length(outer)]], inner)))
}

#' @param columns,group Expressions: the right side of a formula, and a grouping.
#' @param correlated Logical.
#' @noRd
random_coefficients <- function(columns, group, correlated, label) {
  for (inner in setdiff(expression_names(columns)$functions, c("|", "||"))) {
    if (is.null(term_function(inner))) next
    group <- variable_name(group)
    stop_gsbps(label, " cannot hold ", inner, "(). For random curves, write s(x, ", group, ", bs = \"fs\").")
  }
  formula <- structure(call("~", columns), class = "formula", .Environment = baseenv())
  columns <- explain_errors(stats::terms(formula), paste(label, "is not valid"))
  slopes <- attr(columns, "term.labels")
  has_intercept <- attr(columns, "intercept") == 1
  if (!is.null(attr(columns, "offset")) || length(slopes) + has_intercept == 0) {
    stop_gsbps(label, " needs an intercept or slopes left of the bar, and nothing else, as in (1 + x | g).")
  }
  if (length(slopes) == 0) return(spelt(do.call(re, list(group)), label, paste0("re(", variable_name(group), ")")))
  spelt(slopes_specification(columns, group, correlated), label)
}

#' @param values List of the variables' values, or an empty one if the group is known to come last.
#' @noRd
mgcv_random_curves <- function(written, values, k, m, bs) {
  variables <- written$variables
  if (length(values) == 2 && is_discrete(values[[1]])) variables <- rev(variables)
  has_group <- length(values) == 0 || any(vapply(values, is_discrete, NA))
  if (length(variables) != 2 || !has_group) {
    stop_gsbps(written$label, " needs one covariate and one factor, as in s(x, factor(id), bs = \"fs\").")
  }
  check_spline_bases(bs, c("plain", "cyclic"), written$label)
  margin <- mgcv_margin(variables[[1]], k, bs, m, default_curve_size, written$label)
  reading <- paste0(
    "a random curve of ", margin$k, if (margin$cyclic) " cyclic", " B-splines for each ", variable_name(variables[[2]]),
    show_by(written)
  )
  specification <- curves_specification(margin, variables[[2]], grouping_variable(written$by))
  spelt(specification, written$label, reading, from_mgcv = TRUE)
}

#' With bs = "re", factors form the groups and numbers multiply. A factor `by` gives each of its levels a variance
#'
#' @param values List of the variables' values.
#' @param by The value of `by`.
#' @noRd
mgcv_random_effect <- function(written, values, by) {
  grouping <- vapply(values, is_discrete, NA)
  if (!any(grouping)) {
    name <- variable_name(written$variables[[1]])
    stop_gsbps(
      written$label, " has no factor, so mgcv would fit one slope. If ", quoted(name), " names groups, write (1 | ",
      name, "); if not, write it as a linear term."
    )
  }
  product <- function(variables) Reduce(function(left, right) call(":", left, right), variables)
  slopes <- c(written$variables[!grouping], written$by)
  columns <- if (length(slopes) == 0) 1 else call("+", 0, product(lapply(slopes, grouping_variable)))
  label <- paste(c(written$label, written$by), collapse = ":")
  random_coefficients(columns, product(written$variables[grouping]), FALSE, label)
}
