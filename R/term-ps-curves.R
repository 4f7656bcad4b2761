# Random curves: one for each group, on a common basis, the `margin`. All share their precisions: one for the
# differences, and one for each power that those do not see, so that every part of a curve is shrunk towards 0.

curves_type <- function() {
  new_term_type(
    NULL, build_curves, curves_input, function(term, frame) run_matrix(curves_run(term, frame)),
    hyperparameters = function(term) several_penalties(names(curve_roots(term))), root = curves_root,
    axes = function(term) smooth_axes(term$margin), groupings = function(term) term$group, effect = curves_effect,
    panels = curves_panels,
    priors = function(term, prior) penalty_priors(term, prior, "differences, level, trend: Normal(0, precision lambda)")
  )
}

#' @param margin Result of `ps()`.
#' @param group,by Expressions; `by` may be NULL.
#' @noRd
curves_specification <- function(margin, group, by) {
  variables <- c(margin$variables["x"], group = grouping_variable(group), by = by)
  new_specification("ps (curves)", variables, margins = list(margin), name = variable_name(group))
}

build_curves <- function(specification, model) {
  margin <- replace(build_smooths(specification$margins[[1]], model)[[1]], "holds_line", FALSE)
  group <- variable_name(specification$variables$group)
  levels <- group_levels(model$frame[[group]], specification$spelling$label)
  check_limit(length(levels) * margin$k, "coefficients", advice = "Write a smaller `k` for the random curves.")
  term <- new_term(
    specification$type, paste0(margin$variable, ":", specification$name), c(margin$variable, group),
    paste0(rep(levels, each = margin$k), ",", seq_len(margin$k)),
    margin = margin, group = group, levels = levels, by = NULL, by_level = NULL
  )
  term <- as_written(term, specification)
  by <- specification$variables[["by"]]
  if (is.null(by)) list(term) else split_by(term, variable_name(by), model)
}

#' One curve's roots. Each but the first reads off the curve's part along an orthogonal polynomial of mean square 1
#' @noRd
curve_roots <- function(term) {
  polynomials <- qr.Q(qr(unpenalised_powers(term$margin))) / sqrt(term$margin$k)
  roots <- c(list(difference_matrix(term$margin)), lapply(split(polynomials, col(polynomials)), rbind))
  stats::setNames(roots, c("curve", "level", "slope", "bend")[seq_along(roots)])
}

curve_ranks <- function(term) {
  c(penalty_rank(term$margin), rep(1, term$margin$k - penalty_rank(term$margin)))
}

curve_runs <- function(term, frame, deriv = 0) {
  basis <- sparse_basis(term$margin, smooth_covariate(term$margin, frame), deriv)
  groups <- indicator_run(level_positions(frame[[term$group]], term$levels), length(term$levels))
  list(groups, new_run(basis$index, basis$weight, term$margin$k))
}

curves_run <- function(term, frame, deriv = 0) {
  multiply_runs(c(by_runs(term, frame), curve_runs(term, frame, deriv)))
}

curves_input <- function(term, frame) {
  penalty <- function(root, rank) list(root = matrix_input(root), rank = rank)
  product_input(term, frame, curve_runs(term, frame), list(
    type = "SharedPenalties", groups = length(term$levels), width = term$margin$k,
    penalties = unname(Map(penalty, curve_roots(term), curve_ranks(term)))
  ))
}

curves_root <- function(term, prior, lambda, ...) {
  repeated_root(do.call(rbind, Map(`*`, curve_roots(term), sqrt(lambda))), length(term$levels))
}

curves_effect <- function(term, draws, frame, reduce) {
  theta <- reduce(draws$theta)
  frame <- frame[union(term$variable, by_columns(list(term)))]
  x <- smooth_covariate(term$margin, frame)
  groups <- as_groups(frame[[term$group]])
  frame[[term$group]] <- groups
  is_drawn <- is.na(level_positions(groups, term$levels)) | is_outside(term$margin, x)
  multiplier <- if (is.null(term$by)) rep(1, nrow(frame)) else by_multiplier(term, frame)
  function(rows, deriv) {
    values <- matrix(0, nrow(theta), length(rows))
    fitted <- which(!is_drawn[rows])
    if (length(fitted) > 0) {
      run <- curves_run(term, take_rows(frame, rows[fitted]), deriv)
      values[, fitted] <- sparse_product(theta, run$index, run$weight)
    }
    drawn <- which(is_drawn[rows])
    for (own in split(drawn, groups[rows[drawn]], drop = TRUE)) {
      one <- one_curve(term, draws, as.character(groups[rows[own[1]]]))
      curve <- smooth_curve(c(term$margin, unit = term$unit), one, x[rows[own]], reduce)
      values[, own] <- curve(seq_along(own), deriv, multiplier[rows[own]])
    }
    values
  }
}

#' A level's draws as those of a smooth. A level that the fit has not seen gets them from the prior
#'
#' @param level String.
#' @noRd
one_curve <- function(term, draws, level) {
  k <- term$margin$k
  known <- match_levels(level, term$levels)
  seed <- derive_seed(draws$seed, level)
  theta <- if (!is.na(known)) draws$theta[, (known - 1) * k + seq_len(k), drop = FALSE] else with_private_seed(seed, {
    Reduce(`+`, Map(function(root, rank, j) {
      parts <- svd(root, 0, rank)
      noise <- replicate(rank, centred_normal(term$unit / sqrt(draws$lambda[, j])))
      matrix(noise, ncol = rank) %*% (t(parts$v) / parts$d[seq_len(rank)])
    }, curve_roots(term), curve_ranks(term), seq_len(ncol(draws$lambda))))
  })
  list(theta = theta, lambda = draws$lambda[, 1], seed = seed)
}

most_drawn_curves <- 200
points_per_curve <- 50

#' Each curve's posterior mean, over the stretch in which its group has data
#' @noRd
curves_panels <- function(term, draws, model) {
  frame <- take_rows(model$frame, informing_rows(term, model))
  by_group <- split(smooth_covariate(term$margin, frame), as_groups(frame[[term$group]]))
  by_group <- evenly_spaced(by_group, most_drawn_curves)
  x <- unlist(lapply(by_group, function(own) seq(min(own), max(own), length.out = points_per_curve)), use.names = FALSE)
  grid <- list2DF(stats::setNames(list(x, rep(names(by_group), each = points_per_curve)), term$variable))
  run <- multiply_runs(curve_runs(term, grid))
  y <- c(sparse_product(rbind(colMeans(draws$theta)), run$index, run$weight))
  title <- paste(c(term$label, by_titles(term)$title)[1 + !is.null(term$by_level)])
  list(lines_view(from_covariate(term$margin, x), y, grid[[2]], term$margin$variable, by_titles(term)$ylab, title))
}
