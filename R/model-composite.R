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

#' The model with its empty observations as rows of the response
#' @noRd
with_all_observations <- function(model) {
  empty <- max(model$composite$entries$observation) - nrow(model$frame)
  weights <- c(model_weights(model), rep(1, empty))
  model$response[c("y", "weights")] <- list(c(model$response$y, numeric(empty)), weights)
  model
}

#' The designs of the `latent` rows and of the observations' `outer` terms, each with a column for every coefficient
#'
#' @param designs List of sparse matrices, for the linear part and each term, on the rows of `term_frame()`.
#' @noRd
composite_designs <- function(model, designs) {
  outer <- c(FALSE, names(model$terms) %in% model$composite$outer$labels)
  rows <- outer_rows(model)[seq_len(max(model$composite$entries$observation))]
  zeros <- function(design, count) Matrix::sparseMatrix(integer(), integer(), x = 0, dims = c(count, ncol(design)))
  chosen <- function(design) design[replace(rows, is.na(rows), 1L), , drop = FALSE] * !is.na(rows)
  list(
    latent = do.call(cbind, c(designs[!outer], lapply(designs[outer], zeros, nrow(model$composite$latent)))),
    outer = do.call(cbind, c(lapply(designs[!outer], zeros, length(rows)), lapply(designs[outer], chosen)))
  )
}

#' Each observation's sum of latent means, and the sparse matrix of each latent row's `shares` in it
#' @noRd
compose_means <- function(model, latent_means) {
  entries <- model$composite$entries
  parts <- entries$weight * latent_means[entries$latent]
  sums <- pmax(c(rowsum(parts, entries$observation)), .Machine$double.xmin)
  size <- c(length(sums), length(latent_means))
  shares <- parts / sums[entries$observation]
  list(sums = sums, shares = Matrix::sparseMatrix(entries$observation, entries$latent, x = shares, dims = size))
}

#' Like `penalised_posterior()`
#'
#' @param design List from `composite_designs()`.
#' @noRd
composite_posterior <- function(model, design, precision, likelihood) {
  at <- function(free) {
    composed <- compose_means(model, exp(as.vector(design$latent %*% free)))
    c(composed, list(link = log(composed$sums) + as.vector(design$outer %*% free)))
  }
  derivatives <- function(free, concave = FALSE) {
    point <- at(free)
    rows <- likelihood$derivatives(point$link)
    averaged <- point$shares %*% design$latent
    slopes <- averaged + design$outer
    curvature <- posterior_curvature(slopes, precision, rows$curvature, concave)
    # The link bends too: its second derivative is the variance of the latent design under the shares.
    if (!concave) {
      curvature <- curvature + Matrix::crossprod(averaged, averaged * rows$gradient) -
        Matrix::crossprod(design$latent, design$latent * as.vector(rows$gradient %*% point$shares))
    }
    list(gradient = as.vector(rows$gradient %*% slopes) - precision %*% free, curvature = as.matrix(curvature))
  }
  value <- function(free) sum(likelihood$value(at(free)$link)) - sum(free * (precision %*% free)) / 2
  list(value = value, derivatives = derivatives)
}
