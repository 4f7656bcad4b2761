test_that("the first cluster of the galaxies is a bump, also in their mirror image", {
  skip_if_not_installed("MASS")
  for (side in c(1, -1)) {
    heights <- predict(quick_density(side * MASS::galaxies), side * c(8000, 9000, 9700, 13000))
    expect_identical(which.max(heights), 3L)
    expect_gt(heights[1], 0)
    expect_lt(heights[1], heights[3] / 4)
  }
})

test_that("an end cluster peaks at its centre, whatever its size and distance", {
  for (cluster in list(c(size = 5, at = 6), c(size = 20, at = 5), c(size = 60, at = 8), c(size = 10, at = 25))) {
    fit <- quick_density(c(ideal_sample(qnorm, 200), ideal_sample(qnorm, cluster[["size"]], cluster[["at"]], 0.3)))
    heights <- predict(fit, cluster[["at"]] + c(-1.5, 0, 1.5))
    expect_identical(which.max(heights), 2L)
    expect_gt(heights[3], 0)
  }
})

test_that("abrupt ends are told from tails and from small clusters", {
  withr::local_seed(1)
  share_abrupt <- function(draw) mean(replicate(200, starts_abruptly(sort(draw(400)))))
  for (draw in list(runif, rexp, function(n) rgamma(n, 0.5))) expect_gt(share_abrupt(draw), 0.85)
  clustered <- function(n) c(rnorm(n - 20), rnorm(20, -7, 0.3))
  for (draw in list(rnorm, function(n) -rexp(n), clustered)) expect_lt(share_abrupt(draw), 0.1)
})

test_that("only an end that tails off gets room", {
  x <- 5 + ideal_sample(qexp, 300)
  range <- default_bins(x)$range
  expect_equal(range[1], 5, tolerance = 0.005)
  expect_lt(pexp(range[2] - 5, lower.tail = FALSE), 0.2 / 300)
  expect_equal(default_bins(-x)$range, -rev(range))
})

test_that("no room is added past a given end, or below 0", {
  x <- ideal_sample(qgamma, 50, 3)
  expect_identical(default_bins(x, c(NA, 9))$range, c(0, 9))
  counts <- ideal_sample(qpois, 50, 3)
  expect_identical(default_bins(counts)$range[1], bin_sample(counts, c(NA, NA), NULL, NULL, "plain")$range[1])
})

test_that("the posterior mean falls away in empty margins", {
  for (x in list(ideal_sample(qnorm, 30), ideal_sample(qt, 300, 3), faithful$eruptions)) {
    fit <- quick_density(x)
    expect_true(all(predict(fit, density_info(fit)$range) < predict(fit, range(x))))
    expect_lt(1 - diff(predict(fit, range(x), type = "cdf")), 3 / length(x))
  }
})

test_that("an empty outermost bin holds the curve down at the very end, and predictions stay at midpoints", {
  fit <- quick_density(ideal_sample(qnorm, 100))
  ends <- density_info(fit)$range
  expect_equal(range(model.frame(fit)$x), ends)
  breaks <- seq(ends[1], ends[2], length.out = nobs(fit) + 1)
  expect_equal(predict(fit), predict(fit, breaks[-1] - diff(breaks) / 2))
})

test_that("bins are closed on the left and the last on both sides", {
  fit <- quick_density(c(0, 0.1, 0.3, 0.35, 0.5), binwidth = 0.1, range = c(0, 0.5))
  expect_equal(bin_counts_of(fit), c(1, 1, 0, 2, 1))
})

test_that("open ends fall on multiples of the width, and a width that does not fit a given range is reported", {
  x <- ideal_sample(qnorm, 50, 10)
  ends <- density_info(quick_density(x, binwidth = 0.5))$range
  expect_equal(ends %% 0.5, c(0, 0))
  expect_true(ends[1] < min(x) && ends[2] > max(x))
  expect_message(quick_density(x, binwidth = 0.3, range = c(5, 15)), "0.303, so that 33 bins", class = "gsbps_message")
})

test_that("a peak that the basis cannot follow is reported", {
  x <- c(ideal_sample(qnorm, 200), 1e4)
  expect_warning(bin_sample(x, c(NA, NA), 1, NULL), "Leave out `binwidth`", class = "gsbps_unresolved_warning")
  clusters <- c(ideal_sample(qnorm, 200), ideal_sample(qnorm, 200, 1e4))
  expect_warning(bin_sample(clusters, c(NA, NA), NULL, NULL), "distant clusters", class = "gsbps_unresolved_warning")
})

test_that("every value is counted once, in tiny and huge samples", {
  skip_on_cran()
  for (x in list(c(1, 2), c(3, 3, 4), c(-1, 0, 0, 0), ideal_sample(qlogis, 1e6))) {
    fit <- quick_density(x)
    expect_equal(sum(bin_counts_of(fit)), length(x))
    expect_true(all(predict(fit, range(x)) > 0))
  }
})

test_that("the unit and the origin do not change the histogram", {
  x <- withr::with_seed(1, rgamma(200, 3)) - 2
  counts <- function(x) bin_sample(sort(x), c(NA, NA), NULL, NULL)$counts
  expect_equal(counts(x * 1e-9), counts(x))
  expect_equal(counts(x * 1e200), counts(x))
  expect_equal(counts(x + 1e6), counts(x))
})
