flu <- c(9, 14, 19, 26, 36, 31, 24, 15)
mondays <- as.Date("2022-10-03") + 7 * 0:7

test_that("weeks in any usual spelling are weekly totals", {
  for (format in c("2022-W%d", "2022W%d", "2022%d", "2022-%d", " 2022 w%d", "Week %d, 2022", "%d/2022", "X2022.W%d")) {
    expect_curve(read_by_fit(data.frame(when = sprintf(format, 40:47), flu)), mondays, flu)
  }
  forms <- list(
    stats::setNames(flu, paste0("2022-W", 40:47)), stats::setNames(flu, 202240:202247),
    data.frame(x = 202240:202247, flu), data.frame(Year = 2022, Week = 47:40, n = rev(flu)),
    data.frame(iso_year = "2022", wk = paste0("W", 40:47), flu)
  )
  for (incidence in forms) expect_curve(read_by_fit(incidence), mondays, flu)
  for (model in every_rt_model) expect_curve(read_by_fit(flu, dates = 202240:202247, model = model), mondays, flu)
})

test_that("weeks are shown and asked for by name", {
  curve <- read_by_fit(flu, dates = 202240:202247)
  expect_match(curve$said, "In ISO weeks, 2022-W40 starts on 2022-10-03")
  expect_identical(period_labels(curve, mondays[8] + 7 * c(0, 6)), c("2022-W47", "2023-W01"))
  expect_identical(predict(curve$fit, "2022-W45", type = "rt"), predict(curve$fit, mondays[6], type = "rt"))
  numbered <- read_by_fit(stats::setNames(flu, paste("Week", 3:10)))
  expect_identical(period_labels(numbered, numbered$time[1:2]), c("week 3", "week 4"))
  expect_identical(period_labels(read_by_fit(flu, dates = mondays), mondays[1]), "2022-10-03")
  expect_identical(period_labels(read_by_fit(flu), 2), "day 2")
})

# The first days are those of strftime's %V, and of the CDC's calendars of MMWR weeks.
test_that("week 53 tells ISO weeks from US ones, and leaves no gap", {
  seasons <- data.frame(
    year = c(2020, 2015, 2015, 2014, 2014), last = c(53, 53, 52, 53, 52),
    new_year = as.Date(c("2021-01-04", "2016-01-04", "2016-01-03", "2015-01-04", "2014-12-29"))
  )
  for (season in split(seasons, 1:5)) {
    weeks <- data.frame(year = season$year + rep(0:1, each = 4), week = c(season$last - 3:0, 1:4), flu)
    curve <- read_by_fit(weeks)
    labels <- sprintf("%d-W%02d", weeks$year, weeks$week)
    expect_curve(curve, season$new_year + 7 * (-4:3), flu)
    expect_identical(period_labels(curve, curve$time), labels)
    expect_equal(read_dates(labels[5], curve$week_start), season$new_year)
  }
  expect_equal(read_by_fit(data.frame(epiweek = 202240:202247, flu))$time, mondays - 1)
})

test_that("ISO weeks agree with strftime", {
  days <- as.Date("1999-12-27") + 7 * 0:1500
  expect_identical(week_labels(days + 6, 1), format(days, "%G-W%V"))
  expect_equal(read_dates(format(days, "%G-W%V")), days)
})

test_that("weeks that do not exist, or could be months, are refused", {
  expect_refusal_text(read_by_fit(flu, dates = 202246:202253), "\"202253\", but no calendar")
  expect_refusal_text(read_by_fit(flu, dates = paste0("2022-W0", 0:7)), "\"2022-W00\" in row 1")
  expect_refusal_text(read_by_fit(flu, dates = c(paste0("2022-W", 40:46), "Total")), "\"Total\" in row 8")
  expect_refusal_text(read_by_fit(flu, dates = c(202240:202246, NA)), "has 1, in row 8")
  expect_refusal_text(read_by_fit(flu, dates = c(202240:202246, 202246)), "\"2022-W46\" more than once")
  expect_refusal_text(read_by_fit(flu, dates = 202201:202208), "Weeks and months cannot be told apart")
  expect_equal(read_by_fit(data.frame(week = 202201:202208, flu))$step, 7)
  expect_refusal_text(read_by_fit(data.frame(year = 2022, week = c(49:52, 1:4), flu)), "start again")
})
