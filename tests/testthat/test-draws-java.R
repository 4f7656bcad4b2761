# The oracle is R's own arithmetic on the draws.
expect_summary_of_draws <- function(fit, newdata, type, level = 0.9) {
  link <- predict(fit, newdata, "link", draws = TRUE)
  draws <- predict(fit, newdata, type, draws = TRUE)
  back <- if (type == "link") identity else family(fit)$linkinv
  limits <- back(apply(link, 2, quantile, c(1 - level, 1 + level) / 2, names = FALSE))
  expected <- data.frame(fit = colMeans(draws), se = apply(draws, 2, sd), lower = limits[1, ], upper = limits[2, ])
  expect_equal(predict(fit, newdata, type, "credible", level), expected, tolerance = 1e-10)
  expect_equal(predict(fit, newdata, type), expected$fit, tolerance = 1e-10)
}

local_java_for_all <- function(envir = parent.frame()) {
  start_jvm()
  least <- least_java_numbers
  utils::assignInNamespace("least_java_numbers", 0, "gsbps")
  withr::defer(utils::assignInNamespace("least_java_numbers", least, "gsbps"), envir)
}

test_that("Java's summaries are those of the draws, for every family and kind of term", {
  local_java_for_all()
  data <- transform(mixed_data(), day = 1:60)
  products <- invented_fit(model_of(y ~ te(x, u, k = 4) + (1 + z | g) + ar1(day), data))
  request <- list(interval = "credible", level = 0.9, count = 200)
  for (fit in c(lapply(family_cases()[-3], `[[`, "fit"), list(products))) {
    expect_gt(mean(!is.na(summary_in_java(response_target(fit, 0), model.frame(fit), request)[, "fit"])), 0.8)
    for (type in c("link", "response")) expect_summary_of_draws(fit, data, type)
  }
  expect_summary_of_draws(products, data[1, ], "link", level = 0.01)
})

test_that("forecasts, new groups, stray means and means that need more than the link are left to R", {
  fit <- invented_fit(model_of(y ~ ps(x, k = 6) + re(g) + z, mixed_data()))
  new <- data.frame(x = c(3, 12, 3, 3, NA), g = c("p", "p", "new", "p", "p"), z = c(0, 0, 0, 3000, 0))
  results <- function() {
    others <- lapply(lapply(c("zinb", "cox", "ordinal", "location_scale"), shared_fit), fitted)
    c(others, list(predict(fit, new, interval = "credible"), predict(fit, new[2, ])))
  }
  expected <- suppressMessages(suppressWarnings(results()))
  local_java_for_all()
  expect_equal(suppressMessages(suppressWarnings(results())), expected)
  expect_message(suppressWarnings(predict(fit, new)), "median is given for row 4")
})
