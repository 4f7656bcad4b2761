#!/usr/bin/env Rscript
# The table of docs/intervals.md: coverage and error of weak curves, with and without the paper's ridge.
# Usage, with gsbps installed: Rscript bench/coverage.R [REPLICATES]

library(gsbps)
replicates <- as.integer(c(commandArgs(TRUE), 100)[1])
rows <- 150

curves <- list(
  none = function(x) 0 * x,
  line = function(x) x,
  parabola = function(x) 2.5 * (x - 0.5)^2,
  wave = function(x) 0.3 * cos(3 * pi * x),
  threshold = function(x) 0.7 * plogis(25 * (x - 0.6)),
  dip = function(x) -0.8 * exp(-80 * (x - 0.7)^2),
  clear = function(x) sin(5 * pi * x^2)
)
priors <- list(default = gsbps_prior(), ridge = gsbps_prior(epsilon = 1e-6))

score_fit <- function(prior, data, truth) {
  fit <- suppressWarnings(gsbps_fit(y ~ ps(x), data, gaussian(), prior, chains = 1, iter = 1250, seed = 1))
  band <- predict(fit, type = "terms", interval = "credible")
  c(coverage = mean(band$lower <= truth & truth <= band$upper), error = mean((band$fit - truth)^2))
}

score_curve <- function(curve) {
  scores <- rowMeans(replicate(replicates, {
    x <- runif(rows)
    truth <- curve(x) - mean(curve(x))
    unlist(lapply(priors, score_fit, data.frame(x = x, y = rnorm(rows, truth)), truth))
  }))
  c(scores[c("default.coverage", "ridge.coverage")], error_ratio = scores[["default.error"]] / scores[["ridge.error"]])
}

set.seed(1)
print(round(t(vapply(curves, score_curve, numeric(3))), 2))
