# The view "fit": the data, and the mean of the response along the model's covariate or over its surface.

most_level_panels <- 36

#' @param select As given to `plot()`.
#' @param request List from `summary_request()`.
#' @param show_surface `contour_panels()` or `slice_panels()`.
#' @noRd
fit_panels <- function(fit, select, request, show_surface = contour_panels) {
  model <- fit_model(fit)
  wanted <- if (request$interval == "prediction") names(model$predictors) else model_family(model)$in_mean
  layout <- c(curve_layout(model, wanted), surface_layout(model, wanted))
  if (request$interval == "prediction") check_predictable(model, layout)
  if (is.null(layout)) return(list(agreement_panel(fit))[select_positions(select, "fit")])
  groups <- panel_rows(model, layout$by)
  panels <- reporting_strays_once(lapply(groups[select_positions(select, names(groups))], function(rows) {
    if (is.null(layout$axes)) return(list(response_panel(rows, fit, layout, request)))
    show_surface(response_surface(rows, fit, layout, request), request)
  }))
  share_scales(named_panels(panels, names(panels)))
}

#' The rows of each panel, by name
#'
#' @param by NULL, or a column of the frame.
#' @noRd
panel_rows <- function(model, by) {
  rows <- weighted_rows(model)
  if (is.null(by)) list(fit = rows) else split(rows, model$frame[[by]][rows], drop = TRUE)
}

#' The column `along` which the response can be drawn, and perhaps a factor `by`; NULL for any larger model
#'
#' @param wanted Character vector, the further predictors that count.
#' @noRd
curve_layout <- function(model, wanted = names(model$predictors)) {
  columns <- covariate_columns(model, wanted)
  if (!length(columns) %in% 1:2 || has_stuck_offset(model, wanted)) return(NULL)
  roles <- sort(vapply(columns, axis_role, "", model))
  if (!paste(roles, collapse = " ") %in% c("continuous", "levels", "continuous levels", "levels levels")) return(NULL)
  list(along = names(roles)[1], by = if (length(roles) == 2) names(roles)[2], discrete = roles[[1]] == "levels")
}

covariate_columns <- function(model, wanted = names(model$predictors)) {
  setdiff(distribution_columns(model, wanted, offsets = FALSE), "(time)")
}

has_stuck_offset <- function(model, wanted) {
  is_stuck <- function(view) length(view$offsets) > 0 && is.null(model_family(view)$without_offset)
  any(vapply(predictor_models(model, wanted), is_stuck, NA))
}

#' How a column can be laid out: "continuous", "levels" or "none"
#' @noRd
axis_role <- function(column, model) {
  values <- model$frame[[column]]
  terms <- all_terms(model)
  names_groups <- column %in% grouping_columns(terms)
  if (is.matrix(values) || (names_groups && column %in% curve_columns(terms))) return("none")
  if (!is_discrete(values) && !names_groups) return("continuous")
  if (length(unique(values)) <= most_level_panels) "levels" else "none"
}

#' @param layout List from `curve_layout()` or `surface_layout()`, or NULL.
#' @param what String, the request for new observations.
#' @noRd
check_predictable <- function(model, layout, what = "`interval = \"prediction\"`") {
  weights <- model_weights(model)[used_rows(model)]
  uneven <- model_family(model)$response$weighted && min(weights) < max(weights)
  if (is.null(layout) || uneven || length(model$offsets) > 0) {
    stop_gsbps(
      what, " can be drawn only along one covariate or one surface, with no offset and equal weights or trials. Use ",
      "predict() for this model."
    )
  }
}

#' @param rows Integer vector, the rows of the frame that the panel shows.
#' @noRd
response_panel <- function(rows, fit, layout, request) {
  model <- fit_model(fit)
  values <- model$frame[[layout$along]][rows]
  has_series <- length(latent_series(model$terms)) > 0
  mean <- if (has_series) series_layers(rows, fit, layout, request) else mean_layers(rows, fit, layout, request)
  data <- data_layer(model, rows, if (layout$discrete) level_places(values) else values)
  new_panel(
    c(list(data), mean$layers), axis_label(layout$along, values), response_label(model),
    title = level_title(model, layout, rows), note = join_notes(attr(data, "note"), mean$note),
    y = unlist(lapply(mean$layers, response_span, data = data))
  )
}

#' The mean of the response along a panel's axis, as a list of `layers` and a `note`
#'
#' @param grid Vector of the column's values at which it is drawn.
#' @noRd
mean_layers <- function(rows, fit, layout, request, grid = mean_grid(fit_model(fit), layout, rows)) {
  frame <- frame_at(fit_model(fit), rows[1], stats::setNames(list(grid), layout$along))
  curve <- curve_summary(fit, frame, request, if (!layout$discrete) "curve")
  x <- if (layout$discrete) level_places(grid) else grid
  list(layers = list(new_layer(if (layout$discrete) "intervals" else "curve", x = x, curve$summary)), note = curve$note)
}

mean_grid <- function(model, layout, rows) {
  values <- model$frame[[layout$along]][rows]
  if (layout$discrete) return(sort(unique(values)))
  covariate_grid(values, term_axes(all_terms(model), layout$along), is.null(layout$by))
}

level_places <- function(values) {
  levels <- sort(unique(values))
  factor(match(values, levels), seq_along(levels), levels)
}

level_title <- function(model, layout, rows) {
  if (!is.null(layout$by)) paste(layout$by, "=", model$frame[[layout$by]][rows[1]])
}

#' Copies of one row of the model's frame, with no offset and with other values in some columns
#'
#' @param columns Named list of vectors of one length.
#' @noRd
frame_at <- function(model, row, columns) {
  frame <- take_rows(model$frame, rep(row, length(columns[[1]])))
  frame[names(columns)] <- columns
  frame[model$offsets] <- 0
  frame
}

#' A line that changed from means to medians would jump, so one stray mean makes all of it the median
#'
#' @param shape String, "curve" or "surface", if the rows of `frame` are drawn as one; else NULL.
#' @return A list of the `summary`, a matrix, and a `note` for the panel or NULL.
#' @noRd
curve_summary <- function(fit, frame, request, shape) {
  summary <- mean_summary(fit, frame, request)
  has_strays <- any(summary[, colnames(summary) == "stray"] == 1)
  if (is.null(shape) || !has_strays) return(list(summary = report_strays(summary)))
  medians <- mean_summary(fit, frame, c(request, medians = TRUE))
  list(
    summary = report_strays(medians, function(stray) paste("the", shape)),
    note = paste("The", sub("curve", "line", shape), "is the posterior median")
  )
}

mean_summary <- function(fit, frame, request) {
  if (request$interval != "prediction") {
    return(marked_summary(thinned_target(response_target(fit, 0), request$count), frame, request))
  }
  model <- fit_model(fit)
  frame[["(weights)"]] <- max(model_weights(model))
  summarise_observations(fit, frame, request)
}

axis_label <- function(column, values) {
  if (inherits(values, "difftime")) paste0(column, " (", units(values), ")") else column
}

# In a gap of the data a band can be vast. It may take the axis half as far again as the data do, and no further.
response_span <- function(data, mean) {
  if (is.null(data$y)) return(c(mean$fit, mean$lower, mean$upper))
  core <- finite_range(c(data$y, if (attr(data, "kind") == "bars") 0))
  whole <- finite_range(c(core, mean$fit, mean$lower, mean$upper))
  if (core[1] == core[2] || is.factor(mean$x)) return(whole)
  c(max(whole[1], core[1] - diff(core) / 2), min(whole[2], core[2] + diff(core) / 2))
}

#' Observations against their fitted values, for a model that no curve can show
#' @noRd
agreement_panel <- function(fit) {
  model <- fit_model(fit)
  rows <- sampled_rows(weighted_rows(model))
  point <- fitted_point(fit, rows)
  data <- if (point$family$response$marks == "proportions") {
    proportion_layer(point$mean, point$y, point$weights)
  } else {
    point_layer(point$mean, point$y, point)
  }
  new_panel(
    list(data, new_layer("curve", x = range(point$mean), fit = range(point$mean))), "Fitted value",
    response_label(model, rate = FALSE),
    note = join_notes(sample_note(length(rows), length(weighted_rows(model))), attr(data, "note"))
  )
}
