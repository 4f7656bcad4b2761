# A function of two or three covariates as filled contours, each beside the width of its band.

# A side of the grid. Three covariates need several sheets, each of which costs four times as much a node.
grid_nodes <- c(71, 41)

# From this many independent draws a band's limits err by a tenth of a standard deviation, too little to see.
most_surface_draws <- 1000

#' What contours and slices are drawn from
#'
#' @param summarise Function from a data frame of the covariates to a list like that of `curve_summary()`.
#' @param axes,values,title See `surface_view()`.
#' @param label String, what the surface's height is.
#' @param signed Logical: does 0 mean no effect?
#' @noRd
new_surface <- function(summarise, axes, values, label, title, signed) {
  list(summarise = summarise, axes = axes, values = values, label = label, title = title, signed = signed)
}

#' @param view List from `surface_view()`.
#' @param request List from `summary_request()`.
#' @noRd
term_surface <- function(view, request) {
  target <- new_target(names(view$axes), list(), function(frame, reduce) {
    function(rows) view$draws_at(take_rows(frame, rows), reduce)
  })
  request <- surface_request(request)
  summarise <- function(frame) list(summary = marked_summary(thinned_target(target, request$count), frame, request))
  new_surface(summarise, view$axes, view$values, view$ylab, view$title, signed = TRUE)
}

#' The mean of the response
#'
#' @param rows Integer vector, the rows of the frame that it stands for.
#' @param layout List from `surface_layout()`.
#' @noRd
response_surface <- function(rows, fit, layout, request) {
  model <- fit_model(fit)
  summarise <- function(frame) curve_summary(fit, frame_at(model, rows[1], frame), surface_request(request), "surface")
  values <- take_rows(model$frame[names(layout$axes)], rows)
  new_surface(summarise, layout$axes, values, response_label(model), level_title(model, layout, rows), signed = FALSE)
}

#' The `axes` of a term that spans all of a model's covariates, and perhaps a factor `by`; NULL for any other model
#' @noRd
surface_layout <- function(model, wanted = names(model$predictors)) {
  if (any(has_baseline(model), has_stuck_offset(model, wanted), length(latent_series(model$terms)) > 0)) return(NULL)
  roles <- vapply(covariate_columns(model, wanted), axis_role, "", model)
  covariates <- names(roles)[roles == "continuous"]
  if (length(covariates) < 2 || any(roles == "none") || sum(roles == "levels") > 1) return(NULL)
  spanning <- Find(function(term) setequal(curve_columns(list(term)), covariates), model$terms)
  if (is.null(spanning)) return(NULL)
  list(axes = term_axes(list(spanning)), by = if (any(roles == "levels")) names(roles)[roles == "levels"])
}

surface_request <- function(request) {
  replace(request, "count", min(request$count, most_surface_draws))
}

#' A target that uses `count` evenly spaced draws, moved to have the mean of all
#' @noRd
thinned_target <- function(target, count) {
  prepare <- function(frame, reduce) target$prepare(frame, function(draws) reduce(thinned_draws(draws, count)))
  replace(target, "prepare", list(prepare))
}

#' @param surface List from `new_surface()`.
#' @return A list of panels, whose keys `share_scales()` completes.
#' @noRd
contour_panels <- function(surface, request) {
  sheets <- surface_sheets(surface)
  # One summary of all sheets, so that a simultaneous band holds for them together.
  grid <- do.call(rbind, lapply(sheets, `[[`, "grid"))
  near <- which(unlist(lapply(sheets, `[[`, "clearance")) > 0)
  result <- surface$summarise(take_rows(grid, near))
  summary <- as.data.frame(result$summary[match(seq_len(nrow(grid)), near), , drop = FALSE])
  summaries <- split(summary, rep(seq_along(sheets), each = nrow(sheets[[1]]$grid)))
  unlist(Map(sheet_panels, sheets, summaries, list(surface), list(request), list(result$note)), recursive = FALSE)
}

#' One sheet for two covariates. For three, one at each of a few values of the third, with the data nearest to that
#' @noRd
surface_sheets <- function(surface) {
  axes <- surface$axes[1:2]
  nodes <- grid_nodes[length(surface$axes) - 1]
  if (length(surface$axes) == 2) return(list(new_sheet(axes, surface$values, nodes, surface$title)))
  column <- names(surface$axes)[3]
  third <- surface$values[[column]]
  held <- typical_values(third)
  nearest <- max.col(-abs(outer(as.numeric(third), as.numeric(held), `-`)), "first")
  lapply(seq_along(held), function(i) {
    title <- toString(c(surface$title, paste(column, "=", value_labels(held)[i])))
    sheet <- new_sheet(axes, take_rows(surface$values, which(nearest == i)), nodes, title)
    sheet$grid[[column]] <- held[i]
    sheet
  })
}

#' A low, a middle and a high value that occur; fewer only if no more do
#' @noRd
typical_values <- function(values) {
  pick <- function(values) sorted_distinct(sort(values)[ceiling(length(values) * c(1, 3, 5) / 6)])
  if (length(pick(values)) == 3) pick(values) else pick(sorted_distinct(values))
}

# unique() would strip a duration of its units.
sorted_distinct <- function(values) {
  sort(values[!duplicated(values)])
}

value_labels <- function(values) {
  if (inherits(values, "POSIXct")) {
    return(format(values, if (diff(range(as_days(values))) > 10) "%Y-%m-%d" else "%b %d %H:%M"))
  }
  if (!is.numeric(values)) return(format(values, digits = 3, trim = TRUE))
  # Years and coordinates differ only in their later digits.
  digits <- 3 + if (length(values) > 1) max(0, floor(log10(max(abs(values)) / diff(range(values))))) else 1
  vapply(values, format, "", digits = min(digits, 15), scientific = 2)
}

#' A `grid` of two covariates with each node's `clearance`; see `data_clearance()`
#'
#' @param nodes Integer, their number along each side.
#' @noRd
new_sheet <- function(axes, values, nodes, title) {
  sides <- lapply(axes, axis_grid, nodes)
  grid <- list2DF(Map(`[`, sides, expand.grid(seq_len(nodes), seq_len(nodes))))
  list(grid = grid, clearance = c(data_clearance(axes, values, nodes)), values = values, title = title)
}

axis_grid <- function(axis, nodes) {
  from_covariate(axis, seq(axis$range[1], axis$range[2], length.out = nodes))
}

#' @param summary Data frame with a row for each node, NA where the sheet is blank.
#' @param note String or NULL.
#' @noRd
sheet_panels <- function(sheet, summary, surface, request, note) {
  columns <- names(sheet$grid)[1:2]
  field <- function(kind, z, ...) {
    new_layer(kind, x = sheet$grid[[1]], y = sheet$grid[[2]], z = z, clearance = sheet$clearance, ...)
  }
  distinct <- distinct_rows(sheet$values[columns])$first
  shown <- take_rows(sheet$values[columns], sampled_rows(distinct))
  places <- new_layer("places", x = shown[[1]], y = shown[[2]])
  panel <- function(layers, key, notes = NULL) {
    labels <- Map(axis_label, columns, shown)
    note <- join_notes(notes)
    c(new_panel(layers, labels[[1]], labels[[2]], sheet$title, note, y = as.numeric(sheet$grid[[2]])), list(key = key))
  }
  banded <- request$interval != "none"
  outlines <- if (banded && surface$signed) {
    Filter(function(layer) any(layer$z > 0, na.rm = TRUE), list(
      field("outline", summary$lower, linetype = 1), field("outline", -summary$upper, linetype = 2)
    ))
  }
  notes <- c(note, if (banded && surface$signed) outline_note(outlines), sample_note(nrow(shown), length(distinct)))
  key <- list(label = surface$label, palette = if (surface$signed) "signed" else "height")
  height <- panel(c(list(field("surface", summary$fit), places), outlines), key, notes)
  if (!banded) return(list(height))
  width <- field("surface", summary$upper - summary$lower)
  list(height, panel(list(width, places), list(label = width_label(request), palette = "width")))
}

outline_note <- function(outlines) {
  if (length(outlines) == 0) return("No outline: band holds 0")
  sides <- c("above 0 (solid)", "below 0 (dashed)")[vapply(outlines, function(layer) layer$linetype[1], 0)]
  paste("Outlined: band", paste(sides, collapse = " or "))
}

width_label <- function(request) {
  paste(c("Width of", paste0(100 * request$level, "%"), setdiff(request$interval, "credible"), "band"), collapse = " ")
}

is_surface_panel <- function(panel) {
  !is.null(panel$key)
}

#' Would two columns put each surface beside the width of its band, and cost no further page?
#' @noRd
are_pairs <- function(panels) {
  widths <- which(vapply(panels, function(panel) identical(panel$key$palette, "width"), NA))
  length(widths) > 0 && all(widths %% 2 == 0) && length(panels) <= max(6, 2 * length(widths))
}
