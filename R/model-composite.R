# The composite link (Eilers, 2007): each row of the frame observes a weighted sum of latent means, as a report adds up
# the infections of several days. `model$composite` is NULL in other models, and otherwise a list of
#
# latent    a frame of the latent rows, on which the linear part and the terms are evaluated
# entries   a data frame of the weights: each one's `observation` (in order), `latent` row and `weight`
# outer     the labels of the last terms, which are evaluated on the frame instead, and multiply the sum
# scaled    logical, the rows of the frame for which those terms hold
#
# The frame numbers its rows in the column "(observation)". New data lack it, and get the latent predictor.
# In a model without weights or outer terms, entries may go on past the frame's rows. Those observations are counts of
# 0 that only the sampler sees: they say where the latent means are small, and are no part of the data.

#' Make a model composite
#'
#' @param model A model with a log link, positive weights and no offset, whose smooths' ranges enclose the latent rows.
#' @param latent,entries Data frames; see above.
#' @param outer Character vector.
#' @param scaled Logical vector.
#' @noRd
with_composite_link <- function(model, latent, entries, outer = character(), scaled = logical(nrow(model$frame))) {
  model$frame[["(observation)"]] <- seq_len(nrow(model$frame))
  entries <- entries[entries$weight > 0, ]
  entries <- list2DF(lapply(entries, `[`, order(entries$observation, entries$latent)))
  model$composite <- list(latent = latent, entries = entries, outer = outer, scaled = scaled)
  model
}

is_composite <- function(model) {
  !is.null(model$composite)
}

#' The terms of the predictor that new data get: all, or the latent ones
#' @noRd
inner_terms <- function(model) {
  model$terms[!names(model$terms) %in% model$composite$outer]
}

#' The rows on which a term is evaluated
#'
#' @param term An element of the model's `terms`, or NULL for the linear part.
#' @noRd
term_frame <- function(model, term = NULL) {
  if (is_composite(model) && !isTRUE(term$label %in% model$composite$outer)) model$composite$latent else model$frame
}

#' What `gsbps.likelihood.CompositeLikelihood` reads beside the response, and the number of `outer` terms
#' @noRd
composite_input <- function(model) {
  entries <- model$composite$entries
  list(
    arrays = list(
      lengths = tabulate(entries$observation), columns = entries$latent - 1L, values = entries$weight,
      scaled = which(model$composite$scaled) - 1L
    ),
    outer = length(model$composite$outer)
  )
}

#' The derivative of each observation's link by a design's coefficients
#'
#' @param design Sparse matrix of the rows of `term_frame()` by the coefficients of `term`.
#' @param latent_means Numeric vector, at which the link is made linear.
#' @noRd
observed_design <- function(model, design, term, latent_means) {
  if (!is_composite(model)) return(design)
  if (isTRUE(term$label %in% model$composite$outer)) return(design * model$composite$scaled)
  entries <- model$composite$entries
  entries <- entries[entries$observation <= nrow(model$frame), ]
  parts <- entries$weight * latent_means[entries$latent]
  shares <- parts / rowsum(parts, entries$observation)[entries$observation]
  Matrix::sparseMatrix(entries$observation, entries$latent, x = shares, dims = c(nrow(model$frame), nrow(design))) %*%
    design
}
