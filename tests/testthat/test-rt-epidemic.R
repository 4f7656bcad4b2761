days <- as.Date("2015-10-09") + 0:11
counts <- c(1, 0, 2, 5, 3, 8, 6, 9, 12, 7, 4, 2)
clean <- list(time = days, step = 1, cases = counts, imported = numeric(12))
read_curve <- function(...) suppressMessages(read_epidemic(...))[names(clean)]

test_that("dates in any usual spelling or order give the same curve", {
  withr::local_locale(c(LC_TIME = "C"))
  formats <- c(
    "%Y-%m-%d", "%d/%m/%Y", "%d.%m.%Y", "%d %b %Y", " %Y-%m-%d  ", "%m/%d/%Y", "%Y/%m/%d", "%Y%m%d", "%B %e, %Y",
    "%d-%b-%y", "%d%b%Y", "%a, %eth %B %Y", "%Y-%m-%dT23:59:00Z", "%d/%m/%y 0:00", "%d. %m. %Y"
  )
  spellings <- c(lapply(formats, format, x = days), list(
    days + 0.5, factor(days), as.numeric(format(days, "%Y%m%d")), paste0("\u00a0", days),
    toupper(format(days, "%d %b %Y")), as.POSIXct(paste(days, "00:30"), tz = "Pacific/Auckland")
  ))
  shuffled <- c(5, 12, 1, 3, 9, 2, 11, 4, 10, 6, 8, 7)
  for (dates in spellings) {
    expect_equal(read_curve(counts[shuffled], dates[shuffled]), clean)
    expect_equal(read_curve(data.frame(n = counts, when = dates)), clean)
  }
})

test_that("ambiguous, unreadable, repeated and NA dates are refused", {
  expect_refusal_text(read_epidemic(counts, sprintf("%02d/10/2015", 1:12)), "cannot be told apart")
  text <- format(days, "%d/%m/%Y")
  expect_refusal_text(read_epidemic(counts, replace(text, 3, "31/02/2015")), "\"31/02/2015\" in row 3")
  expect_refusal_text(read_epidemic(counts, replace(text, 12, "10/20/2015")), "in one order")
  expect_refusal_text(read_epidemic(counts, replace(text, 2, "Total")), "\"Total\" in row 2")
  expect_refusal_text(read_epidemic(counts, replace(text, c(2, 4), c("", NA))), "has 2, in row 2, 4")
  expect_refusal_text(read_epidemic(counts, replace(days, 5, NA)), "has 1, in row 5")
  expect_refusal_text(read_epidemic(counts, replace(days, 5, days[4])), "2015-10-12 more than once")
  expect_refusal_text(read_epidemic(counts, replace(days, 5, as.Date("2105-10-13"))), "to 2105-10-13")
  expect_refusal_text(read_epidemic(counts, days[-1]), "each of the 12 counts, not 11")
  expect_refusal_text(read_epidemic(counts, 1:12 / 2), "whole day numbers")
})

test_that("absent dates are missing unless they are declared zero", {
  curve <- read_by_fit(counts[-(3:4)], dates = days[-(3:4)], absent = "missing")
  expect_match(curve$said, "2 of 12 dates are absent .2015-10-11")
  expect_equal(curve$time, days)
  expect_equal(curve$cases, replace(counts, 3:4, NA))
  curve <- expect_silent(read_epidemic(replace(counts, 9, NA)[-(3:4)], days[-(3:4)], absent = "zero"))
  expect_equal(curve$cases, replace(counts, c(3, 4, 9), c(0, 0, NA)))
})

test_that("dates a week apart are weekly totals, and uneven ones are refused", {
  weeks <- days[1] + 7 * 0:11
  expect_message(curve <- read_epidemic(counts, weeks, absent = "zero"), "week's total")
  expect_equal(curve[c("time", "step", "cases")], list(time = weeks, step = 7, cases = counts))
  expect_equal(read_curve(counts[-4], weeks[-4])$cases, replace(counts, 4, NA))
  expect_refusal_text(read_epidemic(counts, weeks + (1:12 == 5)), "gaps are of 6, 7, 8 days")
  expect_refusal_text(read_epidemic(counts, seq(days[1], by = "month", length.out = 12)), "evenly spaced")
})

test_that("the usual containers are accepted", {
  expect_equal(read_curve(data.frame(dates = days, I = counts, population = 1e6)), clean)
  expect_equal(read_curve(data.frame(place = "here", onset = days, n = counts)), clean)
  expect_equal(read_curve(list(incidence = counts, dates = days, si = 1)), clean)
  expect_equal(read_curve(table(factor(rep(format(days), counts), format(days)))), clean)
  for (undated in list(ts(counts), matrix(counts), data.frame(x = 1:12, y = counts), data.frame(n = counts))) {
    expect_equal(read_curve(undated), replace(clean, "time", list(1:12)))
  }
  expect_equal(read_curve(data.frame(dates = days, n = 1:12))$cases, 1:12)
  imported <- c(2, 1, numeric(10))
  with_imports <- replace(clean, "imported", list(imported))
  expect_equal(read_curve(data.frame(dates = days, local = counts, imported)), with_imports)
  expect_equal(read_curve(rev(counts), rev(days), rev(imported)), with_imports)
  expect_refusal_text(read_epidemic(data.frame(days, cases = counts, imported)), "one named `local`")
  expect_refusal_text(read_epidemic(data.frame(days, ill = counts, deaths = 0)), "\"ill\", \"deaths\"")
})

test_that("a table's time is never ignored, and its empty rows are", {
  expect_equal(read_curve(data.frame(Week = 3:14, n = counts))$time, 15 + 7 * 0:11)
  expect_refusal_text(read_epidemic(data.frame(period = paste("Round", 1:12), n = counts)), "\"Round 1\"")
  expect_equal(read_curve(data.frame(on = c(format(days), " ", NA), n = c(counts, NA, NA), empty = NA)), clean)
})

test_that("incidence objects and tibbles are accepted", {
  skip_if_not_installed("incidence")
  skip_if_not_installed("tibble")
  onsets <- rep(days, counts)
  expect_equal(read_curve(tibble::tibble(day = days, n = counts)), clean)
  expect_equal(read_curve(incidence::incidence(onsets)), clean)
  origin <- rep(c("imported", "local"), c(1, sum(counts) - 1))
  expect_equal(read_curve(incidence::incidence(onsets, groups = origin))$imported, c(1, numeric(11)))
  expect_refusal_text(read_epidemic(incidence::incidence(onsets, groups = onsets > days[4])), "incidence::pool()")
  expect_refusal_text(read_epidemic(incidence::cumulate(incidence::incidence(onsets))), "cumulative")
})

test_that("counts that are not counts are refused with their dates", {
  expect_refusal_text(read_epidemic(replace(counts, c(4, 6), -2), days), "-2, -2 on 2015-10-12, 2015-10-14")
  expect_refusal_text(read_epidemic(replace(counts, 4, 2.5)), "2.5 on day 4")
  expect_refusal_text(read_epidemic(replace(counts, 4, Inf)), "Inf on day 4")
  expect_refusal_text(read_epidemic(data.frame(days, n = replace(counts, 4, "<5"))), "\"<5\"")
  expect_refusal_text(read_epidemic(factor(counts)), "not text")
  expect_refusal_text(read_epidemic(counts > 2), "counts of cases")
  expect_refusal_text(read_epidemic(counts, imported = -counts), "`imported` must not be negative")
  expect_identical(read_epidemic(counts + 1e-10)$cases, counts)
})

test_that("too short a series and one without cases are refused", {
  expect_refusal_text(read_epidemic(counts[1:7]), "at least 8 days, not 7")
  expect_refusal_text(read_epidemic(numeric(0)), "at least 8 days, not 0")
  expect_refusal_text(read_epidemic(rep(NA, 12)), "at least 8 days, not 0")
  expect_refusal_text(read_epidemic(numeric(30)), "all zeros")
})

test_that("numbers that do not count days or weeks from one start are refused, not sorted or taken for days", {
  for (week in list(c(46:52, 1:5), c(5:1, 52:46))) {
    expect_refusal_text(read_epidemic(data.frame(week, counts)), "start again")
  }
  expect_refusal_text(read_epidemic(counts, c(25:31, 1:5)), "start again")
  expect_refusal_text(read_epidemic(data.frame(month = 1:12, counts)), "`month` of")
  expect_refusal_text(read_epidemic(ts(counts, frequency = 52)), "frequency 52")
  expect_equal(read_curve(ts(counts, frequency = 52), days), clean)
  expect_equal(read_curve(rev(counts), 12:1)$cases, counts)
})

test_that("plain numbers are said to be days, unless their name says so", {
  expect_match(read_by_fit(data.frame(semana = 40:51, counts))$said, "plain numbers .40, 41, 42 .* taken as days")
  expect_match(read_by_fit(counts, dates = 1:12)$said, "taken as days")
  expect_identical(read_by_fit(data.frame(Day = 1:12, counts))$said, "")
  expect_identical(read_by_fit(counts)$said, "")
})

test_that("a spreadsheet's serial dates are days, and the message converts them", {
  serial <- as.numeric(days - as.Date("1899-12-30"))
  curve <- read_by_fit(data.frame(when = serial, counts)[-5, ])
  expect_equal(curve$time, serial)
  expect_match(curve$said, "as.Date(dates, origin = \"1899-12-30\")", fixed = TRUE)
})
