# Each draw of the coefficients as a distribution on the stretched scale. Between two knots the log density is a
# cubic, so Gauss-Legendre rules on a few cells integrate it almost exactly. Places are counted in cells from 0.

cells_per_knot <- 3

# The five-point rule on [0, 1].
quadrature <- local({
  offsets <- sqrt(5 + c(2, -2) * sqrt(10 / 7)) / 6
  weights <- (322 + c(-13, 13) * sqrt(70)) / 1800
  list(nodes = 0.5 + c(-offsets, 0, rev(offsets)), weights = c(weights, 64 / 225, rev(weights)))
})

#' Normalise draws of a density
#'
#' @param draws Integer vector of the draws wanted, or TRUE for all.
#' @return A list of the `term`, `theta` (draws by coefficients of the log density, which integrates to 1), `width` (of
#'   a cell) and `below` (draws by cell edges: the distribution function).
#' @noRd
density_curves <- function(fit, draws = TRUE) {
  term <- fit_model(fit)$terms[[1]]
  theta <- unname(pooled_draws(fit, term$theta))[draws, , drop = FALSE]
  cells <- cells_per_knot * knot_intervals(term)
  width <- diff(term$range) / cells
  fractions <- outer(quadrature$nodes, seq_len(cells_per_knot) - 1, `+`) / cells_per_knot
  basis <- spline_pieces %*% t(outer(c(fractions), 0:3, `^`))
  weights <- diag(cells_per_knot) %x% quadrature$weights
  below <- matrix(0, nrow(theta), cells + 1)
  for (knot in seq_len(knot_intervals(term))) {
    below[, 1 + (knot - 1) * cells_per_knot + seq_len(cells_per_knot)] <- exp(theta[, knot + 0:3] %*% basis) %*% weights
  }
  for (cell in seq_len(cells)) below[, cell + 1] <- below[, cell + 1] + below[, cell]
  total <- below[, cells + 1]
  # B-splines sum to 1, so a shift of the coefficients scales the density.
  list(term = term, theta = theta - log(total) - log(width), width = width, below = below / total)
}

#' Within some cells of some draws, the probability per cell as a function of the share of the cell passed
#'
#' @param draw,cell Integer vectors of one length; cells count from 0.
#' @noRd
cell_density <- function(curves, draw, cell) {
  first <- draw + nrow(curves$theta) * (cell %/% cells_per_knot)
  cubic <- matrix(curves$theta[c(outer(first, nrow(curves$theta) * 0:3, `+`))], ncol = 4) %*% spline_pieces
  powers <- list(cubic[, 1] + log(curves$width), cubic[, 2], cubic[, 3], cubic[, 4])
  start <- cell %% cells_per_knot
  function(share) {
    t <- (start + share) / cells_per_knot
    exp(powers[[1]] + t * (powers[[2]] + t * (powers[[3]] + t * powers[[4]])))
  }
}

#' The integral from 0 to `share` of a density within a cell
#' @noRd
cell_mass <- function(density, share) {
  mass <- 0
  for (i in seq_along(quadrature$nodes)) mass <- mass + quadrature$weights[i] * density(share * quadrature$nodes[i])
  mass * share
}

#' The distribution functions at points `u` within the range, as a matrix of draws by points
#' @noRd
curve_probabilities <- function(curves, u) {
  start <- curves$term$range[1]
  cell <- pmin(pmax(floor((u - start) / curves$width), 0), ncol(curves$below) - 2)
  passed <- u - start - cell * curves$width
  density <- function(share) exp(smooth_curve(curves$term, curves, u - (1 - share) * passed)(seq_along(u)))
  curves$below[, cell + 1, drop = FALSE] + cell_mass(density, 1) * rep(passed, each = nrow(curves$theta))
}

#' Quantiles on the stretched scale
#'
#' @param p Matrix of probabilities with a row for each draw. The result has its shape.
#' @noRd
curve_quantiles <- function(curves, p) {
  draw <- c(row(p))
  cell <- enclosing_cell(curves$below, draw, c(p))
  wanted <- c(p) - curves$below[cbind(draw, cell + 1)]
  share <- invert_cell_mass(cell_density(curves, draw, cell), wanted)
  place <- ifelse(p == 0, 0, ifelse(p == 1, ncol(curves$below) - 1, cell + share))
  curves$term$range[1] + curves$width * place
}

#' A binary search in each draw's own row
#'
#' @param below Matrix from `density_curves()`.
#' @param draw,p Vectors of one length: rows of `below`, and probabilities.
#' @noRd
enclosing_cell <- function(below, draw, p) {
  cell <- numeric(length(p))
  last <- ncol(below) - 2
  for (jump in 2^(floor(log2(last)):0)) {
    trial <- pmin(cell + jump, last)
    cell <- cell + (trial - cell) * (below[draw + nrow(below) * trial] < p)
  }
  cell
}

#' The start is exact for a log density that is straight across the cell, so Newton's method needs few steps
#'
#' @param density Function from `cell_density()`.
#' @param wanted Numeric vector, the probability to reach within each cell.
#' @noRd
invert_cell_mass <- function(density, wanted) {
  within_cell <- function(share) pmin(pmax(replace(share, is.na(share), 0.5), 0), 1)
  slope <- log(density(1) / density(0))
  share <- within_cell(log1p(pmin(wanted / cell_mass(density, 1), 1) * expm1(slope)) / slope)
  for (step in 1:3) share <- within_cell(share - (cell_mass(density, share) - wanted) / density(share))
  share
}
