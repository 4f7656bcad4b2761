test_that("the regression has the fit's predictor, and each basis meets the constraint", {
  formula <- v ~ ps(x, k = 6, by = f) + re(f) + ps(u, k = 5, by = z, adaptive = TRUE) + re(g) + m
  fit <- invented_fit(model_of(formula, mixed_data(), gaussian()))
  model <- fit_model(fit)
  space <- free_coordinates(model, colMeans(as.matrix(fit)))
  expect_equal(model$scaling$shift + as.vector(space$design %*% space$start), unname(predict(fit, type = "link")))
  for (basis in list(banded_basis, pivoted_basis)) {
    for (weights in list(c(1, 4, 0.01, 2), c(0, -3, 1, 0))) {
      directions <- as.matrix(basis(weights))
      expect_equal(c(weights %*% directions), numeric(3))
      expect_identical(qr(directions)$rank, 3L)
    }
  }
})

test_that("a row's derivatives are right even where the noise is lost beside the level", {
  model <- model_of(y ~ x, data.frame(x = 1:5, y = 1e9 + 1:5), gaussian())
  for (sigma in c(1e3, 1, 1e-8)) {
    rows <- row_likelihood(model, list(sigma = sigma))$derivatives(1e9 + 1:5 + sigma)
    expect_equal(rows$curvature * sigma^2, rep(1, 5))
  }
})

test_that("plain and sparse matrices give one curvature, with or without the convex rows", {
  design <- oracle_basis(1:9, 5, c(1, 9))
  weights <- c(1:4, -2, 4:1)
  for (form in list(identity, as_sparse)) {
    curvature <- function(...) unname(as.matrix(posterior_curvature(form(design), diag(5), weights, ...)))
    expect_equal(curvature(), diag(5) + t(design) %*% diag(weights) %*% design)
    expect_equal(curvature(concave = TRUE), diag(5) + t(design) %*% diag(pmax(weights, 0)) %*% design)
  }
})

test_that("Newton's method finds glm()'s mode from afar, and gives NULL where there is none", {
  data <- mixed_data()
  likelihood <- row_likelihood(model_of(y ~ x, data), list())
  posterior <- function(design) penalised_posterior(design, matrix(0, 2, 2), likelihood)
  peer <- glm(y ~ x, poisson(), data, control = list(epsilon = 1e-12))
  peak <- find_mode(posterior(cbind(1, data$x)), c(-8, 0), 1e-6)
  expect_equal(peak$mode, unname(coef(peer)), tolerance = 1e-6)
  expect_equal(chol2inv(peak$root), unname(vcov(peer)), tolerance = 1e-5)
  expect_equal(peak$value, c(logLik(peer)))
  expect_null(find_mode(posterior(cbind(data$x, 0)), c(0, 0), 1e-6))
})
