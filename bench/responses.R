#!/usr/bin/env Rscript
# The time of default fits over mgcv's, for a model of the variance and for proportional hazards, for docs/speed.md.
# It takes about two minutes. From the repository's root, with gsbps, mgcv and survival installed:
#
#   Rscript bench/responses.R

library(gsbps)

seconds <- function(code) system.time(code)[["elapsed"]]

made_data <- function(seed, rows) {
  set.seed(seed)
  data <- data.frame(x = runif(rows), z = runif(rows), g = rbinom(rows, 1, 0.5))
  curve <- sin(6 * data$x) + 2 * (data$z - 0.5)^2
  data$y <- rnorm(rows, curve, exp(cos(4 * data$x) / 2 - 1))
  event <- (rexp(rows) * exp(-curve - data$g / 2))^0.7
  end <- runif(rows, 0, 3)
  transform(data, time = pmin(event, end), dead = as.numeric(event <= end))
}

# Both packages get the same formula, in which s() has 20 coefficients here and 10 in mgcv.
over_mgcv <- function(seed) {
  data <- made_data(seed, 2000)
  both <- list(y ~ s(x) + s(z), ~ s(x))
  c(
    gaulss = seconds(gsbps_fit(both, data, gaussian(), seed = seed)) / seconds(mgcv::gam(both, mgcv::gaulss(), data)),
    cox.ph = seconds(gsbps_fit(survival::Surv(time, dead) ~ g + s(x) + s(z), data, "cox", seed = seed)) /
      seconds(mgcv::gam(time ~ g + s(x) + s(z), mgcv::cox.ph(), data, weights = data$dead))
  )
}

survival_seconds <- function(rows) {
  data <- made_data(1, rows)
  seconds(gsbps_fit(survival::Surv(time, dead) ~ g + s(x) + s(z), data, "cox", iter = 1250, seed = 1))
}

for (warming in 1:2) over_mgcv(0)
cat("Time over mgcv's on 2,000 rows, for 7 data sets\n")
print(round(t(apply(vapply(1:7, over_mgcv, numeric(2)), 1, sort)), 1))
cat("Ten times the subjects cost", round(survival_seconds(20000) / survival_seconds(2000), 1), "times the time\n")
