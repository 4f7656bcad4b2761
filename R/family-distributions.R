# The distributions behind family_table(). A distribution is a list of
# * `parameters`: each one's bounds, by name and in Java's order
# * `variance`, `log_density`, `cdf` and `random`, where `mu` is the inverse link of the linear predictor, `w` the
#   positive weight and `p` the named list of the parameters. For counts a weight only multiplies the log likelihood
# and perhaps of
# * `link_of_mean(eta, p)` if the mean is not `mu` but a shift of the link away, or else `mean(mu, p)`; and `in_mean`,
#   the names of the parameters that either reads
# * `log_tail(y, mu, w, p, above)`, if a response may be censored
# * `quantile(u, mu, w, p)`, if `random` uses a number of random numbers that depends on the parameters
# * `units(scaling)`: for the parameters that have a unit, by name, the user's value over the sampler's
# * `typical`: by name, the centre of a predictor's prior on the sampler's scale, where that is not 0
# * `prior`: defaults of `gsbps_prior()`
# * `to_user` and `to_sampler`, each `function(draws, model)`, if more than a unit tells the two forms apart
# * `is_scalable(predictors)`: may the response be rescaled, given the model's further predictors?
# * `scales`: by `type` of predict(), what it gives in place of the mean; see `new_family()`
# * `input(model)`: further arrays that Java reads
# * `for_response(response)`: the parts that depend on the data
# * `saturates = FALSE`, if no row has a perfect fit against which to measure a deviance
# * `synonyms`: other packages' names for it, in lower case and without punctuation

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
    parameters = list(rho = c(0, Inf)), synonyms = c("nb", "negativebinomial", "negbinomial", "nbinom", "nbinom2"),
    variance = function(mu, w, p) mu + mu^2 / p$rho,
    log_density = function(y, mu, w, p) w * stats::dnbinom(y, size = p$rho, mu = mu, log = TRUE),
    cdf = function(y, mu, w, p, strict) stats::pnbinom(y - strict, size = p$rho, mu = mu),
    random = function(n, mu, w, p) stats::rnbinom(n, size = p$rho, mu = mu)
  )
}

# The total of `w` independent negative binomial counts.
negbin_total_distribution <- function() {
  list(
    parameters = list(rho = c(0, Inf)),
    variance = function(mu, w, p) mu + mu^2 / (w * p$rho),
    log_density = function(y, mu, w, p) stats::dnbinom(y, size = w * p$rho, mu = mu, log = TRUE),
    cdf = function(y, mu, w, p, strict) stats::pnbinom(y - strict, size = w * p$rho, mu = mu),
    random = function(n, mu, w, p) stats::rnbinom(n, size = w * p$rho, mu = mu)
  )
}

# Fractional weights come only with responses of 0 or 1, where they multiply the log likelihood of one trial.
binomial_distribution <- function() {
  trials <- function(w) ifelse(w == round(w), w, 1)
  list(
    parameters = list(), synonyms = "bernoulli",
    variance = function(mu, w, p) mu * (1 - mu) / trials(w),
    log_density = function(y, mu, w, p) {
      size <- trials(w)
      w / size * stats::dbinom(round(y * size), size, mu, log = TRUE)
    },
    cdf = function(y, mu, w, p, strict) stats::pbinom(round(y * trials(w)) - strict, trials(w), mu),
    random = function(n, mu, w, p) stats::rbinom(n, trials(w), mu) / trials(w)
  )
}

sigma_unit <- function(scaling) {
  c(sigma = noise_unit(scaling) * sqrt(scaling$weights))
}

gaussian_distribution <- function() {
  list(
    parameters = list(sigma = c(0, Inf)), units = sigma_unit, synonyms = c("normal", "gaulss"),
    variance = function(mu, w, p) p$sigma^2 / w,
    log_density = function(y, mu, w, p) stats::dnorm(y, mu, p$sigma / sqrt(w), log = TRUE),
    cdf = function(y, mu, w, p, strict) stats::pnorm(y, mu, p$sigma / sqrt(w)),
    log_tail = function(y, mu, w, p, above) stats::pnorm(y, mu, p$sigma / sqrt(w), !above, TRUE),
    random = function(n, mu, w, p) stats::rnorm(n, mu, p$sigma / sqrt(w))
  )
}

student_distribution <- function() {
  list(
    parameters = list(sigma = c(0, Inf), df = c(1, Inf)), units = sigma_unit, typical = c(df = log(9)),
    synonyms = c("t", "studentt", "scat", "scaledt"),
    variance = function(mu, w, p) p$sigma^2 / w * p$df / pmax(p$df - 2, 0),
    log_density = function(y, mu, w, p) {
      stats::dt((y - mu) * sqrt(w) / p$sigma, p$df, log = TRUE) - log(p$sigma / sqrt(w))
    },
    cdf = function(y, mu, w, p, strict) stats::pt((y - mu) * sqrt(w) / p$sigma, p$df),
    log_tail = function(y, mu, w, p, above) {
      stats::pt((y - mu) * sqrt(w) / p$sigma, p$df, lower.tail = !above, log.p = TRUE)
    },
    quantile = function(u, mu, w, p) mu + p$sigma / sqrt(w) * stats::qt(u, p$df),
    random = function(n, mu, w, p) mu + p$sigma / sqrt(w) * stats::rt(n, p$df)
  )
}

gamma_distribution <- function() {
  list(
    parameters = list(shape = c(0, Inf)), typical = c(shape = log(5)),
    variance = function(mu, w, p) mu^2 / (w * p$shape),
    log_density = function(y, mu, w, p) stats::dgamma(y, w * p$shape, scale = mu / (w * p$shape), log = TRUE),
    cdf = function(y, mu, w, p, strict) stats::pgamma(y, w * p$shape, scale = mu / (w * p$shape)),
    log_tail = function(y, mu, w, p, above) {
      stats::pgamma(y, w * p$shape, scale = mu / (w * p$shape), lower.tail = !above, log.p = TRUE)
    },
    quantile = function(u, mu, w, p) stats::qgamma(u, w * p$shape, scale = mu / (w * p$shape)),
    random = function(n, mu, w, p) stats::rgamma(n, w * p$shape, scale = mu / (w * p$shape))
  )
}
