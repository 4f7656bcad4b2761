data <- mixed_data()

reloaded <- function(fit) unserialize(serialize(fit, NULL))

test_that("a model keeps the constants and functions that it needs, and nothing else", {
  build <- function(size) {
    ballast <- numeric(size)
    my_k <- 5
    degree <- 2
    settings <- list(unit = 10)
    power <- 0.5
    shrink <- function(v, times = 2) if (times == 0) v else shrink(root(v), times - 1)
    root <- function(v) {
      ballast <- v^power
      ballast
    }
    model_of(y ~ ps(shrink(x), k = my_k) + poly(z, degree) + I(u / settings$unit) + scale(exposure), data)
  }
  model <- build(0)
  expect_identical(length(serialize(model, NULL)), length(serialize(build(1e6), NULL)))
  fit <- reloaded(invented_fit(model))
  expect_equal(predict(fit, data[7, ]), fitted(fit)[7])
  expect_identical(get("my_k", environment(model$formula)), 5)
})

test_that("later changes to the caller's variables do not change predictions", {
  centre <- 3
  fit <- invented_fit(model_of(y ~ I(z - centre), data))
  centre <- 100
  expect_equal(predict(fit, cbind(data, centre = -5)), fitted(fit))
})

test_that("summaries keep the values that they had in the fitted data", {
  data$date <- as.Date("2021-01-01") + 60:1
  formula <- y ~ ps(as.numeric(date - min(date))) + I((z - mean(z)) / sd(z)) + I(u / u[1]) +
    vapply(x, function(x) max(x, 5), 0) + data[, "m"]
  fit <- invented_fit(model_of(formula, data))
  expect_equal(predict(fit, data[4:5, ]), fitted(fit)[4:5])
})

test_that("other expressions that depend on all rows warn when they meet new data", {
  for (formula in c(y ~ ps(rank(x)), y ~ cut(x, 3), y ~ as.numeric(factor(g)), y ~ offset(log(cumsum(u))))) {
    fit <- invented_fit(model_of(formula, data))
    expect_silent(fitted(fit))
    expect_warning(predict(fit, data), "depends on all the rows", class = "gsbps_warning")
  }
  fit <- invented_fit(model_of(y ~ factor(g) + poly(x, 2) + scale(z) + cut(u, 0:2 / 2) + offset(log(m)), data))
  expect_silent(predict(fit, data))
})

test_that("a variable of the caller with a value for each row must be in newdata", {
  dose <- data$x
  fit <- invented_fit(model_of(data$y ~ ps(log(dose)) + data$z))
  expect_refusal(predict(fit, data), "column `dose`")
  expect_equal(predict(fit, list(dose = dose[2], z = data$z[2])), fitted(fit)[2])
})

test_that("functions of packages, and functions that functions made, survive saving", {
  ns <- splines::ns
  rank_of <- stats::ecdf(data$u)
  s <- function(v) sin(v)
  fit <- reloaded(invented_fit(model_of(y ~ ns(z, 3) + splines::bs(x, 4) + ps(rank_of(u)) + s(exposure), data)))
  expect_equal(predict(fit, data[1:2, ]), fitted(fit)[1:2])
})

test_that("awkward names stay text", {
  names <- c("age (years)", "a\u00f1o", "stop('no')", "a`b[1]")
  if (!l10n_info()[["UTF-8"]]) names[2] <- "ano"
  odd <- stats::setNames(data[c("x", "f", "z", "g", "y")], c(names, "n"))
  symbols <- lapply(names, as.name)
  formula <- eval(bquote(n ~ ps(.(symbols[[1]]), by = .(symbols[[2]])) + .(symbols[[3]]) + re(.(symbols[[4]]))))
  fit <- invented_fit(model_of(formula, odd))
  plain <- invented_fit(model_of(y ~ ps(x, by = f) + z + re(g), data))
  expect_equal(predict(fit, odd[1:3, ]), fitted(plain)[1:3])
  expect_equal(predict(fit, odd, "terms"), predict(plain, data, "terms"), ignore_attr = "dimnames")
})

test_that("arguments that the user's function was not given do no harm", {
  wrapper <- function(data, x, weights) model_of(y ~ ps(x) + log(u), data)
  expect_named(wrapper(data)$terms, "ps(x)")
})

test_that("weights, offsets and subsets pass through a user's dots", {
  wrapper <- function(...) model_of(y ~ ps(x), data, ...)
  passed <- wrapper(weights = m, offset = log(exposure), subset = z > 1)
  direct <- model_of(y ~ ps(x), data, weights = m, offset = log(exposure), subset = z > 1)
  expect_refusal(wrapper(weights = no_such), "`no_such` could not be evaluated")
  expect_identical(sampler_input(passed), sampler_input(direct))
  expect_equal(predict(invented_fit(passed), data[1:2, ]), predict(invented_fit(direct), data[1:2, ]))
})
