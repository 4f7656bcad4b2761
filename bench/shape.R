# Error and coverage of smooths with a shape, beside free ones, and the cost of a default fit. See docs/shapes.md.
# Usage: Rscript bench/shape.R [replicates]

library(gsbps)
replicates <- as.integer(c(commandArgs(TRUE), 40)[1])

hinge <- function(x) pmax(2 * x - 1, 0)
saturating <- function(x) 1 - exp(-5 * x)
case <- function(f, shape = "increasing", n = 100, family = "gaussian") as.list(environment())

# Normal noise has a standard deviation of 0.3.
simulate_case <- function(case) {
  x <- seq(0, 1, length.out = case$n)
  truth <- case$f(x)
  y <- switch(case$family,
    gaussian = rnorm(case$n, truth, 0.3), poisson = rpois(case$n, exp(truth)),
    binomial = rbinom(case$n, 1, plogis(truth))
  )
  data.frame(x, truth, y)
}

# The prior is the default of all but the paper's model, so that the two fits differ in the shape alone.
fit_case <- function(case, data, shape, ...) {
  prior <- gsbps_prior(a_delta = 0.5, b_delta = 0.5, nu = 1, epsilon = 0)
  gsbps_fit(y ~ ps(x, shape = shape), data, case$family, prior, cores = 1, ...)
}

# Short runs suffice for a mean and a band, though they warn.
score <- function(shape, case, data) {
  fit <- suppressWarnings(fit_case(case, data, shape, chains = 1, iter = 900, warmup = 150))
  points <- data[round(seq(1, case$n, length.out = 100)), ]
  band <- predict(fit, points, "link", "credible")
  covered <- band$lower <= points$truth & points$truth <= band$upper
  c(error = mean((band$fit - points$truth)^2), coverage = mean(covered), width = mean(band$upper - band$lower))
}

accuracy <- function(case) {
  scores <- replicate(replicates, vapply(list(case$shape, NULL), score, numeric(3), case, simulate_case(case)))
  means <- rowMeans(scores, dims = 2)
  ratios <- means[, 1] / means[, 2]
  c(error = ratios[[1]], width = ratios[[3]], coverage = means[[2, 1]], free_coverage = means[[2, 2]])
}

cost <- function(case) {
  time <- system.time(fit <- fit_case(case, simulate_case(case), case$shape))
  c(seconds = time[["user.self"]], draws = sum(vapply(fit, nrow, 0)), summary(fit)$diagnostics[c("rhat", "ess_bulk")])
}

truths <- list(
  line = case(identity), weak_line = case(function(x) 0.3 * x), sigmoid = case(function(x) plogis(12 * (x - 0.5))),
  saturating = case(saturating), step = case(function(x) plogis(40 * (x - 0.5))), half_flat = case(hinge),
  half_flat_1000 = case(hinge, n = 1000), flat = case(function(x) 0 * x),
  half_flat_poisson = case(function(x) 1 + hinge(x), family = "poisson"),
  sigmoid_binary = case(function(x) 3 * plogis(12 * (x - 0.5)) - 1.5, n = 300, family = "binomial"),
  convex_parabola = case(function(x) (2 * x - 1)^2, "convex"), convex_half_flat = case(hinge, "convex"),
  pair_saturating = case(saturating, c("increasing", "concave"))
)
set.seed(1)
print(round(t(vapply(truths, accuracy, numeric(4))), 2))

hard <- list(
  contradicted = case(function(x) -x), wave = case(function(x) sin(7 * x)),
  half_flat_20000 = case(hinge, n = 20000), contradicted_20000 = case(function(x) -x, n = 20000)
)
timed <- c(truths[c("line", "half_flat", "sigmoid_binary", "pair_saturating")], hard)
set.seed(2)
print(round(t(vapply(timed, cost, numeric(4))), 2))
