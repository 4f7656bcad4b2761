# From formula to draws: the whole path against exact answers, the other sampler and mgcv.

#' Posterior moments of a Gaussian model with one penalised term, by quadrature over log(lambda) and log(sigma)
#'
#' Written from the documented priors alone. `basis` is the term's design, on coefficients whose prior precision is
#' lambda times `penalty`, plus `floor`. Returns the means and variances of the curve, log(lambda) and log(sigma).
gaussian_quadrature <- function(y, linear, basis, penalty, floor, weights) {
  unit <- sd(y)
  design <- cbind(1, scale(linear), basis)
  free <- seq_len(1 + NCOL(linear))
  rank <- sum(eigen(penalty)$values > 1e-9)
  w <- weights / mean(weights)
  standard <- (y - mean(y)) / unit
  nodes <- expand.grid(lambda = exp(seq(-8, log(1e8), length.out = 100)), sigma = exp(seq(-3, 0.7, length.out = 50)))
  at_node <- function(lambda, sigma) {
    precision <- crossprod(design * sqrt(w)) / sigma^2
    precision[free, free] <- precision[free, free] + diag(1e-5, length(free))
    precision[-free, -free] <- precision[-free, -free] + lambda * penalty + diag(floor, ncol(basis))
    root <- chol(precision)
    score <- backsolve(root, crossprod(design, w * standard) / sigma^2, transpose = TRUE)
    spread <- backsolve(root, t(design), transpose = TRUE)
    evidence <- rank / 2 * log(lambda) - length(y) * log(sigma) - sum(log(diag(root))) +
      (sum(score^2) - sum(w * standard^2) / sigma^2) / 2
    half_cauchys <- log(sqrt(lambda) / (1 + lambda)) + log(sigma / (1 + sigma^2))
    means <- c(mean(y) + unit * crossprod(spread, score), log(lambda), log(sigma * unit * sqrt(mean(weights))))
    c(evidence + half_cauchys, means, means^2 + c(unit^2 * colSums(spread^2), 0, 0))
  }
  values <- mapply(at_node, nodes$lambda, nodes$sigma)
  moments <- matrix(values[-1, ] %*% prop.table(exp(values[1, ] - max(values[1, ]))), ncol = 2)
  list(mean = moments[, 1], variance = moments[, 2] - moments[, 1]^2)
}

expect_exact <- function(fit, data, exact) {
  found <- monte_carlo_means(posterior_probes(fit, data, exact$mean), coda::nchain(fit))
  testthat::expect_gt(min(found$ess), 400)
  testthat::expect_lt(max(abs(found$mean - c(0 * exact$mean, exact$variance)) / found$se), monte_carlo_bound)
}

#' @param effect Number, the size of the smooth's and the groups' true effects.
expect_exact_gaussian <- function(sampler, thin, effect) {
  data <- mixed_data(30)
  signal <- effect * (sin(data$x) + c(-1, 0, 1, 0.5, -0.5)) + data$z / 4
  data$height <- withr::with_seed(2, 500 + 20 * rnorm(30, signal, 1.5 / sqrt(data$m)))
  fit_of <- function(formula, ...) {
    gsbps_fit(
      formula, data, gaussian(), gsbps_prior(...),
      weights = data$m, sampler = sampler, chains = 2, warmup = 500, iter = 500 + 4000 * thin, thin = thin, cores = 1,
      seed = 1
    )
  }
  sum_to_zero <- qr.Q(qr(rep(1, 7)), complete = TRUE)[, -1]
  basis <- oracle_basis(data$x, 7, range(data$x)) %*% sum_to_zero
  penalty <- crossprod(diff(sum_to_zero, differences = 2))
  groups <- model.matrix(~ 0 + g, data)
  exact <- function(basis, penalty, floor = 0) gaussian_quadrature(data$height, data$z, basis, penalty, floor, data$m)
  expect_exact(fit_of(height ~ z + ps(x, k = 7)), data, exact(basis, penalty, 1e-5))
  expect_exact(fit_of(height ~ z + ps(x, k = 7), epsilon = 1e-6), data, exact(basis, penalty + diag(1e-6, 6)))
  expect_exact(fit_of(height ~ z + re(g)), data, exact(groups, diag(5)))
}

test_that("the default sampler draws the exact posterior of a Gaussian model with weak effects", {
  skip_on_cran()
  expect_exact_gaussian("blocked", 1, effect = 0.3)
})

test_that("both samplers draw the exact posterior of a Gaussian model with clear effects", {
  expect_exact_gaussian("blocked", 1, effect = 3)
  skip_on_cran()
  expect_exact_gaussian("gibbs", 35, effect = 3)
})

#' @param sweeps Integer, the published sampler's iterations for each kept draw.
#' @param draws,warmup Integers, for each chain.
expect_samplers_agree <- function(formula, data, family, label, sweeps, draws = 1000, warmup = 500) {
  fit_of <- function(sampler, thin) {
    gsbps_fit(
      formula, data, family,
      sampler = sampler, chains = 2, warmup = warmup, iter = warmup + draws * thin, thin = thin, cores = 1, seed = 1
    )
  }
  # Agreement is judged below, on the effective sample sizes that the runs reach.
  fits <- ignoring_convergence(list(fit_of("blocked", 2), fit_of("gibbs", sweeps)))
  means <- colMeans(posterior_probes(fits[[1]], data[1:6, ]))
  centre <- means[seq_len(length(means) / 2)]
  found <- lapply(fits, function(fit) monte_carlo_means(posterior_probes(fit, data[1:6, ], centre), 2))
  errors <- abs(found[[1]]$mean - found[[2]]$mean) / sqrt(found[[1]]$se^2 + found[[2]]$se^2)
  testthat::expect_gt(min(found[[1]]$ess, found[[2]]$ess), 100, label = paste("The smallest ESS of", label))
  testthat::expect_lt(max(errors), monte_carlo_bound, label = paste("The largest error of", label))
}

# The published sampler evaluates these on a grid, at several milliseconds a sweep, so they get a line for a curve.
costly_families <- c(
  "ZeroInflatedNegativeBinomial", "HurdlePoisson", "HurdleNegativeBinomial", "BetaBinomial", "Beta", "Tweedie"
)

# Effects are strong and wiggly, because there the published sampler mixes.
test_that("the two samplers agree for every family", {
  skip_on_cran()
  for (key in Filter(function(key) !new_family(key)$response$has_baseline, names(family_table()))) {
    kind <- new_family(key)$response$kind
    level <- if (kind %in% c("binomial", "share")) -0.5 else 1.5
    if (key %in% costly_families) {
      data <- mixed_data(30)
      trials <- if (kind == "binomial") 8 else 1
      y <- simulated_response(key, level + 0.2 * data$z, trials)
      data$y <- if (trials > 1) round(trials * cbind(y, 1 - y)) else y
      expect_samplers_agree(y ~ z + offset(u / 2), data, family_argument(key), key, 1, draws = 250, warmup = 100)
    } else {
      data <- mixed_data(if (kind == "binomial") 150 else 50)
      data$y <- simulated_response(key, level + 1.2 * sin(data$x) + 0.1 * data$z)
      formula <- if (kind == "ordinal") y ~ z + sin(x) + offset(u / 2) else y ~ z + ps(x, k = 7) + offset(u / 2)
      expect_samplers_agree(formula, data, family_argument(key), key, 3, if (kind == "ordinal") 250 else 1000)
    }
  }
})

test_that("the two samplers agree for further predictors, other links, censoring and hazards", {
  skip_on_cran()
  data <- response_data(40)
  expect_agreement <- function(formula, family, sweeps = 1) {
    expect_samplers_agree(formula, data, family, deparse1(formula), sweeps, draws = 300, warmup = 100)
  }
  expect_agreement(list(v ~ z, sigma ~ u), gaussian())
  expect_agreement(y ~ z, poisson("sqrt"))
  expect_agreement(partly_censored(v) ~ z, gaussian())
  expect_agreement(list(entering_late(entry, time, event) ~ z, ~ ps(time, k = 4)), "cox", sweeps = 30)
})

test_that("the two samplers agree for every term", {
  skip_on_cran()
  data <- mixed_data(90)
  eta <- 3 + sin(data$x) + 0.5 * cos(7 * data$u) + c(-0.5, 0, 0.5, 0.2, -0.2)
  data$y <- simulated_response("Poisson", eta)
  formulas <- c(
    y ~ f + z, y ~ ps(x, k = 7) + ps(u, k = 6, order = 1), y ~ ps(x, k = 7, by = f), y ~ ps(x, k = 7, by = u),
    y ~ ps(x, k = 6, cyclic = TRUE), y ~ ps(x, k = 8, adaptive = TRUE), y ~ ps(x, k = 7, order = 3),
    y ~ ps(x, k = 6, cyclic = TRUE, adaptive = TRUE), y ~ 0 + f + ps(x, k = 7)
  )
  for (formula in formulas) expect_samplers_agree(formula, data, poisson(), deparse1(formula), sweeps = 4)
  # Large counts would tie the intercept to the groups too tightly for one-at-a-time moves.
  data$y <- simulated_response("Poisson", eta - 2.5)
  expect_samplers_agree(y ~ ps(x, k = 7) + re(g), data, poisson(), "re()", sweeps = 20)
})

# mgcv plugs in its smoothing parameters and corrects for that only roughly, so it is near but not equal.
expect_near_mgcv <- function(ours, theirs, data, family, ...) {
  fit <- ignoring_convergence(gsbps_fit(ours, data, family, chains = 2, iter = 1250, warmup = 250, cores = 1, seed = 1))
  found <- predict(fit, type = "link", interval = "credible")
  expected <- predict(mgcv::gam(theirs, family, data, method = "REML", ...), se.fit = TRUE, unconditional = TRUE)
  testthat::expect_lt(sqrt(mean(((found$fit - expected$fit) / found$se)^2)), 0.5)
  testthat::expect_equal(stats::median(found$se / expected$se.fit), 1, tolerance = 0.15)
}

test_that("fits are within half a standard deviation of mgcv's", {
  skip_on_cran()
  skip_if_not_installed("mgcv")
  skip_if_not_installed("MASS")
  expect_near_mgcv(accel ~ ps(times), accel ~ s(times, bs = "ps", k = 20), MASS::mcycle, gaussian())
  expect_near_mgcv(
    temp ~ ps(month, k = 12, cyclic = TRUE, range = c(0.5, 12.5)) + ps(year, k = 10),
    temp ~ s(month, bs = "cp", k = 12) + s(year, bs = "ps", k = 10),
    data.frame(temp = c(nottem), month = c(cycle(nottem)), year = c(time(nottem))), gaussian(),
    knots = list(month = c(0.5, 12.5))
  )
  expect_near_mgcv(
    weight ~ ps(Time, k = 8, by = Diet) + re(Chick),
    weight ~ Diet + s(Time, bs = "ps", k = 8, by = Diet) + s(Chick, bs = "re"), ChickWeight, Gamma("log")
  )
  for (link in c("logit", "probit", "cloglog")) {
    expect_near_mgcv(
      type ~ ps(glu, k = 10) + ps(age, k = 10) + bmi + ped, type ~ s(glu, bs = "ps") + s(age, bs = "ps") + bmi + ped,
      MASS::Pima.tr, binomial(link)
    )
  }
})

test_that("data that leave the curve open give finite draws, and a gap gives wide intervals", {
  fit_of <- function(y, x, family = poisson()) {
    suppressWarnings(gsbps_fit(y ~ ps(x), family = family, chains = 1, iter = 600, warmup = 200, seed = 1))
  }
  x <- 1:30
  awkward <- list(
    fit_of(0 * x, x), fit_of(0 * x, x, "negbin"), fit_of(x > 0, x, binomial), fit_of(x > 15, x, binomial),
    fit_of(c(numeric(20), 1:10), x), fit_of(replace(x, 9, 1e12), x), fit_of(1e10 * x, x, "negbin"),
    fit_of(c(3, 5, 9), 1:3), fit_of(cbind(x %/% 4, x %/% 3), x, binomial)
  )
  for (fit in awkward) expect_true(all(is.finite(pooled_draws(fit))))
  x <- c(1:30, 71:100)
  gap <- predict(fit_of(round(50 * exp(sin(x / 5))), x), list(x = c(15, 50)), "link", "credible")
  expect_gt(gap$se[2], 5 * gap$se[1])
})

test_that("a saved fit predicts in a session that has not attached the package or started Java", {
  skip_on_cran()
  skip_if_not_installed("callr")
  file <- withr::local_tempfile()
  expected <- callr::r(function(file) {
    evalq(root <- function(v) v^power, globalenv())
    assign("power", 0.5, globalenv())
    formula <- evalq(dist ~ gsbps::ps(root(speed), k = 6), globalenv())
    fit <- gsbps::gsbps_fit(formula, cars, "negbin", cores = 1, seed = 1)
    saveRDS(fit, file)
    fitted(fit)
  }, list(file), libpath = c(tested_library(), .libPaths()))
  found <- callr::r(function(file) {
    loadNamespace("gsbps")
    list(predict(readRDS(file), cars), isNamespaceLoaded("rJava"))
  }, list(file), libpath = c(tested_library(), .libPaths()))
  expect_equal(found, list(expected, FALSE))
})
