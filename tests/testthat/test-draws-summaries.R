deaths <- quick_fit(y ~ ps(t, k = 30), data.frame(t = 1:72, y = c(ldeaths)), "negbin")
ahead <- data.frame(t = c(60:100, 400))

quietly <- function(code) suppressMessages(code, classes = "gsbps_median_message")

expect_one_message <- function(code, pattern = "posterior median") {
  messages <- testthat::capture_messages(code)
  testthat::expect_length(messages, 1)
  testthat::expect_match(messages, pattern)
}

expect_inside <- function(band) {
  testthat::expect_true(all(band$lower <= band$fit & band$fit <= band$upper, na.rm = TRUE))
}

# With R's own quantiles. Type 1 takes the draws at the limits, and the rule those just inside them.
outside_own_interval <- function(draws) {
  inside <- function(x) mean(x) > quantile(x, 0.1, type = 1) && mean(x) < quantile(x, 0.9, type = 1)
  !apply(draws, 2, inside) %in% TRUE
}

test_that("a log-normal mean is stray from the spread at which theory puts it at the 90% point", {
  spreads <- 2 * qnorm(0.9) * c(0.1, 0.5, 0.9, 1.1, 2)
  values <- exp(outer(withr::with_seed(1, sample(qnorm(ppoints(1e5)))), spreads))
  values <- cbind(values, -values, 0.1, NA, c(Inf, -Inf, 3:1e5))
  expected <- c(FALSE, FALSE, FALSE, TRUE, TRUE)
  expect_identical(has_stray_mean(values, colMeans(values)), c(expected, expected, FALSE, FALSE, TRUE))
})

test_that("a forecast is the mean until that leaves its interval, and then the median", {
  for (deriv in 0:1) {
    draws <- predict(deaths, ahead, deriv = deriv, draws = TRUE)
    stray <- outside_own_interval(draws)
    expect_setequal(stray, c(FALSE, TRUE))
    expect_one_message(band <- predict(deaths, ahead, interval = "credible", deriv = deriv))
    expect_equal(band$fit, ifelse(stray, apply(draws, 2, median), colMeans(draws)))
    expect_equal(band$se, ifelse(stray, apply(draws, 2, mad), apply(draws, 2, sd)))
    expect_inside(quietly(predict(deaths, ahead, interval = "credible", deriv = deriv, level = 0.8)))
  }
})

test_that("a row has one fit for every interval, level, chunk and call, and the message names it", {
  fit <- quietly(predict(deaths, ahead))
  for (interval in c("credible", "simultaneous", "prediction")) {
    expect_one_message(band <- predict(deaths, ahead, interval = interval))
    expect_equal(band$fit, fit)
    expect_inside(band)
    expect_equal(quietly(predict(deaths, ahead, interval = interval, level = 0.1))$fit, fit)
  }
  expect_equal(quietly(vapply(ahead$t, function(t) predict(deaths, list(t = t)), 0)), fit)
  expect_one_message(predict(deaths, data.frame(t = seq(60, 100, by = 0.01))))
  expect_one_message(predict(deaths, data.frame(t = c(100, NA, 50, 100))), "for rows 1, 4,")
})

test_that("means outside a narrow or a discrete interval stay, in silence", {
  near <- data.frame(t = 77)
  expect_silent(narrow <- predict(deaths, near, interval = "credible", level = 0.1))
  expect_gt(narrow$fit, narrow$upper)
  expect_equal(narrow$fit, mean(predict(deaths, near, draws = TRUE)))
  rare <- quick_fit(y ~ 1, data.frame(y = rep(0:1, c(995, 5))))
  expect_silent(counts <- predict(rare, interval = "prediction")[1, ])
  expect_identical(counts$upper, 0)
  expect_equal(counts$fit, mean(exp(as.matrix(rare))))
  expect_silent(predict(deaths, ahead, type = "link", interval = "credible"))
})

test_that("a new level of very unlike groups gets the median", {
  fit <- invented_fit(model_of(y ~ re(g), mixed_data()), draws = 1000)
  for (chain in 1:2) fit[[chain]][, "lambda_g"] <- 1 / 25
  new <- data.frame(g = c("p", "new"))
  draws <- predict(fit, new, draws = TRUE)
  expect_one_message(values <- predict(fit, new), "for row 2,")
  expect_equal(values, c(mean(draws[, 1]), median(draws[, 2])))
})

test_that("the shortcuts for many rows change to the median where single rows do", {
  for (formula in c(y ~ ps(x, k = 12), y ~ ps(x, k = 12) + z)) {
    fit <- invented_fit(model_of(formula, mixed_data()), draws = 500)
    for (chain in 1:2) fit[[chain]][, fit_model(fit)$terms[[1]]$theta[6]] <- withr::with_seed(chain, rnorm(250, sd = 9))
    many <- withr::with_seed(1, data.frame(x = runif(21000, 2, 8), z = runif(21000)))
    expect_one_message(quick <- predict(fit, many))
    expect_one_message(exact <- predict(fit, many[1:5000, ], interval = "credible"))
    expect_lt(max(abs(quick[1:5000] - exact$fit) / exact$se), 1 / sqrt(500))
  }
})

test_that("augment() and a plot of several panels give one message", {
  skip_if_not_installed("generics")
  fit <- invented_fit(model_of(y ~ ps(x, k = 6, by = f), mixed_data()))
  fit[[1]][1, "(Intercept)"] <- 40
  expect_one_message(rows <- generics::augment(fit, interval = "credible"))
  expect_true(all(rows$.lower <= rows$.fitted & rows$.fitted <= rows$.upper))
  expect_equal(rows$.fitted + rows$.resid, rows$y)
  expect_one_message(panels <- plot_panels(fit, "fit"))
  for (panel in panels) expect_inside(layer_of(panel, "curve"))
})

test_that("a median that rounds to 0 or 1 leaves residuals finite", {
  for (link in c("probit", "cloglog")) for (eta in c(-50, 50)) {
    fit <- invented_fit(model_of(y ~ 1, data.frame(y = c(0, 1, 1)), binomial(link)))
    for (chain in 1:2) fit[[chain]][-1, ] <- eta
    expect_equal(quietly(fitted(fit)), rep(as.numeric(eta > 0), 3))
    for (type in c("pearson", "deviance", "quantile")) expect_true(all(is.finite(quietly(residuals(fit, type)))))
  }
})

test_that("the days after an outbreak keep within their intervals", {
  over <- quick_rt(c(2, 3, 6, 11, 19, 24, 20, 13, 7, 3, 1, numeric(30)), long_si)
  expect_one_message(table <- as.data.frame(over, level = 0.8, horizon = 7), "for day ")
  for (name in c("expected", "rt", "growth")) {
    expect_inside(setNames(table[paste0(name, c("", "_lower", "_upper"))], c("fit", "lower", "upper")))
  }
  expect_equal(quietly(predict(over, interval = "prediction", horizon = 7))$fit, table$expected)
  expect_one_message(epidemic_panels(over, "fit", "credible", 0.95, 7))
  expect_no_message(capture.output(print(over)))
})
