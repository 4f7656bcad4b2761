# The same cases give the same triangle in every long form.

cases <- made_cases()
expected <- triangle_of(cases)
counts <- counts_of(cases)
delays <- data.frame(date = counts$onset, delay = as.numeric(counts$report - counts$onset), count = counts$count)

test_that("a line list is read in either order, under any names", {
  expect_triangle(read_triangle(cases), expected)
  expect_triangle(read_triangle(cases[rev(seq_len(nrow(cases))), 2:1]), expected)
  expect_triangle(read_triangle(as.list(cases)), expected)
  unnamed <- read_triangle(data.frame(a = cases$report, b = cases$onset))
  expect_triangle(unnamed, expected)
  expect_said(unnamed, paste0("line list of ", nrow(cases), " cases, by `b` and then `a`"))
})

test_that("tibbles and data tables are data frames", {
  skip_if_not_installed("tibble")
  skip_if_not_installed("data.table")
  expect_triangle(read_triangle(tibble::as_tibble(cases)), expected)
  expect_triangle(read_triangle(data.table::as.data.table(lapply(counts[1:2], data.table::as.IDate))[
    rep(seq_len(nrow(counts)), counts$count),
  ]), expected)
})

test_that("dates may be spelt in any way, and the two columns differently", {
  withr::local_locale(c(LC_TIME = "C"))
  for (form in c("%Y-%m-%d", "%d/%m/%Y", "%m/%d/%y", "%d.%m.%Y", " %d %b %Y ", "%B %d, %Y", "%Y%m%d", "%F 23:10:05")) {
    spelt <- data.frame(lapply(cases, format, form))
    expect_triangle(read_triangle(through_csv(spelt)), expected)
  }
  mixed <- data.frame(onset = factor(format(cases$onset, "%d/%m/%Y")), report = cases$report)
  expect_triangle(read_triangle(mixed), expected)
  # Late in the evening in Auckland's or in Honolulu's own time.
  for (zone in c("Pacific/Auckland", "Pacific/Honolulu")) {
    expect_triangle(read_triangle(data.frame(lapply(cases, function(x) as.POSIXct(paste(x, "23:30"), zone)))), expected)
  }
})

test_that("numbers are taken as days, with a message", {
  serial <- read_triangle(data.frame(a = as.numeric(cases$report) + 25569.7, b = as.numeric(cases$onset) + 25569))
  expect_triangle(serial, expected, 45291 + 1:30)
  expect_said(serial, "spreadsheet's serial dates")
  numbered <- read_triangle(with(delays, data.frame(t = as.numeric(date - first_onset), d = delay, deaths = count)))
  expect_triangle(numbered, expected, 0:29)
  expect_said(numbered, "plain numbers")
})

test_that("a line list's other columns are named, and not taken for counts or times", {
  rows <- seq_len(nrow(cases))
  more <- cbind(
    number = rev(rows), born = as.Date("1980-05-01") + rows, cases, date_of_death = cases$report + 9, age = rows %% 80,
    temperature = 37 + rows %% 20 / 10, confirmed = rows %% 2 == 0
  )
  read <- read_triangle(through_csv(more))
  expect_triangle(read, expected)
  expect_said(read, "not used: \"X\", \"number\", \"born\", \"date_of_death\", \"age\", \"temperature\", \"confirmed\"")
  expect_refusal(read_triangle(cbind(cases, contacts = rows %% 4)), "whether `contacts` in `data` counts cases")
  stamped <- data.frame(lapply(cases, function(date) .POSIXct(86400 * as.numeric(date) + rows, "UTC")))
  expect_refusal(read_triangle(cbind(stamped, contacts = rows %% 4)), "whether `contacts`")
})

test_that("counts come with two dates, or with either and a delay", {
  expect_triangle(read_triangle(counts), expected)
  expect_triangle(read_triangle(delays), expected)
  expect_triangle(read_triangle(cbind(delays, dose1 = 1, dose2 = 2)), expected)
  expect_triangle(read_triangle(data.frame(counts[-1], delay = counts$report - counts$onset)), expected)
  expect_triangle(read_triangle(with(cases, data.frame(onset, days_to_report = as.numeric(report - onset)))), expected)
  expect_triangle(read_triangle(as.data.frame(table(cases$onset, cases$report))), expected)
  expect_triangle(read_triangle(as.data.frame(xtabs(count ~ date + delay, delays))), expected)
  subsetted <- data.frame(counts[1:2], anzahl = counts$count, row.names = 2 * seq_len(nrow(counts)))
  guessed <- read_triangle(through_csv(subsetted))
  expect_triangle(guessed, expected)
  expect_said(guessed, "The counts are `anzahl`")
})

test_that("the rows that EpiLPS's tables mark as not yet reported are not read", {
  table <- data.frame(t = c(row(expected)), d = c(col(expected)) - 1)
  table$Date <- first_onset + table$t - 1
  table$Rep.date <- table$Date + table$d
  table$Cases <- replace(c(expected), is.na(expected), 99)
  table$Reported <- factor(ifelse(is.na(c(expected)), "Not yet reported", "Reported"))
  read <- read_triangle(table)
  expect_triangle(read, expected)
  expect_no_match(read$said, "not used|Left out")
})

test_that("weeks may be dates, written weeks, numbers, or numbers with years", {
  weekly <- made_cases(step = 7)
  expected <- triangle_of(weekly, step = 7)
  expect_triangle(read_triangle(weekly), expected)
  expect_triangle(read_triangle(data.frame(lapply(weekly, format, "%G-W%V"))), expected)
  expect_triangle(read_triangle(data.frame(lapply(weekly, function(x) as.numeric(format(x, "%G%V"))))), expected)
  days <- as.numeric(weekly$report - weekly$onset)
  for (delay in list(days, days / 7)) expect_triangle(read_triangle(data.frame(weekly[1], delay)), expected)

  numbers <- stats::setNames(data.frame(lapply(weekly, function(x) as.numeric(format(x, "%V")))), c("week", "rep_week"))
  expect_triangle(read_triangle(numbers), expected, 7 * 1:30 - 6)
  expect_triangle(read_triangle(data.frame(lapply(numbers, function(x) paste0("W", x)))), expected, 7 * 1:30 - 6)
  expect_identical(nrow(read_triangle(numbers, now = 20)$counts), 20L)

  winter <- weekly - 70
  parts <- function(x) list(year = as.numeric(format(x, "%G")), week = as.numeric(format(x, "%V")))
  joined <- data.frame(onset = parts(winter$onset), report = parts(winter$report))
  time <- as.Date(rownames(expected)) - 70
  expect_triangle(read_triangle(joined), expected, time)
  expect_triangle(read_triangle(data.frame(parts(winter$onset), delay = days / 7)), expected, time)
  expect_refusal(read_triangle(joined[c(2, 4)]), "start again")
  expect_refusal(read_triangle(data.frame(joined[2], delay = days / 7)), "start again")
})

test_that("columns that cannot be told apart, and values that are no counts or dates, are refused", {
  expect_refusal(read_triangle(data.frame(a = cases$onset, b = cases$report, c = cases$report)), "`a`, `b`, `c` cannot")
  expect_refusal(read_triangle(stats::setNames(cases, c("report", "onset"))), "cannot be told apart")
  expect_refusal(read_triangle(data.frame(a = cases$onset, b = rev(cases$report))), "cannot be told apart")
  expect_refusal(read_triangle(delays[-2]), "has the columns \"date\", \"count\"")
  expect_refusal(read_triangle(stats::setNames(delays, c("V1", "V2", "V3"))), "Name them")
  expect_refusal(read_triangle(cbind(counts, cases = 1)), "`count`, `cases`")
  expect_refusal(read_triangle(transform(counts, count = count / 3)), "whole numbers")
  expect_refusal(read_triangle(transform(counts, count = replace(count, 4, "<5"))), "<5")
  expect_refusal(read_triangle(transform(cases, report = replace(format(report), 7, "soon"))), "`report`.*soon.*row 7")
  expect_refusal(read_triangle(data.frame(lapply(made_cases(rep(9, 12)), format, "%d/%m/%Y"))), "Day and month")
  expect_refusal(read_triangle(data.frame(date = paste0("2023-", 1:12), delay = 0:1, count = 5)), "months")
  expect_refusal(read_triangle(1:30), "a line list or counts")
  expect_refusal(read_triangle(cases[0, ]), "no rows")
  for (none in list(0, NA)) expect_refusal(read_triangle(transform(counts, count = none)), "no case")
})
