# Vectors, matrices and data frames, handled without the copies and checks that base R would make.

#' @param columns Named list of vectors and matrices, which are not checked or copied.
#' @param row_names Row names in R's internal form, as from `.set_row_names()`.
#' @noRd
new_frame <- function(columns, row_names) {
  attributes(columns) <- list(names = as.character(names(columns)), class = "data.frame", row.names = row_names)
  columns
}

#' `frame[rows, ]` without the cost of row names
#' @noRd
take_rows <- function(frame, rows) {
  load_row_methods(frame)
  columns <- lapply(frame, function(values) if (is.matrix(values)) values[rows, , drop = FALSE] else values[rows])
  new_frame(columns, .set_row_names(length(rows)))
}

# Rows of a `Surv` column lose its class unless survival is loaded, which reading saved data or a saved fit does not do.
load_row_methods <- function(columns) {
  for (values in columns) if (inherits(values, "Surv")) requireNamespace("survival", quietly = TRUE)
}

#' @return A list of `first` (one row of each kind, in sorted order) and `index` (each row's place in `first`).
#' @noRd
distinct_rows <- function(frame) {
  count <- nrow(frame)
  keys <- unlist(lapply(unname(frame), function(values) {
    if (is.character(values)) values <- match(values, values)
    if (is.matrix(values)) lapply(seq_len(ncol(values)), function(j) values[, j]) else list(as.vector(unclass(values)))
  }), recursive = FALSE)
  if (length(keys) == 0) return(list(first = 1L, index = rep(1L, count)))
  sorted <- do.call(order, c(keys, method = "radix"))
  differs <- logical(count - 1)
  for (key in keys) differs <- differs | key[sorted[-1]] != key[sorted[-count]]
  list(first = sorted[c(TRUE, differs)], index = replace(integer(count), sorted, cumsum(c(TRUE, differs))))
}

# A chunk of 4 MB is long enough to hide R's cost for each call and short enough to stay in the cache.
chunk_numbers <- 2^19

#' `seq_len(rows)` cut into a list of pieces, each small enough for a matrix of `draws` by its rows
#' @noRd
row_chunks <- function(rows, draws) {
  size <- max(1, chunk_numbers %/% draws)
  lapply(seq_len(ceiling(rows / size)), function(chunk) ((chunk - 1) * size + 1):min(chunk * size, rows))
}

#' At most `most` elements of a vector, evenly spaced from the first to the last
#' @noRd
evenly_spaced <- function(values, most) {
  if (length(values) <= most) values else values[round(seq(1, length(values), length.out = most))]
}

#' `apply(values, 2, quantile, probabilities)` at a fraction of its cost
#'
#' @param discrete Logical: give values that occur (type 1) rather than interpolate (type 7)?
#' @noRd
column_quantiles <- function(values, probabilities, discrete = FALSE) {
  count <- nrow(values)
  position <- if (discrete) pmax(ceiling(count * probabilities - 1e-9), 1) else 1 + (count - 1) * probabilities
  ranks <- c(floor(position), ceiling(position))
  wanted <- unique(ranks)
  picked <- vapply(seq_len(ncol(values)), function(j) {
    column <- values[, j]
    if (anyNA(column)) NA_real_ * ranks else sort.int(column, partial = wanted)[ranks]
  }, as.numeric(ranks))
  below <- picked[seq_along(position), , drop = FALSE]
  above <- picked[-seq_along(position), , drop = FALSE]
  share <- position - floor(position)
  ifelse(below == above, below, (1 - share) * below + share * above)
}

# Scaled first, so that squares neither overflow nor vanish.
root_mean_square <- function(values) {
  size <- max(abs(values))
  if (size == 0) 0 else size * sqrt(mean((values / size)^2))
}
