#' Serial interval of an infection
#'
#' The distribution of the days between the onset of a case and the onset of a case that it causes. Give either
#' probabilities or a mean and a standard deviation.
#'
#' @details
#' With `mean` and `sd`, the interval is one day plus a continuous variable with mean `mean - 1`, so that no case
#' infects another on the same day. Both onsets are recorded to the day, so each continuous value is shared between its
#' two nearest whole days, in proportion to nearness. This keeps the mean. For the gamma distribution it is the rule
#' of Cori et al. (2013) and of `EpiEstim::discr_si()`. The last 0.01% of the tail is dropped.
#'
#' With `mean_se` or `sd_se`, the mean (less its first day) and the standard deviation are independent and lognormal.
#' The object then holds 101 equally likely intervals, and [gsbps_rt()] widens its intervals for Rt to cover them.
#'
#' @param p Numeric vector of probabilities of consecutive daily lags. A sum within 0.01 of 1 is rescaled.
#' @param first_lag Whole number, the lag of `p[1]`. EpiLPS counts from 1 and EpiEstim from 0. If it is not given and
#'   `p[1]` is 0, then `p[1]` is read as lag 0, with a message.
#' @param mean,sd Numbers, in days. The mean must be above 1.
#' @param distribution String: `"gamma"`, `"lognormal"` or `"weibull"`.
#' @param mean_se,sd_se Numbers, the standard errors of `mean` and `sd`; 0 takes them as known.
#' @return An object of class `gsbps_serial_interval`: a list with `p`, the probabilities of lags 1, 2, ..., and
#'   `variants`, a matrix of lags by equally likely intervals, or `NULL` if the interval is known.
#' @references Cori, A., Ferguson, N. M., Fraser, C. and Cauchemez, S. (2013). A new framework and software to estimate
#'   time-varying reproduction numbers during epidemics. *American Journal of Epidemiology*, 178, 1505-1512.
#' @seealso [gsbps_rt()]
#' @examples
#' serial_interval(c(0.2, 0.5, 0.3))
#' serial_interval(c(0, 0.2, 0.5, 0.3), first_lag = 0)
#' serial_interval(mean = 4.7, sd = 2.9, distribution = "lognormal", mean_se = 0.6)
#' @export
serial_interval <- function(p, first_lag = 1, mean, sd, distribution = c("gamma", "lognormal", "weibull"),
                            mean_se = 0, sd_se = 0) {
  given <- names(match.call())[-1]
  if (!missing(p) && all(given %in% c("p", "first_lag"))) {
    return(interval_from_probabilities(p, if (!missing(first_lag)) first_lag, "p"))
  }
  if (missing(mean) || missing(sd) || any(given %in% c("p", "first_lag"))) {
    stop_gsbps(
      "Give serial_interval() either probabilities (`p` and `first_lag`) or, by name, `mean` and `sd` ",
      "(with `distribution`, `mean_se` and `sd_se`)."
    )
  }
  if (!(is_number(mean) && mean > 1)) stop_argument("mean", "a number of days above 1", mean)
  distribution <- check_choice(distribution, "distribution", names(interval_distributions))
  interval_from_moments(
    mean, check_positive(sd, "sd"), distribution,
    check_standard_error(mean_se, "mean_se", mean - 1), check_standard_error(sd_se, "sd_se", sd)
  )
}

#' @export
print.gsbps_serial_interval <- function(x, ...) {
  cat("Serial interval: ", describe_interval(x), "\n", sep = "")
  print(round(stats::setNames(x$p, seq_along(x$p)), 3))
  invisible(x)
}

new_serial_interval <- function(p, variants = NULL) {
  structure(list(p = p, variants = variants), class = "gsbps_serial_interval")
}

#' The `si` argument as a serial interval
#'
#' @param si A serial interval, a numeric vector, or the result of `EpiLPS::Idist()`.
#' @noRd
as_serial_interval <- function(si, name = "si") {
  if (inherits(si, "gsbps_serial_interval")) return(si)
  if (inherits(si, "Idist")) return(interval_from_probabilities(si$pvec, 1, name))
  interval_from_probabilities(si, NULL, name)
}

#' @return Numeric vector, the probabilities of delays of 1, 2, ... days.
#' @noRd
as_delay <- function(delay) {
  if (is.numeric(delay) && isTRUE(delay[1] > 0)) {
    inform_gsbps("`delay` is read as the probabilities of 1, 2, ... days, as `si` is: no case is reported on day 0.")
  }
  delay <- as_serial_interval(delay, "delay")
  if (!is.null(delay$variants)) stop_gsbps("`delay` is taken as known. Give it without `mean_se` and `sd_se`.")
  delay$p
}

#' @param first_lag Whole number, or NULL to tell from `p[1]`.
#' @noRd
interval_from_probabilities <- function(p, first_lag, name) {
  p <- check_probabilities(p, name)
  if (is.null(first_lag)) first_lag <- guess_first_lag(p, name)
  first_lag <- check_whole(first_lag, "first_lag", lowest = 0, highest = limits$lags)
  if (first_lag == 0 && p[1] > 0) {
    stop_gsbps("The probability of lag 0 must be 0, not ", show_values(p[1]), ": a case cannot infect on its own day.")
  }
  p <- c(numeric(first_lag), p)[-1]
  p <- p[seq_len(max(which(p > 0)))]
  check_limit(length(p), "lags", "lags of the serial interval")
  new_serial_interval(p)
}

check_probabilities <- function(p, name) {
  if (!(is.numeric(p) && length(p) > 0 && sum(dim(p) > 1) <= 1)) {
    stop_argument(name, "a numeric vector of probabilities (for a mean and sd, see ?serial_interval)", p)
  }
  bad <- which(!(is.finite(p) & p >= 0))
  if (length(bad) > 0) {
    stop_gsbps(
      "`", name, "` must have no negative or missing probability, but has ", show_values(p[bad]),
      " at position ", show_values(bad), "."
    )
  }
  if (round(abs(sum(p) - 1), 12) > 0.01) {
    stop_gsbps(
      "`", name, "` must sum to 1 (within 0.01), not ", show_values(sum(p)),
      ". For a mean and sd, write serial_interval(mean =, sd =)."
    )
  }
  as.numeric(p) / sum(p)
}

guess_first_lag <- function(p, name) {
  if (p[1] > 0) return(1)
  inform_gsbps(
    "`", name, "` starts with 0, which is read as lag 0, as in EpiEstim. ",
    "To say which lag comes first, write serial_interval(p, first_lag = 0) or serial_interval(p, first_lag = 1)."
  )
  0
}

check_standard_error <- function(value, name, highest) {
  if (!(is_number(value) && value >= 0 && value <= highest)) {
    stop_argument(name, paste("a number from 0 to", show_values(highest)), value)
  }
  value
}

interval_mean <- function(p) {
  sum(seq_along(p) * p)
}

#' The first lag by which a share of the interval has passed
#' @noRd
interval_quantile <- function(p, share) {
  which(cumsum(p) >= share)[1]
}

describe_interval <- function(si) {
  centre <- interval_mean(si$p)
  spread <- sqrt(sum((seq_along(si$p) - centre)^2 * si$p))
  paste0(sprintf("mean %.1f days, sd %.1f", centre, spread), if (!is.null(si$variants)) ", with uncertainty")
}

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
