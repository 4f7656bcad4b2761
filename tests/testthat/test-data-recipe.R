data <- transform(
  mixed_data(),
  grade = ordered(f, c("b", "c", "a")), wait = as.difftime(x, units = "days"), day = as.Date("2020-03-01") + m,
  size = as.character(m), id = 100000L * m
)

test_that("an expression sees the levels and units of the fit, however new data hold them", {
  people <- c(10, 20, 30)
  formulas <- c(
    y ~ as.numeric(f), y ~ relevel(f, "c"), y ~ I(grade > "b"), y ~ x + offset(log(people[f])),
    y ~ ps(as.numeric(wait), k = 5), y ~ as.numeric(day), y ~ as.numeric(size)
  )
  respelt <- transform(
    data[3, ],
    f = factor("c"), grade = "c", wait = as.difftime(24 * x, units = "hours"), size = factor(size),
    day = as.POSIXct(format(day), tz = "UTC")
  )
  for (formula in formulas) {
    fit <- invented_fit(model_of(formula, data))
    expect_equal(predict(fit, respelt), fitted(fit)[3], label = deparse1(formula))
  }
})

test_that("a new level inside an expression is an error, except for re()", {
  fit <- invented_fit(model_of(y ~ as.numeric(f), data))
  expect_refusal(predict(fit, list(f = c("a", "new"))), "`f` in `newdata` must have levels.*row 2 has \"new\"")
  expect_equal(predict(fit, list(f = c("a", NA))), c(fitted(fit)[1], NA))
  fit <- invented_fit(model_of(y ~ re(f:g), data))
  found <- predict(fit, list(f = c("a", "new", NA), g = "p"), "link")
  expect_equal(found, c(predict(fit, type = "link")[1], coef(fit)[[1]], NA))
})

test_that("a numbered level is found whether it was an integer, a double or a factor of either", {
  spellings <- list(identity, as.numeric, factor, function(id) factor(as.numeric(id)))
  for (formula in c(y ~ factor(id), y ~ re(id), y ~ re(factor(id)), y ~ re(g:id))) {
    for (then in spellings) {
      fit <- invented_fit(model_of(formula, transform(data, id = then(id))), draws = 4)
      found <- vapply(spellings, function(now) predict(fit, transform(data[2, ], id = now(id))), 0)
      expect_equal(found, rep(fitted(fit)[2], 4), label = deparse1(formula))
    }
  }
  expect_identical(match_levels(c("1", "1e5", "A1e+05"), c("01", "100000", "A100000")), rep(NA_integer_, 3))
})
