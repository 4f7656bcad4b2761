# A tensor product of B-splines in two or three covariates, with a penalty and a lambda for each direction. Each of its
# `margins` is a smooth as ps() would build it. A margin of a pure interaction also has `contrasts`: orthonormal
# combinations of its B-splines that average zero over the data.

tensor_type <- function() {
  new_term_type(
    NULL, build_tensors, tensor_input, function(term, frame) run_matrix(tensor_run(term, frame)),
    hyperparameters = function(term) several_penalties(term$variable), root = tensor_root, trends = tensor_trends,
    axes = tensor_axes, effect = tensor_effect, panels = tensor_panels, component = "smooth", notes = tensor_note,
    priors = function(term, prior) penalty_priors(term, prior, "difference penalties, with a lambda for each direction")
  )
}

#' @param margins List of results of `ps()`.
#' @param by Expression or NULL.
#' @param centred Logical vector: which margins average zero? If any do, the term is a pure interaction.
#' @param label String.
#' @noRd
tensor_specification <- function(margins, by, centred, label) {
  k <- vapply(margins, `[[`, 0L, "k")
  limit <- if (any(centred)) "interaction" else c("surface", "volume")[length(margins) - 1]
  check_limit(prod(k), limit, paste("coefficients in", label), "Write a smaller `k`.")
  variables <- unname(lapply(margins, function(margin) margin$variables$x))
  if (anyDuplicated(variables)) stop_gsbps(label, " must not have the same variable twice.")
  new_specification("ps (tensor)", c(variables, by = by), margins = margins, centred = centred)
}

# With fewer, a margin shows no curve.
fewest_margin_values <- 3

build_tensors <- function(specification, model) {
  variables <- vapply(specification$margins, function(margin) variable_name(margin$variables$x), "")
  for (variable in variables) check_margin(variable, setdiff(variables, variable), specification$spelling$label, model)
  margins <- Map(function(margin, centred) {
    margin <- build_smooths(margin, model)[[1]]
    if (centred) margin$contrasts <- qr.Q(qr(margin$mean_basis), complete = TRUE)[, -1]
    margin
  }, specification$margins, specification$centred)
  size <- prod(vapply(margins, margin_size, 0))
  term <- new_term(
    specification$type, paste(variables, collapse = ":"), variables, seq_len(size),
    margins = margins, by = NULL, by_level = NULL
  )
  term <- as_written(term, specification)
  if (!any(specification$centred)) {
    term[c("mean_basis", "level_basis", "centred")] <- c(rep(list(mean_tensor(term, model)), 2), TRUE)
    term <- with_even_centring(term)
  }
  by <- specification$variables[["by"]]
  if (is.null(by)) return(list(term))
  lapply(split_by(term, variable_name(by), model), function(term) {
    if (is_centred(term) && !is_varying_coefficient(term)) term$mean_basis <- mean_tensor(term, model)
    term
  })
}

#' @param others Character vector, the term's other columns.
#' @noRd
check_margin <- function(variable, others, label, model) {
  values <- model$frame[[variable]]
  distinct <- unique(values[used_rows(model)])
  if (!is_discrete(values) && length(distinct) >= fewest_margin_values) return(invisible())
  rest <- paste0(if (length(others) > 1) "te(" else "s(", toString(others))
  is_grouping <- length(others) == 1 && length(distinct) > 2
  problem <- if (is_discrete(values)) " names groups" else paste(" has only", show_values(sort(distinct)))
  stop_gsbps(
    label, " needs at least ", fewest_margin_values, " distinct numbers in each variable, but ", quoted(variable),
    problem, ". Write ", rest, ", by = ", if (is.factor(values)) variable else paste0("factor(", variable, ")"), ")",
    if (is_grouping) paste0(", or ", rest, ", ", variable, ", bs = \"fs\") for random curves"), "."
  )
}

margin_size <- function(margin) {
  margin$k - !is.null(margin$contrasts)
}

mean_tensor <- function(term, model) {
  own <- take_rows(model$frame[term$variable], informing_rows(term, model))
  c(run_totals(multiply_runs(margin_runs(term, own)), 1 / nrow(own)))
}

#' A margin's basis, or its derivative. Past its range the coefficients go on as the polynomial that the penalty favours
#'
#' @param x Numeric vector.
#' @noRd
margin_run <- function(margin, x, deriv = 0) {
  basis <- sparse_basis(margin, x, deriv)
  outside <- which(is_outside(margin, x))
  if (length(outside) > 0) {
    steady <- list(theta = diag(margin$k), lambda = rep(.Machine$double.xmax, margin$k), seed = 0)
    continued <- smooth_curve(c(margin, unit = 1), steady, x[outside])(seq_along(outside), deriv)
    basis$index[outside, ] <- outer((x[outside] > margin$range[2]) * (margin$k - 4), 1:4, `+`)
    basis$weight[outside, ] <- continued[cbind(c(basis$index[outside, ]), seq_along(outside))]
  }
  if (is.null(margin$contrasts)) return(new_run(basis$index, basis$weight, margin$k))
  part <- function(j) margin$contrasts[basis$index[, j], , drop = FALSE] * basis$weight[, j]
  dense_run(Reduce(`+`, lapply(1:4, part)))
}

#' @param deriv 0, or 1 or 2 named after a column.
#' @noRd
margin_runs <- function(term, frame, deriv = 0) {
  run <- function(margin) margin_run(margin, smooth_covariate(margin, frame), margin_order(margin, deriv))
  lapply(term$margins, run)
}

#' The order of a derivative in one margin's covariate
#' @noRd
margin_order <- function(margin, deriv) {
  if (identical(names(deriv), margin$variable)) unname(deriv) else 0
}

tensor_run <- function(term, frame, deriv = 0) {
  multiply_runs(c(by_runs(term, frame), margin_runs(term, frame, deriv)))
}

margin_root <- function(margin) {
  if (is.null(margin$contrasts)) difference_matrix(margin) else difference_matrix(margin) %*% margin$contrasts
}

tensor_input <- function(term, frame) {
  penalties <- lapply(term$margins, function(margin) {
    root <- margin_root(margin)
    seen <- svd(root, 0, 0)$d[seq_len(penalty_rank(margin))]^2
    list(root = matrix_input(root), eigenvalues = c(seen, numeric(ncol(root) - length(seen))))
  })
  product_input(term, frame, margin_runs(term, frame), list(type = "KroneckerSum", penalties = penalties))
}

tensor_root <- function(term, prior, lambda, ...) {
  sizes <- vapply(term$margins, margin_size, 0)
  directions <- lapply(seq_along(sizes), function(j) {
    repeated_root(margin_root(term$margins[[j]]) * sqrt(lambda[j]), prod(sizes[seq_len(j - 1)]), prod(sizes[-(1:j)]))
  })
  do.call(rbind, c(directions, sparse_identity(prod(sizes)) * sqrt(prior$tau)))
}

tensor_trends <- function(term, model) {
  free <- lapply(term$margins, function(margin) {
    powers <- unpenalised_powers(margin)
    if (is.null(margin$contrasts)) return(powers)
    crossprod(margin$contrasts, sweep(powers, 2, colSums(powers * margin$mean_basis))[, -1, drop = FALSE])
  })
  if (prod(vapply(free, ncol, 0L)) <= is_centred(term)) return(NULL)
  powers <- Reduce(kronecker, free)
  rows <- informing_rows(term, model)
  run <- tensor_run(term, take_rows(model$frame, rows))
  new_trends(rows, run, if (is_centred(term)) powers[, -1, drop = FALSE] else powers)
}

tensor_axes <- function(term) {
  axes <- unlist(lapply(term$margins, smooth_axes), recursive = FALSE)
  if (is_centred(term) && !is_varying_coefficient(term)) axes else lapply(axes, replace, "has_free_line", FALSE)
}

tensor_effect <- function(term, draws, frame, reduce) {
  theta <- reduce(draws$theta)
  frame <- frame[union(term$variable, by_columns(list(term)))]
  # Each margin's walk is as long as its farthest row needs, which also holds the rows to the limit of a forecast.
  walks <- lapply(seq_along(term$margins), margin_walks, term, draws, frame, reduce)
  function(rows, deriv) {
    values <- matrix(0, nrow(theta), length(rows))
    for (some in row_chunks(length(rows), ncol(theta))) {
      run <- tensor_run(term, take_rows(frame, rows[some]), deriv)
      values[, some] <- sparse_product(theta, run$index, run$weight)
    }
    for (add_walks in Filter(Negate(is.null), walks)) values <- add_walks(values, rows, deriv)
    values
  }
}

#' Past a margin's range, each line of coefficients that leads there takes the random steps that ps() would
#'
#' @param j Integer, the margin's number.
#' @return NULL if no row is that far, or `function(values, rows, deriv)`, which adds those steps to draws at `rows`.
#' @noRd
margin_walks <- function(j, term, draws, frame, reduce) {
  margin <- c(term$margins[[j]], unit = term$unit)
  x <- smooth_covariate(margin, frame)
  if (!any(is_outside(margin, x))) return(NULL)
  others <- replace(term, "margins", list(term$margins[-j]))
  lines <- prod(vapply(others$margins, margin_size, 0))
  steps <- sum(forecast_steps(margin, x))
  check_limit(steps * lines, "tensor_forecast", paste("new coefficients past the range of", term$label))
  from_zero <- list(theta = matrix(0, nrow(draws$theta), margin$k), lambda = draws$lambda[, j])
  walks <- lapply(seq_len(lines), function(line) {
    smooth_curve(margin, c(from_zero, seed = derive_seed(draws$seed, paste(j, line))), x, reduce)
  })
  function(values, rows, deriv) {
    far <- which(is_outside(margin, x[rows]))
    if (length(far) == 0) return(values)
    across <- tensor_run(others, take_rows(frame, rows[far]), deriv)
    for (entries in split(seq_along(across$index), as.integer(across$index))) {
      own <- far[row(across$index)[entries]]
      walk <- walks[[across$index[entries[1]]]]
      values[, own] <- values[, own] + walk(rows[own], margin_order(margin, deriv), across$weight[entries])
    }
    values
  }
}

tensor_panels <- function(term, draws, model) {
  unmultiplied <- replace(term, "by", list(NULL))
  draws_at <- function(frame, reduce) tensor_effect(unmultiplied, draws, frame, reduce)(seq_len(nrow(frame)), 0)
  values <- take_rows(model$frame[term$variable], informing_rows(term, model))
  list(do.call(surface_view, c(list(draws_at, tensor_axes(term), values), by_titles(term))))
}

tensor_note <- function(term, model, edf, residuals, own_data) {
  rows <- informing_rows(term, model)
  frame <- take_rows(model$frame, rows)
  most <- length(term$coefficients) - is_centred(term)
  if (length(distinct_rows(frame[term$variable])$first) <= most) return(NULL)
  cells <- multiply_runs(lapply(term$margins, function(margin) {
    count <- bins_per_interval[1] * knot_intervals(margin)
    indicator_run(covariate_bins(margin, smooth_covariate(margin, frame), count) + 1, count)
  }))
  multiplier <- if (is.null(term$by)) rep(1, length(rows)) else by_multiplier(term, frame)
  chance <- function() pattern_chance(c(cells$index), multiplier, residuals[rows])
  small_k_note(term, vapply(term$margins, `[[`, 0L, "k"), edf, most, chance)
}
