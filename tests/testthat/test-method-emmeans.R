skip_if_not_installed("emmeans")

grid_draws <- function(grid) unname(as.matrix(coda::as.mcmc(grid)))

expect_like_mgcv <- function(ours, theirs) {
  theirs <- summary(theirs)
  expect_near_estimates(grid_draws(ours), theirs[[attr(theirs, "estName")]], theirs$SE)
}

test_that("means, contrasts and trends agree with those of mgcv's fit of the same model", {
  skip_if_not_installed("mgcv")
  data <- mixed_data(1500)
  data$y <- withr::with_seed(2, stats::rpois(1500, 5 * exp(sin(data$x) + 0.3 * (data$f == "b"))))
  formula <- y ~ f + z + s(x, bs = "ps", k = 8)
  theirs <- mgcv::gam(formula, poisson(), data, method = "REML")
  ours <- quick_fit(formula, data, iter = 2200)
  at <- list(x = c(3, 5, 7))
  both <- function(verb, ...) list(verb(ours, ..., at = at), verb(theirs, ..., at = at, data = data))
  means <- both(emmeans::emmeans, ~ f | x)
  expect_like_mgcv(means[[1]], means[[2]])
  expect_like_mgcv(pairs(means[[1]]), pairs(means[[2]]))
  expect_like_mgcv(emmeans::regrid(means[[1]]), emmeans::regrid(means[[2]]))
  do.call(expect_like_mgcv, both(emmeans::emtrends, ~x, var = "x"))
  # emmeans does not see a gam's offset, so its oracle is a glm.
  linear <- y ~ f + offset(log(exposure))
  ours <- quick_fit(linear, data)
  at_exposure <- function(exposure) emmeans::emmeans(glm(linear, poisson(), data), ~f, offset = log(exposure))
  expect_like_mgcv(emmeans::emmeans(ours, ~f), at_exposure(mean(data$exposure)))
  expect_like_mgcv(emmeans::emmeans(ours, ~f, at = list(exposure = 10)), at_exposure(10))
  expect_like_mgcv(emmeans::emmeans(ours, ~f, offset = 0), at_exposure(1))
})

test_that("a grid's draws are those of predict(), for every family and on both scales", {
  for (case in family_cases()) {
    grid <- emmeans::ref_grid(case$fit, re_formula = NULL, nesting = NULL)
    rows <- grid@grid
    if (!is.null(rows$.offset.)) rows$exposure <- exp(rows$.offset.)
    expect_equal(grid_draws(grid), predict(case$fit, rows, "link", draws = TRUE))
    expected <- emmeans::ref_grid(case$fit, re_formula = NULL, nesting = NULL, epred = TRUE)
    expect_equal(grid_draws(expected), predict(case$fit, expected@grid, draws = TRUE))
  }
})

test_that("random terms are left out unless they are asked for, or hold the levels of smooths", {
  data <- mixed_data()
  fit <- invented_fit(model_of(y ~ f + ps(x, k = 5) + re(g), data))
  rows <- data.frame(f = c("a", "b", "c"), x = mean(data$x))
  typical <- predict(fit, rows, "link", draws = TRUE, exclude = "g")
  expect_equal(grid_draws(emmeans::emmeans(fit, ~f)), typical)
  expect_equal(grid_draws(emmeans::emmeans(fit, ~f, exclude = "re(g)")), typical)
  expect_equal(
    grid_draws(emmeans::emmeans(fit, ~ f | g, re.form = NULL, at = list(g = "q"))),
    predict(fit, cbind(rows, g = "q"), "link", draws = TRUE)
  )
  carried <- invented_fit(model_of(y ~ ps(x, k = 5, by = g) + re(g), data))
  expect_equal(
    grid_draws(emmeans::emmeans(carried, ~g, at = list(x = 2))),
    predict(carried, list(x = 2, g = sort(unique(data$g))), "link", draws = TRUE)
  )
})

test_that("a grid is of the user's variables, which the fit holds although the data are gone", {
  fit <- local({
    data <- transform(with_gaps(), day = as.Date("2024-01-01") + round(300 * u))
    invented_fit(model_of(log(v) ~ factor(m) + ps(log(x), k = 5) + ps(day, k = 5) + poly(z, 2), data, gaussian()))
  })
  data <- na.omit(with_gaps())
  day <- as.Date("2024-01-01") + mean(round(300 * data$u))
  rows <- data.frame(m = 5:8, x = mean(data$x), z = mean(data$z), day)
  means <- emmeans::emmeans(fit, ~m)
  expected <- predict(fit, rows, draws = TRUE)
  expect_equal(grid_draws(means), expected)
  expect_equal(summary(means, type = "response")$response, apply(exp(expected), 2, median))
})

test_that("a forecast has the draws of predict(), and a trend those of its derivative", {
  fit <- invented_fit(model_of(y ~ ps(x, k = 6), mixed_data()))
  at <- list(x = c(4, 11))
  expect_equal(grid_draws(emmeans::emmeans(fit, ~x, at = at)), predict(fit, at, "link", draws = TRUE))
  trend <- emmeans::emtrends(fit, ~x, var = "x", at = list(x = 4), delta.var = 1e-6)
  expect_equal(grid_draws(trend), predict(fit, list(x = 4), "link", deriv = 1, draws = TRUE), tolerance = 1e-4)
})

test_that("further formulas, levels and survival are predicted as predict() does", {
  at <- list(x = c(2, 6))
  spread <- emmeans::emmeans(shared_fit("location_scale"), ~x, at = at, dpar = "sigma", regrid = "response")
  expect_equal(grid_draws(spread), predict(shared_fit("location_scale"), at, parameter = "sigma", draws = TRUE))
  levels <- emmeans::emmeans(shared_fit("ordinal"), ~ x + level, at = at, epred = TRUE)
  expect_equal(c(grid_draws(levels)), c(predict(shared_fit("ordinal"), at, draws = TRUE)))
  at <- list(x = 2, z = 0:1, time = 200)
  cox <- shared_fit("cox")
  expect_equal(grid_draws(emmeans::emmeans(cox, ~z, at = at, epred = TRUE)), predict(cox, at, draws = TRUE))
  ratio <- summary(pairs(emmeans::emmeans(cox, ~z, at = at[1:2]), reverse = TRUE), type = "response")$ratio
  expect_equal(ratio, median(exp(as.matrix(cox)[, "z"])))
})

test_that("what a grid cannot hold is an error that says why", {
  fit <- invented_fit(model_of(y ~ ps(log(x), k = 5), mixed_data()))
  expect_error(emmeans::emmeans(fit, ~x, data = data.frame(u = 1)), "must have the columns")
  expect_error(suppressWarnings(emmeans::emmeans(fit, ~x, at = list(x = -1))), "undefined in parts of the grid")
  expect_error(emmeans::emmeans(fit, ~x, re_formula = ~ (1 | g)), "must be NULL for all random terms")
})

test_that("emmeans knows of interactions, and of cells that have no data", {
  fit <- invented_fit(model_of(breaks ~ wool * tension, warpbreaks))
  means <- function(...) grid_draws(suppressMessages(emmeans::emmeans(fit, ~wool, ...)))
  expect_equal(means(nuisance = "tension"), means())
  smooth <- invented_fit(model_of(y ~ ps(x, k = 5, by = f), mixed_data()))
  expect_match(capture_messages(emmeans::emmeans(smooth, ~f)), "interactions")
  formula <- mpg ~ factor(cyl) * factor(gear)
  gappy <- suppressMessages(quick_fit(formula, mtcars, gaussian()))
  for (margin in c("cyl", "gear")) {
    unknown <- function(fit, ...) is.na(summary(suppressMessages(emmeans::emmeans(fit, margin, ...)))$emmean)
    expect_identical(unknown(gappy), unknown(lm(formula, mtcars)))
    expect_identical(unknown(gappy, epred = TRUE), unknown(gappy))
  }
})

test_that("an offset keeps the constants that it had, and a mode chooses the scale", {
  per <- 1000
  fit <- invented_fit(model_of(y ~ f + offset(log(exposure / per)), mixed_data(), "zip"))
  per <- 1
  at <- list(f = c("a", "b", "c"), exposure = 500)
  link <- predict(fit, at, "link", draws = TRUE)
  expect_equal(grid_draws(emmeans::emmeans(fit, ~f, at = at)), link)
  expect_equal(grid_draws(emmeans::emmeans(fit, ~f, at = at, mode = "count")), exp(link))
  expect_equal(grid_draws(emmeans::emmeans(fit, ~f, at = at, mode = "response")), predict(fit, at, draws = TRUE))
  expect_error(emmeans::emmeans(fit, ~f, mode = "mean.class"), "`mode`")
  expect_error(emmeans::emmeans(fit, ~f, counterfactuals = "f"), "cannot use draws")
})

test_that("a transformed response under a link is left on its own scale", {
  fit <- invented_fit(model_of(sqrt(v) ~ f, mixed_data(), Gamma("log")))
  expected <- apply(predict(fit, list(f = c("a", "b", "c")), draws = TRUE), 2, median)
  expect_equal(summary(emmeans::emmeans(fit, ~f), type = "response")$response, expected)
})
