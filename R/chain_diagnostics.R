# The diagnostics that summary() reports, from all draws and in plain R.

# Each parameter costs about 10 ms, so among more than this many the fit's own check picks the coefficients to examine.
most_diagnosed <- 100
most_geweke_parameters <- 50

# Geweke's first window is a tenth of a chain, and its spectrum needs about ten draws.
fewest_geweke_draws <- 100

#' Rank-normalised R-hat, bulk ESS and tail ESS
#'
#' @param draws Numeric matrix of draws by variables, chain after chain.
#' @param chains Integer.
#' @noRd
diagnose_draws <- function(draws, chains) {
  values <- vapply(seq_len(ncol(draws)), function(j) {
    # posterior takes a spread below 1e-16 for a constant, whatever the unit. A power of 2 rescales without rounding.
    unit <- 2^floor(log2(max(abs(draws[, j]), .Machine$double.xmin)))
    by_chain <- matrix(draws[, j] / unit, ncol = chains)
    # Its warning that an ESS was capped is no news for a run of a few draws.
    suppressWarnings(c(posterior::rhat(by_chain), posterior::ess_bulk(by_chain), posterior::ess_tail(by_chain)))
  }, c(rhat = 0, ess_bulk = 0, ess_tail = 0))
  t(values)
}

#' The worst value in each column of `diagnose_draws()`
#' @noRd
worst_diagnostics <- function(diagnostics) {
  c(rhat = max(diagnostics[, "rhat"]), apply(diagnostics[, c("ess_bulk", "ess_tail"), drop = FALSE], 2, min))
}

#' The worst diagnostics among a term's coefficients and local weights
#' @noRd
term_diagnostics <- function(term, fit) {
  positions <- c(term$theta, term$omega)
  screen <- fit_info(fit)$diagnostics
  if (nrow(screen) > most_diagnosed) {
    goodness <- screen[positions, , drop = FALSE] * rep(c(-1, 1, 1), each = length(positions))
    # That check approximates ranks, so its runners-up are examined too.
    suspects <- 2 + min(length(positions) %/% 100, 20)
    positions <- positions[unique(c(apply(goodness, 2, order, na.last = FALSE)[seq_len(suspects), ]))]
  }
  worst_diagnostics(diagnose_draws(pooled_draws(fit, positions), length(fit)))
}

#' Geweke's z scores, as a matrix of parameters by chains; it has no rows if the chains are too short
#' @noRd
geweke_scores <- function(fit) {
  if (nrow(fit[[1]]) < fewest_geweke_draws) return(matrix(0, 0, length(fit)))
  positions <- evenly_spaced(seq_len(ncol(fit[[1]])), most_geweke_parameters)
  scores <- lapply(unclass(fit), function(chain) {
    draws <- .subset(chain, TRUE, positions, drop = FALSE)
    # coda takes a spread below 1e-8 for none.
    spread <- pmax(apply(draws, 2, stats::sd), .Machine$double.xmin)
    coda::geweke.diag(coda::mcmc(scale(draws, scale = spread)))$z
  })
  do.call(cbind, unname(scores))
}
