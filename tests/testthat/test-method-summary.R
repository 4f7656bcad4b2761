test_that("the tables hold the draws' summaries and the diagnostics of posterior and coda", {
  fit <- quick_fit(y ~ ps(x, k = 6) + z + re(g), mixed_data(), "negbin")
  result <- summary(fit, level = 0.8)
  draws <- as.matrix(fit)
  expected <- as.data.frame(posterior::summarise_draws(fit))
  rownames(expected) <- expected$variable
  columns <- c("mean", "sd", "median", "rhat", "ess_bulk", "ess_tail")
  expected <- sapply(expected[columns], function(column) setNames(as.numeric(column), expected$variable))
  expect_equal(as.matrix(coef(result)[columns]), expected[c("(Intercept)", "z"), ])
  expect_equal(as.matrix(result$hyperparameters[c("rho", "lambda_x"), columns]), expected[c("rho", "lambda_x"), ])
  expect_equal(result$coefficients["z", "upper"], unname(quantile(draws[, "z"], 0.9)))
  expect_equal(result$hyperparameters["sd_g", "mean"], mean(draws[, "lambda_g"]^-0.5))
  expect_equal(result$smooths["ps(x)", "ess_tail"], min(expected[paste0("theta_x[", 1:6, "]"), "ess_tail"]))
  expect_equal(result$diagnostics[["ess_bulk"]], min(expected[, "ess_bulk"]))
  expect_equal(result$geweke[, 2], coda::geweke.diag(fit[[2]])$z)
  expect_output(print(result), "Linear terms.*10%.*ps\\(x\\) +6 .*re\\(g\\) +5 .*sd_g.*Geweke's check: \\d+ of 36 ")
  expect_refusal(summary(fit, level = 95), "`level`")
})

test_that("diagnostics and degrees of freedom do not depend on the response's unit", {
  skip_on_cran()
  data <- mixed_data()
  plain <- summary(quick_fit(v ~ ps(x, k = 6) + re(g), data, gaussian(), iter = 300))
  tiny <- summary(quick_fit(I(v / 2^70) ~ ps(x, k = 6) + re(g), data, gaussian(), iter = 300))
  expect_equal(tiny$smooths, plain$smooths, tolerance = 1e-5)
  expect_equal(tiny$geweke, plain$geweke)
  expect_equal(tiny$hyperparameters["sd_g", "mean"] * 2^70, plain$hyperparameters["sd_g", "mean"])
})

test_that("one chain of 10 draws has a summary, as has a model without smooths", {
  fit <- quick_fit(y ~ ps(x, k = 6), mixed_data(), chains = 1, iter = 20, warmup = 10)
  expect_no_warning(result <- summary(fit))
  expect_output(print(result), "needs 100 draws.*not converged")
  data <- transform(mixed_data(), twice = 2 * z)
  linear <- summary(suppressMessages(quick_fit(y ~ z + twice, data)))
  expect_identical(c(linear$edf, nrow(linear$smooths), nrow(linear$hyperparameters)), c(2L, 0L, 0L))
  expect_output(print(linear), "Left out.*twice")
})

test_that("a narrow interval far from 0 keeps the digits that show it", {
  for (centre in c(1234.5, 1.2345e12, 1.2345e-7)) {
    values <- centre * c(mean = 1, sd = 1e-5, lower = 1 - 2e-5, median = 1, upper = 1 + 2e-5)
    expect_lt(max(abs(as.numeric(format_estimate(values, 3)) - values)), 0.1 * values[["sd"]])
  }
})

test_that("a small k earns a note, and an ample one does not", {
  skip_on_cran()
  withr::local_seed(1)
  data <- data.frame(x = runif(300), z = rnorm(300))
  data$gentle <- rpois(300, exp(1.5 + sin(2 * pi * data$x)))
  data$rapid <- rpois(300, exp(1.5 + sin(20 * pi * data$x)))
  data$exact <- sin(4 * pi * data$x) + rnorm(300, sd = 0.05)
  data$varying <- data$z * sin(20 * pi * data$x) + rnorm(300, sd = 0.3)
  notes <- function(fit) term_notes(fit, effective_df(fit), central_point(fit))
  expect_length(notes(quick_fit(gentle ~ ps(x), data)), 0)
  expect_length(notes(quick_fit(rapid ~ ps(x, k = 60), data)), 0)
  expect_match(notes(quick_fit(exact ~ ps(x, k = 7), data, gaussian())), "of its 6 degrees of freedom")
  expect_match(notes(quick_fit(varying ~ ps(x, k = 6, by = z), data, gaussian())), "residuals still follow")
  expect_output(print(summary(quick_fit(rapid ~ ps(x, k = 6), data))), "k = 6 looks too small for ps\\(x\\)")
})

test_that("2,000 groups are summarised, with the worst coefficient found", {
  skip_on_cran()
  withr::local_seed(1)
  data <- data.frame(g = rep(1:2000, 4))
  data$y <- rnorm(2000)[data$g] + rnorm(8000)
  fit <- quick_fit(y ~ re(g), data, gaussian(), iter = 400)
  result <- summary(fit)
  shrinkage <- 1 / (1 + (result$hyperparameters["sigma", "median"] / result$hyperparameters["sd_g", "median"])^2 / 4)
  expect_equal(result$smooths$edf, 1999 * shrinkage, tolerance = 1e-4)
  every <- apply(as.matrix(fit)[, 2:2001], 2, function(draws) suppressWarnings(posterior::ess_bulk(matrix(draws, 200))))
  expect_equal(result$smooths$ess_bulk, min(every))
})

test_that("a misspelt argument is refused, and one that is meant for another method is not", {
  fit <- short_fit()
  expect_refusal(summary(fit, levels = 0.5), "Write `level`")
  expect_refusal(vcov(fit, param = "lambda"), "Write `parm`")
  expect_identical(vcov(fit, complete = FALSE), vcov(fit))
  skip_if_not_installed("generics")
  expect_refusal(generics::tidy(fit, conf_level = 0.5), "Write `conf.level`")
  expect_identical(generics::tidy(fit, effects = "fixed"), generics::tidy(fit))
})

test_that("a summary prints standard deviations in place of lambda, except for the paper's model", {
  data <- mixed_data()
  fit <- quick_fit(v ~ ps(x, k = 6) + re(g), data, gaussian())
  result <- summary(fit)
  expect_identical(row.names(result$scales), c("sigma", "sd_x", "sd_g"))
  expect_equal(result$scales["sd_x", "mean"], mean(sd(data$v) / sqrt(as.matrix(fit)[, "lambda_x"])))
  expect_identical(row.names(result$hyperparameters), c("sigma", "lambda_x", "delta_x", "sd_g", "lambda_g", "delta_g"))
  expect_false(any(grepl("^(lambda|delta)", capture.output(result))))
  published <- summary(quick_fit(y ~ ps(x, k = 6), data))
  expect_length(grep("^(lambda|delta) ", capture.output(published)), 2)
})

test_that("Geweke's scores are coda's for thinned and for sticky chains", {
  fit <- quick_fit(y ~ ps(x, k = 12), mixed_data(), sampler = "gibbs", iter = 1234, thin = 3)
  expect_equal(geweke_scores(fit), sapply(coda::geweke.diag(fit), `[[`, "z"))
})
