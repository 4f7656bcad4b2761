# Two shortcuts for summaries of very many distinct rows. Both err by less than the Monte Carlo error.

# Up to this many rows, computing each from every draw takes only seconds.
many_rows <- 20000

grid_points_per_knot <- 128

#' A frame much smaller than the given one from which its summaries can be interpolated, or NULL
#'
#' It crosses a fine grid of a smooth's covariate with each distinct combination of the other columns.
#' @noRd
covering_grid <- function(target, frame) {
  term <- smooth_terms(target)[1][[1]]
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

#' @param summary Matrix with a row for each of `grid$frame`.
#' @param grid List from `covering_grid()`.
#' @noRd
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

# Draws moved to have the mean of all draws leave only the inverse link's curvature to estimate. This many estimate
# its effect to about a tenth, so where the effect is below 0.1 sd, the error is about 0.01 sd at most.
matched_draws <- 200
largest_curvature_effect <- 0.1

#' Evenly spaced rows of a matrix of draws, shifted to have the column means of all its rows
#' @noRd
match_mean <- function(draws) {
  few <- draws[evenly_spaced(seq_len(nrow(draws)), matched_draws), , drop = FALSE]
  few + rep(colMeans(draws) - colMeans(few), each = matched_draws)
}

#' Posterior means of a target from a few matched draws; NA for rows too uncertain for that
#' @noRd
matched_means <- function(target, frame) {
  draws_at <- target$prepare(frame, match_mean)
  means <- numeric(nrow(frame))
  for (rows in row_chunks(nrow(frame), matched_draws)) {
    eta <- draws_at(rows)
    moments <- column_moments(target$back(eta), with_sd = TRUE)
    safe <- abs(moments[, 1] - target$back(colMeans(eta))) <= largest_curvature_effect * moments[, 2]
    means[rows] <- ifelse(safe, moments[, 1], NA)
  }
  replace(means, !is.finite(means) | heavy_tailed_rows(target$terms, frame), NA)
}

#' Summaries of distinct rows, by a shortcut if there are many and one applies
#'
#' @param exactly Function from a frame to the matrix of its summaries.
#' @noRd
summarise_many <- function(target, frame, request, exactly) {
  if (nrow(frame) <= many_rows) return(exactly(frame))
  grid <- if (request$interval != "simultaneous" && request$deriv < 2) covering_grid(target, frame)
  if (!is.null(grid)) return(interpolate_summary(exactly(grid$frame), grid))
  if (!all(request$interval == "none", request$deriv == 0, request$count > 2 * matched_draws)) return(exactly(frame))
  means <- matched_means(target, frame)
  uncertain <- which(is.na(means))
  if (length(uncertain) > 0) means[uncertain] <- exactly(take_rows(frame, uncertain))
  cbind(fit = means)
}
