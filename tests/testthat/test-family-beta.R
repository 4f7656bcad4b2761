test_that("beta and beta-binomial rows have the densities of their shapes", {
  eta <- c(-2, 0.3, 1)
  shapes <- list(6 * plogis(eta), 6 * plogis(-eta))
  y <- c(0.01, 0.5, 0.9)
  expect_equal(new_family("Beta")$log_density(y, eta, 2, list(phi = 6)), 2 * log(dbeta(y, shapes[[1]], shapes[[2]])))
  s <- c(0, 4, 9)
  expect_equal(
    new_family("BetaBinomial")$log_density(s / 9, eta, 9, list(phi = 6)),
    lchoose(9, s) + lbeta(s + shapes[[1]], 9 - s + shapes[[2]]) - lbeta(shapes[[1]], shapes[[2]])
  )
})

test_that("the beta-binomial becomes the binomial at a huge phi, and has the cdf of its masses for many trials", {
  family <- new_family("BetaBinomial")
  expect_equal(family$log_density(0:9 / 9, rep(0.3, 10), 9, list(phi = 1e13)), dbinom(0:9, 9, plogis(0.3), log = TRUE))
  masses <- exp(family$log_density(0:9000 / 9000, numeric(9001), 9000, list(phi = 5)))
  s <- c(40, 1900, 2100, 4500, 6900, 8990)
  expect_equal(family$cdf(s / 9000, numeric(6), 9000, list(phi = 5)), cumsum(masses)[s + 1], tolerance = 1e-4)
})

test_that("a beta model agrees with mgcv's", {
  skip_if_not_installed("mgcv")
  data <- response_data(300)
  peer <- mgcv::gam(p ~ x + f, mgcv::betar(), data, method = "ML")
  fit <- quick_fit(p ~ x + f, data, "beta", iter = 700)
  expect_near_estimates(pooled_draws(fit, 1:4), coef(peer), sqrt(diag(vcov(peer))))
})

test_that("a share of 0 or 1, or a percentage, is refused with its rows and the cure", {
  shares <- function(y) model_of(y ~ 1, list(y = y), "beta")
  expect_refusal(shares(c(0.2, 0, 0.5, 1)), "strictly between 0 and 1, but rows 2.* 4 have 0.* 1.*betabinomial.*Surv")
  expect_refusal(shares(c(0.2, 20, 0.5)), "row 2 has 20. Divide percentages by 100")
  expect_refusal(shares(c(0.2, -1, 0.5)), "row 2 has -1.$")
  expect_refusal(shares(c(0.2, 0.2)), "must vary")
})

test_that("the beta-binomial needs whole trials, and more than one", {
  data <- mixed_data()
  expect_refusal(model_of(s > 2 ~ x, data, "betabinomial"), "single trial.*binomial\\(\\)")
  expect_refusal(model_of(s > 2 ~ x, data, "betabinomial", weights = replace(m, 7, 2.5)), "row 7 has 2.5")
  expect_refusal(model_of(cbind(s, m - s) ~ x, data, "betabinomial", weights = m), "no `weights` beside cbind")
})
