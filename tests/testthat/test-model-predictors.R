data <- response_data()
rows <- data.frame(x = c(1.5, 4, 8), z = 2, g = "q")

test_that("prediction intervals of the motorcycle data cover in each third of the times, and follow the noise", {
  skip_if_not_installed("MASS")
  cycle <- MASS::mcycle
  fit <- quick_fit(list(accel ~ s(times, k = 20), sigma ~ s(times)), cycle, gaussian(), iter = 1000)
  band <- predict(fit, interval = "prediction", level = 0.9)
  inside <- cycle$accel >= band$lower & cycle$accel <= band$upper
  for (third in list(cut(cycle$times, 3), cut(rank(cycle$times), 3))) expect_gte(min(tapply(inside, third, mean)), 0.8)
  # An interval that is too wide everywhere would cover too.
  expect_lt(mean(inside), qbinom(0.999, nrow(cycle), 0.9) / nrow(cycle))
  width <- band$upper - band$lower
  expect_lt(max(width[cycle$times < 12]), min(width[cycle$times > 20 & cycle$times < 35]) / 5)
})

test_that("a parameter's prediction is its own coefficients through its own link", {
  fit <- shared_fit("location_scale")
  basis <- oracle_basis(rows$x, 5, range(data$x))
  curve <- tcrossprod(pooled_draws(fit, paste0("theta_sigma_x[", 1:5, "]")), basis)
  link <- c(pooled_draws(fit, "sigma_(Intercept)")) + curve
  expect_equal(predict(fit, rows, "link", parameter = "sigma", draws = TRUE), link)
  expect_equal(predict(fit, rows, parameter = "sigma"), colMeans(exp(link)))
  expect_equal(c(predict(fit, rows, "terms", parameter = "sigma")), colMeans(curve))
})

test_that("the mean of the response follows every predictor that it depends on, and needs no other's variables", {
  draws <- function(name, ...) predict(shared_fit(name), rows, draws = TRUE, ...)
  expect_equal(draws("zinb"), exp(draws("zinb", "link")) * (1 - draws("zinb", parameter = "zi")))
  mu <- exp(draws("hurdle", "link"))
  positive <- 1 - dnbinom(0, c(pooled_draws(shared_fit("hurdle"), "rho")), mu = mu)
  expect_equal(draws("hurdle"), (1 - draws("hurdle", parameter = "hu")) * mu / positive)
  expect_identical(predict(shared_fit("beta"), rows["x"]), predict(shared_fit("beta"), rows))
  expect_refusal(predict(shared_fit("beta"), rows["x"], interval = "prediction"), "the column `z`")
})

test_that("derivatives of the response are those of its predictions", {
  for (name in c("zinb", "hurdle", "beta", "inverse", "ordinal")) {
    at <- function(x, ...) predict(shared_fit(name), replace(rows, "x", list(x)), draws = TRUE, ...)
    expect_equal(list(at(rows$x, deriv = 1), at(rows$x, deriv = 2)), differenced(at, rows$x), tolerance = 1e-4)
  }
  at <- function(x, ...) predict(shared_fit("location_scale"), list(x = x), parameter = "sigma", draws = TRUE, ...)
  expect_equal(at(rows$x, deriv = 1), differenced(at, rows$x)[[1]], tolerance = 1e-4)
})

test_that("new observations have each row's own spread", {
  fit <- shared_fit("location_scale")
  mu <- predict(fit, rows, draws = TRUE)
  sigma <- predict(fit, rows, parameter = "sigma", draws = TRUE)
  band <- predict(fit, rows, interval = "prediction", level = 0.8)
  below <- function(ends) colMeans(pnorm((rep(ends, each = nrow(mu)) - mu) / sigma))
  errors <- c(below(band$lower) - 0.1, below(band$upper) - 0.9) / sqrt(0.09 / nrow(mu))
  expect_lt(max(abs(errors)), monte_carlo_bound)
})

test_that("`exclude` reaches every predictor, or the one that it names", {
  fit <- shared_fit("zinb")
  link <- function(...) predict(fit, rows, "link", ...)
  groups <- function(...) predict(fit, rows, "terms", ...)[, "re(g)"]
  expect_equal(link(exclude = "g"), link() - groups())
  for (name in c("g", "zi: re(g)")) {
    expect_equal(link(exclude = name, parameter = "zi"), link(parameter = "zi") - groups(parameter = "zi"))
  }
  expect_identical(link(exclude = "zi: re(g)"), link())
  expect_length(predict(fit, rows["x"], exclude = "g"), 3)
  expect_refusal(link(exclude = "rho: re(g)"), "The model has .*\"zi: re\\(g\\)\"")
})

test_that("a parameter without a formula, and verbs that mean nothing for one with a formula, say what to use", {
  fit <- shared_fit("zinb")
  expect_refusal(predict(fit, parameter = "rho"), "has `zi`. `rho` is the same in every row")
  expect_refusal(predict(fit, parameter = c("zi", "rho")), "one name")
  expect_refusal(predict(fit, parameter = "zi", interval = "prediction"), "Write interval = \"credible\"")
  expect_refusal(predict(fit, dpar = "zi"), "write parameter = ")
  expect_refusal(sigma(shared_fit("location_scale")), "predict\\(fit, parameter = \"sigma\"\\)")
})

test_that("summary() shows each predictor", {
  result <- summary(shared_fit("zinb"))
  expect_identical(row.names(result$coefficients), c("(Intercept)", "zi_(Intercept)"))
  expect_identical(row.names(result$smooths), c("ps(x)", "re(g)", "zi: ps(x)", "zi: re(g)"))
  expect_output(print(result), "zi ~ ps\\(x, k = 5\\) \\+ re\\(g\\)")
})

test_that("the response's unit changes nothing but the intercept of log(sigma) and the scale of the mean", {
  fit_in <- function(unit) pooled_draws(quick_fit(list(unit * v ~ x, sigma ~ x), data, gaussian(), iter = 210))
  expect_equal(t(fit_in(2^40)) / c(2^40, 2^40, 1, 1) - c(0, 0, 40 * log(2), 0), t(fit_in(1)))
})

test_that("starting values of a further predictor are on the user's scale", {
  model <- model_of(list(1000 * v ~ x, sigma ~ z + ps(u, k = 5)), data, gaussian())
  init <- list("(Intercept)" = 1, x = 2, "sigma_(Intercept)" = 7, sigma_z = 0.3, theta = 0, lambda = 20)
  start <- to_sampler_scale(model, init)
  back <- to_user_scale(model, rbind(start))
  expect_equal(back[1:10], c(1, 2, 7, 0.3, numeric(5), 20))
  expect_refusal(to_sampler_scale(model, list(sigma = 1)), "`sigma`, which is not a parameter")
})

test_that("rows that na.exclude left out for a further predictor come back as NA", {
  data$z[c(3, 8)] <- NA
  fit <- quick_fit(list(v ~ x, sigma ~ z), data, gaussian(), na.action = na.exclude, iter = 210)
  results <- list(fitted(fit), predict(fit, parameter = "sigma"), residuals(fit, "quantile"), simulate(fit)$sim_1)
  for (values in results) expect_identical(unname(which(is.na(values))), c(3L, 8L))
})
