test_that("inflated and hurdle counts have the masses of their definitions", {
  y <- c(0, 1, 6)
  mu <- c(2, 0.4, 5)
  mass <- function(key, ...) exp(new_family(key)$log_density(y, log(mu), 1, list(...)))
  negbin <- function(y) dnbinom(y, 3, mu = mu)
  expect_equal(mass("ZeroInflatedNegativeBinomial", zi = 0.2, rho = 3), 0.2 * (y == 0) + 0.8 * negbin(y))
  expect_equal(mass("HurdlePoisson", hu = 0.2), ifelse(y == 0, 0.2, 0.8 * dpois(y, mu) / (1 - exp(-mu))))
  cut_off <- negbin(y) / (1 - negbin(0))
  expect_equal(mass("HurdleNegativeBinomial", hu = 0.2, rho = 3), ifelse(y == 0, 0.2, 0.8 * cut_off))
})

test_that("past the hurdle, a count of a vanishing mean is 1", {
  withr::local_seed(1)
  for (key in c("HurdlePoisson", "HurdleNegativeBinomial")) {
    family <- new_family(key)
    parameters <- list(hu = 0.25, rho = 2)
    eta <- c(-40, -800)
    expect_equal(family$log_density(c(1, 1), eta, 1, parameters), rep(log(0.75), 2))
    expect_equal(family$mean(eta, parameters), rep(0.75, 2))
    expect_setequal(family$random(rep(eta, 50), 1, parameters), 0:1)
  }
})

test_that("the hurdle's own predictor is a logistic regression of the zeros", {
  data <- response_data(400)
  fit <- quick_fit(list(zeros ~ x, hu ~ x + z), data, "hurdle_poisson", iter = 700)
  peer <- glm(zeros == 0 ~ x + z, binomial(), data)
  expect_near_estimates(pooled_draws(fit, c("hu_(Intercept)", "hu_x", "hu_z")), coef(peer), sqrt(diag(vcov(peer))))
})

test_that("counts that never pass 1 leave a hurdle's mean undetermined", {
  expect_warning(
    model_of(y ~ 1, list(y = c(0, 1, 1, 0)), "hurdle_poisson"), "no count is above 1",
    class = "gsbps_undetermined_warning"
  )
})
