data <- response_data()
fit <- quick_fit(right_censored(time, event) ~ f, data, "cox")

test_that("each level's panel has its predicted survival over its Kaplan-Meier curve", {
  panels <- plot_panels(fit)
  expect_named(panels, levels(data$f))
  expect_identical(plot_panels(fit, "survival"), panels)
  curve <- layer_of(panels$b, "curve")
  expected <- predict(fit, list(f = "b", time = curve$x), "survival", "credible")
  expect_equal(curve[names(expected)], expected, tolerance = 1e-3, ignore_attr = TRUE)
  expect_true(all(c("Survival", "Steps: Kaplan-Meier", "f = b") %in% drawn_text(plot(fit, select = "b"))))
  skip_if_not_installed("survival")
  peer <- summary(survival::survfit(survival::Surv(time, event) ~ 1, data[data$f == "b", ]))
  steps <- layer_of(panels$b, "series")
  expect_equal(approx(steps$x, steps$fit, peer$time, ties = min)$y, peer$surv)
})

test_that("the hazard's panel has its predictions, and marks the events", {
  panel <- plot_panels(fit, "hazard", "c")[[1]]
  curve <- layer_of(panel, "curve")
  expect_equal(curve$upper, predict(fit, list(f = "c", time = curve$x), "hazard", "credible")$upper)
  expect_setequal(layer_of(panel, "rug")$x, data$time[data$event == 1 & data$f == "c"])
  expect_refusal(plot_panels(shared_fit("beta"), "hazard"), "needs a fit with family = \"cox\"")
  expect_refusal(plot_panels(fit, interval = "prediction"), "simulate")
})

test_that("with covariates and late entry, the band of those at risk holds the Kaplan-Meier curve", {
  panel <- plot_panels(shared_fit("cox"), "fit", interval = "simultaneous")[[1]]
  curve <- layer_of(panel, "curve")
  steps <- layer_of(panel, "series")
  times <- quantile(data$time, 1:4 / 5)
  at <- function(x, y) approx(x, y, times, ties = min)$y
  seen <- at(steps$x, steps$fit)
  expect_true(all(at(curve$x, curve$lower) < seen & seen < at(curve$x, curve$upper)))
})
