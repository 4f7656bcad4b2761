# Terms whose design R writes out entry by entry, for gsbps.term.SparseTerm.

#' The `input` and `design` of such a type; see `new_term_type()`
#'
#' @param entries `function(term, frame)`: a list of the design's `rows`, `columns` and `values`.
#' @param ... Further arrays that Java reads.
#' @noRd
sparse_term_functions <- function(entries, ...) {
  list(
    input = function(term, frame) {
      design <- do.call(sparse_input, entries(term, frame))
      list(type = "SparseTerm", count = length(term$coefficients), design = design, ...)
    },
    design = function(term, frame) {
      own <- entries(term, frame)
      Matrix::sparseMatrix(own$rows, own$columns, x = own$values, dims = c(nrow(frame), length(term$coefficients)))
    }
  )
}
