# Random slopes: each group has a coefficient for each of some `columns`, with or without correlations. The sampler
# sees those columns standardised, by the matrix `map`, and has precisions and partial correlations. Users get
# coefficients, standard deviations and correlations of the columns as they wrote them.

slopes_type <- function() {
  new_term_type(
    NULL, build_slopes, slopes_input, function(term, frame) run_matrix(multiply_runs(slope_runs(term, frame))),
    hyperparameters = slope_hyperparameters, root = slopes_root, groupings = function(term) term$group,
    intercepts = slope_intercepts, effect = slopes_effect, panels = slopes_panels,
    follows = function(term) term$variable[-1], to_user = slopes_to_user, to_sampler = slopes_to_sampler,
    priors = function(term, prior) scale_priors(term, prior, "Normal(0, from sd and cor)", cor = "uniform")
  )
}

#' @param columns One-sided `terms`.
#' @param group Expression.
#' @param correlated Logical.
#' @noRd
slopes_specification <- function(columns, group, correlated) {
  new_specification(
    "re (slopes)", c(as.list(attr(columns, "variables"))[-1], group = grouping_variable(group)),
    design_terms = columns, correlated = correlated, name = variable_name(group)
  )
}

build_slopes <- function(specification, model) {
  label <- specification$spelling$label
  group <- variable_name(specification$variables$group)
  levels <- group_levels(model$frame[[group]], label)
  linear <- list(terms = specification$design_terms, kept = TRUE)
  if (group %in% linear_variables(linear$terms)) stop_gsbps(label, " cannot have its groups left of the bar too.")
  check_linear_size(linear, model$frame)
  design <- linear_matrix(linear, model$frame)
  linear$contrasts <- attr(design, "contrasts")
  advice <- "For a factor of many levels, write (1 | g) + (1 | g:f)."
  check_limit(ncol(design), "slopes", paste("coefficients a group in", label), advice)
  correlated <- specification$correlated && ncol(design) > 1
  columns <- chartr("[]", "()", colnames(design))
  # A lone slope mostly stands beside intercepts for the same groups, which take the plain name.
  name <- paste(c(if (length(columns) == 1) columns, specification$name), collapse = ":")
  kind <- if (length(columns) == 1) "a random slope" else paste0(if (!correlated) "un", "correlated random effects")
  term <- new_term(
    specification$type, name, c(group, linear_variables(linear$terms)),
    paste0(rep(levels, each = length(columns)), ",", columns),
    group = group, levels = levels, linear = linear, columns = columns, correlated = correlated,
    map = standardising_map(design[used_rows(model), , drop = FALSE], correlated, label),
    reading = paste0(label, " is ", kind, " for each ", specification$name, ": ", toString(columns))
  )
  list(as_written(term, specification))
}

#' Correlated slopes are centred too, so that no prior depends on where a covariate has its 0
#'
#' @param design Numeric matrix with named columns.
#' @return The matrix by which it is multiplied to give the sampler's.
#' @noRd
standardising_map <- function(design, correlated, label) {
  constant <- colnames(design) == "(Intercept)"
  columns <- c(measure_columns(design, constant & correlated), list(constant = constant))
  independent <- independent_columns(design, columns)
  if (!all(independent)) {
    stop_gsbps(
      label, " cannot have a slope in ", show_values(colnames(design)[!independent]),
      ", which is constant or follows from its other columns. Leave that out."
    )
  }
  map <- diag(1 / columns$spread, ncol(design))
  map[constant, ] <- map[constant, ] - columns$centre / columns$spread
  map
}

#' The pairs of columns that have a correlation, in the sampler's order: a matrix whose rows are the earlier and later
#' @noRd
slope_pairs <- function(term) {
  which(upper.tri(term$map) & term$correlated, arr.ind = TRUE)
}

slope_hyperparameters <- function(term) {
  pairs <- slope_pairs(term)
  list(
    sd = new_hyperparameter(c(0, Inf), index = term$columns),
    delta = new_hyperparameter(c(0, Inf), "auxiliary", term$columns),
    cor = new_hyperparameter(c(-1, 1), index = paste(term$columns[pairs[, 1]], term$columns[pairs[, 2]], sep = ","))
  )
}

slope_runs <- function(term, frame, design = linear_matrix(term$linear, frame)) {
  list(indicator_run(level_positions(frame[[term$group]], term$levels), length(term$levels)), dense_run(design))
}

slopes_input <- function(term, frame) {
  width <- length(term$columns)
  precision <- list(type = "Correlations", groups = length(term$levels), width = width)
  if (!term$correlated) {
    precision$type <- "SharedPenalties"
    precision$penalties <- lapply(seq_len(width), function(j) list(root = sparse_input(1L, j, 1), rank = 1))
  }
  product_input(term, frame, slope_runs(term, frame, linear_matrix(term$linear, frame) %*% term$map), precision)
}

slopes_root <- function(term, prior, sd, cor = numeric(), ...) {
  factor <- do.call(rbind, covariance_factor(rbind(sd) / term$unit, partial_correlations(term, rbind(cor))))
  repeated_root(forwardsolve(factor, diag(length(sd))), length(term$levels))
}

slope_intercepts <- function(term, frame) {
  if (term$columns[1] != "(Intercept)") return(NULL)
  (level_positions(frame[[term$group]], term$levels) - 1) * length(term$columns) + 1
}

slopes_effect <- function(term, draws, frame, reduce) {
  groups <- as_groups(frame[[term$group]])
  known <- level_positions(groups, term$levels)
  theta <- reduce(draws$theta)
  design <- linear_matrix(term$linear, frame)
  each <- seq_along(term$columns)
  function(rows, deriv) {
    if (deriv == 2) return(matrix(0, nrow(theta), length(rows)))
    values <- design[rows, , drop = FALSE]
    if (deriv == 1) values <- linear_slopes(term$linear, take_rows(frame, rows), names(deriv))
    unseen <- unique(groups[rows][is.na(known[rows])])
    added <- lapply(as.character(unseen), function(level) reduce(new_slopes(term, draws, level)))
    places <- ifelse(is.na(known[rows]), length(term$levels) + match(groups[rows], unseen), known[rows])
    index <- outer((places - 1) * length(each), each, `+`)
    sparse_product(if (length(added) > 0) do.call(cbind, c(list(theta), added)) else theta, index, unname(values))
  }
}

#' Draws of the coefficients of a level that the fit has not seen
#' @noRd
new_slopes <- function(term, draws, level) {
  factor <- covariance_factor(draws$sd, partial_correlations(term, draws$cor))
  noise <- with_private_seed(derive_seed(draws$seed, level), matrix(stats::rnorm(length(draws$sd)), nrow(draws$sd)))
  values <- do.call(cbind, lapply(factor, function(row) rowSums(row * noise)))
  sweep(values, 2, colMeans(values))
}

slopes_panels <- function(term, draws, model) {
  lapply(seq_along(term$columns), function(j) {
    own <- draws$theta[, seq(j, ncol(draws$theta), length(term$columns)), drop = FALSE]
    ranked <- order(colMeans(own))
    ylab <- if (term$columns[j] != "(Intercept)") paste("Coefficient of", term$columns[j])
    levels_view(own[, ranked, drop = FALSE], term$levels[ranked], term$name, "rank", ylab)
  })
}
