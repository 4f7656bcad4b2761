data <- response_data()

test_that("a further formula finds its parameter by its left side, by its name or by its place", {
  input <- function(formula) sampler_input(model_of(formula, data, "student"))
  expected <- input(list(v ~ x, sigma ~ z, df ~ u))
  spellings <- list(
    list(v ~ x, df ~ u, sigma ~ z), list(v ~ x, ~z, ~u), list(v ~ x, df = ~u, ~z), list(v ~ x, ~u, sigma ~ z),
    list("v ~ x", "sigma ~ z", "~ u"), c(v ~ x, sigma ~ z, df ~ u)
  )
  for (formula in spellings) expect_identical(input(formula), expected)
  expect_false(identical(input(list(v ~ x, ~u, ~z)), expected))
  expect_identical(input(list(v ~ x)), input(v ~ x))
})

test_that("a dot in a further formula is every column but the response, and a row missing there is left out", {
  data <- data[c("v", "x", "z")]
  data$z[5] <- NA
  model <- model_of(list(v ~ x, sigma ~ .), data, gaussian())
  expect_identical(parameter_names(model), c("(Intercept)", "x", "sigma_(Intercept)", "sigma_x", "sigma_z"))
  expect_identical(unname(model$response$y), data$v[-5])
})

test_that("a formula for a parameter that the family lacks is refused, with those it has and the families that fit", {
  expect_refusal(model_of(list(y ~ x, sigma ~ z), data), "poisson family has no parameter.*\"gaussian\".* \"student\"")
  expect_refusal(model_of(list(y ~ x, zi ~ z), data, "negbin"), "only `rho`. Write list\\(.*rho ~ .*\"zip\".* \"zinb\"")
  expect_refusal(model_of(list(v ~ x, ~z, ~u), data, gaussian()), "2 further formulas, but .* only `sigma`")
  expect_refusal(model_of(list(v ~ x, sigma ~ z, sigma ~ u), data, "student"), "two formulas for `sigma`")
  expect_refusal(model_of(list(v ~ x, sigma ~ 0), data, gaussian()), "`sigma` must have a term or an intercept")
  expect_refusal(model_of(list(~x, sigma ~ z), data, gaussian()), "`formula`")
  expect_refusal(model_of(list(v ~ x, 3), data, gaussian()), "`formula`")
  expect_refusal(model_of(list(), data, gaussian()), "`formula`")
})

test_that("the baseline takes one smooth, and coxph()'s special terms say what to write", {
  cox <- function(formula) model_of(formula, data, "cox")
  model <- cox(list(right_censored(time, event) ~ x, baseline ~ s(time, k = 6)))
  expect_length(grep("^theta_baseline", parameter_names(model)), 6)
  for (formula in c(~x, ~ ps(time, by = f), ~ ps(time) + f)) {
    expect_refusal(cox(list(right_censored(time, event) ~ x, formula)), "must be one smooth of the time")
  }
  expect_refusal(cox(right_censored(time, event) ~ x + strata(f)), "strata\\(\\).*gsbps_fit_each")
  expect_refusal(cox(right_censored(time, event) ~ x + frailty(g)), "Write re\\(g\\)")
  expect_refusal(cox(right_censored(time, event) ~ pspline(x)), "Write ps\\(x\\)")
})

test_that("update() changes, adds and keeps each formula of a list", {
  fit <- quick_fit(list(v ~ x, sigma ~ ps(u, k = 5)), data, "student", iter = 210)
  updated <- function(...) vapply(eval(update(fit, ..., evaluate = FALSE)$formula), deparse1, "")
  expect_identical(updated(. ~ . + z), c("v ~ x + z", "sigma ~ ps(u, k = 5)"))
  expect_identical(updated(sigma ~ . - ps(u) + z), c("v ~ x", "sigma ~ z"))
  expect_identical(updated(df ~ z), c("v ~ x", "sigma ~ ps(u, k = 5)", "df ~ z"))
  expect_identical(updated(list(log(.) ~ ., ~1, ~z)), c("log(v) ~ x", "sigma ~ 1", "df ~ z"))
  expect_identical(as.matrix(ignoring_convergence(update(fit))), as.matrix(fit))
  expect_identical(vapply(formula(fit), deparse1, ""), updated())
  expect_refusal(update(fit, family = Gamma("log")), "has only `shape`")
})

test_that("gsbps_fit_each() gives each group the model of its own rows", {
  cases <- list(list(list(v ~ x, sigma ~ z), "gaussian"), list(right_censored(time, event) ~ x, "cox"))
  for (case in cases) {
    fits <- ignoring_convergence(gsbps_fit_each(
      case[[1]], data, by = f, family = case[[2]], chains = 1, iter = 60, warmup = 50, seed = 1, cores = 1
    ))
    alone <- model_of(case[[1]], data[data$f == "b", ], case[[2]])
    expect_identical(sampler_input(fit_model(fits$b)), sampler_input(alone))
    expect_output(print(summary(fits)))
  }
})
