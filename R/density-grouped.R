# The model of a grouped sample (Eilers, 2007): the log intensity is a P-spline, and each class's count is Poisson with
# the intensity's integral over the class as its mean. docs/density.md has the measurements behind the constants.

#' @param classes List from `read_classes()`.
#' @param options List; see `build_ungrouped()`, whose result this has too.
#' @noRd
build_grouped <- function(classes, options) {
  if (!is.null(options$binwidth)) stop_gsbps("`binwidth` is for a sample, `x`. The bins of `counts` are its classes.")
  places <- place_classes(classes, options$range, options$layout)
  edges <- to_stretched(places$stretch, places$edges)
  ends <- to_stretched(places$stretch, places$range)
  k <- if (is.null(options$k)) 3 + knots_for_classes(classes$counts, edges, ends) else options$k
  bins <- list(
    counts = classes$counts, places = edges[-1] - diff(edges) / 2, labels = classes$labels, k = k,
    stretch = places$stretch, ends = ends
  )
  prior <- grouped_prior(options, typical_width(classes$counts, edges) / diff(ends) * (k - 3))
  model <- histogram_model(bins, options$order, options$adaptive, prior)
  nodes <- class_nodes(edges, ends, k, classes$counts, places$guards)
  latent <- list2DF(stats::setNames(list(nodes$places), model$terms[[1]]$variable))
  density <- c(classes[c("name", "prototype", "size", "missing")], places[c("stretch", "range")])
  density$classes <- list(edges = places$edges, open = is.infinite(range(classes$breaks)))
  list(model = with_composite_link(model, latent, nodes$entries), density = density)
}

#' @param density List from `density_info()`.
#' @noRd
is_grouped <- function(density) {
  !is.null(density$classes)
}

#' The median, over the values, of their class's width. The outermost classes may be open, and are left out
#' @noRd
typical_width <- function(counts, edges) {
  inner <- seq_along(counts)[-c(1, length(counts))]
  inner <- inner[order(diff(edges)[inner])]
  diff(edges)[inner[which(cumsum(counts[inner]) >= sum(counts[inner]) / 2)[1]]]
}

# More knots than this to a typical class change nothing that can be measured.
knots_per_class <- 2
fewest_class_knots <- 17

#' The number of knot intervals. Narrow classes get more than a sample would only if they hold very many values
#' @noRd
knots_for_classes <- function(counts, edges, ends) {
  peaks <- diff(ends) / peak_width(spread_classes(counts, edges))
  useful <- max(knot_bounds[1], peaks, min(length(counts), sum(counts)^(1 / 3)))
  visible <- knots_per_class * diff(ends) / typical_width(counts, edges)
  min(max(ceiling(min(useful, visible) - 1e-7), fewest_class_knots), knot_bounds[2])
}

# The scale of the half-Cauchy prior of a difference between typical classes. A smaller one makes the band too narrow
# where a density falls to 0 within its first class.
class_roughness <- 3

#' A few counts say little about `lambda`, so its prior is set for differences between classes, whatever `k` is
#'
#' The weights are those of `ps()`: a sample's bolder ones gain little on classes, and mix up to ten times as slowly.
#'
#' @param knots Number of knot intervals in a typical class.
#' @noRd
grouped_prior <- function(options, knots) {
  if (!(is_number(options$order) && options$order %in% 1:3)) stop_argument("order", "1, 2 or 3", options$order)
  prior <- complete_prior(options$prior, published = FALSE)
  # Knots as wide as the classes, or wider, keep the prior of a sample.
  scale <- min(class_roughness / knots^(options$order - 0.5), 1)
  if (is.null(options$prior[["b_delta"]])) prior$b_delta <- prior$b_delta / scale^2
  prior
}

# Lobatto's four-point rule on [0, 1]. It includes the ends, so a curve cannot soar unseen past the outermost node.
lobatto <- list(nodes = c(0, 0.5 + c(-1, 1) / sqrt(20), 1), weights = c(1, 5, 5, 1) / 12)

#' The `places` of the latent rows, and the `entries` that integrate over each class and then over what is empty
#'
#' That last observation is a count of 0. It holds the range beyond the classes, and the guarded ends.
#'
#' @param edges,ends Numeric vectors on the stretched scale.
#' @param guards Two numbers from `place_classes()`.
#' @noRd
class_nodes <- function(edges, ends, k, counts, guards) {
  cuts <- sort(unique(c(edges, ends, ends[1] + diff(ends) * seq_len(k - 4) / (k - 3))))
  pieces <- length(cuts) - 1
  widths <- diff(cuts)
  class <- findInterval(cuts[-length(cuts)], edges)
  beyond <- length(counts) + 1
  entries <- data.frame(
    observation = rep(replace(class, class == 0, beyond), each = 4),
    latent = c(outer(1:4, 3 * (seq_len(pieces) - 1), `+`)), weight = c(outer(lobatto$weights, widths / diff(ends)))
  )
  places <- c(outer(lobatto$nodes[1:3], widths) + rep(cuts[-length(cuts)], each = 3), ends[2])
  outermost <- c(1, length(counts))
  guards <- guards * diff(edges)[outermost] / diff(ends) / (counts[outermost] + 1)
  entries <- rbind(entries, data.frame(observation = beyond, latent = c(1, length(places)), weight = guards))
  list(places = places, entries = merge_entries(entries))
}

#' Neighbouring pieces share a node
#' @noRd
merge_entries <- function(entries) {
  key <- paste(entries$observation, entries$latent)
  merged <- entries[!duplicated(key), ]
  merged$weight <- c(rowsum(entries$weight, key, reorder = FALSE))
  merged
}
