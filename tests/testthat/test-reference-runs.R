# Against long runs of JAGS under the same priors. tools/write_references.R made them, and states the method.

references <- read.csv(test_path("fixtures", "jags.csv"), comment.char = "#")

reference_times <- function(quantity) {
  references$time[references$quantity == quantity]
}

#' @param probes Matrix of draws from two chains, with a column for each of the model's references.
expect_matches_reference <- function(probes, model) {
  expected <- references[references$model == model, ]
  centred <- probes - rep(expected$mean, each = nrow(probes))
  found <- monte_carlo_means(cbind(centred, centred^2), 2)
  errors <- (found$mean - c(0 * expected$mean, expected$variance)) /
    sqrt(found$se^2 + c(expected$mean_se, expected$variance_se)^2)
  testthat::expect_gt(min(found$ess), 1000)
  testthat::expect_lt(max(abs(errors)), monte_carlo_bound)
}

test_that("a location-scale model has the posterior that JAGS found", {
  skip_if_not_installed("MASS")
  fit <- quick_fit(list(accel ~ ps(times, k = 20), sigma ~ ps(times, k = 8)), MASS::mcycle, gaussian(), iter = 8000)
  link <- function(...) predict(fit, list(times = reference_times("mu")), "link", draws = TRUE, ...)
  lambdas <- pooled_draws(fit, c("lambda_times", "lambda_sigma_times"))
  expect_matches_reference(cbind(link(), link(parameter = "sigma"), log(lambdas)), "location_scale")
})

test_that("a model of hazards with late entry has the posterior that JAGS found", {
  skip_if_not_installed("survival")
  formulas <- list(Surv(start, stop, event) ~ age + surgery + transplant, baseline ~ ps(time, k = 7))
  fit <- quick_fit(formulas, survival::heart, "cox", iter = 8000)
  rows <- list(age = 0, surgery = 0, transplant = "0", stop = reference_times("survival"))
  probes <- cbind(
    pooled_draws(fit, c("age", "surgery", "transplant1")), log(predict(fit, rows, "hazard", draws = TRUE)),
    predict(fit, rows, "survival", draws = TRUE), log(pooled_draws(fit, "lambda_baseline"))
  )
  expect_matches_reference(probes, "hazards")
})
