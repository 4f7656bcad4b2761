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
#' @param fit A fit of any kind, as from [gsbps_fit()], with any family and terms.
#' @param level Number between 0 and 1, the probability of the intervals.
#' @return A list of class `gsbps_laplace`:
#' * `mode` and `covariance`: the approximation, a named vector and a matrix on the scale of the draws.
#' * `fixed`: a named vector of the values that were held fixed.
#' * `coefficients`: a data frame with a row for each coefficient and the columns above.
#' * `curves`: a list of such data frames, one for each smooth, at 101 values `x` across its range. They are on the link
#'   scale, and centred over the data when the smooth is.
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
  positions <- coefficient_positions(model)
  check_laplace_size(nrow(model$frame), length(positions))
  draws <- pooled_draws(fit, positions)
  fixed <- apply(pooled_draws(fit, -positions), 2, stats::median)
  normal <- laplace_normal(model, c(colMeans(draws), fixed))
  structure(list(
    mode = stats::setNames(normal$mode, colnames(draws)),
    covariance = `dimnames<-`(tcrossprod(normal$factor), rep(list(colnames(draws)), 2)),
    fixed = fixed[!(length(positions) + seq_along(fixed)) %in% vapply(model$terms, `[[`, 0, "delta")],
    coefficients = `row.names<-`(compare_normal(draws, normal$mode, normal$factor, level), colnames(draws)),
    curves = lapply(smooth_terms(model), compare_smooth, draws, normal, level),
    level = level, steps = normal$steps, ess = smallest_ess(fit_info(fit)$diagnostics[positions, , drop = FALSE])
  ), class = "gsbps_laplace")
}

check_laplace_size <- function(rows, coefficients) {
  advice <- "Check the approximation on a smaller model or on part of the data."
  check_limit(coefficients, "laplace_coefficients", "coefficients in a Laplace approximation", advice)
  check_limit(rows * coefficients^2, "laplace_work", "operations a step (rows times coefficients squared)", advice)
}

#' The approximation's `mode` and a `factor` of its covariance, on the user's scale
#'
#' @param values Numeric vector of all parameters; see `free_coordinates()`.
#' @noRd
laplace_normal <- function(model, values) {
  space <- free_coordinates(model, values)
  peak <- find_mode(conditional_posterior(model, space, values), space$start)
  list(
    mode = c(space$origin + space$map %*% peak$mode),
    factor = t(backsolve(peak$root, t(space$map), transpose = TRUE)), steps = peak$steps
  )
}

#' @param normal List from `laplace_normal()`.
#' @noRd
compare_smooth <- function(term, draws, normal, level) {
  x <- seq(term$range[1], term$range[2], length.out = 101)
  basis <- smooth_basis(term, x)
  if (term$centred) basis <- basis - rep(term$mean_basis, each = length(x))
  comparison <- compare_normal(
    tcrossprod(draws[, term$theta, drop = FALSE], basis), c(basis %*% normal$mode[term$theta]),
    basis %*% normal$factor[term$theta, , drop = FALSE], level
  )
  structure(cbind(x = from_covariate(term, x), comparison), variable = term$variable)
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

# The mode and curvature of the coefficients' posterior, given all other parameters. The search runs in free
# coordinates: the sampler's standardised coefficients, with one dimension less for each centred smooth.

#' The coefficients as `origin + map %*% free`, with the prior `precision` of the free coordinates and their `start`
#'
#' @param values Named numeric vector of all parameters on the user's scale: where to start, and what is held fixed.
#' @noRd
free_coordinates <- function(model, values) {
  positions <- coefficient_positions(model)
  count <- length(positions)
  directions <- diag(count)
  precision <- diag(model$prior$tau, count)
  for (term in model$terms) {
    omega <- if (length(term$omega) > 0) values[term$omega] else 1
    precision[term$theta, term$theta] <- term_type(term)$precision(term, model$prior, values[[term$lambda]], omega)
    if (isTRUE(term$centred)) directions[term$theta, term$theta] <- cbind(0, orthogonal_to(term$centring))
  }
  directions <- directions[, colSums(directions != 0) > 0, drop = FALSE]
  origin <- to_user_scale(model, rbind(0 * values))[positions]
  standardised <- centre_as_sampler(model, standardise_parameters(model, values))[positions]
  model$scaling$shift <- 0
  padded <- cbind(t(directions), matrix(0, ncol(directions), length(values) - count))
  list(
    origin = origin, map = t(to_user_scale(model, padded)[, positions, drop = FALSE]),
    precision = crossprod(directions, precision %*% directions), start = drop(crossprod(directions, standardised))
  )
}

orthogonal_to <- function(weights) {
  qr.Q(qr(weights), complete = TRUE)[, -1]
}

#' A fit whose draws are given coefficients, so that the prediction engine evaluates them
#'
#' @param coefficients Matrix of coefficients by draws.
#' @noRd
fit_of_coefficients <- function(model, coefficients) {
  others <- matrix(1, ncol(coefficients), length(parameter_names(model)) - nrow(coefficients))
  new_fit(list(cbind(t(coefficients), others)), list(model = model))
}

#' The conditional log posterior
#'
#' @param space List from `free_coordinates()`.
#' @return A list of two functions of the free coordinates: `value`, and `derivatives`, which gives the `gradient` and
#'   the negative Hessian, `curvature`. With `concave = TRUE`, rows whose log likelihood is convex add no curvature.
#' @noRd
conditional_posterior <- function(model, space, values) {
  parameters <- lapply(model$parameters$family, function(position) values[[position]])
  log_density <- model_family(model)$log_density
  weights <- model_weights(model)
  row_likelihood <- function(eta) log_density(model$response$y, eta, weights, parameters)
  predictor <- function(free) c(link_predictor(fit_of_coefficients(model, space$origin + space$map %*% free))())
  design <- link_predictor(fit_of_coefficients(model, space$map), model$frame[predictor_columns(model, FALSE)])
  step <- difference_step * if (is.null(parameters$sigma)) 1 else parameters$sigma / sqrt(model$scaling$weights)
  list(
    value = function(free) sum(row_likelihood(predictor(free))) - sum(free * (space$precision %*% free)) / 2,
    derivatives = function(free, concave = FALSE) {
      by_row <- differentiate(row_likelihood, predictor(free), step)
      if (concave) by_row$curvature <- pmax(by_row$curvature, 0)
      add_rows(list(gradient = -space$precision %*% free, curvature = space$precision), design, by_row)
    }
  )
}

# On the link scale, or in units of the noise. Five-point differences then err by about 1e-9.
difference_step <- 0.01

#' @param f Function that works element by element.
#' @param at Numeric vector.
#' @noRd
differentiate <- function(f, at, step) {
  near <- list(f(at - step), f(at + step))
  far <- list(f(at - 2 * step), f(at + 2 * step))
  list(
    gradient = (8 * (near[[2]] - near[[1]]) - (far[[2]] - far[[1]])) / (12 * step),
    curvature = (30 * f(at) - 16 * (near[[1]] + near[[2]]) + far[[1]] + far[[2]]) / (12 * step^2)
  )
}

#' @param total,by_row Lists of `gradient` and `curvature`: in the free coordinates, and in each row's predictor.
#' @param design Function from row numbers to a matrix of free coordinates by those rows.
#' @noRd
add_rows <- function(total, design, by_row) {
  for (rows in row_chunks(length(by_row$gradient), length(total$gradient))) {
    block <- design(rows)
    total$gradient <- total$gradient + block %*% by_row$gradient[rows]
    total$curvature <- total$curvature + block %*% (t(block) * by_row$curvature[rows])
  }
  total
}

# The search ends when the mode is this many standard deviations away, or at the larger distance if rounding error
# hides any further gain.
mode_tolerance <- c(1e-5, 1e-2)
most_newton_steps <- 200

#' Newton's method with step halving
#'
#' @param posterior List from `conditional_posterior()`.
#' @return A list of the `mode`, the Cholesky factor `root` of the curvature there, and the number of `steps`.
#' @noRd
find_mode <- function(posterior, start) {
  point <- start
  for (steps in 0:most_newton_steps) {
    newton <- newton_step(posterior, point)
    better <- if (newton$distance > mode_tolerance[1]) climb(posterior$value, point, newton$step)
    if (is.null(better)) break
    point <- better
  }
  if (!newton$peaked || newton$distance > mode_tolerance[2]) stop_without_mode()
  list(mode = point, root = newton$root, steps = steps)
}

newton_step <- function(posterior, point) {
  cholesky <- function(local) tryCatch(chol(local$curvature), error = function(error) NULL)
  local <- posterior$derivatives(point)
  root <- cholesky(local)
  peaked <- !is.null(root)
  if (!peaked) root <- cholesky(posterior$derivatives(point, concave = TRUE))
  if (is.null(root) || !all(is.finite(local$gradient))) stop_without_mode()
  whitened <- backsolve(root, local$gradient, transpose = TRUE)
  list(step = c(backsolve(root, whitened)), distance = sqrt(sum(whitened^2)), root = root, peaked = peaked)
}

#' The first of a step, half of it, a quarter, ... that gains, or NULL
#' @noRd
climb <- function(value, point, step) {
  current <- value(point)
  for (share in 2^-(0:20)) if (isTRUE(value(point + share * step) > current)) return(point + share * step)
}

stop_without_mode <- function() {
  stop_gsbps(
    "Newton's method found no mode with a finite curvature near the draws, so there is no Laplace approximation to ",
    "check. The data may not determine the curve, or the chains may not have converged."
  )
}
