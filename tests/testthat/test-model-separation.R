x <- 1:40

expect_undetermined <- function(code, pattern) {
  testthat::expect_warning(code, pattern, class = "gsbps_undetermined_warning")
}

test_that("responses on the boundary warn", {
  expect_undetermined(model_of(0 * x ~ ps(x)), "is zero")
  expect_undetermined(model_of(cbind(x, 0) ~ ps(x), family = binomial), "is a success")
  f <- rep(c("a", "b"), 20)
  expect_undetermined(model_of((f == "a") * x ~ ps(x) + f), "always zero where `f` is \"b\"")
  expect_undetermined(model_of(5 * (x == 40) ~ ps(x)), "`x` separates")
})

test_that("separation by a threshold, a window or a combination warns", {
  z <- (x * 17) %% 41
  expect_undetermined(model_of(x > 20 ~ ps(x), family = binomial), "`x` separates")
  expect_undetermined(model_of(x > 20 ~ z + x, family = binomial), "`x` separates")
  expect_undetermined(model_of(abs(x - 20) < 6 ~ ps(x), family = binomial), "`x` separates")
  expect_undetermined(model_of(x + z > 40 ~ ps(x) + z, family = binomial), "combination")
})

test_that("sparse but informative data do not warn", {
  z <- (x * 17) %% 41
  expect_silent(model_of(c(numeric(15), 1:10, numeric(15)) ~ ps(x)))
  expect_silent(model_of(x %in% c(12, 19, 21:40) ~ ps(x) + z, family = binomial))
  expect_silent(model_of(abs(x - 20) < 6 ~ x, family = binomial))
  expect_silent(model_of((x > 20) * x ~ re(x > 20)))
})
