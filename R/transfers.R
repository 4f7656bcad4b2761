# Terms overlap: a smooth can hold a constant as the intercept does, and two smooths can hold the same line. A transfer
# moves such a part from one term to others in every draw. The predictor stays as it is, and each coefficient gets one
# meaning. `model$transfers` lists them in the order in which they are made, on the sampler's scale.

#' The amount `sum(weights * draw[from])` times `direction` is added to `draw[to]`
#'
#' @param from,to Integer vectors of positions among the parameters.
#' @param weights,direction Numeric vectors of the same lengths.
#' @noRd
new_transfer <- function(from, weights, to, direction) {
  moved <- abs(direction) > 1e-12 * max(abs(direction))
  list(from = from, weights = weights, to = to[moved], direction = unname(direction[moved]))
}

#' @param draws Numeric matrix of draws by parameters.
#' @param transfers List of results of `new_transfer()`.
#' @noRd
apply_transfers <- function(draws, transfers) {
  for (transfer in transfers) {
    # Not a matrix product, whose rounding would depend on how many draws come at once.
    amounts <- rowSums(draws[, transfer$from, drop = FALSE] * rep(transfer$weights, each = nrow(draws)))
    draws[, transfer$to] <- draws[, transfer$to] + tcrossprod(amounts, transfer$direction)
  }
  draws
}

#' The transfers of a model that has its `parameters`: each centred smooth's level, then trends, then average curves
#' @noRd
plan_transfers <- function(model) {
  smooths <- Filter(function(term) term$centred, smooth_terms(model))
  if (length(smooths) == 0) return(list())
  columns <- standardise_columns(linear_matrix(model$linear, model$frame), model$linear)
  columns <- matrix(as.numeric(unlist(columns)), nrow(model$frame))
  columns[!used_rows(model), ] <- 0
  c(level_transfers(smooths, model, columns), trend_transfers(smooths, model, columns), average_transfers(model))
}

#' Beside the curves of a factor's levels, a common smooth on the same basis takes their average
#'
#' Only the priors could say which of them a bend belongs to, so each term would be far less certain than their sum.
#' @noRd
average_transfers <- function(model) {
  smooths <- unname(smooth_terms(model))
  by_level <- Filter(function(term) !is.null(term$by_level), smooths)
  basis <- c("variable", "k", "order", "range", "cyclic")
  unlist(lapply(unname(split(by_level, vapply(by_level, `[[`, 0L, "source"))), function(curves) {
    common <- Find(function(term) is.null(term$by) && identical(term[basis], curves[[1]][basis]), smooths)
    if (is.null(common)) return(NULL)
    shares <- proportions(vapply(curves, function(term) length(smooth_rows(term, model)$rows), 0))
    positions <- vapply(curves, `[[`, common$theta, "theta")
    lapply(seq_len(common$k), function(j) {
      new_transfer(positions[j, ], shares, c(positions[j, ], common$theta[j]), c(rep(-1, length(curves)), 1))
    })
  }), recursive = FALSE)
}
