skip_if_not_installed("loo")

test_that("kfold() gives the predictive densities that a conjugate analysis has in closed form", {
  data <- mixed_data(30)
  fit <- quick_fit(y ~ f, data, iter = 4200)
  folds <- rep(1:2, each = 15)
  result <- loo::kfold(fit, folds = folds, cores = 1)
  # With a prior that is flat on the log scale, a level's rate is Gamma(its total, its rows).
  moment <- function(power) {
    vapply(1:30, function(i) {
      seen <- data$y[folds != folds[i] & data$f == data$f[i]]
      integrate(function(rate) dpois(data$y[i], rate)^power * dgamma(rate, sum(seen), length(seen)), 0, 40)$value
    }, 0)
  }
  errors <- sqrt((moment(2) - moment(1)^2) / min(coda::effectiveSize(fit)))
  expect_lt(max(abs(exp(result$pointwise[, "elpd_kfold"]) - moment(1)) / errors), 4)
  expect_equal(result$estimates["elpd_kfold", "Estimate"], sum(result$pointwise[, "elpd_kfold"]))
  expect_output(print(result), "2-fold")
})

test_that("a fold's responses have no say in its refit, whatever the family", {
  data <- response_data()
  folds <- rep(1:2, 40)
  fits <- list(
    gaussian = function(data) quick_fit(v ~ ps(x, k = 5), data, gaussian(), iter = 1200),
    cox = function(data) quick_fit(right_censored(time, event) ~ z, data, "cox", iter = 1200)
  )
  spoilt <- transform(data, v = replace(v, 1, 15), event = replace(event, seq(3, 41, 2), 0))
  untouched <- seq(43, 79, 2)
  for (fit in fits) {
    scores <- lapply(list(data, spoilt), function(data) {
      ignoring_convergence(loo::kfold(fit(data), folds = folds, cores = 1))$pointwise[, "elpd_kfold"]
    })
    expect_lt(mean(abs(scores[[1]] - scores[[2]])[untouched]), mean(abs(scores[[1]] - scores[[2]])[untouched + 1]) / 3)
  }
})

test_that("default folds are the same for two fits, keep groups whole, and leave R's generator alone", {
  data <- mixed_data()
  smooth <- quick_fit(y ~ ps(x, k = 6) + re(g), data)
  flat <- quick_fit(y ~ re(g), data)
  withr::local_seed(1)
  before <- .Random.seed
  results <- ignoring_convergence(list(loo::kfold(smooth, 3, cores = 1), loo::kfold(flat, 3, cores = 1)))
  expect_identical(.Random.seed, before)
  expect_identical(results[[1]]$folds, results[[2]]$folds)
  expect_identical(tabulate(results[[1]]$folds), rep(20L, 3))
  expect_identical(row.names(loo::loo_compare(results))[1], "smooth")
  grouped <- ignoring_convergence(loo::kfold(flat, group = "g", cores = 1))
  expect_identical(sort(unique(c(table(grouped$folds, data$g)))), c(0L, 12L))
})

test_that("kfold() names what is wrong with its folds", {
  fit <- quick_fit(y ~ f, mixed_data())
  expect_refusal(loo::kfold(fit, K = 1), "`K`")
  expect_refusal(loo::kfold(fit, folds = 1:3), "60 fitted rows")
  expect_refusal(loo::kfold(fit, folds = rep(1, 60)), "two or more folds")
  expect_refusal(loo::kfold(fit, K = 2, folds = rep(1:2, 30)), "leave out `K`")
  expect_refusal(loo::kfold(fit, group = "school"), "must name a variable")
  expect_warning(ignoring_convergence(loo::kfold(fit, group = "f", cores = 1)), "every row of a level")
})

test_that("a warning of a high Pareto k names kfold()", {
  fit <- quick_fit(y ~ x, data.frame(x = c(1:20, 200), y = c(rep(3:4, 10), 90)))
  expect_match(capture_warnings(loo::loo(fit)), "loo::kfold()", fixed = TRUE, all = FALSE)
})
