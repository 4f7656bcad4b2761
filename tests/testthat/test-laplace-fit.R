brief_fit <- function(...) {
  ignoring_convergence(gsbps_fit(..., chains = 2, iter = 300, warmup = 150, seed = 1, cores = 1))
}

test_that("it is exact for a Gaussian response whose hyperparameters are all but known", {
  data <- withr::with_seed(1, data.frame(x = runif(2000), z = rnorm(2000, 50, 9), noise = rnorm(2000)))
  data$y <- 300 + 40 * sin(5 * data$x) + 2 * data$z + 25 * data$noise
  known <- gsbps_prior(a_delta = 1e6, b_delta = 1e6, nu = 1e6)
  laplace <- gsbps_laplace(gsbps_fit(y ~ z + ps(x, k = 8), data, gaussian(), known, seed = 1, cores = 1), level = 0.9)
  measures <- laplace_measures(laplace)
  for (table in c(list(laplace$coefficients), laplace$curves)) {
    expect_lt(max(abs(t(table[measures$column]) - measures$ideal) / measures$error), 4.5)
  }
})

test_that("the mode and covariance match the closed form, with the constraint and the user's units", {
  data <- mixed_data()
  data$w <- 1000 + 50 * data$v
  laplace <- gsbps_laplace(brief_fit(w ~ z + ps(x, k = 7), data, gaussian(), weights = m))
  free <- rbind(diag(6), -1)
  basis <- oracle_basis(data$x, 7, range(data$x))
  design <- cbind(1, scale(data$z), basis %*% free)
  prior <- diag(1e-5, 8)
  precision <- laplace$fixed[["lambda_x"]] * crossprod(diff(diag(7), differences = 2)) + diag(1e-5, 7)
  prior[3:8, 3:8] <- t(free) %*% precision %*% free
  weights <- data$m / laplace$fixed[["sigma"]]^2
  covariance <- solve(crossprod(design, weights * design) + prior / var(data$w))
  to_user <- matrix(0, 9, 8)
  to_user[1:2, 1:2] <- c(1, 0, -mean(data$z) / sd(data$z), 1 / sd(data$z))
  to_user[1, 3:8] <- colMeans(basis) %*% free
  to_user[3:9, 3:8] <- sweep(free, 2, to_user[1, 3:8])
  mode <- to_user %*% covariance %*% crossprod(design, weights * (data$w - mean(data$w))) + c(mean(data$w), numeric(8))
  expect_equal(unname(laplace$mode), c(mode), tolerance = 1e-7)
  expect_equal(unname(laplace$covariance), to_user %*% covariance %*% t(to_user), tolerance = 1e-7)
  expect_named(laplace$fixed, c("lambda_x", "sigma"))
})

test_that("the mode and curvature of the paper's model match optim()", {
  data <- mixed_data()
  laplace <- gsbps_laplace(brief_fit(y ~ ps(x, k = 8), data, "negbin"))
  basis <- oracle_basis(data$x, 8, range(data$x))
  penalty <- laplace$fixed[["lambda"]] * (crossprod(diff(diag(8), differences = 2)) + diag(1e-6, 8))
  loss <- function(theta) {
    likelihood <- dnbinom(data$y, laplace$fixed[["rho"]], mu = exp(basis %*% theta), log = TRUE)
    sum(theta * penalty %*% theta) / 2 - sum(likelihood)
  }
  best <- optim(numeric(8), loss, method = "BFGS", control = list(reltol = 1e-15), hessian = TRUE)
  expect_equal(unname(laplace$mode), best$par, tolerance = 1e-4)
  expect_equal(unname(laplace$covariance), solve(best$hessian), tolerance = 1e-4)
  curve <- laplace$curves[["ps(x)"]]
  expect_equal(curve$mode, drop(oracle_basis(curve$x, 8, range(data$x)) %*% best$par), tolerance = 1e-4)
})

test_that("a model without a smooth matches glm(), offset included", {
  data <- mixed_data()
  laplace <- gsbps_laplace(brief_fit(y ~ 0 + f + z + offset(log(exposure)), data))
  reference <- glm(y ~ 0 + f + z + offset(log(exposure)), poisson(), data, epsilon = 1e-12)
  expect_equal(laplace$mode, coef(reference), tolerance = 1e-5)
  expect_equal(laplace$covariance, vcov(reference), tolerance = 1e-5)
  expect_length(laplace$curves, 0)
})

test_that("the measures are right for a skewed posterior with a known form", {
  # Under a flat prior, the exponential of the intercept is Gamma(3, rate 5).
  laplace <- gsbps_laplace(gsbps_fit(y ~ 1, list(y = c(0, 1, 0, 2, 0)), iter = 10250, seed = 1, cores = 1))
  spread <- sqrt(trigamma(3))
  coverage <- diff(pgamma(exp(log(3 / 5) + c(-1, 1) * qnorm(0.975) / sqrt(3)), 3, 5))
  exact <- c((log(3) - digamma(3)) / spread, 1 / sqrt(3) / spread, psigamma(3, 2) / spread^3, coverage)
  measures <- laplace_measures(laplace)
  expect_lt(max(abs(unlist(laplace$coefficients[measures$column]) - exact) / measures$error), 4.5)
})

# Integration by parts: over exact draws, (mean - x) . gradient averages the dimension of x. A wrong scale, penalty or
# constraint in the conditional posterior would break that.
stein_statistics <- function(fit) {
  model <- fit_model(fit)
  draws <- pooled_draws(fit)
  centre <- free_coordinates(model, colMeans(draws))$start
  apply(draws, 1, function(values) {
    space <- free_coordinates(model, values)
    gradient <- conditional_posterior(model, space, values)$derivatives(space$start)$gradient
    sum((centre - space$start) * gradient) / length(centre)
  })
}

test_that("the conditional posterior is the sampler's, for every family and term", {
  skip_on_cran()
  data <- mixed_data()
  data$b <- data$s > 2
  families <- list(
    y = "poisson", y = "negbin", y = "zip", b = binomial(), b = binomial("probit"), b = binomial("cloglog"),
    v = gaussian(), v = "student", v = Gamma("log")
  )
  terms <- list(
    quote(ps(x, k = 6, adaptive = TRUE) + re(g)), quote(ps(x, k = 6, by = f)),
    quote(ps(u, k = 6, range = 0:1, cyclic = TRUE) + ps(x, k = 5, by = z))
  )
  for (i in seq_along(families)) {
    formula <- as.formula(call("~", as.name(names(families)[i]), terms[[1 + i %% 3]]))
    fit <- ignoring_convergence(gsbps_fit(formula, data, families[[i]], chains = 1, iter = 1750, thin = 10, seed = 1))
    statistics <- stein_statistics(fit)
    expect_lt(abs(mean(statistics) - 1) / posterior::mcse_mean(statistics), 4.5)
    laplace <- gsbps_laplace(fit)
    for (term in smooth_terms(fit_model(fit))) {
      expect_equal(sum(term$level_basis * laplace$mode[term$theta]), 0)
      expect_equal(c(term$level_basis %*% laplace$covariance[term$theta, term$theta]), numeric(term$k))
    }
  }
})

test_that("Newton's method climbs out of a region where the likelihood is convex", {
  data <- data.frame(y = ideal_sample(qnorm, 40))
  model <- model_of(y ~ 1, data, "student")
  expect_equal(laplace_normal(model, c(25, sigma = 1, df = 3))$mode, 0, tolerance = 1e-5)
})

test_that("a curve is shown without its `by`, and centred over its own rows", {
  data <- mixed_data()
  fit <- brief_fit(y ~ ps(x, k = 6, by = f) + re(f), data)
  laplace <- gsbps_laplace(fit)
  expect_named(laplace$curves, paste0("ps(x):f", c("a", "b", "c")))
  curve_at <- function(x) c(oracle_basis(x, 6, range(data$x)) %*% laplace$mode[paste0("theta_x:fb[", 1:6, "]")])
  expect_equal(laplace$curves[[2]]$mode, curve_at(laplace$curves[[2]]$x) - mean(curve_at(data$x[data$f == "b"])))
})

test_that("it prints what is held fixed, and draws both views", {
  laplace <- gsbps_laplace(brief_fit(y ~ ps(x, k = 8), mixed_data(), "negbin"))
  expect_match(paste(capture.output(laplace), collapse = " "), "posterior medians: lambda=.*rho=.*ps\\(x\\)")
  withr::local_pdf(NULL)
  for (type in c("curves", "coefficients")) expect_identical(expect_silent(plot(laplace, type)), laplace)
  expect_identical(par("mfrow"), c(1L, 1L))
})

test_that("bad input and too large a model are refused", {
  expect_refusal(gsbps_laplace(lm(dist ~ speed, cars)), "`fit` must be a whole fit")
  large <- invented_fit(model_of(y ~ re(g), data.frame(y = 0:1, g = 1:2500)), draws = 4)
  expect_refusal(gsbps_laplace(large), "2,501 coefficients .* limit is 2,000")
  expect_refusal(gsbps_laplace(large, level = 95), "`level`")
})
