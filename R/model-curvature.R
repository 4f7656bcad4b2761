# Given all other parameters, the coefficients' posterior is a penalised regression: the rows' log likelihood at
# X theta, less |R theta|^2 / 2. Its curvature is X'WX + R'R, where W holds each row's own. Degrees of freedom,
# gsbps_laplace() and the choice of a density's axis all rest on it.

#' A model's X and R, in free coordinates: the sampler's coefficients, with one dimension less for each constraint
#'
#' @param values Numeric vector of all parameters, of which only the terms' hyperparameters are read.
#' @param basis Function from the weights of a term's constraint to a sparse matrix whose columns span the coefficients
#'   that meet it.
#' @return A list of the sparse matrices `design` (X), `root` (R) and `directions` (the sampler's coefficients by the
#'   free ones), and `sizes`, the rows and columns of R that belong to the linear part and to each term.
#'   Under a composite link, `design` is from `composite_designs()`.
#' @noRd
penalised_regression <- function(model, values, basis) {
  blocks <- c(list(linear_block(model)), lapply(unname(model$terms), free_block, model, values, basis))
  part <- function(name) lapply(blocks, `[[`, name)
  design <- if (is_composite(model)) composite_designs(model, part("design")) else do.call(cbind, part("design"))
  list(
    design = design, root = Matrix::bdiag(part("root")),
    directions = Matrix::bdiag(part("directions")), sizes = vapply(part("root"), dim, c(rows = 0L, columns = 0L))
  )
}

linear_block <- function(model) {
  columns <- sampler_columns(model, term_frame(model))
  design <- do.call(cbind, c(list(matrix(0, nrow(term_frame(model)), 0)), columns))
  identity <- sparse_identity(length(columns))
  list(
    design = as_sparse(design) * model$scaling$spread, root = identity * sqrt(linear_precision(model)),
    directions = identity
  )
}

free_block <- function(term, model, values, basis) {
  type <- term_type(term)
  hyperparameters <- lapply(term[names(term_hyperparameters(term))], function(positions) unname(values[positions]))
  root <- as_sparse(do.call(type$root, c(list(term, model$prior), Filter(length, hyperparameters)), quote = TRUE))
  design <- type$design(term, term_frame(model, term)) * term$unit
  constraint <- type$constraint(term)
  if (is.null(constraint)) return(list(design = design, root = root, directions = sparse_identity(ncol(root))))
  directions <- basis(constraint)
  list(design = design %*% directions, root = root %*% directions, directions = directions)
}

#' A `basis` of differences of neighbours. It keeps a band, but loses digits under a very stiff penalty
#' @noRd
banded_basis <- function(weights) {
  if (any(weights == 0)) return(pivoted_basis(weights))
  each <- seq_along(weights)[-1]
  Matrix::sparseMatrix(c(each - 1, each), rep(each - 1, 2), x = c(-1 / weights[each - 1], 1 / weights[each]))
}

#' A `basis` in which the coefficient of most weight follows from the others. It keeps digits, but no band
#' @noRd
pivoted_basis <- function(weights) {
  pivot <- which.max(abs(weights))
  others <- seq_along(weights)[-pivot]
  Matrix::sparseMatrix(
    c(others, rep(pivot, length(others))), rep(seq_along(others), 2),
    x = c(rep(1, length(others)), -weights[others] / weights[pivot])
  )
}

# On the link scale, or in units of the noise. Five-point differences then err by about 1e-9.
difference_step <- 0.01

#' The log likelihood of a model's rows
#'
#' @param parameters Named list of the family's parameters, each a number or one for each row.
#' @param offset Numeric vector or number that is added to the predictor.
#' @return A list of two functions of the predictor: each row's `value`, and its `derivatives`, a list of the `gradient`
#'   and of minus the second derivative, the `curvature`.
#' @noRd
row_likelihood <- function(model, parameters, offset = 0) {
  family <- model_family(model)
  observed <- observed_rows(model)
  value <- function(eta) suppressWarnings(observed_log_density(family, observed, eta, parameters))
  step <- predictor_step(model, parameters)
  list(value = function(eta) value(eta + offset), derivatives = function(eta) differentiate(value, eta + offset, step))
}

predictor_step <- function(model, parameters) {
  family <- model_family(model)
  # Such a link may end near the data.
  if (isTRUE(model$scaling$relinked)) return(difference_step * model$scaling$spread / 10)
  if (!family$linear) return(difference_step)
  # The height of the noise's density tells its scale, also where it has no variance.
  zeros <- numeric(max(lengths(parameters)))
  difference_step * stats::dnorm(0) / exp(family$log_density(0, zeros, model$scaling$weights, parameters))
}

#' @param f Function that works element by element.
#' @param at Numeric vector.
#' @param step Number, or one for each element.
#' @noRd
differentiate <- function(f, at, step) {
  # A power of 2 that `at` can resolve is added without rounding, even where the noise is lost beside the level.
  step <- 2^round(log2(pmax(step, 64 * .Machine$double.eps * max(abs(at)))))
  near <- list(f(at - step), f(at + step))
  far <- list(f(at - 2 * step), f(at + 2 * step))
  list(
    gradient = (8 * (near[[2]] - near[[1]]) - (far[[2]] - far[[1]])) / (12 * step),
    curvature = (30 * f(at) - 16 * (near[[1]] + near[[2]]) + far[[1]] + far[[2]]) / (12 * step^2)
  )
}

#' X'WX + R'R
#'
#' @param design,precision Matrices, X and R'R. Plain ones spare a small problem the second that Matrix takes to load.
#'   With NULL for `precision`, the result is X'WX.
#' @param weights Numeric vector, each row's curvature.
#' @param concave Flag: leave out the rows whose log likelihood is convex, such as the outliers of Student's t?
#' @noRd
posterior_curvature <- function(design, precision, weights, concave = FALSE) {
  gram <- function(weights) {
    if (is.matrix(design)) return(crossprod(design * sqrt(weights)))
    Matrix::crossprod(Matrix::Diagonal(x = sqrt(weights)) %*% design)
  }
  usable <- is.finite(weights) & weights >= 0
  curvature <- gram(replace(weights, !usable, 0))
  if (!is.null(precision)) curvature <- curvature + precision
  if (concave || all(usable)) curvature else curvature - gram(pmax(-weights, 0))
}

#' The log posterior of the free coordinates
#'
#' @param design,precision As for `posterior_curvature()`, but `precision` is a plain matrix.
#' @param likelihood List like that of `row_likelihood()`.
#' @return A list of two functions of the coordinates: `value`, and `derivatives`, which gives the `gradient` and the
#'   `curvature` and passes `concave` on to `posterior_curvature()`.
#' @noRd
penalised_posterior <- function(design, precision, likelihood) {
  list(
    value = function(free) sum(likelihood$value(as.vector(design %*% free))) - sum(free * (precision %*% free)) / 2,
    derivatives = function(free, concave = FALSE) {
      rows <- likelihood$derivatives(as.vector(design %*% free))
      list(
        gradient = as.vector(rows$gradient %*% design) - precision %*% free,
        curvature = posterior_curvature(design, precision, rows$curvature, concave)
      )
    }
  )
}

most_newton_steps <- 200

#' Newton's method with step halving
#'
#' @param posterior List from `penalised_posterior()`.
#' @param start Numeric vector.
#' @param tolerance Number: the search ends when the mode is this many standard deviations away.
#' @param rough_tolerance Number, the distance that will do if rounding error hides any further gain.
#' @return A list of the `mode`, the `value` and the Cholesky factor `root` of the curvature there, and the number of
#'   `steps`; NULL if no mode was found.
#' @noRd
find_mode <- function(posterior, start, tolerance, rough_tolerance = tolerance) {
  point <- list(mode = start, value = posterior$value(start))
  for (steps in 0:most_newton_steps) {
    newton <- newton_step(posterior, point$mode)
    if (is.null(newton)) return(NULL)
    better <- if (newton$distance > tolerance) climb(posterior$value, point, newton$step)
    if (is.null(better)) break
    point <- better
  }
  if (newton$peaked && newton$distance <= rough_tolerance) c(point, list(root = newton$root, steps = steps))
}

newton_step <- function(posterior, point) {
  cholesky <- function(local) tryCatch(chol(local$curvature), error = function(error) NULL)
  local <- posterior$derivatives(point)
  root <- cholesky(local)
  peaked <- !is.null(root)
  if (!peaked) root <- cholesky(posterior$derivatives(point, concave = TRUE))
  if (is.null(root) || !all(is.finite(local$gradient))) return(NULL)
  whitened <- backsolve(root, local$gradient, transpose = TRUE)
  list(step = c(backsolve(root, whitened)), distance = sqrt(sum(whitened^2)), root = root, peaked = peaked)
}

#' The first of a step, half of it, a quarter, ... that gains, or NULL
#'
#' @param value Function of the coordinates.
#' @param point List of the coordinates, `mode`, and their `value`, as is the result.
#' @noRd
climb <- function(value, point, step) {
  for (halvings in 0:20) {
    mode <- point$mode + step / 2^halvings
    reached <- value(mode)
    if (isTRUE(reached > point$value)) return(list(mode = mode, value = reached))
  }
}
