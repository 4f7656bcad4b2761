test_that("degrees of freedom equal mgcv's at the same penalties", {
  skip_if_not_installed("mgcv")
  data <- mixed_data(150)
  fit <- invented_fit(model_of(v ~ ps(x, k = 8) + z + re(g), data, gaussian(), weights = m))
  medians <- apply(as.matrix(fit), 2, median)
  # The constraint and the prior as ?ps states them, for coefficients in the response's unit.
  free <- qr.Q(qr(rep(1, 8)), complete = TRUE)[, -1]
  ratio <- medians[["sigma"]]^2 / var(data$v)
  data$smooth <- oracle_basis(data$x, 8, range(data$x)) %*% free
  data$groups <- model.matrix(~ 0 + g, data)
  penalty <- t(free) %*% (crossprod(diff(diag(8), differences = 2)) + diag(1e-6, 8)) %*% free
  peer <- mgcv::gam(v ~ z + smooth + groups, data = data, weights = m, paraPen = list(
    smooth = list(penalty, sp = ratio * medians[["lambda_x"]]),
    groups = list(diag(5), sp = ratio * medians[["lambda_g"]])
  ))
  expected <- c("ps(x)" = sum(peer$edf[3:9]), "re(g)" = sum(peer$edf[10:14]), total = sum(peer$edf))
  expect_equal(effective_df(fit), expected, tolerance = 1e-5)
})

test_that("the paper's model has the trace of its hat matrix", {
  data <- mixed_data()
  fit <- invented_fit(model_of(y ~ ps(x, k = 9, order = 3), data))
  basis <- oracle_basis(data$x, 9, range(data$x))
  information <- crossprod(basis * sqrt(exp(drop(basis %*% coef(fit)))))
  penalty <- median(as.matrix(fit)[, "lambda"]) * (crossprod(diff(diag(9), differences = 3)) + diag(1e-6, 9))
  expect_equal(effective_df(fit)[["ps(x)"]], sum(diag(solve(information + penalty, information))), tolerance = 1e-5)
})

test_that("every family and term has degrees of freedom within its bounds", {
  for (case in family_cases()) {
    edf <- effective_df(case$fit)
    sizes <- lengths(lapply(fit_model(case$fit)$terms, `[[`, "theta"))
    expect_true(all(edf[names(sizes)] > 0 & edf[names(sizes)] < sizes))
  }
})

test_that("a fitted model's degrees of freedom are close to those that REML finds", {
  skip_on_cran()
  skip_if_not_installed("mgcv")
  chicks <- transform(ChickWeight, Chick = factor(Chick, ordered = FALSE))
  fit <- quick_fit(weight ~ ps(Time, k = 8, by = Diet) + re(Chick), chicks, Gamma("log"), iter = 1000)
  formula <- weight ~ Diet + s(Time, bs = "ps", k = 8, by = Diet) + s(Chick, bs = "re")
  peer <- mgcv::gam(formula, Gamma("log"), chicks, method = "REML")
  # A posterior median of lambda is not its REML estimate, so half a degree is allowed.
  expect_lt(max(abs(effective_df(fit)[1:5] - summary(peer)$edf)), 0.5)
})

test_that("many groups have the degrees of freedom of their shrinkage factors", {
  data <- data.frame(v = sin(1:12000), g = rep(1:6000, 2))
  fit <- invented_fit(model_of(v ~ 0 + re(g), data, gaussian()), draws = 10)
  medians <- apply(pooled_draws(fit, c("sigma", "lambda_g")), 2, median)
  information <- 2 * mean(data$v^2) / medians[["sigma"]]^2
  expected <- 6000 * information / (information + medians[["lambda_g"]])
  expect_equal(effective_df(fit), c("re(g)" = expected, total = expected))
})

test_that("a long series has the degrees of freedom of its spectrum", {
  fit <- invented_fit(model_of(y ~ 0 + ar1(t), data.frame(y = sin(1:5000), t = 1:5000), gaussian()), draws = 7)
  typical <- apply(pooled_draws(fit, c("sd_ar1", "phi_ar1", "sigma")), 2, median)
  spectrum <- typical[[1]]^2 * (1 - typical[[2]]^2) / Mod(1 - typical[[2]] * exp(1i * pi * ppoints(5000)))^2
  expect_equal(effective_df(fit)[[1]], sum(spectrum / (spectrum + typical[[3]]^2)), tolerance = 1e-3)
})
