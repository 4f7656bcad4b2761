# Counts whose zeros have a probability of their own. Each is built from a Poisson or negative binomial distribution.

zip_distribution <- function() {
  c(inflated(poisson_distribution()), list(synonyms = "zeroinflatedpoisson"))
}

zinb_distribution <- function() {
  c(inflated(negbin_distribution()), list(synonyms = c("zeroinflatednegbinomial", "zeroinflatednegbin", "zinegbin")))
}

hurdle_poisson_distribution <- function() {
  upper_quantile <- function(u, mu, p) stats::qpois(u, mu, lower.tail = FALSE)
  upper_tail <- function(y, mu, p) stats::ppois(y, mu, lower.tail = FALSE)
  c(hurdle(poisson_distribution(), upper_tail, upper_quantile), list(synonyms = "hurdle"))
}

# As rho and the mean fall together the likelihood stays level, so a prior that is flat in log(rho) would not hold rho.
hurdle_negbin_distribution <- function() {
  upper_quantile <- function(u, mu, p) stats::qnbinom(u, size = p$rho, mu = mu, lower.tail = FALSE)
  upper_tail <- function(y, mu, p) stats::pnbinom(y, size = p$rho, mu = mu, lower.tail = FALSE)
  c(
    hurdle(negbin_distribution(), upper_tail, upper_quantile),
    list(synonyms = c("hurdlenegbinomial", "hurdlenb"), prior = list(a_rho = 0.5, b_rho = 0.01))
  )
}

#' With the probability `zi` a count is replaced by 0
#'
#' @param counts List, a distribution.
#' @noRd
inflated <- function(counts) {
  list(
    parameters = c(list(zi = c(0, 1)), counts$parameters), in_mean = "zi",
    link_of_mean = function(eta, p) eta + log1p(-p$zi),
    variance = function(mu, w, p) (1 - p$zi) * (counts$variance(mu, w, p) + p$zi * mu^2),
    log_density = function(y, mu, w, p) {
      counted <- log1p(-p$zi) + counts$log_density(y, mu, 1, p)
      w * ifelse(rep_len(y == 0, length(counted)), log(p$zi + exp(counted)), counted)
    },
    cdf = function(y, mu, w, p, strict) p$zi * (y - strict >= 0) + (1 - p$zi) * counts$cdf(y, mu, w, p, strict),
    random = function(n, mu, w, p) counts$random(n, mu, w, p) * (stats::runif(n) >= p$zi)
  )
}

# A count cut off below 1 is 1 for certain long before its mean is this small, and its formulas would underflow.
smallest_hurdle_mean <- 1e-100

#' With the probability `hu` the response is 0, and else it is a count cut off below 1
#'
#' @param counts List, a distribution.
#' @param upper_tail,upper_quantile Its P(Y > y) as `function(y, mu, p)`, and the inverse of that.
#' @noRd
hurdle <- function(counts, upper_tail, upper_quantile) {
  usable <- function(mu) pmin(pmax(mu, smallest_hurdle_mean), largest_simulated_mean)
  factor <- function(mu, p) (1 - p$hu) / upper_tail(0, mu, p)
  list(
    parameters = c(list(hu = c(0, 1)), counts$parameters), in_mean = c("hu", names(counts$parameters)),
    saturates = FALSE, mean = function(mu, p) usable(mu) * factor(usable(mu), p),
    variance = function(mu, w, p) {
      mu <- usable(mu)
      factor(mu, p) * (counts$variance(mu, w, p) + mu^2) - (mu * factor(mu, p))^2
    },
    log_density = function(y, mu, w, p) {
      counted <- log(factor(usable(mu), p)) + counts$log_density(y, usable(mu), 1, p)
      w * ifelse(rep_len(y == 0, length(counted)), log(p$hu), counted)
    },
    cdf = function(y, mu, w, p, strict) {
      (y - strict >= 0) * (1 - factor(usable(mu), p) * upper_tail(pmax(y - strict, 0), usable(mu), p))
    },
    random = function(n, mu, w, p) {
      positive <- pmax(upper_quantile(stats::runif(n) * upper_tail(0, usable(mu), p), usable(mu), p), 1)
      positive * (stats::runif(n) >= p$hu)
    }
  )
}

# Only counts above 1 hold the predictor up.
hurdle_response <- function() {
  utils::modifyList(count_response(), list(
    holds = function(y) list(up = y > 1, down = rep(TRUE, length(y))), extremes = c("no count is above 1", "")
  ))
}
