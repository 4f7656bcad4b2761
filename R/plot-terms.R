# The view "terms": each term's part of the linear predictor.

most_named_levels <- 15
most_ranked_levels <- 400
most_rug_marks <- 1000

#' @param select As given to `plot()`.
#' @param request List from `summary_request()`.
#' @noRd
term_panels <- function(fit, select, request) {
  model <- fit_model(fit)
  varying <- Filter(is_varying_coefficient, model$terms)
  shown_whole <- unlist(lapply(varying, level_owner, model))
  linear <- setdiff(model$linear$labels, c("(Intercept)", shown_whole))
  labels <- c(names(model$terms), linear)
  if (length(labels) == 0) stop_gsbps("`type = \"terms\"` needs a model with terms, and this has only an intercept.")
  variables <- c(vapply(model$terms, `[[`, "", "variable"), linear)
  stems <- sub("[)]:.*", ")", labels)
  chosen <- select_positions(select, labels, list(stems, variables))
  panels <- lapply(stats::setNames(nm = labels[chosen]), function(label) {
    term <- model$terms[[label]]
    if (is.null(term)) return(linear_panel(label, fit, request))
    if (term$type == "ps") smooth_panel(term, fit, request) else group_panel(term, fit, request)
  })
  # The curves of one factor's levels are there to be compared.
  by_level <- which(!vapply(panels, function(panel) is.null(panel$title), NA))
  for (same in split(by_level, stems[chosen][by_level])) panels[same] <- share_ylim(panels[same])
  panels
}

is_varying_coefficient <- function(term) {
  !is.null(term[["by"]]) && is.null(term$by_level)
}

effect_label <- function(model) {
  family <- model_family(model)
  name <- model$response$name
  if (called_name(model$formula[[2]]) == "cbind") name <- variable_name(model$formula[[2]][[2]])
  if (family$link == "identity") paste("Effect on", name) else paste0("Effect on ", family$link, "(", name, ")")
}

smooth_panel <- function(term, fit, request) {
  model <- fit_model(fit)
  values <- from_covariate(term, smooth_rows(term, model)$x)
  grid <- covariate_grid(list(terms = list(term)), term$variable, values)
  owner <- level_owner(term, model)
  draws <- smooth_draws(fit, term, as_days(grid), centred = is.null(term$by) || length(owner) > 0)
  varying <- is_varying_coefficient(term)
  if (varying && length(owner) > 0) draws <- draws + rowSums(linear_term_part(owner, fit)$coefficients)
  curve_panel(
    grid, summarise_curve(draws, request$interval, request$level), values, term$variable,
    ylab = if (varying) paste("Coefficient of", term$by) else effect_label(model),
    title = if (!is.null(term$by_level)) paste(term$by, "=", term$by_level)
  )
}

#' @param grid,values Vectors of the covariate's kind: where `curve` was computed, and where the data are.
#' @param curve Data frame or matrix of `fit` and perhaps `lower` and `upper`.
#' @noRd
curve_panel <- function(grid, curve, values, column, ylab, title = NULL) {
  rug <- new_layer("rug", x = evenly_spaced(sort(unique(values)), most_rug_marks))
  new_panel(list(no_effect(), new_layer("curve", x = grid, curve), rug), axis_label(column, values), ylab, title)
}

no_effect <- function() {
  new_layer("reference", y = 0)
}

group_panel <- function(term, fit, request) {
  draws <- pooled_draws(fit, term$theta)
  ranked <- order(colMeans(draws))
  levels_panel(draws[, ranked, drop = FALSE], term$coefficients[ranked], term$name, fit, request, "rank")
}

#' An interval for each level, by name if there are few and by number if there are many
#'
#' @param draws Numeric matrix of draws by levels.
#' @param levels Character vector.
#' @param numbering String, what the levels' numbers mean.
#' @noRd
levels_panel <- function(draws, levels, name, fit, request, numbering = "number", ylab = effect_label(fit_model(fit))) {
  named <- length(levels) <= most_named_levels
  shown <- evenly_spaced(seq_along(levels), most_ranked_levels)
  summary <- summarise_curve(unname(draws[, shown, drop = FALSE]), request$interval, request$level)
  intervals <- new_layer("intervals", x = if (named) factor(shown, labels = make.unique(levels)) else shown, summary)
  new_panel(
    list(no_effect(), intervals), if (named) name else paste0(name, " (", numbering, ")"), ylab,
    note = if (length(shown) < length(levels)) paste(length(shown), "of", counted(length(levels), "level"), "shown")
  )
}

linear_panel <- function(label, fit, request) {
  model <- fit_model(fit)
  target <- linear_target(label, fit)
  values <- model$frame[[target$columns[1]]]
  if (length(target$columns) > 1 || is.matrix(values)) return(coefficient_panel(label, fit, request))
  values <- values[used_rows(model)]
  # Nothing lies between the two values of an indicator, so no line joins them.
  discrete <- is_discrete(values) || (is.numeric(values) && all(values %in% 0:1))
  grid <- if (discrete) sort(unique(values)) else covariate_grid(model, target$columns, values, FALSE)
  frame <- new_frame(stats::setNames(list(grid), target$columns), .set_row_names(length(grid)))
  draws <- target_draws(target, frame, request$count)
  if (discrete) return(levels_panel(draws, as.character(grid), target$columns, fit, request))
  curve <- summarise_curve(draws, request$interval, request$level)
  curve_panel(grid, curve, values, target$columns, effect_label(model))
}

coefficient_panel <- function(label, fit, request) {
  linear <- fit_model(fit)$linear
  columns <- which(linear$labels == label)
  names <- vapply(linear$names[columns], short_coefficient_name, "", label)
  levels_panel(pooled_draws(fit, columns), names, label, fit, request, ylab = "Coefficient")
}

# The axis title names the term already, so "woolB:tensionM" becomes "B:M".
short_coefficient_name <- function(name, label) {
  parts <- strsplit(c(name, label), ":", fixed = TRUE)
  if (length(parts[[1]]) != length(parts[[2]]) || !all(startsWith(parts[[1]], parts[[2]]))) return(name)
  levels <- substring(parts[[1]], nchar(parts[[2]]) + 1)
  if (any(nzchar(levels))) paste(levels[nzchar(levels)], collapse = ":") else name
}
