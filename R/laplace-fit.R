#' How good is the Laplace approximation?
#'
#' Builds the normal approximation that sampling-free methods use, and measures it against the fit's exact posterior.
#' The search for the mode starts from the mean of the draws, so it needs no guess, and the mode that it returns can
#' start another program's optimiser. These are two uses of the sampler that Gressani and Eilers (2024) propose.
#'
#' @section What is compared:
#' The approximation is **conditional**. Each `lambda` and `omega`, and the family's parameters such as `rho` or
#' `sigma`, are held at their posterior medians. It is the normal distribution at the mode of the coefficients, with the
#' curvature there; centred smooths keep that constraint. The exact posterior is **marginal**: it averages over
#' those parameters. A difference therefore has two sources, a posterior that is not normal and the uncertainty that
#' was held fixed. Methods that integrate over `lambda` remove most of the second.
#'
#' The coefficients of further formulas and of a baseline hazard are approximated jointly with the rest. So is the
#' level of ordinal cuts, but the gaps between them are held fixed.
#'
#' | Column | Meaning | If the approximation is exact |
#' |---|---|---|
#' | `mode`, `se` | centre and standard deviation of the approximation | |
#' | `mean`, `sd`, `lower`, `upper` | mean, standard deviation and interval of the exact posterior | |
#' | `shift` | `(mode - mean) / sd` | 0 |
#' | `sd_ratio` | `se / sd` | 1 |
#' | `skewness` | of the exact posterior | 0 |
#' | `coverage` | exact posterior probability of the approximation's interval | `level` |
#'
#' The last four carry the Monte Carlo error of the draws, which `print()` states. The algebra is dense, so the number
#' of coefficients is limited; see [gsbps_limits]. No Java is needed.
#'
#' @param fit A fit of any kind, as from [gsbps_fit()], with any family, and any terms but those with a `shape`.
#' @param level Number between 0 and 1, the probability of the intervals.
#' @return A list of class `gsbps_laplace`:
#' * `mode` and `covariance`: the approximation, a named vector and a matrix on the scale of the draws.
#' * `fixed`: a named vector of the values that were held fixed.
#' * `coefficients`: a data frame with a row for each coefficient and the columns above.
#' * `curves`: a list of such data frames, one for each smooth of one covariate, at 101 values `x` across its range.
#'   They are on the link scale, and centred over the data when the smooth is. A baseline hazard has none.
#' * `level`, `steps` (of Newton's method) and `ess` (the coefficients' smallest effective sample size).
#' @inherit ps references
#' @examples
#' inventions <- data.frame(year = 1860:1959, count = as.numeric(discoveries))
#' fit <- gsbps_fit(count ~ ps(year, k = 12), inventions, cores = 1, seed = 1)
#' laplace <- gsbps_laplace(fit)
#' laplace
#' plot(laplace)
#' plot(laplace, type = "coefficients")
#' @export
gsbps_laplace <- function(fit, level = 0.95) {
  model <- fit_model(fit)
  level <- check_level(level)
  check_not_reshaped(all_terms(model))
  positions <- coefficient_positions(model)
  check_laplace_size(nrow(model$frame), length(positions))
  draws <- pooled_draws(fit, positions)
  values <- c(colMeans(draws), median_smoothing(fit)[-positions])
  constants <- union(model$parameters$family, which(is.na(values)))
  values[constants] <- apply(pooled_draws(fit, constants), 2, stats::median)
  names(values) <- parameter_names(model)
  normal <- laplace_normal(model, values)
  curves <- lapply(unname(predictor_models(model, baseline = FALSE)), function(view) {
    curves <- Filter(function(term) length(term$variable) == 1 && length(term_axes(list(term))) == 1, view$terms)
    stats::setNames(lapply(curves, compare_curve, view, draws, normal, level), full_labels(view, names(curves)))
  })
  shown <- setdiff(positions, model$parameters$family)
  if (length(shown) == 0) stop_gsbps("The model has no coefficients to approximate, only its family's parameters.")
  names <- colnames(draws)[shown]
  mode <- normal$mode[shown]
  factor <- normal$factor[shown, , drop = FALSE]
  structure(list(
    mode = stats::setNames(mode, names), covariance = `dimnames<-`(tcrossprod(factor), list(names, names)),
    fixed = held_values(model, values),
    coefficients = `row.names<-`(compare_normal(draws[, shown, drop = FALSE], mode, factor, level), names),
    curves = do.call(c, curves),
    level = level, steps = normal$steps, ess = smallest_ess(fit_info(fit)$diagnostics[positions, , drop = FALSE])
  ), class = "gsbps_laplace")
}

#' The values that are held fixed. If one of the family's stands for the intercept, only the differences from it are
#' @noRd
held_values <- function(model, values) {
  positions <- coefficient_positions(model)
  level <- intersect(positions, model$parameters$family)
  others <- if (length(level) > 0) setdiff(model$parameters$family, level)
  names(values)[others] <- paste(names(values)[others], "-", names(values)[level], recycle0 = TRUE)
  values[others] <- values[others] - values[level]
  values[-c(positions, hyperparameter_positions(all_terms(model), "auxiliary"))]
}

check_not_reshaped <- function(terms) {
  reshaped <- names(reshaped_terms(terms))
  if (length(reshaped) == 0) return(invisible())
  stop_gsbps(
    "A Laplace approximation is normal, so it cannot keep the `shape` of ", reshaped[1], ". To check the ",
    "approximation of the free curve, refit without `shape`."
  )
}

check_laplace_size <- function(rows, coefficients) {
  advice <- "Check the approximation on a smaller model or on part of the data."
  check_limit(coefficients, "laplace_coefficients", "coefficients in a Laplace approximation", advice)
  check_limit(rows * coefficients^2, "laplace_work", "operations a step (rows times coefficients squared)", advice)
}

# The search ends when the mode is this many standard deviations away, or at the larger distance if rounding error
# hides any further gain.
mode_tolerance <- c(1e-5, 1e-2)

#' The approximation's `mode` and a `factor` of its covariance, on the user's scale
#'
#' @param values Numeric vector of all parameters; see `free_coordinates()`.
#' @noRd
laplace_normal <- function(model, values) {
  space <- free_coordinates(model, values)
  peak <- find_mode(conditional_posterior(model, space, values), space$start, mode_tolerance[1], mode_tolerance[2])
  if (is.null(peak)) {
    stop_gsbps(
      "Newton's method found no mode with a finite curvature near the draws, so there is no Laplace approximation to ",
      "check. The data may not determine the curve, or the chains may not have converged."
    )
  }
  list(
    mode = c(space$origin + space$map %*% peak$mode),
    factor = t(backsolve(peak$root, t(space$map), transpose = TRUE)), steps = peak$steps
  )
}

#' `penalised_regression()` with the `start` of its coordinates; the user's coefficients are `origin + map %*% free`
#'
#' @param values Numeric vector of all parameters on the user's scale: where to start, and what is held fixed.
#' @noRd
free_coordinates <- function(model, values) {
  space <- joint_regression(model, values, pivoted_basis)
  directions <- space$directions
  positions <- coefficient_positions(model)
  # Where a parameter of the family stands for the intercept, the intercept shifts it, and starts at 0.
  standardised <- standardise_parameters(model, replace(values, intersect(positions, model$parameters$family), 0))
  for (view in predictor_models(model)) standardised <- centre_as_sampler(view, standardised)
  standardised <- standardised[positions]
  space$start <- as.vector(Matrix::solve(Matrix::crossprod(directions), Matrix::crossprod(directions, standardised)))
  space$origin <- to_user_scale(model, rbind(0 * values))[positions]
  model$scaling$shift <- 0
  for (name in names(model$predictors)) model$predictors[[name]]$scaling$shift <- 0
  padded <- cbind(t(as.matrix(directions)), matrix(0, ncol(directions), length(values) - length(positions)))
  space$map <- t(to_user_scale(model, padded)[, positions, drop = FALSE])
  space
}

#' @param space List from `free_coordinates()`.
#' @noRd
conditional_posterior <- function(model, space, values) {
  parameters <- lapply(model$parameters$family, function(position) values[[position]])
  offsets <- lapply(predictor_models(model), function(view) {
    view$scaling$shift + if (is.null(view$response$offset)) 0 else view$response$offset
  })
  precision <- as.matrix(Matrix::crossprod(space$root))
  if (length(offsets) > 1) {
    return(joint_posterior(space$design, offsets, precision, joint_likelihood(model, parameters)))
  }
  observed <- if (is_composite(model)) with_all_observations(model) else model
  likelihood <- row_likelihood(observed, parameters, offsets[[1]])
  if (is_composite(model)) return(composite_posterior(model, space$design, precision, likelihood))
  penalised_posterior(space$design, precision, likelihood)
}

#' @param term A term with one axis.
#' @param draws Matrix of draws by all coefficients.
#' @param normal List from `laplace_normal()`.
#' @noRd
compare_curve <- function(term, model, draws, normal, level) {
  axes <- term_axes(list(term))
  x <- seq(axes[[1]]$range[1], axes[[1]]$range[2], length.out = 101)
  unmultiplied <- replace(term, "by", list(NULL))
  basis <- as.matrix(term_type(term)$design(unmultiplied, list2DF(stats::setNames(list(x), names(axes)))))
  if (is_centred(term)) basis <- basis - rep(own_level(unmultiplied, diag(ncol(basis)), model), each = length(x))
  comparison <- compare_normal(
    tcrossprod(draws[, term$theta, drop = FALSE], basis), c(basis %*% normal$mode[term$theta]),
    basis %*% normal$factor[term$theta, , drop = FALSE], level
  )
  structure(cbind(x = from_covariate(axes[[1]], x), comparison), variable = names(axes))
}

#' @param draws Matrix of draws by quantities.
#' @param mode,factor Their normal approximation: its means, and a matrix whose `tcrossprod()` is its covariance.
#' @noRd
compare_normal <- function(draws, mode, factor, level) {
  exact <- summarise_curve(draws, "credible", level)
  se <- apply(factor, 1, root_mean_square) * sqrt(ncol(factor))
  standardised <- function(centre, spread) (t(unname(draws)) - centre) / spread
  data.frame(
    mode = mode, se = se, mean = exact$fit, sd = exact$se, lower = exact$lower, upper = exact$upper,
    shift = (mode - exact$fit) / exact$se, sd_ratio = se / exact$se,
    skewness = rowMeans(standardised(exact$fit, exact$se)^3),
    coverage = rowMeans(abs(standardised(mode, se)) <= stats::qnorm((1 + level) / 2))
  )
}
