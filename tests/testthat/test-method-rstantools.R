skip_if_not_installed("rstantools")

test_that("expected values and the linear predictor are the basis times the draws", {
  data <- mixed_data()
  fit <- invented_fit(model_of(y ~ ps(x, k = 6), data))
  eta <- unname(as.matrix(fit)[, 1:6]) %*% t(oracle_basis(data$x, 6, range(data$x)))
  expect_equal(rstantools::posterior_linpred(fit), eta)
  expect_equal(rstantools::posterior_linpred(fit, TRUE), exp(eta))
  expect_equal(rstantools::posterior_epred(fit, data[3:4, ], draw_ids = c(7, 2)), exp(eta[c(7, 2), 3:4]))
  expect_equal(rstantools::posterior_epred(fit, ndraws = 2), exp(eta[c(1, 200), ]))
  expect_equal(c(rstantools::log_lik(fit, list(x = data$x[5], y = 40))), dpois(40, exp(eta[, 5]), log = TRUE))
  bounds <- rstantools::posterior_interval(fit)
  expect_equal(bounds["lambda", ], quantile(as.matrix(fit)[, "lambda"], c(0.05, 0.95)))
})

test_that("log_lik() is R's own density, for fitted rows and for new ones", {
  rows <- c(31, 2, 17)
  for (case in family_cases()) {
    expected <- oracle_log_likelihood(case)
    expect_equal(rstantools::log_lik(case$fit), expected, ignore_attr = TRUE)
    expect_equal(rstantools::log_lik(case$fit, mixed_data()[rows, ]), expected[, rows], ignore_attr = TRUE)
  }
})

test_that("a new row's likelihood does not depend on which other rows come with it", {
  skip_if_not_installed("survival")
  data <- transform(response_data(), status = event + 1, sick = factor(y > 3, labels = c("no", "yes")))
  fits <- list(
    shared_fit("ordinal"), shared_fit("zinb"), quick_fit(Surv(time / 7, status) ~ z, data, "cox"),
    quick_fit(sick ~ z, data, binomial()), quick_fit(Surv(pmax(v, 2), v > 2, type = "left") ~ z, data, gaussian())
  )
  for (fit in fits) {
    fitted <- rstantools::log_lik(fit, ndraws = 5)
    for (row in c(which.min(data$event), which.max(data$y))) {
      expect_equal(rstantools::log_lik(fit, droplevels(data[row, ]), ndraws = 5), fitted[, row, drop = FALSE])
    }
  }
})

test_that("rows with a missing value give NA, and a response that cannot be is an error", {
  fit <- invented_fit(model_of(y ~ ps(x, k = 5), with_gaps(), na.action = na.exclude))
  expect_identical(dim(rstantools::posterior_epred(fit)), c(200L, 58L))
  gaps <- is.na(rstantools::log_lik(fit, list(x = c(2, NA, 3), y = c(1, 1, NA))))
  expect_identical(colMeans(gaps), c(0, 1, 1))
  expect_refusal(rstantools::log_lik(fit, list(x = 2)), "`y`")
  expect_refusal(rstantools::log_lik(fit, list(x = 2, y = -1)), "`y`")
  expect_refusal(rstantools::posterior_epred(fit, ndraws = 201), "`ndraws`")
  expect_refusal(rstantools::posterior_epred(fit, draw_ids = 0), "`draw_ids`")
  expect_refusal(rstantools::posterior_epred(fit, new_data = list(x = 2)), "new_data")
  expect_refusal(rstantools::posterior_linpred(fit, list(x = 2)), "Name `newdata`")
})

test_that("re_formula leaves out the random terms, and dpar chooses a formula", {
  fit <- shared_fit("zinb")
  new <- list(x = 2:3)
  expect_equal(rstantools::posterior_epred(fit, new, re_formula = NA), predict(fit, new, exclude = "g", draws = TRUE))
  expect_equal(rstantools::posterior_epred(fit, re.form = ~0), predict(fit, exclude = "g", draws = TRUE))
  expect_equal(rstantools::posterior_epred(fit, dpar = "zi"), predict(fit, parameter = "zi", draws = TRUE))
  expect_refusal(rstantools::log_lik(fit, dpar = "zi"), "takes no `parameter`")
})

test_that("new observations have the model's distribution, and binomial ones are numbers of successes", {
  data <- mixed_data()
  fit <- invented_fit(model_of(cbind(s, m - s) ~ ps(x, k = 5), data, binomial()), draws = 4000)
  chance <- rstantools::posterior_epred(fit)
  withr::local_seed(1)
  for (newdata in list(NULL, data)) {
    outcomes <- rstantools::posterior_predict(fit, newdata)
    for (count in c(0, 3)) {
      expected <- colMeans(matrix(dbinom(count, rep(data$m, each = 4000), chance), 4000))
      expect_lt(max(abs(colMeans(outcomes == count) - expected) / sqrt(expected * (1 - expected) / 4000)), 4.5)
    }
  }
  outcomes <- withr::with_seed(2, rstantools::posterior_predict(fit, data))
  bounds <- withr::with_seed(2, rstantools::predictive_interval(fit, 0.8, data))
  expect_equal(bounds, t(apply(outcomes, 2, quantile, c(0.1, 0.9), type = 1)))
})

test_that("bayes_R2() is the variance of the expected values over that plus the residuals'", {
  data <- mixed_data()
  fit <- invented_fit(model_of(y ~ ps(x, k = 6) + f, data))
  expected <- predict(fit, draws = TRUE)
  explained <- apply(expected, 1, var)
  expect_equal(rstantools::bayes_R2(fit), explained / (explained + apply(t(expected) - data$y, 2, var)))
  weighted <- invented_fit(model_of(y ~ z, data, weights = m))
  copies <- rep(seq_len(60), data$m)
  expected <- predict(weighted, draws = TRUE)[, copies]
  explained <- apply(expected, 1, var)
  expect_equal(rstantools::bayes_R2(weighted), explained / (explained + apply(t(expected) - data$y[copies], 2, var)))
  expect_refusal(rstantools::bayes_R2(shared_fit("cox")), "censored and ordinal")
})

test_that("prior_summary() has the constants that the fit was given", {
  prior <- gsbps_prior(nu = 3, a_delta = 2, b_delta = 0.25, a_rho = 4, b_rho = 5, tau = 0.01)
  table <- rstantools::prior_summary(invented_fit(model_of(y ~ z + ps(x, k = 5), mixed_data(), "negbin", prior)))
  priors <- stats::setNames(table$prior, table$parameter)
  expect_identical(
    priors[c("z", "delta_x", "rho")],
    c(z = "Normal(0, sd 10)", delta_x = "Gamma(2, rate 0.25)", rho = "Gamma(4, rate 5)")
  )
  expect_match(priors[["lambda_x"]], "Gamma(1.5, rate 1.5 delta)", fixed = TRUE)
  expect_output(print(table), "standardised")
})

test_that("every parameter of every saved fit has a prior in words", {
  for (file in list.files(test_path("fixtures"), "[.]rds$", recursive = TRUE, full.names = TRUE)) {
    fit <- readRDS(file)$fit
    if (!inherits(fit, "gsbps")) next
    expect_match(parameter_priors(fit_model(fit)), "Normal|Gamma|niform|Cauchy|penalt|series")
  }
})
