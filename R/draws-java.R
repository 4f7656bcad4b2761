# Large summaries go to Java if this process has started it anyway. The results are those of R, but for rounding.

# Below this many draws times rows, R is quick enough.
least_java_numbers <- 1e7

# A call to Java takes this many of R's chunks, which is a fraction of a second.
chunks_per_java_call <- 128

#' @return A matrix like that of `summarise_chunks()`, with NA in the rows that are left to R; or NULL for all.
#' @noRd
summary_in_java <- function(target, frame, request) {
  fit <- target$source$fit
  if (is.null(fit) || !suits_java(fit, frame, request)) return(NULL)
  model <- fit_model(fit)
  rows <- which(!unfitted_rows(model$terms, frame, model$frame))
  thetas <- lapply(unname(model$terms), function(term) pooled_draws(fit, term$theta))
  coefficients <- do.call(cbind, c(list(linear_draws(fit), 1), thetas))
  banded <- request$interval != "none"
  summaries <- new_row_summaries(coefficients, target$source$link, if (banded) (1 - request$level) / 2 else 0)
  figures <- map_chunks(length(rows), request$count / chunks_per_java_call, function(chunk) {
    summarise_rows(summaries, sparse_design(model, take_rows(frame, rows[chunk])), choose_cores(NULL))
  })
  figures <- do.call(rbind, c(list(matrix(0, 0, 4)), figures))
  figures[, 3:4] <- target$back(figures[, 3:4])
  result <- empty_summary(nrow(frame), banded, !target$linear && !isTRUE(request$means))
  result[rows, ] <- cbind(figures[, seq_len(if (banded) 4 else 1), drop = FALSE], 0 * rows)[, seq_len(ncol(result))]
  result
}

suits_java <- function(fit, frame, request) {
  is_large <- as.numeric(nrow(frame)) * request$count >= least_java_numbers && request$count == draw_count(fit)
  is_plain <- request$interval != "simultaneous" && !isTRUE(request$medians) && !is_composite(fit_model(fit))
  is_large && is_plain && has_room_in_java(16 * as.numeric(request$count) * ncol(fit[[1]]))
}

#' The linear columns, the offset and the terms' columns, as a sparse matrix with a column for each row of the frame
#' @noRd
sparse_design <- function(model, frame) {
  offset <- total_offset(frame, intersect(model$offsets, names(frame)))
  linear <- cbind(linear_matrix(model$linear, frame), if (is.null(offset)) 0 else offset)
  terms <- lapply(unname(model$terms), function(term) as_sparse(term_type(term)$design(term, frame)))
  Matrix::t(do.call(cbind, c(list(as_sparse(linear)), terms)))
}
