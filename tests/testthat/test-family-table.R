# One contract for every family. A new family needs values for any new parameter here, and nothing else.
parameter_values <- list(rho = c(2.5, 9), zi = c(0.2, 0.05), sigma = c(0.7, 2), df = c(7, 12), shape = c(3, 0.8))

parameters_of <- function(family, which = 1) {
  lapply(parameter_values[names(family$parameters)], `[`, which)
}

# The expectation of f(Y) up to `upper`, from the log density alone.
expectation <- function(family, f, eta, weight, upper = Inf) {
  density <- function(y) exp(family$log_density(y, eta, weight, parameters_of(family)))
  if (!family$discrete) {
    lower <- if (family$response$kind == "positive") 0 else -Inf
    return(integrate(function(y) f(y) * density(y), lower, upper, rel.tol = 1e-9)$value)
  }
  support <- if (family$response$kind == "binomial") 0:weight / weight else 0:500
  sum((f(support) * density(support))[support <= upper])
}

for (key in names(family_table())) {
  family <- new_family(key)
  parameters <- parameters_of(family)
  weight <- if (family$response$weighted) 5 else 1
  eta <- 0.4

  test_that(paste(key, "has the mean, variance and cdf of its log density"), {
    mean <- family$mean(eta, parameters)
    expect_equal(expectation(family, function(y) y^0, eta, weight), 1)
    expect_equal(expectation(family, identity, eta, weight), mean, tolerance = 1e-7)
    expect_equal(
      expectation(family, function(y) (y - mean)^2, eta, weight), family$variance(eta, weight, parameters),
      tolerance = 1e-6
    )
    for (y in if (family$discrete) 0:1 else c(0.5, 2)) {
      below <- expectation(family, function(y) y^0, eta, weight, upper = y)
      atom <- if (family$discrete) exp(family$log_density(y, eta, weight, parameters)) else 0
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

  test_that(paste(key, "recycles parameters over draws and ignores rows of weight 0"), {
    etas <- matrix(c(-1, 0, 0.5, 1, 0.2, 0.3), 2)
    y <- rep(if (family$discrete) c(0, 1, 1) else c(0.5, 1, 2), each = 2)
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
    family <- new_family(family_key(binomial(link)))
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

test_that("a family may be a name, a function or an object", {
  data <- mixed_data()
  expect_identical(
    c(family_key("poisson"), family_key(poisson), family_key(poisson()), family_key("Poisson")), rep("Poisson", 4)
  )
  expect_identical(family_key("binomial"), "BinomialLogit")
  expect_identical(c(family_key(Gamma("log")), family_key("gamma")), rep("Gamma", 2))
  expect_identical(family_key("negative binomial"), "NegativeBinomial")
  expect_identical(model_of(y ~ x, data, negbin)$family, "NegativeBinomial")
  expect_identical(model_of(y ~ x, data, student())$family, "Student")
})

test_that("an unsupported family or link says what to write", {
  expect_refusal(family_key("poison"), "Write \"poisson\".*binomial \\(logit, probit, cloglog\\)")
  expect_refusal(family_key(quasipoisson), "Write \"negbin\"")
  expect_refusal(family_key(Gamma()), "link \"inverse\". Write `link = \"log\"`")
  expect_refusal(family_key(poisson("sqrt")), "link \"sqrt\"")
  expect_refusal(family_key(3), "`family` must be")
  expect_refusal(model_of(y ~ x, mixed_data(), binomail), "Write \"binomial\"")
  expect_refusal(model_of(y ~ x, mixed_data(), binomial("probbit")), "could not be evaluated.*probit")
})
