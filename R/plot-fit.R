# The view "fit": the data, and the mean of the response along the model's covariate.

most_level_panels <- 36

#' @param select As given to `plot()`.
#' @param request List from `summary_request()`.
#' @noRd
fit_panels <- function(fit, select, request) {
  model <- fit_model(fit)
  layout <- curve_layout(model)
  if (request$interval == "prediction") check_predictable(model, layout)
  if (is.null(layout)) return(list(agreement_panel(fit))[select_positions(select, "fit")])
  rows <- weighted_rows(model)
  groups <- if (is.null(layout$by)) list(fit = rows) else split(rows, model$frame[[layout$by]][rows], drop = TRUE)
  shown <- groups[select_positions(select, names(groups))]
  share_ylim(reporting_strays_once(lapply(shown, response_panel, fit, layout, request)))
}

share_ylim <- function(panels) {
  lapply(panels, replace, "ylim", list(range(unlist(lapply(panels, `[[`, "ylim")))))
}

#' The column `along` which the response can be drawn, and perhaps a factor `by`; NULL for any larger model
#' @noRd
curve_layout <- function(model) {
  columns <- predictor_columns(model, offsets = FALSE)
  stuck_offset <- length(model$offsets) > 0 && is.null(model_family(model)$without_offset)
  if (!length(columns) %in% 1:2 || stuck_offset) return(NULL)
  roles <- sort(vapply(columns, axis_role, "", model))
  if (!paste(roles, collapse = " ") %in% c("continuous", "levels", "continuous levels", "levels levels")) return(NULL)
  list(along = names(roles)[1], by = if (length(roles) == 2) names(roles)[2], discrete = roles[[1]] == "levels")
}

#' How a column can be laid out: "continuous", "levels" or "none"
#' @noRd
axis_role <- function(column, model) {
  values <- model$frame[[column]]
  names_groups <- column %in% grouping_columns(model$terms)
  if (is.matrix(values) || (names_groups && column %in% curve_columns(model$terms))) return("none")
  if (!is_discrete(values) && !names_groups) return("continuous")
  if (length(unique(values)) <= most_level_panels) "levels" else "none"
}

#' @param layout List from `curve_layout()`, or NULL.
#' @noRd
check_predictable <- function(model, layout) {
  weights <- model_weights(model)[used_rows(model)]
  uneven <- model_family(model)$response$weighted && min(weights) < max(weights)
  if (is.null(layout) || uneven || length(model$offsets) > 0) {
    stop_gsbps(
      "`interval = \"prediction\"` can be drawn only along one covariate, with no offset and equal weights or trials. ",
      "Use predict() for this model."
    )
  }
}

#' @param rows Integer vector, the rows of the frame that the panel shows.
#' @noRd
response_panel <- function(rows, fit, layout, request) {
  model <- fit_model(fit)
  values <- model$frame[[layout$along]][rows]
  axes <- term_axes(model$terms, layout$along)
  grid <- if (layout$discrete) sort(unique(values)) else covariate_grid(values, axes, is.null(layout$by))
  frame <- take_rows(model$frame, rep(rows[1], length(grid)))
  frame[[layout$along]] <- grid
  frame[model$offsets] <- 0
  position <- function(values) if (layout$discrete) factor(match(values, grid), seq_along(grid), grid) else values
  kind <- if (layout$discrete) "intervals" else "curve"
  curve <- curve_summary(fit, frame, request, joined = !layout$discrete)
  mean <- new_layer(kind, x = position(grid), curve$summary)
  data <- data_layer(model, rows, position(values))
  notes <- c(attr(data, "note"), curve$note)
  new_panel(
    list(data, mean), axis_label(layout$along, values), response_label(model),
    title = if (!is.null(layout$by)) paste(layout$by, "=", model$frame[[layout$by]][rows[1]]),
    note = if (length(notes) > 0) paste(notes, collapse = ". "), y = response_span(data, mean)
  )
}

#' A line that changed from means to medians would jump, so one stray mean makes all of it the median
#'
#' @param joined Logical: are the rows of `frame` drawn as one line?
#' @return A list of the `summary`, a matrix, and a `note` for the panel or NULL.
#' @noRd
curve_summary <- function(fit, frame, request, joined) {
  summary <- mean_summary(fit, frame, request)
  if (!joined || !any(summary[, colnames(summary) == "stray"] == 1)) return(list(summary = report_strays(summary)))
  medians <- mean_summary(fit, frame, c(request, medians = TRUE))
  list(summary = report_strays(medians, function(stray) "the curve"), note = "The line is the posterior median")
}

mean_summary <- function(fit, frame, request) {
  if (request$interval != "prediction") return(marked_summary(response_target(fit, 0), frame, request))
  model <- fit_model(fit)
  frame[["(weights)"]] <- max(model_weights(model))
  summarise_observations(fit, frame, model_family(model), family_draws(fit), request)
}

axis_label <- function(column, values) {
  if (inherits(values, "difftime")) paste0(column, " (", units(values), ")") else column
}

# In a gap of the data a band can be vast. It may take the axis half as far again as the data do, and no further.
response_span <- function(data, mean) {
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
    new_layer("points", x = point$mean, y = point$y)
  }
  new_panel(
    list(data, new_layer("curve", x = range(point$mean), fit = range(point$mean))), "Fitted value",
    response_label(model, rate = FALSE),
    note = sample_note(length(rows), length(weighted_rows(model)))
  )
}

# The observations, in the form that suits their kind.

most_points <- 5000
most_bars <- 1500
most_proportions <- 120

#' @param rows Integer vector, rows of the model's frame.
#' @param x Their horizontal positions.
#' @return A layer, with the attribute "note" if it holds only a sample.
#' @noRd
data_layer <- function(model, rows, x) {
  family <- model_family(model)
  marks <- family$response$marks
  y <- model$response$y[rows]
  if (marks == "proportions") return(proportion_layer(x, y, model_weights(model)[rows]))
  offset <- model$response$offset[rows]
  if (!is.null(offset)) y <- family$without_offset$apply(y, offset)
  if (marks == "bars" && is_series(x) && length(unique(offset)) <= 1) return(new_layer("bars", x = x, y = y))
  shown <- sampled_rows(seq_along(rows))
  structure(new_layer("points", x = x[shown], y = y[shown]), note = sample_note(length(shown), length(rows)))
}

# One value at each of evenly spaced points, of which some may be absent. Months count as even.
is_series <- function(x) {
  if (is.factor(x) || length(x) > most_bars || length(x) < 3 || anyDuplicated(x)) return(FALSE)
  gaps <- diff(sort(as.numeric(x)))
  mean(gaps < 1.15 * min(gaps)) > 0.75
}

# A random sample, since every n-th row could fall in step with a season or with groups.
sampled_rows <- function(rows) {
  if (length(rows) <= most_points) rows else rows[sort(with_private_seed(1, sample.int(length(rows), most_points)))]
}

sample_note <- function(shown, total) {
  if (shown < total) paste(show_count(shown), "of", counted(total, "row"), "shown")
}

#' Proportions with areas by their trials, pooled where single rows would say little or be too many
#' @noRd
proportion_layer <- function(x, y, trials) {
  position <- as.numeric(x)
  pool <- match(position, unique(position))
  count <- max(pool)
  if (!is.factor(x) && (count > most_proportions || (count > 12 && sum(trials) < 4 * count && all(y %in% 0:1)))) {
    bins <- min(max(round(sqrt(length(y))), 6), most_proportions / 2)
    pool <- as.integer(pmin((position - min(position)) / diff(range(position)) * bins, bins - 1))
  }
  sums <- rowsum(cbind(trials, trials * position, trials * y), pool, reorder = FALSE)
  centres <- if (is.factor(x)) x[!duplicated(pool)] else `attributes<-`(sums[, 2] / sums[, 1], attributes(unname(x)))
  size <- sums[, 1] * min(2 / stats::median(sums[, 1]), 20 / max(sums[, 1]))
  new_layer("points", x = centres, y = sums[, 3] / sums[, 1], size = pmax(size, 0.2))
}

#' @param rate Logical: has the offset been removed?
#' @noRd
response_label <- function(model, rate = TRUE) {
  family <- model_family(model)
  own <- family$response$label(model)
  if (!is.null(own)) return(own)
  if (!rate || length(model$offsets) == 0) return(model$response$name)
  offsets <- vapply(model$recipes[model$offsets], offset_label, "", family$without_offset$operand)
  paste(c(model$response$name, offsets), collapse = paste("", family$without_offset$sign, ""))
}

#' @param recipe List from `new_recipe()`.
#' @param operand Function; see `without_offset` in `new_link()`.
#' @noRd
offset_label <- function(recipe, operand) {
  offset <- operand(if (is.language(recipe$expression)) recipe$expression else quote(offset))
  variable_name(if (called_name(offset) %in% c("+", "-", "*", "/")) call("(", offset) else offset)
}
