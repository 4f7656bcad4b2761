# Draws of what a nowcast estimates, as matrices of draws by periods or by delays. Their random parts are seeded by the
# fit, so every call gives the same ones.

fit_triangle <- function(fit) {
  fit_info(fit, "object")$triangle
}

reported_totals <- function(triangle) {
  rowSums(triangle$counts, na.rm = TRUE)
}

#' Sums of the cells' expected counts and of their squares, in each of some groups
#'
#' @param cells Rows of `window_cells()`.
#' @param groups Integer vector, each cell's group, from 1 to `count`.
#' @return A list of two matrices of draws by groups.
#' @noRd
expected_sums <- function(fit, cells, groups, count) {
  sums <- squares <- matrix(0, draw_count(fit), count)
  if (nrow(cells) > 0) link <- link_predictor(fit, prediction_rows(fit_model(fit), cells)$frame)
  for (own in split(seq_along(groups), groups)) {
    means <- exp(pmin(link(own), 200))
    sums[, groups[own[1]]] <- rowSums(means)
    squares[, groups[own[1]]] <- rowSums(means * means)
  }
  list(sums = sums, squares = squares)
}

#' What is still to come
#'
#' @return A list of the incomplete `rows`; their `cells`; the `expected` counts to come, with the shared factor; and
#'   the negative binomial `size` that gives a row the variance of its cells.
#' @noRd
pending_draws <- function(fit) {
  cells <- window_cells(fit_triangle(fit))
  pending <- cells$is_open & is.na(cells$count)
  rows <- sort(unique(cells$row[pending]))
  totals <- expected_sums(fit, cells[pending, ], match(cells$row[pending], rows), length(rows))
  shared <- shared_errors(fit)
  list(
    rows = rows, cells = cells[cells$is_open & cells$row %in% rows, ], expected = totals$sums * exp(shared),
    size = family_draws(fit)[[1]] * pmax(totals$sums^2 / totals$squares, 1, na.rm = TRUE)
  )
}

#' @param pending List from `pending_draws()`.
#' @return A list of the `rows` that are uncertain, their `draws`, and for every period the value if it is `certain`.
#' @noRd
total_draws <- function(fit, pending = pending_draws(fit)) {
  reported <- reported_totals(fit_triangle(fit))
  coming <- with_private_seed(derive_seed(fit_seed(fit), "totals"), {
    stats::rnbinom(length(pending$expected), pending$size, mu = pending$expected)
  })
  draws <- matrix(coming + rep(reported[pending$rows], each = draw_count(fit)), draw_count(fit))
  list(rows = pending$rows, draws = draws, certain = reported)
}

#' Likewise the share of a period's cases that is expected to be in by now, whatever their number
#' @noRd
share_draws <- function(fit, pending = pending_draws(fit)) {
  known <- pending$cells[!is.na(pending$cells$count), ]
  so_far <- expected_sums(fit, known, match(known$row, pending$rows), length(pending$rows))$sums
  draws <- so_far / (so_far + pending$expected)
  list(rows = pending$rows, draws = draws, certain = rep(1, length(fit_triangle(fit)$time)))
}

#' Likewise the share of cases at each delay, for the events of the last week
#' @noRd
delay_draws <- function(fit) {
  triangle <- fit_triangle(fit)
  cells <- window_cells(triangle)
  cells <- cells[cells$is_open & cells$row > nrow(triangle$counts) - 7 / triangle$step, ]
  delays <- ncol(triangle$counts)
  sums <- expected_sums(fit, cells, cells$delay + 1, delays)$sums
  list(rows = seq_len(delays), draws = sums / rowSums(sums), certain = numeric(delays))
}

#' The median, standard deviation and interval at every period or delay
#'
#' @param estimate List like that of `total_draws()`.
#' @param whole Logical: are they counts?
#' @noRd
summarise_estimate <- function(estimate, interval, level, whole = FALSE) {
  result <- data.frame(fit = estimate$certain, se = 0, lower = estimate$certain, upper = estimate$certain)
  if (length(estimate$rows) == 0) return(result)
  own <- summarise_curve(estimate$draws, if (interval == "simultaneous") interval else "credible", level)
  own$fit <- c(column_quantiles(estimate$draws, 0.5, whole))
  own$lower <- pmax(own$lower, apply(estimate$draws, 2, min))
  own$upper <- pmin(own$upper, apply(estimate$draws, 2, max))
  if (whole) own[c("lower", "upper")] <- list(floor(own$lower), ceiling(own$upper))
  result[estimate$rows, ] <- own
  result
}
