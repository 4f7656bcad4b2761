days <- as.Date("2024-03-09") + 0:13
counts <- c(1, 0, 2, 5, 3, 8, 6, 9, 12, 7, 4, 0, 2, 1)
onset <- rev(rep(days, counts))
sex <- rep_len(c("f", "m"), 60)

test_that("a table of dates and a line list are counted by date, with zeros between, in every model", {
  for (model in every_rt_model) {
    for (incidence in list(table(onset), data.frame(onset, sex))) {
      curve <- read_by_fit(incidence, model = model)
      expect_curve(curve, days, counts)
      expect_match(curve$said, "2 of 14 days are absent .2024-03-10, 2024-03-20. and are taken to have had no cases")
    }
  }
})

test_that("tallies and line lists come in many forms", {
  forms <- list(
    tapply(sex, onset, length), xtabs(~onset), as.data.frame(table(onset)), onset, format(onset, "%d/%m/%Y"),
    as.POSIXlt(onset), data.frame(onset), data.frame(id = 60:1, age = 21:80, onset, sex),
    data.frame(X = 1:60, name = paste("Case", 1:60), onset = factor(onset), age = "87")
  )
  for (incidence in forms) expect_curve(read_by_fit(incidence), days, counts)
  expect_curve(read_by_fit(table(day = rep(1:14, counts))), 1:14, counts)
  expect_match(read_by_fit(data.frame(onset, sex))$said, "line list of 60 cases.*not used: \"sex\"")
})

test_that("the user's word on absent dates holds for a tally", {
  expect_curve(read_by_fit(table(onset), absent = "missing"), days, replace(counts, counts == 0, NA))
  expect_identical(read_by_fit(table(onset), absent = "zero")$said, "")
})

test_that("cases without a date are counted in a message", {
  partial <- c(onset, rep(NA, 70))
  for (incidence in list(partial, table(partial, useNA = "ifany"), data.frame(on = format(partial), sex = "f"))) {
    curve <- read_by_fit(incidence)
    expect_curve(curve, days, counts)
    expect_match(curve$said, "lack of a date: 70 cases")
  }
  expect_refusal_text(read_by_fit(as.Date(c(NA, NA))), "No case in `incidence` has a date")
})

test_that("a line list whose columns are in doubt is refused with the cause", {
  two_dates <- data.frame(onset, report = onset + 1:3, sex)
  expect_refusal_text(read_by_fit(two_dates), "several columns of dates: \"onset\", \"report\"")
  expect_curve(read_by_fit(two_dates, dates = onset), days, counts)
  expect_refusal_text(read_by_fit(data.frame(onset, edad = 30:39)), "If each row is one case, leave out \"edad\"")
  expect_refusal_text(read_by_fit(data.frame(onset, edad = 30:39, peso = 70)), "leave out \"edad\", \"peso\"")
  expect_curve(read_by_fit(data.frame(days, age = 30 + counts)[-5, ]), days, replace(rep(1, 14), 5, 0))
  expect_refusal_text(read_by_fit(data.frame(days, zika = NA)), "one row for each date, but no counts")
})

test_that("a line list can flag its imported cases", {
  curve <- read_by_fit(data.frame(onset, imported = onset == days[1]))
  expect_equal(curve$imported, c(1, numeric(13)))
  expect_equal(curve$cases, c(0, counts[-1]))
  expect_refusal_text(read_by_fit(data.frame(onset, imported = "yes")), "TRUE or FALSE for each case")
})

test_that("a table by weeks stays weekly", {
  mondays <- as.Date("2024-03-04") + 7 * 0:13
  cases <- rep(mondays, counts) + 0:5
  for (incidence in list(table(cut(cases, "week")), table(format(cases, "%G-W%V")), format(cases, "%G-W%V"))) {
    expect_curve(read_by_fit(incidence), mondays, counts)
  }
})

test_that("line lists and tables are split by group", {
  both <- data.frame(onset = c(onset, onset + 7), region = rep(c("north", "south"), each = 60))
  for (curves in list(read_by_fit(both, by = "region"), read_by_fit(both$onset, by = both$region))) {
    expect_curve(curves$north, days, counts)
    expect_curve(curves$south, days + 7, counts)
  }
  fits <- suppressMessages(quick_rt(table(both), short_si, by = region, iter = 40))
  expect_equal(fit_epidemic(fits$north)$cases, c(counts, numeric(7)))
})

test_that("no column is ignored in silence, and repeated dates name their groups", {
  wide <- data.frame(days, cases = counts, deaths = 0, place = "here", empty = NA)
  expect_match(read_by_fit(wide)$said, "not used: \"deaths\", \"place\". The counts are \"cases\"")
  expect_match(read_by_fit(data.frame(region = c("a", "b"), counts))$said, "not used: \"region\".*give `by`")
  long <- data.frame(days, n = counts, source = "lab", region = rep(1:2, each = 14))
  expect_refusal_text(read_by_fit(long), "use `by = \"region\"`.")
  expect_refusal_text(read_by_fit(merge(long, data.frame(sex = c("f", "m")))), "`by = c(\"region\", \"sex\")`")
  expect_refusal_text(read_by_fit(long[1:3]), "use `by`.")
  expect_curve(read_by_fit(data.frame(t = 1:14, week = rep(c("2024-W01", "2024-W02"), each = 7), counts)), 1:14, counts)
  expect_curve(read_by_fit(data.frame(year = 2024, month = 3, day = 9:22, counts)), days, counts)
  expect_curve(read_by_fit(matrix(counts, dimnames = list(format(days), NULL))), days, counts)
})

test_that("what is no series at all is refused", {
  for (incidence in list(mean, NULL, list(), table(character()), array(1:27, c(3, 3, 3)))) {
    expect_refusal_text(read_by_fit(incidence), "`incidence` must")
  }
})

test_that("incidence2's tables are read, with their weeks and groups", {
  registerS3method("as.Date", "test_isoweek", function(x, ...) as.Date("1970-01-05") + 7 * unclass(x))
  registerS3method("[", "test_isoweek", function(x, i) structure(unclass(x)[i], class = class(x)))
  weekly <- data.frame(sex = rep(c("f", "m"), each = 14), count_variable = "date_of_onset", count = counts)
  weekly$date_index <- structure(rep(2800:2813, 2), class = "test_isoweek")
  weekly <- weekly[weekly$count > 0, ]
  expect_refusal_text(read_by_fit(weekly), "`by = \"sex\"`")
  curves <- read_by_fit(weekly, by = "sex")
  expect_curve(curves$m, as.Date("2023-09-04") + 7 * 0:13, counts)
  expect_identical(period_labels(curves$m, curves$m$time[1]), "2023-W36")
  expect_false(grepl("not used", curves$said))
})

test_that("a class of periods whose package is not loaded is not read as numbers", {
  expect_refusal_text(read_by_fit(counts, dates = structure(1:14, class = "lost_week")), "of class lost_week")
})

test_that("incidence objects keep their weeks, fortnights and months", {
  skip_if_not_installed("incidence")
  cases <- as.Date("2023-01-01") + rep(0:167, 2)
  weekly <- read_by_fit(incidence::incidence(cases, "epiweek"))
  expect_identical(period_labels(weekly, range(weekly$time)), c("2023-W01", "2023-W24"))
  expect_equal(range(read_by_fit(incidence::incidence(cases, "2 epiweeks"))$time), range(cases))
  monthly <- read_by_fit(incidence::incidence(cases, "month"))
  expect_equal(monthly$cases[monthly$time == "2023-02-28"], 56)
})
