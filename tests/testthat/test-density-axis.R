test_that("a skewed sample gets an axis on which it is nearly symmetric, in either direction", {
  x <- 10 + ideal_sample(qlnorm, 1000, 0, 0.5)
  skewness <- function(x) mean(scale(x)^3)
  for (sample in list(x, -x)) {
    expect_lt(abs(skewness(to_stretched(default_bins(sample)$stretch, sample))), skewness(x) / 4)
  }
})

test_that("a sample that gains nothing keeps its own axis", {
  bimodal <- c(ideal_sample(qnorm, 300), ideal_sample(qnorm, 300, 6))
  for (x in list(ideal_sample(qnorm, 30), ideal_sample(qnorm, 5e4), ideal_sample(qunif, 500), bimodal)) {
    expect_identical(default_bins(x)$stretch$depth, 0)
  }
})

test_that("knots stay a rounding step apart on a stretched axis", {
  bins <- default_bins(round(ideal_sample(qlnorm, 2000, 4, 0.5)))
  expect_identical(bins$stretch$depth, 1)
  knots <- from_stretched(bins$stretch, seq(bins$ends[1], bins$ends[2], length.out = bins$k - 2))
  expect_gte(min(diff(knots)), 1)
})

test_that("the evidence prefers the axis on which a sample is normal", {
  u <- ideal_sample(qnorm, 500, 0, 0.9)
  x <- sinh(u)
  evidence <- function(stretch) axis_evidence(stretch, x, extendrange(x))
  normal_fit <- function(x) sum(dnorm(x, mean(x), sd(x), log = TRUE))
  gain <- evidence(new_stretch(0, 1, 1)) - evidence(new_stretch())
  expect_gt(gain, 0)
  # The spline on the wrong axis makes up part of what a normal density loses there.
  expect_lt(gain, normal_fit(u) - sum(log(cosh(u))) - normal_fit(x))
})

test_that("a change of unit alone changes no evidence", {
  x <- ideal_sample(qlogis, 200)
  expect_equal(axis_evidence(new_stretch(3, 7), x, c(-8, 8)), axis_evidence(new_stretch(), x, c(-8, 8)))
})
