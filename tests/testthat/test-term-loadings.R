test_that("Java's log posterior has standard normal coefficients, and no effect at other times", {
  withr::local_seed(1)
  data <- data.frame(time = c(1:8, 7), y = rpois(9, 20))
  loadings <- matrix(rnorm(6, sd = 0.3), 3)
  model <- model_of(y ~ 1, data)
  model$frame$time <- data$time
  model$terms$errors <- loadings_term("errors", "time", c(8, 7, 5), loadings)
  model <- add_parameters(model, model_family(model))
  design <- rbind(0, 0, 0, 0, loadings[3, ], 0, loadings[2, ], loadings[1, ], loadings[2, ])
  errors <- model$terms$errors
  expect_equal(as.matrix(term_type(errors)$design(errors, data)), design, ignore_attr = TRUE)

  thetas <- replicate(5, rnorm(2), simplify = FALSE)
  oracle <- vapply(thetas, function(theta) {
    sum(dpois(data$y, exp(model$scaling$shift + design %*% theta), log = TRUE), dnorm(theta, log = TRUE))
  }, 0)
  expect_equal(diff(java_log_posterior(model, lapply(thetas, function(theta) c(0, theta)))), diff(oracle))
})
