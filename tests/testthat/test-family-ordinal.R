test_that("a linear model with weights agrees with polr(), in its slopes, cuts and probabilities", {
  skip_if_not_installed("MASS")
  peer <- MASS::polr(Sat ~ Infl + Type + Cont, MASS::housing, Freq, Hess = TRUE)
  fit <- quick_fit(Sat ~ Infl + Type + Cont, MASS::housing, "ordinal", weights = Freq, iter = 1000)
  expect_identical(names(coef(fit)), names(coef(peer)))
  draws <- pooled_draws(fit, c(names(coef(peer)), "cut[1]", "cut[2]"))
  expect_near_estimates(draws, c(coef(peer), peer$zeta), sqrt(diag(vcov(peer))))
  chances <- predict(fit, interval = "credible")
  expect_identical(colnames(chances$fit), levels(MASS::housing$Sat))
  expect_lt(max(abs(chances$fit - fitted(peer)) / chances$se), 1 / 3)
})

test_that("each level's probability is the step between two cuts, in every draw", {
  fit <- shared_fit("ordinal")
  rows <- data.frame(x = c(2, 5, NA, 8))
  eta <- predict(fit, rows, "link", draws = TRUE)
  cuts <- cbind(-Inf, pooled_draws(fit, paste0("cut[", 1:3, "]")), Inf)
  chances <- predict(fit, rows, draws = TRUE)
  for (k in 1:4) expect_equal(chances[, , k], plogis(cuts[, k + 1] - eta) - plogis(cuts[, k] - eta))
  expect_equal(predict(fit, rows), apply(chances, 2:3, mean))
  expect_equal(rowSums(predict(fit, rows, deriv = 1)), c(0, 0, NA, 0), tolerance = 1e-7)
})

test_that("a level far in a tail keeps its digits", {
  family <- family_of_key("Ordinal")
  cuts <- list(-1, 0, 2)
  expect_equal(family$log_density(c(2, 2), c(-800, 800), 1, cuts), c(-799, -800) + log(1 - exp(-1)))
})

test_that("whole numbers and two unordered levels serve as levels, and simulations have the response's form", {
  data <- response_data()
  expected <- model_of(level ~ x, data, "ordinal")$response$y
  data$code <- c(-3, 0, 10, 11)[data$level]
  expect_identical(model_of(code ~ x, data, "ordinal")$response$y, expected)
  expect_identical(model_of(factor(code > 0) ~ x, data, "ordinal")$response$y, 1 + (expected > 2))
  simulated <- simulate(shared_fit("ordinal"), 1, seed = 1)$sim_1
  expect_identical(simulated[0], data$level[0])
  expect_setequal(simulate(quick_fit(code ~ x, data, "ordinal", iter = 210), 1, seed = 1)$sim_1, data$code)
})

test_that("starting cuts are the user's, and must increase", {
  model <- fit_model(shared_fit("ordinal"))
  start <- to_sampler_scale(model, list(cut = c(-1, 0.5, 3), theta = 0, lambda = 1))
  start[is.na(start)] <- 1
  back <- convert_draws(model, to_user_scale(model, rbind(start)), "to_user")
  expect_equal(back[model$parameters$family], c(-1, 0.5, 3))
  expect_refusal(to_sampler_scale(model, list(cut = c(1, 0, 3))), "`init\\$cut` must be increasing")
})

test_that("unordered, empty and fractional levels are refused with the cure", {
  data <- response_data()
  ordinal <- function(formula, ...) model_of(formula, data, "ordinal", ...)
  expect_refusal(ordinal(f ~ x), "levels \"a\", \"b\".* \"c\" in no stated order.*ordered = TRUE")
  expect_refusal(ordinal(g ~ x), "no stated order")
  expect_refusal(ordinal(level ~ x, subset = data$level != "mild"), "no rows at the level \"mild\".*droplevels")
  expect_refusal(ordinal(level ~ x, weights = 1 * (data$level != "worst")), "no rows at the level \"worst\"")
  expect_refusal(ordinal(level ~ x, subset = data$level == "bad"), "at least two levels, but has only \"bad\"")
  expect_refusal(ordinal(replace(m, 4, 5.5) ~ x), "row 4 has 5.5.*gaussian")
})

test_that("a cut takes no formula", {
  expect_refusal(model_of(list(level ~ x, ~z), response_data(), "ordinal"), "ordinal family has no parameter")
})

test_that("a group at the highest level alone is said to be undetermined", {
  data <- within(response_data(), level[f == "b"] <- "worst")
  expect_warning(model_of(level ~ f, data, "ordinal"), "highest level where `f` is \"b\"", class = "gsbps_warning")
})
