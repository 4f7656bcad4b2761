shaped_fit <- function(formula, data = mixed_data(), family = gaussian(), iter = 140, ...) {
  ignoring_convergence(
    gsbps_fit(formula, data, family, chains = 1, iter = iter, warmup = 100, cores = 1, seed = 1, ...)
  )
}

#' @param curves Matrix of draws by evenly spaced points.
expect_shape <- function(curves, slope, curvature = 0) {
  rounding <- 1e-12 * max(abs(curves))
  testthat::expect_gte(min(slope * diff(t(curves)), curvature * diff(t(curves), differences = 2)), -rounding)
  testthat::expect_gt(max(abs(diff(t(curves)))), 1e6 * rounding)
}

test_that("a shape that cannot be fitted is refused with what to write", {
  expect_refusal(ps(x, shape = "monotone"), '`shape` must be NULL, one of "increasing".*not "monotone"')
  for (shape in list(1, TRUE, NA_character_, character(), "con")) {
    expect_refusal(ps(x, shape = shape), "`shape` must be")
  }
  expect_refusal(ps(x, shape = c("increasing", "decreasing")), "contradicts itself")
  expect_refusal(ps(x, shape = c("increasing", "convex", "concave")), "at most one of")
  expect_refusal(ps(x, shape = "increasing", cyclic = TRUE), "Leave out `shape` or `cyclic`")
  expect_refusal(ps(x, shape = "increasing", adaptive = TRUE), "Leave out `adaptive`")
  expect_refusal(ps(x, shape = "convex", order = 1), "Write `order = 2`")
  expect_refusal(ps(x, shape = "convex", k = 101), "`k` must be at most 100")
  expect_identical(ps(x, shape = c("concave", "incr"))$signs, c(slope = 1, curvature = -1))
  expect_identical(ps(x, shape = NULL), ps(x))
})

test_that("a lone smooth with a shape is not the paper's model", {
  model <- model_of(y ~ ps(x, shape = "increasing"), mixed_data())
  expect_identical(parameter_names(model)[1:2], c("(Intercept)", "theta_x[1]"))
  expect_identical(model$prior$epsilon, 0)
})

test_that("no other term undoes a shape in silence", {
  data <- transform(mixed_data(), cohort = x - u)
  for (order in 1:2) {
    formula <- y ~ x + ps(x, order = order, shape = "increasing")
    expect_message(model <- model_of(formula, data), class = "gsbps_aliased_message")
    expect_identical(model$linear$aliased, "x")
  }
  for (formula in c(
    y ~ poly(x, 2) + ps(x, shape = "increasing"), y ~ I(x^2) + ps(x, order = 3, shape = "convex"),
    y ~ ps(x, shape = "increasing") + ps(x, by = f), y ~ x:f + ps(x, by = f, shape = "concave"),
    y ~ ps(x, shape = "increasing") + ps(u) + ps(cohort), y ~ x:z + ps(x, by = z, shape = "increasing")
  )) {
    expect_refusal(model_of(formula, data), "undo its `shape`")
  }
  expect_message(model_of(y ~ log(x) + ps(x, shape = "increasing"), data), class = "gsbps_shape_message")
  expect_silent(model_of(y ~ z + f + ps(x, shape = "increasing") + ps(u) + re(g), data))
})

test_that("every draw has its shape, in the range and past both ends, though the data are a wave", {
  skip_on_cran()
  grid <- data.frame(x = seq(-7, 17, length.out = 97))
  shapes <- expand.grid(slope = -1:1, curvature = -1:1)[-5, ]
  families <- list(gaussian(), "student", Gamma("log"), poisson(), "negbin", "zip", binomial(), binomial("probit"))
  data <- mixed_data()
  for (i in seq_len(nrow(shapes))) {
    shape <- c("decreasing", NA, "increasing", "concave", NA, "convex")[unlist(shapes[i, ]) + c(2, 5)]
    data$response <- if (i <= 3) data$v else if (i <= 6) data$y else data$y > 2
    order <- if (shapes$curvature[i] == 0) 2 + shapes$slope[i] else 2 + i %% 2
    for (sampler in c("blocked", "gibbs")) {
      formula <- response ~ ps(x, k = 8, order = order, shape = shape[!is.na(shape)])
      fit <- shaped_fit(formula, data, families[[i]], sampler = sampler)
      expect_shape(predict(fit, grid, "link", draws = TRUE), shapes$slope[i], shapes$curvature[i])
    }
  }
})

test_that("each curve of a `by` has the shape, beside terms that pass trends among themselves", {
  skip_on_cran()
  formula <- v ~ ps(x, k = 6, by = f, shape = "decreasing") + re(f) + ps(u, k = 5) + ps(u, k = 5, by = g)
  fit <- suppressMessages(shaped_fit(formula))
  grid <- data.frame(x = seq(0, 10, 0.25), u = 0.5, g = "p")
  for (level in c("a", "b", "c")) expect_shape(predict(fit, cbind(grid, f = level), "link", draws = TRUE), -1)
  fit <- shaped_fit(v ~ ps(x, k = 6, by = z, shape = "convex"))
  expect_shape(predict(fit, cbind(grid, z = 2), "link", draws = TRUE), 0, 1)
  expect_shape(predict(fit, cbind(grid, z = -2), "link", draws = TRUE), 0, -1)
})

test_that("a chain starts from values without the shape, and goes on exactly", {
  skip_on_cran()
  formula <- v ~ ps(x, k = 6, shape = "increasing")
  for (sampler in c("blocked", "gibbs")) {
    for (theta in list(0, 6:1, c(0, 3, -2, 5, 1, 4))) {
      fit <- shaped_fit(formula, sampler = sampler, init = list(theta = theta))
      expect_shape(pooled_draws(fit, 2:7), 1)
    }
    longer <- ignoring_convergence(gsbps_continue(shaped_fit(formula, sampler = sampler), 30, cores = 1))
    expect_identical(as.matrix(longer), as.matrix(shaped_fit(formula, sampler = sampler, iter = 170)))
  }
})

test_that("degrees of freedom vanish where the data contradict the shape, and Laplace's normal is refused", {
  skip_on_cran()
  data <- withr::with_seed(1, data.frame(x = 1:100, y = 1:100 + stats::rnorm(100, sd = 10)))
  edf <- function(fit) effective_df(fit)[["ps(x)"]]
  expect_lt(edf(shaped_fit(y ~ ps(x, k = 8, shape = "decreasing"), data, iter = 600)), 0.2)
  fit <- shaped_fit(y ~ ps(x, k = 8, shape = "increasing"), data, iter = 600)
  expect_equal(edf(fit), edf(shaped_fit(y ~ ps(x, k = 8), data, iter = 600)), tolerance = 0.25)
  expect_refusal(gsbps_laplace(fit), "cannot keep the `shape` of ps\\(x\\)")
})

test_that("a curve mixes beside a series or many groups that could take over its trend", {
  skip_on_cran()
  lake <- data.frame(year = 1875:1972, level = as.numeric(LakeHuron))
  groups <- withr::with_seed(3, {
    g <- rep(1:150, each = 4)
    x <- runif(150)[g]
    data.frame(g, x, y = plogis(10 * x - 5) + rnorm(150, sd = 0.4)[g] + rnorm(600, sd = 0.1))
  })
  expect_converged <- function(formula, data) {
    expect_no_warning(suppressMessages(gsbps_fit(formula, data, gaussian(), iter = 1500, cores = 1, seed = 1)))
  }
  expect_converged(level ~ ps(year, k = 10, shape = "decreasing") + ar1(year), lake)
  expect_converged(y ~ ps(x, k = 10, shape = "increasing") + (1 | g), groups)
})

test_that("both samplers draw from the documented posterior", {
  skip_on_cran()
  counts <- function(rows, f) data.frame(x = 1:rows, y = stats::qpois((1:rows * 0.618) %% 1, exp(f(1:rows / rows))))
  few <- counts(12, function(x) 0.5 + 2 * pmax(x - 0.5, 0))
  # On so many rows lambda moves by a likeness of the posterior. They also press the curve against its shape.
  many <- counts(310, function(x) -0.6 * x)
  cases <- list(
    list(data = few, shape = "increasing", signs = c(1, 0)), list(data = few, shape = "concave", signs = c(0, -1)),
    list(data = few, shape = c("increasing", "convex"), signs = c(1, 1)),
    list(data = many, shape = "increasing", signs = c(1, 0))
  )
  for (case in cases) {
    exact <- withr::with_seed(1, oracle_shape_moments(case$data, 5, case$signs))
    expect_gt(exact$ess, 1000)
    for (sampler in c("blocked", "gibbs")) {
      fit <- shaped_fit(
        y ~ ps(x, k = 5, shape = case$shape), case$data, poisson(), 10100,
        prior = gsbps_prior(10, 10, 10), sampler = sampler
      )
      found <- monte_carlo_means(shape_probes(pooled_draws(fit, 2:6), pooled_draws(fit, "lambda_x")), 1)
      expect_gt(min(found$ess), 400)
      expect_lt(max(abs(found$mean - exact$mean) / sqrt(found$se^2 + exact$se^2)), monte_carlo_bound)
    }
  }
})
