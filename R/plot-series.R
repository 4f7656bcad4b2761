# The view "fit" of a model with a latent series, which is known only at the data's own times.

#' The trend with its band, and a thin line that adds the series; or, without a trend, the series with its band
#'
#' @param rows Integer vector, the rows of the frame that the panel shows.
#' @param layout List from `curve_layout()`.
#' @return A list like that of `mean_layers()`.
#' @noRd
series_layers <- function(rows, fit, layout, request) {
  model <- fit_model(fit)
  times <- evenly_spaced(sorted_distinct(model$frame[[layout$along]][rows]), most_points)
  labels <- names(latent_series(model$terms))
  trend <- without_terms(fit, labels)
  has_trend <- !layout$discrete && layout$along %in% predictor_columns(fit_model(trend))
  # New observations scatter about the series, not about the trend.
  if (request$interval == "prediction" || !has_trend) return(mean_layers(rows, fit, layout, request, times))
  smooth <- mean_layers(rows, trend, layout, request)
  whole <- mean_layers(rows, fit, layout, replace(request, "interval", "none"), times)
  list(
    layers = c(list(structure(whole$layers[[1]], kind = "series")), smooth$layers),
    note = union(paste("Thin line: with", toString(labels)), c(smooth$note, whole$note))
  )
}
