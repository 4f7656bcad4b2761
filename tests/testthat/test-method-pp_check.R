test_that("posterior reads every chain and parameter of a fit", {
  fit <- invented_fit(model_of(y ~ ps(x, k = 5) + re(g) + f, mixed_data(), "negbin"))
  for (format in c("", "_array", "_df", "_list", "_matrix")) {
    draws <- getExportedValue("posterior", paste0("as_draws", format))(fit)
    expect_identical(posterior::variables(draws), colnames(fit[[1]]))
    expect_equal(c(posterior::extract_variable_matrix(draws, "rho")[, 2]), c(fit[[2]][, "rho"]), ignore_attr = TRUE)
  }
  expect_equal(mean(posterior::as_draws_rvars(fit)$theta_g)[["q"]], coef(fit)[["theta_g[q]"]])
})

test_that("bayesplot draws the chains and checks the response", {
  skip_if_not_installed("bayesplot")
  withr::local_seed(1)
  data <- mixed_data()
  data$m[1] <- data$s[1] <- 0
  fit <- invented_fit(model_of(cbind(s, m - s) ~ ps(x, k = 5) + f, data, binomial()))
  expect_equal(bayesplot::mcmc_trace(fit, "fb")$data$value, unname(as.matrix(fit)[, "fb"]))
  overlay <- bayesplot::pp_check(fit, "dens_overlay", ndraws = 7)$data
  expect_equal(overlay$value[overlay$is_y], data$s[-1])
  expect_identical(sum(!overlay$is_y), 7L * 59L)
  expect_true(all(overlay$value <= data$m[-1][overlay$y_id]))
  intervals <- bayesplot::pp_check(fit, "intervals_grouped", 20, x = "x", group = "f")$data
  expect_equal(sort(intervals$x), sort(data$x[-1]))
  expect_equal(sum(bayesplot::pp_check(fit, ndraws = 5)$data$y_obs, na.rm = TRUE), 59)
  expect_refusal(bayesplot::pp_check(fit, "density"), "`type` must be one of")
  expect_refusal(bayesplot::pp_check(fit, "stat_grouped", group = "absent"), "`group` must be one of")
})

skip_if_not_installed("bayesplot")
skip_if_not_installed("loo")

# Groups of three rows, so that leaving one out moves its prediction far. The first row has no weight.
groups <- withr::with_seed(1, data.frame(g = gl(20, 3), y = rep(rnorm(20, sd = 2), each = 3) + rnorm(60)))
groups <- cbind(groups[c(1, 1:60), ], w = rep(0:1, c(1, 60)))
fit <- quick_fit(y ~ g, groups, gaussian(), weights = w, iter = 2200)
peer <- lm(y ~ g, groups[-1, ])

# Under flat priors a left-out row is Student's t about the mean of its group's other rows.
left_out_mean <- unname(groups$y[-1] - rstandard(peer, type = "predictive"))
left_out_place <- unname(pt(rstudent(peer), peer$df.residual - 1))

loo_check <- function(fit, type, ...) {
  withr::local_seed(1)
  suppressWarnings(suppressMessages(bayesplot::pp_check(fit, type, ...)))
}

root_mean_square <- function(values) {
  sqrt(mean(values^2))
}

test_that("intervals are centred on the exact leave-one-out predictions", {
  psis <- suppressWarnings(loo::loo(fit, save_psis = TRUE))$psis_object
  for (type in c("loo_intervals", "loo_ribbon")) {
    # A weighted median of 1,000 effective draws errs by about 0.05; the full fit's predictions are 0.3 away.
    expect_lt(root_mean_square(loo_check(fit, type)$data$m - left_out_mean), 0.15)
    expect_identical(loo_check(fit, type, ndraws = 4000, psis_object = psis)$data, loo_check(fit, type)$data)
  }
})

test_that("places are those of the exact leave-one-out distributions, with loo's weights or the user's", {
  places <- loo_check(fit, "loo_pit_qq")$data$p
  expect_lt(root_mean_square(places - left_out_place), 0.02)
  log_weights <- weights(suppressWarnings(loo::loo(fit, save_psis = TRUE))$psis_object, normalize = FALSE)
  expect_equal(loo_check(fit, "loo_pit_qq", lw = log_weights)$data$p, places)
  expect_gt(root_mean_square(loo_check(fit, "loo_pit_qq", lw = 0 * log_weights)$data$p - left_out_place), 0.05)
  expect_identical(loo_check(fit, "loo_pit_qq", pit = left_out_place)$data$p, left_out_place)
})

test_that("a right model of a discrete response gives uniform places", {
  data <- withr::with_seed(1, data.frame(s = rbinom(400, 2, 0.3), y = rpois(400, 0.5)))
  for (discrete in list(quick_fit(cbind(s, 2 - s) ~ 1, data, binomial()), quick_fit(y ~ 1, data))) {
    places <- withr::with_seed(2, suppressWarnings(bayesplot::pp_check(discrete, "loo_pit_qq"))$data$p)
    expect_gt(ks.test(places, "punif")$p.value, 0.001)
  }
})

test_that("every leave-one-out check of bayesplot can be drawn for a binomial fit", {
  binomial_fit <- quick_fit(cbind(s, m - s) ~ x, mixed_data(), binomial())
  for (type in bayesplot::available_ppc("^ppc_loo_")) {
    expect_s3_class(suppressWarnings(ggplot2::ggplot_build(loo_check(binomial_fit, type))), "ggplot_built")
  }
  intervals <- loo_check(binomial_fit, "loo_intervals")$data
  expect_equal(intervals$y_obs, mixed_data()$s)
  expect_gt(mean(intervals$m), 2)
})

test_that("weights of another size are refused, and an unused ndraws is mentioned", {
  expect_refusal(loo_check(fit, "loo_pit_qq", lw = matrix(0, 10, 60)), "`lw` must hold .* 4,000 draws and 60 rows")
  expect_refusal(loo_check(fit, "loo_intervals", lw = matrix(0, 4000, 60)), "as `psis_object`")
  expect_refusal(loo_check(fit, "loo_intervals", psis_object = "psis"), "`psis_object` must hold")
  expect_message(suppressWarnings(bayesplot::pp_check(fit, "loo_pit_qq", 10)), "all 4,000 draws")
})
