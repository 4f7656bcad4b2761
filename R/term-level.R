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

# What carries the level of a centred smooth: the intercept, the main effect of its `by`, or a random intercept.
# The sampler holds the sum of a smooth's coefficients, weighted by `term$centring`, at zero. Its draws are then moved
# to average zero over the data, so that the carrier is a level that does not depend on the basis.

#' Give each curve of a factor `by` the `carrier`, a label, of an `re()` term with the same groups
#'
#' That term's prior shrinks the levels, so they must be those over the data already in the sampler.
#'
#' @param terms List from `build_terms()`.
#' @noRd
add_group_carriers <- function(terms, frame) {
  by_level <- vapply(terms, function(term) if (is.null(term$by_level)) NA_character_ else term$by, "")
  for (by in unique(by_level[!is.na(by_level)])) {
    groups <- Find(function(term) term$type == "re" && are_same_groups(frame[[term$variable]], frame[[by]]), terms)
    for (i in if (!is.null(groups)) which(by_level == by)) {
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

#' The columns of the frame whose smooths need no main effect
#' @noRd
carried_by_groups <- function(terms) {
  unique(unlist(lapply(terms, function(term) if (!is.null(term$carrier)) term$by)))
}

#' @param smooths List of the model's centred smooths.
#' @param columns Numeric matrix of the standardised linear columns, with 0 in rows that are not used.
#' @noRd
level_transfers <- function(smooths, model, columns) {
  decomposition <- NULL
  lapply(unname(smooths), function(term) {
    carrier <- if (is.null(term$by)) {
      list(positions = seq_len(ncol(columns)), amounts = as.numeric(model$linear$constant))
    } else if (is.null(term$carrier)) {
      if (is.null(decomposition)) decomposition <<- qr(columns)
      multiplier <- smooth_multiplier(term, model$frame) * used_rows(model) / term$multiplier_spread
      list(positions = seq_len(ncol(columns)), amounts = solve_columns(decomposition, multiplier))
    } else {
      list(positions = own_intercept(term, model), amounts = 1)
    }
    new_transfer(term$theta, term$level_basis, c(term$theta, carrier$positions), c(rep(-1, term$k), carrier$amounts))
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
  row <- match(1, smooth_multiplier(term, model$frame))
  groups$theta[group_positions(groups, as_groups(model$frame[[groups$variable]][row]))]
}

#' Undo the transfers of levels
#'
#' @param values Numeric vector of all parameters, from `standardise_parameters()`.
#' @noRd
centre_as_sampler <- function(model, values) {
  smooths <- Filter(function(term) term$centred, smooth_terms(model))
  levels <- utils::head(model$transfers, length(smooths))
  for (i in seq_along(levels)) levels[[i]]$weights <- proportions(smooths[[i]]$centring)
  drop(apply_transfers(rbind(values), levels))
}

#' Say where the added main effect of a factor `by` will not mean what users expect
#' @noRd
report_vague_levels <- function(model) {
  curves <- Filter(function(term) !is.null(term$by_level) && is.null(term$carrier), smooth_terms(model))
  for (by in unique(vapply(curves, `[[`, "", "by"))) {
    warn_if_groups_are_void(by, model)
    report_extrapolated_levels(Filter(function(term) term$by == by, curves), model)
  }
}

warn_if_groups_are_void <- function(by, model) {
  first <- match(model$frame[[by]], model$frame[[by]])
  for (term in Filter(function(term) term$type == "re", model$terms)) {
    groups <- as_groups(model$frame[[term$variable]])
    if (any(groups != groups[first])) next
    warn_gsbps(
      quoted(by), " gets a fixed effect to carry the levels of its curves, and that leaves nothing for ", term$label,
      ", whose groups hold its own. Add re(", by, ") to the formula, to make those levels random too.",
      class = "gsbps_undetermined_warning"
    )
  }
}

# A curve's average is mostly an extrapolation if its own range holds less than this share of all rows.
least_covered_share <- 0.5

#' @param curves List of the smooths of one factor `by`.
#' @noRd
report_extrapolated_levels <- function(curves, model) {
  narrow <- Filter(function(term) {
    ends <- range(smooth_rows(term, model)$x)
    x <- smooth_covariate(term, model$frame)[used_rows(model)]
    mean(x >= ends[1] & x <= ends[2]) < least_covered_share
  }, curves)
  if (length(narrow) == 0) return(invisible())
  inform_gsbps(
    "The coefficients of ", quoted(narrow[[1]]$by), " compare its curves over all values of ",
    quoted(narrow[[1]]$variable), ", most of which lie outside the data of ",
    show_values(unique(vapply(narrow, `[[`, "", "by_level"))), ". They will be uncertain; use predict() to compare ",
    "the groups where they have data.",
    class = "gsbps_level_message"
  )
}
