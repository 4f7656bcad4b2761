fit <- quick_density(faithful$eruptions)
far <- quick_density(c(ideal_sample(qnorm, 200), 1e6))

test_that("the histogram has area 1, and the curve is the prediction", {
  panel <- density_panel(fit, "density", "credible", 0.9, NULL)
  bars <- panel$layers[[1]]
  curve <- panel$layers[[2]]
  expect_equal(sum(bars$y) * diff(bars$x[1:2]), 1, tolerance = 0.01)
  expect_equal(curve$upper, predict(fit, curve$x, interval = "credible", level = 0.9)$upper)
  expect_identical(panel$xlab, "x")
})

test_that("bins that the user chose are drawn as they are", {
  chosen <- quick_density(faithful$eruptions, binwidth = 0.25, range = c(1, 6))
  expected <- hist(faithful$eruptions, seq(1, 6, 0.25), right = FALSE, plot = FALSE)
  expect_equal(density_panel(chosen, "density", "none", 0.95, NULL)$layers[[1]]$y, expected$density)
})

test_that("an outlier is left out of the view, with a note", {
  panel <- density_panel(far, "density", "none", 0.95, NULL)
  expect_lt(max(panel_span(panel)), 20)
  expect_identical(panel$note, "1 value outside the plot")
  expect_equal(range(density_panel(far, "cdf", "none", 0.95, c(-1, 50))$layers[[2]]$x), c(-1, 50))
})

test_that("a mildly stretched sample is shown whole", {
  skewed <- quick_density(ideal_sample(qlnorm, 500, 0, 0.5))
  expect_identical(density_info(skewed)$stretch$depth, 1)
  expect_null(density_panel(skewed, "density", "none", 0.95, NULL)$note)
})

test_that("the sample's name labels the axis", {
  expect_identical(sample_name(1, quote(faithful$eruptions)), "eruptions")
  expect_identical(sample_name(1, quote(data[["age (years)"]])), "age (years)")
  expect_identical(sample_name(1, quote(log(rivers))), "log(rivers)")
  expect_identical(sample_name(rivers, rivers), "x")
})

test_that("every view draws in both kinds of graphics", {
  withr::local_pdf(NULL)
  types <- c("density", "cdf", "trace", "residuals")
  for (type in types) expect_identical(expect_silent(plot(far, type, col = "red")), far)
  expect_refusal(plot(fit, xlim = 3), "`xlim`")
  skip_if_not_installed("ggplot2")
  for (type in types) expect_s3_class(ggplot2::autoplot(fit, type), "ggplot")
  expect_equal(max(ggplot2::layer_data(ggplot2::autoplot(fit, "cdf"), 3)$y), 1)
})

test_that("the summary describes the sample, and not the bins as rows of data", {
  summary <- summary(fit, level = 0.5)
  expect_identical(summary$hyperparameters, summary.gsbps(fit, 0.5)$hyperparameters)
  expect_match(summary$description[2], "272 values")
})
