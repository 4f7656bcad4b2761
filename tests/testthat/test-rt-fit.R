expect_near_truth <- function(rt, truth, error) {
  expect_lt(max(abs(rt$fit - truth) / rt$se, na.rm = TRUE), 4)
  expect_lt(sqrt(mean((rt$fit / truth - 1)^2, na.rm = TRUE)), error)
}

test_that("both models recover Rt", {
  expect_near_truth(rt_of(falling_fit()), falling_rt, 0.08)
  expect_near_truth(rt_of(falling_fit("curve"))[-(1:7), ], falling_rt[-(1:7)], 0.08)
})

test_that("the renewal model follows a step", {
  set.seed(2)
  truth <- rep(c(1.8, 0.7), c(22, 13))
  rt <- rt_of(quick_rt(renewal_cases(truth, first = 100, size = 1000), short_si))
  expect_gt(rt$lower[21], 1.5)
  expect_lt(rt$upper[24], 0.9)
})

test_that("the curve model is the paper's, with the priors of EpiLPS", {
  direct <- suppressWarnings(gsbps_fit(
    cases ~ ps(time, k = 30), list(cases = falling_cases, time = falling_days), "negbin",
    gsbps_prior(a_delta = 10, b_delta = 10, nu = 2), chains = 2, iter = 500, cores = 1, seed = 1
  ))
  expect_equal(pooled_draws(falling_fit("curve")), pooled_draws(direct))
})

test_that("an Rt fit is a fit: coda takes it, and it can be saved and continued", {
  fit <- falling_fit()
  expect_s3_class(fit, c("gsbps_rt", "gsbps", "mcmc.list"), exact = TRUE)
  expect_named(coda::effectiveSize(fit[, c("lambda_time", "rho")]), c("lambda_time", "rho"))
  restored <- unserialize(serialize(fit, NULL))
  expect_identical(as.data.frame(restored), as.data.frame(fit))
  expect_lt(length(serialize(fit_model(fit), NULL)), 5e4)
  continued <- suppressWarnings(gsbps_continue(restored, 50, cores = 1))
  expect_identical(rt_of(continued), rt_of(quick_rt(falling_cases, short_si, falling_days, iter = 550)))
})

test_that("missing counts are left out and predicted", {
  gaps <- c(12, 20, 21, 40)
  cases <- replace(falling_cases, gaps, NA)
  for (model in c("renewal", "curve")) {
    fit <- quick_rt(cases, short_si, model = model)
    expect_false(any(gaps %in% fit_model(fit)$frame$time))
    predicted <- predict(fit, gaps, interval = "prediction")
    expect_lt(max(abs(predicted$fit - falling_cases[gaps]) / predicted$se), 4)
    expect_lt(max(predicted$se / predicted$fit), 0.3)
    expect_near_truth(rt_of(fit)[-(1:7), ], falling_rt[-(1:7)], 0.08)
  }
})

test_that("every day keeps its row, and Rt is NA where nobody is infectious", {
  cases <- c(0, 0, 0, 4, 1, 3, 2, 4, 1, 1, numeric(14), 3, 1, 2, 3, 5, 4)
  for (model in c("renewal", "curve")) {
    rt <- rt_of(quick_rt(cases, short_si, model = model))
    expect_equal(rt$time, 1:30)
    expect_true(all(is.na(rt[c(1:5, 16:26), -1])))
    expect_true(all(is.finite(as.matrix(rt[c(6:14, 27:30), ]))))
  }
})

test_that("a handful of cases gives a finite Rt, and no transmission at all is refused", {
  skip_on_cran()
  for (model in c("renewal", "curve")) {
    fit <- suppressWarnings(quick_rt(c(2, 0, 1, numeric(17)), short_si, model = model), "gsbps_undetermined_warning")
    expect_lt(max(rt_of(fit)$fit, na.rm = TRUE), 5)
  }
  expect_refusal_text(gsbps_rt(c(3, numeric(19)), short_si), "no transmission")
})

test_that("a start in mid-outbreak does not inflate Rt", {
  set.seed(3)
  cases <- renewal_cases(rep(1.3, 70), long_si, first = 1000, size = 500)[41:70]
  for (model in c("renewal", "curve")) {
    fit <- quick_rt(cases, long_si, model = model)
    expect_near_truth(rt_of(fit), 1.3, 0.08)
    expect_lte(sum(is.na(rt_of(fit)$fit)), 8)
  }
  expect_output(print(fit), "Unseen cases before day 1")
  expect_gt(rt_of(quick_rt(cases, long_si, start = "first"))$lower[8], 2)
})

test_that("imported cases infect but are not credited to local infectors", {
  skip_on_cran()
  set.seed(4)
  imported <- rpois(35, 60)
  local <- renewal_cases(rep(0.6, 35), first = 0, size = 500, imported = imported)
  for (model in c("renewal", "curve")) {
    expect_near_truth(rt_of(quick_rt(local, short_si, model = model, imported = imported))[-(1:7), ], 0.6, 0.12)
  }
})

test_that("a day-of-week effect is kept in the cases and out of Rt", {
  skip_on_cran()
  set.seed(5)
  pattern <- rep(c(1.5, 1.2, 1.1, 1.1, 1.1, 0.6, 0.4), length.out = 40)
  truth <- renewal_cases(c(rep(1.8, 7), falling_rt), size = NULL)[-(1:7)]
  cases <- rpois(40, truth * pattern)
  for (model in c("renewal", "curve")) {
    fit <- quick_rt(cases, short_si, falling_days, model, weekday = TRUE)
    expect_near_truth(rt_of(fit)[-(1:7), ], falling_rt[-(1:7)], 0.04)
    expect_equal(predict(fit)[-(1:7)], (truth * pattern)[-(1:7)], tolerance = 0.04)
  }
  ahead <- predict(fit, horizon = 4)[40:44]
  expect_equal(ahead[4] / ahead[3] / (ahead[5] / ahead[4]), (1.5 / 0.4) / (1.2 / 1.5), tolerance = 0.15)
})

test_that("weekly totals give the Rt and the growth of the daily epidemic", {
  daily <- renewal_cases(rep(1.2, 84), first = 500, size = NULL)
  totals <- round(colSums(matrix(daily, 7)))
  for (model in c("renewal", "curve")) {
    expect_message(fit <- quick_rt(totals, short_si, as.Date("2020-01-06") + 7 * 0:11, model, k = 8), "week")
    table <- as.data.frame(fit, horizon = 1)
    expect_equal(table$rt[4:11], rep(1.2, 8), tolerance = 0.02)
    expect_equal(table$growth[4:11], rep(log(daily[84] / daily[83]), 8), tolerance = 0.1)
    expect_equal(table$expected[13], totals[12]^2 / totals[11], tolerance = 0.15)
  }
  expect_output(print(fit), "in the week of 2020-03-23")
})

test_that("the data sets of EpiEstim go in as they are", {
  # Its data need no namespace, which is slow to load.
  skip_if(!nzchar(system.file(package = "EpiEstim")), "EpiEstim is not installed")
  sets <- new.env()
  data(list = c("Flu2009", "Flu1918", "SARS2003"), package = "EpiEstim", envir = sets)
  expect_message(fit <- quick_rt(sets$Flu2009$incidence, sets$Flu2009$si_distr), "lag 0")
  expect_identical(rt_of(expect_silent(quick_rt(sets$Flu2009))), rt_of(fit))
  skip_on_cran()
  for (set in as.list(sets)) {
    weekly <- suppressWarnings(suppressMessages(EpiEstim::estimate_R(
      set$incidence, "non_parametric_si", config = EpiEstim::make_config(list(si_distr = set$si_distr))
    )))$R
    ours <- rt_of(quick_rt(set))$fit[weekly$t_end - 3]
    expect_lt(median(abs(log(ours / weekly$`Median(R)`)), na.rm = TRUE), 0.2)
  }
})

test_that("`by` fits each series, and one that fails loses no other", {
  long <- data.frame(on = falling_days[1:20], region = rep(1:3, each = 20), n = append(falling_cases, numeric(20), 20))
  expect_warning(fits <- quick_rt(long, short_si, by = region), "all zeros", class = "gsbps_group_warning")
  expect_named(fits, c("1", "3"))
  table <- as.data.frame(fits)
  expect_equal(table$cases, falling_cases)
  expect_equal(table$rt[-c(1:7, 21:27)], falling_rt[-c(1:7, 21:27)], tolerance = 0.1)
  kept <- long[long$region == 3, ]
  alone <- quick_rt(kept$n, short_si, kept$on, by = kept$region)
  expect_identical(pooled_draws(alone[[1]]), pooled_draws(fits[["3"]]))
  expect_refusal_text(gsbps_rt(long, short_si, by = area), "`by` must name columns")
})

test_that("bad arguments are refused by name", {
  expect_refusal_text(gsbps_rt(falling_cases), "`si` is missing")
  expect_refusal_text(gsbps_rt(si = short_si), "`incidence` is missing")
  expect_refusal_text(gsbps_rt(falling_cases, short_si, K = 20), "Write `k`")
  expect_refusal_text(gsbps_rt(falling_cases, short_si, k = 1e6), "at most 2,000")
  expect_refusal_text(gsbps_rt(falling_cases, short_si, model = "cori"), "\"renewal\", \"curve\"")
  expect_refusal_text(gsbps_rt(falling_cases, short_si, prior = list(phi = 2)), "`phi`")
  expect_refusal_text(gsbps_rt(falling_cases[1:10], short_si, weekday = TRUE), "at least 14 days, not 10")
  expect_refusal_text(gsbps_rt(c(numeric(9), 5), short_si), "follow earlier cases")
  expect_refusal_text(gsbps_rt(rep(5, 5001), short_si), "limit is 5,000")
})

test_that("a prior replaces only the values that it names", {
  prior <- fit_model(quick_rt(falling_cases, short_si, prior = gsbps_prior(adaptive_df = 7), iter = 20))$prior
  expect_equal(prior[c("adaptive_df", "epsilon")], list(adaptive_df = 7, epsilon = renewal_prior$epsilon))
})
