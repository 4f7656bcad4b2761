test_that("residuals are those of glm's families at the fitted values", {
  data <- mixed_data()
  check <- function(fit, family, y, weights, dispersion = 1) {
    mu <- fitted(fit)
    expect_equal(residuals(fit), y - mu)
    expect_equal(residuals(fit, "pearson"), (y - mu) * sqrt(weights / family$variance(mu) / dispersion))
    expect_equal(residuals(fit, "deviance"), sign(y - mu) * sqrt(family$dev.resids(y, mu, weights) / dispersion))
  }
  middle <- function(fit, name) median(as.matrix(fit)[, name])
  check(invented_fit(model_of(y ~ ps(x, k = 6), data, weights = m - 5)), poisson(), data$y, data$m - 5)
  for (link in c("logit", "probit", "cloglog")) {
    check(invented_fit(model_of(cbind(s, m - s) ~ z, data, binomial(link))), binomial(), data$s / data$m, data$m)
  }
  fit <- invented_fit(model_of(v ~ ps(x, k = 6) + offset(z), data, gaussian(), weights = m))
  check(fit, gaussian(), data$v, data$m, middle(fit, "sigma")^2)
  fit <- invented_fit(model_of(v ~ re(g), data, Gamma("log"), weights = m))
  check(fit, Gamma("log"), data$v, data$m, 1 / middle(fit, "shape"))
  skip_if_not_installed("MASS")
  fit <- invented_fit(model_of(y ~ ps(x, k = 6), data, "negbin"))
  check(fit, MASS::negative.binomial(middle(fit, "rho")), data$y, rep(1, 60))
})

test_that("for every family, quantile residuals of data from the model are standard normal", {
  for (case in family_cases()) {
    point <- fitted_point(case$fit, rep(1:60, 50))
    point$y <- withr::with_seed(1, point$family$random(point$eta, point$weights, point$parameters))
    # Nine tests at this level raise a false alarm once in 1,000 runs.
    expect_gt(ks.test(quantile_residuals(point, 1), "pnorm")$p.value, 1e-4)
    expect_lt(abs(mean(pearson_residuals(point))), 4 / sqrt(3000))
    expect_true(all(is.finite(deviance_residuals(point))))
  }
})

test_that("quantile residuals lie within their count's step, repeat, and leave the generator alone", {
  data <- mixed_data()
  fit <- invented_fit(model_of(y ~ ps(x, k = 6), data))
  withr::local_seed(1)
  state <- .Random.seed
  scores <- residuals(fit, "quantile")
  expect_identical(.Random.seed, state)
  expect_true(all(pnorm(scores) > ppois(data$y - 1, fitted(fit)) & pnorm(scores) < ppois(data$y, fitted(fit))))
  expect_identical(residuals(fit, "quantile"), scores)
  expect_false(any(residuals(fit, "quantile", seed = 2) == scores))
  data$y[1] <- 1e6
  expect_equal(residuals(invented_fit(model_of(y ~ ps(x, k = 6), data)), "quantile")[1], 8.1, tolerance = 0.01)
})

test_that("a mean that overflows is an error that names the rows, while the summary and the plot survive", {
  fit <- quick_fit(y ~ ps(x, k = 6), mixed_data(), "negbin", iter = 250)
  # A fitted value falls back on the median, so most draws must overflow.
  for (chain in 1:2) fit[[chain]][-(1:10), "theta[1]"] <- 5000
  expect_warning(values <- residuals(fit), class = "gsbps_overflow_warning")
  expect_identical(min(values), -Inf)
  expect_refusal(residuals(fit, "quantile"), "fitted value is not finite in rows")
  expect_refusal(log_likelihood(fit)(1:60), "log likelihood of some draws is not finite")
  expect_output(print(summary(fit)), "ps\\(x\\)")
  expect_true("y" %in% drawn_text(plot(fit)))
})

test_that("na.exclude pads, and bad requests are refused", {
  fit <- invented_fit(model_of(y ~ ps(x, k = 6), with_gaps(), na.action = na.exclude))
  omitting <- invented_fit(model_of(y ~ ps(x, k = 6), with_gaps()))
  for (type in c("response", "pearson", "deviance", "quantile")) {
    expect_identical(residuals(fit, type), replace(rep(NA, 60), -c(2, 9), residuals(omitting, type)))
  }
  expect_refusal(residuals(fit, "working"), "`type` must be one of")
  expect_refusal(residuals(fit, seed = "a"), "`seed`")
  heavy <- invented_fit(model_of(v ~ z, mixed_data(), "student"))
  for (chain in 1:2) heavy[[chain]][, "df"] <- 1.5
  expect_refusal(residuals(heavy, "pearson"), "finite variance")
})
