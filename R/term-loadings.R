# Errors of a known covariance: standard normal coefficients, times fixed loadings at each of some times.

loadings_type <- function() {
  sparse <- sparse_term_functions(loadings_entries, precision = 1)
  new_term_type(
    NULL, NULL, sparse$input, sparse$design,
    hyperparameters = function(term) list(), root = function(term, prior, ...) sparse_identity(ncol(term$loadings)),
    priors = function(term, prior) c(theta = "Normal(0, 1)")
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
