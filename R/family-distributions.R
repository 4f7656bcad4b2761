# The distributions and links behind family_table(). A distribution is a list of
# * `parameters`: each one's bounds, by name and in Java's order
# * `variance`, `log_density`, `cdf` and `random`, where `mu` is the inverse link of the linear predictor, `w` the
#   positive weight and `p` the named list of the parameters. For counts a weight only multiplies the log likelihood
# * perhaps `link_of_mean(eta, p)`, if `mu` is not the mean
# * perhaps `units(scaling)`: for the parameters that have a unit, by name, the user's value over the sampler's
# * perhaps `synonyms`: other packages' names for it, in lower case and without punctuation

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

zip_distribution <- function() {
  list(
    parameters = list(zi = c(0, 1)), synonyms = "zeroinflatedpoisson",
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
  c(sigma = scaling$spread * sqrt(scaling$weights))
}

gaussian_distribution <- function() {
  list(
    parameters = list(sigma = c(0, Inf)), units = sigma_unit, synonyms = "normal",
    variance = function(mu, w, p) p$sigma^2 / w,
    log_density = function(y, mu, w, p) stats::dnorm(y, mu, p$sigma / sqrt(w), log = TRUE),
    cdf = function(y, mu, w, p, strict) stats::pnorm(y, mu, p$sigma / sqrt(w)),
    random = function(n, mu, w, p) stats::rnorm(n, mu, p$sigma / sqrt(w))
  )
}

student_distribution <- function() {
  list(
    parameters = list(sigma = c(0, Inf), df = c(1, Inf)), units = sigma_unit,
    synonyms = c("t", "studentt", "scat", "scaledt"),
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

#' A link
#'
#' @param name String, as users write it.
#' @param value,slope,curvature Functions of the linear predictor: the inverse link and its two derivatives. Unlike
#'   those of `stats::make.link()` they are not clamped, so tiny means stay exact.
#' @param apply Function, the link itself; NULL if `stats::make.link()` knows it.
#' @param without_offset NULL, or how to put observations on the scale of a curve that has no offset: a list of
#'   `apply(y, offset)`, and for the axis title the operator's `sign` and its `operand(offset)`, from call to call.
#' @return A list of `name`, `inverse`, `linear`, `without_offset`, `glm` (the link as `glm()` takes it) and `label`,
#'   which writes the link of a name.
#' @noRd
new_link <- function(name, value, slope, curvature, apply = NULL, without_offset = NULL) {
  linear <- identical(value, identity)
  own <- list(linkfun = apply, linkinv = value, mu.eta = slope, valideta = function(eta) TRUE, name = name)
  list(
    name = name, inverse = list(value = value, slope = slope, curvature = curvature), linear = linear,
    without_offset = without_offset, label = function(of) if (linear) of else paste0(name, "(", of, ")"),
    glm = if (is.null(apply)) stats::make.link(name) else structure(own, class = "link-glm")
  )
}

identity_link <- function() {
  difference <- list(apply = `-`, sign = "-", operand = identity)
  new_link("identity", identity, function(eta) 0 * eta + 1, function(eta) 0 * eta, without_offset = difference)
}

log_link <- function() {
  exposure <- function(offset) {
    if (called_name(offset) == "log" && length(offset) == 2) offset[[2]] else call("exp", offset)
  }
  rate <- list(apply = function(y, offset) y / exp(offset), sign = "/", operand = exposure)
  new_link("log", exp, exp, exp, without_offset = rate)
}

logit_link <- function() {
  new_link("logit", function(eta) 1 / (1 + exp(-eta)), stats::dlogis, function(eta) -stats::dlogis(eta) * tanh(eta / 2))
}

probit_link <- function() {
  new_link("probit", stats::pnorm, stats::dnorm, function(eta) -eta * stats::dnorm(eta))
}

cloglog_link <- function() {
  slope <- function(eta) exp(eta - exp(eta))
  new_link("cloglog", function(eta) -expm1(-exp(eta)), slope, function(eta) slope(eta) - exp(2 * eta - exp(eta)))
}
