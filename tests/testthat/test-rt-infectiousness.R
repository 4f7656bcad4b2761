prepared <- function(cases, p = short_si, ..., dates = NULL) {
  add_infectiousness(suppressMessages(read_epidemic(cases, dates)), serial_interval(p), ...)
}

test_that("infectiousness is the past weighted by the interval, column by column", {
  expect_equal(weigh_past(cbind(c(10, 0, 0, 4), c(1, 2, 3, 4)), c(0.7, 0.3)), cbind(c(0, 7, 3, 0), c(0, 0.7, 1.7, 2.7)))
  expect_equal(drop(weigh_past(c(10, 0), long_si)), c(0, 10 * long_si[1]))
  skip_if_not_installed("EpiEstim")
  cases <- round(renewal_cases(rep(1.4, 30), size = NULL))
  expect_equal(prepared(cases)$infectiousness[-1], EpiEstim::overall_infectivity(cases, c(0, short_si))[-1])
})

test_that("a start in mid-outbreak is told from a first case, and corrected", {
  for (p in list(short_si, long_si)) {
    for (rt in c(0.8, 1, 1.6)) {
      whole <- round(renewal_cases(rep(rt, 70), p, first = 1e6, size = NULL))
      expect_false(prepared(whole, p)$outbreaks[[1]]$ongoing)
      late <- prepared(whole[41:70], p)
      expect_true(late$outbreaks[[1]]$ongoing)
      expect_lt(max(abs(late$cases / late$infectiousness / rt - 1)[late$estimable]), 0.02)
    }
  }
  expect_false(prepared(whole[41:70], start = "first")$outbreaks[[1]]$ongoing)
  expect_true(prepared(whole, start = "ongoing")$outbreaks[[1]]$ongoing)
})

test_that("a fresh outbreak whose Rt falls fast is not taken as under way", {
  cases <- round(renewal_cases(3 * exp(-(1:30) / 7), long_si, first = 50, size = NULL))
  expect_false(prepared(cases, long_si)$outbreaks[[1]]$ongoing)
})

test_that("days without infectors are neither fitted nor reported", {
  curve <- prepared(c(0, 0, 5, 2, 3, 1, numeric(10), 4, 1, 3, 2), start = "first")
  expect_equal(which(curve$usable), c(4:11, 18:20))
  expect_equal(which(curve$estimable), c(5:11, 19:20))
})

test_that("missing counts are filled in for the past, and days that rest on them are not fitted", {
  expect_equal(fill_gaps(c(NA, 1, NA, 7, NA)), c(0, 1, 3, 7, 7))
  curve <- prepared(replace(rep(50, 30), 11:15, NA))
  expect_equal(curve$infectiousness[11:20], rep(50, 10))
  expect_equal(curve$usable[16:18], c(FALSE, FALSE, TRUE))
})

test_that("weekly totals give the daily epidemic's Rt", {
  daily <- renewal_cases(rep(1.3, 84), first = 1000, size = NULL)
  totals <- round(colSums(matrix(daily, 7)))
  expect_equal(colSums(matrix(spread_over_days(totals, 7), 7)), totals)
  curve <- prepared(totals, dates = as.Date("2020-01-06") + 7 * 0:11)
  expect_equal((totals / curve$infectiousness)[-1], rep(1.3, 11), tolerance = 0.005)
  expect_false(curve$estimable[1])
})

test_that("the weekday pattern is taken out of the past", {
  days <- as.Date("2020-03-02") + 0:41
  expect_equal(as.integer(day_of_week(days)), as.integer(format(days, "%u")))
  pattern <- c(1.5, 1.2, 1.1, 1.1, 1.1, 0.6, 0.4)
  expect_equal(remove_weekday_pattern(1000 * rep(pattern, 6), days), rep(1000, 42), tolerance = 0.001)
  closed_on_sundays <- remove_weekday_pattern(rep(c(rep(700, 6), 0), 6), days)
  expect_equal(fill_gaps(closed_on_sundays), rep(600, 42), tolerance = 0.001)
})
