# How plot() and print() show the classes of a grouped sample.

#' The whole range, less any tail past the central 96% that is longer than that part
#' @noRd
classes_view <- function(fit) {
  range <- density_info(fit)$range
  near <- covariate_numbers(quantile.gsbps_density(fit, c(0.02, 0.98), names = FALSE))
  ifelse(abs(range - near) > diff(near), near + c(-1, 1) * diff(near) / 4, range)
}

#' The `layer` that shows the classes within a view, and a `note` on it; see `show_sample()`
#' @noRd
show_classes <- function(fit, type, view) {
  density <- density_info(fit)
  edges <- density$classes$edges
  shares <- fit_model(fit)$response$y / density$size
  cut <- pmin(pmax(edges, view[1]), view[2])
  if (type == "cdf") {
    known <- which(edges == cut & !replace(logical(length(edges)), c(1, length(edges)), density$classes$open))
    points <- new_layer("points", x = from_covariate(density, edges[known]), y = c(0, cumsum(shares))[known])
    return(list(layer = if (length(known) > 0) points))
  }
  shown <- diff(cut) > 0
  bars <- new_layer(
    "bars",
    x = from_covariate(density, cut[-1] - diff(cut) / 2)[shown], y = (shares / diff(edges))[shown],
    width = diff(as.numeric(from_covariate(density, cut)))[shown]
  )
  open <- open_labels(fit)
  list(
    layer = if (any(shown)) bars,
    note = if (length(open) > 0) paste("Open, and spread to the end of the range:", toString(open))
  )
}

open_labels <- function(fit) {
  labels <- row.names(fit_model(fit)$frame)
  labels[c(1, length(labels))][density_info(fit)$classes$open]
}

describe_classes <- function(fit) {
  density <- density_info(fit)
  widths <- diff(density$classes$edges)
  closed <- widths[setdiff(seq_along(widths), c(1, length(widths))[density$classes$open])]
  shown <- unique(vapply(range(closed), show_length, "", density = density))
  open <- open_labels(fit)
  paste0(
    "Classes: ", show_count(length(closed)), " of width ", paste(shown, collapse = " to "),
    if (length(open) > 0) paste0(", and the open ", paste(encodeString(open, quote = "\""), collapse = " and "))
  )
}
