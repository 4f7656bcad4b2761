# Densities and epidemic curves have their own predict(), so the shared verbs must reach the counts without it.

expect_verbs_work <- function(fit, counts) {
  local_null_device()
  expect_equal(fitted(fit) + residuals(fit), counts)
  expect_identical(is.na(residuals(fit, "quantile")), is.na(counts))
  expect_identical(nobs(fit), sum(!is.na(counts)))
  expect_equal(generics::augment(fit)$.fitted, fitted(fit))
  expect_gt(generics::glance(fit)$edf, 2)
  expect_identical(dim(suppressWarnings(loo::waic(fit))), c(400L, nobs(fit)))
  expect_output(print(summary.gsbps(fit)), "Geweke")
  for (type in c("trace", "residuals")) expect_silent(plot(fit, type = type))
  updated <- ignoring_convergence(do.call(update, list(fit, chains = 1), envir = parent.frame()))
  expect_identical(class(updated), class(fit))
  expect_identical(updated[[1]], fit[[1]])
  expect_refusal(update(fit, . ~ . + z), "not made from a formula")
}

skip_on_cran()
skip_if_not_installed("generics")
skip_if_not_installed("loo")

test_that("the verbs work on an epidemic curve", {
  cases <- round(5 + 60 * exp(-((1:30 - 15) / 6)^2))
  cases[20] <- NA
  fit <- quietly(gsbps_rt(cases, short_si, NULL, "renewal", 8, chains = 2, iter = 400, seed = 1, cores = 1))
  counts <- replace(cases, !fit_epidemic(fit)$usable, NA)
  expect_verbs_work(fit, counts)
  expect_identical(is.na(simulate(fit, seed = 1)$sim_1), is.na(counts))
})

test_that("the verbs work on the totals of the latent model", {
  file <- reported_epidemic(rep(1.05, 42), rhythm = TRUE, open = function(day) day != 7)
  fit <- quietly(gsbps_rt(file, short_si, delay = c(0.6, 0.4), chains = 2, iter = 400, seed = 1, cores = 1))
  counts <- replace(file$cases, c(1, which(file$cases == 0)), NA)
  suppressMessages(expect_verbs_work(fit, counts))
  expect_identical(is.na(simulate(fit, seed = 1)$sim_1), is.na(counts))
  expect_lt(abs(mean(residuals(fit, "pearson")^2, na.rm = TRUE) - 0.8), 0.4)
})

test_that("the verbs work on a density", {
  fit <- ignoring_convergence(gsbps_density(faithful$waiting, k = 12, chains = 2, iter = 400, seed = 1, cores = 1))
  counts <- model.frame(fit)[[1]]
  expect_equal(sum(counts), nrow(faithful))
  expect_verbs_work(fit, counts)
})
