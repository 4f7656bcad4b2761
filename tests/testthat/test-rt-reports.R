reports_of <- function(incidence, absent = "auto", weekday = NULL, outliers = "drop") {
  options <- rt_options(incidence, short_si, "auto", NULL, weekday, absent, "auto", outliers = outliers)
  read_reports(suppressMessages(read_epidemic(incidence, absent = absent, even = FALSE)), options)
}

steady <- reported_epidemic(rep(1, 84))
day <- rep(1:7, 12)

test_that("a clean series is left as it is", {
  reports <- reports_of(steady)
  expect_identical(reports$span, rep(1, 84))
  expect_null(reports$pattern)
})

test_that("weekend zeros go to Monday, also at a low level, unless the user says otherwise", {
  for (level in c(4, 400)) {
    file <- reported_epidemic(rep(1, 84), level = level, open = function(day) day <= 5)
    expect_true(all(reports_of(file)$false_zero[day > 5]))
    expect_true(all(reports_of(file)$span[day == 1][-1] >= 3))
  }
  expect_identical(reports_of(file, "missing", outliers = "keep")$span, as.numeric(day <= 5))
  expect_identical(reports_of(file, "zero", outliers = "keep")$span, rep(1, 84))
})

test_that("true zeros stay: in a sparse series, between outbreaks, and after the last case", {
  sparse <- withr::with_seed(1, rpois(200, 0.7))
  twice <- c(4, 9, 14, 20, 12, 8, 5, 3, numeric(20), 12, 9, 15, 20, 26, 22, 14, 9, 4, 2, 1, numeric(30))
  for (cases in list(sparse, twice)) expect_false(any(reports_of(cases)$false_zero))
})

test_that("weekly bulletins off a grid of sevens keep their empty weeks", {
  file <- data.frame(date = as.Date("2020-01-04") + cumsum(rep(c(7, 7, 8), 6)), n = c(3, 4, 2, 5, 3, numeric(7), 2:7))
  reports <- reports_of(file)
  expect_false(any(reports$false_zero))
  expect_identical(reports$span[reports$span > 0], as.numeric(diff(file$date)))
})

test_that("a few weekly batches among zeros or NA are totals", {
  for (filler in c(0, NA)) {
    reports <- reports_of(c(rbind(matrix(filler, 6, 8), c(19, 20, 9, 44, 30, 8, 5, 3))))
    expect_identical(reports$span, c(numeric(7), rep(c(numeric(6), 7), 7)))
  }
})

test_that("a gap is carried only if the next count shows it", {
  gap <- 40:43
  expect_identical(reports_of(steady[-gap, ])$span[40:44], c(0, 0, 0, 0, 1))
  expect_identical(reports_of(steady[-gap, ], "carried", outliers = "keep")$span[44], 5)
  held <- within(steady, cases[44] <- sum(cases[40:44]))
  expect_identical(reports_of(held[-gap, ])$span[44], 5)
  expect_identical(reports_of(within(held, cases[gap] <- 0))$span[44], 5)
  expect_identical(reports_of(within(steady, cases[gap] <- 0))$span[40:44], c(0, 0, 0, 0, 1))
})

test_that("bulletins are totals, whether the days between are absent or NA, and the first is left out", {
  file <- reported_epidemic(rep(1, 84), open = function(day) day %in% c(1, 4))
  expect_identical(reports_of(file[file$cases > 0, ])$span[c(1, 4, 8, 11)], c(0, 3, 4, 3))
  turning <- reported_epidemic(rep(1, 84), open = function(day) seq_along(day) <= 35 | day == 7)
  turning$cases[turning$cases == 0] <- NA
  expect_identical(reports_of(turning)$span[c(35, 42, 84)], c(1, 7, 7))
})

test_that("a backlog and an odd last count are flagged, and a step or a sharp peak is not", {
  for (times in c(0.3, 6)) {
    odd <- within(steady, cases[c(30, 84)] <- round(times * cases[c(30, 84)]))
    expect_identical(which(reports_of(odd)$outlying), c(30L, 84L))
  }
  expect_false(any(reports_of(odd, outliers = "keep")$outlying))
  peaked <- renewal_cases(rep(c(2.5, 0.5), c(20, 15)), first = 100, size = NULL)
  expect_false(any(reports_of(round(peaked))$outlying))
})

test_that("a weekly pattern is found, and so is the time at which it changes", {
  pattern <- reports_of(reported_epidemic(rep(1.02, 84), rhythm = TRUE))$pattern
  expect_identical(levels(pattern$group), c("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"))
  expect_equal(pattern$factor[1:7], weekly_rhythm, tolerance = 0.05)
  changing <- reported_epidemic(rep(1.02, 140), rhythm = cbind(weekly_rhythm, rev(weekly_rhythm)))
  starts <- reports_of(changing)$pattern$starts
  expect_length(starts, 2)
  expect_lte(abs(starts[2] - 71), 3)
  expect_null(reports_of(changing, weekday = FALSE)$pattern)
})

test_that("zeros whose cases the next count lacks are lost, and those after a steep fall are true", {
  lost <- reports_of(within(steady, cases[c(40, 82:83)] <- 0))
  expect_identical(which(lost$span != 1), c(40L, 82L, 83L))
  over <- data.frame(date = steady$date[1] + 7 * 0:27, n = c(2, 10, 45, 160, 220, 130, 60, 15, numeric(20)))
  expect_false(any(reports_of(over)$false_zero))
})

test_that("among a few weeks, an absent peak is missing and a partial last count is flagged", {
  weeks <- data.frame(date = steady$date[1] + 7 * 0:12, n = round(3000 * exp(-(-7:5)^2 / 6) + 140))
  expect_false(any(reports_of(weeks[-8, ])$carried))
  weeks$n <- c(700, 720, 690, 710, 705, 695, 715, 700, 200, NA, NA, NA, NA)
  expect_identical(which(reports_of(weeks)$outlying), 9L)
})

test_that("a line list's empty days can be days without a report", {
  onsets <- rep(steady$date[1:56], c(rep(50, 28), rep(c(numeric(6), 350), 4)))
  expect_identical(reports_of(onsets)$span[c(28, 35, 56)], c(1, 7, 7))
})
