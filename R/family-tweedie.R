# Tweedie amounts with a power between 1 and 2: a Poisson number of gamma amounts, with the variance phi mu^power / w.

tweedie_distribution <- function() {
  list(
    parameters = list(phi = c(0, Inf), power = c(1.01, 1.99)), synonyms = "tw",
    units = function(scaling) c(phi = sqrt(scaling$response)), is_scalable = takes_up_unit,
    to_user = function(draws, model) rescale_dispersion(draws, model, 1),
    to_sampler = function(draws, model) rescale_dispersion(draws, model, -1),
    variance = function(mu, w, p) p$phi * mu^p$power / w,
    log_density = function(y, mu, w, p) tweedie_log_density(compound_parts(y, mu, w, p)),
    cdf = function(y, mu, w, p, strict) tweedie_cdf(compound_parts(y, mu, w, p)) * !(strict & y == 0),
    random = function(n, mu, w, p) {
      parts <- compound_parts(0, rep_len(mu, n), w, p)
      stats::rgamma(n, stats::rpois(n, parts$count) * parts$shape, scale = parts$scale)
    }
  )
}

# Only a constant in log(phi) can take up the response's unit, and only if the power is the same in all rows.
takes_up_unit <- function(predictors) {
  is.null(predictors$power) && (is.null(predictors$phi) || any(predictors$phi$linear$constant))
}

#' The unit of phi is that of the response to the power 2 - power. Its `units` hold that for a power of 1.5
#'
#' @param direction 1 towards the user's scale, and -1 back.
#' @noRd
rescale_dispersion <- function(draws, model, direction) {
  if (model$scaling$response == 1) return(draws)
  positions <- model$parameters$family
  power <- draws[, positions[["power"]]]
  change <- direction * (1.5 - replace(power, is.na(power), 1.5)) * log(model$scaling$response)
  linear <- model$predictors$phi$linear
  if (is.null(linear)) {
    draws[, positions[["phi"]]] <- draws[, positions[["phi"]]] * exp(change)
  } else {
    draws[, linear$first + which(linear$constant)] <- draws[, linear$first + which(linear$constant)] + change
  }
  draws
}

#' A data frame of `y`, the mean `count` of the gamma amounts, and the `shape` and `scale` of each
#' @noRd
compound_parts <- function(y, mu, w, p) {
  dispersion <- c(p$phi / w)
  power <- c(p$power)
  data.frame(
    y = c(y), count = c(mu)^(2 - power) / (dispersion * (2 - power)), shape = (2 - power) / (power - 1),
    scale = dispersion * (power - 1) * c(mu)^(power - 1)
  )
}

tweedie_log_density <- function(parts) {
  result <- -parts$count
  positive <- which(parts$y > 0)
  own <- as.list(parts[positive, ])
  log_size <- log(own$y / own$scale)
  slope <- log(own$count) + own$shape * log_size
  peak <- exp((slope - own$shape * log(own$shape)) / (1 + own$shape))
  log_term <- function(j, i) j * slope[i] - lgamma(j + 1) - lgamma(j * own$shape[i])
  series <- log_series(log_term, peak, own$shape)
  replace(result, positive, series - own$count - exp(log_size) - log(own$y))
}

tweedie_cdf <- function(parts) {
  log_weight <- function(j, i) stats::dpois(j, parts$count[i], log = TRUE)
  below <- function(j, i) stats::pgamma(parts$y[i], j * parts$shape[i], scale = parts$scale[i])
  pmin(exp(-parts$count) + exp(log_series(log_weight, parts$count, parts$shape, below)), 1)
}

#' For each element, the logarithm of a sum over j from 1 of a peaked term times a factor
#'
#' Terms that change slowly are taken at strides of 0.66 times their narrowest spread, which loses 1e-19 of the sum.
#'
#' @param log_term,factor Functions of `j` and of the elements' numbers.
#' @param peak,shape Numeric vectors: where each element's terms peak, and its gamma shape.
#' @noRd
log_series <- function(log_term, peak, shape, factor = function(j, i) 1) {
  peak <- pmin(peak, 1e15)
  stride <- ifelse(peak * (1 + shape) > 200, pmax(floor(0.66 * sqrt(peak / (1 + shape))), 1), 1)
  middle <- pmax(round(peak), 1)
  all <- seq_along(peak)
  top <- log_term(middle, all)
  sums <- factor(middle, all) + numeric(length(all))
  for (side in c(-1, 1)) {
    active <- all[is.finite(top)]
    j <- middle
    while (length(active) > 0) {
      j[active] <- j[active] + side * stride[active]
      active <- active[j[active] >= 1]
      terms <- exp(log_term(j[active], active) - top[active])
      sums[active] <- sums[active] + terms * factor(j[active], active)
      active <- active[which(terms > 1e-13)]
    }
  }
  top + log(stride * sums)
}

amount_response <- function() {
  response_kind("amount", read_amounts, measure_amounts, discrete = TRUE, whole = FALSE, bounds = c(0, Inf))
}

read_amounts <- function(values, weights, rows, name) {
  response <- read_real(values, weights, rows, name)
  check_rows(response$y >= 0, paste("The response", quoted(name), "must not be negative"), response$y, rows)
  check_varies(response$y, name)
  response
}
