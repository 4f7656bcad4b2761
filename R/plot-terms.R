# The view "terms": each term's part of the linear predictor. Terms describe what to show; see curve_view().

most_named_levels <- 15
most_ranked_levels <- 400
most_rug_marks <- 1000

#' @param select As given to `plot()`.
#' @param request List from `summary_request()`.
#' @param show_surface `contour_panels()` or `slice_panels()`.
#' @noRd
term_panels <- function(fit, select, request, show_surface = contour_panels) {
  views <- predictor_models(fit_model(fit), baseline = FALSE)
  listed <- do.call(rbind, Map(listed_terms, views, seq_along(views)))
  if (nrow(listed) == 0) stop_gsbps("`type = \"terms\"` needs a model with terms, and this has only an intercept.")
  aliases <- c(as.list(listed[c("stem", "first", "second", "third")]), list(names(views)[listed$predictor]))
  chosen <- select_positions(select, listed$name, aliases)
  by_term <- lapply(chosen, function(i) {
    model <- views[[listed$predictor[i]]]
    own <- with_model(fit, model)
    term <- model$terms[[listed$label[i]]]
    shown <- if (is.null(term)) list(linear_view(listed$label[i], own)) else penalised_views(term, own)
    unlist(lapply(shown, view_panels, model, request, show_surface), recursive = FALSE)
  })
  panels <- named_panels(by_term, listed$name[chosen])
  # The panels of one term as it was written, such as a factor's levels, are compared if they show the same thing.
  kinds <- paste(listed$written[rep(chosen, lengths(by_term))], vapply(panels, `[[`, "", "ylab"))
  for (same in split(seq_along(panels), kinds)) panels[same] <- share_scales(panels[same])
  panels
}

#' A row for each term that gets panels, with the names by which `select` knows it
#'
#' @param model An element of `predictor_models()`, and `predictor` its number.
#' @noRd
listed_terms <- function(model, predictor) {
  shown_whole <- unlist(lapply(Filter(is_varying_coefficient, model$terms), by_main_effect, model))
  linear <- setdiff(model$linear$labels, c("(Intercept)", shown_whole))
  labels <- as.character(c(names(model$terms), linear))
  variable <- function(j) unname(c(vapply(model$terms, function(term) term$variable[j], ""), linear))
  stems <- full_labels(model, sub("[)]:.*", ")", labels))
  by <- lapply(model$terms, function(term) by_columns(list(term)))
  data.frame(
    predictor = rep(predictor, length(labels)), label = labels, name = full_labels(model, labels), stem = stems,
    first = variable(1), second = variable(2), third = variable(3),
    written = c(paste(stems[seq_along(by)], by), full_labels(model, linear))
  )
}

#' A varying coefficient or a difference is shown whole, with the main effect of its `by`, so that 0 means none
#' @noRd
penalised_views <- function(term, fit) {
  model <- fit_model(fit)
  views <- term_type(term)$panels(term, term_draws(fit, term, centred = TRUE), model)
  if (is_difference(term)) views <- lapply(views, replace, "ylab", effect_label(model, "Difference in"))
  owner <- if (is_varying_coefficient(term) || is_difference(term)) by_main_effect(term, model)
  if (length(owner) == 0) return(views)
  if (is_difference(term)) return(lapply(views, shifted_view, level_contrast(term, owner, fit)))
  lapply(views, shifted_view, rowSums(linear_term_part(owner, fit)$coefficients))
}

#' Draws of the main effect at a difference's level, less that at the first level
#'
#' @param owner String, the main effect's label.
#' @noRd
level_contrast <- function(term, owner, fit) {
  model <- fit_model(fit)
  used <- weighted_rows(model)
  first <- used[which.min(as.integer(model$frame[[by_columns(list(term))]][used]))]
  frame <- take_rows(model$frame, c(informing_rows(term, model)[1], first))
  drop(target_draws(linear_target(owner, fit), frame, draw_count(fit)) %*% c(1, -1))
}

#' @param shift Numeric vector, one for each draw. Lines are departures from what they share, so they do not take it.
#' @noRd
shifted_view <- function(view, shift) {
  switch(view$shape,
    lines = view,
    surface = replace(view, "draws_at", list(function(frame, reduce) {
      view$draws_at(frame, reduce) + c(reduce(cbind(shift)))
    })),
    replace(view, "draws", list(view$draws + shift))
  )
}

linear_view <- function(label, fit) {
  model <- fit_model(fit)
  target <- linear_target(label, fit)
  column <- target$columns
  values <- model$frame[[column[1]]]
  if (length(column) > 1 || is.matrix(values)) return(coefficient_view(label, fit))
  values <- values[used_rows(model)]
  # Nothing lies between the two values of an indicator, so no line joins them.
  discrete <- is_discrete(values) || (is.numeric(values) && all(values %in% 0:1))
  grid <- if (discrete) sort(unique(values)) else covariate_grid(values, term_axes(model$terms, column), FALSE)
  frame <- new_frame(stats::setNames(list(grid), column), .set_row_names(length(grid)))
  draws <- target_draws(target, frame, draw_count(fit))
  if (discrete) levels_view(draws, as.character(grid), column) else curve_view(draws, grid, values, column)
}

coefficient_view <- function(label, fit) {
  model <- fit_model(fit)
  columns <- which(model$linear$labels == label)
  names <- vapply(model$linear$names[columns], short_coefficient_name, "", label)
  levels_view(pooled_draws(fit, linear_positions(model)[columns]), names, label, ylab = "Coefficient")
}

# The axis title names the term already, so "woolB:tensionM" becomes "B:M".
short_coefficient_name <- function(name, label) {
  parts <- strsplit(c(name, label), ":", fixed = TRUE)
  if (length(parts[[1]]) != length(parts[[2]]) || !all(startsWith(parts[[1]], parts[[2]]))) return(name)
  levels <- substring(parts[[1]], nchar(parts[[2]]) + 1)
  if (any(nzchar(levels))) paste(levels[nzchar(levels)], collapse = ":") else name
}

#' @param view List from a function of term-views.R.
#' @noRd
view_panels <- function(view, model, request, show_surface) {
  if (is.null(view$ylab)) view$ylab <- effect_label(model)
  switch(view$shape,
    curve = list(curve_panel(view, request)),
    levels = list(levels_panel(view, request)),
    lines = list(lines_panel(view)),
    surface = show_surface(term_surface(view, request), request)
  )
}

effect_label <- function(model, start = "Effect on") {
  family <- model_family(model)
  paste(start, family$link_label(family$response$subject(model)))
}

curve_panel <- function(view, request) {
  curve <- new_layer("curve", x = view$grid, summarise_curve(view$draws, request$interval, request$level))
  layers <- list(no_effect(), curve, rug_layer(view$values))
  new_panel(layers, axis_label(view$column, view$values), view$ylab, view$title)
}

rug_layer <- function(values) {
  new_layer("rug", x = evenly_spaced(sort(unique(values)), most_rug_marks))
}

lines_panel <- function(view) {
  lines <- new_layer("lines", x = view$x, y = view$y, line = view$line)
  new_panel(list(no_effect(), lines), axis_label(view$column, view$x), view$ylab, view$title)
}

#' An interval for each level, by name if there are few and by number if there are many
#' @noRd
levels_panel <- function(view, request) {
  count <- length(view$levels)
  named <- count <= most_named_levels
  shown <- evenly_spaced(seq_len(count), most_ranked_levels)
  summary <- summarise_curve(unname(view$draws[, shown, drop = FALSE]), request$interval, request$level)
  x <- if (named) factor(shown, labels = make.unique(as.character(view$levels))) else shown
  new_panel(
    list(no_effect(), new_layer("intervals", x = x, summary)),
    if (named) view$name else paste0(view$name, " (", view$numbering, ")"), view$ylab,
    note = if (length(shown) < count) paste(length(shown), "of", counted(count, "level"), "shown")
  )
}

no_effect <- function() {
  new_layer("reference", y = 0)
}
