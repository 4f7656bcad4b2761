# The same cases give the same triangle in every wide form.

cases <- made_cases()
expected <- triangle_of(cases)
delay <- as.numeric(cases$report - cases$onset)

test_that("a matrix is read by the names of its columns, or else by their order", {
  expect_triangle(read_triangle(expected), expected)
  expect_triangle(read_triangle(`colnames<-`(expected, paste0("delay_", 0:3))[, c(2, 1, 4, 3)]), expected)
  expect_triangle(read_triangle(replace(expected, is.na(expected), 0)), expected)
  bare <- read_triangle(unname(expected))
  expect_triangle(bare, expected, 1:30)
  expect_said(bare, "taken as the delays 0 to 3")
  expect_refusal(read_triangle(`colnames<-`(expected, c("0", "1", "2-3", "4+"))), "\"2-3\"")
  expect_refusal(read_triangle(cbind(rownames(expected), expected)), "must hold counts")
})

test_that("tables of onsets by delays or by reports are read either way round", {
  expect_triangle(read_triangle(table(cases$onset, delay)), expected)
  expect_triangle(read_triangle(table(delay, cases$onset)), expected)
  expect_triangle(read_triangle(table(cases$onset, cases$report)), expected)
  expect_triangle(read_triangle(table(cases$report, cases$onset)), expected)
  days <- lapply(cases, function(date) as.numeric(date - first_onset) + 1)
  expect_triangle(read_triangle(table(days$onset, delay)), expected, 1:30)
  expect_triangle(read_triangle(table(days$onset, days$report)), expected, 1:30)
  expect_triangle(read_triangle(table(week = days$onset, days$report)), expected, 7 * 1:30 - 6)
})

test_that("a table goes on to its last report, though its last days have no row", {
  slow <- made_cases(delays = c(0, 0, 1, 1))
  table <- table(slow$onset, slow$report - slow$onset)
  expect_triangle(read_triangle(table), triangle_of(slow))
  expect_triangle(read_triangle(through_csv(triangle_of(slow)[, -1])), triangle_of(slow))
})

test_that("a table's missing and negative delays are counted, and shift no column", {
  odd <- table(c(cases$onset, cases$onset[1:5], NA), c(delay, NA, NA, -1, -1, -1, 2), useNA = "ifany")
  read <- read_triangle(odd)
  expect_triangle(read, expected)
  expect_said(read, "lack of a date: 3 cases")
  expect_said(read, "before the event: 3 cases")
  read <- read_triangle(through_csv(unclass(odd)[1:30, 1:5]))
  expect_triangle(read, expected)
  expect_said(read, "before the event: 3 cases")
})

test_that("wide data frames come back from read.csv()", {
  expect_triangle(read_triangle(through_csv(expected)), expected)
  expect_triangle(read_triangle(as.data.frame(expected)), expected)
  expect_triangle(read_triangle(data.frame(unname(expected), row.names = rownames(expected))), expected)
  expect_triangle(read_triangle(through_csv(unclass(table(cases$onset, cases$report)))), expected)
  totalled <- read_triangle(through_csv(data.frame(onset = rownames(expected), expected, total = 1), row.names = FALSE))
  expect_triangle(totalled, expected)
  expect_said(totalled, "not used: \"total\"")
})

test_that("NA is no case where reshaping left it, and otherwise unknown", {
  reshaped <- read_triangle(tapply(delay, list(cases$onset, delay), length))
  expect_triangle(reshaped, expected)
  expect_said(reshaped, "taken as 0")
  expect_triangle(read_triangle(tapply(delay, cases, length)), expected)
  lacking <- read_triangle(replace(expected, 10, NA))
  expect_triangle(lacking, replace(expected, 10, NA))
  expect_said(lacking, "estimated: 1 count")
})

snapshots_on <- function(days, cases) {
  onsets <- sort(unique(cases$onset))
  totals <- vapply(days, function(day) c(table(factor(cases$onset)[cases$report <= day])), numeric(length(onsets)))
  totals[outer(onsets, days, ">")] <- NA
  wide <- `colnames<-`(totals, format(days))
  long <- data.frame(date = onsets[row(wide)], as_of = days[col(wide)], count = c(wide))
  list(wide = wide, csv = through_csv(wide), long = long[!is.na(long$count), ])
}

test_that("snapshots give the new reports, and are not taken for them", {
  for (snapshots in c(snapshots_on(first_onset + 0:29, cases), list(t(apply(expected, 1, cumsum))))) {
    expect_triangle(read_triangle(snapshots, cumulative = TRUE), expected)
    expect_refusal(read_triangle(snapshots), "cumulative = TRUE")
    earlier <- read_triangle(snapshots, "2024-01-25", cumulative = TRUE)
    expect_triangle(earlier, triangle_of(cases, 25))
    expect_said(earlier, paste("after `now`:", sum(cases$report > "2024-01-25"), "cases"))
  }
  expect_refusal(read_triangle(cases, cumulative = TRUE), "needs a column of running totals")
})

test_that("a skipped snapshot's cases are in the next, and the first holds history but no delays", {
  days <- first_onset + setdiff(12:29, c(19, 20))
  seen <- transform(cases, report = days[findInterval(report - 1, days) + 1])
  for (snapshots in snapshots_on(days, cases)) {
    read <- read_triangle(snapshots, cumulative = TRUE)
    expect_equal(reported_totals(read), rowSums(expected, na.rm = TRUE), ignore_attr = TRUE)
    expect_equal(read$counts[13:30, ], triangle_of(seen, longest = 5)[13:30, ], ignore_attr = TRUE)
    cells <- window_cells(read)
    expect_equal(sum(cells$count[cells$is_fitted]), sum(cases$report > days[1]))
  }
})

test_that("one late revision does not make a wide table's longest delay", {
  long <- made_cases(rep(12, 60))
  late <- rbind(long, data.frame(onset = first_onset + 1, report = first_onset + 31))
  read <- read_triangle(snapshots_on(first_onset + 0:59, late)$wide, cumulative = TRUE)
  expect_said(read, "late; see `max_delay`: 1 case.")
  expect_triangle(read, triangle_of(long, 60))
})
