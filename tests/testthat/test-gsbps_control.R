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
