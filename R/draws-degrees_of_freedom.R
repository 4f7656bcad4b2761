# Effective degrees of freedom as mgcv defines them: the trace of each term's block of (X'WX + R'R)^-1 X'WX, here at the
# posterior medians of the hyperparameters. That trace is the term's number of columns less |L^-1 R'|^2 over its rows of
# R, where L L' = X'WX + R'R. All of these matrices are sparse; see model-curvature.R.

#' @param point List from `central_point()`.
#' @return A named numeric vector: one element for each penalised term, and `total`, which includes the linear ones.
#' @noRd
effective_df <- function(fit, point = central_point(fit)) {
  model <- fit_model(fit)
  if (length(model$terms) == 0) return(c(total = length(model$linear$names)))
  regression <- penalised_regression(model, median_smoothing(fit), banded_basis)
  if (is_composite(model)) regression$design <- linearised_design(fit, regression$design)
  weights <- row_likelihood(model, point$parameters)$derivatives(point$eta)$curvature
  curvature <- posterior_curvature(regression$design, Matrix::crossprod(regression$root), weights, concave = TRUE)
  sizes <- regression$sizes
  owner <- factor(rep(seq_len(ncol(sizes)), sizes["rows", ]), seq_len(ncol(sizes)))
  is_long <- sizes["rows", ] > most_solved_rows
  short <- !is_long[owner]
  taken <- tapply(prior_shares(curvature, regression$root[short, , drop = FALSE]), owner[short], sum, default = 0)
  for (i in which(is_long)) taken[i] <- long_prior_share(curvature, regression$root[owner == i, , drop = FALSE])
  edf <- sizes["columns", ] - taken
  for (term in reshaped_terms(model$terms)) {
    own <- 1 + match(term$label, names(model$terms))
    edf[own] <- min(edf[own], drawn_df(term, pooled_draws(fit, term$theta), model, weights), na.rm = TRUE)
  }
  c(stats::setNames(pmax(edf[-1], 0), names(model$terms)), total = sum(edf))
}

#' The derivative of each row's composite link by the coefficients, at their posterior mean
#'
#' @param design List from `composite_designs()`.
#' @noRd
linearised_design <- function(fit, design) {
  model <- fit_model(fit)
  shares <- compose_means(model, exp(c(link_predictor(fit, term_frame(model), mean_draw)())))$shares
  (shares %*% design$latent + design$outer)[seq_len(nrow(model$frame)), , drop = FALSE]
}

#' One value a parameter: the posterior median of each hyperparameter of a term, and NA for the others
#'
#' Medians are taken in the sampler's form, in which any values go together, as correlations do not.
#' @noRd
median_smoothing <- function(fit) {
  model <- fit_model(fit)
  values <- rep(NA_real_, length(parameter_names(model)))
  for (term in model$terms) {
    type <- term_type(term)
    convert <- function(direction, draws) if (is.null(type[[direction]])) draws else type[[direction]](term, draws)
    draws <- convert("to_sampler", term_hyperparameter_draws(fit, term))
    medians <- convert("to_user", lapply(draws, column_quantiles, 0.5))
    values[unlist(term[names(medians)])] <- unlist(medians)
  }
  values
}

#' The diagonal of `root %*% solve(curvature) %*% t(root)`; NA if rounding has made `curvature` singular
#'
#' @param curvature,root Sparse matrices.
#' @noRd
prior_shares <- function(curvature, root) {
  if (nrow(root) == 0) return(numeric())
  cholesky <- tryCatch(
    suppressWarnings(Matrix::Cholesky(Matrix::forceSymmetric(curvature), LDL = FALSE)),
    error = function(error) NULL
  )
  if (is.null(cholesky)) return(rep(NA_real_, nrow(root)))
  # The factor's own solve() would treat each column as dense, which is quadratic in the groups of a large re().
  factors <- Matrix::expand(cholesky)
  Matrix::colSums(Matrix::solve(factors$L, factors$P %*% Matrix::t(root))^2)
}

# Along a series those solutions fill up, so that their memory is quadratic in its length.
most_solved_rows <- 4000

#' The sum of `prior_shares()`, as the slope of the log determinant when the root's part grows
#' @noRd
long_prior_share <- function(curvature, root) {
  step <- 1e-4
  part <- Matrix::crossprod(root) * step
  log_determinant <- function(matrix) c(Matrix::determinant(Matrix::forceSymmetric(matrix))$modulus)
  (log_determinant(curvature + part) - log_determinant(curvature - part)) / (2 * step)
}

#' The degrees of freedom that a term's draws use: the variance of its centred curve, summed over rows by curvature
#'
#' For a lone normal posterior that is the usual trace. Unlike the trace, it sees where a shape holds a curve still.
#'
#' @param theta Numeric matrix of draws by the term's coefficients.
#' @param weights Numeric vector, the curvature of each row's log likelihood.
#' @noRd
drawn_df <- function(term, theta, model, weights) {
  roots <- sqrt(replace(weights, !(is.finite(weights) & weights > 0), 0))
  gram <- as.matrix(Matrix::crossprod(term_type(term)$design(term, model$frame) * roots))
  sum((gram - tcrossprod(rowSums(gram)) / sum(gram)) * stats::cov(theta))
}
