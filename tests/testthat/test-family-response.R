response_of <- function(y, family = poisson(), ...) {
  model_of(y ~ 1, list(y = y), family, ...)$response[c("y", "weights")]
}

test_that("binomial responses are read as glm() reads them", {
  data <- transform(mixed_data(), yes = s > 2)
  data[1:3, c("s", "m")] <- 0
  same_as_glm <- function(formula, weights) {
    data$w <- weights
    model <- model_of(formula, data, binomial, weights = w)
    reference <- glm(formula, binomial, data, weights = w)
    expect_equal(model$response$y, unname(reference$y))
    expect_equal(model_weights(model), unname(reference$prior.weights))
  }
  for (formula in c(yes ~ x, as.numeric(yes) ~ x, factor(yes, c(TRUE, FALSE)) ~ x, cbind(s, m - s) ~ x)) {
    same_as_glm(formula, 1)
    same_as_glm(formula, 2)
  }
  same_as_glm(s / pmax(m, 1) ~ x, data$m)
  expect_warning(all_yes <- response_of(factor(c("yes", "yes"), c("no", "yes")), binomial), "success")
  expect_identical(all_yes$y, c(1, 1))
})

test_that("proportions of very many trials are whole despite rounding", {
  trials <- 1e14 + 1:200
  y <- round(trials * (1:200) / 201) / trials
  expect_gt(max(abs(y * trials - round(y * trials))), 1e-3)
  expect_identical(response_of(y, binomial, weights = 1e14 + 1:200)$y, y)
})

test_that("impossible binomial data are refused", {
  expect_refusal(response_of(cbind(1:3, c(1, -1, 0)), binomial), "row 2 has -1. There are more successes than trials")
  expect_refusal(response_of(cbind(c(1, 0.5), 2), binomial), "successes.*whole numbers, but row 2 has 0.5")
  expect_refusal(response_of(c(0, 3), binomial), "between 0 and 1.*row 2 has 3.*cbind")
  expect_refusal(response_of(c(0, 0.5), binomial), "without `weights`")
  expect_refusal(response_of(c(0, 0.5), binomial, weights = c(3, 3)), "whole number of successes.*row 2 has 1.5")
  expect_refusal(response_of(c("yes", "no"), binomial), "\"no\", \"yes\".*second level is success")
  expect_refusal(response_of(factor(1:3), binomial), "two levels")
  expect_refusal(response_of(cbind(c(0, 0), 0), binomial), "no trials")
  expect_refusal(response_of(cbind(1:2, 3:4)), "only family = binomial")
})

test_that("counts must be whole, finite and not negative", {
  expect_identical(response_of(c(3.0000000001, -1e-12, 2))$y, c(3, 0, 2))
  expect_refusal(response_of(c(1, -2, -3)), "must not be negative, but rows 2, 3 have -2, -3")
  expect_refusal(response_of(c(1, 2.5)), "row 2 has 2.5.*offset")
  expect_refusal(response_of(c(1, 1e9 + 0.5)), "whole numbers")
  expect_refusal(response_of(c(1, Inf)), "finite, but row 2 has Inf")
  expect_refusal(response_of(1:2, offset = log(0:1)), "`offset` must be finite, but row 1 has -Inf")
  expect_refusal(response_of(1:2, weights = c(1, -1)), "`weights` must not be negative")
  expect_refusal(model_of(y ~ 1, data.frame(y = c(NA, 1, -1))), "row 3 has -1")
})

test_that("a continuous response must vary, and be positive for Gamma", {
  expect_refusal(response_of(c(2, 0), "Gamma"), "positive, but row 2 has 0")
  for (family in c("gaussian", "student", "Gamma")) expect_refusal(response_of(c(2, 2), family), "must vary")
  expect_equal(model_of(y ~ 1, list(y = c(1, 1, 1, 5)), "student")$scaling$spread, 2)
})

test_that("numbers held as text or as a factor show the value, and never become codes", {
  for (text in c("12", "4,7", "1,234", "<5")) {
    for (convert in c(identity, factor)) {
      data <- data.frame(n = 1:20, bad = convert(c(text, 21:39)))
      shown <- paste0("\"", text, "\"")
      expect_refusal(model_of(bad ~ n, data), shown)
      expect_refusal(model_of(n ~ ps(bad), data), shown)
      expect_refusal(model_of(n ~ bad, data), shown)
      expect_refusal(model_of(n ~ ps(log(n), by = bad), data), shown)
      expect_refusal(model_of(n ~ 1, data, weights = bad), shown)
      expect_refusal(model_of(n ~ 1, data, offset = bad), shown)
      expect_refusal(model_of(n ~ offset(log(bad)), data), shown)
      expect_refusal(model_of(n ~ ps(log(bad)), data), shown)
      expect_refusal(model_of(cbind(bad, n) ~ 1, data, binomial), shown)
      expect_refusal(model_of(cbind(n, bad - n) ~ 1, data, binomial), shown)
      expect_refusal(model_of(I(bad / 2) ~ 1, data, gaussian), shown)
    }
  }
  expect_silent(model_of(len ~ dose, transform(ToothGrowth, dose = factor(dose)), gaussian))
})
