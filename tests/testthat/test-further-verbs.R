# Verbs that must not ignore what they are told about further predictors and baselines.

test_that("fitted() gives a parameter's values, and augment() refuses to", {
  fit <- quick_fit(list(breaks ~ wool, sigma ~ wool + (1 | tension)), warpbreaks, gaussian())
  logs <- predict(fit, type = "link", draws = TRUE, parameter = "sigma")
  expect_equal(fitted(fit, parameter = "sigma"), colMeans(exp(logs)))
  expect_error(augment.gsbps(fit, parameter = "sigma"), "neither `parameter`", class = "gsbps_error")
  expect_error(predict(fit, parameter = "mu"), "leave `parameter` out", class = "gsbps_error")
  typical <- predict(fit, exclude = "sigma: re(tension)", parameter = "sigma")
  expect_length(unique(typical), 2)
  expect_identical(deparse1(update(fit, list(. ~ ., NULL), evaluate = FALSE)$formula), "breaks ~ wool")
})

test_that("the time at which a row ends is no covariate, and the baseline smooths nothing else", {
  skip_if_not_installed("survival")
  lung <- survival::lung
  expect_error(
    model_of(Surv(time, status) ~ ps(time, by = age), lung, "cox"), "holds the time.*tstart", class = "gsbps_error"
  )
  expect_error(
    model_of(list(Surv(time, status) ~ sex, baseline ~ ps(age)), lung, "cox"), "not of `age`", class = "gsbps_error"
  )
})

test_that("a Laplace approximation of an ordinal fit says that it holds the gaps between the cuts", {
  fit <- quick_fit(ordered(tension) ~ breaks, warpbreaks, "ordinal")
  medians <- apply(as.matrix(fit)[, c("cut[1]", "cut[2]")], 2, median)
  expect_equal(gsbps_laplace(fit)$fixed, c("cut[2] - cut[1]" = medians[[2]] - medians[[1]]))
})
