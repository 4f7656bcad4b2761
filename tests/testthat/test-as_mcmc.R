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
  expect_named(which(change > 0), c("theta_x[6]", "theta_z[6]"))
  expect_lt(max(change), 1e-4)
})
