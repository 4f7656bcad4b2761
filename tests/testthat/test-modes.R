# A seasonal series is either a trend in much noise or a wavy curve in little. Real series are held against
# grid_oracle(), which sees both. Sizes and units were chosen by the oracle alone, to give each mode some weight.

series_case <- function(y, family, k = 20, trials = 1, adaptive = FALSE) {
  formula <- if (adaptive) y ~ ps(x, k = k, adaptive = TRUE) else y ~ ps(x, k = k)
  list(formula = formula, family = family, data = data.frame(x = seq_along(y), y = as.numeric(y) / trials, w = trials))
}

case_oracle <- function(case) {
  grid_oracle(case$formula, case$data, case$family)
}

fit_case <- function(case, ..., seed = 1) {
  fit_generated(case, list(...), seed)
}

expect_right_fit <- function(case, oracle, ...) {
  fit <- testthat::expect_no_warning(fit_case(case, ...))
  testthat::expect_lt(distance_from_oracle(fit, oracle), monte_carlo_bound, label = paste("The error in", case$family))
}

expect_two_weighty_modes <- function(oracle, axis = 1) {
  testthat::expect_equal(sum(oracle_shares(oracle, axis) > 0.02), 2)
}

chain_log_lambdas <- function(fit) {
  vapply(fit, function(chain) mean(log(chain[, startsWith(colnames(chain), "lambda")])), 0)
}

# The trend's mode is some 50 log units below the wavy one.
temperatures <- series_case(nottem, "gaussian", 50)
temperatures_oracle <- case_oracle(temperatures)
in_trend <- list(theta = 0, lambda = 1e4, sigma = sd(nottem))

# The wavy mode holds nine tenths.
accidents <- series_case(USAccDeaths, "negbin")
accidents_oracle <- case_oracle(accidents)

test_that("the oracle catches a run whose chains all stay in the wrong mode", {
  stuck <- ignoring_convergence(fit_case(temperatures, sampler = "gibbs", init = in_trend, iter = 300))
  expect_gt(min(chain_log_lambdas(stuck)), max(temperatures_oracle$scales[, 1]))
  expect_gt(distance_from_oracle(stuck, temperatures_oracle, lowest_ess), monte_carlo_bound)
})

test_that("the oracle catches a run that leaves out the lighter mode", {
  fit <- fit_case(accidents, chains = 1, iter = 4000)
  wavy <- log(fit[[1]][, "lambda"]) < oracle_valleys(accidents_oracle)
  expect_lt(distance_from_oracle(fit, accidents_oracle), monte_carlo_bound)
  fit[[1]][!wavy, ] <- fit[[1]][which(wavy)[seq_len(sum(!wavy))], ]
  expect_gt(distance_from_oracle(fit, accidents_oracle, lowest_ess), monte_carlo_bound)
})

test_that("a mode far above the trend's is found with any seed, with one chain, and from a start in the trend", {
  for (seed in 1:2) expect_right_fit(temperatures, temperatures_oracle, seed = seed)
  expect_right_fit(temperatures, temperatures_oracle, chains = 1)
  expect_right_fit(temperatures, temperatures_oracle, init = in_trend)
})

test_that("two modes get their shares with any seed, with one chain, and from a start in either", {
  expect_two_weighty_modes(accidents_oracle)
  for (seed in 1:2) expect_right_fit(accidents, accidents_oracle, seed = seed)
  expect_right_fit(accidents, accidents_oracle, chains = 1)
  expect_right_fit(accidents, accidents_oracle, init = list(theta = 9, lambda = 1e5, rho = 80))
  expect_right_fit(accidents, accidents_oracle, chains = 1, init = list(lambda = 1, rho = 400))
})

test_that("two modes get their shares in every family", {
  skip_on_cran()
  # A family with no parameter for its noise has two modes only where the counts are small.
  hundreds <- round(USAccDeaths / 100)
  cases <- c(
    list(
      series_case(lynx, "gaussian", 35), series_case(lynx, "negbin", 30), series_case(AirPassengers, "gamma", 35),
      series_case(USAccDeaths, "student", 17), series_case(round(USAccDeaths / 60), "poisson"),
      series_case(replace(round(USAccDeaths / 80), seq(5, 72, 11), 0), "zip")
    ),
    lapply(c("logit", "probit", "cloglog"), series_case, y = hundreds, trials = 195)
  )
  expect_setequal(vapply(cases, `[[`, "", "family"), names(generated_families))
  for (case in cases) {
    oracle <- case_oracle(case)
    expect_two_weighty_modes(oracle)
    expect_right_fit(case, oracle)
  }
})

test_that("two curves that share their noise get the shares of their modes", {
  skip_on_cran()
  data <- data.frame(x = 1:72, sex = gl(2, 72), y = c(mdeaths, fdeaths), w = 1)
  case <- list(formula = y ~ ps(x, k = 17, by = sex), family = "gaussian", data = data)
  oracle <- case_oracle(case)
  expect_two_weighty_modes(oracle, 2)
  expect_right_fit(case, oracle)
  expect_right_fit(case, oracle, init = list(theta = 0, lambda = 1e4, sigma = 300))
})

test_that("an adaptive smooth gives its modes the same shares from any seed or start", {
  skip_on_cran()
  case <- series_case(USAccDeaths, "gaussian", 17, adaptive = TRUE)
  starts <- list(NULL, list(theta = 0, lambda = 1e4, sigma = 950), list(lambda = 0.02, sigma = 500))
  means <- lapply(seq_along(starts), function(i) {
    fit <- expect_no_warning(fit_case(case, init = starts[[i]], seed = i))
    wavy <- pooled_draws(fit, "lambda_x") < 1
    expect_true(mean(wavy) > 0.02 && mean(wavy) < 0.98)
    monte_carlo_means(cbind(wavy, posterior_probes(fit, case$data[seq(1, 72, 5), ])), coda::nchain(fit))
  })
  for (other in means[-1]) {
    expect_lt(max(abs(other$mean - means[[1]]$mean) / sqrt(other$se^2 + means[[1]]$se^2)), monte_carlo_bound)
  }
})

test_that("an adaptive smooth leaves a trend that is far below the wavy mode", {
  skip_on_cran()
  case <- series_case(nottem, "gaussian", 50, adaptive = TRUE)
  for (init in list(NULL, in_trend)) {
    # The trend leaves all of the series' spread as noise.
    expect_lt(max(pooled_draws(expect_no_warning(fit_case(case, init = init)), "sigma")), 0.8 * sd(nottem))
  }
})

test_that("the Gibbs sampler starts in the only mode that matters", {
  fit <- ignoring_convergence(fit_case(temperatures, sampler = "gibbs", iter = 300))
  expect_lt(max(chain_log_lambdas(fit)), max(temperatures_oracle$scales[, 1]))
})

test_that("the Gibbs sampler starts its chains in different modes where two matter, and so warns", {
  expect_warning(fit <- fit_case(accidents, sampler = "gibbs", iter = 300), class = "gsbps_convergence_warning")
  expect_setequal(chain_log_lambdas(fit) < oracle_valleys(accidents_oracle), c(TRUE, FALSE))
})

test_that("a continued run that jumps between modes equals an unbroken one", {
  for (adaptive in c(FALSE, TRUE)) {
    case <- series_case(USAccDeaths, "gaussian", 17, adaptive = adaptive)
    run <- function(iter) ignoring_convergence(fit_case(case, iter = iter, warmup = 100, chains = 2))
    whole <- run(400)
    wavy <- window(whole, start = 238)[[1]][, "lambda_x"] < 1
    expect_gt(sum(diff(wavy) != 0), 1)
    expect_identical(as.matrix(ignoring_convergence(gsbps_continue(run(237), 163, cores = 1))), as.matrix(whole))
  }
})

test_that("the published sampler warns if its chains could not start in every mode", {
  skip_on_cran()
  gibbs <- function(series, k, ...) {
    data <- data.frame(x = seq_along(series), y = as.numeric(series))
    gsbps_fit(y ~ ps(x, k = k), data, "negbin", sampler = "gibbs", seed = 1, cores = 1, iter = 300, ...)
  }
  expect_warning(fit <- gibbs(lynx, 30, chains = 1), "several modes", class = "gsbps_convergence_warning")
  expect_output(print(fit), "NOT converged: .*several modes")
  expect_warning(gibbs(lynx, 30, init = list(lambda = 1e4)), "several modes", class = "gsbps_convergence_warning")
  expect_false(fit_info(ignoring_convergence(gibbs(lynx, 30)))$may_miss_modes)
  expect_false(fit_info(ignoring_convergence(gibbs(discoveries, 20, chains = 1, init = list(rho = 2))))$may_miss_modes)
})
