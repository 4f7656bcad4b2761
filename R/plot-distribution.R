# The views of a whole distribution: "fit" with a panel for each level or further predictor, and "centiles".

#' @param select,request,show_surface As for `fit_panels()`.
#' @noRd
distribution_panels <- function(fit, select, request, show_surface = contour_panels) {
  model <- fit_model(fit)
  if (has_baseline(model)) return(survival_panels(fit, select, request))
  levels <- model$response$levels
  if (is.null(levels) && is.null(model$predictors)) return(fit_panels(fit, select, request, show_surface))
  panels <- if (is.null(levels)) {
    fit_panels(fit, NULL, request, show_surface)
  } else {
    if (request$interval == "prediction") stop_gsbps("The levels' probabilities have no prediction interval.")
    each <- lapply(seq_along(levels), function(level) {
      fit_panels(at_level(fit, level), NULL, c(request, means = TRUE), show_surface)
    })
    share_scales(named_panels(each, levels))
  }
  if (request$interval == "prediction") request$interval <- "credible"
  is_drawable <- function(view) !is.null(c(curve_layout(view), surface_layout(view)))
  views <- Filter(is_drawable, predictor_models(model)[-1])
  further <- lapply(views, function(view) fit_panels(with_model(fit, view), NULL, request, show_surface))
  panels <- c(panels, named_panels(further, names(views)))
  panels[select_positions(select, names(panels))]
}

#' @param groups List of lists of panels, one for each of `names`.
#' @noRd
named_panels <- function(groups, names) {
  stats::setNames(as.list(unlist(unname(groups), recursive = FALSE)), rep(names, lengths(groups)))
}

# Those of the usual growth charts.
default_centiles <- c(3, 10, 25, 50, 75, 90, 97)

#' @param request List from `summary_request()`, with the user's `centiles`.
#' @noRd
centile_panels <- function(fit, select, request) {
  model <- fit_model(fit)
  centiles <- check_centiles(request$centiles)
  if (has_baseline(model) || !is.null(model$response$levels)) {
    stop_gsbps("Centile curves need a response that is a measurement or a count. Use type = \"fit\".")
  }
  layout <- curve_layout(model)
  if (is.null(layout) || layout$discrete) {
    stop_gsbps(
      "Centile curves need a model of one continuous covariate, and perhaps one factor. For any other, use predict() ",
      "with interval = \"prediction\" and a `level`."
    )
  }
  check_predictable(model, layout, "Centile curves")
  groups <- panel_rows(model, layout$by)
  share_scales(lapply(groups[select_positions(select, names(groups))], function(rows) {
    values <- model$frame[[layout$along]][rows]
    data <- data_layer(model, rows, values)
    new_panel(
      list(data, centile_layer(fit, layout, rows, centiles)), axis_label(layout$along, values), response_label(model),
      level_title(model, layout, rows), attr(data, "note")
    )
  }))
}

check_centiles <- function(centiles) {
  if (is.null(centiles)) return(default_centiles)
  if (!(is.numeric(centiles) && length(centiles) %in% 1:25 && isTRUE(all(centiles > 0 & centiles < 100)))) {
    stop_argument("centiles", "up to 25 percentages between 0 and 100, such as c(5, 50, 95)", centiles)
  }
  sort(unique(if (all(centiles < 1)) 100 * centiles else centiles))
}

centile_layer <- function(fit, layout, rows, centiles) {
  model <- fit_model(fit)
  grid <- mean_grid(model, layout, rows)
  frame <- frame_at(model, rows[1], stats::setNames(list(grid), layout$along))
  frame[["(weights)"]] <- max(model_weights(model))
  heights <- t(observation_quantiles(fit, frame, centiles / 100))
  named <- row(heights) == nrow(heights) & has_room(heights[nrow(heights), ], diff(range(heights)) / 25)[col(heights)]
  new_layer(
    "centiles", x = rep(grid, length(centiles)), y = c(heights), named = c(named),
    line = rep(paste0(signif(centiles, 4), "%"), each = length(grid)), middle = rep(centiles == 50, each = length(grid))
  )
}

#' Which of some increasing heights get a name: the outer ones first, and then those that are a `gap` from all named
#' @noRd
has_room <- function(heights, gap) {
  named <- logical(length(heights))
  count <- length(heights)
  for (i in c(count, 1, (count + 1) %/% 2, seq_len(count))) {
    if (all(abs(heights[named] - heights[i]) >= gap)) named[i] <- TRUE
  }
  named
}

draw_centiles <- function(layer, style) {
  for (line in split(layer, layer$line)) {
    width <- style$lwd * if (line$middle[1]) 1 else 0.5
    graphics::lines(as.numeric(line$x), within_reach(line$y), col = style$col, lwd = width, lty = style$lty)
  }
  named <- layer[layer$named, ]
  graphics::text(as.numeric(named$x), named$y, named$line, adj = c(0.7, -0.3), cex = 0.7, col = style$col, xpd = TRUE)
}

ggplot_centiles <- function(layer) {
  line <- function(middle, width) {
    mapping <- columns_aes(x = "x", y = "y", group = "line")
    ggplot2::geom_line(mapping, layer[layer$middle == middle, ], colour = plot_colours$curve, linewidth = width)
  }
  list(line(FALSE, 0.4), line(TRUE, 0.8), ggplot2::geom_text(
    columns_aes(x = "x", y = "y", label = "line"), layer[layer$named, ],
    colour = plot_colours$curve, hjust = 0.7, vjust = -0.3, size = 2.8
  ))
}
