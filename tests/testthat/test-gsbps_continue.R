test_that("500 draws and 500 more equal 1,000", {
  for (sampler in c("blocked", "gibbs")) {
    run <- function(iter) short_fit(iter, chains = 1, family = "negbin", sampler = sampler, init = list(rho = 2))
    expect_identical(ignoring_convergence(gsbps_continue(run(550), 500)), run(1050))
  }
})

test_that("continuing is exact for every kind of term, on a standardised scale", {
  data <- transform(wave_data(), g = gl(4, 10), z = (seq_along(x) * 0.382) %% 1)
  formula <- y ~ I(x * z) + ps(x, k = 6, adaptive = TRUE) + ps(z, k = 6, cyclic = TRUE) + re(g)
  run <- function(iter) gsbps_fit(formula, data, "student", iter = iter, warmup = 30, chains = 2, seed = 1)
  ignoring_convergence(expect_identical(gsbps_continue(run(57), 43), run(100)))
})

test_that("thinning carries on across pieces that it does not divide", {
  ignoring_convergence({
    pieces <- Reduce(gsbps_continue, c(1, 0, 9, 30), short_fit(60, thin = 7))
    expect_identical(pieces, short_fit(100, thin = 7))
  })
})

test_that("by default a fit doubles its draws, and a subclass keeps its class and data", {
  fit <- short_fit()
  settings <- run_settings(iter = 150, warmup = 50, chains = 2, seed = 1)
  special <- ignoring_convergence(sample_model(fit_model(fit), settings, quote(f()), "special", list(a = 1)))
  longer <- ignoring_convergence(gsbps_continue(special))
  expect_s3_class(longer, c("special", "gsbps", "mcmc.list"), exact = TRUE)
  expect_identical(fit_info(longer)$a, 1)
  expect_identical(as.matrix(longer), as.matrix(short_fit(250)))
})

test_that("a stopped run gives its draws so far, and can be finished", {
  skip_on_cran()
  whole <- short_fit(1e5)
  stop_at_batch(short_fit(1e5), 2)
  so_far <- ignoring_convergence(gsbps_continue(iter = 0))
  expect_lt(end(so_far), 1e5)
  expect_identical(as.matrix(so_far), as.matrix(window(whole, end = end(so_far))))
  expect_identical(gsbps_continue(), whole)
  expect_error(gsbps_continue(), "no interrupted run", class = "gsbps_error")
})

test_that("what cannot be continued is refused", {
  fit <- short_fit()
  expect_error(gsbps_continue(window(fit, start = 100), 10), "`fit` must be a whole fit", class = "gsbps_error")
  expect_error(gsbps_continue(fit, -1), "`iter` must be a whole number", class = "gsbps_error")
  expect_error(gsbps_continue(fit, iters = 10), "Write `iter`", class = "gsbps_error")
  fit[[2]] <- NULL
  expect_error(gsbps_continue(fit, 10), "all of its chains", class = "gsbps_error")
})
