series_of <- function(time, g = 1) {
  model_of(y ~ ar1(time, by = g), data.frame(y = seq_along(time), time, g))$terms[[1]]
}

test_that("even times give their step and count their gaps, however they are written", {
  kept <- c(1:5, 7, 8, 12, 26)
  months <- seq(as.Date("2019-11-01"), by = "month", length.out = 26)
  hours <- seq(as.POSIXct("2021-03-20 12:00", tz = "Europe/Berlin"), by = "DSTday", length.out = 26)
  for (time in list(kept, 5 * kept, round(1990 + kept / 12, 3), months[kept], hours[kept])) {
    term <- series_of(rev(time))
    expect_true(term$whole)
    expect_identical(series_gaps(term), c(0, diff(kept)))
  }
  expect_identical(series_of(c(seq(0, 40, 2), 41))[c("step", "whole")], list(step = 2, whole = FALSE))
  uneven <- series_of(c(0, 1, 31, 70, 100, 5, 45), rep(1:2, c(5, 2)))
  expect_false(uneven$whole)
  expect_equal(series_gaps(uneven), c(0, 1, 30, 39, 30, 0, 40) / 30)
})

test_that("the root gives the covariance of a stationary series", {
  time <- c(1, 2, 3, 6, 1, 3)
  g <- c(1, 1, 1, 1, 2, 2)
  term <- series_of(time, g)
  covariance <- 4 * (-0.7)^abs(outer(time, time, `-`)) * outer(g, g, `==`)
  expect_equal(solve(term_type(term)$precision(term, NULL, 2, -0.7)), covariance)
})

# Draws at new times beside the normal distribution given the fitted values, with the correlation `phi` over a `step`.
expect_conditional <- function(time, new, phi, step) {
  count <- 20000
  values <- sin(seq_along(time))
  draws <- c(lapply(list(theta = values, sd = 2, phi = phi), function(row) outer(rep(1, count), row)), seed = 1)
  frame <- data.frame(time = c(new, 2 * step, 3 * step), g = rep(c("1", "new"), c(length(new), 2)))
  drawn <- series_effect(series_of(time), draws, frame, identity)(seq_len(nrow(frame)), 0)
  between <- function(a, b) 4 * phi^(abs(outer(a, b, `-`)) / step)
  weights <- between(new, time) %*% solve(between(time, time))
  given <- between(new, new) - weights %*% between(time, new)
  covariance <- as.matrix(Matrix::bdiag(given, between(step * 1:2, step * 1:2)))
  testthat::expect_equal(colMeans(drawn), c(weights %*% values, 0, 0))
  whitened <- drawn %*% solve(chol(covariance))
  testthat::expect_lt(max(abs(cov(whitened) - diag(ncol(drawn)))), 4 * sqrt(2 / count))
}

test_that("gaps, forecasts, the past and new series are drawn from their conditional distribution", {
  expect_conditional(c(1:4, 9, 10), c(12, 6, 8, -2, 0, 11, 15), -0.8, 1)
  expect_conditional(c(0, 0.3, 2.3, 4.3, 9), c(1, 1.5, 9.1, 12, -1), 0.8, 2)
})

test_that("a forecast carries the series on, whatever other rows are asked for, and can leave it out", {
  fit <- invented_fit(model_of(y ~ s(t, k = 4) + ar1(t), transform(mixed_data(30), t = 1:30)))
  link <- function(t, ...) predict(fit, data.frame(t = t), "link", draws = TRUE, ...)
  series <- link(c(30, 31)) - link(c(30, 31), exclude = "ar1(t)")
  expect_equal(series[, 1], c(pooled_draws(fit, "theta_ar1[30]")))
  expect_equal(mean(series[, 2]), mean(series[, 1] * pooled_draws(fit, "phi_ar1")))
  expect_equal(link(c(40, 33, -3))[, 2], link(33)[, 1])
  expect_equal(link(5, deriv = 1), link(5, deriv = 1, exclude = "ar1(t)"))
})

test_that("a response of 0 and 1 multiplies the prior of the series' sd by a normal density, and no other does", {
  data <- data.frame(t = 1:8, s = c(0, 1, 1, 1, 0, 0, 1, 0))
  model <- model_of(s ~ ar1(t), data, binomial())
  plain <- model
  plain$terms[[1]]$sd_scale <- NULL
  positions <- lapply(c(0.5, 3), function(sd) c(sin(1:9), -2 * log(sd), 0))
  expect_equal(java_log_posterior(model, positions) - java_log_posterior(plain, positions), -c(0.5, 3)^2 / 8)
  expect_null(model_of(cbind(s, 2 - s) ~ ar1(t), data, binomial())$terms[[1]]$sd_scale)
})
