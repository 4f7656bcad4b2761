# Surfaces, random slopes and series, from formula to draws, against `covariance_quadrature()`.

#' @param probes Function from a matrix of draws to the matrix of the oracle's probes.
#' @param thins Named vector, the thinning of each sampler.
expect_exact_term <- function(formula, data, exact, probes, thins) {
  for (sampler in names(thins)) {
    thin <- thins[[sampler]]
    fit <- gsbps_fit(
      formula, data, gaussian(),
      sampler = sampler, chains = 2, warmup = 500, iter = 500 + 1200 * thin, thin = thin, cores = 1, seed = 1
    )
    draws <- as.matrix(fit)
    values <- cbind(predict(fit, type = "link", draws = TRUE), log(draws[, "sigma"]), probes(draws))
    errors <- sweep(values, 2, exact$mean)
    found <- monte_carlo_means(cbind(errors, errors^2), 2)
    distances <- abs(found$mean - c(0 * exact$mean, exact$variance)) / found$se
    testthat::expect_gt(min(found$ess), 400, label = paste("The effective draws of", sampler))
    testthat::expect_lt(max(distances), monte_carlo_bound, label = paste("The largest error of", sampler))
  }
}

stems <- function(draws, stem) {
  draws[, startsWith(colnames(draws), stem), drop = FALSE]
}

test_that("a surface has its exact posterior", {
  skip_on_cran()
  data <- mixed_data(40)
  data$y <- withr::with_seed(2, 50 + 4 * rnorm(40, sin(data$x / 1.5) + cos(5 * data$u) + data$z / 4, 0.5))
  along_x <- oracle_basis(data$x, 5, range(data$x))
  along_u <- oracle_basis(data$u, 4, range(data$u))
  sum_to_zero <- qr.Q(qr(rep(1, 20)), complete = TRUE)[, -1]
  design <- t(vapply(1:40, function(row) kronecker(along_x[row, ], along_u[row, ]), numeric(20))) %*% sum_to_zero
  penalty_x <- crossprod(kronecker(diff(diag(5), differences = 2), diag(4)) %*% sum_to_zero)
  penalty_u <- crossprod(kronecker(diag(5), diff(diag(4), differences = 2)) %*% sum_to_zero)
  exact <- covariance_quadrature(
    data$y, data$z, list(x = half_cauchy_nodes(0.4), u = half_cauchy_nodes(0.4)),
    function(x, u) design %*% solve(penalty_x / x^2 + penalty_u / u^2 + diag(1e-5, 19), t(design)),
    function(x, u) atan(c(x, u))
  )
  probes <- function(draws) atan(1 / sqrt(stems(draws, "lambda")))
  expect_exact_term(y ~ z + te(x, u, k = c(5, 4)), data, exact, probes, c(blocked = 1))
})

test_that("correlated slopes in a covariate far from 0 have their exact posterior, on the user's scale", {
  skip_on_cran()
  data <- withr::with_seed(3, {
    g <- rep(1:6, 5)
    x <- runif(30, 10, 50)
    data.frame(g, x, y = 200 + 30 * rnorm(30, rnorm(6)[g] + rnorm(6, 0.03, 0.06)[g] * (x - 25), 0.7))
  })
  standard <- cbind(1, scale(data$x))
  same_group <- outer(data$g, data$g, `==`)
  covariance <- function(level, slope, cor) outer(c(level, slope), c(level, slope)) * matrix(c(1, cor, cor, 1), 2)
  to_user <- sd(data$y) * rbind(c(1, -mean(data$x) / sd(data$x)), c(0, 1 / sd(data$x)))
  typical <- c(60, 2)
  exact <- covariance_quadrature(
    data$y, data$x, list(level = half_cauchy_nodes(0.5, 3), slope = half_cauchy_nodes(0.5, 3), cor = uniform_nodes(12)),
    function(...) standard %*% covariance(...) %*% t(standard) * same_group,
    function(...) {
      users <- to_user %*% covariance(...) %*% t(to_user)
      c(atan(sqrt(diag(users)) / typical), cov2cor(users)[1, 2])
    }
  )
  probes <- function(draws) cbind(atan(sweep(stems(draws, "sd"), 2, typical, `/`)), stems(draws, "cor"))
  expect_exact_term(y ~ x + (x | g), data, exact, probes, c(blocked = 2, gibbs = 12))
})

test_that("series with gaps have their exact posterior", {
  skip_on_cran()
  data <- data.frame(year = 2000 + 2 * c(1:8, 11:16, 18, 20:22, 3:9, 14:18), site = rep(c("b", "a"), c(18, 12)))
  withr::local_seed(4)
  data <- data[sample(30), ]
  correlation <- function(phi) phi^abs(outer(data$year, data$year, `-`) / 2) * outer(data$site, data$site, `==`)
  data$z <- rnorm(30)
  data$y <- 10 + 3 * (data$z / 2 + drop(rnorm(30) %*% chol(correlation(0.7))) + rnorm(30, sd = 0.5))
  exact <- covariance_quadrature(
    data$y, data$z, list(sd = half_cauchy_nodes(0.2, 4), phi = uniform_nodes(30)),
    function(sd, phi) sd^2 * correlation(phi), function(sd, phi) c(atan(sd), phi)
  )
  probes <- function(draws) cbind(atan(stems(draws, "sd") / sd(data$y)), stems(draws, "phi"))
  expect_exact_term(y ~ z + ar1(year, by = site), data, exact, probes, c(blocked = 12))
})
