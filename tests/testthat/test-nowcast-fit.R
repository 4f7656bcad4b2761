final_totals <- function(cases, periods, step = 1) {
  tabulate(as.numeric(cases$onset - first_onset) / step + 1, periods)
}

# How far the true sum of the last totals is from the nowcast's, in its spreads. One draw in its long tail would
# change a standard deviation.
last_error <- function(fit, truth, last = 3) {
  sums <- rowSums(predict(fit, draws = TRUE)[, length(truth) + 1 - seq_len(last)])
  abs(sum(tail(truth, last)) - median(sums)) / mad(sums)
}

test_that("the nowcast finds the final totals, which the reported ones are far from", {
  truth <- final_totals(rising_cases, 42)
  expect_lt(last_error(rising_nowcast(), truth), monte_carlo_bound)
  expect_gt(last_error(rising_nowcast(), as.data.frame(rising_nowcast())$reported), monte_carlo_bound)
})

test_that("groups share now, and each can be refitted alone", {
  regions <- rbind(cbind(made_cases(rep(9, 14)), region = 1), cbind(made_cases(rep(9, 12), seed = 2), region = 2))
  fits <- quietly(gsbps_nowcast(regions, by = region, chains = 1, iter = 60, cores = 1, seed = 1))
  for (i in 1:2) expect_triangle(fit_triangle(fits[[i]]), triangle_of(regions[regions$region == i, ], 14))
  expect_identical(fit_triangle(quietly(update(fits[[2]]))), fit_triangle(fits[[2]]))
  expect_identical(as.data.frame(fits)$group, rep(c("1", "2"), each = 14))
  expect_refusal(quick_nowcast(triangle_of(regions), by = 1:30), "a data frame when `by` is given")
})

test_that("a group of weeks with daily reports keeps its now when it is refitted", {
  weekly <- transform(made_cases(rep(9, 12), step = 7), report = report + seq_along(report) %% 5, region = "a")
  fit <- quietly(gsbps_nowcast(weekly, by = "region", chains = 1, iter = 60, cores = 1, seed = 1))[[1]]
  expect_identical(fit_triangle(quietly(update(fit)))$now, first_onset + 77)
})

test_that("closed weekdays and first delays stay at 0", {
  cases <- made_cases(rep(40, 33), c(0, 2, 1), all = TRUE)
  cases$report <- cases$report + c(1, 0, 0, 0, 0, 0, 2)[as.POSIXlt(cases$report)$wday + 1]
  fit <- quick_nowcast(cases, now = first_onset + 32)
  expect_identical(predict(fit, type = "delay")[1], 0)
  expect_setequal(as.character(model.frame(fit)$report_day), c("Mon", "Tue", "Wed", "Thu", "Fri"))
  expect_lt(last_error(fit, final_totals(cases, 33)), monte_carlo_bound)
})

test_that("sparse cases, an outbreak's first days and huge counts give sane totals", {
  skip_on_cran()
  for (means in list(rep(0.2, 60), 1.4^(1:10))) {
    cases <- made_cases(means, all = TRUE)
    table <- tail(as.data.frame(quick_nowcast(cases, now = first_onset + length(means) - 1)), 3)
    truth <- tail(final_totals(cases, length(means)), 3)
    expect_true(all(table$reported <= table$total_lower & truth <= table$total_upper))
    expect_lt(max(table$total_upper), 20 * max(means, 1))
  }
  withr::local_seed(1)
  huge <- matrix(rnbinom(80, 200, mu = 3e9), 20, dimnames = list(NULL, 0:3))
  fit <- quick_nowcast(replace(huge, row(huge) + col(huge) > 21, NA))
  expect_lt(last_error(fit, rowSums(huge)), monte_carlo_bound)
  expect_equal(predict(fit)[20], 12e9, tolerance = 0.1)
})

# Reporting is slow or fast for days on end, which independent cells do not allow for.
test_that("intervals of the last week's sum cover at large counts when reports are held up together", {
  skip_on_cran()
  withr::local_seed(1)
  ranks <- replicate(16, {
    waiting <- final <- rpois(40, 3000 * exp(cumsum(rnorm(40, sd = 0.03))))
    speed <- stats::arima.sim(list(ar = 0.9), 50, sd = 0.1)
    counts <- matrix(NA, 40, 11, dimnames = list(format(first_onset + 0:39), 0:10))
    for (delay in 0:10) {
      counts[, delay + 1] <- rbinom(40, waiting, plogis(speed[1:40 + delay] - 1.5))
      waiting <- waiting - counts[, delay + 1]
    }
    fit <- quick_nowcast(replace(counts, row(counts) + col(counts) > 41, NA))
    mean(rowSums(predict(fit, draws = TRUE)[, 34:40]) < sum(counts[34:40, ]))
  })
  expect_gte(sum(abs(ranks - 0.5) < 0.475), qbinom(0.001, 16, 0.95))
  # Nor are they needlessly wide.
  expect_lte(sum(abs(ranks - 0.5) < 0.25), qbinom(0.999, 16, 0.5))
})
