# Effective degrees of freedom as mgcv defines them: the trace of each term's block of (X'WX + S)^-1 X'WX, where S is
# the prior's precision, here at the posterior medians of lambda and omega. With S = R'R that trace is the term's
# number of columns less |L^-1 R'|^2, where L L' = X'WX + S. All of these matrices are sparse.

#' @param point List from `central_point()`.
#' @return A named numeric vector: one element for each penalised term, and `total`, which includes the linear ones.
#' @noRd
effective_df <- function(fit, point = central_point(fit)) {
  model <- fit_model(fit)
  if (length(model$terms) == 0) return(c(total = length(model$linear$names)))
  blocks <- c(lapply(model$terms, term_block, fit), if (length(model$linear$names) > 0) list(linear_block(model)))
  design <- do.call(cbind, lapply(unname(blocks), `[[`, "design"))
  roots <- lapply(blocks, `[[`, "root")
  root <- Matrix::bdiag(roots)
  weighted <- Matrix::Diagonal(x = sqrt(row_curvature(point, model$scaling$spread))) %*% design
  shrinkage <- prior_shares(Matrix::crossprod(weighted) + Matrix::crossprod(root), root)
  edf <- vapply(roots, ncol, 0L) - c(rowsum(shrinkage, rep(seq_along(roots), vapply(roots, nrow, 0L))))
  c(pmax(edf[seq_along(model$terms)], 0), total = sum(edf))
}

#' The diagonal of `root %*% solve(precision) %*% t(root)`; NA if rounding has made `precision` singular
#' @noRd
prior_shares <- function(precision, root) {
  cholesky <- tryCatch(
    suppressWarnings(Matrix::Cholesky(Matrix::forceSymmetric(precision), LDL = FALSE)),
    error = function(error) NULL
  )
  if (is.null(cholesky)) return(rep(NA_real_, nrow(root)))
  permuted <- Matrix::solve(cholesky, Matrix::t(root), system = "P")
  Matrix::colSums(Matrix::solve(cholesky, permuted, system = "L")^2)
}

#' Minus the second derivative of each row's log likelihood; 0 for the outliers of a family that is not log-concave
#'
#' @param unit Number, the scale of the linear predictor.
#' @noRd
row_curvature <- function(point, unit) {
  step <- 1e-4 * unit
  at <- function(shift) point_log_density(point, point$eta + shift)
  curvature <- (2 * at(0) - at(step) - at(-step)) / step^2
  replace(curvature, !(is.finite(curvature) & curvature > 0), 0)
}

#' A term's `design` and the `root` of its prior precision, for free coefficients on the sampler's scale
#' @noRd
term_block <- function(term, fit) {
  lambda <- stats::median(pooled_draws(fit, term$lambda))
  block <- if (term$type == "ps") smooth_block(term, fit, lambda) else group_block(term, fit_model(fit)$frame, lambda)
  list(design = block$design * term$unit, root = block$root)
}

smooth_block <- function(term, fit, lambda) {
  model <- fit_model(fit)
  own <- smooth_rows(term, model)
  basis <- sparse_basis(term, own$x)
  design <- Matrix::sparseMatrix(
    rep(own$rows, 4), c(basis$index),
    x = c(basis$weight * own$multiplier), dims = c(nrow(model$frame), term$k)
  )
  omega <- if (length(term$omega) > 0) c(column_quantiles(pooled_draws(fit, term$omega), 0.5)) else 1
  root <- as_sparse(smooth_root(term, model$prior, lambda, omega))
  if (!term$centred) return(list(design = design, root = root))
  # Differences of neighbours span the centred coefficients, and keep the matrices banded.
  free <- as_sparse(t(diff(diag(term$k))) / term$centring)
  list(design = design %*% free, root = root %*% free)
}

#' The `rows` that inform a smooth, with their covariate `x` and their `multiplier`
#' @noRd
smooth_rows <- function(term, model) {
  multiplier <- if (is.null(term$by)) rep(1, nrow(model$frame)) else smooth_multiplier(term, model$frame)
  rows <- which(multiplier != 0 & used_rows(model))
  list(rows = rows, x = as.numeric(as_days(model$frame[[term$variable]][rows])), multiplier = multiplier[rows])
}

group_block <- function(term, frame, lambda) {
  groups <- group_input(term, frame)
  each <- seq_len(groups$count)
  list(
    design = Matrix::sparseMatrix(seq_len(nrow(frame)), groups$level + 1L, x = 1, dims = c(nrow(frame), groups$count)),
    root = Matrix::sparseMatrix(each, each, x = sqrt(lambda))
  )
}

linear_block <- function(model) {
  columns <- standardise_columns(linear_matrix(model$linear, model$frame), model$linear)
  each <- seq_along(columns)
  list(
    design = as_sparse(do.call(cbind, columns) * model$scaling$spread),
    root = Matrix::sparseMatrix(each, each, x = sqrt(model$prior$tau))
  )
}

as_sparse <- function(dense) {
  filled <- which(dense != 0, arr.ind = TRUE)
  Matrix::sparseMatrix(filled[, 1], filled[, 2], x = dense[filled], dims = dim(dense))
}
