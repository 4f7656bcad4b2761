smooth_model <- function(x, formula = y ~ ps(x), ...) {
  model_of(formula, data.frame(x = x, y = seq_along(x) %% 7, f = rep_len(c("a", "b", "c"), length(x)), ...), gaussian)
}

expect_crowded <- function(code, text) {
  warnings <- testthat::capture_warnings(code)
  testthat::expect_length(warnings, 1)
  testthat::expect_match(warnings, text, fixed = TRUE)
}

test_that("a cycle without a range gets one message with its period, whatever the covariate", {
  said <- function(x, formula = y ~ ps(x, cyclic = TRUE)) capture_messages(smooth_model(x, formula))
  hours <- seq(5.25, 20.75, by = 0.5)
  expect_message(smooth_model(hours, y ~ ps(x, cyclic = TRUE)), "give `range`", class = "gsbps_period_message")
  expect_match(said(hours), "period of 15.5 from the data, with 5.25 and 20.75 as the same point")
  expect_match(said(1e9 + hours), "period of 15.5 .* 1000000005 and 1000000021")
  expect_match(said(c(cycle(ldeaths))), "period of 11 .*range = c\\(0.5, 12.5\\)")
  expect_match(said(seq(0, 350, by = 10)), "period of 350 .*range = c\\(-5, 355\\)")
  expect_match(said(as.Date("2021-01-01") + 0:364), "period of 364 days .*2021-01-01 and 2021-12-31")
  expect_match(said(as.POSIXct("2021-01-01", tz = "Asia/Tokyo") + 3600 * hours), "15.5 hours .*05:15:00 and .*20:45:00")
  expect_match(said(as.difftime(hours, units = "mins")), "15.5 mins .*5.25 mins and 20.75 mins")
  expect_length(said(hours, y ~ ps(x, cyclic = TRUE) + ps(x, cyclic = TRUE, by = f)), 1)
  expect_silent(smooth_model(hours, y ~ ps(x, cyclic = TRUE, range = c(0, 24))))
})

test_that("far values are named with their rows and the cure", {
  coded <- function(rows, codes) replace(airquality$Temp, rows, codes)
  expect_warning(smooth_model(coded(7, 999)), "missing value to NA", class = "gsbps_crowded_warning")
  expect_crowded(smooth_model(coded(7, 999)), "`x` is 999 in row 7, far from its other values (56 to 97)")
  expect_crowded(smooth_model(coded(7, -999)), "is -999 in row 7,")
  expect_crowded(smooth_model(coded(7:9, c(999, 9999, 999))), "is 9999, 999 in rows 8, 7, 9,")
  expect_crowded(smooth_model(coded(7:8, c(-999, 999))), "is -999, 999 in rows 7, 8,")
  expect_crowded(smooth_model(coded(101:150, 999)), "is 999 in rows 101, 102, 103, 104, 105 and 45 more")
  expect_crowded(smooth_model(c(rep(1:5, 10), 99)), "is 99 in row 51,")
  expect_crowded(smooth_model(coded(c(1, 7), c(NA, 999))), "is 999 in row 7,")
  expect_crowded(smooth_model(coded(7, 999), y ~ ps(x) + ps(x, k = 8, by = f)), "is 999 in row 7,")
  days <- replace(as.Date("2021-01-01") + 0:364, 40, as.Date("2012-02-09"))
  expect_crowded(smooth_model(days), "is 2012-02-09 in row 40, far from its other values (2021-01-01 to 2021-12-31)")
})

test_that("a far value counts even in a row without weight, which stretches the range too", {
  data <- data.frame(x = c(1:30, 999), y = 1:31, w = rep(1:0, c(30, 1)))
  expect_crowded(model_of(y ~ ps(x), data, weights = w), "is 999 in row 31,")
})

test_that("a long tail that leaves the bulk in one knot interval gets advice to transform, which cures it", {
  tail <- qlnorm(ppoints(300), sdlog = 2)
  expect_warning(smooth_model(tail), "long tail.*such as log\\(\\)", class = "gsbps_crowded_warning")
  expect_crowded(smooth_model(c(0, tail)), "log1p()")
  expect_silent(smooth_model(tail, y ~ ps(log(x))))
})

test_that("skewed, gappy and tied covariates pass in silence, as do a basis that copes and a chosen range", {
  ordinary <- list(
    rivers, airquality$Ozone, faithful$eruptions, state.area, pressure$pressure, quakes$stations, c(lynx), DNase$conc,
    c(1:30, 1001:1030), c(1:50, 200), c(numeric(95), 1:5), qexp(ppoints(1e4)), qlnorm(ppoints(500))
  )
  for (x in ordinary) for (k in c(4, 20)) expect_silent(smooth_model(x, y ~ ps(x, k = k)))
  expect_silent(smooth_model(c(1:100, 999), y ~ ps(x, k = 100)))
  expect_silent(smooth_model(c(1:100, 999), y ~ ps(x, range = c(0, 1000))))
})

test_that("the summary names a far value once, and does not advise a larger k", {
  data <- withr::with_seed(1, data.frame(x = c(runif(299, 0, 100), 999), noise = rnorm(300, 0, 0.2), f = c("a", "b")))
  data$y <- sin(data$x / 2) + data$noise
  for (formula in c(y ~ ps(x), y ~ ps(x, k = 10, by = f), y ~ ps(x, k = 70))) {
    fit <- suppressWarnings(quick_fit(formula, data, gaussian), classes = "gsbps_crowded_warning")
    notes <- summary(fit)$notes
    expect_length(grep("is 999 in row 300", notes), 1)
    expect_no_match(notes, "too small")
  }
})

test_that("densities and epidemics, whose covariates are not the user's, are left alone", {
  sample <- c(faithful$eruptions, 999)
  expect_no_warning(density <- ignoring_convergence(gsbps_density(sample, chains = 2, iter = 400, cores = 1, seed = 1)))
  late <- c(3, 4, 5, rep(NA, 200), falling_cases[1:30])
  expect_no_warning(epidemic <- suppressMessages(quick_rt(late, short_si, model = "curve")))
  expect_length(grep("far from", c(summary(density)$notes, summary(epidemic)$model$notes)), 0)
})
