data <- transform(mixed_data(90), year = 2000 + x, v = 50 * v)
model <- model_of(v ~ (1 + year + u | g), data, gaussian())
term <- model$terms[[1]]

# The sampler's form: precisions and partial correlations of standardised columns.
sampled <- list(theta = rbind(sin(1:15)), sd = rbind(c(4, 1, 0.25)), cor = rbind(c(0.5, -0.3, 0.6)))

covariance_of <- function(sd, cor) {
  matrix(c(1, cor[1], cor[2], cor[1], 1, cor[3], cor[2], cor[3], 1), 3) * outer(c(sd), c(sd))
}

test_that("users get the coefficients and the covariance of the columns that they wrote, and can start from them", {
  user <- slopes_to_user(term, sampled)
  written <- cbind(1, data$year, data$u)
  standard <- cbind(1, scale(written[, -1]))
  expect_equal(written %*% matrix(user$theta, 3), standard %*% matrix(sampled$theta, 3))
  plain <- c(0.5, -0.3, 0.5 * -0.3 + 0.6 * sqrt(0.75 * 0.91))
  expect_equal(
    written %*% covariance_of(user$sd, user$cor) %*% t(written),
    standard %*% covariance_of(sd(data$v) * c(0.5, 1, 2), plain) %*% t(standard)
  )
  expect_equal(slopes_to_sampler(term, user), sampled, tolerance = 1e-6)
  precision <- term_type(term)$precision(term, NULL, c(user$sd), c(user$cor))[1:3, 1:3]
  expect_equal(solve(precision) * term$unit^2, covariance_of(user$sd, user$cor), tolerance = 1e-6)
})

test_that("a new level has that covariance, and the same coefficients in every row", {
  draws <- list(sd = outer(rep(1, 20000), 1:3), cor = outer(rep(1, 20000), c(0.5, -0.3, 0.2)), seed = 1)
  whitened <- new_slopes(term, draws, "new") %*% solve(chol(covariance_of(1:3, c(0.5, -0.3, 0.2))))
  expect_lt(max(abs(cov(whitened) - diag(3))), 4 * sqrt(2 / 20000))
  fit <- invented_fit(model)
  line <- predict(fit, data.frame(year = 1:3, u = 0, g = "new"), draws = TRUE)
  expect_equal(line[, 2], (line[, 1] + line[, 3]) / 2)
  expect_equal(predict(fit, data.frame(year = 2:1, u = 0, g = c("p", "new")), draws = TRUE)[, 2], line[, 1])
})

test_that("the sampler does not see a covariate's unit or its 0", {
  expect_equal(sampler_input(model_of(v ~ (1 + I(12 * x) + u | g), data, gaussian())), sampler_input(model))
})

test_that("a part of the covariance can start a chain", {
  fit_from <- function(init) quick_fit(v ~ x + (x | g), data, gaussian(), iter = 40, warmup = 30, init = init)
  expect_false(identical(fitted(fit_from(list(sd = 3))), fitted(fit_from(list(sd = 30)))))
  expect_refusal(fit_from(list(cor = 2)), "at most 1")
})

test_that("text left of the bar is a factor, whose levels new data must have", {
  fit <- invented_fit(model_of(y ~ (0 + g | f), data))
  expect_equal(predict(fit, data.frame(g = "r", f = "b"), "link"), sum(coef(fit)[c("(Intercept)", "theta_f[b,gr]")]))
  expect_refusal(predict(fit, data.frame(g = "z", f = "b")), "levels that the fit has seen")
})

test_that("groups that two variables form are those of interaction(), without the empty ones", {
  outer <- c("b", "a", NA, "b", "a")
  inner <- c(10, 9, 9, 9, 9)
  expect_identical(combine_groups(outer, inner), interaction(outer, inner, sep = ":", lex.order = TRUE, drop = TRUE))
})

test_that("a group without any weight gets its coefficients from the prior alone", {
  fit <- quick_fit(v ~ x + (x | g), data, gaussian(), weights = as.numeric(g != "p"), chains = 1, iter = 1200)
  standardised <- c(pooled_draws(fit, "theta_g[p,x]") / pooled_draws(fit, "sd_g[x]"))
  expect_lt(abs(mean(standardised^2) - 1), 4 * posterior::mcse_mean(standardised^2))
})
