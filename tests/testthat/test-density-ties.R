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

test_that("rounding leaves no comb, whatever the bins", {
  x <- round(ideal_sample(qnorm, 1e5, 50, 3))
  at <- seq(41, 59, by = 0.05)
  for (binwidth in list(NULL, 0.1, 0.7, 1.1)) {
    heights <- predict(quick_density(x, binwidth = binwidth), at)
    expect_equal(count_peaks(heights), 1)
    expect_lt(max(abs(heights - dnorm(at, 50, 3))), 0.003)
  }
  logs <- log(round(ideal_sample(qlnorm, 2e4, 2.5, 0.5)))
  expect_equal(count_peaks(predict(quick_density(logs), seq(1, 4, by = 0.01))), 1)
})

test_that("nor does it when some values were recorded more finely", {
  x <- ideal_sample(qnorm, 1e5, 50, 10)
  at <- seq(20, 80, by = 0.1)
  heaped <- ifelse(seq_along(x) %% 3 == 0, 5 * round(x / 5), round(x))
  for (sample in list(heaped, c(4 * round(x / 4), 50.37, 41.1))) {
    heights <- predict(quick_density(sample), at)
    expect_equal(count_peaks(heights), 1)
    expect_lt(max(abs(heights - dnorm(at, 50, 10))), 0.001)
  }
})

test_that("the rounding step is found despite floating point and gaps, and not invented", {
  rounding_step <- function(x) find_rounding(find_piles(x))$step
  expect_equal(rounding_step(sort(c(0.1 + 0.2, 0.3, 0.4, 0.5, 0.9, 1e7))), 0.1)
  expect_equal(rounding_step(sort(c(1e9 + c(1, 1, 2, 3, 5) / 10))), 0.1, tolerance = 1e-5)
  expect_equal(rounding_step(sort(c(0, 0, sqrt(1:20)))), 0)
  expect_equal(rounding_step(c(1, 2, 4)), 0)
})
