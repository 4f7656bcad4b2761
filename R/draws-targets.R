# A target is something to predict: the link, the response or one term. It is a list of
# * `columns`: the columns of the frame on which it depends, and `terms`: the penalised terms in it
# * `prepare(frame, reduce)`: returns `function(rows)`, its draws at those rows of `frame`
# * `linear`: is it linear in the coefficients, so that `reduce` may take their mean? If not, its mean may stray
# * `back`: an increasing function that finishes the draws
# * `source`: if it is the inverse of a link at a fit's linear predictor, a list of that `fit` and the `link`'s name

new_target <- function(columns, terms, prepare, linear = TRUE, back = identity, source = NULL) {
  list(columns = columns, terms = terms, prepare = prepare, linear = linear, back = back, source = source)
}

link_target <- function(fit, deriv) {
  model <- fit_model(fit)
  new_target(predictor_columns(model, offsets = deriv == 0), model$terms, function(frame, reduce) {
    link <- link_predictor(fit, frame, reduce)
    function(rows) link(rows, deriv)
  }, linear = !is_composite(model), source = if (deriv == 0) list(fit = fit, link = "identity"))
}

#' @param scale String, a name of the family's `scales`.
#' @noRd
response_target <- function(fit, deriv, scale = "response") {
  model <- fit_model(fit)
  family <- model_family(model)
  if (family$linear) return(link_target(fit, deriv))
  scale <- family$scales[[scale]]
  columns <- distribution_columns(model, family$in_mean)
  terms <- all_terms(model, family$in_mean, baseline = FALSE)
  if (deriv > 0) {
    return(new_target(columns, terms, function(frame, reduce) response_derivative(fit, frame, scale, deriv), FALSE))
  }
  new_target(columns, terms, linear = FALSE, back = scale$back, function(frame, reduce) {
    distribution <- row_distributions(fit, frame, reduce, family$in_mean)
    function(rows) do.call(scale$value, unname(distribution(rows)))
  }, source = if (!is.null(family$mean_link)) list(fit = fit, link = family$mean_link))
}

#' One target for each level of an ordinal response: its probability
#' @noRd
level_targets <- function(fit, deriv) {
  levels <- fit_model(fit)$response$levels
  lapply(stats::setNames(seq_along(levels), levels), function(level) response_target(at_level(fit, level), deriv))
}

#' A fit whose response is whether an ordinal one has a level
#'
#' @param level Integer.
#' @noRd
at_level <- function(fit, level) {
  model <- fit_model(fit)
  model$response[c("level", "y")] <- list(level, as.numeric(model$response$y == level))
  with_model(fit, model)
}

#' A target's draws at every row of a frame
#'
#' @param draws Integer, the number of draws that `reduce` leaves.
#' @noRd
target_draws <- function(target, frame, draws, reduce = identity) {
  result <- matrix(NA_real_, draws, nrow(frame))
  if (nrow(frame) > 0) draws_at <- target$prepare(frame, reduce)
  for (rows in row_chunks(nrow(frame), draws)) result[, rows] <- target$back(draws_at(rows))
  result
}

#' A target's `fit` and, with an interval, its `se`, `lower` and `upper`, as a matrix with a row for each of the frame
#'
#' @param request List of `interval`, `level`, `deriv` and `count`, the number of draws. With `medians = TRUE`, every
#'   row of a target that is not linear gets its median; with `means = TRUE`, none that has a mean.
#' @noRd
target_summary <- function(target, frame, request) {
  report_strays(marked_summary(target, frame, request))
}

#' `target_summary()` with no message, but with the column `stray` unless the target is linear
#' @noRd
marked_summary <- function(target, frame, request) {
  if (nrow(frame) == 0) return(empty_summary(0, request$interval != "none"))
  frame <- frame[intersect(target$columns, names(frame))]
  if (target$linear && request$interval == "none" && !any(heavy_tailed_rows(target$terms, frame))) {
    return(summarise_chunks(target$prepare(frame, mean_draw), nrow(frame), 1, "none"))
  }
  in_r <- function(frame) {
    summarise_chunks(
      target$prepare(frame, identity), nrow(frame), request$count, request$interval, request$level, target$back,
      heavy_tailed_rows(target$terms, frame) | isTRUE(request$medians),
      skewed = !target$linear && !isTRUE(request$means)
    )
  }
  exactly <- function(frame) filled_summary(summary_in_java(target, frame, request), frame, in_r)
  for_distinct_rows(frame, function(frame) summarise_many(target, frame, request, exactly))
}

#' Apply a function to the distinct rows of a frame, sorted, and spread its matrix back over all rows
#' @noRd
for_distinct_rows <- function(frame, summarise) {
  distinct <- distinct_rows(frame)
  summarise(take_rows(frame, distinct$first))[distinct$index, , drop = FALSE]
}

check_draw_size <- function(numbers) {
  check_limit(numbers, "numbers", "stored numbers", "Ask for the draws of fewer rows at a time.")
}

# Two shortcuts for summaries of very many distinct rows. Both err by less than the Monte Carlo error.

# Up to this many rows, computing each from every draw takes only seconds.
many_rows <- 20000

grid_points_per_knot <- 128

#' A frame much smaller than the given one from which its summaries can be interpolated, or NULL
#'
#' It crosses a fine grid of a curve's covariate with each distinct combination of the other columns.
#' @noRd
covering_grid <- function(target, frame) {
  column <- curve_columns(target$terms)[1]
  if (is.na(column)) return(NULL)
  x <- covariate_numbers(frame[[column]])
  axes <- term_axes(target$terms, column)
  readers <- Filter(function(term) column %in% term$variable, target$terms)
  if (length(axes) < length(readers) || !all(vapply(axes, function(axis) all(axis$covers(x)), NA))) return(NULL)
  knots <- max(vapply(axes, function(axis) axis$intervals / diff(axis$range), 0)) * diff(range(x))
  size <- grid_points_per_knot * ceiling(knots) + 1
  others <- distinct_rows(frame[names(frame) != column])
  if (knots == 0 || 2 * size * length(others$first) > nrow(frame)) return(NULL)
  points <- unique(seq(min(x), max(x), length.out = size))
  grid <- take_rows(frame, rep(others$first, each = length(points)))
  grid[[column]] <- from_covariate(axes[[1]], rep(points, length(others$first)))
  list(frame = grid, points = points, x = x, rows = split(seq_along(x), others$index))
}

#' The summaries of the rows that a grid covers; NA next to a jump between a mean and a median
#'
#' @param summary Matrix with a row for each of `grid$frame`.
#' @param grid List from `covering_grid()`.
#' @noRd
interpolate_summary <- function(summary, grid) {
  result <- matrix(NA_real_, length(grid$x), ncol(summary), dimnames = list(NULL, colnames(summary)))
  for (group in seq_along(grid$rows)) {
    own <- summary[(group - 1) * length(grid$points) + seq_along(grid$points), , drop = FALSE]
    x <- grid$x[grid$rows[[group]]]
    for (stretch in smooth_stretches(own)) {
      points <- grid$points[stretch]
      inside <- which(x >= min(points) & x <= max(points))
      for (j in seq_len(ncol(own))) {
        result[grid$rows[[group]][inside], j] <- interpolate(points, own[stretch, j], x[inside])
      }
    }
  }
  result
}

#' Runs of a summary's rows that are all means or all medians, and long enough for a cubic
#' @noRd
smooth_stretches <- function(summary) {
  stray <- if ("stray" %in% colnames(summary)) summary[, "stray"] else numeric(nrow(summary))
  Filter(function(rows) length(rows) >= 4, split(seq_along(stray), cumsum(c(0, diff(stray) != 0))))
}

interpolate <- function(points, known, x) {
  if (isTRUE(min(known) == max(known))) return(rep(known[1], length(x)))
  # Overshoot could otherwise take a probability past 0 or 1.
  pmin(pmax(stats::splinefun(points, known)(x), min(known)), max(known))
}

# Draws moved to have the mean of all draws leave only the inverse link's curvature to estimate. This many estimate
# its effect to about a tenth, so where the effect is below 0.1 sd, the error is about 0.01 sd at most.
matched_draws <- 200
largest_curvature_effect <- 0.1

#' At most `count` evenly spaced rows of a matrix of draws, shifted to have the column means of all its rows
#' @noRd
thinned_draws <- function(draws, count) {
  if (nrow(draws) <= count) return(draws)
  few <- draws[evenly_spaced(seq_len(nrow(draws)), count), , drop = FALSE]
  few + rep(colMeans(draws) - colMeans(few), each = count)
}

#' Posterior means of a target from a few matched draws; NA for rows too uncertain for that
#' @noRd
matched_means <- function(target, frame) {
  draws_at <- target$prepare(frame, function(draws) thinned_draws(draws, matched_draws))
  means <- numeric(nrow(frame))
  for (rows in row_chunks(nrow(frame), matched_draws)) {
    eta <- draws_at(rows)
    values <- target$back(eta)
    moments <- column_moments(values, with_sd = TRUE)
    safe <- abs(moments[, 1] - target$back(colMeans(eta))) <= largest_curvature_effect * moments[, 2]
    means[rows] <- ifelse(safe & !may_be_stray(values, moments[, 1]), moments[, 1], NA)
  }
  replace(means, !is.finite(means) | heavy_tailed_rows(target$terms, frame), NA)
}

#' Summaries of distinct rows, by a shortcut if there are many and one applies
#'
#' @param exactly Function from a frame to the matrix of its summaries.
#' @noRd
summarise_many <- function(target, frame, request, exactly) {
  if (nrow(frame) <= many_rows) return(exactly(frame))
  filled_summary(shortcut_summary(target, frame, request, exactly), frame, exactly)
}

#' @param result NULL, or a matrix of summaries with NA in the rows that `exactly()` must compute.
#' @noRd
filled_summary <- function(result, frame, exactly) {
  if (is.null(result)) return(exactly(frame))
  uncertain <- which(is.na(result[, "fit"]))
  if (length(uncertain) > 0) result[uncertain, ] <- exactly(take_rows(frame, uncertain))
  result
}

#' @return A matrix like that of `exactly()`, with NA in the rows that the shortcut cannot serve; NULL if none applies.
#' @noRd
shortcut_summary <- function(target, frame, request, exactly) {
  grid <- if (request$interval != "simultaneous" && request$deriv < 2) covering_grid(target, frame)
  if (!is.null(grid)) return(interpolate_summary(exactly(grid$frame), grid))
  if (!all(request$interval == "none", request$deriv == 0, request$count > 2 * matched_draws)) return(NULL)
  cbind(fit = matched_means(target, frame), stray = if (!target$linear) 0)
}
