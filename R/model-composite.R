# The composite link (Eilers, 2007): each row of the frame observes a weighted sum of latent means, as a report adds up
# the infections of several days. `model$composite` is NULL in other models, and otherwise a list of
#
# latent    a frame of the latent rows, on which the linear part and the terms are evaluated
# entries   a data frame of the weights: each one's `observation` (in order), `latent` row and `weight`
# outer     NULL, or a list: the `labels` of the last terms, which multiply the sum; the `frame` on which those are
#           evaluated instead; and each observation's row of it in `rows`, NA where they do not hold
#
# The frame numbers its rows in the column "(observation)". New data lack it, and get the latent predictor.
# In a model without weights or outer terms, entries may go on past the frame's rows. Those observations are counts of
# 0 that only the sampler sees: they say where the latent means are small, and are no part of the data.

#' Make a model composite
#'
#' @param model A model with a log link, positive weights and no offset, whose smooths' ranges enclose the latent rows.
#' @param latent,entries Data frames; see above.
#' @param outer List or NULL; see above.
#' @noRd
with_composite_link <- function(model, latent, entries, outer = NULL) {
  model$frame[["(observation)"]] <- seq_len(nrow(model$frame))
  entries <- entries[entries$weight > 0, ]
  entries <- list2DF(lapply(entries, `[`, order(entries$observation, entries$latent)))
  model$composite <- list(latent = latent, entries = entries, outer = outer)
  model
}

is_composite <- function(model) {
  !is.null(model$composite)
}

#' The terms of the predictor that new data get: all, or the latent ones
#' @noRd
inner_terms <- function(model) {
  model$terms[!names(model$terms) %in% model$composite$outer$labels]
}

#' The rows on which a term is evaluated
#'
#' @param term An element of the model's `terms`, or NULL for the linear part.
#' @noRd
term_frame <- function(model, term = NULL) {
  if (!is_composite(model)) return(model$frame)
  if (is_outer(model, term)) model$composite$outer$frame else model$composite$latent
}

is_outer <- function(model, term) {
  isTRUE(term$label %in% model$composite$outer$labels)
}

outer_rows <- function(model) {
  if (is.null(model$composite$outer)) rep(NA_integer_, nrow(model$frame)) else model$composite$outer$rows
}

#' What `gsbps.likelihood.CompositeLikelihood` reads beside the response, and the number of `outer` terms
#' @noRd
composite_input <- function(model) {
  entries <- model$composite$entries
  rows <- outer_rows(model)[seq_len(max(entries$observation))]
  list(
    arrays = list(
      composition = sparse_input(entries$observation, entries$latent, entries$weight),
      outer_rows = replace(rows, is.na(rows), 0L) - 1L
    ),
    outer = length(model$composite$outer$labels)
  )
}

#' The derivative of each observation's link by a design's coefficients
#'
#' @param design Sparse matrix of the rows of `term_frame()` by the coefficients of `term`.
#' @param latent_means Numeric vector, at which the link is made linear.
#' @noRd
observed_design <- function(model, design, term, latent_means) {
  if (!is_composite(model)) return(design)
  rows <- outer_rows(model)
  if (is_outer(model, term)) return(design[replace(rows, is.na(rows), 1L), , drop = FALSE] * !is.na(rows))
  entries <- model$composite$entries
  entries <- entries[entries$observation <= nrow(model$frame), ]
  parts <- entries$weight * latent_means[entries$latent]
  shares <- parts / rowsum(parts, entries$observation)[entries$observation]
  Matrix::sparseMatrix(entries$observation, entries$latent, x = shares, dims = c(nrow(model$frame), nrow(design))) %*%
    design
}
