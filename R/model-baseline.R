# The baseline of proportional hazards: a further predictor of one smooth, whose rows are the nodes of a grid. Its level
# is the first predictor's intercept. The smooth and the grid are even on a clock, log(1 + (time - origin) / unit),
# which slows down as events thin out, and on which a Weibull hazard is nearly a straight line.
#
# `model$baseline` holds the `origin`, the `unit`, the clock's `step` between nodes and the number of `nodes`. A time's
# position counts steps from the origin. Between nodes the log hazard is linear, and its integral is the trapezoidal
# rule's, here as in gsbps.likelihood.FollowUp.

# The clock is about even until this share of the events has happened.
early_event_share <- 0.05

# The integral then errs by about 1e-4.
nodes_per_interval <- 10

has_baseline <- function(model) {
  !is.null(model$baseline) && is.null(model[["predicted"]])
}

#' @param formula NULL, or the user's, such as `baseline ~ ps(time, k = 10)`.
#' @noRd
add_baseline <- function(model, formula) {
  check_baseline_variable(formula, model$formula)
  check_time_is_no_covariate(model)
  response <- model$response
  weights <- model_weights(model)
  origin <- min(response$start)
  events <- response$stop[response$y * weights > 0 & response$stop > origin] - origin
  unit <- unname(stats::quantile(events, early_event_share))
  specification <- baseline_smooth(formula, k = max(5, min(20, length(unique(events)) %/% 2)))
  end <- log1p((max(response$stop) - origin) / unit)
  nodes <- nodes_per_interval * (attr(specification, "k") - 3) + 1
  model$baseline <- list(origin = origin, unit = unit, step = end / (nodes - 1), nodes = nodes)
  risks <- if (is.null(response$offset)) 1 else exp(response$offset - model$scaling$offset)
  log_rate <- log(sum(weights * response$y) / sum(weights * risks * (response$stop - response$start)))
  model$scaling$shift <- model$scaling$shift + log_rate
  frame <- clock_frame(model, nodes)
  model$predictors$baseline <- list(
    formula = if (!is.null(formula)) detach_formula(formula), frame = frame, offsets = character(),
    offset = log_node_widths(model, nodes), scaling = new_scaling(offset = -log_rate), transfers = list(),
    linear = new_linear_part(NULL, frame, TRUE, list()), prior = further_prior(model$prior)
  )
  term <- build_terms(specification, predictor_model(model, "baseline"))[[1]]
  term[c("name", "label")] <- list("baseline", "log hazard")
  model$predictors$baseline$terms <- stats::setNames(list(term), term$label)
  model
}

check_baseline_variable <- function(formula, first) {
  if (is.null(formula) || length(formula[[3]]) < 2) return(invisible())
  foreign <- setdiff(all.vars(formula[[3]][[2]]), c(all.vars(first[[2]]), "time"))
  if (length(foreign) == 0) return(invisible())
  stop_gsbps("The baseline is a smooth of the time, not of ", quoted(foreign), ". Write baseline ~ ps(time).")
}

#' A row ends when its event happens, so a covariate that holds that end foretells the event
#' @noRd
check_time_is_no_covariate <- function(model) {
  needs <- model$recipes[["(time)"]]$needs
  for (name in predictor_columns(model, offsets = FALSE)) {
    if (length(needs) == 0 || !all(needs %in% model$recipes[[name]]$needs)) next
    stop_gsbps(
      quoted(name), " cannot be a covariate, because it holds the time at which each row ends. The baseline is a ",
      "smooth of the time already. For an effect that changes with time: ", survival_specials[["tt"]]
    )
  }
}

#' In split follow-up such a covariate changes from piece to piece, and survival for one value of it is nobody's
#' @noRd
warn_if_start_is_covariate <- function(model) {
  response <- model$formula[[2]]
  if (!has_baseline(model) || called_name(response) != "Surv" || ncol(model$frame[[1]]) < 3) return(invisible())
  covariates <- variables_of(model, predictor_columns(model, offsets = FALSE))
  start <- intersect(all.vars(surv_arguments(response)$time), covariates)
  if (length(start) == 0) return(invisible())
  warn_gsbps(
    "Survival is computed as if ", quoted(start), " kept its value throughout. If it marks the pieces of split ",
    "follow-up, multiply the pieces' survival instead; ?gsbps_family shows how."
  )
}

#' A list of one specification, with its size as the attribute "k"
#'
#' @param k Integer, the default.
#' @noRd
baseline_smooth <- function(formula, k) {
  settings <- list(k = k)
  if (!is.null(formula)) {
    written <- formula[[3]]
    given <- if (identical(term_function(called_name(written))$component, "smooth")) as.list(written)[-(1:2)]
    if (is.null(given) || !all(names_or_blanks(given) %in% c("k", "order", "adaptive"))) {
      stop_gsbps(
        "The formula for `baseline` must be one smooth of the time, with at most `k`, `order` and `adaptive` named, ",
        "as in baseline ~ ps(time, k = 10). For a baseline in each group, use gsbps_fit_each()."
      )
    }
    settings[names(given)] <- lapply(given, evaluate_variable, environment(formula), NULL)
  }
  smooth <- as.call(c(quote(ps), as.name("(clock)"), settings))
  structure(specify_terms(smooth, NULL, baseenv()), k = settings$k)
}

#' @param nodes Integer. More than the model's own reach past the follow-up.
#' @noRd
clock_frame <- function(model, nodes) {
  list2DF(list("(clock)" = (seq_len(nodes) - 1) * model$baseline$step))
}

#' The logarithm of the time that passes in a step, at each node
#' @noRd
log_node_widths <- function(model, nodes) {
  log(model$baseline$unit * model$baseline$step) + clock_frame(model, nodes)[[1]]
}

time_positions <- function(model, times) {
  log1p((times - model$baseline$origin) / model$baseline$unit) / model$baseline$step
}

position_times <- function(model, positions) {
  model$baseline$origin + model$baseline$unit * expm1(positions * model$baseline$step)
}

#' The positions of the rows' `start` and `stop`, which rounding must not take past the last node
#' @noRd
follow_up <- function(model) {
  place <- function(times) pmin(time_positions(model, unname(times)), model$baseline$nodes - 1)
  lapply(model$response[c("start", "stop")], place)
}

#' The model's frame with the times at which the baseline is read
#' @noRd
observed_frame <- function(model) {
  if (!has_baseline(model)) return(model$frame)
  replace(model$frame, c("(entry)", "(time)"), lapply(model$response[c("start", "stop")], unname))
}

#' Functions that are known at the nodes, and their integrals from the origin, at any positions
#'
#' @param values Numeric matrix of functions, such as draws, by nodes.
#' @return A matrix of functions by positions; for the integrals, a function from positions to that.
#' @noRd
between_nodes <- function(values, positions) {
  cell <- pmin(floor(positions), ncol(values) - 2)
  share <- rep(positions - cell, each = nrow(values))
  (1 - share) * values[, cell + 1, drop = FALSE] + share * values[, cell + 2, drop = FALSE]
}

node_integrals <- function(values) {
  sums <- 0 * values
  for (node in seq_len(ncol(values))[-1]) sums[, node] <- sums[, node - 1] + (values[, node - 1] + values[, node]) / 2
  function(positions) {
    cell <- pmin(floor(positions), ncol(values) - 2)
    heights <- values[, cell + 1, drop = FALSE] + between_nodes(values, positions)
    sums[, cell + 1, drop = FALSE] + rep((positions - cell) / 2, each = nrow(values)) * heights
  }
}

#' For each node, the rows' risks times the steps that they spend at it
#'
#' @param risks Numeric matrix with a column for each of `rows`.
#' @noRd
risk_totals <- function(model, risks, rows = seq_len(ncol(risks))) {
  ends <- lapply(follow_up(model), `[`, rows)
  spent <- node_integrals(diag(model$baseline$nodes))
  Reduce(`+`, lapply(row_chunks(length(rows), model$baseline$nodes), function(chunk) {
    tcrossprod(risks[, chunk, drop = FALSE], spent(ends$stop[chunk]) - spent(ends$start[chunk]))
  }))
}
