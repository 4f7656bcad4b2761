# Designs with a run of a few entries in each row, and their Kronecker products row by row. A run is a list of the
# `size` of the whole row and two matrices of rows by entries: each entry's column `index` and its `weight`.

new_run <- function(index, weight, size) {
  list(index = index, weight = weight, size = size)
}

#' @param columns Integer vector, the column in which each row has a 1.
#' @param size Integer.
#' @noRd
indicator_run <- function(columns, size) {
  new_run(cbind(columns), matrix(1, length(columns)), size)
}

#' @param values Numeric matrix, all of whose entries count.
#' @noRd
dense_run <- function(values) {
  new_run(col(values), unname(values), ncol(values))
}

#' @param runs List of runs. The last one's columns lie side by side in the product.
#' @noRd
multiply_runs <- function(runs) {
  Reduce(function(outer, inner) {
    slow <- rep(seq_len(ncol(outer$index)), each = ncol(inner$index))
    fast <- rep(seq_len(ncol(inner$index)), ncol(outer$index))
    new_run(
      (outer$index[, slow, drop = FALSE] - 1) * inner$size + inner$index[, fast, drop = FALSE],
      outer$weight[, slow, drop = FALSE] * inner$weight[, fast, drop = FALSE], outer$size * inner$size
    )
  }, runs)
}

#' A term's `by` as a list of one run, or of none
#' @noRd
by_runs <- function(term, frame) {
  lapply(Filter(length, list(by_multiplier(term, frame))), function(multiplier) dense_run(cbind(multiplier)))
}

run_matrix <- function(run) {
  filled <- which(run$weight != 0)
  size <- c(nrow(run$index), run$size)
  Matrix::sparseMatrix(row(run$index)[filled], run$index[filled], x = run$weight[filled], dims = size)
}

#' `crossprod()` of a run's whole matrix with a vector or matrix of as many rows
#' @noRd
run_totals <- function(run, values) {
  totals <- matrix(0, run$size, NCOL(values))
  for (entry in seq_len(ncol(run$index))) {
    sums <- rowsum(run$weight[, entry] * values, as.integer(run$index[, entry]))
    columns <- as.integer(rownames(sums))
    totals[columns, ] <- totals[columns, ] + sums
  }
  totals
}

#' What `gsbps.term.ProductTerm` reads
#'
#' @param runs List of runs, each of whose entries are neighbours, if need be round the end.
#' @param precision Named list of the `type`, a Java class, and the arrays that it reads.
#' @noRd
product_input <- function(term, frame, runs, precision) {
  multiplier <- lapply(by_runs(term, frame), function(run) dense_run(run$weight / term$multiplier_spread))
  margins <- lapply(c(multiplier, unname(runs)), function(run) {
    values <- if (!(ncol(run$weight) == 1 && all(run$weight == 1))) unname(split(run$weight, col(run$weight)))
    list(size = run$size, start = if (is.null(values) || any(run$index[, 1] != 1)) run$index[, 1] - 1, values = values)
  })
  list(type = "ProductTerm", margins = margins, precision = precision, centring = level_constraint(term))
}

#' A sparse matrix as `gsbps.input.Inputs` reads it
#'
#' @param rows,columns,values Vectors of its entries, sorted by row. Every row has one at least.
#' @noRd
sparse_input <- function(rows, columns, values) {
  list(lengths = tabulate(rows), columns = columns - 1L, values = values)
}

#' The same for a plain matrix
#' @noRd
matrix_input <- function(values) {
  filled <- which(t(values) != 0, arr.ind = TRUE)
  sparse_input(filled[, 2], filled[, 1], t(values)[filled])
}

#' The sparse Kronecker product of an identity matrix, a plain matrix and another identity
#'
#' @param before,after Integers, the sizes of the identities.
#' @noRd
repeated_root <- function(root, before, after = 1) {
  Matrix::kronecker(Matrix::kronecker(sparse_identity(before), as_sparse(root)), sparse_identity(after))
}

as_sparse <- function(values) {
  if (!is.matrix(values)) return(values)
  filled <- which(values != 0, arr.ind = TRUE)
  Matrix::sparseMatrix(filled[, 1], filled[, 2], x = values[filled], dims = dim(values))
}

sparse_identity <- function(size) {
  Matrix::sparseMatrix(seq_len(size), seq_len(size), x = 1, dims = c(size, size))
}

#' `theta %*% t(basis)` for a sparse basis, touching only the coefficients in use
#'
#' @param index,weight Matrices of a run, whose first column of `index` determines the others.
#' @noRd
sparse_product <- function(theta, index, weight) {
  if (nrow(theta) == 1) return(rbind(rowSums(theta[c(index)] * weight)))
  product <- matrix(0, nrow(theta), nrow(index))
  for (points in split(seq_len(nrow(index)), as.integer(index[, 1]))) {
    product[, points] <- tcrossprod(theta[, index[points[1], ], drop = FALSE], weight[points, , drop = FALSE])
  }
  product
}
