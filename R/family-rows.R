# From a distribution, which takes a mean, to the functions of a linear predictor that new_family() describes.

# R's generators give NA once a mean, or its product with a random factor, overflows.
largest_simulated_mean <- 1e250

#' @param law,link,response Lists: a distribution, a link and a kind of response.
#' @noRd
row_functions <- function(law, link, response) {
  mean_of <- link$inverse$value
  saturated <- law[["saturated"]]
  if (is.null(saturated)) saturated <- function(y, w, p) law$log_density(y, y, w, p)
  list(
    variance = function(eta, weights, parameters) {
      shaped(law$variance(mean_of(eta), usable(weights), parameters) + numeric(length(eta)), eta)
    },
    log_density = function(y, eta, weights, parameters) {
      shaped(replace(law$log_density(y, mean_of(eta), usable(weights), parameters), weights == 0, 0), eta)
    },
    saturated = if (!isFALSE(law$saturates)) {
      function(y, weights, parameters) replace(saturated(y, usable(weights), parameters), weights == 0, 0)
    },
    cdf = function(y, eta, weights, parameters, strict = FALSE) {
      shaped(law$cdf(y, mean_of(eta), usable(weights), parameters, strict), eta)
    },
    log_between = function(lower, upper, eta, weights, parameters) {
      tail <- function(y, above) law$log_tail(y, mean_of(eta), usable(weights), parameters, above)
      shaped(log_between(tail, lower, upper) * if (response$weighted) weights > 0 else weights, eta)
    },
    random = function(eta, weights, parameters, varying = FALSE) {
      mu <- pmin(mean_of(eta), largest_simulated_mean)
      values <- suppressWarnings(if (varying && !is.null(law$quantile)) {
        law$quantile(stats::runif(length(eta)), mu, usable(weights), parameters)
      } else {
        law$random(length(eta), mu, usable(weights), parameters)
      })
      if (anyNA(values) && !anyNA(eta)) refuse_impossible_mean(link)
      shaped(as.numeric(values), eta)
    }
  )
}

# A row of weight 0 is no evidence, but it still has a distribution to predict from.
usable <- function(weights) {
  weights + (weights == 0)
}

shaped <- function(values, eta) {
  if (length(values) == length(eta)) `dim<-`(values, dim(eta)) else values
}

#' The smaller tails are subtracted, since the larger ones round to 1
#'
#' @param tail `function(y, above)`, the logarithm of a tail's probability.
#' @noRd
log_between <- function(tail, lower, upper) {
  below_upper <- tail(upper, FALSE)
  use_above <- below_upper > log(0.5)
  outer <- ifelse(use_above, tail(lower, TRUE), below_upper)
  inner <- ifelse(use_above, tail(upper, TRUE), tail(lower, FALSE))
  outer + log(-expm1(pmin(inner - outer, 0)))
}

refuse_impossible_mean <- function(link) {
  stop_gsbps(
    "Under the ", link$name, " link, some draws give these rows a mean that the family cannot have, so they have no ",
    "new observations. Predict nearer the data, or refit with the family's default link."
  )
}
