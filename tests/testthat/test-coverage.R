# Intervals of weak curves, which a prior that flattens them would make too narrow.

test_that("95% intervals cover weak curves, and do so less under the earlier prior", {
  skip_on_cran()
  x <- seq(0, 1, length.out = 150)
  truth <- 0.3 * cos(3 * pi * x)
  covered <- vapply(1:150, function(seed) {
    data <- data.frame(x = x, y = withr::with_seed(seed, rnorm(150, truth)))
    vapply(list(gsbps_prior(), gsbps_prior(epsilon = 1e-6)), function(prior) {
      fit <- ignoring_convergence(gsbps_fit(y ~ ps(x), data, gaussian(), prior, chains = 1, iter = 650, seed = seed))
      band <- predict(fit, type = "terms", interval = "credible")
      mean(band$lower <= truth - mean(truth) & truth - mean(truth) <= band$upper)
    }, 0)
  }, numeric(2))
  standard_error <- function(values) sd(values) / sqrt(length(values))
  expect_gt(mean(covered[1, ]), 0.95 - monte_carlo_bound * standard_error(covered[1, ]))
  gain <- covered[1, ] - covered[2, ]
  expect_gt(mean(gain), monte_carlo_bound * standard_error(gain))
})

test_that("the band of a clear effect does not lie flat on zero", {
  skip_if_not_installed("MASS")
  fit <- gsbps_fit(type ~ ps(age) + ps(glu) + bmi, MASS::Pima.tr, binomial(), seed = 1, cores = 1)
  band <- predict(fit, list(age = c(22, 45), glu = 120, bmi = 32), type = "terms", interval = "credible")
  expect_lt(band$upper[1, "ps(age)"], -0.1)
  expect_gt(band$lower[2, "ps(age)"], 0.1)
})
