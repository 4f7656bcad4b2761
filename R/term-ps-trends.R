# What a smooth's penalty does not see, and what a common smooth shares with the curves of a factor's levels.

#' The coefficients of a constant and, unless the smooth is cyclic, of each power below its order, in columns
#' @noRd
unpenalised_powers <- function(term) {
  outer(seq(-1, 1, length.out = term$k), seq_len(term$k - penalty_rank(term)) - 1, `^`)
}

penalty_rank <- function(term) {
  term$k - if (term$cyclic) 1 else term$order
}

# A smooth with a shape takes part in no transfer, which would tilt its draws.
smooth_trends <- function(term, model) {
  if (!has_shape(term)) polynomial_trends(term, model)
}

polynomial_trends <- function(term, model) {
  powers <- unpenalised_powers(term)[, -1, drop = FALSE]
  if (!is_centred(term) || ncol(powers) == 0) return(NULL)
  own <- smooth_rows(term, model)
  basis <- sparse_basis(term, own$x)
  run <- new_run(basis$index, basis$weight * own$multiplier, term$k)
  new_trends(own$rows, run, powers, saturated = length(unique(own$x)) <= term$order)
}

#' Beside the curves of a factor's levels, a common smooth on the same basis takes their average
#'
#' Only the priors could say which of them a bend belongs to, so each term would be far less certain than their sum.
#' @noRd
smooth_transfers <- function(smooths, model, linear) {
  by_level <- Filter(function(term) !is.null(term$by_level) && !is_difference(term), smooths)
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
