# The views of proportional hazards: survival over the Kaplan-Meier curve, and the hazard.

#' The Kaplan-Meier curve follows the average hazard of those at risk, so the model's curve is made from that too
#'
#' @param select As given to `plot()`.
#' @param request List from `summary_request()`.
#' @noRd
survival_panels <- function(fit, select, request) {
  model <- fit_model(fit)
  hazard_panels_by(fit, select, request, function(rows, logs, link) {
    sample <- sampled_rows(rows)
    weights <- model_weights(model)[sample]
    risks <- exp(link(sample) + logs[, 1]) * rep(weights, each = nrow(logs))
    at_risk <- rep(c(risk_totals(model, rbind(weights), sample)), each = nrow(logs))
    hazards <- exp(logs - logs[, 1]) * risk_totals(model, risks, sample) / ifelse(at_risk > 1e-9, at_risk, Inf)
    positions <- followed_positions(model, rows)
    # On this scale a simultaneous band stays between 0 and 1.
    draws <- -log(pmax(node_integrals(hazards)(positions), .Machine$double.xmin))
    curve <- summarise_times(model, draws, positions, request, function(x) exp(-exp(-x)))
    list(layers = list(curve, steps_layer(model, rows)), ylab = "Survival", y = c(0, 1), note = "Steps: Kaplan-Meier")
  })
}

hazard_panels <- function(fit, select, request) {
  model <- fit_model(fit)
  if (!has_baseline(model)) stop_gsbps("`type = \"hazard\"` needs a fit with family = \"cox\".")
  hazard_panels_by(fit, select, request, function(rows, logs, link) {
    sample <- sampled_rows(rows)
    level <- drop(link(sample) %*% proportions(model_weights(model)[sample]))
    positions <- followed_positions(model, rows)
    draws <- level + between_nodes(logs - rep(log_node_widths(model, ncol(logs)), each = nrow(logs)), positions)
    curve <- summarise_times(model, draws, positions, request, exp)
    events <- model$response$stop[rows][model$response$y[rows] == 1]
    is_average <- length(setdiff(predictor_columns(model), survival_factor(model))) > 0
    list(
      layers = list(curve, if (length(events) > 0) rug_layer(events)), ylab = "Hazard rate",
      y = c(0, curve$fit, if (!is.null(curve$upper)) min(max(curve$upper), 2 * max(curve$fit))),
      note = if (is_average) "At the mean linear predictor"
    )
  })
}

#' A panel for all rows, or for each level of a model's one factor
#'
#' @param show `function(rows, logs, link)`, which gives arguments of `new_panel()`. It gets a panel's rows, and from
#'   the same few draws `log_step_hazards()` and a `link_predictor()`.
#' @noRd
hazard_panels_by <- function(fit, select, request, show) {
  model <- fit_model(fit)
  if (request$interval == "prediction") check_observable(model, request)
  thin <- function(draws) thinned_draws(draws, most_surface_draws)
  logs <- log_step_hazards(fit, thin)
  link <- link_predictor(fit, reduce = thin)
  by <- survival_factor(model)
  groups <- panel_rows(model, by)
  time <- model$recipes[["(time)"]]$expression
  xlab <- if (is.null(time)) "Time" else variable_name(time)
  share_scales(lapply(groups[select_positions(select, names(groups))], function(rows) {
    labels <- list(xlab = xlab, title = level_title(model, list(by = by), rows))
    do.call(new_panel, c(show(rows, logs, link), labels))
  }))
}

survival_factor <- function(model) {
  factors <- Filter(function(column) axis_role(column, model) == "levels", covariate_columns(model))
  factors <- setdiff(factors, grouping_columns(model$terms))
  if (length(factors) == 1) factors
}

#' Even on the clock and even in time, from the first entry of some rows to their last time
#' @noRd
followed_positions <- function(model, rows) {
  ends <- range(unlist(lapply(follow_up(model), `[`, rows)))
  times <- position_times(model, ends)
  even <- time_positions(model, seq(times[1], times[2], length.out = 100))
  sort(pmin(pmax(c(seq(ends[1], ends[2], length.out = 100), even[2:99]), ends[1]), ends[2]))
}

summarise_times <- function(model, draws, positions, request, back) {
  draws_at <- function(columns) draws[, columns, drop = FALSE]
  summary <- summarise_chunks(draws_at, ncol(draws), nrow(draws), request$interval, request$level, back)
  new_layer("curve", x = position_times(model, positions), summary)
}

steps_layer <- function(model, rows) {
  seen <- lapply(model$response[c("start", "stop", "y")], function(values) unname(values[rows]))
  curve <- kaplan_meier(seen$start, seen$stop, seen$y, model_weights(model)[rows])
  curve <- curve[evenly_spaced(seq_len(nrow(curve)), most_bars), ]
  x <- c(min(seen$start), rep(curve$time, each = 2), max(seen$stop))
  new_layer("series", x = x, fit = rep(c(1, curve$survival), each = 2))
}
