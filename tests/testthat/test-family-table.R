# One contract for every family. A new family needs values for any new parameter here, and nothing else.
parameter_values <- list(
  rho = c(2.5, 9), zi = c(0.2, 0.05), hu = c(0.35, 0.6), sigma = c(0.7, 2), df = c(7, 12), shape = c(3, 0.8),
  phi = c(3.5, 0.9), power = c(1.3, 1.7), "cut[1]" = c(-1, -0.2), "cut[2]" = c(0.1, 0), "cut[3]" = c(1.5, 2)
)

parameters_of <- function(family, which = 1) {
  lapply(parameter_values[names(family$parameters)], `[`, which)
}

# By the kind of response: its `atoms`, the `range` over which it has a density, and two `values` that it can take.
support_of <- function(family, weight) {
  switch(family$response$kind,
    real = list(range = c(-Inf, Inf), values = c(0.5, 2)), positive = list(range = c(0, Inf), values = c(0.5, 2)),
    share = list(range = 0:1, values = c(0.3, 0.8)), amount = list(atoms = 0, range = c(0, Inf), values = c(0, 2)),
    binomial = list(atoms = 0:weight / weight, values = 0:1), ordinal = list(atoms = 1:4, values = c(1, 3)),
    count = list(atoms = 0:500, values = 0:1)
  )
}

# The expectation of f(Y) up to `upper`, from the log density alone.
expectation <- function(family, f, eta, weight, upper = Inf) {
  weighted <- function(y) f(y) * exp(family$log_density(y, rep(eta, length(y)), weight, parameters_of(family)))
  support <- support_of(family, weight)
  atoms <- support$atoms[support$atoms <= upper]
  total <- if (length(atoms) > 0) sum(weighted(atoms)) else 0
  if (is.null(support$range) || upper <= support$range[1]) return(total)
  total + integrate(weighted, support$range[1], min(upper, support$range[2]), rel.tol = 1e-9)$value
}

# A time to an event has no distribution without its baseline; test-draws-baseline.R holds that.
for (key in Filter(function(key) !new_family(key)$response$has_baseline, names(family_table()))) {
  family <- family_of_key(key)
  parameters <- parameters_of(family)
  weight <- if (family$response$weighted) 5 else 1
  support <- support_of(family, weight)
  eta <- 0.4

  test_that(paste(key, "has the mean, variance and cdf of its log density"), {
    mean <- family$mean(eta, parameters)
    expect_equal(expectation(family, function(y) y^0, eta, weight), 1)
    expect_equal(expectation(family, identity, eta, weight), mean, tolerance = 1e-7)
    expect_equal(
      expectation(family, function(y) (y - mean)^2, eta, weight), family$variance(eta, weight, parameters),
      tolerance = 1e-6
    )
    for (y in support$values) {
      below <- expectation(family, function(y) y^0, eta, weight, upper = y)
      atom <- if (y %in% support$atoms) exp(family$log_density(y, eta, weight, parameters)) else 0
      expect_equal(family$cdf(y, eta, weight, parameters), below, tolerance = 1e-7)
      expect_equal(family$cdf(y, eta, weight, parameters, strict = TRUE), below - atom, tolerance = 1e-7)
    }
  })

  test_that(paste(key, "draws from its cdf"), {
    withr::local_seed(1)
    y <- family$random(rep(eta, 5000), weight, parameters)
    share <- runif(5000)
    uniform <- share * family$cdf(y, eta, weight, parameters) +
      (1 - share) * family$cdf(y, eta, weight, parameters, strict = TRUE)
    expect_gt(ks.test(uniform, "punif")$p.value, 1e-3)
  })

  if (family$censorable) test_that(paste(key, "gives a censored row the probability between its ends"), {
    ends <- c(-Inf, support$values, Inf)
    below <- c(0, vapply(support$values, function(y) expectation(family, function(y) y^0, eta, weight, y), 0), 1)
    expect_equal(exp(family$log_between(ends[-4], ends[-1], rep(eta, 3), weight, parameters)), diff(below))
  })

  test_that(paste(key, "recycles parameters over draws and ignores rows of weight 0"), {
    etas <- matrix(c(-1, 0, 0.5, 1, 0.2, 0.3), 2)
    y <- rep(support$values[c(1, 2, 2)], each = 2)
    weights <- rep(c(2, 3, 0), each = 2)
    whole <- family$log_density(y, etas, weights, parameters_of(family, 1:2))
    singly <- function(i, draw) family$log_density(y[i], etas[i], weights[i], parameters_of(family, draw))
    expect_equal(whole, matrix(c(mapply(singly, 1:4, 1:2), 0, 0), 2))
    expect_identical(dim(family$variance(etas, weights, parameters_of(family, 1:2))), dim(etas))
    expect_true(all(is.finite(family$random(etas, weights, parameters_of(family, 1:2)))))
  })
}

test_that("log densities and links are R's own", {
  y <- c(0, 3, 7)
  eta <- c(-1, 0.5, 1)
  expect_equal(new_family("Poisson")$log_density(y, eta, 2, list()), 2 * dpois(y, exp(eta), log = TRUE))
  expect_equal(
    new_family("NegativeBinomial")$log_density(y, eta, 1, list(rho = 3)), dnbinom(y, 3, mu = exp(eta), log = TRUE)
  )
  for (link in c("logit", "probit", "cloglog")) {
    family <- new_family(choose_family(binomial(link))$family)
    p <- binomial(link)$linkinv(eta)
    expect_equal(family$log_density(y / 9, eta, 9, list()), dbinom(y, 9, p, log = TRUE))
    expect_equal(family$log_density(1, eta, 2.5, list()), 2.5 * log(p))
    expect_equal(family$inverse$slope(eta), binomial(link)$mu.eta(eta))
  }
})

test_that("counts above 2^31 are drawn without overflow", {
  withr::local_seed(1)
  for (key in c("Poisson", "NegativeBinomial", "ZeroInflatedPoisson")) {
    y <- new_family(key)$random(rep(log(1e12), 20), 1, list(rho = 1e4, zi = 0))
    expect_equal(y, rep(1e12, 20), tolerance = 0.05)
  }
  expect_equal(new_family("BinomialLogit")$random(0, 1e12, list()), 0.5, tolerance = 1e-4)
  expect_identical(model_of(y ~ 1, list(y = c(3e9, 4e12)))$response$y, c(3e9, 4e12))
})
