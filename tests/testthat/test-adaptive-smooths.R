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

test_that("a forecast is as rough as the end that it leaves", {
  x <- seq(0, 1, length.out = 300)
  data <- data.frame(x = x, y = (x > 0.7) * sin(50 * x) + withr::with_seed(1, rnorm(300, 0, 0.05)))
  fit <- ignoring_convergence(
    gsbps_fit(y ~ ps(x, k = 43, adaptive = TRUE), data, gaussian(), chains = 1, iter = 750, seed = 1)
  )
  # Third differences over one knot interval hold little but the new steps.
  roughness <- function(at) sd(diff(t(predict(fit, data.frame(x = at), draws = TRUE)), differences = 3))
  last <- sd(diff(t(as.matrix(fit)[, paste0("theta_x[", 36:43, "]")]), differences = 2))
  expect_gt(roughness(1 + (2:5) / 40), last / 3)
  expect_lt(roughness(-(2:5) / 40), last / 10)
})
