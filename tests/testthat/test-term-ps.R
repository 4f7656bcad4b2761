data <- mixed_data()

test_that("bad settings name the argument, the rule and the value", {
  expect_refusal(ps(x, k = 3, order = 3), "`k` must be a whole number of at least 4, not 3")
  expect_refusal(ps(x, k = 1e6), "at most 2,000")
  expect_refusal(ps(x, order = 4), "`order` must be 1, 2 or 3")
  expect_refusal(ps(x, K = 10), "Write `k`")
  expect_refusal(ps(x, bs = "cc"), "no argument `bs`.*`cyclic`")
  expect_refusal(ps(x, cyclic = "yes"), "`cyclic`")
  expect_refusal(ps("x"), "without quotes")
  expect_refusal(ps(), "needs a variable")
  expect_refusal(model_of(y ~ ps(x, z), data), "one variable")
  expect_refusal(model_of(y ~ ps(x, k = no_such), data), "no_such")
  expect_refusal(model_of(y ~ ps(x, range = c(9, 1)), data), "`range` must be two increasing numbers")
})

test_that("bad covariates are refused", {
  expect_refusal(model_of(y ~ ps(x), transform(data, x = 2)), "two distinct values of `x`.* 2")
  expect_refusal(model_of(y ~ ps(x), data, weights = as.numeric(x == x[1])), "two distinct")
  expect_refusal(model_of(y ~ ps(x, range = c(0, 5)), list(x = c(1, 7, 3), y = 1:3)), "enclose.*row 2 has 7")
  expect_refusal(model_of(y ~ ps(log(x)), list(x = 0:2, y = 1:3)), "finite, but row 1 has -Inf")
  expect_refusal(model_of(y ~ ps(f), data), "not a factor")
  expect_refusal(model_of(y ~ ps(cbind(x, z)), data), "one column")
  expect_refusal(model_of(y ~ ps(x, by = I(0 * z)), data), "0 in every row")
})

test_that("settings may come from the data or from the caller", {
  k <- 6
  term <- model_of(y ~ ps(x, k = k, range = range(x) + c(-1, 1)), transform(data, k = 1:60))$terms[[1]]
  expect_identical(term[c("k", "range")], list(k = 6L, range = range(data$x) + c(-1, 1)))
})

test_that("operators inside ps() are arithmetic", {
  model <- model_of(y ~ ps(x^2 - z, by = u / 2), data)
  expect_equal(model$terms[[1]]$range, range(data$x^2 - data$z))
  expect_equal(sampler_input(model)$terms[[1]]$by, data$u / sqrt(mean(data$u^2)))
})

test_that("`by` gives a smooth for each used level, and adds its main effect", {
  reference <- model_of(y ~ f + ps(x, k = 4, by = f), data)
  expect_identical(names(reference$terms), c("ps(x):fa", "ps(x):fb", "ps(x):fc"))
  expect_identical(sampler_input(reference)$terms[[2]]$by, as.numeric(data$f == "b"))
  for (f in list(as.character(data$f), factor(data$f, c("a", "unused", "b", "c")))) {
    data$f <- f
    expect_identical(sampler_input(model_of(y ~ ps(x, k = 4, by = f), data)), sampler_input(reference))
  }
  expect_length(model_of(y ~ ps(x, by = z > 3), data)$terms, 2)
  expect_length(model_of(y ~ ps(x, by = code), transform(data, code = c("1", "2")))$terms, 2)
})

test_that("the place and unit of x do not matter", {
  position <- function(x) sampler_input(model_of(y ~ ps(x), list(x = x, y = 0:9 %% 3)))$terms[[1]]$position
  for (x in list(1e9 + 0:9 / 8, 0:9 * 1e-9, 2000000000L + 0:9)) expect_equal(position(x), 0:9 / 9)
})

test_that("dates, times and durations are days", {
  days <- data.frame(x = c(0, 3, 4, 8, 11), y = c(1, 4, 0, 2, 3))
  slope <- predict(invented_fit(model_of(y ~ ps(x, k = 5), days)), deriv = 1)
  noon <- as.POSIXct("2020-03-01 12:00", tz = "Asia/Tokyo")
  for (x in list(as.Date("2020-03-01") + days$x, noon + days$x * 86400, as.difftime(days$x * 24, units = "hours"))) {
    fit <- invented_fit(model_of(y ~ ps(x, k = 5, range = range(x)), list(x = x, y = days$y)))
    term <- fit_model(fit)$terms[[1]]
    expect_equal(predict(fit, list(x = x), deriv = 1), slope)
    expect_equal(from_covariate(term, term$range), x[c(1, 5)])
    expect_refusal(predict(fit, days), "must hold (dates or times|durations), as it did in the fit")
  }
  expect_equal(predict(fit, list(x = as.difftime(days$x / 7, units = "weeks")), deriv = 1), slope)
  expect_refusal(model_of(y ~ ps(x), list(x = c("2020-01-01", "2020-01-02"), y = 1:2)), "as.Date")
})

test_that("a cycle of whole numbers without a range gets a message", {
  months <- data.frame(month = 1:12, y = 1:12)
  expect_message(model_of(y ~ ps(month, cyclic = TRUE), months), "1 and 12 as the same point")
  expect_silent(model_of(y ~ ps(month, cyclic = TRUE, range = c(0.5, 12.5)), months))
})
