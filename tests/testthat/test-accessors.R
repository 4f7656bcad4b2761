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
  withr::local_seed(1)
  for (key in names(family_table())) {
    entry <- new_family(key)
    y <- entry$random(numeric(30), 1, lapply(entry$parameters, function(bounds) bounds[1] + 0.5))
    argument <- structure(list(family = entry$name, link = entry$link), class = "family")
    family <- family(invented_fit(model_of(y ~ 1, list(y = y), argument)))
    expect_identical(family_key(family), key)
    expect_equal(family$linkinv(0.3), new_family(key)$inverse$value(0.3))
  }
})

test_that("fitted() does not pass off the fitted rows as new ones", {
  fit <- invented_fit(model_of(y ~ x, mixed_data()))
  expect_refusal(fitted(fit, newdata = mixed_data(3)), "Write predict")
})
