test_that("an update equals the fit written out", {
  data <- mixed_data()
  fit <- quick_fit(y ~ ps(x, k = 6), data, iter = 250, thin = 2)
  draws <- function(fit) as.matrix(ignoring_convergence(fit))
  expect_identical(draws(update(fit)), draws(fit))
  expect_identical(
    draws(update(fit, . ~ . + z, family = "negbin", thin = NULL, subset = u > 0.2)),
    draws(quick_fit(y ~ ps(x, k = 6) + z, data, "negbin", iter = 250, subset = u > 0.2))
  )
  expect_identical(update(fit, chains = 3, evaluate = FALSE)$chains, 3)
  expect_identical(getCall(fit)$data, quote(data))
})

test_that("a formula keeps its constants after its function has returned, and sees new variables", {
  data <- mixed_data()
  fit_with <- function(size) quick_fit(y ~ ps(x, k = size), data, iter = 250)
  extra <- data$z
  updated <- ignoring_convergence(update(fit_with(7), . ~ . + extra))
  expect_named(coef(updated), c("(Intercept)", "extra", paste0("theta_x[", 1:7, "]")))
  size <- 5
  expect_length(coef(ignoring_convergence(update(fit_with(7), . ~ ps(x, k = size)))), 5)
})

test_that("what a fit could not store is asked for", {
  arguments <- list(y ~ x, mixed_data(), na.action = function(frame) na.omit(frame), iter = 100, seed = 1, cores = 1)
  fit <- ignoring_convergence(do.call(gsbps_fit, arguments))
  expect_refusal(update(fit), "`na.action`. Give it to update")
  expect_identical(as.matrix(ignoring_convergence(update(fit, na.action = na.omit))), as.matrix(fit))
  expect_refusal(update(fit, . ~ ., "negbin"), "needs a name")
  expect_refusal(update(fit, 3), "`formula.` must be a formula")
})

test_that("data given as a value replace the old data whole", {
  fit <- ignoring_convergence(do.call(gsbps_fit, list(y ~ x, mixed_data(), iter = 100, seed = 1, cores = 1)))
  expect_identical(do.call(update, list(fit, data = mixed_data(20), evaluate = FALSE))$data, mixed_data(20))
})

test_that("a smooth is dropped by the name that the summary gives it", {
  fit <- invented_fit(model_of(y ~ ps(x, k = 6) + ps(x, k = 5, by = f) + ps(u, 7, cyclic = TRUE) + z, mixed_data()))
  left <- function(change) labels(stats::terms(updated_formula(formula(fit), change, globalenv())))
  all <- labels(stats::terms(formula(fit)))
  expect_identical(left(. ~ . - ps(u)), all[-3])
  expect_identical(left("~ . - ps(x)"), all[-1])
  expect_identical(left(. ~ . - (ps(by = f, x) + z)), all[c(1, 3)])
  expect_identical(left(. ~ . - gsbps::ps(u) + ps(u)), c(all[-3], "ps(u)"))
  expect_identical(left(. ~ . - ps(x, k = 6) - 1), all[-1])
  expect_refusal(left(. ~ . - ps(z)), "drops ps.z., which must be one of the model's smooths")
  expect_refusal(left(. ~ . - ps(u, by = f)), "must be one of the model's smooths")
})
