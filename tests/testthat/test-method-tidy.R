skip_if_not_installed("generics")

test_that("tidy() and glance() describe the draws", {
  fit <- quick_fit(y ~ ps(x, k = 5) + z + re(g), with_gaps(), "negbin")
  draws <- as.matrix(fit)
  table <- generics::tidy(fit, conf.level = 0.5)
  expect_identical(table$term, colnames(draws))
  expect_identical(table$component, rep(c("linear", "smooth", "group", "penalty", "family"), c(2, 5, 5, 4, 1)))
  expect_equal(table$std.error, unname(apply(draws, 2, sd)))
  expect_equal(table$conf.low, unname(apply(draws, 2, quantile, 0.25)))
  ratios <- generics::tidy(fit, conf.int = FALSE, exponentiate = TRUE)
  expect_equal(ratios$estimate, unname(colMeans(cbind(exp(draws[, 1:2]), draws[, -(1:2)]))))
  expect_named(ratios, c("term", "component", "estimate", "std.error"))
  overview <- generics::glance(fit)
  expect_equal(unlist(overview[c("nobs", "chains", "draws")]), c(nobs = 58, chains = 2, draws = 600))
  expect_equal(overview$rhat, max(fit_info(fit)$diagnostics[, "rhat"]))
  expect_refusal(generics::tidy(fit, conf.level = 95), "`conf.level`")
})

test_that("augment() lines its columns up with the data", {
  data <- with_gaps()
  for (action in c("na.omit", "na.exclude")) {
    fit <- invented_fit(model_of(y ~ ps(x, k = 5), data, na.action = action))
    expected <- predict(fit, data, interval = "credible")
    whole <- generics::augment(fit, data, interval = "credible")
    expect_equal(whole[c(".fitted", ".se.fit", ".lower", ".upper")], expected, ignore_attr = TRUE)
    expect_equal(whole$.resid, data$y - expected$fit)
    expect_equal(generics::augment(fit, na.omit(data))$.fitted, expected$fit[-c(2, 9)])
    own <- generics::augment(fit)
    expect_equal(own$y - own$.fitted, residuals(fit))
  }
  new <- data.frame(x = 2:3)
  expect_equal(generics::augment(fit, newdata = new, type.predict = "link")$.fitted, predict(fit, new, "link"))
  expect_refusal(generics::augment(fit, data[1:5, ]), "58 rows")
})

test_that("augment() finds the fitted rows in data that were sorted, and refuses other data of their size", {
  data <- with_gaps()
  fit <- invented_fit(model_of(y ~ ps(log(x), k = 5) + f, data, subset = u > 0.2))
  sorted <- data[order(data$z), ]
  expected <- ifelse(sorted$u > 0.2, predict(fit, sorted), NA)
  expect_equal(generics::augment(fit, sorted)$.fitted, expected)
  expect_equal(generics::augment(fit, `row.names<-`(sorted, NULL))$.resid, sorted$y - expected)
  expect_refusal(generics::augment(fit, mixed_data(seed = 2)), "Give other rows as `newdata`")
  expect_refusal(generics::augment(fit, data["z"]), "none of the model's variables")
})
