data <- response_data()
fit <- shared_fit("cox")

# The hazard as the help describes it, a spline in log(1 + time / unit), in draws by times.
oracle_hazard <- function(times) {
  clock <- function(time) log1p(time / quantile(data$time[data$event == 1], 0.05, names = FALSE))
  theta <- pooled_draws(fit, grep("^theta_baseline", coda::varnames(fit)))
  basis <- oracle_basis(clock(times), ncol(theta), clock(c(0, max(data$time))))
  exp(c(pooled_draws(fit, "baseline_(Intercept)")) + tcrossprod(theta, basis))
}

oracle_cumulative <- function(start, stop) {
  middles <- start + (stop - start) * (1:400 - 0.5) / 400
  rowMeans(oracle_hazard(middles)) * (stop - start)
}

test_that("the hazard is the baseline's spline times the risk, and survival is from its integral", {
  rows <- data.frame(x = c(2, 5, 8), z = 1:3, time = c(20, 300, max(data$time)))
  risks <- exp(predict(fit, rows[1:2], "link", draws = TRUE))
  expect_equal(predict(fit, rows, "hazard", draws = TRUE), risks * oracle_hazard(rows$time), tolerance = 1e-3)
  survival <- predict(fit, rows, "survival", draws = TRUE)
  expect_equal(-log(survival), risks * sapply(rows$time, oracle_cumulative, start = 0), tolerance = 1e-3)
  expect_identical(predict(fit, rows, draws = TRUE), survival)
})

test_that("a subject's log likelihood and residual count from its entry", {
  rows <- 1:12
  risks <- exp(predict(fit, type = "link", draws = TRUE))[, rows]
  expected <- risks * mapply(oracle_cumulative, data$entry[rows], data$time[rows])
  at_event <- log(risks * oracle_hazard(data$time[rows])) * rep(data$event[rows], each = nrow(risks))
  expect_equal(log_likelihood(fit)(rows), at_event - expected, tolerance = 1e-3)
  expect_equal(residuals(fit, "martingale")[rows], data$event[rows] - colMeans(expected), tolerance = 1e-3)
})

test_that("survival starts at 1 and falls, also past the follow-up, and a row's does not depend on the others", {
  rows <- data.frame(x = 5, z = 3, time = c(0, 1, 200, max(data$time) * c(1, 1.5, 4), NA))
  draws <- predict(fit, rows, "survival", draws = TRUE)
  expect_equal(draws[, 1], rep(1, 600))
  expect_true(all(diff(t(draws[, 1:6])) <= 0))
  expect_true(all(is.na(draws[, 7])))
  for (i in 3:5) expect_equal(c(predict(fit, rows[i, ], "survival", draws = TRUE)), draws[, i])
  band <- suppressMessages(predict(fit, rows[1:5, ], "survival", "simultaneous"))
  expect_true(all(band$lower >= 0 & band$lower <= band$upper & band$upper <= 1))
})

test_that("derivatives of survival and of the hazard are those of their predictions", {
  for (type in c("survival", "hazard")) {
    at <- function(x, ...) predict(fit, list(x = x, z = 3, time = 200), type, draws = TRUE, ...)
    expect_equal(list(at(2:4, deriv = 1), at(2:4, deriv = 2)), differenced(at, 2:4), tolerance = 1e-4)
  }
})

test_that("simulated times have the survival that the fit predicts, given each subject's entry", {
  times <- withr::with_seed(1, simulate_responses(fit, 600, 1:600))
  survival <- function(time) predict(fit, replace(data, "time", list(time)), "survival", draws = TRUE)
  for (wait in c(30, 200)) {
    ends <- pmin(data$entry + wait, max(data$time))
    chances <- survival(ends) / survival(data$entry)
    error <- sum(times > rep(ends, each = 600)) - sum(chances)
    expect_lt(abs(error) / sqrt(sum(chances * (1 - chances))), monte_carlo_bound)
  }
})

test_that("the unit of time changes the hazard's level alone", {
  fit_in <- function(unit) pooled_draws(quick_fit(right_censored(unit * time, event) ~ z, data, "cox", iter = 205))
  days <- fit_in(1)
  days[, 1] <- days[, 1] - 30 * log(2)
  expect_equal(fit_in(2^30), days, tolerance = 1e-6)
})

test_that("what cannot be predicted of hazards says what to use", {
  rows <- data.frame(x = 5, z = 3, time = c(10, -1))
  expect_refusal(predict(fit, rows, "survival"), "at least 0, where follow-up starts, but row 2 has -1")
  expect_refusal(predict(fit, rows[1:2], "hazard"), "column `time`")
  expect_refusal(predict(fit, interval = "prediction"), "type = \"survival\".*simulate")
  expect_refusal(predict(fit, parameter = "baseline"), "write type = \"hazard\"")
  expect_refusal(predict(shared_fit("beta"), type = "survival"), "needs a fit with family = \"cox\"")
})

test_that("new times go through the response's expression, in the unit that they had", {
  skip_if_not_installed("survival")
  data$began <- as.Date("2020-01-01") + seq_len(80)
  data$ended <- data$began + ceiling(data$time)
  data$span <- data$ended - data$began
  fit_of <- function(formula) quick_fit(formula, data, "cox", iter = 205)
  expected <- predict(fit_of(Surv(ceiling(time), event) ~ z), list(z = 1, time = 69.5), "hazard")
  dates <- list(z = 1, began = as.Date("2021-01-01"), ended = as.Date("2021-03-12"))
  expect_equal(predict(fit_of(Surv(ended - began, event) ~ z), dates, "hazard"), expected)
  weeks <- list(z = 1, span = as.difftime(10, units = "weeks"))
  expect_equal(predict(fit_of(Surv(span, event) ~ z), weeks, "hazard"), expected)
  shifted <- fit_of(Surv(ceiling(time) + 500, event, origin = 500) ~ z)
  expect_equal(predict(shifted, list(z = 1, time = 69.5), "hazard"), expected)
  expect_refusal(predict(fit, list(x = 5, z = 1, time = weeks$span), "hazard"), "have no unit")
})

test_that("survival for split follow-up is the product over its pieces, and predict() says that it is not that", {
  skip_if_not_installed("survival")
  split <- survival::survSplit(response_data(), cut = c(200, 400), end = "time", event = "event", start = "tstart")
  fit <- quick_fit(Surv(tstart, time, event) ~ z + z:tstart, split, "cox")
  pieces <- data.frame(tstart = c(0, 200), time = c(200, 300), event = 0, z = 5)
  ends <- data.frame(tstart = c(0, 200, 200), time = c(200, 200, 300), z = 5)
  expect_warning(whole <- predict(fit, ends, draws = TRUE), "pieces")
  expect_equal(exp(rowSums(log_lik.gsbps(fit, pieces))), whole[, 1] * whole[, 3] / whole[, 2])
  expect_silent(predict(fit, pieces, type = "hazard"))
})
