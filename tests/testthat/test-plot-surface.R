# The data fill the triangle in which `u` is below `x`, both as shares of their ranges.
corner_data <- function() {
  data <- mixed_data(300)
  data$u <- data$u * (data$x - 1) / 8
  cbind(data, day = as.Date("2021-01-01") + round(30 * data$x))
}

corner_fit <- function(formula, draws = 40, ...) {
  invented_fit(model_of(formula, corner_data(), ...), draws)
}

# The nodes that a panel colours, as new data with their heights.
coloured_nodes <- function(panel, columns = c("x", "u")) {
  layer <- layer_of(panel, "surface")
  stats::setNames(layer[!is.na(layer$z), c("x", "y", "z")], c(columns, "height"))
}

# By the even-odd rule, as devices fill them.
is_within <- function(x, y, rings) {
  crossings <- vapply(split(rings, rings$ring), function(ring) {
    i <- which(diff(ring$y > y) != 0)
    sum(x < ring$x[i] + (y - ring$y[i]) * diff(ring$x)[i] / diff(ring$y)[i])
  }, 0)
  sum(crossings) %% 2 == 1
}

test_that("a model of one surface shows the mean of the response and the width of its band", {
  fit <- corner_fit(y ~ te(x, u, k = 4))
  for (interval in c("credible", "simultaneous")) {
    panels <- plot_panels(fit, interval = interval, level = 0.8)
    nodes <- coloured_nodes(panels[[1]])
    expected <- predict(fit, nodes, interval = interval, level = 0.8)
    expect_equal(nodes$height, expected$fit)
    expect_equal(coloured_nodes(panels[[2]])$height, expected$upper - expected$lower)
  }
  expect_identical(panels[[1]]$key$label, "y")
  expect_identical(panels[[2]]$key$label, "Width of 80% simultaneous band")
  expect_length(plot_panels(fit, interval = "none"), 1)
})

test_that("a surface is blank far from the data, and has no holes between the points of a coarse design", {
  layer <- layer_of(plot_panels(corner_fit(y ~ te(x, u, k = 4)), interval = "none")[[1]], "surface")
  data <- corner_data()
  distance <- mapply(function(x, u) {
    sqrt(min(((x - data$x) / diff(range(data$x)))^2 + ((u - data$u) / diff(range(data$u)))^2))
  }, layer$x, layer$y)
  expect_gt(mean(distance > 0.12), 0.2)
  expect_true(all(is.na(layer$z[distance > 0.12])))
  expect_false(anyNA(layer$z[distance < 0.05]))
  design <- transform(expand.grid(x = 1:60, u = 1:4), y = x %% 3)
  panel <- plot_panels(invented_fit(model_of(y ~ te(x, u, k = 4), design), 20), interval = "none")[[1]]
  expect_false(anyNA(layer_of(panel, "surface")$z))
})

test_that("what is painted has the key's colour for its height, and outlines hold where the band excludes 0", {
  fit <- corner_fit(y ~ te(x, u, k = 4))
  panel <- plot_panels(fit, "terms")[[1]]
  layer <- layer_of(panel, "surface")
  inner <- layer$x > min(layer$x) & layer$x < max(layer$x) & layer$y > min(layer$y) & layer$y < max(layer$y)
  nodes <- layer[evenly_spaced(which(inner), 60), ]
  rings <- class_rings(layer, panel$key)
  painted <- mapply(function(x, y) {
    max(0, Filter(function(class) is_within(x, y, rings[rings$class == class, ]), unique(rings$class)))
  }, nodes$x, nodes$y)
  expect_equal(painted, ifelse(is.na(nodes$z), 0, findInterval(nodes$z, panel$key$breaks)))
  nodes <- nodes[!is.na(nodes$z), ]
  band <- predict(fit, list(x = nodes$x, u = nodes$y), "terms", "credible")
  expect_equal(nodes$z, c(band$fit))
  outlines <- lapply(panel$layers[3:4], rings_above, 0)
  outlined <- lapply(outlines, function(rings) mapply(is_within, nodes$x, nodes$y, list(rings)))
  expect_identical(outlined, list(c(band$lower > 0), c(band$upper < 0)))
})

test_that("a signed key changes hue at 0, and any key covers its heights", {
  key <- complete_key(list(palette = "signed"), c(-0.3, 1.1))
  channels <- grDevices::col2rgb(key$colours)
  expect_identical(unname(channels["red", ] > channels["blue", ]), key$breaks[-1] > 1e-9)
  expect_true("0" %in% key_ticks(key, 3)$labels)
  for (heights in list(c(0, 0), c(5, 5), c(0.013, 0.9), c(0.1, 100), c(2e-7, 3e9), 1e6 + 0:1)) {
    breaks <- complete_key(list(palette = "width"), heights)$breaks
    expect_true(min(breaks) <= heights[1] && max(breaks) >= heights[2] && length(breaks) %in% 2:20)
  }
})

test_that("levels share their keys, and a varying coefficient is whole and has its own", {
  fit <- corner_fit(y ~ te(x, u, k = 4, by = f) + te(x, u, k = 4, by = z) + z)
  panels <- plot_panels(fit, select = "u")
  expect_identical(panels[[3]]$title, "f = b")
  keys <- unname(lapply(panels, `[[`, "key"))
  expect_identical(keys[3:6], keys[c(1, 2, 1, 2)])
  heights <- unlist(lapply(panels[c(1, 3, 5)], function(panel) coloured_nodes(panel)$height))
  expect_identical(keys[[1]]$breaks, pretty(range(heights), wanted_classes))
  expect_identical(keys[[7]]$label, "Coefficient of z")
  nodes <- coloured_nodes(panels[[7]])
  link <- function(z) predict(fit, cbind(nodes, f = "a", z = z), "link")
  expect_equal(nodes$height, link(1) - link(0))
})

test_that("three covariates give a surface at three values of the last, each with its own data", {
  fit <- corner_fit(y ~ te(x, u, m, k = 4), 20)
  panels <- plot_panels(fit, interval = "none")
  expect_identical(unname(vapply(panels, `[[`, "", "title")), c("m = 5", "m = 6", "m = 8"))
  nodes <- coloured_nodes(panels[[3]])
  expect_equal(nodes$height, predict(fit, cbind(nodes, m = 8)))
  expect_setequal(layer_of(panels[[3]], "places")$x, subset(corner_data(), m == 8)$x)
})

test_that("many draws are thinned without moving the mean", {
  fit <- corner_fit(y ~ te(x, u, k = 4), 1200)
  panels <- plot_panels(fit, "terms")
  nodes <- coloured_nodes(panels[[1]])
  some <- evenly_spaced(seq_len(nrow(nodes)), 50)
  expected <- predict(fit, nodes[some, ], "terms", "credible")
  expect_equal(nodes$height[some], c(expected$fit))
  expect_equal(coloured_nodes(panels[[2]])$height[some], c(expected$upper - expected$lower), tolerance = 0.05)
})

test_that("slices are the predictions at the values that they name, and stop where the data do", {
  fit <- corner_fit(y ~ te(x, m, k = 4))
  for (interval in c("credible", "prediction")) {
    panel <- plot_panels(fit, "slices", interval = interval)[[1]]
    curves <- layer_of(panel, "slices")
    expected <- predict(fit, list(x = curves$x, m = c(5, 6, 8)[curves$slice]), interval = interval)
    expect_equal(curves[names(expected)], expected, ignore_attr = TRUE)
  }
  expect_identical(layer_of(panel, "legend")$label, c("m = 5", "6", "8"))
  panels <- plot_panels(corner_fit(y ~ te(x, u, k = 4) + z), "slices")
  expect_named(panels, c("te(x,u)", "te(x,u)", "z"))
  expect_gt(with(layer_of(panels[[1]], "slices"), min(x[slice == 3])), 3)
  expect_refusal(plot(corner_fit(y ~ ps(x, k = 5)), "slices"), "needs a surface")
})

test_that("times give closed rings, and durations keep their units", {
  data <- transform(corner_data(), when = .POSIXct(1e9 + 3600 * x, "UTC"), wait = as.difftime(u, units = "hours"))
  fit <- invented_fit(model_of(y ~ te(when, wait, k = 4), data), 40)
  for (panel in plot_panels(fit)) {
    rings <- class_rings(layer_of(panel, "surface"), panel$key)
    ring <- rings[c("class", "ring")]
    expect_identical(rings$x[!duplicated(ring)], rings$x[!duplicated(ring, fromLast = TRUE)])
  }
  curves <- subset(layer_of(plot_panels(fit, "slices")[[1]], "slices"), slice == 2)
  expect_equal(curves$fit, predict(fit, list(when = curves$x, wait = sort(data$wait)[150])))
})

test_that("base graphics name the axes, show dates, and leave one panel open to additions", {
  fit <- corner_fit(y ~ te(u, day, k = 4))
  text <- drawn_text(plot(fit, main = "Title", xlab = "Across"))
  expect_true(all(c("Title", "Across", "day", "y", "Width of 95% band", format(as.Date("2021-07-01"), "%b")) %in% text))
  expect_silent(withr::with_postscript(withr::local_tempfile(), plot(fit, "terms")))
  expect_silent(withr::with_postscript(withr::local_tempfile(), plot(fit, "slices")))
  local_null_device()
  before <- par("mar", "mfrow")
  plot(fit, interval = "none")
  expect_identical(par("mar", "mfrow"), before)
  expect_equal(par("usr"), with(corner_data(), c(range(u), as.numeric(range(day)))))
})

test_that("a ggplot has the same colours and rings, and each facet has the ticks of its own axes", {
  skip_if_not_installed("ggplot2", "3.4.0")
  local_null_device()
  fit <- corner_fit(y ~ te(u, day, k = 4) + f)
  panel <- plot_panels(fit)[[1]]
  rings <- class_rings(layer_of(panel, "surface"), panel$key)
  mixed <- ggplot2::ggplot_build(ggplot2::autoplot(fit))
  for (built in list(mixed, ggplot2::ggplot_build(ggplot2::autoplot(fit, select = 1, interval = "none")))) {
    expect_equal(built$data[[1]][c("x", "y")], rings[c("x", "y")], ignore_attr = TRUE)
    expect_lte(max(abs(col2rgb(built$data[[1]]$fill) - col2rgb(panel$key$colours[rings$class]))), 1)
  }
  axes <- mixed$layout$panel_params
  july <- as.Date("2021-07-01")
  expect_equal(axes[[2]]$y$get_breaks()[axes[[2]]$y$get_labels() == format(july, "%b")], as.numeric(july))
  expect_identical(unlist(axes[[3]]$x$get_labels()), c("a", "b", "c"))
  expect_silent(ggplot2::ggplot_gtable(mixed))
  expect_silent(print(ggplot2::autoplot(fit, "slices")))
})
