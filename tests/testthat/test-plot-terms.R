test_that("a difference is shown whole, and says from what", {
  data <- transform(mixed_data(), o = ordered(f))
  fit <- invented_fit(model_of(y ~ o + s(x, k = 5) + s(x, k = 5, by = o), data))
  panels <- plot_panels(fit)
  curve <- layer_of(panels[[3]], "curve")
  link <- function(level) predict(fit, list(x = curve$x, o = level), "link", draws = TRUE)
  expect_equal(curve$lower, apply(link("c") - link("a"), 2, quantile, 0.025, names = FALSE))
  expect_identical(panels[[3]][c("title", "ylab")], list(title = "o = c vs a", ylab = "Difference in log(y)"))
  expect_identical(panels[[2]]$ylim, panels[[3]]$ylim)
  expect_false(identical(panels[[1]]$ylim, panels[[2]]$ylim))
})

test_that("random curves are lines, and each group has its panel in the fit", {
  fit <- invented_fit(model_of(y ~ s(x, k = 5) + s(x, g, bs = "fs", k = 4), mixed_data()))
  lines <- layer_of(plot_panels(fit, select = "g")[[1]], "lines")
  expect_equal(lines$y, predict(fit, list(x = lines$x, g = lines$line), "terms")[, 2])
  curve <- layer_of(plot_panels(fit, "fit")$q, "curve")
  expect_equal(curve$fit, predict(fit, list(x = curve$x, g = "q")))
})

test_that("random slopes have a panel and a scale for each column, and each group has its line in the fit", {
  fit <- invented_fit(model_of(y ~ x + (1 + x | g), mixed_data()))
  panels <- plot_panels(fit)
  slopes <- layer_of(panels[[2]], "intervals")
  at <- function(x) predict(fit, list(x = x, g = as.character(slopes$x)), "terms")[, names(panels)[2]]
  expect_equal(slopes$fit, at(1) - at(0))
  expect_false(identical(panels[[1]]$ylim, panels[[2]]$ylim))
  skip_if_not_installed("ggplot2", "3.4.0")
  plot <- ggplot2::autoplot(fit, "fit")
  lines <- ggplot2::layer_data(plot, Position(function(layer) inherits(layer$geom, "GeomLine"), plot$layers))
  expect_equal(lines$y, predict(fit, list(x = lines$x, g = c("p", "q", "r", "s", "t")[lines$PANEL])))
})
