test_that("given bins are the paper's, and the fit is the paper's model of their counts", {
  paper <- gsbps_prior(a_delta = 1e-4, b_delta = 1e-4, nu = 2, epsilon = 1e-6)
  fit <- quick_density(
    faithful$eruptions,
    k = 20, order = 2, binwidth = 0.1, range = c(1, 6), prior = paper, adaptive = FALSE
  )
  bins <- hist(faithful$eruptions, seq(1, 6, 0.1), right = FALSE, plot = FALSE)
  expect_equal(bin_counts_of(fit), bins$counts)
  direct <- ignoring_convergence(gsbps_fit(
    counts ~ ps(mids, k = 20, range = c(1, 6)), bins[c("counts", "mids")],
    chains = 2, iter = 300, warmup = 150, seed = 1, cores = 1
  ))
  expect_equal(sampler_input(fit_model(fit)), sampler_input(fit_model(direct)))
  expect_identical(coda::varnames(fit), coda::varnames(direct))
})

plain_density <- function(x, ...) {
  quick_density(x, ..., adaptive = FALSE, layout = "plain", prior = gsbps_prior(epsilon = 1e-6))
}

test_that("the plain model is the one that the first release saved", {
  saved <- readRDS(test_path("fixtures", "format-1", "density.rds"))$fit
  fit <- plain_density(faithful$waiting, k = 12)
  expect_equal(sampler_input(fit_model(fit)), sampler_input(fit_model(saved)))
  expect_equal(density_info(fit)[c("stretch", "range")], density_info(saved)[c("stretch", "range")])
  expect_identical(coda::varnames(fit), coda::varnames(saved))
})

test_that("the plain layout gives the first release's bins to long tails and repeated values", {
  # From that release: the range, k, the stretch's depth and the sum of each count times its bin's number.
  released <- list(c(60.25, 5072, 40, 1, 9148), c(11, 24586, 56, 1, 3014), c(0, 74.8, 200, 0, 32209))
  samples <- list(rivers, islands, c(rep(0, 15), precip))
  for (i in seq_along(samples)) {
    x <- sort(unname(samples[[i]]))
    bins <- suppressWarnings(bin_sample(x, c(NA, NA), NULL, NULL, "plain"), "gsbps_unresolved_warning")
    expect_equal(c(bins$range, bins$k, bins$stretch$depth, sum(bins$counts * seq_along(bins$counts))), released[[i]])
  }
})

test_that("the default is adaptive, with plain names and no intercept, and a given prior keeps its meaning", {
  fit <- quick_density(precip, k = 8)
  expect_identical(coda::varnames(fit), c(paste0("theta[", 1:8, "]"), "lambda", "delta", paste0("omega[", 1:5, "]")))
  expect_output(print(fit), "adaptive penalty of order 3")
  constants <- function(fit) unlist(fit_model(fit)$prior[c("epsilon", "adaptive_df", "adaptive_shape")], FALSE, FALSE)
  expect_equal(constants(fit), c(0, 2, 2))
  expect_equal(constants(quick_density(precip, k = 8, prior = gsbps_prior(adaptive_df = 6))), c(0, 6, 2))
})

test_that("a spike and the smooth base under it are both followed", {
  truth <- function(x) 0.8 * dlogis(x) + 0.2 * dnorm(x, 1, 0.1)
  fit <- quick_density(c(ideal_sample(qlogis, 1600), ideal_sample(qnorm, 400, 1, 0.1)))
  at <- c(-4, -2, 0, 0.5, 1, 1.5, 3, 5)
  band <- predict(fit, at, interval = "credible")
  expect_true(all(band$lower < truth(at) & truth(at) < band$upper))
})

test_that("errors are below the kernel estimate's, and intervals cover", {
  skip_on_cran()
  withr::local_seed(1)
  grid <- seq(0, 25, length.out = 256)
  checks <- qchisq(ppoints(10), 7)
  scores <- replicate(30, {
    x <- rchisq(300, 7)
    fit <- quick_density(x)
    kernel <- density(x, "SJ", from = 0, to = 25, n = length(grid))$y
    band <- predict(fit, checks, interval = "credible")
    c(
      log(sum((predict(fit, grid) - dchisq(grid, 7))^2) / sum((kernel - dchisq(grid, 7))^2)),
      mean(band$lower < dchisq(checks, 7) & dchisq(checks, 7) < band$upper)
    )
  })
  errors <- apply(scores, 1, sd) / sqrt(ncol(scores))
  expect_lt(mean(scores[1, ]) + 2 * errors[1], 0)
  expect_gt(mean(scores[2, ]) + 3 * errors[2], 0.95)
})

test_that("the defaults converge silently and recover a normal density", {
  expect_silent(fit <- gsbps_density(ideal_sample(qnorm, 1000, 5, 2), seed = 1, cores = 1))
  expect_s3_class(fit, c("gsbps_density", "gsbps", "mcmc.list"), exact = TRUE)
  at <- c(1, 3, 5, 7, 9)
  estimate <- predict(fit, at, interval = "credible")
  expect_lt(max(abs(estimate$fit - dnorm(at, 5, 2)) / estimate$se), 0.5)
})

test_that("a bound is respected, whether given or only shown by the data", {
  x <- ideal_sample(qexp, 1000)
  for (fit in list(quick_density(x, range = c(0, Inf)), quick_density(x), quick_density(x, range = c(0, 30)))) {
    expect_equal(predict(fit, c(-1e-3, 1e-3, 1)), dexp(c(-1e-3, 1e-3, 1)), tolerance = 0.05)
  }
  flat <- quick_density(ideal_sample(qunif, 1000, -3, 2))
  expect_equal(predict(flat, c(-3.1, -2.95, 1.95, 2.1)), c(0, 0.2, 0.2, 0), tolerance = 0.05)
})

test_that("a far outlier and heavy tails leave the bulk resolved, on few bins", {
  at <- c(-1, 0, 1)
  for (outlier in c(30, 1e6, -1e12)) {
    fit <- quick_density(c(ideal_sample(qnorm, 500), outlier))
    expect_lte(length(bin_counts_of(fit)), 1000)
    expect_equal(predict(fit, at), dnorm(at), tolerance = 0.06)
    expect_gt(diff(predict(fit, c(-5, 5), type = "cdf")), 0.99)
  }
  at <- c(0, 2, 10, 50)
  expect_lt(max(abs(log(predict(quick_density(ideal_sample(qcauchy, 2000)), at) / dcauchy(at)))), 0.1)
})

test_that("other spellings of a sample give the same draws, and missing values are counted", {
  x <- faithful$waiting
  expected <- as.matrix(quick_density(x))
  for (same in list(rev(x), as.integer(x), faithful["waiting"], matrix(x), ts(x), as.difftime(x, units = "days"))) {
    expect_identical(as.matrix(quick_density(same)), expected)
  }
  gappy <- quick_density(c(NA, x, NaN))
  expect_identical(as.matrix(gappy), expected)
  expect_output(print(gappy), "272 values, rounded to 1; 2 missing")
})

test_that("bad input is refused with its cause", {
  x <- faithful$eruptions
  expect_refusal(gsbps_density(), "needs a sample")
  expect_refusal(gsbps_density(rep(2.5, 10)), "constant: every value is 2.5")
  expect_refusal(gsbps_density(c(0.1 + 0.2, 0.3)), "constant")
  expect_refusal(gsbps_density(c(NA, NA)), "empty or all missing")
  expect_refusal(gsbps_density(c(1, Inf, 2)), "finite, but row 2")
  expect_refusal(gsbps_density(c("1", "4,7")), "\"4,7\"")
  expect_refusal(gsbps_density(factor(1:5)), "not a factor")
  expect_refusal(gsbps_density(faithful), "one column")
  expect_refusal(gsbps_density(table(x)), "observations themselves")
  expect_refusal(gsbps_density(x, range = c(2, 6)), "must enclose the data, but leaves out 1.6")
  expect_refusal(gsbps_density(x, range = c(6, 1)), "two increasing")
  expect_refusal(gsbps_density(x, binwidth = 1e-12), "bins, and the limit is 1,000,000")
  expect_refusal(gsbps_density(x, binwidth = 0), "`binwidth` must be a positive number")
  expect_refusal(gsbps_density(x, binwidth = 10), "third of the range")
  expect_refusal(gsbps_density(x, k = 1e6), "at most 2,000")
  expect_refusal(gsbps_density(x, order = 4), "`order` must be 1, 2 or 3")
  expect_refusal(gsbps_density(x, adaptive = NA), "`adaptive`")
  expect_refusal(gsbps_density(x, layout = "wide"), "`layout` must be one of")
  expect_refusal(gsbps_density(x, binwdth = 1), "Write `binwidth`")
})

test_that("a density is a whole fit", {
  fit <- ignoring_convergence(gsbps_density(precip, k = 8, chains = 2, iter = 200, warmup = 100, seed = 1, cores = 1))
  path <- withr::local_tempfile()
  saveRDS(fit, path)
  expect_identical(predict(readRDS(path), 30), predict(fit, 30))
  longer <- ignoring_convergence(gsbps_continue(readRDS(path), 100))
  unbroken <- ignoring_convergence(update(fit, iter = 300))
  expect_s3_class(longer, "gsbps_density")
  expect_identical(predict(longer, 30, draws = TRUE), predict(unbroken, 30, draws = TRUE))
  expect_length(coda::effectiveSize(fit), coda::nvar(fit))
  expect_output(print(summary(fit)), "lambda")
  expect_length(residuals(fit), length(fitted(fit)))
})

test_that("every verb works on the default model", {
  skip_on_cran()
  withr::local_pdf(NULL)
  fit <- quick_density(rivers)
  expect_no_error(every_verb(fit))
  expect_true(all(is.finite(gsbps_laplace(fit)$mode)))
})

test_that("ordinary samples converge with the defaults", {
  skip_on_cran()
  withr::local_seed(1)
  samples <- list(faithful$eruptions, rivers, precip, quakes$mag, rnorm(10), rt(300, 2), rpois(500, 3), runif(50))
  for (x in samples) expect_silent(gsbps_density(x, cores = 1))
})
