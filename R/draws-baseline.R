# Draws of a baseline hazard, with its level. model-baseline.R describes its grid.

#' The logarithm of the hazard in a step of the clock, as a matrix of draws by nodes
#'
#' @param reduce As for `link_predictor()`.
#' @param nodes Integer. Past the model's own, the smooth goes on as any smooth's forecast does.
#' @noRd
log_step_hazards <- function(fit, reduce = identity, nodes = fit_model(fit)$baseline$nodes) {
  model <- fit_model(fit)
  curve <- link_predictor(predictor_fit(fit, "baseline"), clock_frame(model, nodes), reduce)()
  curve + c(reduce(pooled_draws(fit, hidden_positions(model)))) + rep(log_node_widths(model, nodes), each = nrow(curve))
}

#' Prepare the parameters of family-hazards.R
#'
#' @param frame Data frame with the column "(time)", and with "(entry)" unless follow-up counts from the origin.
#' @return `function(rows)`, which gives a list of two matrices of draws by those rows.
#' @noRd
baseline_predictor <- function(fit, frame, reduce) {
  model <- fit_model(fit)
  stops <- time_positions(model, frame[["(time)"]])
  starts <- if (!is.null(frame[["(entry)"]])) time_positions(model, frame[["(entry)"]])
  nodes <- max(model$baseline$nodes, ceiling(stops - edge_of_grid) + 1)
  logs <- log_step_hazards(fit, reduce, nodes)
  # Covariates far from 0 leave the level too extreme for exp().
  level <- logs[, 1]
  integral <- node_integrals(exp(pmin(logs - level, 600)))
  per_time <- logs - rep(log_node_widths(model, nodes), each = nrow(logs))
  function(rows) {
    exposure <- integral(stops[rows]) - if (is.null(starts)) 0 else integral(starts[rows])
    log_exposure <- level + log(pmax(exposure, .Machine$double.xmin))
    list(log_hazard = between_nodes(per_time, stops[rows]), log_exposure = log_exposure)
  }
}

# Rounding puts the last time this far past the last node.
edge_of_grid <- 1e-8

#' Prepare new event times of the fitted rows, each after its row's entry; infinite past the end of all follow-up
#'
#' @return `function(rows, eta)`, which gives a matrix like `eta`.
#' @noRd
event_time_generator <- function(fit, reduce) {
  model <- fit_model(fit)
  logs <- log_step_hazards(fit, reduce)
  integral <- node_integrals(exp(logs - logs[, 1]))
  nodes <- seq_len(ncol(logs)) - 1
  sums <- integral(nodes)
  starts <- follow_up(model)$start
  function(rows, eta) {
    reached <- integral(starts[rows]) + stats::rexp(length(eta)) * exp(-(eta + logs[, 1]))
    for (draw in seq_len(nrow(eta))) {
      reached[draw, ] <- stats::approx(sums[draw, ], nodes, reached[draw, ], yright = Inf, ties = "ordered")$y
    }
    position_times(model, pmax(reached, rep(starts[rows] + edge_of_grid, each = nrow(eta))))
  }
}
