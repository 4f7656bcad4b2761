# Beta proportions, and binomial ones whose probability is beta. The two shapes are mu phi and (1 - mu) phi.

beta_distribution <- function() {
  with_shapes <- function(f, x, mu, p, ...) f(x, inside_unit(mu) * p$phi, (1 - inside_unit(mu)) * p$phi, ...)
  list(
    parameters = list(phi = c(0, Inf)), typical = c(phi = log(10)), synonyms = c("betar", "betaregression", "betareg"),
    variance = function(mu, w, p) mu * (1 - mu) / (1 + p$phi),
    log_density = function(y, mu, w, p) w * with_shapes(stats::dbeta, y, mu, p, log = TRUE),
    cdf = function(y, mu, w, p, strict) with_shapes(stats::pbeta, y, mu, p),
    log_tail = function(y, mu, w, p, above) with_shapes(stats::pbeta, y, mu, p, lower.tail = !above, log.p = TRUE),
    # qbeta() warns of its last digits where a shape is tiny.
    quantile = function(u, mu, w, p) suppressWarnings(with_shapes(stats::qbeta, u, mu, p)),
    random = function(n, mu, w, p) inside_unit(with_shapes(stats::rbeta, n, mu, p))
  )
}

inside_unit <- function(x) {
  pmin(pmax(x, 1e-290), 1 - .Machine$double.eps)
}

share_response <- function() {
  response_kind("share", read_shares, weighted = FALSE, is_share = TRUE)
}

read_shares <- function(values, weights, rows, name) {
  response <- read_real(values, weights, rows, name)
  y <- response$y
  rule <- paste("Under the beta family the response", quoted(name), "must lie strictly between 0 and 1")
  check_rows(y >= 0 & y <= 1, rule, y, rows, if (all(y >= 0 & y <= 100)) "Divide percentages by 100.")
  check_rows(y > 0 & y < 1, rule, y, rows, paste(
    "For successes out of trials, use family = \"betabinomial\". If 0 and 1 are rounded values, move them inside, as",
    "(y * (n - 1) + 0.5) / n does for n rows, or censor them with Surv() at a limit inside, such as 0.995."
  ))
  check_varies(y, name)
  response
}

betabinomial_distribution <- function() {
  list(
    parameters = list(phi = c(0, Inf)), typical = c(phi = log(10)), synonyms = c("betabinom", "betabin"),
    variance = function(mu, w, p) mu * (1 - mu) * (w + p$phi) / (w * (1 + p$phi)),
    log_density = function(y, mu, w, p) betabinomial_log_mass(round(y * w), w, inside_unit(mu), p$phi),
    cdf = function(y, mu, w, p, strict) betabinomial_cdf(round(y * w) - strict, w, inside_unit(mu), p$phi),
    random = function(n, mu, w, p) stats::rbinom(n, w, stats::rbeta(n, mu * p$phi, (1 - mu) * p$phi)) / w
  )
}

# Each factor is gamma(x + k) / (gamma(x) k!), which lbeta() keeps precise however large x is.
betabinomial_log_mass <- function(successes, trials, mu, phi) {
  factor <- function(x, k) -lbeta(x, k + 1) - log(x + k)
  factor(mu * phi, successes) + factor((1 - mu) * phi, trials - successes) - factor(phi, trials)
}

# Past this many successes and failures, a beta distribution with the same two moments is as good.
most_summed_successes <- 2000

#' The masses are summed from the nearer end
#' @noRd
betabinomial_cdf <- function(successes, trials, mu, phi) {
  row <- data.frame(k = c(successes), n = c(trials), mu = c(mu), phi = c(phi))
  mirrored <- row$k > row$n / 2
  last <- ifelse(mirrored, row$n - row$k - 1, row$k)
  chance <- ifelse(mirrored, 1 - row$mu, row$mu)
  long <- last > most_summed_successes
  sums <- numeric(nrow(row))
  for (k in seq_len(max(0, last[!long] + 1)) - 1) {
    i <- which(last >= k & !long)
    sums[i] <- sums[i] + exp(betabinomial_log_mass(k, row$n[i], chance[i], row$phi[i]))
  }
  size <- (row$phi * (row$n - 1) / (row$n + row$phi))[long]
  sums[long] <- stats::pbeta((last[long] + 0.5) / row$n[long], chance[long] * size, (1 - chance[long]) * size)
  pmin(pmax(ifelse(mirrored, 1 - sums, sums), 0), 1)
}

clustered_response <- function() {
  replace(binomial_response(), "read", list(read_clusters))
}

read_clusters <- function(values, weights, rows, name) {
  if (NCOL(values) == 2 && !is.null(weights)) {
    stop_gsbps("The betabinomial family takes no `weights` beside cbind(). Repeat the rows that occur several times.")
  }
  response <- read_proportions(values, weights, rows, name)
  trials <- response$weights
  check_rows(is_whole(c(trials, 1)), "The trials in `weights` must be whole numbers", trials, rows)
  if (!any(trials > 1)) {
    stop_gsbps(
      "Every row of ", quoted(name), " is a single trial, which says nothing of overdispersion. Use family = ",
      "binomial(), with re() for clusters; or give each cluster's totals as cbind(successes, failures)."
    )
  }
  response
}
