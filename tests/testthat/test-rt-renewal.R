# These series are not all such as the renewal model is meant for.
direct_rt <- function(...) {
  suppressWarnings(quick_rt(...), "gsbps_reporting_warning")
}

renewal_error <- function(cases, truth, ...) {
  mean((rt_of(direct_rt(cases, short_si, model = "renewal", ...))$fit - truth)[-(1:7)]^2)
}

test_that("a steady Rt has a smaller error than under the general prior or one that expects a rough curve", {
  skip_on_cran()
  withr::local_seed(1)
  priors <- list(
    default = gsbps_prior(), general = gsbps_prior(epsilon = 0, adaptive_df = 6),
    rough = gsbps_prior(a_delta = 1, b_delta = 120, epsilon = 1e-3, adaptive_df = 1, adaptive_shape = Inf)
  )
  errors <- rowMeans(replicate(12, {
    cases <- renewal_cases(rep(1.1, 60), first = 300)
    vapply(priors, function(prior) renewal_error(cases, 1.1, prior = prior), 0)
  }))
  expect_lt(errors[["default"]], errors[["general"]])
  expect_lt(errors[["default"]], errors[["rough"]])
})

test_that("reporting noise does not pass for changes of a steady Rt", {
  withr::local_seed(1)
  errors <- replicate(6, {
    reports <- rnbinom(80, size = 50, mu = renewal_cases(rep(1.05, 80), first = 1000, size = NULL))
    renewal_error(reports, 1.05)
  })
  expect_lt(sqrt(mean(errors)), 0.015)
})

test_that("a lockdown in large counts is placed to within two days", {
  withr::local_seed(1)
  truth <- rep(c(1.8, 0.7), c(22, 18))
  rt <- rt_of(direct_rt(renewal_cases(truth, size = 500), short_si, model = "renewal"))
  expect_lt(max(abs(rt$fit / truth - 1)[c(15:20, 25:35)]), 0.1)
})

for (model in c("renewal", "curve")) {
  test_that(paste("the", model, "model fits the open days of a week whose weekends are always 0"), {
    withr::local_seed(1)
    days <- as.Date("2021-02-01") + 0:69
    open <- rep(rep(c(TRUE, FALSE), c(5, 2)), 10)
    # The first days are dropped, because no smooth curve follows the fall from the index cases.
    expected <- renewal_cases(rep(1.1, 84), first = 1000, size = NULL)[-(1:14)] * open * 7 / 5
    seen <- 1:63
    # The last forecast errs by nearly all that is allowed, so the run is long enough to add little of its own.
    fit <- direct_rt(rpois(63, expected[seen]), short_si, days[seen], model, weekday = TRUE, iter = 10250)
    # A factor for a closed day has no finite estimate, and chasing it is what makes a run long.
    expect_length(grep("^weekday", coda::varnames(fit)), 4)
    expect_lt(max(abs(rt_of(fit)$fit[15:63] - 1.1)), 0.05)

    cases <- predict(fit, interval = "prediction", horizon = 7)
    scored <- seq_along(days) > 14
    expect_lt(max(abs(cases$fit / expected - 1)[scored & open]), 0.1)
    expect_true(all(cases$lower <= expected & expected <= cases$upper | seq_along(days) %in% seen))
    expect_lt(max(cases$fit[scored & !open]), 1e-6)
    expect_equal(max(cases$upper[scored & !open]), 0)
  })
}
