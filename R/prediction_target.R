# A target is something to predict: the link, the response or one term. It is a list of
# * `columns`: the columns of the frame on which it depends, and `terms`: the penalised terms in it
# * `prepare(frame, reduce)`: returns `function(rows)`, its draws at those rows of `frame`
# * `linear`: is it linear in the coefficients, so that `reduce` may take their mean?
# * `back`: an increasing function that finishes the draws
# This file evaluates any target with as little work as the request allows.

new_target <- function(columns, terms, prepare, linear = TRUE, back = identity) {
  list(columns = columns, terms = terms, prepare = prepare, linear = linear, back = back)
}

link_target <- function(fit, deriv) {
  model <- fit_model(fit)
  new_target(predictor_columns(model, offsets = deriv == 0), model$terms, function(frame, reduce) {
    link <- link_predictor(fit, frame, reduce)
    function(rows) link(rows, deriv)
  })
}

response_target <- function(fit, deriv) {
  model <- fit_model(fit)
  family <- model_family(model)
  if (family$link == "identity") return(link_target(fit, deriv))
  parameters <- family_draws(fit)
  prepare <- function(frame, reduce) {
    at <- if (deriv == 0) link_predictor(fit, frame) else response_predictor(fit, frame)
    function(rows) if (deriv == 0) family$link_of_mean(at(rows), parameters) else at(rows, deriv)
  }
  back <- if (deriv == 0) family$inverse$value else identity
  new_target(predictor_columns(model), model$terms, prepare, linear = FALSE, back = back)
}

#' A target's draws at every row of a frame
#'
#' @param draws Integer, the fit's number of draws.
#' @noRd
target_draws <- function(target, frame, draws) {
  result <- matrix(NA_real_, draws, nrow(frame))
  if (nrow(frame) > 0) draws_at <- target$prepare(frame, identity)
  for (rows in row_chunks(nrow(frame), draws)) result[, rows] <- target$back(draws_at(rows))
  result
}

#' A target's `fit` and, with an interval, its `se`, `lower` and `upper`, as a matrix with a row for each of the frame
#'
#' @param request List of `interval`, `level`, `deriv` and `count`, the number of draws.
#' @noRd
target_summary <- function(target, frame, request) {
  if (nrow(frame) == 0) return(empty_summary(0, request$interval != "none"))
  frame <- frame[target$columns]
  if (target$linear && request$interval == "none" && !any(heavy_tailed_rows(target$terms, frame))) {
    return(summarise_chunks(target$prepare(frame, mean_draw), nrow(frame), 1, "none"))
  }
  for_distinct_rows(frame, function(frame) {
    exactly <- function(frame) {
      summarise_chunks(
        target$prepare(frame, identity), nrow(frame), request$count, request$interval, request$level, target$back,
        heavy_tailed_rows(target$terms, frame)
      )
    }
    grid <- if (request$interval != "simultaneous" && request$deriv < 2) covering_grid(target, frame)
    if (is.null(grid)) exactly(frame) else interpolate_summary(exactly(grid$frame), grid)
  })
}

#' Apply a function to the distinct rows of a frame, sorted, and spread its matrix back over all rows
#' @noRd
for_distinct_rows <- function(frame, summarise) {
  distinct <- distinct_rows(frame)
  summarise(take_rows(frame, distinct$first))[distinct$index, , drop = FALSE]
}

#' @return A list of `first` (one row of each kind, in sorted order) and `index` (each row's place in `first`).
#' @noRd
distinct_rows <- function(frame) {
  count <- nrow(frame)
  keys <- unlist(lapply(unname(frame), function(values) {
    if (is.character(values)) values <- match(values, values)
    if (is.matrix(values)) lapply(seq_len(ncol(values)), function(j) values[, j]) else list(as.vector(unclass(values)))
  }), recursive = FALSE)
  if (length(keys) == 0) return(list(first = 1L, index = rep(1L, count)))
  sorted <- do.call(order, c(keys, method = "radix"))
  differs <- logical(count - 1)
  for (key in keys) differs <- differs | key[sorted[-1]] != key[sorted[-count]]
  list(first = sorted[c(TRUE, differs)], index = replace(integer(count), sorted, cumsum(c(TRUE, differs))))
}

# With this many points to a knot interval, interpolation errs by far less than the Monte Carlo error. Below the
# threshold, computing every row takes only seconds.
grid_points_per_knot <- 128
grid_threshold <- 20000

#' A frame much smaller than the given one from which its summaries can be interpolated, or NULL
#'
#' It crosses a fine grid of a smooth's covariate with each distinct combination of the other columns.
#' @noRd
covering_grid <- function(target, frame) {
  term <- if (nrow(frame) > grid_threshold) smooth_terms(target)[1][[1]]
  if (is.null(term)) return(NULL)
  x <- smooth_covariate(term, frame)
  sharing <- Filter(function(other) other$variable == term$variable, target$terms)
  if (!all(vapply(sharing, function(other) other$type == "ps" && !any(is_outside(other, x)), NA))) return(NULL)
  knots <- max(vapply(sharing, function(other) knot_intervals(other) / diff(other$range), 0)) * diff(range(x))
  size <- grid_points_per_knot * ceiling(knots) + 1
  others <- distinct_rows(frame[names(frame) != term$variable])
  if (knots == 0 || 2 * size * length(others$first) > nrow(frame)) return(NULL)
  points <- unique(seq(min(x), max(x), length.out = size))
  grid <- take_rows(frame, rep(others$first, each = length(points)))
  grid[[term$variable]] <- from_covariate(term, rep(points, length(others$first)))
  list(frame = grid, points = points, x = x, rows = split(seq_along(x), others$index))
}

interpolate_summary <- function(summary, grid) {
  result <- empty_summary(length(grid$x), ncol(summary) > 1)
  for (group in seq_along(grid$rows)) {
    rows <- grid$rows[[group]]
    for (j in seq_len(ncol(summary))) {
      known <- summary[(group - 1) * length(grid$points) + seq_along(grid$points), j]
      # Overshoot could otherwise take a probability past 0 or 1.
      result[rows, j] <- pmin(pmax(stats::splinefun(grid$points, known)(grid$x[rows]), min(known)), max(known))
    }
  }
  result
}
