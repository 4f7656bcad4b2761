test_that("past errors compare what came with what a true refit would have expected", {
  skip_on_cran()
  errors <- past_errors(rising_nowcast())
  for (back in c(1, 5)) {
    origin <- first_onset + 41 - back
    refit <- quick_nowcast(rising_cases, now = origin, max_delay = 5, iter = 1000)
    cells <- window_cells(fit_triangle(refit))
    cells <- cells[is.na(cells$count) & cells$time + cells$delay <= origin + back, ]
    since <- subset(rising_cases, onset <= origin & report > origin & report <= origin + back)
    own <- errors[errors$back == back, ]
    ages <- list(0, 1, 2:3, 4)
    expect_equal(own$came, vapply(ages, function(age) sum(as.numeric(origin - since$onset) %in% age), 0))
    for (i in seq_along(ages)) {
      means <- predict.gsbps(refit, cells[as.numeric(origin - cells$time) %in% ages[[i]], ], draws = TRUE)
      logs <- log(rowSums(means))
      variance <- var(logs) + mean(rowSums(means^2) / rowSums(means)^2 / pooled_draws(refit, "rho"))
      # One step at fixed hyperparameters is an approximation, so it is judged against the posterior's own spread.
      expect_lt(abs(log(own$expected[i]) - mean(logs)) / sd(logs), 0.5)
      expect_lt(abs(log(own$variance[i] / variance)), log(2))
    }
  }
})

test_that("the shared factor's scale follows the past errors, and the latest most", {
  scale_of <- function(errors) sum(shared_error_grid * scale_posterior(errors))
  past <- function(logs) data.frame(back = 2 * 1:10, came = round(1e4 * exp(logs)), expected = 1e4, variance = 1e-4)
  signs <- rep(c(-1, 1), 5)
  expect_lt(scale_of(past(0 * signs)), 0.03)
  expect_equal(scale_of(past(0.4 * signs)), 0.4, tolerance = 0.15)
  expect_gt(scale_of(past(0.4 * signs * (1:10 <= 3))), 1.5 * scale_of(past(0.4 * signs * (1:10 > 7))))
  expect_equal(scale_posterior(NULL), proportions(dt(shared_error_grid / 0.15, 3)))
})
