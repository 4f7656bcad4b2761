data <- mixed_data(120)
points <- data.frame(x = c(2, 5.5, 8), u = c(0.2, 0.9, 0.5), z = c(1, 2, 4), f = c("a", "c", "a"))

row_products <- function(a, b) a[, rep(seq_len(ncol(a)), each = ncol(b))] * b[, rep(seq_len(ncol(b)), ncol(a))]

test_that("a surface and its derivatives are the products of the splines package's bases", {
  fit <- invented_fit(model_of(y ~ te(x, u, k = c(5, 6)), data))
  theta <- coef(fit)[-1]
  surface <- function(along_x, along_u) {
    bases <- list(oracle_basis(points$x, 5, range(data$x), along_x), oracle_basis(points$u, 6, range(data$u), along_u))
    c(do.call(row_products, bases) %*% theta)
  }
  expect_equal(predict(fit, points, "link"), surface(0, 0) + coef(fit)[[1]])
  expect_equal(predict(fit, points, "link", deriv = c(x = 1)), surface(1, 0))
  expect_equal(predict(fit, points, "link", deriv = c(u = 2)), surface(0, 2))
  expect_equal(
    predict(fit, points, "terms", deriv = 1),
    cbind("te(x,u) along x" = surface(1, 0), "te(x,u) along u" = surface(0, 1))
  )
  expect_lt(abs(mean(predict(fit, type = "link")) - coef(fit)[[1]]), 1e-12)
  expect_refusal(predict(fit, deriv = 1), "Name one")
  expect_refusal(predict(fit, deriv = c(z = 1)), "has smooths of `x`, `u`")
})

test_that("a derivative along one covariate follows every term that holds it, also past the data", {
  formula <- y ~ x:z + s(u, k = 5) + ti(x, u, k = 4) + te(x, z, k = 4, by = f) + (1 + x | g) + s(x, g, bs = "fs", k = 4)
  fit <- invented_fit(suppressMessages(model_of(formula, data)))
  at <- transform(points, x = c(0.5, 5.5, 9.5), g = c("p", "new", "q"))
  moved <- function(step) predict(fit, transform(at, x = x + step), draws = TRUE)
  expect_equal(predict(fit, at, deriv = c(x = 1), draws = TRUE), (moved(1e-5) - moved(-1e-5)) / 2e-5, tolerance = 1e-6)
})

test_that("a pure interaction averages zero along each covariate", {
  fit <- invented_fit(model_of(y ~ ti(x, u, k = 5), data))
  mean_at <- function(...) mean(predict(fit, transform(data, ...), "terms"))
  expect_gt(sd(predict(fit, type = "terms")), 0.01)
  expect_lt(max(abs(c(mean_at(x = 3), mean_at(x = 7.7), mean_at(u = 0.4)))), 1e-12)
})

test_that("a surface gives up the trends that curves can make, and the predictor stays", {
  expect_message(model <- model_of(y ~ te(x, u, k = 4) + s(x, k = 5), data), "trend of te(x,u)", fixed = TRUE)
  fit <- invented_fit(model)
  expect_lt(abs(cor(predict(fit, type = "terms")[, "te(x,u)"], data$x)), 1e-9)
  unmoved <- invented_fit(replace(model, "transfers", list(list())))
  expect_equal(predict(fit, type = "link"), predict(unmoved, type = "link"))
  expect_message(model_of(y ~ x + te(x, u), data), class = "gsbps_aliased_message")
})

test_that("a surface that is flat along one covariate is forecast as ps() would, and rows do not affect each other", {
  fit <- invented_fit(model_of(y ~ te(x, u, k = c(6, 4), m = 2), data), draws = 4000)
  term <- fit_model(fit)$terms[[1]]
  curve <- c(0, 1, 3, 2, 4, 7)
  draws <- list(theta = matrix(rep(curve, each = 4), 4000, 24, byrow = TRUE), lambda = matrix(4, 4000, 2), seed = 1)
  step <- diff(range(data$x)) / 3
  far <- data.frame(x = max(data$x) + step * c(1, 3), u = min(data$u))
  values <- tensor_effect(term, draws, far, identity)(1:2, 0)
  expect_equal(colMeans(values), c(7, 13))
  # One step on, the first new coefficient has the weight 1/6; across, the weights are 1/6, 4/6 and 1/6.
  expect_equal(sd(values[, 1]), sqrt(18 / 36) / 6 / 2, tolerance = 4 / sqrt(2 * 4000))
  corner <- data.frame(x = c(10, 12, 4), u = c(1.2, -0.3, 0.5))
  expect_equal(predict(fit, corner[1, ], "link", draws = TRUE)[, 1], predict(fit, corner, "link", draws = TRUE)[, 1])
  expect_refusal(predict(fit, data.frame(x = 1e5, u = 0.5)), "past the range")
})

test_that("a new level's random curve has the prior's covariance", {
  fit <- invented_fit(model_of(y ~ s(x, g, bs = "fs", k = 5), data))
  term <- fit_model(fit)$terms[[1]]
  lambda <- c(2, 0.5, 9)
  theta <- one_curve(term, list(lambda = matrix(lambda, 20000, 3, byrow = TRUE), seed = 1), "new")$theta
  precision <- lambda[1] * crossprod(diff(diag(5), differences = 2)) + lambda[2] * tcrossprod(rep(0.2, 5)) +
    lambda[3] * tcrossprod(-2:2) / 50
  expect_equal(term_type(term)$precision(term, NULL, lambda)[1:5, 1:5], precision)
  expect_lt(max(abs(cov(theta %*% t(chol(precision))) - diag(5))), 4 * sqrt(2 / 20000))
})

test_that("terms add up to the predictor where a `by` multiplies a term that has no level", {
  for (formula in c(y ~ ti(x, u, k = 4, by = f), y ~ ti(x, u, k = 4, by = z), y ~ s(x, g, bs = "fs", k = 4, by = f))) {
    fit <- invented_fit(model_of(formula, data))
    parts <- predict(fit, type = "terms")
    expect_equal(rowSums(parts) + attr(parts, "constant"), predict(fit, type = "link"))
  }
})
