# A penalised term as matrices, for the algebra of model-curvature.R.

#' A term's sparse `design` and the sparse `root` of its prior precision
#'
#' `design %*% theta` is the term's effect on the rows of the model that are used, for `theta` on the user's scale.
#' `crossprod(root)` is its type's `precision()`. A type needs a function of its own only to keep large terms cheap.
#'
#' @param lambda Number.
#' @param omega Numeric vector of the term's local weights, or 1.
#' @noRd
term_block <- function(term, model, lambda, omega) {
  switch(term$type, ps = smooth_block, re = group_block, dense_block)(term, model, lambda, omega)
}

dense_block <- function(term, model, lambda, omega) {
  type <- term_type(term)
  effect <- type$effect(term, list(theta = diag(length(term$theta))), model$frame, identity)
  list(
    design = as_sparse(t(effect(seq_len(nrow(model$frame)), 0)) * used_rows(model)),
    root = as_sparse(chol(type$precision(term, model$prior, lambda, omega)))
  )
}

smooth_block <- function(term, model, lambda, omega) {
  own <- smooth_rows(term, model)
  basis <- sparse_basis(term, own$x)
  design <- Matrix::sparseMatrix(
    rep(own$rows, 4), c(basis$index),
    x = c(basis$weight * own$multiplier), dims = c(nrow(model$frame), term$k)
  )
  list(design = design, root = as_sparse(smooth_root(term, model$prior, lambda, omega)))
}

#' The `rows` that inform a smooth, with their covariate `x` and their `multiplier`
#' @noRd
smooth_rows <- function(term, model) {
  multiplier <- if (is.null(term$by)) rep(1, nrow(model$frame)) else smooth_multiplier(term, model$frame)
  rows <- which(multiplier != 0 & used_rows(model))
  list(rows = rows, x = as.numeric(as_days(model$frame[[term$variable]][rows])), multiplier = multiplier[rows])
}

group_block <- function(term, model, lambda, omega) {
  groups <- group_positions(term, as_groups(model$frame[[term$variable]]))
  count <- length(term$coefficients)
  list(
    design = Matrix::sparseMatrix(seq_along(groups), groups, x = 1, dims = c(length(groups), count)),
    root = sparse_diagonal(sqrt(lambda), count)
  )
}

as_sparse <- function(dense) {
  filled <- which(dense != 0, arr.ind = TRUE)
  Matrix::sparseMatrix(filled[, 1], filled[, 2], x = dense[filled], dims = dim(dense))
}

sparse_diagonal <- function(value, size) {
  Matrix::sparseMatrix(seq_len(size), seq_len(size), x = value, dims = c(size, size))
}
