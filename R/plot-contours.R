# The geometry of a surface: where the data reach, and the rings that enclose what is above a level.

# As a share of each axis. Sparse or gridded data reach further, or their surface would be full of holes.
least_reach <- 0.06

#' How far inside the data's reach each node of a square grid is; negative outside it
#'
#' @param axes Named list of two results of `new_axis()`.
#' @param values Data frame with those columns.
#' @param nodes Integer, the number along each side.
#' @return A matrix, the first axis by the second, in shares of an axis.
#' @noRd
data_clearance <- function(axes, values, nodes) {
  cells <- do.call(cbind, Map(nearest_node, axes, values[names(axes)], nodes))
  squares <- matrix(Inf, nodes, nodes)
  squares[cells] <- 0
  gaps <- apply(cells, 2, function(cell) if (all(cell == cell[1])) 0 else stats::median(diff(sort(unique(cell)))))
  reach <- max(least_reach, 1.4 / sqrt(sum(squares == 0)), 0.65 * sqrt(sum(gaps^2)) / (nodes - 1))
  # Squared distances add over the axes, so the nearest datum is found one axis at a time, whatever their number.
  steps <- outer(seq_len(nodes), seq_len(nodes), `-`)^2
  spread <- function(squares) Reduce(pmin, lapply(seq_len(nodes), function(i) outer(steps[, i], squares[i, ], `+`)))
  reach - sqrt(t(spread(t(spread(squares))))) / (nodes - 1)
}

nearest_node <- function(axis, values, nodes) {
  share <- (covariate_numbers(values) - axis$range[1]) / diff(axis$range)
  # Only a cyclic covariate has data outside its range.
  1 + round((nodes - 1) * ifelse(abs(share - 0.5) > 0.5 + 1e-9, share %% 1, share))
}

#' Closed rings around the part of a layer that is above a level and near the data. A ring within a ring is a hole
#'
#' @param layer A "surface" or "outline" of `new_layer()`.
#' @param level Number.
#' @return A data frame of `x`, `y` and `ring`, all numbers.
#' @noRd
rings_above <- function(layer, level) {
  x <- unique(as.numeric(layer$x))
  y <- unique(as.numeric(layer$y))
  size <- max(abs(layer$z[is.finite(layer$z)] - level), .Machine$double.xmin)
  excess <- matrix(pmin(pmax((layer$z - level) / size, -1), 1), length(x))
  excess[is.na(excess)] <- -1
  # On both sides of the data's edge the clearance alone places the ring, so all levels have the same edge.
  clearance <- matrix(layer$clearance, length(x))
  at_edge <- clearance <= 0 | (excess > 0 & borders_on(clearance <= 0))
  excess[at_edge] <- 1e-4 * clearance[at_edge]
  # contourLines() leaves open a ring that meets a node within rounding, as it would on an axis of large numbers such
  # as times. So no node is quite at the level, and positions count nodes. A low frame closes the rings at the sides.
  excess <- ifelse(excess > 0, pmax(excess, 1e-9), pmin(excess, -1e-9))
  framed <- function(side) c(0.999, seq_along(side), length(side) + 0.001)
  rings <- if (any(excess > 0)) {
    grDevices::contourLines(framed(x), framed(y), rbind(-1, cbind(-1, excess, -1), -1), levels = 0)
  }
  corners <- function(name, side) side[1] + (unlist(lapply(rings, `[[`, name)) - 1) * diff(side[1:2])
  sizes <- lengths(lapply(rings, `[[`, "x"))
  data.frame(x = corners("x", x), y = corners("y", y), ring = rep(seq_along(rings), sizes))
}

#' @param marked Logical matrix.
#' @return The same, of the cells that have a marked neighbour.
#' @noRd
borders_on <- function(marked) {
  down <- function(cells) rbind(cells[-1, ], FALSE) | rbind(FALSE, cells[-nrow(cells), ])
  down(marked) | t(down(t(marked)))
}

#' The rings of each `class` of a key. Painted from the lowest up, they leave no seams between colours
#'
#' @param key List from `complete_key()`.
#' @noRd
class_rings <- function(layer, key) {
  floors <- c(key$breaks[1] - diff(range(key$breaks)), key$breaks[-c(1, length(key$breaks))])
  # The classes below the lowest value would be painted over, and show as a fringe.
  lowest <- max(1, findInterval(min(layer$z, na.rm = TRUE), floors, left.open = TRUE))
  do.call(rbind, lapply(lowest:length(floors), function(class) {
    rings <- rings_above(layer, floors[class])
    cbind(rings, class = rep(class, nrow(rings)))
  }))
}
