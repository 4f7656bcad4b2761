error_over_plain <- function(curve, sd, k, replicates) {
  x <- seq(0, 1, length.out = 400)
  squared_error <- function(data, adaptive) {
    fit <- ignoring_convergence(
      gsbps_fit(y ~ ps(x, k = k, adaptive = adaptive), data, gaussian(), chains = 1, iter = 1250, seed = 1)
    )
    mean((fitted(fit) - curve(x))^2)
  }
  errors <- withr::with_seed(1, replicate(replicates, {
    data <- data.frame(x = x, y = curve(x) + rnorm(400, 0, sd))
    c(squared_error(data, TRUE), squared_error(data, FALSE))
  }))
  mean(errors[1, ]) / mean(errors[2, ])
}

test_that("an adaptive smooth gains much on the Doppler curve and loses little on a sine", {
  skip_on_cran()
  doppler <- function(x) sqrt(x * (1 - x)) * sin(2.1 * pi / (x + 0.05))
  expect_lte(error_over_plain(doppler, sd = 0.15, k = 80, replicates = 8), 0.8)
  expect_lte(error_over_plain(function(x) sin(2 * pi * x), sd = 0.3, k = 40, replicates = 20), 1.15)
})

test_that("only the regional shape may be infinite", {
  expect_identical(gsbps_prior(adaptive_shape = Inf)$adaptive_shape, Inf)
  expect_error(gsbps_prior(adaptive_shape = 0), "adaptive_shape", class = "gsbps_error")
  expect_error(gsbps_prior(adaptive_df = Inf), "adaptive_df", class = "gsbps_error")
})
