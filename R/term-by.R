# A `by` variable multiplies a term: a factor gives one term for each level, and a number a varying coefficient. Any
# type can have one, by naming it `by` among its specification's variables and passing its term through split_by().
# The term then has the parts `by` (a column of the frame) and, for a factor, `by_level`. In mgcv's spelling an
# ordered factor's first level gets no term, and the others are differences from that `by_reference`.

#' The expressions that terms have as `by`, named as columns of the frame
#'
#' @param specifications List of results of `new_specification()`.
#' @noRd
by_variables <- function(specifications) {
  by <- as.list(unlist(lapply(specifications, function(specification) specification$variables[["by"]])))
  stats::setNames(by, vapply(by, variable_name, ""))
}

#' @param by String, a column of the model's frame.
#' @return A list of terms.
#' @noRd
split_by <- function(term, by, model) {
  values <- model$frame[[by]]
  used <- used_rows(model)
  term$by <- by
  renamed <- function(term, suffix) {
    term[c("name", "label")] <- as.list(paste0(c(term$name, term$label), ":", suffix))
    term
  }
  if (is.factor(values) || is.logical(values)) {
    levels <- levels(droplevels(as.factor(values[used])))
    if (isTRUE(term$from_mgcv) && is.ordered(values)) {
      term$by_reference <- levels[1]
      term$reading <- paste0(term$reading, ", as differences from the level ", show_values(levels[1]))
      levels <- levels[-1]
    }
    check_limit(length(levels) * length(term$coefficients), "coefficients")
    return(lapply(levels, function(level) renamed(replace(term, "by_level", level), paste0(by, level))))
  }
  label <- paste("The `by` variable", quoted(by))
  term$multiplier_spread <- root_mean_square(as_numbers(values, label, attr(model$frame, "row.names"))[used])
  if (term$multiplier_spread == 0) stop_gsbps(label, " must not be 0 in every row.")
  list(renamed(term, by))
}

#' @param terms List of terms.
#' @noRd
by_columns <- function(terms) {
  unique(as.character(unlist(lapply(terms, `[[`, "by"))))
}

is_varying_coefficient <- function(term) {
  !is.null(term[["by"]]) && is.null(term$by_level)
}

#' What multiplies a term in each row: its `by` variable or the indicator of its level; NULL if it has no `by`
#' @noRd
by_multiplier <- function(term, frame) {
  if (is.null(term[["by"]])) return(NULL)
  values <- frame[[term$by]]
  if (is.null(term$by_level)) return(as.numeric(values))
  values <- as.factor(values)
  as.numeric(as.integer(values) == match(term$by_level, levels(values), nomatch = 0))
}

#' The rows of a frame that a term has a part in: a logical vector, or TRUE for all
#' @noRd
active_rows <- function(term, frame) {
  if (is.null(term[["by"]])) TRUE else by_multiplier(term, frame) != 0
}

#' The label of the main effect of a term's `by`; empty if there is none
#' @noRd
by_main_effect <- function(term, model) {
  intersect(main_effect_label(model$linear$terms, term[["by"]]), model$linear$labels)
}

#' The axes along which some terms can make one straight line for all rows, at no penalty
#'
#' @param terms List of terms.
#' @param by_level Logical: count instead the lines that the curves of a factor `by` make together?
#' @noRd
free_lines <- function(terms, by_level = FALSE) {
  of_all_levels <- function(term) !is.null(term$by_level) && !is_difference(term)
  terms <- Filter(function(term) if (by_level) of_all_levels(term) else is.null(term[["by"]]), terms)
  Filter(function(axis) axis$has_free_line, term_axes(terms))
}

#' Say where the added main effect of a factor `by` will not mean what users expect
#' @noRd
report_vague_levels <- function(model) {
  differences <- Filter(is_difference, model$terms)
  for (term in differences[!duplicated(lapply(differences, `[[`, "source"))]) warn_if_first_is_flat(term, model)
  curves <- Filter(function(term) !is.null(term$by_level) && is_centred(term), model$terms)
  for (by in setdiff(by_columns(curves), carried_by_groups(curves))) {
    warn_if_groups_are_void(by, model)
    report_extrapolated_levels(Filter(function(term) term$by == by, curves), model)
  }
}

#' R's own data sets often have ordered groups, whose first is no reference
#' @noRd
warn_if_first_is_flat <- function(term, model) {
  columns <- curve_columns(list(term))
  common <- Filter(Negate(is_difference), model$terms)
  if (all(columns %in% c(curve_columns(common), linear_variables(model$linear$terms)))) return(invisible())
  warn_gsbps(
    quoted(term$by), " is ordered, so as in mgcv its level ", show_values(term$by_reference), " gets no curve in ",
    quoted(columns), ", and the others get differences from it. Add the same smooth without `by`; or, for a curve at ",
    "every level, write by = factor(", term$by, ", ordered = FALSE).",
    class = "gsbps_reference_warning"
  )
}

warn_if_groups_are_void <- function(by, model) {
  first <- match(model$frame[[by]], model$frame[[by]])
  for (term in model$terms) {
    groups <- term_type(term)$intercepts(term, model$frame)
    if (is.null(groups) || any(groups != groups[first])) next
    warn_gsbps(
      quoted(by), " gets a fixed effect to carry the levels of its curves, and that leaves nothing for ", term$label,
      ", whose groups hold its own. Add re(", by, ") to the formula, to make those levels random too.",
      class = "gsbps_undetermined_warning"
    )
  }
}

# A curve's average is mostly an extrapolation if its own range holds less than this share of all rows.
least_covered_share <- 0.5

#' @param curves List of the terms of one factor `by`.
#' @noRd
report_extrapolated_levels <- function(curves, model) {
  used <- used_rows(model)
  is_narrow <- function(column, term) {
    x <- covariate_numbers(model$frame[[column]])
    ends <- range(x[used & active_rows(term, model$frame)])
    mean(x[used] >= ends[1] & x[used] <= ends[2]) < least_covered_share
  }
  narrow <- Filter(function(term) any(vapply(curve_columns(list(term)), is_narrow, NA, term)), curves)
  if (length(narrow) == 0) return(invisible())
  inform_gsbps(
    "The coefficients of ", quoted(narrow[[1]]$by), " compare its curves over all values of ",
    quoted(narrow[[1]]$variable), ", most of which lie outside the data of ",
    show_values(unique(vapply(narrow, `[[`, "", "by_level"))), ". They will be uncertain; use predict() to compare ",
    "the groups where they have data.",
    class = "gsbps_level_message"
  )
}

#' The numbers of the rows that have a say in a term
#' @noRd
informing_rows <- function(term, model) {
  seq_len(nrow(model$frame))[used_rows(model) & active_rows(term, model$frame)]
}

#' The `ylab` and `title` of a term's view; see `curve_view()`
#' @noRd
by_titles <- function(term) {
  levels <- paste(c(term$by_level, term$by_reference), collapse = " vs ")
  list(
    ylab = if (is_varying_coefficient(term)) paste("Coefficient of", term$by),
    title = if (!is.null(term$by_level)) paste(term$by, "=", levels)
  )
}

is_difference <- function(term) {
  !is.null(term$by_reference)
}

is_curve_of_level <- function(term) {
  !is.null(term[["by_level"]])
}
