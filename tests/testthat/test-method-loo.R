test_that("the log likelihood of every family is that of R's densities", {
  for (case in family_cases()) expect_equal(log_likelihood(case$fit)(1:60), oracle_log_likelihood(case))
})

test_that("rows are served across the ends of chunks", {
  skip_on_cran()
  fit <- invented_fit(model_of(y ~ ps(x, k = 5), mixed_data()), draws = 20000)
  serve <- row_log_likelihood(fit, 60:1)
  expect_gt(length(row_chunks(60, 20000)), 2)
  expect_identical(vapply(1:60, serve, numeric(20000)), log_likelihood(fit)(60:1))
})

test_that("loo() and waic() equal loo's results for the whole matrix", {
  skip_if_not_installed("loo")
  case <- family_cases()$BinomialLogit
  values <- oracle_log_likelihood(case)
  r_eff <- loo::relative_eff(exp(values), rep(1:2, each = 100))
  parts <- c("estimates", "pointwise", "diagnostics")
  suppressWarnings({
    expect_equal(loo::loo(case$fit)[parts], loo::loo(values, r_eff = r_eff)[parts])
    expect_equal(loo::waic(case$fit)$estimates, loo::waic(values)$estimates)
  })
  expect_refusal(loo::loo(case$fit, case$fit), "loo_compare")
})

test_that("loo() prefers the negative binomial on overdispersed counts, and warns once", {
  skip_on_cran()
  skip_if_not_installed("loo")
  withr::local_seed(1)
  data <- data.frame(x = 1:80, y = rnbinom(80, size = 2, mu = exp(3 + sin(1:80 / 12))), w = rep(c(0, 1), c(3, 77)))
  warnings <- capture_warnings(results <- lapply(c(poisson = "poisson", negbin = "negbin"), function(family) {
    loo::loo(quick_fit(y ~ ps(x, k = 10), data, family, weights = w))
  }))
  expect_lte(length(warnings), 4)
  comparison <- loo::loo_compare(results)
  expect_identical(rownames(comparison)[1], "negbin")
  expect_lt(comparison[2, "elpd_diff"], -3 * comparison[2, "se_diff"])
  expect_identical(nrow(results$negbin$pointwise), 77L)
})

test_that("fits to different responses are not compared in silence", {
  skip_if_not_installed("loo")
  waic_of <- function(formula) suppressWarnings(loo::waic(invented_fit(model_of(formula, mixed_data(), gaussian()))))
  expect_warning(loo::loo_compare(waic_of(v ~ x), waic_of(log(v) ~ x)), "same y")
  expect_no_warning(loo::loo_compare(waic_of(v ~ x), waic_of(v ~ z)))
})

test_that("the comparisons of glm() point to loo", {
  fit <- invented_fit(model_of(y ~ x, mixed_data()))
  for (verb in list(stats::logLik, stats::AIC, stats::BIC, stats::anova)) expect_refusal(verb(fit), "loo::loo_compare")
  expect_refusal(stats::AIC(fit, fit), "loo::loo_compare")
})

test_that("every argument is honoured or refused", {
  skip_if_not_installed("loo")
  case <- family_cases()$Poisson
  fit <- case$fit
  expect_refusal(loo::loo(fit, save_pssis = TRUE), "no argument `save_pssis`. Write `save_psis`")
  expect_refusal(loo::waic(fit, newdata = mixed_data()), "no argument `newdata`")
  expect_refusal(loo::loo(fit, moment_match = TRUE), "`moment_match = TRUE` is not available.*pareto_k_ids")
  expect_refusal(loo::loo(fit, reloo = TRUE), "`reloo = TRUE` is not available.*refit")
  expect_refusal(loo::loo(fit, r_eff = c(1, 1)), "`r_eff` must be .* 60 rows")
  suppressWarnings({
    result <- loo::loo(fit, r_eff = NA, is_method = "tis", save_psis = TRUE, moment_match = FALSE, reloo = FALSE)
    expected <- loo::loo(oracle_log_likelihood(case), r_eff = rep(1, 60), is_method = "tis", save_psis = TRUE)
  })
  expect_equal(result$estimates, expected$estimates)
  expect_equal(weights(result$psis_object), weights(expected$psis_object), ignore_attr = TRUE)
})

test_that("a comparison names each fit, and numbers those that would share a name", {
  skip_if_not_installed("loo")
  line <- invented_fit(model_of(y ~ x, mixed_data()))
  fits <- list(flat = invented_fit(model_of(y ~ 1, mixed_data())), line = line)
  labels <- function(...) sort(rownames(suppressWarnings(loo::loo_compare(...))))
  for (verb in list(loo::loo, loo::waic)) {
    expect_identical(labels(verb(line), verb(fits$flat), verb(fits[[2]])), sort(c("line", "fits$flat", "fits[[2]]")))
    expect_identical(labels(lapply(fits, verb)), c("flat", "line"))
    expect_identical(labels(lapply(unname(fits), verb)), c("model1", "model2"))
    expect_identical(labels(lapply(unname(fits), function(fit) verb(fit))), c("model1", "model2"))
    expect_identical(labels(do.call(verb, list(line)), verb(line)), c("line", "model1"))
  }
})

test_that("a binomial response is compared as its successes", {
  skip_if_not_installed("loo")
  data <- mixed_data()
  waic_of <- function(model) suppressWarnings(loo::waic(invented_fit(model)))
  successes <- waic_of(model_of(cbind(s, m - s) ~ x, data, binomial()))
  expect_no_warning(loo::loo_compare(successes, waic_of(model_of(s ~ x, data))))
  expect_no_warning(loo::loo_compare(successes, waic_of(model_of(s / m ~ x, data, binomial(), weights = m))))
  doubled <- waic_of(model_of(cbind(2 * s, 2 * (m - s)) ~ x, data, binomial()))
  expect_warning(loo::loo_compare(successes, doubled), "same y")
})
