test_that("Rt is the expected cases over the infectiousness, draw by draw", {
  for (model in c("renewal", "curve")) {
    fit <- falling_fit(model)
    expected <- predict(fit, draws = TRUE)
    past <- if (model == "curve") expected else matrix(falling_cases, nrow(expected), 40, byrow = TRUE)
    expect_equal(predict(fit, type = "rt", draws = TRUE)[, -(1:2)], (expected / past_sums(past, short_si))[, -(1:2)])
    expect_equal(predict(fit), unname(fitted(fit)))
  }
})

test_that("summaries are those of the draws, for all days or some", {
  for (model in c("renewal", "curve")) {
    fit <- falling_fit(model)
    draws <- predict(fit, type = "rt", draws = TRUE)[, 25]
    day <- data.frame(
      time = falling_days[25], fit = mean(draws), se = sd(draws), lower = quantile(draws, 0.1, names = FALSE),
      upper = quantile(draws, 0.9, names = FALSE), p_above_1 = mean(draws > 1)
    )
    expect_equal(rt_of(fit, "2021-02-25", level = 0.8), day, tolerance = 1e-5)
    some <- rt_of(fit, data.frame(time = falling_days[c(30, NA, 1, 9, 30)]))
    expect_equal(some, rt_of(fit)[c(30, NA, 1, 9, 30), ], ignore_attr = TRUE)
    expect_true(all(is.na(predict(fit, falling_days[1], type = "rt", draws = TRUE))))
    expect_true(is.na(rt_of(fit, falling_days[1])$fit))
  }
})

test_that("a simultaneous band holds 95% of whole curves", {
  band <- predict(falling_fit(), type = "rt", interval = "simultaneous")[-(1:2), ]
  draws <- t(predict(falling_fit(), type = "rt", draws = TRUE)[, -(1:2)])
  expect_equal(mean(colSums(draws < band$lower | draws > band$upper) == 0), 0.95, tolerance = 0.005)
})

test_that("growth solves the Euler-Lotka equation, or is the curve's slope", {
  growth <- predict(falling_fit(), type = "growth", draws = TRUE)[1, -(1:2)]
  rt <- predict(falling_fit(), type = "rt", draws = TRUE)[1, -(1:2)]
  expect_equal(1 / drop(exp(-outer(growth, 1:5)) %*% short_si), rt, tolerance = 1e-4)
  at <- function(shift) predict(falling_fit("curve"), data.frame(time = falling_days[10:30] + shift), type = "link")
  slope <- (at(0.01) - at(-0.01)) / 0.02
  expect_equal(predict(falling_fit("curve"), type = "growth")$fit[10:30], slope, tolerance = 1e-4)
})

test_that("an uncertain serial interval gives the spread of separate fits", {
  skip_on_cran()
  si <- serial_interval(mean = 2.6, sd = 1.2, mean_se = 0.5)
  days <- c(12, 18, 36)
  octiles <- order(apply(si$variants, 2, interval_mean))[round(101 * (1:8 - 0.5) / 8)]
  for (model in c("renewal", "curve")) {
    mixed <- predict(quick_rt(falling_cases, si, model = model, start = "first"), days, type = "rt", draws = TRUE)
    separate <- do.call(rbind, lapply(octiles, function(j) {
      fit <- quick_rt(falling_cases, serial_interval(si$variants[, j], 1), model = model, start = "first", iter = 350)
      predict(fit, days, type = "rt", draws = TRUE)
    }))
    expect_lt(max(abs(colMeans(mixed) - colMeans(separate)) / apply(separate, 2, sd)), 0.5)
    expect_equal(apply(mixed, 2, sd), apply(separate, 2, sd), tolerance = 0.2)
  }
})

test_that("a forecast follows the renewal equation, widens, and is reproducible", {
  fit <- falling_fit()
  set.seed(1)
  before <- .Random.seed
  week <- predict(fit, interval = "prediction", horizon = 7)
  expect_identical(.Random.seed, before)
  expect_equal(week$time, falling_days[1] + 0:46)
  expect_equal(predict(fit, interval = "prediction", horizon = 3), week[1:43, ])
  rt <- predict(fit, type = "rt", draws = TRUE, horizon = 7)
  counts <- predict(fit, interval = "prediction", draws = TRUE, horizon = 7)
  counts[, 1:40] <- rep(falling_cases, each = nrow(counts))
  expected <- predict(fit, draws = TRUE, horizon = 7)
  expect_equal(expected[, 41:47], (rt * past_sums(counts, short_si))[, 41:47])
  standardised <- ((counts - expected) / sqrt(expected + expected^2 / c(pooled_draws(fit, "rho"))))[, 41:47]
  expect_lt(abs(mean(standardised)), 4 / sqrt(length(standardised)))
  expect_equal(sd(standardised), 1, tolerance = 0.05)
  expect_true(all(diff(apply(log(rt[, c(40, 43, 47)]), 2, sd)) > 0))
})

test_that("prediction intervals hold the counts", {
  band <- predict(falling_fit(), interval = "prediction")
  expect_gte(mean(band$lower <= falling_cases & falling_cases <= band$upper, na.rm = TRUE), 0.9)
  expect_true(all(band$se > predict(falling_fit(), interval = "credible")$se, na.rm = TRUE))
})

test_that("requests that make no sense are refused", {
  fit <- falling_fit()
  expect_refusal_text(predict(fit, horizon = 29), "days from 0 to 28")
  expect_refusal_text(predict(fit, as.Date("2022-01-01")), "to 2021-04-09, not 2022-01-01")
  expect_refusal_text(predict(fit, 5), "not day 5")
  expect_refusal_text(predict(fit, data.frame(day = 5)), "column `time`")
  expect_refusal_text(predict(fit, type = "rt", interval = "prediction"), "is for cases")
  expect_refusal_text(predict(fit, type = "link", horizon = 2), "`horizon` needs")
  expect_refusal_text(predict(fit, type = "rt", level = 95), "`level`")
})

test_that("no wave is invented before the first case becomes infectious", {
  si <- serial_interval(c(rep(0.004, 5), 0.18, 0.3, 0.3, 0.2))
  cases <- c(1, 0, 0, 0, 0, 0, 4, 3, 1, 0, 0, 1, 3, 8, 14, 16, 9, 4, 2, 3, 2, 1)
  fit <- quick_rt(cases, si, start = "first")
  expect_identical(which(is.na(predict(fit))), 1:6)
  expect_gt(min(peak_draws(fit)), 6)
})
