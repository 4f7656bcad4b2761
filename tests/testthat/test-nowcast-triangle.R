# Every case is in the triangle or in a message, and slips do not change what is chosen.

cases <- made_cases()
expected <- triangle_of(cases)
counts <- counts_of(cases)

with_case <- function(onset, report, to = cases) {
  rbind(to, data.frame(onset = as.Date(onset), report = as.Date(report)))
}

test_that("cases without a date, before their event, after now or too late are counted", {
  odd <- with_case(c(NA, "2024-01-05", "2024-01-09", "2024-01-20"), c("2024-01-05", NA, "2024-01-07", "2024-02-02"))
  odd$report <- ifelse(is.na(odd$report), " ", format(odd$report))
  read <- read_triangle(odd, "30 Jan 2024", max_delay = 2)
  expect_triangle(read, expected[, 1:3])
  expect_said(read, "lack of a date: 2 cases")
  expect_said(read, "before the event: 1 case.")
  expect_said(read, "after `now`: 1 case.")
  expect_said(read, paste("2 days late; see `max_delay`:", sum(expected[, 4], na.rm = TRUE), "cases"))
})

test_that("a count of NA does not hide the other counts of its cell", {
  expect_triangle(read_triangle(rbind(counts, transform(counts[9, ], count = NA))), expected)
})

test_that("a correction cancels the latest reports before it, and no total is negative", {
  corrected <- expected
  corrected[5, ] <- c(4, 3, 1, -2)
  corrected[9, ] <- c(1, -3, 0, 0)
  read <- read_triangle(corrected)
  expect_equal(read$counts[c(5, 9), ], rbind(c(4, 2, 0, 0), 0))
  expect_said(read, "2 negative corrections took 3 cases")
  expect_said(read, "no case to cancel: 2 cases")
  expect_equal(read_triangle(t(apply(corrected, 1, cumsum)), cumulative = TRUE)$counts, read$counts)
})

test_that("a wrong year is left out, or named if it would set now", {
  for (onset in c("2023-01-20", "2004-01-20", "0024-01-20")) {
    read <- read_triangle(with_case(onset, "2024-01-22"))
    expect_triangle(read, expected)
    expect_said(read, "late; see `max_delay`: 1 case.")
  }
  january <- transform(cases[41:80, ], onset = onset - 365)
  expect_triangle(read_triangle(rbind(cases, january)), expected)
  expect_triangle(read_triangle(with_case("2042-01-20", "2024-01-22")), expected)
  expect_triangle(read_triangle(with_case("2024-01-20", "2023-01-22")), expected)
  ahead <- with_case(c("2024-01-20", "2024-01-21"), c("2025-01-22", "2025-01-23"))
  expect_refusal(read_triangle(ahead), "2025-01-22, 2025-01-23, long after")
  expect_triangle(read_triangle(ahead, "2024-01-30"), expected)
})

test_that("a wrong year does not turn weeks into days", {
  weekly <- made_cases(step = 7)
  slips <- with_case(c("2023-03-04", "2024-03-04"), c("2024-03-11", "2023-03-11"), weekly)
  expect_triangle(read_triangle(slips[c(nrow(slips) - 0:1, seq_len(nrow(weekly))), ]), triangle_of(weekly, step = 7))
})

test_that("a week whose daily reports are not all in is not yet now", {
  weekly <- made_cases(step = 7)
  daily <- transform(weekly, report = report + seq_along(report) %% 5)
  expect_triangle(read_triangle(daily), triangle_of(weekly, step = 7))
  read <- read_triangle(daily, max(daily$report) - 2)
  expect_triangle(read, triangle_of(weekly, 29, step = 7))
  expect_said(read, "so `now` is the week before")
})

test_that("the longest delay allows for the long delays that a growing outbreak has yet to show", {
  chances <- dgeom(0:60, 0.2)
  growing <- made_cases(20 * 1.08^(1:70), chances)
  expect_lte(abs(ncol(read_triangle(growing)$counts) - match(TRUE, cumsum(chances) >= 0.99)), 2)
  expect_lt(quantile(as.numeric(growing$report - growing$onset), 0.99), 17)
})

test_that("the window holds 42 complete days, and more where cases are few", {
  expect_equal(read_triangle(made_cases(rep(12, 100)))$window, 45)
  sparse <- read_triangle(made_cases(rep(2, 300)))
  expect_equal(sparse$window, match(TRUE, cumsum(rev(reported_totals(sparse))) >= 200))
  expect_equal(read_triangle(cases, window = 10)$window, 10)
  expect_refusal(read_triangle(cases, window = 3), "`window`.*at least 6")
})

test_that("too short a history, no delays and a wrong now are refused", {
  expect_refusal(read_triangle(made_cases(rep(12, 5))), "at least 6 days")
  expect_refusal(read_triangle(transform(cases, report = max(report))), "at least 6 days")
  expect_refusal(read_triangle(cases, max_delay = 40), "span only 30 days")
  expect_refusal(read_triangle(transform(cases, report = onset)), "nothing to nowcast")
  expect_refusal(read_triangle(cases, "2023-01-01"), "`now`.*after the first event")
  expect_refusal(read_triangle(cases, 20), "`now`.*one date")
  expect_refusal(read_triangle(cases, "2024-12-01"), "No case was reported in the window")
  expect_said(read_triangle(cases, "2024-02-05"), "The last 6 days have no case")
  expect_no_match(read_triangle(made_cases(delays = c(0, 0, 0, 1, 1)))$said, "no case")
})

test_that("data that were cut off by the date of the event get a warning that names the right `now`", {
  for (step in c(1, 7)) {
    cases <- made_cases(rep(40, 30), step = step, all = TRUE)
    expect_said(read_triangle(cases), paste("set `now` to", first_onset + 29 * step))
    expect_no_match(read_triangle(cases, first_onset + 29 * step)$said, "collapse")
  }
  expect_no_match(read_triangle(made_cases(rep(40, 30), delays = c(0, 0, 0, 1, 1)))$said, "collapse")
  expect_no_match(read_triangle(made_cases(c(rep(40, 15), 40 * 0.6^(1:15)), all = TRUE))$said, "collapse")
})
