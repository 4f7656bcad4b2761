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
