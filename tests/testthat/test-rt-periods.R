totals <- c(40, 38, 41, 39, 42, 40, 37, 41)
firsts <- seq(as.Date("2021-01-01"), by = "month", length.out = 9)
months <- firsts[1:8]
lengths <- as.numeric(diff(firsts))

# The days that each fitted count covers.
spans_of <- function(curve) {
  curve$reports$span[curve$reports$span > 0] * curve$step
}

test_that("months in any usual spelling are totals of their days", {
  spellings <- list(
    months, firsts[-1] - 1, months + 14, format(months, "%Y-%m"), paste(month.abb[1:8], 2021), format(months, "%m/%Y"),
    paste0("2021-", month.name[1:8]), structure(2021 + 0:7 / 12, class = "yearmon")
  )
  for (dates in spellings) {
    curve <- read_by_fit(totals, dates = dates)
    expect_equal(range(curve$time), range(firsts) - 0:1)
    expect_equal(spans_of(curve), lengths)
  }
  expect_equal(spans_of(read_by_fit(data.frame(year = 2021, month = month.abb[1:8], totals))), lengths)
  expect_equal(spans_of(read_by_fit(data.frame(month = 202101:202108, totals), absent = "missing")), lengths)
})

test_that("a skipped month is missing, unless the user says otherwise", {
  skipping <- function(...) read_by_fit(totals[-3], dates = months[-3], ...)
  curve <- skipping()
  expect_equal(spans_of(curve), lengths[-3])
  expect_match(curve$said, "1 of 8 months are absent .ending 2021-03-31. and are taken as missing")
  expect_equal(spans_of(skipping(absent = "carried"))[3], 61)
  curve <- skipping(absent = "zero")
  expect_equal(curve$cases[curve$time == "2021-03-31"], 0)
  expect_true(curve$true_zeros)
})

test_that("evenly spaced dates are totals, whatever `absent` and the model are", {
  for (step in c(2, 14)) {
    dates <- firsts[1] + step * 0:7
    for (absent in c("auto", "missing", "zero")) {
      expect_equal(spans_of(read_by_fit(totals, dates = dates, absent = absent)), rep(step, 8))
    }
    expect_equal(read_by_fit(totals, dates = dates, model = "renewal")$step, step)
  }
})

test_that("bulletins at uneven gaps are totals since the last", {
  gaps <- c(3, 4, 3, 4, 5, 2, 3, 4, 3)
  dates <- firsts[1] + cumsum(gaps)
  expect_equal(spans_of(read_by_fit(10 * gaps, dates = dates)), gaps[-1])
  expect_refusal(read_by_fit(totals, dates = firsts[1] + 7 * 1:8 + 0:1, model = "curve"), "`model = \"latent\"`.$")
})

test_that("periods that a model cannot take are refused, without advice that would misread them", {
  for (absent in c("auto", "zero")) {
    expect_refusal(read_by_fit(totals, dates = months, model = "renewal", absent = absent), "`model = \"latent\"`.$")
    coarse <- list(paste0(rep(2020:2021, each = 4), "-Q", 1:4), paste0(2011:2018, "-12-31"), firsts[1] + 60 * 1:8)
    for (dates in coarse) expect_refusal_text(read_by_fit(totals, dates = dates, absent = absent), "more than a month")
  }
  expect_refusal_text(read_by_fit(data.frame(year = 2011:2018, totals)), "`year` of")
  expect_refusal_text(read_by_fit(totals[1:3], dates = months[1:3]), "at least 4 months, not 3")
})
