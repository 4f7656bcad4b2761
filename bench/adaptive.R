# Mean squared error of the adaptive smooth over that of the plain one, for several priors of the local weights.
# Usage: Rscript bench/adaptive.R [replicates]

library(gsbps)
replicates <- as.integer(c(commandArgs(TRUE), 20)[1])

doppler <- function(x) sqrt(x * (1 - x)) * sin(2.1 * pi / (x + 0.05))
curves <- list(
  doppler = list(f = doppler, sd = 0.1, k = 80),
  noisy_doppler = list(f = doppler, sd = 0.2, k = 50),
  slow_doppler = list(f = function(x) sqrt(x * (1 - x)) * sin(2.25 * pi / (x + 0.125)), sd = 0.2, k = 40),
  peak = list(f = function(x) sin(4 * x - 2) + 2 * exp(-480 * (x - 0.5)^2), sd = 0.3, k = 40),
  step = list(f = function(x) x + (x > 0.43), sd = 0.2, k = 40),
  sine = list(f = function(x) sin(2 * pi * x), sd = 0.3, k = 40),
  fast_sine = list(f = function(x) sin(6 * pi * x), sd = 0.3, k = 40),
  line = list(f = function(x) x, sd = 0.3, k = 20)
)
priors <- list(
  default = gsbps_prior(),
  no_regions = gsbps_prior(adaptive_df = 2, adaptive_shape = Inf),
  bolder = gsbps_prior(adaptive_df = 4, adaptive_shape = 1)
)

squared_error <- function(prior, data, k, adaptive) {
  # Short runs suffice for a posterior mean, though they may warn about single weights.
  fit <- suppressWarnings(
    gsbps_fit(y ~ ps(x, k = k, adaptive = adaptive), data, gaussian(), prior, chains = 1, iter = 1250, warmup = 250)
  )
  mean((fitted(fit) - data$truth)^2)
}

set.seed(1)
ratios <- t(vapply(curves, function(curve) {
  errors <- replicate(replicates, {
    x <- seq(0, 1, length.out = 400)
    data <- data.frame(x = x, truth = curve$f(x), y = curve$f(x) + rnorm(400, 0, curve$sd))
    c(squared_error(gsbps_prior(), data, curve$k, FALSE), vapply(priors, squared_error, 0, data, curve$k, TRUE))
  })
  rowMeans(errors)[-1] / mean(errors[1, ])
}, numeric(length(priors))))
print(round(ratios, 2))
