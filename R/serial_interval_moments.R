# Daily probabilities of a serial interval that is known by its mean and standard deviation.

# Each entry takes a mean and sd, and gives the distribution's quantile function, its distribution function, and that
# of its size-biased version, x f(x) / mean.
interval_distributions <- list(
  gamma = function(mean, sd) {
    shape <- (mean / sd)^2
    list(
      quantile = function(p) stats::qgamma(p, shape, shape / mean),
      below = function(x) stats::pgamma(x, shape, shape / mean),
      biased_below = function(x) stats::pgamma(x, shape + 1, shape / mean)
    )
  },
  lognormal = function(mean, sd) {
    variance <- log1p((sd / mean)^2)
    list(
      quantile = function(p) stats::qlnorm(p, log(mean) - variance / 2, sqrt(variance)),
      below = function(x) stats::plnorm(x, log(mean) - variance / 2, sqrt(variance)),
      biased_below = function(x) stats::plnorm(x, log(mean) + variance / 2, sqrt(variance))
    )
  },
  weibull = function(mean, sd) {
    shape <- weibull_shape(sd / mean)
    scale <- mean / gamma(1 + 1 / shape)
    list(
      quantile = function(p) stats::qweibull(p, shape, scale),
      below = function(x) stats::pweibull(x, shape, scale),
      biased_below = function(x) stats::pgamma((pmax(x, 0) / scale)^shape, 1 + 1 / shape)
    )
  }
)

#' @param variation Number, the coefficient of variation.
#' @noRd
weibull_shape <- function(variation) {
  excess <- function(log_shape) {
    lgamma(1 + 2 / exp(log_shape)) - 2 * lgamma(1 + 1 / exp(log_shape)) - log1p(variation^2)
  }
  exp(stats::uniroot(excess, c(-2, 5), extendInt = "downX", tol = 1e-10)$root)
}

# Variants are the points of a lattice on the unit square, which covers it more evenly than random points and needs no
# seed. The stride is near the count over the golden ratio; the count is prime, so it shares no factor with a thinning.
variant_count <- 101L
variant_stride <- 39L

interval_from_moments <- function(mean, sd, distribution, mean_se, sd_se) {
  p <- discretise_interval(mean, sd, distribution)
  if (mean_se == 0 && sd_se == 0) return(new_serial_interval(p))
  index <- seq_len(variant_count)
  spread <- function(centre, se, stride) {
    interval_distributions$lognormal(centre, se)$quantile(((index * stride) %% variant_count + 0.5) / variant_count)
  }
  means <- 1 + spread(mean - 1, mean_se, 1)
  variants <- Map(discretise_interval, means, spread(sd, sd_se, variant_stride), distribution)
  longest <- max(lengths(variants))
  new_serial_interval(p, do.call(cbind, lapply(variants, function(p) c(p, numeric(longest - length(p))))))
}

# The probability of a whole day is the density under a triangle two days wide, which is the second difference of the
# integrated distribution function.
discretise_interval <- function(mean, sd, distribution) {
  delay <- interval_distributions[[distribution]](mean - 1, sd)
  last <- ceiling(max(mean, delay$quantile(0.9999)))
  check_limit(last + 1, "lags", "lags of the serial interval", "Check that `mean` and `sd` are in days.")
  x <- seq(-1, last + 1)
  p <- pmax(diff(x * delay$below(x) - (mean - 1) * delay$biased_below(x), differences = 2), 0)
  p / sum(p)
}
