test_that("the methods for marginaleffects give draws as that package stores them", {
  expect_true("gsbps" %in% getOption("marginaleffects_model_classes"))
  new <- data.frame(rowid = 4:5, x = 2:3)
  draws <- predict(shared_fit("ordinal"), new, draws = TRUE)
  result <- get_predict.gsbps(shared_fit("ordinal"), new, mfx = "an argument of its own")
  expect_identical(result$rowid, rep(4:5, 4))
  expect_equal(attr(result, "posterior_draws")[result$rowid == 5 & result$group == "bad", ], draws[, 2, "bad"])
  expect_equal(result$estimate, c(apply(draws, 2:3, median)))
})

skip_if_not_installed("marginaleffects")

expect_summary_of <- function(result, draws, ...) {
  expected <- unname(quantile(draws, c(0.5, 0.025, 0.975)))
  expect_equal(c(result$estimate, result$conf.low, result$conf.high), expected, ...)
}

test_that("predictions, comparisons and slopes are averages within each draw", {
  data <- mixed_data()
  fit <- invented_fit(model_of(y ~ f + ps(x, k = 6, range = c(0, 10)) + re(g) + offset(log(exposure)), data))
  average <- function(data, ...) rowMeans(predict(fit, data, ..., draws = TRUE))
  expect_summary_of(marginaleffects::avg_predictions(fit), average(data))
  expect_summary_of(
    marginaleffects::avg_comparisons(fit, variables = list(f = c("a", "c"))),
    average(transform(data, f = "c")) - average(transform(data, f = "a"))
  )
  expect_summary_of(marginaleffects::avg_slopes(fit, variables = "x"), average(data, deriv = 1), tolerance = 1e-3)
  typical <- suppressWarnings(marginaleffects::avg_predictions(fit, type = "link", re_formula = NA))
  expect_summary_of(typical, average(data, "link", exclude = "g"))
})

test_that("what cannot use draws is refused", {
  fit <- invented_fit(model_of(y ~ x, mixed_data()))
  expect_error(marginaleffects::hypotheses(fit), "cannot use draws")
  expect_error(marginaleffects::avg_slopes(fit, vcov = "HC3"), "vcov")
})
