skip_if_not_installed("ggplot2", "3.4.0")

built_layer <- function(plot, geom) {
  ggplot2::layer_data(plot, Position(function(layer) inherits(layer$geom, geom), plot$layers))
}

test_that("one panel has the data, the band and the user's names", {
  data <- data.frame(day = as.Date("2020-03-01") + 0:59, cases = mixed_data()$y)
  fit <- invented_fit(model_of(cases ~ ps(day, k = 6), data))
  plot <- ggplot2::autoplot(fit, level = 0.8)
  band <- built_layer(plot, "GeomRibbon")
  expect_equal(band$ymax, predict(fit, list(day = .Date(band$x)), interval = "credible", level = 0.8)$upper)
  expect_equal(built_layer(plot, "GeomCol")$y, data$cases)
  expect_identical(plot$labels[c("x", "y")], list(x = "day", y = "cases"))
  expect_refusal(ggplot2::autoplot(fit, colour = "red"), "no argument `colour`")
})

test_that("facets of numbers and of levels each have their own ticks in the right places", {
  skip_on_cran()
  fit <- invented_fit(model_of(y ~ ps(x, k = 5) + f, mixed_data()))
  plot <- ggplot2::autoplot(fit)
  ticks <- lapply(ggplot2::ggplot_build(plot)$layout$panel_params, function(panel) {
    na.omit(data.frame(at = panel$x$get_breaks(), label = unlist(panel$x$get_labels())))
  })
  curve <- built_layer(plot, "GeomLine")
  expected <- predict(fit, list(x = as.numeric(ticks[[1]]$label), f = "a"), "terms")[, "ps(x)"]
  expect_equal(approx(curve$x, curve$y, ticks[[1]]$at)$y, expected, tolerance = 1e-3)
  expect_identical(ticks[[2]]$label, c("a", "b", "c"))
  expect_equal(ticks[[2]]$at, built_layer(plot, "GeomLinerange")$x)
})

test_that("the other views render", {
  skip_on_cran()
  local_null_device()
  fit <- short_fit()
  for (type in c("terms", "trace", "residuals")) expect_silent(print(ggplot2::autoplot(fit, type, interval = "none")))
  for (case in family_cases()) expect_silent(print(ggplot2::autoplot(case$fit)))
})
