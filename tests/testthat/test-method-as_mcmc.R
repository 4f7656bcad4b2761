fit <- short_fit(iter = 450)
plain <- coda::mcmc.list(lapply(1:2, function(chain) coda::mcmc(as.matrix(fit[[chain]]), start = 51)))

test_that("coda's verbs treat a fit as the mcmc.list that coda itself would build", {
  verbs <- list(
    coda::as.mcmc.list, as.matrix, as.array, start, end, time, coda::thin, head, tail, coda::effectiveSize,
    coda::gelman.diag, coda::geweke.diag, coda::heidel.diag, coda::HPDinterval, coda::autocorr.diag, coda::crosscorr,
    coda::batchSE, coda::rejectionRate, function(x) x[2], function(x) x[, "lambda"], function(x) x[1:5, 1:2],
    function(x) summary(x[, 1:3]), function(x) summary(window(x, start = 101, thin = 2)),
    posterior::as_draws_array, posterior::as_draws_df, posterior::as_draws_matrix
  )
  for (verb in verbs) expect_equal(verb(fit), verb(plain))
})

test_that("as.mcmc() pools the chains", {
  expect_identical(coda::as.mcmc(fit), coda::mcmc(as.matrix(plain)))
  expect_identical(coda::as.mcmc(short_fit(iter = 450, chains = 1)), plain[[1]])
})

test_that("gelman.diag() works although centred smooths sum to zero", {
  data <- transform(wave_data(), z = (seq_along(x) * 0.382) %% 1)
  for (seed in 1:4) {
    centred <- ignoring_convergence(gsbps_fit(y ~ ps(x, k = 6) + ps(z, k = 6), data, iter = 750, seed = seed))
    expect_lt(coda::gelman.diag(centred, autoburnin = FALSE)$mpsrf, 1.2)
  }
  draws <- as.matrix(centred)
  change <- apply(abs(as.matrix(coda::as.mcmc.list(centred)) - draws), 2, max) / apply(draws, 2, sd)
  expect_identical(sub("[[].*", "", names(which(change > 0))), c("theta_x", "theta_z"))
  expect_lt(max(change), 1e-4)
})

test_that("subsets keep the exact draws, and go into gelman.diag(), posterior and bayesplot", {
  subsets <- list(
    function(x) window(x, start = 200), function(x) window(x, 101, 400, 2), function(x) x[2:3], function(x) x[-1],
    function(x) x[, -1], function(x) x[, 2:7, drop = FALSE], function(x) head(x, 200), function(x) tail(x, n = 200),
    rev, function(x) tail(window(x[1:2], thin = 2)[, -1], 100)[2:1], function(x) window(x, 101, 121, 10)[, 2:7]
  )
  for (seed in 1:3) {
    centred <- quick_fit(dist ~ ps(speed, k = 6), cars, gaussian(), chains = 3, warmup = 100, seed = seed)
    coda_own <- coda::mcmc.list(lapply(centred, identity))
    for (subset in subsets) {
      part <- subset(centred)
      expect_s3_class(part, "mcmc.list")
      expect_identical(unclass(part), unclass(subset(coda_own)))
      expect_identical(as.matrix(part), as.matrix(subset(coda_own)))
      expect_true(is.finite(coda::gelman.diag(part, autoburnin = FALSE)$mpsrf))
    }
  }
  part <- window(centred, start = 200)
  expect_refusal(predict.gsbps(part), "subsets and windows keep only the draws")
  for (verb in list(summary, coda::effectiveSize, coda::HPDinterval, posterior::as_draws, posterior::as_draws_df)) {
    expect_identical(verb(part), verb(window(coda_own, start = 200)))
  }
  skip_if_not_installed("bayesplot")
  expect_equal(bayesplot::mcmc_trace(part, "sigma")$data$value, unname(as.matrix(part)[, "sigma"]))
})

test_that("a misspelt argument does not give all the draws in silence", {
  expect_refusal(window(fit, strt = 200), "Write `start`")
  for (verb in list(coda::as.mcmc, coda::as.mcmc.list, head, tail)) {
    expect_refusal(verb(fit, pars = "lambda"), "no argument `pars`")
  }
})

# Chains of independent normal draws, after `constrain()` has changed each one's matrix.
constrained_chains <- function(columns, constrain, draws = 300, seed = 1) {
  withr::local_seed(seed)
  chains <- lapply(1:3, function(chain) {
    values <- constrain(matrix(rnorm(draws * columns), draws))
    coda::mcmc(`colnames<-`(values, paste0("v", seq_len(columns))))
  })
  new_fit(chains, list())
}

# Makes every draw's product with each column of `weights` zero.
projection <- function(weights) {
  function(values) t(qr.resid(qr(weights), t(values)))
}

changed_columns <- function(fit) {
  draws <- as.matrix(fit)
  change <- apply(abs(as.matrix(coda::as.mcmc.list(fit)) - draws), 2, max)
  expect_true(all(change <= 1e-4 * apply(draws, 2, sd)))
  unname(which(change > 0))
}

test_that("a sum of zero costs its last column, and no constraint costs none", {
  expect_identical(changed_columns(constrained_chains(8, projection(rep(1:0, c(6, 2))))), 6L)
  expect_identical(changed_columns(constrained_chains(8, identity)), integer())
})

test_that("weighted and overlapping constraints are broken at any scale, and the statistic is that of the free part", {
  weights <- cbind(c(0, 1, 4, 2, 1e-7, rep(0, 7)), c(rep(0, 6), 1, 3, 1e-3, 1e-12, 0, 0), c(1:10, 0, 0))
  scales <- 10^seq(-9, 9, length.out = 12)
  for (seed in 1:10) {
    fit <- constrained_chains(12, function(values) t(scales * (1000 + t(projection(weights)(values)))), seed = seed)
    rounded <- changed_columns(fit)
    expect_length(rounded, 3)
    # The statistic is a maximum over directions, to which rounding adds three of pure noise.
    free <- coda::gelman.diag(fit[, -rounded])$mpsrf
    expect_lt(abs(coda::gelman.diag(fit)$mpsrf - free), 0.05)
  }
})

test_that("chains that disagree still show it", {
  fit <- constrained_chains(6, function(values) projection(rep(1, 6))(t(t(values) + rnorm(6, sd = 2))))
  expect_gt(coda::gelman.diag(fit)$mpsrf, 2)
})

test_that("constraints beyond the searched columns are broken too, and positive draws stay positive", {
  skip_on_cran()
  fit <- constrained_chains(410, function(values) {
    cbind(values[, 1:406], -values[, 406], values[, 1] + values[, 405], exp(8 * values[, 409:410]))
  })
  expect_identical(changed_columns(fit), 401:410)
  draws <- as.matrix(coda::as.mcmc.list(fit))
  expect_gt(min(eigen(cor(draws[, c(1, 405:408)]))$values), 1e-12)
  expect_equal(log(draws[, 410]), log(as.matrix(fit)[, 410]), tolerance = 1e-4)
})

test_that("too few draws, constant columns and single columns are left alone", {
  for (draws in 1:3) expect_identical(changed_columns(constrained_chains(2000, identity, draws)), integer())
  stuck <- constrained_chains(5, function(values) cbind(0, 7, projection(rep(1, 3))(values[, 1:3])))
  expect_identical(changed_columns(stuck), 5L)
  expect_identical(class(stuck[, 1:3]), "mcmc.list")
  expect_identical(changed_columns(constrained_chains(1, identity)), integer())
})
