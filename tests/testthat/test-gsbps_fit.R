test_that("a default fit is an mcmc.list with 1,000 effective draws of everything", {
  fit <- expect_silent(gsbps_fit(y ~ ps(x, k = 8), wave_data(), seed = 1))
  expect_s3_class(fit, c("gsbps", "mcmc.list"), exact = TRUE)
  expect_identical(coda::varnames(fit), c(paste0("theta[", 1:8, "]"), "lambda", "delta"))
  expect_identical(c(coda::nchain(fit), coda::niter(fit)), c(4L, 1000L))
  draws <- posterior::as_draws_array(fit)
  expect_gt(min(apply(draws, 3, posterior::ess_bulk), apply(draws, 3, posterior::ess_tail)), 1000)
})

test_that("the seed alone decides the draws", {
  fit <- short_fit(cores = 1)
  expect_identical(without_call(short_fit(cores = 2)), without_call(fit))
  expect_false(any(as.matrix(short_fit(seed = 2)) == as.matrix(fit)))
  expect_false(any(fit[[1]] == fit[[2]]))
  expect_identical(short_fit(chains = 1)[[1]], fit[[1]])
})

test_that("seeds that differ only in sign or in high bits give different draws", {
  first_draw <- function(seed) short_fit(seed = seed, iter = 51, chains = 1)[[1]][1, 1]
  expect_length(unique(vapply(c(0, 1, -1, 2^31, 2^31 + 1, 2^32 + 1, 2^53 - 1, 1 - 2^53), first_draw, 0)), 8)
})

test_that("set.seed() governs a fit without a seed, and the fit records the seed that it drew", {
  fit <- withr::with_seed(5, short_fit(seed = NULL))
  expect_identical(withr::with_seed(5, short_fit(seed = NULL)), fit)
  expect_false(identical(withr::with_seed(6, short_fit(seed = NULL))[[1]], fit[[1]]))
  expect_identical(short_fit(seed = fit_info(fit)$settings$seed)[[1]], fit[[1]])
})

test_that("a given seed leaves R's random numbers alone", {
  withr::local_seed(1)
  before <- get(".Random.seed", globalenv())
  short_fit()
  expect_identical(get(".Random.seed", globalenv()), before)
})

test_that("thinning keeps every thin-th iteration, also when it does not divide the length", {
  whole <- short_fit()
  thinned <- short_fit(thin = 7)
  expect_identical(coda::mcpar(thinned[[1]]), c(57, 148, 7))
  expect_identical(as.matrix(thinned), as.matrix(window(whole, start = 57, thin = 7)))
  expect_identical(fit_info(thinned)$log_posterior, fit_info(whole)$log_posterior[seq(7, 100, by = 7), ])
})

test_that("the shortest runs are valid coda objects", {
  for (draws in c(1L, 10L)) {
    fit <- short_fit(iter = draws, warmup = 0, chains = 1)
    expect_identical(fit[[1]], coda::mcmc(as.matrix(fit)))
    expect_identical(dim(fit_info(fit)$log_posterior), c(draws, 1L))
  }
})

test_that("starting values apply to all chains, or to each its own", {
  first_lambda <- function(init) {
    unname(pooled_draws(short_fit(iter = 1, warmup = 0, sampler = "gibbs", init = init), "lambda")[, 1])
  }
  flat <- list(theta = rep(0.001, 8))
  rough <- list(theta = rep(c(-20, 20), 4))
  expect_true(all(first_lambda(flat) > 100 * first_lambda(rough)))
  expect_identical(first_lambda(list(flat, rough)), c(first_lambda(flat)[1], first_lambda(rough)[2]))
  expect_identical(first_lambda(list(NULL, rough)), c(first_lambda(NULL)[1], first_lambda(rough)[2]))
  expect_identical(first_lambda(c(lambda = 3)), first_lambda(list(lambda = 3)))
})

test_that("a misspelt argument is named, with what to write", {
  data <- wave_data()
  expect_error(gsbps_fit(y ~ ps(x), data, famliy = "negbin"), "`famliy`. Write `family`", class = "gsbps_error")
  expect_error(gsbps_fit(y ~ ps(x), data, K = 30), "inside the smooth: `ps\\(x, k = ", class = "gsbps_error")
  expect_error(gsbps_fit(y ~ ps(x), data, burnin = 10), "Write `warmup`", class = "gsbps_error")
  expect_error(gsbps_fit(y ~ ps(x), data, iters = 10), "Write `iter`", class = "gsbps_error")
  expect_error(gsbps_fit(y ~ ps(x), data, wieghts = no_such_column), "Write `weights`", class = "gsbps_error")
})
