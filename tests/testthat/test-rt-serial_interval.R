moments_of <- function(p) {
  centre <- sum(seq_along(p) * p)
  c(centre, sqrt(sum((seq_along(p) - centre)^2 * p)))
}

test_that("probabilities count from the stated lag", {
  expect_equal(serial_interval(c(0.25, 0.75))$p, c(0.25, 0.75))
  expect_equal(expect_silent(serial_interval(c(0, 0.25, 0.75), first_lag = 0))$p, c(0.25, 0.75))
  expect_equal(expect_silent(serial_interval(c(0, 0.25, 0.75), first_lag = 1))$p, c(0, 0.25, 0.75))
  expect_equal(serial_interval(c(0.25, 0.75, 0), first_lag = 3)$p, c(0, 0, 0.25, 0.75))
  expect_refusal_text(serial_interval(c(0.25, 0.75), first_lag = 0), "lag 0 must be 0, not 0.25")
})

test_that("a leading zero is lag 0, with a message", {
  for (read in list(as_serial_interval, serial_interval)) {
    expect_message(si <- read(c(0, 0.25, 0.75)), "serial_interval(p, first_lag =", fixed = TRUE)
    expect_equal(si$p, c(0.25, 0.75))
  }
  from_epilps <- structure(list(pvec = c(0, 0.25, 0.75)), class = "Idist")
  expect_equal(expect_silent(as_serial_interval(from_epilps))$p, c(0, 0.25, 0.75))
})

test_that("a sum within 0.01 of 1 is rescaled and other faults are refused", {
  expect_equal(serial_interval(c(0.33, 0.33, 0.33))$p, rep(1 / 3, 3))
  expect_refusal_text(as_serial_interval(c(0.2, 0.3)), "`si` must sum to 1 (within 0.01), not 0.5")
  expect_refusal_text(as_serial_interval(c(0.6, -0.1, 0.5)), "-0.1 at position 2")
  expect_refusal_text(as_serial_interval(c(0.5, NA, 0.5)), "NA at position 2")
  expect_refusal_text(as_serial_interval(4.7), "serial_interval(mean =, sd =)")
  expect_refusal_text(as_serial_interval("0.5"), "numeric vector")
  expect_refusal_text(serial_interval(4.7, 2.9), "serial_interval(mean =, sd =)")
  expect_refusal_text(serial_interval(c(0.5, 0.5), mean = 2, sd = 1), "either")
  expect_refusal_text(serial_interval(mean = 3), "either")
  expect_refusal_text(serial_interval(mean = 1, sd = 1), "above 1")
  expect_refusal_text(serial_interval(mean = 3, sd = 0), "`sd`")
  expect_refusal_text(serial_interval(mean = 3, sd = 1, mean_se = -1), "`mean_se`")
  expect_refusal_text(serial_interval(mean = 3, sd = 1, distribution = "normal"), "\"weibull\"")
  expect_refusal_text(serial_interval(mean = 1e9, sd = 1), "limit is 2,000")
})

test_that("discretising keeps the mean and adds the variance of rounding two dates", {
  for (distribution in c("gamma", "lognormal", "weibull")) {
    p <- serial_interval(mean = 8.4, sd = 3.8, distribution = distribution)$p
    expect_equal(moments_of(p), c(8.4, sqrt(3.8^2 + 1 / 6)), tolerance = 0.005)
  }
  expect_equal(serial_interval(mean = 3.25, sd = 0.01, distribution = "weibull")$p[1:4], c(0, 0, 0.75, 0.25))
})

test_that("the probabilities match quadrature and EpiEstim", {
  # A Weibull distribution of shape 2 and scale 4.
  si <- serial_interval(mean = 1 + 4 * gamma(1.5), sd = 4 * sqrt(1 - gamma(1.5)^2), distribution = "weibull")
  under_triangle <- function(day) {
    integrate(function(x) dweibull(x - 1, 2, 4) * (1 - abs(x - day)), day - 1, day + 1)$value
  }
  expect_equal(si$p[1:8], sapply(1:8, under_triangle), tolerance = 1e-3)
  skip_if_not_installed("EpiEstim")
  p <- serial_interval(mean = 2.6, sd = 1.5)$p
  expect_equal(p, EpiEstim::discr_si(seq_along(p), 2.6, 1.5), tolerance = 1e-3)
})

test_that("variants have the stated standard errors, independently, and use no random numbers", {
  set.seed(1)
  before <- .Random.seed
  si <- serial_interval(mean = 8, sd = 4, mean_se = 1, sd_se = 0.5)
  expect_identical(.Random.seed, before)
  moments <- apply(si$variants, 2, moments_of)
  expect_equal(rowMeans(moments), c(8, 4), tolerance = 0.01)
  expect_equal(apply(moments, 1, sd), c(1, 0.5), tolerance = 0.03)
  expect_lt(abs(cor(moments[1, ], moments[2, ])), 0.1)
  expect_output(print(si), "mean 8.0 days, sd 4.0, with uncertainty")
  only_mean <- serial_interval(mean = 8, sd = 4, mean_se = 1)
  expect_lt(sd(apply(only_mean$variants, 2, moments_of)[2, ]), 0.01)
})
