# Effective degrees of freedom as mgcv defines them: the trace of each term's block of (X'WX + R'R)^-1 X'WX, here at the
# posterior medians of the hyperparameters. That trace is the term's number of columns less |L^-1 R'|^2 over its rows of
# R, where L L' = X'WX + R'R. All of these matrices are sparse; see model-curvature.R.

#' @param point List from `central_point()`.
#' @return A named numeric vector: one element for each penalised term, and `total`, which includes the linear ones.
#' @noRd
effective_df <- function(fit, point = central_point(fit)) {
  model <- fit_model(fit)
  if (length(all_terms(model)) == 0) return(c(total = length(coefficient_positions(model))))
  regression <- joint_regression(model, median_smoothing(fit), banded_basis)
  curvature <- point_curvature(fit, point, regression$design) + Matrix::crossprod(regression$root)
  sizes <- regression$sizes
  owner <- factor(rep(seq_len(ncol(sizes)), sizes["rows", ]), seq_len(ncol(sizes)))
  is_long <- sizes["rows", ] > most_solved_rows
  short <- !is_long[owner]
  taken <- tapply(prior_shares(curvature, regression$root[short, , drop = FALSE]), owner[short], sum, default = 0)
  for (i in which(is_long)) taken[i] <- long_prior_share(curvature, regression$root[owner == i, , drop = FALSE])
  edf <- sizes["columns", ] - taken
  views <- predictor_models(model)
  names(edf) <- unlist(lapply(views, function(view) c("", full_labels(view))))
  for (i in seq_along(views)) {
    for (term in reshaped_terms(views[[i]]$terms)) {
      own <- full_labels(views[[i]], term$label)
      edf[own] <- min(edf[own], drawn_df(fit, point, term, i), na.rm = TRUE)
    }
  }
  c(pmax(edf[nzchar(names(edf))], 0), total = sum(edf))
}

#' X'WX at a point, without the rows whose log likelihood is convex
#'
#' @param design As `joint_regression()` gives it.
#' @noRd
point_curvature <- function(fit, point, design) {
  model <- fit_model(fit)
  if (is.null(model$predictors)) {
    if (is_composite(model)) design <- linearised_design(fit, design)
    weights <- row_likelihood(model, point$parameters)$derivatives(point$eta)$curvature
    return(posterior_curvature(design, NULL, weights, concave = TRUE))
  }
  further <- lapply(names(model$predictors), function(name) {
    if (name == "baseline") return(c(log_step_hazards(fit, mean_draw)))
    c(link_predictor(predictor_fit(fit, name), reduce = mean_draw)())
  })
  likelihood <- joint_likelihood(model, point$parameters[names(model$parameters$family)])
  likelihood$derivatives(c(list(point$eta), further), design, concave = TRUE)$curvature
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
  for (term in all_terms(model)) {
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
#' @param predictor Integer, the term's place in `predictor_models()`.
#' @noRd
drawn_df <- function(fit, point, term, predictor) {
  model <- fit_model(fit)
  designs <- lapply(predictor_models(model), function(view) as_sparse(matrix(0, nrow(view$frame), 1)))
  designs[[predictor]] <- term_type(term)$design(term, model$frame)
  own <- predictor - 1 + seq_along(term$theta)
  gram <- as.matrix(point_curvature(fit, point, if (length(designs) == 1) designs[[1]] else designs))[own, own]
  sum((gram - tcrossprod(rowSums(gram)) / sum(gram)) * stats::cov(pooled_draws(fit, term$theta)))
}
