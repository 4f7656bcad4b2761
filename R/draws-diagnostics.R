# The diagnostics that summary() reports, from all draws and in plain R.

# Each parameter costs about 6 ms, so among more than this many the fit's own check picks the coefficients to examine.
most_diagnosed <- 30
most_geweke_parameters <- 50

# Geweke's first window is a tenth of a chain, and its spectrum needs about ten draws.
fewest_geweke_draws <- 100

#' Rank-normalised R-hat, bulk ESS and tail ESS
#'
#' @param draws Numeric matrix of draws by variables, chain after chain.
#' @param chains Integer.
#' @noRd
diagnose_draws <- function(draws, chains) {
  columns <- lapply(stats::setNames(nm = c("rhat", "ess_bulk", "ess_tail")), diagnostic, draws, chains)
  do.call(cbind, columns)
}

#' One of them, for each column
#'
#' @param name String, that of posterior's function.
#' @noRd
diagnostic <- function(name, draws, chains) {
  measure <- getExportedValue("posterior", name)
  vapply(seq_len(ncol(draws)), function(j) {
    # posterior takes a spread below 1e-16 for a constant, whatever the unit. A power of 2 rescales without rounding.
    unit <- 2^floor(log2(max(abs(draws[, j]), .Machine$double.xmin)))
    # Its warning that an ESS was capped is no news for a run of a few draws.
    suppressWarnings(measure(matrix(draws[, j] / unit, ncol = chains)))
  }, 0)
}

#' The worst value in each column of `diagnose_draws()`
#' @noRd
worst_diagnostics <- function(diagnostics) {
  c(rhat = max(diagnostics[, "rhat"]), apply(diagnostics[, c("ess_bulk", "ess_tail"), drop = FALSE], 2, min))
}

#' The worst diagnostics among a term's coefficients and local weights
#' @noRd
term_diagnostics <- function(term, fit) {
  positions <- c(term$theta, hyperparameter_positions(list(term), "local"))
  screen <- fit_info(fit)$diagnostics
  # That check approximates ranks, so its runners-up are examined too.
  count <- if (nrow(screen) > most_diagnosed) 2 + min(length(positions) %/% 100, 20) else length(positions)
  signs <- c(rhat = -1, ess_bulk = 1, ess_tail = 1)
  vapply(names(signs), function(name) {
    suspects <- utils::head(positions[order(signs[[name]] * screen[positions, name], na.last = FALSE)], count)
    signs[[name]] * min(signs[[name]] * diagnostic(name, pooled_draws(fit, suspects), length(fit)))
  }, 0)
}

#' Geweke's z scores, as a matrix of parameters by chains; it has no rows if the chains are too short
#' @noRd
geweke_scores <- function(fit) {
  if (nrow(fit[[1]]) < fewest_geweke_draws) return(matrix(0, 0, length(fit)))
  positions <- evenly_spaced(seq_len(ncol(fit[[1]])), most_geweke_parameters)
  # The windows are coda's, which counts iterations and not draws.
  times <- c(stats::time(fit[[1]]))
  ends <- range(times)
  windows <- list(times <= ceiling(ends[1] + 0.1 * diff(ends)), times >= floor(ends[2] - 0.5 * diff(ends)))
  scores <- lapply(unclass(fit), function(chain) {
    draws <- .subset(chain, TRUE, positions, drop = FALSE)
    draws <- t(t(draws) / pmax(apply(abs(draws), 2, max), .Machine$double.xmin))
    parts <- lapply(windows, function(rows) draws[rows, , drop = FALSE])
    (colMeans(parts[[1]]) - colMeans(parts[[2]])) / sqrt(variance_of_means(parts[[1]]) + variance_of_means(parts[[2]]))
  })
  do.call(cbind, unname(scores))
}

#' From the autoregression of least AIC, as `coda::spectrum0.ar()` has it, but for all columns at once
#'
#' @param draws Numeric matrix.
#' @noRd
variance_of_means <- function(draws) {
  count <- nrow(draws)
  orders <- seq_len(min(count - 1, floor(10 * log10(count))))
  covariances <- fourier_covariances(draws - rep(colMeans(draws), each = count))
  noise <- covariances[, 1]
  best <- list(aic = count * log(noise), spectrum = noise * count / (count - 1))
  weights <- covariances[, 0, drop = FALSE]
  # The recursion of Levinson and Durbin.
  for (order in orders) {
    earlier <- rev(seq_len(order - 1))
    partial <- (covariances[, order + 1] - rowSums(weights * covariances[, earlier + 1, drop = FALSE])) / noise
    weights <- cbind(weights - partial * weights[, earlier, drop = FALSE], partial)
    noise <- pmax(noise * (1 - partial^2), 0)
    better <- which(count * log(noise) + 2 * order < best$aic)
    best$aic[better] <- (count * log(noise) + 2 * order)[better]
    best$spectrum[better] <- (noise * count / (count - order - 1) / (1 - rowSums(weights))^2)[better]
  }
  best$spectrum / count
}

#' The autocovariances of centred columns, as a matrix of columns by lags from 0
#' @noRd
fourier_covariances <- function(centred) {
  size <- stats::nextn(2 * nrow(centred))
  power <- Mod(stats::mvfft(rbind(centred, matrix(0, size - nrow(centred), ncol(centred)))))^2
  t(Re(stats::mvfft(power))) / size / nrow(centred)
}
