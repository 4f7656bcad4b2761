test_that("the comparison measures differences in posterior standard deviations", {
  fit <- falling_fit("curve")
  ours <- comparable_summaries(fit)
  moved <- function(centre, day, sds) {
    rt <- ours$rt[[centre]] + sds * ours$rt$se * (1:40 == day) + 50 * (1:40 <= 7)
    data.frame(R = rt, Rq0.025 = rt - 1, Rq0.975 = rt + 1)
  }
  theta <- colMeans(pooled_draws(fit, 1:30))
  comparison <- new_comparison(fit, list(
    gsbps = list(value = ours, seconds = 1),
    estimR = list(value = list(thetahat = theta, RLPS = moved("median", 12, -2)), seconds = 2),
    estimRmcmc = list(value = list(RLPS = moved("fit", 30, 0.5)), seconds = 30)
  ))
  expect_equal(comparison$curve$estimR, exp(unname(predict(fit, type = "link"))))
  expect_equal(comparison$difference$largest[2:3], c(2, 0.5))
  expect_equal(comparison$difference$time[2:3], falling_days[c(12, 30)])
  expect_true(all(is.na(comparison$rt$estimRmcmc[1:7])))
  expect_output(print(comparison), "Rt by estimR +2.00 on 2021-02-12.*estimRmcmc +30.00")
  withr::local_pdf(NULL)
  expect_invisible(plot(comparison))
  plot(comparison, "rt")
  expect_lt(par("usr")[4], 5)
})

test_that("what EpiLPS cannot fit in the same way is refused", {
  compare <- function(...) suppressMessages(gsbps_compare_epilps(...))
  expect_refusal_text(compare(replace(falling_cases, 9, NA), short_si), "none on day 9")
  expect_refusal_text(compare(falling_cases, short_si, dates = 7 * 1:40), "daily counts")
  expect_refusal_text(compare(data.frame(local = falling_cases, imported = 1), short_si), "local cases only")
  expect_refusal_text(compare(falling_cases, serial_interval(mean = 3, sd = 1, mean_se = 1)), "`mean_se`")
  expect_refusal_text(compare(falling_cases[1:20], long_si), "as many days (20) as lags of `si` (25)")
  expect_refusal_text(compare(falling_cases, short_si, niter = 1000), "`niter`")
  expect_refusal_text(require_epilps(installed = FALSE), "install.packages(\"EpiLPS\")")
})

test_that("EpiLPS has the priors, basis, lags and first week that the comparison assumes", {
  skip_if_not_installed("EpiLPS")
  prior <- fit_model(falling_fit("curve"))$prior
  ours <- with(prior, list(a_delta = a_delta, b_delta = b_delta, phi = nu, a_rho = a_rho, b_rho = b_rho))
  expect_equal(EpiLPS::Rmodelpriors(), ours)
  theirs <- EpiLPS::estimR(falling_cases, short_si, K = 30)
  curve <- epilps_curve(falling_fit("curve"), theirs$thetahat)
  expect_equal(theirs$RLPS$R, c(curve[1], (curve / drop(weigh_past(curve, short_si)))[-1]))
  # At its mode, the score of our likelihood balances our penalty.
  term <- fit_model(falling_fit("curve"))$terms[[1]]
  score <- (falling_cases - curve) / (1 + curve / theirs$NegBinoverdisp)
  penalty <- crossprod(diff(diag(term$k), differences = term$order)) + diag(prior$epsilon, term$k)
  pull <- theirs$penparam * penalty %*% theirs$thetahat
  expect_equal(crossprod(smooth_basis(term, as.numeric(falling_days)), score), pull, tolerance = 1e-3)
  expect_equal(interval_mean(as_serial_interval(EpiLPS::Idist(mean = 7, sd = 1.5))$p), 7, tolerance = 0.01)
})

test_that("the real EpiLPS agrees with the curve model", {
  skip_if_not_installed("EpiLPS")
  skip_on_cran()
  set.seed(1)
  before <- .Random.seed
  comparison <- gsbps_compare_epilps(falling_cases, short_si, k = 12, cores = 1, seed = 1)
  expect_identical(.Random.seed, before)
  expect_lt(max(comparison$difference$largest), 0.3)
  expect_identical(pooled_draws(eval(fit_info(comparison$fit)$call)), pooled_draws(comparison$fit))
  # Its sampler's result carries the Laplace approximation's coefficients.
  sampled <- EpiLPS::estimRmcmc(falling_cases, short_si, K = 12, niter = 20, burnin = 10, progressbar = FALSE)
  expect_equal(epilps_curve(comparison$fit, sampled$thetahat), comparison$curve$estimR)
})
