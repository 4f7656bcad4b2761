test_that("a run past a limit is refused with the limit", {
  refuses <- function(message, ...) expect_error(gsbps_fit(data = wave_data(), ...), message, class = "gsbps_error")
  refuses("`iter` must be at most 1,000,000,000", y ~ ps(x), iter = 1e10)
  refuses("`chains` must be at most 1,000 ", y ~ ps(x), chains = 1e6)
  refuses("at most 2,000", y ~ ps(x, k = 1e6))
  refuses("3,999,999,000 kept draws, and the limit is 10,000,000", y ~ ps(x), iter = 1e9)
  refuses("stored numbers .* limit is 1,000,000,000 .* Raise `thin`", y ~ ps(x, k = 2000), iter = 1e6)
  refuses("iterations, and the limit is 1,000,000,000", y ~ ps(x), thin = 1e8)
})

test_that("continuing cannot pass a limit", {
  fit <- short_fit()
  expect_error(gsbps_continue(fit, 1e9), "1,000,000,150 iterations in all", class = "gsbps_limit_error")
  expect_error(gsbps_continue(fit, 1e8), "kept draws", class = "gsbps_limit_error")
})

test_that("a size at the limit passes, and one that is not a number does not", {
  expect_identical(check_limit(limits$rows, "rows"), limits$rows)
  expect_error(check_limit(limits$rows + 1, "rows"), "10,000,001 rows", class = "gsbps_limit_error")
  expect_error(check_limit(NaN, "bins"), class = "gsbps_limit_error")
})
