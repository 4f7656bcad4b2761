test_that("nobs(), formula() and model.frame() agree with glm()", {
  data <- with_gaps()
  formula <- y ~ x + f + offset(log(exposure))
  fit <- invented_fit(model_of(formula, data, weights = m - 5, offset = u))
  peer <- glm(formula, poisson(), data, weights = m - 5, offset = u)
  expect_identical(nobs(fit), nobs(peer))
  expect_equal(formula(fit), formula(peer), ignore_formula_env = TRUE)
  for (part in list(model.response, model.weights, model.offset, na.action, names)) {
    expect_equal(part(model.frame(fit)), part(model.frame(peer)))
  }
  expect_refusal(model.frame(fit, data = data), "takes no `data`")
})

test_that("every family comes back as an object that fits the same family again", {
  # The latent model of Rt has a family that no formula can name, and mgcv's way to write hazards comes back as "cox".
  for (key in setdiff(names(family_table()), c("NegativeBinomialTotal", "MgcvHazard"))) {
    data <- list(y = simulated_response(key, rep(1, 30), 4), w = rep(4, 30))
    for (link in c(new_family(key)$link, family_table()[[key]]$other_links)) {
      model <- model_of(y ~ 1, data, family_argument(key, link), weights = w)
      family <- family(invented_fit(model))
      expect_identical(choose_family(family), model[intersect(c("family", "link"), names(model))])
      expect_equal(family$linkinv(0.3), model_family(model)$inverse$value(0.3))
    }
    expect_identical(choose_family(family_argument(key)), list(family = key))
  }
})

test_that("fitted() does not pass off the fitted rows as new ones", {
  fit <- invented_fit(model_of(y ~ x, mixed_data()))
  expect_refusal(fitted(fit, newdata = mixed_data(3)), "Write predict")
})

test_that("sigma() is the mean of its draws, and an error for a family without it", {
  cases <- family_cases()
  for (case in cases[c("Gaussian", "Student")]) expect_equal(sigma(case$fit), mean(as.matrix(case$fit)[, "sigma"]))
  for (case in cases[!names(cases) %in% c("Gaussian", "Student")]) expect_refusal(sigma(case$fit), "has no `sigma`")
  expect_refusal(sigma(cases$NegativeBinomial$fit), "negbin family .* `rho`")
})

test_that("sigma() has the scale of lm()'s", {
  # Under flat priors the posterior mean is 1.6% above lm()'s estimate, and its Monte Carlo error here is 0.5%.
  expect_equal(sigma(quick_fit(dist ~ speed, cars, gaussian())), sigma(lm(dist ~ speed, cars)), tolerance = 0.04)
})

test_that("accessors refuse an argument that they would ignore, but not those that stats passes", {
  fit <- invented_fit(model_of(v ~ x, mixed_data(), gaussian()))
  for (verb in list(nobs, formula, family, model.frame, sigma)) {
    expect_refusal(verb(fit, newdata = mixed_data(3)), "no argument `newdata`")
  }
  expect_identical(nobs(fit, use.fallback = TRUE), 60L)
  expect_identical(as.formula(fit), formula(fit))
})

test_that("arguments that tools pass to any model do no harm", {
  fit <- invented_fit(model_of(y ~ x, mixed_data()))
  expect_identical(model.frame(fit, na.action = na.pass, drop.unused.levels = TRUE), model.frame(fit))
  expect_identical(formula(fit, fixed.only = TRUE), formula(fit))
  expect_identical(window(fit, start = 5, extend = FALSE), window(fit, start = 5))
  expect_identical(tail(fit, 3, keepnums = FALSE), tail(fit, 3))
})

test_that("intervals and covariances are those of the draws", {
  fit <- invented_fit(model_of(y ~ ps(x, k = 5) + z, mixed_data(), "negbin"))
  draws <- as.matrix(fit)
  expected <- t(apply(draws, 2, quantile, c(0.05, 0.95)))
  colnames(expected) <- colnames(confint(lm(dist ~ speed, cars), level = 0.9))
  expect_equal(confint(fit, level = 0.9), expected[names(coef(fit)), ])
  expect_equal(confint(fit, c("rho", "theta_x"), 0.9), expected[c(10, 3:7), ])
  expect_equal(confint(fit, 2, 0.9), expected["z", , drop = FALSE])
  expect_equal(vcov(fit), cov(draws[, names(coef(fit))]))
  expect_refusal(confint(fit, "zeta"), "`parm` must be .*\"zeta\"")
  expect_refusal(confint(fit, level = 95), "`level`")
})
