# The rows' distributions under further predictors, the later families and censoring.

data <- response_data()

test_that("the pointwise log likelihood is that of R's distributions at the predictions", {
  each <- function(values) rep(values, each = 600)
  oracles <- list(
    location_scale = function(mu, of) dnorm(each(data$v), mu, of("sigma")),
    zinb = function(eta, of) {
      of("zi") * each(data$zeros == 0) + (1 - of("zi")) * dnbinom(each(data$zeros), of("rho"), mu = exp(eta))
    },
    beta = function(eta, of) dbeta(each(data$p), plogis(eta) * of("phi"), plogis(-eta) * of("phi")),
    inverse = function(eta, of) dgamma(each(data$v), of("shape"), of("shape") * eta),
    censored = function(mu, of) {
      ifelse(each(data$v < 1.5), pnorm(1.5, mu, of("sigma")), dnorm(each(data$v), mu, of("sigma")))
    },
    ordinal = function(eta, of) {
      cuts <- cbind(-Inf, of("cut[1]"), of("cut[2]"), of("cut[3]"), Inf)
      plogis(cuts[, as.integer(data$level) + 1] - eta) - plogis(cuts[, as.integer(data$level)] - eta)
    }
  )
  for (name in names(oracles)) {
    fit <- shared_fit(name)
    of <- function(parameter) {
      if (parameter %in% coda::varnames(fit)) return(c(pooled_draws(fit, parameter)))
      predict(fit, parameter = parameter, draws = TRUE)
    }
    expected <- matrix(log(oracles[[name]](predict(fit, type = "link", draws = TRUE), of)), 600)
    expect_equal(log_likelihood(fit)(1:80), expected, label = name)
    expect_equal(log_likelihood(fit)(c(70, 3)), expected[, c(70, 3)], label = name)
  }
})

test_that("loo() prefers a variance that changes where the data's does", {
  skip_if_not_installed("loo")
  constant <- quick_fit(v ~ ps(x, k = 7), data, gaussian())
  scores <- suppressWarnings(list(changing = loo::loo(shared_fit("location_scale")), constant = loo::loo(constant)))
  comparison <- expect_silent(loo::loo_compare(scores))
  expect_identical(rownames(comparison), c("changing", "constant"))
  expect_lt(comparison[2, "elpd_diff"], -2 * comparison[2, "se_diff"])
})

test_that("quantile residuals are standard normal under the true model, and not under a wrong one", {
  data <- mixed_data(500)
  eta <- data$x / 3
  normal <- withr::with_seed(2, rnorm(500, eta, exp(3 * data$u)))
  p_value <- function(formula, family) {
    fit <- quick_fit(formula, data, family, chains = 1, iter = 200, warmup = 100)
    ks.test(residuals(fit, "quantile"), "pnorm")$p.value
  }
  for (key in c("ZeroInflatedNegativeBinomial", "HurdleNegativeBinomial", "Tweedie", "Ordinal", "Hazard")) {
    data$y <- simulated_response(key, eta)
    expect_gt(p_value(y ~ x, family_argument(key)), 1e-3, label = key)
  }
  expect_gt(p_value(list(normal ~ x, sigma ~ u), gaussian()), 1e-3)
  expect_gt(p_value(list(right_censored(pmin(normal, 2), normal < 2) ~ x, sigma ~ u), gaussian()), 1e-3)
  expect_lt(p_value(normal ~ x, gaussian()), 1e-3)
})

test_that("Pearson residuals use each row's own sigma", {
  fit <- shared_fit("location_scale")
  sigma <- exp(predict(fit, type = "link", parameter = "sigma"))
  expect_equal(residuals(fit, "pearson"), (data$v - fitted(fit)) / sigma)
})

test_that("a residual or a check that has no meaning says what to use", {
  censored <- shared_fit("censored")
  expect_identical(residuals(censored), residuals(censored, "quantile"))
  expect_refusal(residuals(censored, "pearson"), "some are censored. Use \"quantile\"")
  expect_refusal(residuals(shared_fit("beta"), "martingale"), "family = \"cox\"")
  for (name in c("ordinal", "hurdle")) expect_refusal(residuals(shared_fit(name), "deviance"), "Use \"quantile\"")
  skip_if_not_installed("bayesplot")
  expect_refusal(bayesplot::pp_check(censored, "dens_overlay"), "Use type = \"loo_pit_qq\"")
})

test_that("simulations have the mean that the fit predicts", {
  for (name in c("zinb", "hurdle", "beta", "tweedie", "censored")) {
    fit <- shared_fit(name)
    totals <- colSums(simulate(fit, 400, seed = 1))
    expected <- sum(colMeans(predict(fit, draws = TRUE)))
    expect_lt(abs(mean(totals) - expected) / (sd(totals) / 20), monte_carlo_bound, label = name)
  }
  expect_equal(unname(rowSums(simulate(shared_fit("betabinomial"), seed = 1)$sim_1)), data$m)
})
