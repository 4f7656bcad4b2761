test_that("for every family, simulations have the fitted mean", {
  for (case in family_cases()) {
    values <- withr::with_seed(1, simulate_responses(case$fit, 2000))
    errors <- (colMeans(values) - fitted(case$fit)) / sqrt(apply(values, 2, var) / 2000)
    expect_lt(max(abs(errors)), 5)
  }
})

test_that("a simulation uses one posterior draw for all its rows", {
  fit <- invented_fit(model_of(y ~ 1 + offset(log(exposure)), transform(mixed_data(), y = y * 1000)))
  totals <- rowSums(predict(fit, draws = TRUE))
  simulated <- colSums(simulate(fit, 200, seed = 1))
  expect_equal(var(simulated), var(totals) + mean(totals), tolerance = 4 * sqrt(2 / 200))
})

test_that("the seed works as for stats::simulate()", {
  fit <- invented_fit(model_of(y ~ ps(x, k = 6), mixed_data()))
  withr::local_seed(5)
  state <- .Random.seed
  seeded <- simulate(fit, 3, seed = 5)
  expect_identical(.Random.seed, state)
  expect_identical(attr(seeded, "seed"), attr(simulate(lm(dist ~ speed, cars), seed = 5), "seed"))
  unseeded <- simulate(fit, 3)
  expect_identical(attr(unseeded, "seed"), state)
  expect_identical(as.matrix(unseeded), as.matrix(seeded))
  expect_named(seeded, c("sim_1", "sim_2", "sim_3"))
  expect_refusal(simulate(fit, 0), "`nsim`")
  expect_refusal(simulate(fit, 1e9), "limit")
})

test_that("simulations have the form of the response, and na.exclude pads", {
  data <- transform(with_gaps(), yes = s > 2, answer = factor(ifelse(s > 2, "yes", "no")))
  one <- function(model) simulate(invented_fit(model), seed = 1)$sim_1
  pairs <- one(model_of(cbind(s, m - s) ~ x, data, binomial(), na.action = na.exclude))
  expect_equal(rowSums(pairs), replace(data$m, c(2, 9), NA))
  expect_type(one(model_of(yes ~ z, data, binomial())), "logical")
  expect_identical(levels(one(model_of(answer ~ z, data, binomial()))), c("no", "yes"))
  successes <- one(model_of(s / m ~ z, data, binomial(), weights = m)) * data$m
  expect_equal(successes, round(successes))
  expect_identical(row.names(simulate(invented_fit(model_of(y ~ x, data)), seed = 1)), row.names(data)[-c(2, 9)])
})

test_that("counts above 2^31 do not overflow", {
  data <- transform(mixed_data(), y = round(1e11 * v), m = 1e12)
  for (family in c("poisson", "negbin", "zip")) {
    values <- as.matrix(simulate(quick_fit(y ~ 1, data, family), 50, seed = 1))
    expect_identical(values, round(values))
    expect_equal(mean(values), mean(data$y), tolerance = 0.1)
  }
  pairs <- simulate(quick_fit(cbind(y, 10 * m - y) ~ 1, data, binomial()), seed = 1)$sim_1
  expect_equal(mean(pairs[, 1]), mean(data$y), tolerance = 1e-4)
})
