# Stan as an expert would set it up: coordinates that whiten a Laplace fit and diagonalise the penalty, each
# non-centred as far as the prior governs it. Neither this set-up nor compilation is timed.

# Score, curvature and log likelihood at eta. A rough rho is enough to choose coordinates.
likelihood_parts <- function(case, eta, rho = 20) {
  y <- case$data$y
  trials <- case$data$trials
  mu <- exp(eta)
  switch(case$family,
    poisson = list(score = y - mu, weight = mu, value = sum(y * eta - mu)),
    binomial = list(
      score = y - trials * stats::plogis(eta), weight = trials * stats::dlogis(eta),
      value = sum(y * eta - trials * log1p(mu))
    ),
    negbin = list(
      score = rho * (y - mu) / (rho + mu), weight = rho * mu / (rho + mu),
      value = sum(stats::dnbinom(y, size = rho, mu = mu, log = TRUE))
    )
  )
}

laplace_at <- function(log_lambda, case, basis, penalty) {
  y <- case$data$y
  eta <- if (case$family == "binomial") stats::qlogis((y + 1) / (case$data$trials + 2)) else log(y + 1)
  for (step in 1:50) {
    parts <- likelihood_parts(case, eta)
    precision <- crossprod(basis * sqrt(parts$weight)) + exp(log_lambda) * penalty
    theta <- drop(solve(precision, crossprod(basis, parts$weight * eta + parts$score)))
    change <- drop(basis %*% theta) - eta
    eta <- eta + change
    if (max(abs(change)) < 1e-6) break
  }
  evidence <- parts$value + (1 + case$k / 2) * log_lambda - (1 + case$a_delta) * log(case$a_delta + exp(log_lambda)) -
    exp(log_lambda) / 2 * sum(theta * (penalty %*% theta)) - determinant(precision)$modulus / 2
  list(theta = theta, precision = precision, evidence = as.numeric(evidence))
}

stan_coordinates <- function(case, basis, penalty) {
  evidence <- function(log_lambda) laplace_at(log_lambda, case, basis, penalty)$evidence
  log_lambda <- stats::optimize(evidence, c(-6, 14), maximum = TRUE)$maximum
  laplace <- laplace_at(log_lambda, case, basis, penalty)
  whitening <- solve(chol(laplace$precision))
  modes <- eigen(t(whitening) %*% penalty %*% whitening, symmetric = TRUE)
  rotation <- whitening %*% modes$vectors
  noncentring <- pmin(1, modes$values * exp(log_lambda))
  list(
    rotation = rotation, penalty = modes$values, noncentring = noncentring, centre = solve(rotation, laplace$theta),
    spread = exp(log_lambda * noncentring / 2), start = log_lambda
  )
}

# Returns a function that samples a case and gives the draws and the seconds taken.
stan_sampler <- function(file) {
  program <- rstan::stan_model(file, boost_lib = if (dir.exists("/usr/include/boost")) "/usr/include")
  function(case, basis, penalty) {
    coordinates <- stan_coordinates(case, basis, penalty)
    sparse <- rstan::extract_sparse_parts(basis)
    data <- c(coordinates, list(
      n = nrow(basis), k = case$k, family = match(case$family, c("poisson", "binomial", "negbin")), y = case$data$y,
      trials = case$data$trials, nonzeros = length(sparse$w), basis_values = sparse$w, basis_columns = sparse$v,
      basis_rows = sparse$u, a_delta = case$a_delta, b_delta = case$a_delta
    ))
    log_rho <- as.array(rep(2, case$family == "negbin"))
    start <- list(z = rep(0, case$k), log_lambda = coordinates$start, log_rho = log_rho)
    fit <- suppressWarnings(rstan::sampling(
      program, data, pars = c("theta", "log_lambda", "log_rho"), init = list(start), chains = 1, iter = 21000,
      warmup = 1000, seed = 1, refresh = 0
    ))
    draws <- as.array(fit)
    list(draws = draws[, , dimnames(draws)[[3]] != "lp__", drop = FALSE], seconds = sum(rstan::get_elapsed_time(fit)))
  }
}
