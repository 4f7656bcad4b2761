test_that("a repeated value is a narrow peak that holds its share, and leaves the rest alone", {
  fit <- expect_silent(quick_density(c(ideal_sample(qnorm, 600), rep(1, 200))))
  expect_lt(fit_model(fit)$terms[[1]]$k, 100)
  expect_equal(diff(predict(fit, c(0.7, 1.3), type = "cdf")), 0.25 + 0.75 * diff(pnorm(c(0.7, 1.3))), tolerance = 0.05)
  expect_equal(predict(fit, c(-1, 0)), 0.75 * dnorm(c(-1, 0)), tolerance = 0.1)
})

test_that("a ceiling stays the end of the range", {
  bins <- default_bins(pmin(ideal_sample(qnorm, 1000), 1))
  expect_equal(bins$range[2], 1, tolerance = 0.01)
  expect_identical(sum(bins$counts), 1000L)
})

test_that("the piles of rounded values and of counts are not atoms", {
  for (x in list(round(ideal_sample(qnorm, 5000), 2), floor(ppoints(3000)^(-1 / 2)), ideal_sample(qpois, 500, 0.1))) {
    piles <- find_piles(sort(x))
    spread <- function(atoms) spread_ties(piles, find_rounding(piles)$step, c(-Inf, Inf), atoms)
    expect_identical(spread(TRUE), spread(FALSE))
  }
})
