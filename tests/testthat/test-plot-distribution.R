data <- response_data()

test_that("a further predictor has its own panel, which shows its predictions", {
  fit <- shared_fit("location_scale")
  panels <- plot_panels(fit)
  expect_identical(vapply(panels, `[[`, "", "ylab"), c(fit = "v", sigma = "sigma"))
  curve <- layer_of(panels$sigma, "curve")
  expected <- predict(fit, list(x = curve$x), parameter = "sigma", interval = "credible")
  expect_equal(curve[names(expected)], expected, ignore_attr = TRUE)
  expect_identical(plot_panels(fit, select = "sigma"), panels["sigma"])
})

test_that("the terms of each predictor can be chosen by its name", {
  fit <- shared_fit("zinb")
  panels <- plot_panels(fit, "terms")
  expect_length(panels, 4)
  expect_identical(plot_panels(fit, "terms", "zi"), panels[3:4])
  expect_identical(plot_panels(fit, "terms", "zi: ps(x)"), panels[3])
  curve <- layer_of(panels[[3]], "curve")
  expect_equal(curve$fit, predict(fit, list(x = curve$x, g = "p"), "terms", parameter = "zi")[, "ps(x)"])
})

test_that("an ordinal response has a panel for each level, with its share of the data and its probability", {
  fit <- shared_fit("ordinal")
  panels <- plot_panels(fit)
  expect_named(panels, levels(data$level))
  curves <- lapply(panels, layer_of, "curve")
  expect_equal(sapply(curves, `[[`, "fit"), predict(fit, list(x = curves[[1]]$x)))
  expect_equal(rowSums(sapply(panels, function(panel) layer_of(panel, "points")$y)), rep(1, 9))
  expect_refusal(plot_panels(fit, interval = "prediction"), "no prediction interval")
})

test_that("censored values are open circles at their limit", {
  panel <- plot_panels(shared_fit("censored"))[[1]]
  points <- layer_of(panel, "points")
  expect_identical(points$symbol %in% 1, data$v < 1.5)
  expect_identical(points$y, pmax(data$v, 1.5))
  expect_match(panel$note, "censored")
})

test_that("centile curves are the ends of prediction intervals, and are named on the page", {
  fit <- shared_fit("location_scale")
  layer <- layer_of(plot_panels(fit, centiles = c(95, 5, 50))[[1]], "centiles")
  band <- predict(fit, list(x = unique(layer$x)), interval = "prediction", level = 0.9)
  expect_equal(split(layer$y, layer$line)[c("5%", "95%")], list("5%" = band$lower, "95%" = band$upper))
  expect_identical(plot_panels(fit, centiles = c(0.05, 0.5, 0.95)), plot_panels(fit, centiles = c(5, 50, 95)))
  expect_true(all(c("3%", "50%", "97%") %in% drawn_text(plot(fit, "centiles"))))
  skip_if_not_installed("ggplot2")
  built <- ggplot2::ggplot_build(ggplot2::autoplot(fit, centiles = c(5, 50, 95)))
  expect_true(all(layer$y %in% unlist(lapply(built$data, `[[`, "y"))))
})

test_that("centiles that cannot be drawn say what to use", {
  fit <- shared_fit("location_scale")
  expect_refusal(plot_panels(fit, centiles = 100), "percentages between 0 and 100")
  expect_refusal(plot_panels(fit, "terms", centiles = 50), "needs type = \"centiles\"")
  expect_refusal(plot_panels(shared_fit("beta"), "centiles"), "one continuous covariate.*predict")
  expect_refusal(plot_panels(shared_fit("betabinomial"), "centiles"), "equal weights or trials")
  for (name in c("cox", "ordinal")) expect_refusal(plot_panels(shared_fit(name), "centiles"), "Use type = \"fit\"")
})
