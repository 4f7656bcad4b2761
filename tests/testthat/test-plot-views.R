only_panel <- function(model, ...) {
  plot_panels(invented_fit(model), ...)[[1]]
}

test_that("counts by date are bars under the predicted curve, with the user's names and dates on the axes", {
  data <- data.frame(`report date` = as.Date("2020-03-01") + 0:59, cases = mixed_data()$y, check.names = FALSE)
  fit <- invented_fit(model_of(cases ~ ps(`report date`, k = 6), data))
  for (interval in c("credible", "simultaneous", "prediction")) {
    panel <- plot_panels(fit, interval = interval, level = 0.8)[[1]]
    curve <- layer_of(panel, "curve")
    expected <- predict(fit, list(`report date` = curve$x), interval = interval, level = 0.8)
    expect_equal(curve[names(expected)], expected, ignore_attr = TRUE)
  }
  expect_equal(layer_of(panel, "bars")$y, data$cases)
  expect_true(all(c("report date", "cases", format(data[1, 1], "%b %d %Y")) %in% drawn_text(plot(fit))))
})

test_that("proportions have areas by their trials, and 0/1 responses are pooled", {
  data <- mixed_data()
  points <- layer_of(only_panel(model_of(cbind(s, m - s) ~ ps(x, k = 6), data, binomial())), "points")
  expect_equal(points$y, data$s / data$m)
  expect_equal(points$size / points$size[1], data$m / data$m[1])
  pooled <- layer_of(only_panel(model_of(s > 2 ~ ps(x, k = 6), data, binomial())), "points")
  expect_lte(nrow(pooled), 8)
  expect_equal(weighted.mean(pooled$y, pooled$size), mean(data$s > 2))
})

test_that("with an offset, the data and the curve are rates", {
  data <- mixed_data()
  fit <- invented_fit(model_of(y ~ ps(x, k = 6), data, offset = log(exposure)))
  panel <- plot_panels(fit)[[1]]
  curve <- layer_of(panel, "curve")
  expect_identical(panel$ylab, "y / exposure")
  expect_equal(layer_of(panel, "points")$y, data$y / data$exposure)
  expect_equal(curve$fit, predict(fit, list(x = curve$x, exposure = 1)))
  expect_refusal(plot(fit, interval = "prediction"), "no offset")
})

test_that("a mean that one wild draw pulls out of its band gives way to the median, and does not set the axis", {
  fit <- invented_fit(model_of(y ~ ps(x, k = 12), mixed_data()))
  fit[[1]][1, "theta[6]"] <- 40
  expect_message(panel <- plot_panels(fit)[[1]], class = "gsbps_median_message")
  curve <- layer_of(panel, "curve")
  expect_equal(curve$fit, apply(predict(fit, curve["x"], draws = TRUE), 2, median))
  expect_match(panel$note, "median")
  expect_false(anyNA(curve$upper))
  expect_equal(panel$ylim, range(mixed_data()$y))
})

test_that("each term has a panel that shows what predict() gives", {
  fit <- invented_fit(model_of(y ~ ps(x, k = 5, by = f) + ps(u, k = 5, by = z) + re(g) + exposure, mixed_data()))
  panels <- plot_panels(fit)
  expect_named(panels, c("ps(x):fa", "ps(x):fb", "ps(x):fc", "ps(u):z", "re(g)", "exposure", "f"))
  at <- function(..., type = "terms") {
    predict(fit, modifyList(list(x = 5, f = "b", u = 0.5, z = 0, g = "p", exposure = 90), list(...)), type)
  }
  curves <- lapply(panels, layer_of, "curve")
  expect_equal(curves[["ps(x):fb"]]$fit, at(x = curves[["ps(x):fb"]]$x)[, "ps(x):fb"])
  expect_equal(curves$exposure$fit, at(exposure = curves$exposure$x)[, "exposure"])
  u <- curves[["ps(u):z"]]$x
  expect_equal(curves[["ps(u):z"]]$fit, at(u = u, z = 1, type = "link") - at(u = u, type = "link"))
  expect_equal(layer_of(panels$f, "intervals")$fit, at(f = c("a", "b", "c"))[, "f"])
  groups <- layer_of(panels[["re(g)"]], "intervals")
  expect_equal(groups$fit, at(g = as.character(groups$x))[, "re(g)"])
  expect_false(is.unsorted(groups$fit))
  expect_named(plot_panels(fit, select = c("ps(x)", "g")), names(panels)[c(1:3, 5)])
  expect_refusal(plot(fit, select = 8), "`select` must be numbers up to 7")
})

test_that("every family and term draws every view of its data without complaint", {
  local_null_device()
  for (case in family_cases()) {
    for (type in c("fit", "terms", "residuals")) expect_silent(plot(case$fit, type))
  }
  data <- transform(mixed_data(), when = .POSIXct(1e9 + 3600 * x, "UTC"), wait = as.difftime(u, units = "hours"))
  fit <- invented_fit(model_of(y ~ ps(when, k = 5) + wait + poly(z, 2) + f * I(m > 6), data))
  expect_true(all(c("when", "wait (hours)", "poly(z, 2)", "b:TRUE") %in% drawn_text(plot(fit))))
})

test_that("traces show the log posterior and the chosen parameters at their iterations", {
  fit <- short_fit(thin = 5)
  traces <- lapply(plot_panels(fit, "trace"), layer_of, "chains")
  expect_equal(traces[["log posterior"]]$y, c(fit_info(fit)$log_posterior))
  expect_equal(traces$lambda$y, unname(as.matrix(fit)[, "lambda"]))
  expect_equal(traces$lambda$x, rep(seq(55, 150, 5), 2))
  expect_length(plot_panels(fit, "trace", "theta"), 8)
})

test_that("the residual check shows the quantile residuals", {
  fit <- invented_fit(model_of(y ~ ps(x, k = 5), mixed_data()))
  points <- lapply(plot_panels(fit, "residuals"), layer_of, "points")
  expect_equal(points$normal$y, sort(residuals(fit, "quantile")))
  expect_equal(points$fitted$x, fitted(fit))
  expect_equal(points$x$y, residuals(fit, "quantile"))
})

test_that("graphical arguments are honoured, and par() is put back", {
  fit <- short_fit()
  text <- drawn_text(plot(fit, main = "Title", xlab = "Across", ylab = "Up", col = "red", las = 0))
  expect_true(all(c("Title", "Across", "Up") %in% text) && !any(c("x", "y") %in% text))
  expect_length(drawn_text(plot(fit, axes = FALSE, ann = FALSE)), 0)
  levels <- invented_fit(model_of(y ~ ps(x, k = 5, by = f), mixed_data()))
  text <- drawn_text(plot(levels, "fit", main = "Site", xlab = c("One", "Two", "Three"), ylab = quote(mu)))
  expect_true(all(c("Site: f = b", "One", "Three") %in% text))
  local_null_device()
  plot(fit, xlim = c(0, 2), ylim = c(1, 100), log = "y", xaxs = "i", yaxs = "i", panel.first = grid())
  expect_equal(par("usr"), c(0, 2, 0, 2))
  par(cex = 1.3, mar = c(3, 3, 1, 1))
  plot(1:3)
  before <- par(no.readonly = TRUE)
  plot(fit, "trace")
  expect_equal(par(no.readonly = TRUE), before)
  expect_error(plot(fit, "trace", xlim = c(0, NA)), "finite")
  expect_identical(par("mfrow"), c(1L, 1L))
  par(mfrow = c(2, 2))
  plot(fit, "residuals")
  expect_identical(par("mfg"), c(2L, 1L, 2L, 2L))
  expect_refusal(plot(fit, levl = 0.9), "Write `level`")
  expect_refusal(plot(fit, "density"), "`type` must be one of")
})

test_that("a device without transparency gets no see-through colours", {
  file <- withr::local_tempfile(fileext = ".ps")
  expect_silent(withr::with_postscript(file, plot(short_fit(), "residuals")))
})

test_that("many rows and groups are thinned, without touching the random numbers", {
  withr::local_seed(1)
  data <- data.frame(x = runif(6000), y = rnorm(6000), g = 1:2000)
  state <- .Random.seed
  panel <- only_panel(model_of(y ~ ps(x, k = 5), data, gaussian()))
  expect_identical(.Random.seed, state)
  expect_identical(panel$note, "5,000 of 6,000 rows shown")
  expect_true(all(layer_of(panel, "points")$y %in% data$y))
  fit <- invented_fit(model_of(y ~ re(g), data, gaussian()), draws = 20)
  expect_equal(range(layer_of(plot_panels(fit)[[1]], "intervals")$fit), range(coef(fit)[-1]))
})

test_that("a 0/1 covariate is drawn as two levels", {
  data <- transform(mixed_data(), treated = as.numeric(u > 0.5))
  fit <- invented_fit(model_of(y ~ ps(x, k = 6) + treated, data))
  marks <- layer_of(plot_panels(fit, "terms", "treated", "credible", 0.95)[[1]], "intervals")
  expect_identical(levels(marks$x), c("0", "1"))
  expect_equal(diff(marks$fit), coef(fit)[["treated"]])
})
