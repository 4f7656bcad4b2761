test_that("running totals get a warning with the cure, in every model and group", {
  totals <- cumsum(falling_cases)
  for (model in every_rt_model) {
    expect_match(read_by_fit(totals, model = model)$said, "cumulative.*c.NA, diff.totals")
  }
  corrected <- replace(totals, c(12, 20, 31), c(totals[11] - 3, NA, totals[30] - 5))
  expect_match(read_by_fit(rev(corrected), dates = rev(falling_days))$said, "cumulative.*hardly ever fall")
  expect_match(read_by_fit(c(totals, falling_cases), by = rep(1:2, each = 40))$said, "In group \"1\": .*cumulative")
  expect_false(grepl("cumulative", read_by_fit(c(NA, diff(totals)))$said))
})

test_that("a column's name settles what a short series cannot", {
  rising <- c(3, 5, 9, 14, 22, 35, 51, 80)
  expect_match(read_by_fit(data.frame(cum_cases = rising))$said, "cumulative")
  expect_identical(read_by_fit(rising)$said, "")
})

test_that("growing outbreaks are not taken for running totals, and steady totals are", {
  withr::local_seed(1)
  flagged <- function(counts) looks_cumulative(counts[cumsum(counts) > 0], named = FALSE)
  grid <- expand.grid(days = c(10, 25, 60), rate = c(0.02, 0.1, 0.2), first = c(2, 50, 1000), size = c(5, 1e6))
  for (row in split(grid, seq_len(nrow(grid)))) {
    expected <- row$first * exp(row$rate * seq_len(row$days))
    expect_false(flagged(round(expected)) || flagged(rnbinom(row$days, row$size, mu = expected)))
    expect_true(flagged(cumsum(rnbinom(60, row$size, mu = row$first))))
  }
})
