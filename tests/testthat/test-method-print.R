test_that("a good fit prints in five lines, with the count of rows left out", {
  fit <- quick_fit(y ~ ps(x, k = 6), with_gaps(), iter = 2200)
  lines <- capture.output(expect_invisible(print(fit)))
  expect_length(lines, 5)
  expect_identical(lines[1], "Formula: y ~ ps(x, k = 6)")
  expect_match(lines[3], "58 rows; 2 left out for missing values$")
  expect_match(lines[4], "4,000 from 2 chains")
  expect_match(lines[5], "Chains: converged")
})

test_that("a poor fit says so, and rows without trials are counted apart", {
  data <- data.frame(x = 1:8, s = c(0, 1, 0, 2, 3, 2, 4, 4), m = c(0, rep(5, 7)))
  fit <- quick_fit(cbind(s, m - s) ~ ps(x, k = 5), data, binomial("probit"), chains = 1, iter = 20, warmup = 10)
  expect_output(print(fit), "binomial, probit link.*7 rows; 1 with no weight.*10 from 1 chain of.*NOT converged")
})
