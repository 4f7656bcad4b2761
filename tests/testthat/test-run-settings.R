lengths_of <- function(...) {
  unlist(run_settings(..., seed = 1)[c("iter", "warmup", "doublings")], use.names = FALSE)
}

test_that("default lengths follow the sampler, the chains and the thinning", {
  expect_identical(lengths_of(), c(1250L, 250L, 5L))
  expect_identical(lengths_of(chains = 1), c(4250L, 250L, 5L))
  expect_identical(lengths_of(chains = 8, thin = 3, warmup = 10), c(3010L, 10L, 5L))
  expect_identical(lengths_of(sampler = "gibbs"), c(15000L, 5000L, 0L))
})

test_that("a given iter is final, and warm-up leaves room in it", {
  expect_identical(lengths_of(iter = 2000), c(2000L, 250L, 0L))
  expect_identical(lengths_of(iter = 100), c(100L, 50L, 0L))
  expect_identical(lengths_of(iter = 1), c(1L, 0L, 0L))
  expect_identical(lengths_of(iter = 3000, sampler = "gibbs"), c(3000L, 1000L, 0L))
})

test_that("bad settings name the argument, the rule and the value", {
  refuses <- function(message, ...) expect_error(run_settings(...), message, class = "gsbps_error")
  refuses("`sampler` must be one of \"blocked\", \"gibbs\", not \"nuts\"", sampler = "nuts")
  refuses("`chains` must be a whole number of at least 1, not 0", chains = 0)
  refuses("`iter` must be more than `warmup` \\(500\\), which it includes, not 500", iter = 500, warmup = 500)
  refuses("`warmup` must be a whole number of at least 0, not -1", warmup = -1)
  refuses("`thin` must be at most .* \\(10\\), not 11", iter = 20, thin = 11)
  refuses("`seed` must be .*, not 1.5", seed = 1.5)
  refuses("`seed` must be .*, not NA", seed = NA)
  refuses("`cores` must be a whole number of at least 1, not \"2\"", cores = "2")
  refuses("`progress` must be TRUE or FALSE", progress = "yes")
  refuses("`init` must be a named list", init = "random")
  refuses("each of the 4 chains, not 2", init = list(list(lambda = 1), list(lambda = 2)))
  refuses("`control` must be made by gsbps_control", control = 3)
  refuses("gsbps_continue\\(\\) has no argument `sead`. Write `seed`", sead = 1, caller = "gsbps_continue")
})

test_that("the default number of cores follows mc.cores and the machine, and is at most 2 under check", {
  withr::local_envvar(`_R_CHECK_LIMIT_CORES_` = NA, `_R_CHECK_PACKAGE_NAME_` = NA)
  withr::local_options(mc.cores = NULL)
  expect_identical(choose_cores(NULL, 16L), 16L)
  expect_identical(choose_cores(64L, 16L), 16L)
  expect_identical(withr::with_options(list(mc.cores = 3), choose_cores(NULL, 16L)), 3L)
  expect_identical(withr::with_envvar(c(`_R_CHECK_LIMIT_CORES_` = "TRUE"), choose_cores(NULL, 16L)), 2L)
  expect_identical(withr::with_envvar(c(`_R_CHECK_PACKAGE_NAME_` = "gsbps"), choose_cores(NULL, 16L)), 2L)
})

test_that("the defaults are the paper's constants", {
  expect_identical(unclass(gsbps_control()), list(
    ars_spread = 2, ars_points = 5L, bracket_margin = 1, grid_points = 100L, grid_cutoff = log(0.01), grid = "even"
  ))
  expect_output(print(gsbps_control()), "grid_cutoff +-4.605")
})

test_that("each constant reaches the sampler", {
  draws <- function(...) short_fit(family = "negbin", sampler = "gibbs", chains = 1, control = list(...))[[1]]
  default <- draws()
  changes <- list(ars_spread = 1, ars_points = 2, grid_points = 5, grid_cutoff = -20, grid = "dense")
  for (name in names(changes)) expect_false(identical(do.call(draws, changes[name]), default), label = name)
})

test_that("bad constants are refused", {
  expect_error(gsbps_control(grid_cutoff = 0.01), "negative number, such as log", class = "gsbps_error")
  expect_error(gsbps_control(ars_points = 1), "at least 2, not 1", class = "gsbps_error")
  expect_error(gsbps_control(grid_points = 1e9), "at most 10,000", class = "gsbps_error")
  expect_error(gsbps_control(bracket_margin = 0), "positive", class = "gsbps_error")
  expect_error(gsbps_control(gridpoints = 10), "Write `grid_points`", class = "gsbps_error")
})
