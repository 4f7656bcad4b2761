data <- mixed_data()

test_that("the paper's model has the paper's prior, and every other the half-Cauchy", {
  prior_of <- function(...) unname(sampler_input(model_of(..., data = data))$prior)
  paper <- c(1e-4, 1e-4, 2, 1e-4, 1e-4, 1e-6, 1e-5)
  general <- replace(paper, c(1:3, 6), c(0.5, 0.5, 1, 0))
  expect_identical(prior_of(y ~ ps(x)), paper)
  expect_identical(prior_of(y ~ 0 + ps(x), family = "negbin"), paper)
  expect_identical(prior_of(y ~ ps(x), family = "zip"), general)
  expect_identical(prior_of(y ~ ps(x), offset = data$u), general)
  others <- c(y ~ ps(x) + z, y ~ ps(x, cyclic = TRUE), y ~ ps(x, adaptive = TRUE), y ~ ps(x, by = f), y ~ re(g))
  for (formula in others) expect_identical(sampler_input(model_of(formula, data))$prior[["nu"]], 1)
  expect_identical(prior_of(y ~ ps(x), prior = gsbps_prior(b_delta = 10, tau = 1)), replace(paper, c(2, 7), c(10, 1)))
  expect_identical(prior_of(y ~ ps(x), prior = gsbps_prior(epsilon = 0)), replace(paper, 6, 0))
  expect_identical(prior_of(y ~ ps(x) + z, prior = gsbps_prior(epsilon = 1e-6)), replace(general, 6, 1e-6))
})

test_that("bad values and names are refused", {
  expect_refusal(gsbps_prior(nu = 0), "`nu` must be a positive number, not 0")
  expect_refusal(gsbps_prior(epsilon = -1), "`epsilon` must be 0 or a positive number, not -1")
  expect_refusal(gsbps_prior(tau = NULL), "`tau`")
  expect_refusal(gsbps_prior(adelta = 1), "Write `a_delta`")
  expect_refusal(model_of(y ~ x, data, prior = 1), "`prior` must be")
  expect_refusal(model_of(y ~ x, data, prior = list(nu = -1)), "`nu`")
})

test_that("a prior prints what is set and what the model will set", {
  expect_output(print(gsbps_prior(nu = 3)), "nu = 3.*Set by the model: a_delta, b_delta")
})
