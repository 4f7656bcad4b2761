# Warns when the likelihood keeps rising as some part of the predictor goes to infinity, so that only the prior stops
# it. Every check exhibits such a direction, so none raises a false alarm.

warn_if_undetermined <- function(model, family) {
  if (is.null(family$response$holds)) return(invisible())
  holds <- lapply(family$response$holds(model$response$y), `&`, used_rows(model))
  if (identical(holds$up, holds$down) && any(holds$up)) return(invisible())
  checks <- list(unbounded_response, unbounded_level, separating_smooth, separating_column, separating_combination)
  for (check in checks) {
    cause <- check(model, holds)
    if (is.null(cause)) next
    return(warn_gsbps(
      "The data do not determine the curve: ", cause, ". Estimates then depend on the prior, and may be extreme. ",
      "More data, fewer terms or a tighter gsbps_prior() would help.",
      class = "gsbps_undetermined_warning"
    ))
  }
}

#' Each check returns the cause as a string, or NULL
#'
#' @param holds List of two logical vectors, `up` and `down`.
#' @noRd
unbounded_response <- function(model, holds) {
  if (all(model$response$y[holds$down] == 0) && !any(holds$up)) {
    return(paste("every value of", quoted(model$response$name), "is zero"))
  }
  if (!any(holds$up)) return(model_family(model)$response$extremes[1])
  if (!any(holds$down)) paste("every trial in", quoted(model$response$name), "is a success")
}

unbounded_level <- function(model, holds) {
  for (name in main_effects(model)) {
    values <- model$frame[[name]]
    if (!(is.factor(values) || is.logical(values))) next
    held <- lapply(holds, function(rows) as.character(unique(values[rows])))
    where <- function(levels) paste("where", quoted(name), "is", show_values(levels))
    extremes <- model_family(model)$response$extremes
    if (!all(held$down %in% held$up)) return(paste(extremes[1], where(setdiff(held$down, held$up))))
    if (!all(held$up %in% held$down)) return(paste(extremes[2], where(setdiff(held$up, held$down))))
  }
}

main_effects <- function(model) {
  terms <- model$linear$terms
  Filter(function(name) any(main_effect_label(terms, name) %in% model$linear$labels), linear_variables(terms))
}

separating_smooth <- function(model, holds) {
  for (term in Filter(Negate(is_varying_coefficient), model$terms)) {
    own <- active_rows(term, model$frame)
    axes <- term_axes(list(term))
    for (column in names(axes)) {
      x <- covariate_numbers(model$frame[[column]])
      step <- diff(axes[[column]]$range) / axes[[column]]$intervals
      if (is_separated(x[own & holds$up], x[own & holds$down], step)) return(separation_by(column))
    }
  }
}

separating_column <- function(model, holds) {
  if (!any(model$linear$constant)) return(NULL)
  for (name in main_effects(model)) {
    x <- model$frame[[name]]
    if (is.numeric(x) && NCOL(x) == 1 && is_separated(x[holds$up], x[holds$down])) return(separation_by(name))
  }
}

separation_by <- function(name) {
  paste(quoted(name), "separates the zeros from the other responses (perfect separation)")
}

#' Does a threshold, or for a smooth a window, divide two sets of points?
#'
#' @param step Number, the narrowest window that the term can resolve.
#' @noRd
is_separated <- function(up, down, step = Inf) {
  if (length(up) == 0 || length(down) == 0) return(TRUE)
  if (min(up, down) == max(up, down)) return(FALSE)
  is_window <- function(inner, outer) {
    max(inner) - min(inner) >= step && !any(outer >= min(inner) & outer <= max(inner))
  }
  max(up) <= min(down) || max(down) <= min(up) || is_window(up, down) || is_window(down, up)
}

# A plane that separates all rows separates these few too, and finding it on them costs little.
separation_sample <- 2000

separating_combination <- function(model, holds) {
  if (any(holds$up & holds$down)) return(NULL)
  lines <- free_lines(model$terms)
  if (sum(!model$linear$constant) + length(lines) < 2) return(NULL)
  position <- function(axis, column) (covariate_numbers(model$frame[[column]]) - axis$range[1]) / diff(axis$range)
  design <- do.call(cbind, c(sampler_columns(model), unname(Map(position, lines, names(lines)))))
  rows <- which(holds$up | holds$down)
  if (has_separating_plane(design, holds$up, rows[seq(1, length(rows), length(rows) %/% separation_sample + 1)]) &&
        has_separating_plane(design, holds$up, rows)) {
    "a combination of the terms separates the successes from the failures (perfect separation)"
  }
}

#' @param design Numeric matrix.
#' @param success Logical vector, one element for each of its rows.
#' @noRd
has_separating_plane <- function(design, success, rows) {
  fit <- suppressWarnings(stats::glm.fit(design[rows, , drop = FALSE], success[rows], family = stats::binomial()))
  all((fit$linear.predictors > 0) == success[rows])
}
