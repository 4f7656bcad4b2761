# The cells of some days of onset, written out apart from the package, with their expected counts as draws by cells.
cell_means <- function(fit, days) {
  cells <- expand.grid(time = first_onset + days - 1, delay = 0:5)
  weekday <- function(date) c("Sun", "Mon", "Tue", "Wed", "Thu", "Fri", "Sat")[as.POSIXlt(date)$wday + 1]
  report <- cells$time + cells$delay
  cells <- cbind(cells, period = format(cells$time), event_day = weekday(cells$time), report_day = weekday(report))
  list(means = predict.gsbps(fit, cells, draws = TRUE), pending = report > first_onset + 41)
}

test_that("totals are the reported cases and a negative binomial count for each pending cell", {
  withr::local_seed(1)
  fit <- rising_nowcast()
  # So that the variance is not merely Poisson's.
  fit[[1]][, "rho"] <- 3
  totals <- predict(fit, draws = TRUE)
  reported <- rowSums(triangle_of(rising_cases, 42, 5), na.rm = TRUE)
  expect_equal(t(totals[, 1:37]), matrix(reported[1:37], 37, nrow(totals)), ignore_attr = TRUE)
  factors <- exp(shared_errors(fit))
  for (day in c(38, 40, 42)) {
    cells <- cell_means(fit, day)
    means <- cells$means[, cells$pending, drop = FALSE] * factors
    direct <- rowSums(matrix(rnbinom(length(means), 3, mu = means), nrow(means)))
    errors <- cbind(totals[, day] - reported[day], direct) / rowSums(means) - 1
    for (power in 1:2) {
      gaps <- errors[, 1]^power - errors[, 2]^power
      expect_lt(abs(mean(gaps)) / sd(gaps) * sqrt(length(gaps)), monte_carlo_bound)
    }
  }
})

test_that("shares are those of the expected counts, and delays those that made the cases", {
  fit <- rising_nowcast()
  cells <- cell_means(fit, 40)
  odds <- rowSums(cells$means[, cells$pending]) / rowSums(cells$means[, !cells$pending]) * exp(shared_errors(fit))
  expect_equal(c(predict(fit, first_onset + 39, "share", draws = TRUE)), unname(1 / (1 + odds)))
  delays <- predict(fit, type = "delay", interval = "credible")
  expect_lt(max(abs(delays$fit - c(1, 2, 3, 2, 1, 1) / 10) / delays$se), monte_carlo_bound)
})

test_that("draws are the same in every call, and leave the user's random numbers alone", {
  withr::local_seed(1)
  before <- .Random.seed
  expect_identical(predict(rising_nowcast(), draws = TRUE), predict(rising_nowcast(), draws = TRUE))
  expect_identical(.Random.seed, before)
})
