# The scales that panels share: a vertical axis, or the key of a surface's colours.

wanted_classes <- 10
most_key_labels <- 7

#' Give panels that are there to be compared one vertical axis, and surfaces one key for each thing that they show
#' @noRd
share_scales <- function(panels) {
  palettes <- vapply(panels, function(panel) c(panel$key$palette, "")[1], "")
  for (same in split(seq_along(panels), palettes)) {
    panels[same] <- if (is_surface_panel(panels[[same[1]]])) share_key(panels[same]) else share_ylim(panels[same])
  }
  panels
}

share_ylim <- function(panels) {
  lapply(panels, replace, "ylim", list(range(unlist(lapply(panels, `[[`, "ylim")))))
}

share_key <- function(panels) {
  heights <- unlist(lapply(panels, function(panel) panel$layers[[1]]$z), use.names = FALSE)
  lapply(panels, replace, "key", list(complete_key(panels[[1]]$key, heights[is.finite(heights)])))
}

#' Add the `breaks` between classes and their `colours`
#'
#' Each palette runs evenly in lightness, so it survives colour-blindness and grey print. None reaches white, which
#' means no data, or is too dark for the data's dots.
#'
#' @param key List of a `label` and a `palette`: "signed", "height" or "width".
#' @param heights Numeric vector of all that it must cover.
#' @noRd
complete_key <- function(key, heights) {
  breaks <- class_breaks(heights, may_be_skewed = key$palette == "width")
  middles <- (breaks[-1] + breaks[-length(breaks)]) / 2
  rising <- (seq_along(middles) - 0.5) / length(middles)
  colours <- switch(key$palette,
    signed = palette_at("RdBu", 0.5 - sign(middles) * (0.04 + 0.38 * abs(middles) / max(abs(breaks)))),
    height = palette_at("YlGnBu", 0.95 - 0.85 * rising),
    width = palette_at("Purples 3", 0.92 - 0.75 * rising)
  )
  c(key, list(breaks = breaks, colours = colours))
}

#' @param name String, one of `hcl.pals()`.
#' @param shares Numbers between 0 and 1.
#' @noRd
palette_at <- function(name, shares) {
  grDevices::hcl.colors(201, name)[1 + round(200 * shares)]
}

# A band can be many times as wide at the data's edge, which would leave even steps one class for all the rest.
class_breaks <- function(heights, may_be_skewed) {
  ends <- finite_range(heights)
  if (diff(ends) <= 1e-10 * max(abs(ends))) return(pretty(ends + c(-1, 1) * max(abs(ends) / 100, 1e-10), 2))
  if (!may_be_skewed || ends[1] <= 0 || ends[2] < 10 * ends[1]) return(pretty(ends, wanted_classes))
  if (ends[2] > 1e4 * ends[1]) return(10^unique(round(pretty(c(floor(log10(ends[1])), ceiling(log10(ends[2])))))))
  steps <- if (ends[2] < 100 * ends[1]) c(1, 1.5, 2, 3, 5, 7) else c(1, 2, 5)
  rounded <- c(outer(steps, 10^(floor(log10(ends[1])):ceiling(log10(ends[2])))))
  rounded[findInterval(ends[1], rounded):(findInterval(ends[2], rounded, left.open = TRUE) + 1)]
}

#' The `labels` of some breaks, 0 among them, and where they are `at` along the key, from 0 to 1
#' @noRd
key_ticks <- function(key, most = most_key_labels) {
  count <- length(key$breaks)
  shown <- which((seq_len(count) - which.min(abs(key$breaks))) %% ceiling(count / most) == 0)
  list(at = (shown - 1) / (count - 1), labels = vapply(key$breaks[shown], number_labels, ""))
}
