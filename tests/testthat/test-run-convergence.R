autoregressive_chains <- function(chains, length, correlations) {
  lapply(seq_len(chains), function(chain) {
    draws <- vapply(correlations, function(r) as.numeric(stats::filter(rnorm(length), r, "recursive")), numeric(length))
    structure(draws, dimnames = list(NULL, paste0("v", seq_along(correlations))))
  })
}

judged <- function(chains) {
  new_fit(chains, list(settings = run_settings(seed = 1), diagnostics = diagnose_chains(new_bridge(), chains)))
}

test_that("the diagnostics are those of the posterior package, up to Java's grouping of ranks into bins", {
  chains <- withr::with_seed(1, autoregressive_chains(4, 501, c(-0.3, 0, 0.5, 0.95)))
  draws <- posterior::as_draws_array(chains |> lapply(coda::mcmc) |> coda::mcmc.list())
  expected <- sapply(list(posterior::rhat, posterior::ess_bulk, posterior::ess_tail), function(f) apply(draws, 3, f))
  diagnostics <- fit_info(judged(chains))$diagnostics
  expect_lt(max(abs(diagnostics[, "rhat"] - expected[, 1])), 0.002)
  expect_lt(max(abs(diagnostics[, c("ess_bulk", "ess_tail")] / expected[, 2:3] - 1)), 0.05)
})

test_that("each kind of failure warns and names the parameter", {
  good <- withr::with_seed(1, autoregressive_chains(4, 1000, c(0, 0.3)))
  expect_silent(warn_if_unconverged(judged(good)))
  warns <- function(chains, message) {
    expect_warning(warn_if_unconverged(judged(chains)), message, class = "gsbps_convergence_warning")
  }
  warns(withr::with_seed(1, autoregressive_chains(4, 1000, c(0, 0.95))), "`v2` has [0-9]+ effective draws")
  warns(c(good[-1], list(sweep(good[[1]], 2, c(0, 2), "+"))), "R-hat of `v2` is 1\\.")
  warns(c(good[-1], list(sweep(good[[1]], 2, c(5, 1), "*"))), "R-hat of `v1` is 1\\.")
  warns(lapply(good, cbind, stuck = 1), "`stuck` has too few distinct draws")
})

test_that("thousands of well mixed parameters do not warn by chance", {
  skip_on_cran()
  chains <- withr::with_seed(1, autoregressive_chains(4, 1000, rep(0.5, 2000)))
  fit <- judged(chains)
  expect_true(has_converged(fit))
  last <- lapply(chains, function(chain) chain[, 2000, drop = FALSE])
  expect_identical(fit_info(fit)$diagnostics[2000, ], fit_info(judged(last))$diagnostics[1, ])
})

test_that("following the warning's advice ends it", {
  arguments <- list(y ~ ps(x, k = 8), wave_data(), iter = 150, warmup = 100, seed = 1)
  warning <- expect_warning(fit <- do.call(gsbps_fit, arguments), "gsbps_convergence", class = "gsbps_warning")
  expect_s3_class(warning, "gsbps_convergence_warning")
  advice <- regmatches(warning$message, regexpr("gsbps_continue\\([^)]*\\)", warning$message))
  expect_silent(eval(str2lang(advice)))
  expect_warning(do.call(gsbps_fit, c(arguments, sampler = "gibbs")), "sampler = \"blocked\"")
})

test_that("a default run that mixes too slowly is lengthened into exactly the longer, thinned run", {
  settings <- modifyList(run_settings(iter = 351, warmup = 50, chains = 2, seed = 1), list(doublings = 2L))
  lengthened <- ignoring_convergence(sample_model(fit_model(short_fit()), settings, quote(f())))
  expect_identical(without_call(lengthened), without_call(short_fit(iter = 50 + 4 * 301, thin = 4)))
})

test_that("lengthening stops at enough draws, at its last doubling and at the bound on work", {
  settings <- run_settings(seed = 1)
  ess <- function(value) cbind(rhat = 1, ess_bulk = 5000, ess_tail = value)
  expect_true(should_double(settings, ess(1100), 1000))
  expect_true(should_double(settings, ess(NaN), 1000))
  expect_false(should_double(settings, ess(1300), 1000))
  expect_false(should_double(settings, ess(1100), 0.6 * most_work))
  expect_false(should_double(modifyList(settings, list(doublings = 0L)), ess(1100), 1000))
})

test_that("the work that bounds a run counts long trajectories and factorisations, not only rows", {
  work_of <- function(formula, data, family) {
    run <- new.env()
    run$job <- with_settings(
      new_job(suppressWarnings(model_of(formula, data, family)), quote(gsbps_fit())),
      run_settings(chains = 1, iter = 500, seed = 1)
    )
    withr::defer(close_run(run))
    open_run(run, 1, 0)
    while (is.null(run$fit)) advance_run(run, 50)
    run$job$work
  }
  data <- data.frame(x = 1:60, u = (1:60 * 0.618) %% 1, mixed = 10 + 1:60 %% 3, separated = 20 * (1:60 > 30))
  plain <- work_of(cbind(mixed, 20 - mixed) ~ ps(x), data, binomial())
  expect_gt(work_of(cbind(separated, 20 - separated) ~ ps(x), data, binomial()), 3 * plain)
  expect_gt(work_of(cbind(mixed, 20 - mixed) ~ ps(x, k = 60) + ps(u, k = 60), data, binomial()), 20 * plain)
})
