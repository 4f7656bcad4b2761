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
