# What coefficients mean where terms overlap.

fit_gaussian <- function(formula, data, ...) {
  gsbps_fit(formula, data, gaussian(), seed = 1, cores = 1, ...)
}

# The groups differ in x, and x matters, so their raw means differ by more than their curves do.
unbalanced <- withr::with_seed(1, {
  x <- c(rbeta(100, 1.2, 2), rbeta(100, 2, 1.2))
  data <- data.frame(f = gl(2, 100, labels = c("a", "b")), x = x, z = rnorm(200))
  transform(data, y = 3 * x^2 + (f == "b") * (1 + x) + z * (2 + sin(4 * x)) + rnorm(200, sd = 0.3))
})

test_that("no transfer changes a prediction, between the data or past them", {
  data <- transform(mixed_data(), w = 3 - 2 * x, h = x > 4, m = replace(m, 1:3, 0))
  new <- transform(data[1:15, ], x = seq(-1, 11, length.out = 15))
  new <- transform(new, w = 3 - 2 * x)
  formulas <- c(
    v ~ ps(x) + z, v ~ 0 + ps(x, by = f), v ~ ps(x, by = z) + x:z, v ~ ps(x, by = h) + ps(x, order = 3) + I(x^2),
    v ~ ps(x, k = 7) + ps(x, k = 7, by = g) + re(g), v ~ ps(x, k = 6, by = f) + ps(x, k = 8, by = g) + ps(w)
  )
  for (formula in formulas) {
    model <- suppressMessages(model_of(formula, data, gaussian(), weights = m))
    expect_gt(length(model$transfers), 0)
    predictions <- lapply(list(model, replace(model, "transfers", list(list()))), function(model) {
      fit <- invented_fit(model)
      predict(fit, new, type = "link")
    })
    expect_equal(predictions[[1]], predictions[[2]], tolerance = 1e-9, label = deparse1(formula))
  }
})

test_that("every drawn curve averages zero over all the data", {
  fit <- fit_gaussian(y ~ ps(x, k = 8, by = f) + ps(x, k = 6, by = z, range = c(-1, 2)), unbalanced)
  for (term in fit_model(fit)$terms) {
    curves <- tcrossprod(pooled_draws(fit, term$theta), oracle_basis(unbalanced$x, term$k, term$range))
    expect_lt(max(abs(rowMeans(curves))), 1e-10)
  }
})

test_that("the coefficients of a factor or a number `by` are its average effects, whatever the range", {
  skip_if_not_installed("mgcv")
  s <- mgcv::s
  reference <- summary(mgcv::gam(y ~ f + s(x, by = f) + s(x, by = z), data = unbalanced, method = "REML"))$p.table
  for (ends in list(c(0, 1), c(-2, 1))) {
    k <- 3 + 7 * diff(ends)
    fit <- fit_gaussian(y ~ ps(x, k, range = ends, by = f) + ps(x, k, range = ends, by = z), unbalanced)
    table <- summary(fit)$coefficients
    expect_lt(max(abs(table[1:2, "mean"] - reference[, "Estimate"]) / reference[, "Std. Error"]), 0.5)
    expect_equal(table[1:2, "sd"], unname(reference[, "Std. Error"]), tolerance = 0.25)
    expect_lt(abs(table["z", "mean"] - mean(2 + sin(4 * unbalanced$x))) / table["z", "sd"], 3)
  }
})

test_that("smoking costs what the groups' means say, in every view of the fit", {
  skip_if_not_installed("MASS")
  skip_if_not_installed("generics")
  births <- transform(MASS::birthwt, smoke = factor(smoke))
  fit <- fit_gaussian(bwt ~ smoke + ps(age, by = smoke), births)
  plain <- coef(summary(lm(bwt ~ smoke, births)))["smoke1", ]
  draws <- as.matrix(fit)[, "smoke1"]
  expect_equal(c(mean(draws), sd(draws)), unname(plain[1:2]), tolerance = 0.05)
  tidied <- generics::tidy(fit)
  expect_equal(tidied$estimate[tidied$term == "smoke1"], mean(draws))
  expect_equal(c(coef(fit)[["smoke1"]], summary(fit)$coefficients["smoke1", "mean"]), rep(mean(draws), 2))
})

plants <- transform(as.data.frame(CO2), plant = factor(Plant, ordered = FALSE), dose = log(conc))

test_that("random intercepts carry the levels of their groups' curves, as in an analysis of the groups' means", {
  means <- aggregate(log(uptake) ~ plant + Treatment, plants, mean)
  reference <- lm(`log(uptake)` ~ Treatment, means)
  for (ends in list(range(plants$dose), c(4, 12))) {
    fit <- fit_gaussian(log(uptake) ~ Treatment + ps(dose, k = 6, range = ends, by = plant) + re(plant), plants)
    expect_named(coef(fit)[seq_along(fit_model(fit)$linear$names)], names(coef(reference)))
    draws <- as.matrix(fit)[, "Treatmentchilled"]
    expect_lt(abs(mean(draws) - coef(reference)[[2]]) / sd(draws), 0.15)
    expect_equal(sd(draws), sqrt(vcov(reference)[2, 2]), tolerance = 0.2)
    intercepts <- coef(fit)[paste0("theta_plant[", means$plant, "]")]
    expect_lt(max(abs(intercepts - residuals(reference))), 0.03)
  }
})

test_that("the same groups are known in another spelling, and other groups keep the fixed effect", {
  plants$id <- as.integer(plants$plant)
  linear_of <- function(formula) suppressMessages(model_of(formula, plants, gaussian()))$linear$names
  expect_identical(linear_of(uptake ~ ps(dose, k = 4, by = factor(id)) + re(id)), "(Intercept)")
  expect_identical(linear_of(uptake ~ ps(dose, k = 4, by = Type) + re(plant)), c("(Intercept)", "TypeMississippi"))
})

test_that("every verb takes curves with random levels, but a new group has no curve", {
  withr::local_pdf(NULL)
  fit <- ignoring_convergence(
    fit_gaussian(uptake ~ ps(dose, k = 4, by = as.character(plant)) + re(plant), plants, iter = 2000, chains = 1)
  )
  results <- suppressMessages(every_verb(fit))
  expect_equal(rowSums(results$terms) + attr(results$terms, "constant"), unname(results$fitted))
  expect_equal(gsbps_laplace(fit)$mode, coef(fit), tolerance = 0.1)
  expect_refusal(predict(fit, data.frame(dose = 5, plant = "unseen")), "levels that the fit has seen")
})

test_that("a common curve is the average of the groups' curves, and is known as well as they are", {
  data <- withr::with_seed(1, data.frame(x = runif(300), g = factor(rep(1:3, c(50, 100, 150))), noise = rnorm(300)))
  truth <- function(x) cbind(sin(6 * x), 2 * x^2, cos(8 * x))
  data$y <- truth(data$x)[cbind(1:300, data$g)] + 0.2 * data$noise
  fit <- fit_gaussian(y ~ ps(x, k = 10) + ps(x, k = 10, by = g), data)
  terms <- predict(fit, type = "terms", interval = "credible")
  average <- drop(scale(truth(data$x), scale = FALSE) %*% (1:3 / 6))
  expect_lt(max(terms$se), 0.2)
  expect_lt(max(abs(terms$fit[, "ps(x)"] - average) / terms$se[, "ps(x)"]), 4)
})

test_that("a trend that several terms can make goes to the earliest", {
  data <- expand.grid(age = 1:12, period = 1:10)
  data <- transform(data, cohort = period - age, f = factor(age %% 2))
  data$y <- withr::with_seed(1, data$age / 6 + data$period / 4 + rnorm(120, sd = 0.2))
  expect_message(
    fit <- fit_gaussian(y ~ ps(age, k = 6) + ps(period, k = 6) + ps(cohort, k = 6), data),
    "trend of ps\\(cohort\\)", class = "gsbps_aliased_message"
  )
  terms <- predict(fit, type = "terms", interval = "credible")
  slopes <- vapply(1:3, function(j) coef(lm(terms$fit[, j] ~ data[[j]]))[[2]], 0)
  expect_equal(slopes, c(unname(coef(lm(y ~ age + period, data))[-1]), 0), tolerance = 0.01)
  expect_lt(max(terms$se), 0.2)
  for (formula in c(y ~ ps(period, k = 8) + ps(period, k = 5, by = f), y ~ period:f + ps(period, k = 5, by = f))) {
    fit <- suppressMessages(fit_gaussian(formula, data))
    expect_lt(max(predict(fit, type = "terms", interval = "credible")$se), 0.5)
  }
  expect_silent(model_of(y ~ ps(age, k = 6) + ps(log(age), k = 6) + period, data, gaussian()))
})

test_that("an interaction beside the groups' curves is the difference of their slopes", {
  slopes <- coef(summary(lm(y ~ f * x + z, unbalanced)))[c("x", "fb:x"), ]
  table <- summary(fit_gaussian(y ~ f * x + z + ps(x, k = 6, by = f), unbalanced))$coefficients[c("x", "fb:x"), ]
  expect_lt(max(abs(table$mean - slopes[, "Estimate"]) / slopes[, "Std. Error"]), 0.5)
  expect_equal(table$sd, unname(slopes[, "Std. Error"]), tolerance = 0.15)
})

test_that("trends that agree on a few points by accident are left alone", {
  cars <- transform(mtcars, carb = factor(carb))
  expect_length(suppressMessages(model_of(mpg ~ ps(wt, k = 6, by = carb), cars, gaussian()))$transfers, 6)
  expect_length(model_of(len ~ log(dose) + ps(dose, k = 5, order = 3), ToothGrowth, gaussian())$transfers, 1)
  expect_length(suppressMessages(model_of(mpg ~ ps(wt) + ps(wt, k = 6, by = carb), cars, gaussian()))$transfers, 8)
})

test_that("groups on different ranges get a message, and bands that show their shapes", {
  expect_message(
    fit <- fit_gaussian(Sepal.Length ~ ps(Petal.Length, k = 8, by = Species), iris),
    "`Species`.*setosa", class = "gsbps_level_message"
  )
  expect_lt(max(predict(fit, type = "terms", interval = "credible")$se), 0.3)
  expect_silent(model_of(y ~ ps(x, by = f), unbalanced, gaussian()))
})

test_that("fixed levels that void coarser random ones get a warning with the cure", {
  expect_warning(
    suppressMessages(model_of(uptake ~ ps(dose, k = 4, by = plant) + re(Type), plants, gaussian())),
    "nothing for re\\(Type\\).*Add re\\(plant\\)", class = "gsbps_undetermined_warning"
  )
  expect_silent(model_of(uptake ~ ps(dose, k = 4, by = plant) + re(Type) + re(plant), plants, gaussian()))
})
