# The unpenalised part of a model: its columns, which of them are redundant, and how they are standardised.

#' Make factors of the linear terms' text, drop unused levels, and check what remains
#'
#' @param terms One-sided `terms` of the linear part.
#' @param grouping Character vector, the columns that are some smooth's `by`.
#' @noRd
prepare_linear_columns <- function(frame, terms, grouping) {
  for (variable in as.list(attr(terms, "variables"))[-1]) {
    name <- variable_name(variable)
    values <- frame[[name]]
    if (is.character(values) || is.factor(values)) {
      if (is.symbol(variable)) check_not_numbers_as_text(values, name, is.factor(values) || name %in% grouping)
      frame[[name]] <- used_levels(values, name)
    } else if (any(is.infinite(values))) {
      worst <- if (is.matrix(values)) rowSums(abs(values)) else as.numeric(values)
      check_rows(is.finite(worst), paste(quoted(name), "must be finite"), worst, attr(frame, "row.names"))
    }
  }
  frame
}

used_levels <- function(values, name) {
  if (!is.factor(values) || any(tabulate(values, nlevels(values)) == 0)) values <- factor(values, exclude = NULL)
  if (nlevels(values) < 2) {
    stop_gsbps(quoted(name), " must have at least two levels, but has only ", show_values(levels(values)), ".")
  }
  values
}

#' @param terms One-sided `terms`, or NULL for the paper's model, which has no linear part.
#' @param used Logical vector of the rows of positive weight, or TRUE.
#' @param penalised List of the model's penalised terms.
#' @return A list with `terms`, `contrasts`, `aliased` (names of dropped columns), `kept` (indices of the others) and,
#'   for each kept column: `names`, `labels` (its term), `means`, `centre`, `spread`, and `constant`, which marks the
#'   columns that sum to 1 in every row: the intercept, or else a factor's indicators.
#' @noRd
new_linear_part <- function(terms, frame, used, penalised) {
  linear <- list(terms = terms, kept = TRUE)
  check_linear_size(linear, frame)
  design <- linear_matrix(linear, frame)
  constant <- constant_columns(design)
  if (!any(constant) && !is.null(terms) && any(vapply(penalised, needs_intercept, NA))) {
    inform_gsbps("An intercept was added, because smooths are centred and need one to carry their level.")
    return(new_linear_part(`attr<-`(terms, "intercept", 1L), frame, used, penalised))
  }
  labels <- c("(Intercept)", attr(terms, "term.labels"))[attr(design, "assign") + 1]
  linear$contrasts <- attr(design, "contrasts")
  names <- as.character(colnames(design))
  if (!isTRUE(used)) design <- design[used, , drop = FALSE]
  columns <- c(list(names = names, labels = labels, constant = constant), measure_columns(design, constant))
  independent <- independent_columns(design, columns) & !labels %in% labels_within_smooths(terms, penalised)
  if (!all(independent)) report_aliased(names[!independent])
  linear[c("kept", "aliased")] <- list(which(independent), names[!independent])
  columns$centre[stays_sparse(design, penalised)] <- 0
  c(linear, lapply(columns, `[`, independent))
}

# Centred, the indicators of a factor `by` with this many levels would make every level's curve depend on all others.
many_levels <- 15

#' Which columns are left uncentred?
#' @noRd
stays_sparse <- function(design, penalised) {
  has_many <- sum(vapply(penalised, is_curve_of_level, NA)) >= many_levels
  if (has_many) colMeans(design != 0) < 0.2 else FALSE
}

# Checked on an upper bound, before model.matrix() can exhaust the memory.
check_linear_size <- function(linear, frame) {
  if (length(attr(linear$terms, "term.labels")) == 0) return(invisible())
  widths <- vapply(frame[linear_variables(linear$terms)], function(values) max(NCOL(values), nlevels(values)), 0)
  columns <- sum(apply(attr(linear$terms, "factors") > 0, 2, function(member) prod(widths[member])))
  advice <- "Use re() for factors with many levels."
  check_limit(columns, "linear_columns", "columns of linear terms", advice)
  check_limit(columns * nrow(frame), "numbers", "numbers for the linear terms", advice)
}

linear_variables <- function(terms) {
  vapply(as.list(attr(terms, "variables"))[-1], variable_name, "")
}

#' The linear terms' columns on the user's scale
#'
#' @param linear List from `new_linear_part()`.
#' @param frame Data frame without missing values.
#' @noRd
linear_matrix <- function(linear, frame) {
  if (length(attr(linear$terms, "term.labels")) == 0) {
    count <- sum(attr(linear$terms, "intercept"))
    design <- matrix(1, nrow(frame), count, dimnames = list(NULL, rep("(Intercept)", count)))
    return(`attr<-`(design, "assign", integer(count)))
  }
  attr(frame, "terms") <- linear$terms
  design <- explain_errors(
    stats::model.matrix(linear$terms, frame, linear$contrasts), "The linear terms could not be built"
  )
  dimnames(design) <- list(NULL, colnames(design))
  if (isTRUE(linear$kept) || length(linear$aliased) == 0) design else design[, linear$kept, drop = FALSE]
}

#' The derivative of those columns. Such as `x` and `x:z` are linear in `x`, so one step gives it exactly
#'
#' @param column String, the column of the frame that varies; a step of a time is a day.
#' @noRd
linear_slopes <- function(linear, frame, column) {
  covariate <- list(prototype = covariate_prototype(frame[[column]]))
  at <- function(x) linear_matrix(linear, replace(frame, column, list(from_covariate(covariate, rep(x, nrow(frame))))))
  at(1) - at(0)
}

#' @param design Matrix from `linear_matrix()`.
#' @noRd
constant_columns <- function(design) {
  assign <- attr(design, "assign")
  if (0 %in% assign) return(assign == 0)
  for (term in unique(assign)) {
    block <- design[, assign == term, drop = FALSE]
    if (all(block == 0 | block == 1) && all(rowSums(block) == 1)) return(assign == term)
  }
  logical(length(assign))
}

# Centring is possible only when some columns can take up the shift. A spread of 0 marks a column that says nothing.
measure_columns <- function(design, constant) {
  means <- unname(colMeans(design))
  centre <- means * (any(constant) & !constant)
  spread <- vapply(seq_along(means), function(j) {
    if (constant[j]) return(1)
    deviations <- design[, j] - centre[j]
    if (!any(constant)) return(root_mean_square(deviations))
    if (min(deviations) == max(deviations)) 0 else root_mean_square(deviations) * sqrt(1 + 1 / (nrow(design) - 1))
  }, 0)
  list(means = means, centre = centre, spread = spread)
}

#' A model's linear columns as the sampler sees them, in a list
#' @noRd
sampler_columns <- function(model, frame = model$frame) {
  standardise_columns(linear_matrix(model$linear, frame), model$linear)
}

standardise_columns <- function(design, columns) {
  lapply(seq_len(ncol(design)), function(j) (design[, j] - columns$centre[j]) / columns$spread[j])
}

#' As in lm(), of columns that depend on each other the later ones go; but those that carry the constant stay
#'
#' @param columns List of `constant`, `centre` and `spread`; see `new_linear_part()`.
#' @noRd
independent_columns <- function(design, columns) {
  if (ncol(design) <= 1) return(columns$spread > 0)
  candidates <- intersect(order(!columns$constant), which(columns$spread > 0))
  decomposition <- qr(do.call(cbind, standardise_columns(design, columns)[candidates]))
  seq_len(ncol(design)) %in% candidates[decomposition$pivot[seq_len(decomposition$rank)]]
}

#' The labels of the linear terms that the data cannot tell from a penalised one, as `x` from `ps(x)`
#'
#' Beside an interaction, the curves of a factor `by` leave `x` its place, or `x:f` would be no difference of slopes.
#'
#' @inheritParams new_linear_part
#' @noRd
labels_within_smooths <- function(terms, penalised) {
  interacts <- function(variable) {
    members <- attr(terms, "factors") > 0
    any(members[linear_variables(terms) == variable, attr(terms, "order") > 1])
  }
  if (length(attr(terms, "term.labels")) == 0) return(character())
  by_level <- Filter(Negate(interacts), names(free_lines(penalised, by_level = TRUE)))
  main_effect_label(terms, setdiff(c(names(free_lines(penalised)), by_level), by_columns(penalised)))
}

#' @param variables Character vector of columns of the frame; those without a main effect are skipped.
#' @noRd
main_effect_label <- function(terms, variables) {
  labels <- rownames(attr(terms, "factors"))[match(variables, linear_variables(terms))]
  intersect(labels, attr(terms, "term.labels"))
}

report_aliased <- function(names) {
  inform_gsbps(
    "The linear terms are rank-deficient. Left out, because other terms already account for ",
    if (length(names) == 1) "it: " else "them: ", show_values(names, 20), ".",
    class = "gsbps_aliased_message"
  )
}

#' For each term, the positions of its variables
#'
#' @param terms A `terms` object, or NULL.
#' @noRd
linear_term_places <- function(terms) {
  lapply(seq_along(attr(terms, "term.labels")), function(term) which(attr(terms, "factors")[, term] > 0))
}
