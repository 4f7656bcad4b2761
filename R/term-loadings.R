# Errors of a known covariance: standard normal coefficients, times fixed loadings at each of some times.

loadings_type <- function() {
  new_term_type(
    NULL, NULL, loadings_input, loadings_design,
    hyperparameters = function(term) list(), root = function(term, prior, ...) sparse_identity(ncol(term$loadings))
  )
}

#' @param name String, as in `theta_name`.
#' @param column String, the frame's column of the `times`.
#' @param loadings Numeric matrix of those times by coefficients. Other times have none.
#' @noRd
loadings_term <- function(name, column, times, loadings) {
  term <- new_term("loadings", name, column, seq_len(ncol(loadings)), times = times, loadings = loadings)
  c(replace(term, "label", name), list(source = 0L, written = name))
}

# The sampler wants an entry in every row.
loadings_entries <- function(term, frame) {
  own <- match(frame[[term$variable]], term$times)
  counts <- ifelse(is.na(own), 1, ncol(term$loadings))
  rows <- rep(seq_along(own), counts)
  values <- term$loadings[cbind(own[rows], sequence(counts))]
  list(rows = rows, columns = sequence(counts), values = replace(values, is.na(values), 0))
}

loadings_input <- function(term, frame) {
  design <- do.call(sparse_input, loadings_entries(term, frame))
  list(type = "SparseTerm", count = ncol(term$loadings), design = design, precision = 1)
}

loadings_design <- function(term, frame) {
  entries <- loadings_entries(term, frame)
  Matrix::sparseMatrix(entries$rows, entries$columns, x = entries$values, dims = c(nrow(frame), ncol(term$loadings)))
}
