plain <- quick_density(faithful$eruptions, range = c(1, 6))
stretched <- quick_density(c(ideal_sample(qlnorm, 300), 1e4), range = c(0, 2e4))
stretched_breaks <- c(0, exp(seq(log(0.01), log(2e4), length.out = 60)))

test_that("every draw integrates to 1", {
  expect_gt(density_info(stretched)$stretch$depth, 0)
  expect_lt(max(abs(draw_integrals(plain, seq(1, 6, 0.1)) - 1)), 1e-6)
  expect_lt(max(abs(draw_integrals(stretched, stretched_breaks) - 1)), 1e-6)
})

test_that("a draw is the exponential of its spline, normalised by integrate()", {
  theta <- as.matrix(plain)[7, 1:40]
  height <- function(x) exp(drop(oracle_basis(x, 40, c(1, 6)) %*% theta))
  at <- c(1, 2.2, 4.4, 6)
  expected <- height(at) / integrate(height, 1, 6, rel.tol = 1e-10)$value
  expect_equal(predict(plain, at, draws = TRUE)[7, ], expected, tolerance = 1e-7)
})

test_that("the distribution function integrates the density, and quantiles invert it", {
  expect_equal(c(predict(plain, 3.3, "cdf", draws = TRUE)), draw_integrals(plain, seq(1, 3.3, 0.1)), tolerance = 1e-6)
  below <- draw_integrals(stretched, stretched_breaks[1:25])
  expect_equal(c(predict(stretched, stretched_breaks[25], "cdf", draws = TRUE)), below, tolerance = 1e-6)
  p <- c(1e-4, 0.3, 0.5, 0.999)
  for (fit in list(plain, stretched)) {
    quantiles <- quantile(fit, p, draws = TRUE)
    for (draw in c(1, 150)) {
      expect_equal(predict(fit, quantiles[draw, ], "cdf", draws = TRUE)[draw, ], p, tolerance = 1e-8)
    }
  }
})

test_that("summaries are those of the draws", {
  at <- c(4, 2, 2)
  for (type in c("density", "cdf")) {
    draws <- predict(stretched, at, type, draws = TRUE)
    expected <- data.frame(
      fit = colMeans(draws), se = apply(draws, 2, sd),
      lower = apply(draws, 2, quantile, 0.1), upper = apply(draws, 2, quantile, 0.9)
    )
    expect_equal(predict(stretched, at, type, "credible", level = 0.8), expected, tolerance = 1e-4)
    expect_equal(predict(stretched, at, type), expected$fit)
  }
  draws <- predict(plain, c(0.25, 0.5), "quantile", draws = TRUE)
  expect_equal(quantile(plain, c(0.25, 0.5)), c("25%" = median(draws[, 1]), "50%" = median(draws[, 2])))
  expect_equal(quantile(plain, 0.5, "credible")$upper, unname(quantile(draws[, 2], 0.975)))
})

test_that("an empty margin keeps its posterior mean, without a message", {
  at <- c(1, 1.2, 5.8, 6)
  for (type in c("density", "cdf")) {
    expect_equal(expect_silent(predict(plain, at, type)), colMeans(predict(plain, at, type, draws = TRUE)))
  }
})

test_that("the interval of a probability is about as wide as a proportion's", {
  share <- mean(faithful$eruptions < 3)
  estimate <- predict(plain, 3, "cdf", "credible")
  expect_equal(estimate$se / sqrt(share * (1 - share) / 272), 1, tolerance = 0.2)
})

test_that("a simultaneous band holds its share of whole curves, within bounds", {
  at <- seq(1.5, 5.2, by = 0.1)
  for (type in c("density", "cdf")) {
    band <- predict(plain, at, type, "simultaneous", level = 0.9)
    draws <- t(predict(plain, at, type, draws = TRUE))
    expect_equal(mean(colSums(draws < band$lower | draws > band$upper) == 0), 0.9, tolerance = 0.01)
    expect_gte(min(band$lower), 0)
  }
})

test_that("values outside the range, missing ones and none at all are answered", {
  at <- c(-Inf, 0, NA, 7, Inf)
  expect_equal(predict(plain, at), c(0, 0, NA, 0, 0))
  expect_equal(predict(plain, c(at, 1, 6), "cdf"), c(0, 0, NA, 1, 1, 0, 1))
  expect_equal(unlist(predict(plain, 7, "cdf", "credible")), c(fit = 1, se = 0, lower = 1, upper = 1))
  expect_equal(predict(plain, at, "cdf", draws = TRUE)[9, ], c(0, 0, NA, 1, 1))
  expect_equal(predict(plain, c(0, NA, 1), "quantile"), c(1, NA, 6))
  for (type in c("density", "cdf", "quantile")) expect_length(predict(plain, numeric(), type), 0)
  expect_length(predict(plain), length(bin_counts_of(plain)))
  expect_equal(predict(plain, data.frame(x = 2, z = 1)), predict(plain, 2))
})

test_that("many points are interpolated closely", {
  at <- seq(1, 6, length.out = 30001)
  few <- seq(1, 30001, by = 997)
  expect_equal(predict(plain, at)[few], predict(plain, at[few]), tolerance = 1e-6)
})

test_that("dates and durations keep their class, and the density is per day", {
  days <- round(ideal_sample(qgamma, 200, 4, 0.1)) + 18000
  numbers <- quick_density(days)
  dates <- quick_density(.Date(days))
  expect_equal(predict(dates, .Date(18030)), predict(numbers, 18030))
  expect_equal(quantile(dates, 0.5, "credible")$lower, .Date(quantile(numbers, 0.5, "credible")$lower))
  hours <- quick_density(as.difftime(24 * days, units = "hours"))
  expect_equal(predict(hours, 24 * 18030), predict(numbers, 18030))
  expect_equal(units(quantile(hours, 0.5)), "hours")
  expect_refusal(predict(numbers, .Date(18030)), "`newdata` must be a vector of numbers")
})

test_that("bad requests are refused", {
  expect_refusal(predict(plain, 2, level = 95), "`level` must be a probability")
  expect_refusal(predict(plain, "2"), "vector of numbers")
  expect_refusal(predict(plain, data.frame(a = 1, b = 2)), "have the column")
  expect_refusal(predict(plain, 2, type = "link"), "\"cdf\"")
  expect_refusal(predict(plain, 2, intervall = "credible"), "Write `interval`")
  expect_refusal(quantile(plain, 50), "`probs` must be probabilities")
})

fit <- quick_density(rivers)

test_that("simulated values follow the fit's distribution", {
  values <- unlist(simulate(fit, nsim = 3000, seed = 1, size = 1))
  at <- c(250, 400, 700, 1500)
  expected <- predict(fit, at, "cdf")
  expect_lt(max(abs(ecdf(values)(at) - expected) / sqrt(expected * (1 - expected) / 3000)), 4)
})

test_that("each sample comes from its own draw", {
  shares <- colMeans(simulate(fit, nsim = 200, seed = 1, size = 1000) < 500)
  posterior <- predict(fit, 500, "cdf", "credible")
  expected <- sqrt(posterior$se^2 + posterior$fit * (1 - posterior$fit) / 1000)
  expect_lt(abs(sd(shares) / expected - 1), 4 / sqrt(2 * 200))
})

test_that("the result has the sample's size and class, and a seed repeats it", {
  withr::local_seed(1)
  state <- .Random.seed
  expect_identical(simulate(fit, 2, seed = 5), simulate(fit, 2, seed = 5))
  expect_identical(.Random.seed, state)
  expect_identical(dimnames(simulate(fit, 2)), list(as.character(seq_along(rivers)), c("sim_1", "sim_2")))
  expect_s3_class(simulate(quick_density(.Date(precip)))$sim_1, "Date")
  expect_refusal(simulate(fit, size = 0), "`size`")
  expect_refusal(simulate(fit, 1e6, size = 1e6), "limit")
})
