series_data <- function() {
  transform(mixed_data(), year = 1900 + cumsum(rep_len(c(1, 1, 2), 60)))
}

test_that("the fit of a trend and a series shows the trend's band, and the series at the data's times", {
  data <- series_data()
  fit <- invented_fit(model_of(y ~ s(year, k = 5) + ar1(year), data))
  panel <- plot_panels(fit)[[1]]
  trend <- layer_of(panel, "curve")
  expected <- predict(fit, list(year = trend$x), interval = "credible", exclude = "ar1(year)")
  expect_equal(trend[names(expected)], expected, ignore_attr = TRUE)
  expect_equal(layer_of(panel, "series")[c("x", "fit")], list(data$year, fitted(fit)), ignore_attr = TRUE)
  band <- layer_of(plot_panels(fit, interval = "prediction")[[1]], "curve")
  expect_equal(band$upper, predict(fit, data, interval = "prediction")$upper)
})

test_that("a series without a trend has the band, and its time is among the residuals' covariates", {
  fit <- invented_fit(model_of(y ~ ar1(year), series_data()))
  expect_equal(layer_of(plot_panels(fit)[[1]], "curve")$lower, predict(fit, interval = "credible")$lower)
  expect_named(plot_panels(fit, "residuals"), c("normal", "fitted", "year"))
})

test_that("several series are lines, and each has its panel in the fit", {
  data <- series_data()
  fit <- invented_fit(model_of(y ~ s(year, k = 5) + ar1(year, by = f), data))
  lines <- layer_of(plot_panels(fit)[[2]], "lines")
  expect_equal(lines$y, predict(fit, type = "terms")[order(data$f, data$year), 2])
  expect_equal(layer_of(plot_panels(fit, "fit")$b, "series")$fit, fitted(fit)[data$f == "b"])
  local_null_device()
  for (type in c("terms", "fit")) expect_silent(plot(fit, type))
  skip_if_not_installed("ggplot2", "3.4.0")
  for (type in c("terms", "fit")) expect_silent(print(ggplot2::autoplot(fit, type)))
})
