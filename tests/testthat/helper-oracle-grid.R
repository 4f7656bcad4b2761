# A posterior by quadrature over the scales. The first pass covers their whole range, so it sees a mode that every
# chain misses.

# Nodes whose log mass is further below the top hold about 1e-4 of the posterior together.
grid_depth <- 11

#' The posterior of a model, as weighted draws
#'
#' @param ... The arguments of `oracle_model()`.
#' @param draws Number of draws, roughly.
#' @return List of `curve` (draws by rows, on the scale of the link), `scales` (draws by axes: each log(lambda), then
#'   the family's parameters), `weight`, their effective number `ess` (0 if the grid is too small), and the `axes`.
grid_oracle <- function(..., draws = 20000) {
  withr::local_seed(1)
  model <- oracle_model(...)
  visit <- node_visitor(model)
  nodes <- flood_from(lapply(coarse_peaks(model, visit), climb_from, visit), visit)
  shares <- normalised(log_masses(nodes))
  parts <- Map(function(node, share) {
    node_draws(model, model_at_node(model, node$position), node$theta, ceiling(share * draws / 2))
  }, nodes, shares)
  joined <- function(name) t(do.call(cbind, lapply(parts, `[[`, name)))
  weight <- normalised(unlist(lapply(parts, `[[`, "log_weight")))
  list(
    curve = model$scaling[1] + model$scaling[2] * joined("curve"), scales = joined("scales"), weight = weight,
    ess = if (grid_holds_mass(model, nodes, shares)) 1 / sum(weight^2) else 0, axes = model$axes
  )
}

normalised <- function(log_weights) {
  proportions(exp(log_weights - max(log_weights)))
}

log_masses <- function(nodes) {
  vapply(nodes, `[[`, 0, "log_mass")
}

axis_lengths <- function(model) {
  vapply(model$axes, function(axis) length(axis$nodes), 0)
}

#' A function from a position to its node: the `position`, its `key`, the mode `theta` and the `log_mass`
#'
#' Each node is computed once. Those off the grid have no mass, nor have those so extreme that the arithmetic fails.
node_visitor <- function(model) {
  known <- new.env()
  sizes <- axis_lengths(model)
  empty <- list(theta = NULL, log_mass = -Inf)
  function(position, start = NULL) {
    key <- paste(position, collapse = " ")
    if (is.null(known[[key]])) {
      mode <- empty
      if (all(position >= 1 & position <= sizes)) {
        mode <- tryCatch(node_laplace(model, model_at_node(model, position), start), error = function(error) empty)
      }
      assign(key, list(position = position, key = key, theta = mode$theta, log_mass = mode$log_mass), known)
    }
    known[[key]]
  }
}

neighbours <- function(node, visit, strides = rep(1, length(node$position))) {
  moves <- rbind(diag(strides, length(strides)), -diag(strides, length(strides)))
  lapply(seq_len(nrow(moves)), function(i) visit(node$position + moves[i, ], node$theta))
}

coarse_peaks <- function(model, visit) {
  strides <- vapply(model$axes, `[[`, 0, "stride")
  positions <- as.matrix(expand.grid(Map(seq, axis_lengths(model), 1, -strides)))
  nodes <- lapply(seq_len(nrow(positions)), function(i) visit(unname(positions[i, ])))
  # The more rows and coefficients, the narrower a peak, and the further below it the nearest coarse node can be.
  slack <- 20 + nrow(model$design) / 4 + ncol(model$design) / 2
  high <- nodes[log_masses(nodes) > max(log_masses(nodes)) - grid_depth - slack]
  Filter(function(node) node$log_mass >= max(log_masses(neighbours(node, visit, strides))), high)
}

climb_from <- function(node, visit) {
  repeat {
    around <- neighbours(node, visit)
    if (max(log_masses(around)) <= node$log_mass) return(node)
    node <- around[[which.max(log_masses(around))]]
  }
}

#' Every node within `grid_depth` of the top that is connected to one of the peaks
flood_from <- function(peaks, visit) {
  lowest <- max(log_masses(peaks)) - grid_depth
  flooded <- list()
  front <- peaks
  while (length(front) > 0) {
    names(front) <- vapply(front, `[[`, "", "key")
    front <- front[log_masses(front) > lowest & !duplicated(names(front)) & !names(front) %in% names(flooded)]
    flooded <- c(flooded, front)
    front <- unlist(lapply(front, neighbours, visit), recursive = FALSE)
  }
  flooded
}

# Only the upper end of a lambda is a bound of the model.
grid_holds_mass <- function(model, nodes, shares) {
  last <- replace(axis_lengths(model), seq_along(model$ranks), Inf)
  on_edge <- vapply(nodes, function(node) any(node$position == 1 | node$position == last), NA)
  sum(shares[on_edge]) < 1e-3
}
