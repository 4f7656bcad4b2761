# The distributions behind family_table(). In each function `mu` is the inverse link of the linear predictor, `w` the
# positive weight and `p` the named list of the family's parameters. `parameters` gives their bounds, in Java's order.
# For counts a weight multiplies the log likelihood and leaves the distribution alone.

poisson_distribution <- function() {
  list(
    parameters = list(),
    variance = function(mu, w, p) mu,
    log_density = function(y, mu, w, p) w * stats::dpois(y, mu, log = TRUE),
    cdf = function(y, mu, w, p, strict) stats::ppois(y - strict, mu),
    random = function(n, mu, w, p) stats::rpois(n, mu)
  )
}

negbin_distribution <- function() {
  list(
    parameters = list(rho = c(0, Inf)),
    variance = function(mu, w, p) mu + mu^2 / p$rho,
    log_density = function(y, mu, w, p) w * stats::dnbinom(y, size = p$rho, mu = mu, log = TRUE),
    cdf = function(y, mu, w, p, strict) stats::pnbinom(y - strict, size = p$rho, mu = mu),
    random = function(n, mu, w, p) stats::rnbinom(n, size = p$rho, mu = mu)
  )
}

zip_distribution <- function() {
  list(
    parameters = list(zi = c(0, 1)),
    link_of_mean = function(eta, p) eta + log1p(-p$zi),
    variance = function(mu, w, p) (1 - p$zi) * mu * (1 + p$zi * mu),
    log_density = function(y, mu, w, p) {
      counted <- log1p(-p$zi) + stats::dpois(y, mu, log = TRUE)
      w * ifelse(rep_len(y == 0, length(counted)), log(p$zi + exp(counted)), counted)
    },
    cdf = function(y, mu, w, p, strict) p$zi * (y - strict >= 0) + (1 - p$zi) * stats::ppois(y - strict, mu),
    random = function(n, mu, w, p) stats::rpois(n, mu) * (stats::runif(n) >= p$zi)
  )
}

# Fractional weights come only with responses of 0 or 1, where they multiply the log likelihood of one trial.
binomial_distribution <- function() {
  trials <- function(w) ifelse(w == round(w), w, 1)
  list(
    parameters = list(),
    variance = function(mu, w, p) mu * (1 - mu) / trials(w),
    log_density = function(y, mu, w, p) {
      size <- trials(w)
      w / size * stats::dbinom(round(y * size), size, mu, log = TRUE)
    },
    cdf = function(y, mu, w, p, strict) stats::pbinom(round(y * trials(w)) - strict, trials(w), mu),
    random = function(n, mu, w, p) stats::rbinom(n, trials(w), mu) / trials(w)
  )
}

gaussian_distribution <- function() {
  list(
    parameters = list(sigma = c(0, Inf)),
    variance = function(mu, w, p) p$sigma^2 / w,
    log_density = function(y, mu, w, p) stats::dnorm(y, mu, p$sigma / sqrt(w), log = TRUE),
    cdf = function(y, mu, w, p, strict) stats::pnorm(y, mu, p$sigma / sqrt(w)),
    random = function(n, mu, w, p) stats::rnorm(n, mu, p$sigma / sqrt(w))
  )
}

student_distribution <- function() {
  list(
    parameters = list(sigma = c(0, Inf), df = c(1, Inf)),
    variance = function(mu, w, p) p$sigma^2 / w * p$df / pmax(p$df - 2, 0),
    log_density = function(y, mu, w, p) {
      stats::dt((y - mu) * sqrt(w) / p$sigma, p$df, log = TRUE) - log(p$sigma / sqrt(w))
    },
    cdf = function(y, mu, w, p, strict) stats::pt((y - mu) * sqrt(w) / p$sigma, p$df),
    random = function(n, mu, w, p) mu + p$sigma / sqrt(w) * stats::rt(n, p$df)
  )
}

gamma_distribution <- function() {
  list(
    parameters = list(shape = c(0, Inf)),
    variance = function(mu, w, p) mu^2 / (w * p$shape),
    log_density = function(y, mu, w, p) stats::dgamma(y, w * p$shape, scale = mu / (w * p$shape), log = TRUE),
    cdf = function(y, mu, w, p, strict) stats::pgamma(y, w * p$shape, scale = mu / (w * p$shape)),
    random = function(n, mu, w, p) stats::rgamma(n, w * p$shape, scale = mu / (w * p$shape))
  )
}

#' The inverse of a link, as `value`, `slope` and `curvature`
#'
#' Unlike those of `stats::make.link()`, these are not clamped, so tiny means stay exact.
#'
#' @param link String.
#' @noRd
inverse_link <- function(link) {
  switch(link,
    identity = list(value = identity, slope = function(eta) 0 * eta + 1, curvature = function(eta) 0 * eta),
    log = list(value = exp, slope = exp, curvature = exp),
    logit = list(
      value = function(eta) 1 / (1 + exp(-eta)), slope = stats::dlogis,
      curvature = function(eta) -stats::dlogis(eta) * tanh(eta / 2)
    ),
    probit = list(value = stats::pnorm, slope = stats::dnorm, curvature = function(eta) -eta * stats::dnorm(eta)),
    cloglog = list(
      value = function(eta) -expm1(-exp(eta)), slope = function(eta) exp(eta - exp(eta)),
      curvature = function(eta) exp(eta - exp(eta)) - exp(2 * eta - exp(eta))
    )
  )
}
