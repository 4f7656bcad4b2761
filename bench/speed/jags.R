# JAGS with its glm module, which updates the coefficients as a block. Compilation is not timed.

jags_likelihoods <- c(
  poisson = "log(mu[i]) <- eta[i]; y[i] ~ dpois(mu[i])",
  binomial = "logit(p[i]) <- eta[i]; y[i] ~ dbin(p[i], trials[i])",
  negbin = "log(mu[i]) <- eta[i]; y[i] ~ dnegbin(rho / (rho + mu[i]), rho)"
)

jags_sampler <- function(case, basis, penalty) {
  rjags::load.module("glm", quiet = TRUE)
  code <- paste(
    "model { eta <- basis %*% theta; for (i in 1:length(y)) {", jags_likelihoods[[case$family]], "}",
    "theta ~ dmnorm(zero, lambda * penalty); lambda ~ dgamma(1, delta); delta ~ dgamma(a, a);",
    "rho ~ dgamma(1e-4, 1e-4) }"
  )
  data <- list(basis = basis, penalty = penalty, y = case$data$y, zero = numeric(case$k), a = case$a_delta)
  if (case$family == "binomial") data$trials <- case$data$trials
  start <- list(lambda = 1, delta = 1, rho = 10, .RNG.name = "base::Mersenne-Twister", .RNG.seed = 1)
  connection <- textConnection(code)
  on.exit(close(connection))
  model <- rjags::jags.model(connection, data, start, n.adapt = 0, quiet = TRUE)
  kept <- c("theta", "lambda", if (case$family == "negbin") "rho")
  time <- system.time({
    rjags::adapt(model, 500, end.adaptation = TRUE, progress.bar = "none")
    draws <- rjags::coda.samples(model, kept, 5000, progress.bar = "none")
  })
  list(draws = draws, seconds = time[["elapsed"]])
}
