# Terms overlap: a smooth can hold a constant as the intercept does, and two smooths can hold the same line. A transfer
# moves such a part from one term to others in every draw. The predictor stays as it is, and each coefficient gets one
# meaning. `model$transfers` lists them in the order in which they are made, on the sampler's scale.
#
# The constant is a term's level. A type whose basis adds up to 1, as B-splines do, gives its terms these parts:
# * `mean_basis`, `level_basis`: the basis averaged over the term's own rows, and over all rows
# * `centred`: does the sampler hold the sum of the coefficients, weighted by `centring`, at zero?
# A centred term's draws are then moved to average zero over the data, so that what carries its level does not depend
# on the basis. That is the intercept, the main effect of its `by`, or the random intercepts named by its `carrier`.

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

is_centred <- function(term) {
  isTRUE(term$centred)
}

level_constraint <- function(term) {
  if (is_centred(term)) term$centring
}

needs_intercept <- function(term) {
  is_centred(term) && is.null(term[["by"]])
}

#' The term with a constraint on the plain sum of its coefficients, if it can hold a level
#' @noRd
with_even_centring <- function(term) {
  if (!is.null(term$centred)) term$centring <- rep(1, length(term$coefficients))
  term
}

#' What a term's coefficients average over its own rows, in each draw; 0 if nothing else could show that level
#'
#' @param theta Numeric matrix of draws by its coefficients.
#' @noRd
own_level <- function(term, theta, model) {
  has_taker <- is.null(term[["by"]]) || length(by_main_effect(term, model)) > 0
  if (has_taker && !is.null(term$mean_basis)) drop(theta %*% term$mean_basis) else numeric(nrow(theta))
}

#' Give each centred term of a factor `by` the `carrier`, a label, of random intercepts for the same groups
#'
#' Their prior shrinks the levels, so these must be those over the data already in the sampler.
#'
#' @param terms List from `build_terms()`.
#' @noRd
add_group_carriers <- function(terms, frame) {
  carried <- vapply(terms, function(term) is_centred(term) && !is.null(term$by_level), NA)
  for (by in by_columns(terms[carried])) {
    groups <- Find(function(term) are_same_groups(term_type(term)$intercepts(term, frame), frame[[by]]), terms)
    for (i in if (!is.null(groups)) which(carried)) {
      if (terms[[i]]$by != by) next
      terms[[i]][c("carrier", "centring")] <- list(groups$label, positive_weights(terms[[i]]$level_basis))
    }
  }
  terms
}

are_same_groups <- function(one, other) {
  identical(match(one, one), match(other, other))
}

#' The sampler divides by the weights. It loses no digits where they fade at the ends, but does in a deep gap
#'
#' @param weights Numeric vector, 0 or more.
#' @noRd
positive_weights <- function(weights) {
  rim <- pmin(cummax(weights), rev(cummax(rev(weights))))
  pmax(weights, rim / 100, max(weights) / 1e6) * length(weights)
}

#' The `by` columns that need no main effect
#' @noRd
carried_by_groups <- function(terms) {
  by_columns(Filter(function(term) !is.null(term$carrier), terms))
}

#' One transfer for each centred term
#'
#' @param linear List of the `positions` of the linear coefficients and their standardised `columns`, a numeric matrix
#'   with 0 in rows that are not used.
#' @noRd
level_transfers <- function(model, linear) {
  decomposition <- NULL
  lapply(unname(Filter(is_centred, model$terms)), function(term) {
    carrier <- if (is.null(term[["by"]])) {
      list(positions = linear$positions, amounts = as.numeric(model$linear$constant))
    } else if (is.null(term$carrier)) {
      if (is.null(decomposition)) decomposition <<- qr(linear$columns)
      multiplier <- by_multiplier(term, model$frame) * used_rows(model) / term$multiplier_spread
      list(positions = linear$positions, amounts = solve_columns(decomposition, multiplier))
    } else {
      list(positions = own_intercept(term, model), amounts = 1)
    }
    given_up <- rep(-1, length(term$theta))
    new_transfer(term$theta, term$level_basis, c(term$theta, carrier$positions), c(given_up, carrier$amounts))
  })
}

#' The coefficients by which some columns make a vector, with 0 for those that are redundant
#'
#' @param decomposition The columns' `qr()`.
#' @noRd
solve_columns <- function(decomposition, values) {
  coefficients <- qr.coef(decomposition, values)
  replace(coefficients, is.na(coefficients), 0)
}

own_intercept <- function(term, model) {
  groups <- model$terms[[term$carrier]]
  row <- take_rows(model$frame, match(TRUE, active_rows(term, model$frame)))
  groups$theta[term_type(groups)$intercepts(groups, row)]
}

#' Undo the transfers of levels, which come first
#'
#' @param values Numeric vector of all parameters, from `standardise_parameters()`.
#' @noRd
centre_as_sampler <- function(model, values) {
  centred <- Filter(is_centred, model$terms)
  levels <- utils::head(model$transfers, length(centred))
  for (i in seq_along(levels)) levels[[i]]$weights <- proportions(centred[[i]]$centring)
  drop(apply_transfers(rbind(values), levels))
}
