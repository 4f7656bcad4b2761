data <- response_data()

# A fit of one draw for each row of `values`, whose log likelihood test-draws-*.R hold against oracles.
log_likelihood_at <- function(fit, values) {
  rowSums(log_likelihood(new_fit(list(coda::mcmc(values)), fit_info(fit)))(seq_len(nobs(fit))))
}

#' The gradient and the Hessian of the log likelihood along the columns of `directions`, by differences
differences_along <- function(fit, at, directions, step = 1e-3) {
  count <- ncol(directions)
  pairs <- expand.grid(a = seq_len(count), b = seq_len(count))
  moved <- function(a, b) log_likelihood_at(fit, t(at + step * (a * directions[, pairs$a] + b * directions[, pairs$b])))
  list(
    gradient = diag(matrix(moved(1, 1) - moved(-1, -1), count)) / (4 * step),
    hessian = matrix(moved(1, 1) - moved(1, -1) - moved(-1, 1) + moved(-1, -1), count) / (4 * step^2)
  )
}

test_that("under flat priors the Laplace approximation is at the likelihood's peak, and has its curvature", {
  flat <- gsbps_prior(tau = 1e-10, parameter_sd = 1e5)
  models <- list(
    list(list(1000 * v ~ x + z, sigma ~ x + offset(u)), gaussian()), list(list(zeros ~ x, hu ~ z), "hurdle_negbin"),
    list(list(partly_censored(v) ~ x, shape ~ z), Gamma("log")), list(v ~ x, Gamma()),
    list(list(amount ~ x, phi ~ z), "tweedie")
  )
  for (model in models) {
    fit <- quick_fit(model[[1]], data, model[[2]], flat, chains = 1, iter = 300)
    normal <- gsbps_laplace(fit)
    at <- c(normal$mode, normal$fixed)
    root <- t(chol(normal$covariance))
    found <- differences_along(fit, at, rbind(root, matrix(0, length(normal$fixed), ncol(root))))
    expect_lt(max(abs(found$gradient)), 1e-3)
    expect_equal(-found$hessian, diag(ncol(root)), tolerance = 1e-3)
  }
})

test_that("the derivatives of the hazards' likelihood are those of its value", {
  withr::local_seed(1)
  model <- model_of(entering_late(entry, time, event) ~ z, data, "cox", weights = m - 5)
  designs <- list(cbind(1, data$z), outer(seq(-1, 1, length.out = model$baseline$nodes), 1:3, `^`))
  posterior <- joint_posterior(lapply(designs, as_sparse), list(-5, 0), diag(5), hazard_likelihood(model))
  at <- rnorm(5, sd = 0.2)
  slope_of <- function(f) sapply(1:5, function(j) differenced(function(h) f(at + h * (1:5 == j)), 0, 1e-5)[[1]])
  found <- posterior$derivatives(at)
  expect_equal(c(found$gradient), slope_of(posterior$value), tolerance = 1e-6)
  expect_equal(-found$curvature, slope_of(function(at) c(posterior$derivatives(at)$gradient)), tolerance = 1e-6)
})

test_that("the Laplace approximation of a Cox model and of an ordinal one is near the draws", {
  for (name in c("cox", "ordinal")) {
    table <- gsbps_laplace(shared_fit(name))$coefficients
    expect_lt(median(abs(table$shift)), 1 / 3)
    expect_equal(median(table$sd_ratio), 1, tolerance = 0.2)
  }
})

test_that("each predictor's degrees of freedom are the trace of its own hat matrix", {
  fit <- shared_fit("location_scale")
  sigma <- exp(predict(fit, type = "link", parameter = "sigma"))
  trace <- function(k, weights, lambda, ridge, intercept) {
    sum_to_zero <- qr.Q(qr(rep(1, k)), complete = TRUE)[, -1]
    gram <- crossprod(cbind(1, oracle_basis(data$x, k, range(data$x)) %*% sum_to_zero) * sqrt(weights))
    penalty <- median(pooled_draws(fit, lambda)) * crossprod(diff(sum_to_zero, differences = 2)) + diag(ridge, k - 1)
    sum(diag(solve(gram + as.matrix(Matrix::bdiag(intercept, penalty)), gram))[-1])
  }
  expected <- c(
    trace(7, var(data$v) / sigma^2, "lambda_x", 1e-5, 1e-5),
    trace(5, 2 * ((data$v - fitted(fit)) / sigma)^2, "lambda_sigma_x", 1 / 100, 1 / 2.5^2)
  )
  expect_equal(summary(fit)$smooths$edf, expected, tolerance = 1e-5)
})

test_that("a baseline's degrees of freedom run from a line's to its coefficients'", {
  edf_at <- function(lambda) {
    fit <- shared_fit("cox")
    draws <- pooled_draws(fit)
    draws[, "lambda_baseline"] <- lambda
    attr(fit, "gsbps")$model$predictors$baseline$prior$tau <- 1e-8
    effective_df(new_fit(list(coda::mcmc(draws)), fit_info(fit)))[["baseline: log hazard"]]
  }
  expect_equal(edf_at(1e8), 1, tolerance = 0.01)
  expect_equal(edf_at(1e-8), length(grep("^theta_baseline", coda::varnames(shared_fit("cox")))) - 1, tolerance = 0.01)
})
