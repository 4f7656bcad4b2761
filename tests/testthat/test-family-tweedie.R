tweedie <- new_family("Tweedie")

test_that("the density is mgcv's, from a few terms of its series to a hundred thousand", {
  skip_if_not_installed("mgcv")
  rows <- expand.grid(y = c(0, 1e-3, 0.7, 40, 3000), ratio = c(0.8, 3))
  mu <- pmax(rows$y, 0.01) * rows$ratio
  for (power in c(1.02, 1.3, 1.5, 1.98)) {
    for (phi in c(0.02, 1, 30)) {
      found <- tweedie$log_density(rows$y, log(mu), 2, list(phi = 2 * phi, power = power))
      expected <- mgcv::ldTweedie(rows$y, mu, power, phi)[, 1]
      expect_lt(max(abs(found - expected) / pmax(abs(expected), 1)), 1e-7)
    }
  }
})

test_that("the cdf keeps to the density where its series is taken in strides", {
  parameters <- list(phi = 0.004, power = 1.6)
  density <- function(y) exp(tweedie$log_density(y, rep(log(5), length(y)), 1, parameters))
  expect_equal(tweedie$cdf(5.2, log(5), 1, parameters), integrate(density, 3, 5.2, rel.tol = 1e-10)$value)
})

test_that("a linear model agrees with mgcv's, and phi is in the response's unit", {
  skip_if_not_installed("mgcv")
  data <- mixed_data(300)
  data$amount <- 1000 * simulated_response("Tweedie", data$x / 4)
  # tw() looks for its own functions on the search path.
  withr::local_package("mgcv")
  peer <- mgcv::gam(amount ~ x + f, mgcv::tw(), data, method = "ML")
  fit <- quick_fit(amount ~ x + f, data, "tweedie", iter = 700)
  expect_near_estimates(pooled_draws(fit, 1:4), coef(peer), sqrt(diag(vcov(peer))))
  own <- log(pooled_draws(fit, c("phi", "power")))
  expect_lt(max(abs(colMeans(own) - log(c(2 * 1000^0.6, 1.4))) / apply(own, 2, sd)), 3)
})

test_that("a negative amount is refused with its row", {
  expect_refusal(model_of(y ~ 1, list(y = c(0, 2, -1)), "tweedie"), "not be negative, but row 3 has -1")
})
