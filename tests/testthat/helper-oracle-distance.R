# Holds a fit against a grid_oracle().

# With fewer effective draws, the oracle's weights are too uneven to tell its own error.
least_oracle_ess <- 500

#' A fit's draws in the form of the oracle's
as_oracle_draws <- function(fit, oracle) {
  draws <- as.matrix(fit)
  names <- c(grep("^lambda", colnames(draws), value = TRUE), setdiff(names(oracle$axes), ""))
  scales <- vapply(seq_along(names), function(i) oracle$axes[[i]]$free(draws[, names[i]]), draws[, 1])
  list(curve = predict(fit, type = "link", draws = TRUE), scales = scales)
}

#' The valleys of one scale's posterior, each at least a log unit below a hill on either side
oracle_valleys <- function(oracle, axis = 1) {
  nodes <- oracle$axes[[axis]]$nodes
  mass <- tapply(oracle$weight, factor(match(oracle$scales[, axis], nodes), seq_along(nodes)), sum, default = 0)
  # A hill of a few stray weights is not a mode.
  deep <- rle(as.vector(pmin(cummax(mass), rev(cummax(rev(mass)))) > exp(1) * mass + 1e-4))
  ends <- cumsum(deep$lengths)
  vapply(which(deep$values), function(run) {
    within <- ends[run] - seq_len(deep$lengths[run]) + 1
    stats::median(nodes[within][mass[within] == min(mass[within])])
  }, 0)
}

#' The share of each mode of a log(lambda), from the wiggliest to the smoothest
oracle_shares <- function(oracle, axis = 1) {
  as.vector(tapply(oracle$weight, findInterval(oracle$scales[, axis], oracle_valleys(oracle, axis)), sum))
}

#' A function from draws to the quantities whose means are compared
#'
#' They are the curve at 25 rows and the scales, their squares about the oracle's means, and whether each scale is
#' below each of its valleys. Values are clipped at four standard deviations, in fit and oracle alike: otherwise one
#' rightful draw from a remote mode of mass 1e-5 would outweigh thousands, and the means would be far from normal.
oracle_probes <- function(oracle) {
  rows <- unique(round(seq(1, ncol(oracle$curve), length.out = 25)))
  values <- function(draws) cbind(draws$curve[, rows], draws$scales)
  centre <- colSums(oracle$weight * values(oracle))
  spread <- sqrt(colSums(oracle$weight * sweep(values(oracle), 2, centre)^2))
  valleys <- lapply(seq_along(oracle$axes), oracle_valleys, oracle = oracle)
  function(draws) {
    deviations <- pmin(pmax(scale(values(draws), centre, spread), -4), 4)
    below <- lapply(seq_along(valleys), function(axis) outer(draws$scales[, axis], valleys[[axis]], `<`))
    do.call(cbind, c(list(deviations, deviations^2), below))
  }
}

#' The largest error of a fit, in the Monte Carlo standard errors of fit and oracle together
#'
#' The spread of each quantity is the oracle's, so a rare mode that a run happens to miss is not held against it.
#'
#' @param ess Number of effective draws to credit the fit with; NULL for as many as it has, but at least the 400 that
#'   a silent fit promises.
#' @return A number, or NA if the oracle is too rough to judge.
distance_from_oracle <- function(fit, oracle, ess = NULL) {
  if (oracle$ess < least_oracle_ess) return(NA_real_)
  probes <- oracle_probes(oracle)
  truth <- probes(oracle)
  means <- colSums(oracle$weight * truth)
  squares <- sweep(truth, 2, means)^2
  sampled <- probes(as_oracle_draws(fit, oracle))
  # posterior warns when it caps the effective size of draws that alternate, as jumps between even modes do.
  if (is.null(ess)) ess <- pmax(suppressWarnings(monte_carlo_means(sampled, coda::nchain(fit)))$ess, 400, na.rm = TRUE)
  # The two draws of an antithetic pair have the same square, so they count as one.
  variance <- colSums(oracle$weight * squares) / ess + 2 * colSums(oracle$weight^2 * squares)
  max(abs(colMeans(sampled) - means) / sqrt(variance))
}
