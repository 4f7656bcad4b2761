# Writes tests/testthat/fixtures/jags.csv: posterior means and variances from long runs of JAGS, against which
# test-reference-runs.R holds the package. It needs JAGS, rjags, MASS and survival, and about five minutes.
#
# Method. Nothing here comes from gsbps: bases are the splines package's, and priors are those of ?gsbps_prior.
# A curve's coefficients sum to 0 and have the precision lambda D'D + tau I, diagonal in the eigenvectors of D'D.
# 1 / sqrt(lambda) is half-Cauchy, cut off at lambda = 1e8. The package's density holds lambda to the power of half the
# rank of D, where a normal one holds the root of the determinant; a zero observed under a Poisson distribution
# supplies the ratio. The hazard is the spline itself, integrated by Gauss-Legendre quadrature, and not the package's
# interpolation on a grid. Standard errors are posterior::mcse_mean() over four chains.
# JAGS takes no vector in exp(), but does in pow().

chains <- 4
warmup <- 1000

#' Cubic B-splines on even knots, in the eigenvectors of the penalty on second differences
#'
#' @return A list of `basis(x)` and the eigenvalues `d`, of which the last is the line's 0.
eigen_spline <- function(k, ends) {
  sum_to_zero <- qr.Q(qr(rep(1, k)), complete = TRUE)[, -1]
  penalty <- eigen(crossprod(diff(sum_to_zero, differences = 2)), symmetric = TRUE)
  knots <- ends[1] + diff(ends) / (k - 3) * (-3:k)
  list(
    basis = function(x) splines::splineDesign(knots, x, outer.ok = TRUE) %*% sum_to_zero %*% penalty$vectors,
    d = c(penalty$values[seq_len(k - 2)], 0)
  )
}

#' @param inits List of starting values.
#' @return A matrix of draws, chain after chain.
run_jags <- function(code, data, inits, monitored, iterations) {
  seeded <- lapply(seq_len(chains), function(chain) c(inits, .RNG.name = "base::Mersenne-Twister", .RNG.seed = chain))
  model <- rjags::jags.model(textConnection(code), data, seeded, chains, n.adapt = warmup, quiet = TRUE)
  stats::update(model, warmup, progress.bar = "none")
  as.matrix(rjags::coda.samples(model, monitored, iterations, progress.bar = "none"))
}

columns_of <- function(draws, stem) {
  draws[, startsWith(colnames(draws), paste0(stem, "[")), drop = FALSE]
}

#' @param probes Matrix of draws, with a column for each `quantity` and `time`.
describe_probes <- function(model, quantity, time, probes) {
  by_chain <- function(values, f) apply(values, 2, function(draws) f(matrix(draws, ncol = chains)))
  stopifnot(by_chain(probes, posterior::rhat) < 1.01)
  squares <- scale(probes, scale = FALSE)^2
  data.frame(
    model, quantity, time, mean = signif(colMeans(probes), 7),
    mean_se = signif(by_chain(probes, posterior::mcse_mean), 3),
    variance = signif(colMeans(squares), 5), variance_se = signif(by_chain(squares, posterior::mcse_mean), 3),
    ess = round(by_chain(probes, posterior::ess_mean))
  )
}

# list(accel ~ ps(times, k = 20), sigma ~ ps(times, k = 8)), on the standardised response. The intercept of log(sigma)
# has the standard deviation 2.5, and the ridge on its curve four times that. JAGS moves those coefficients one at a
# time, so they are decorrelated by a fixed `root`, and get all of their prior from the zero.
location_scale <- function(data = MASS::mcycle, times = c(5, 12, 20, 30, 40, 55)) {
  code <- "model {
    for (j in 1:2) {
      spread[j] ~ dt(0, 1, 1) T(1e-4, )
      lambda[j] <- pow(spread[j], -2)
    }
    for (j in 1:20) {
      precision[j, 1:20] <- identity[j, ] * (lambda[1] * d[j] + 1e-5)
    }
    a ~ dmnorm(origin, precision)
    for (j in 1:8) {
      white[j] ~ dunif(-1000, 1000)
    }
    b <- root %*% white
    log_prior <- 3 * log(lambda[2]) - (pow(b[1] / 2.5, 2) + inprod(lambda[2] * e + 0.01, pow(b[2:8], 2))) / 2
    zero ~ dpois(1000 + sum(log(1 + 1e-5 / (lambda[1] * d[2:19]))) / 2 - log_prior)
    mu <- X %*% a
    weight <- pow(exp(-2), Z %*% b)
    for (i in 1:length(y)) {
      y[i] ~ dnorm(mu[i], weight[i])
    }
  }"
  location <- eigen_spline(20, range(data$times))
  scale <- eigen_spline(8, range(data$times))
  design <- function(spline, x) cbind(1, spline$basis(x))
  centre <- mean(data$accel)
  unit <- stats::sd(data$accel)
  inputs <- list(
    y = (data$accel - centre) / unit, X = design(location, data$times), Z = design(scale, data$times),
    d = c(0, location$d), e = scale$d, identity = diag(20), origin = numeric(20), zero = 0
  )
  inputs$root <- solve(chol(2 * crossprod(inputs$Z) + diag(c(0, scale$d / 3))))
  draws <- run_jags(code, inputs, list(spread = c(1, 1), white = numeric(8)), c("a", "b", "lambda"), 25000)
  describe_probes(
    "location_scale", c(rep(c("mu", "log_sigma"), each = length(times)), "log_lambda", "log_lambda_sigma"),
    c(times, times, NA, NA),
    cbind(
      centre + unit * tcrossprod(columns_of(draws, "a"), design(location, times)),
      log(unit) + tcrossprod(columns_of(draws, "b"), design(scale, times)), log(columns_of(draws, "lambda"))
    )
  )
}

#' Two Gauss-Legendre points between each pair of neighbouring `breaks`, and their weights
quadrature <- function(breaks) {
  half <- rep(diff(breaks) / 2, each = 2)
  list(x = rep(breaks[-1], each = 2) - half + c(-1, 1) * half / sqrt(3), weight = half)
}

# list(Surv(start, stop, event) ~ age + surgery + transplant, baseline ~ ps(time, k = 7)), which has late entry. The
# spline is in log(1 + time / unit), where 5% of the events come before `unit`. Curves are for covariates of 0.
hazards <- function(data = survival::heart, times = c(2, 20, 100, 500, 1500)) {
  code <- "model {
    spread ~ dt(0, 1, 1) T(1e-4, )
    lambda <- pow(spread, -2)
    for (j in 1:4) {
      beta[j] ~ dnorm(0, 1e-5)
    }
    for (j in 1:6) {
      z[j] ~ dnorm(0, 1)
    }
    a <- z / sqrt(lambda * d + 0.01)
    ratio <- sum(log(1 + 0.01 / (lambda * d[1:5]))) / 2
    eta <- X %*% beta + log_rate
    exposure <- W %*% pow(exp(1), B %*% a)
    zero ~ dpois(1e4 + ratio + inprod(pow(exp(1), eta), exposure) - inprod(event, eta) - inprod(at_events, a))
  }"
  unit <- unname(stats::quantile(data$stop[data$event == 1], 0.05))
  clock <- function(time) log1p(time / unit)
  spline <- eigen_spline(7, clock(c(0, max(data$stop))))
  points <- quadrature(sort(unique(c(data$start, data$stop, times))))
  spent <- function(start, stop) t(outer(points$x, start, ">") * outer(points$x, stop, "<") * points$weight)
  covariates <- scale(stats::model.matrix(~ age + surgery + transplant, data)[, -1])
  inputs <- list(
    X = cbind(1, covariates), B = spline$basis(clock(points$x)), W = spent(data$start, data$stop), d = spline$d,
    event = data$event, at_events = c(data$event %*% spline$basis(clock(data$stop))), zero = 0,
    log_rate = log(sum(data$event) / sum(data$stop - data$start))
  )
  inits <- list(spread = 0.3, beta = numeric(4), z = numeric(6))
  draws <- run_jags(code, inputs, inits, c("a", "beta", "lambda"), 20000)
  slopes <- sweep(columns_of(draws, "beta")[, -1], 2, attr(covariates, "scaled:scale"), "/")
  level <- inputs$log_rate + draws[, "beta[1]"] - c(slopes %*% attr(covariates, "scaled:center"))
  log_hazard <- function(time) level + tcrossprod(columns_of(draws, "a"), spline$basis(clock(time)))
  cumulative <- tcrossprod(exp(log_hazard(points$x)), spent(0 * times, times))
  describe_probes(
    "hazards", c(colnames(covariates), rep(c("log_hazard", "survival"), each = length(times)), "log_lambda"),
    c(NA, NA, NA, times, times, NA), cbind(slopes, log_hazard(times), exp(-cumulative), log(draws[, "lambda"]))
  )
}

file <- file.path("tests", "testthat", "fixtures", "jags.csv")
references <- rbind(location_scale(), hazards())
writeLines(c(
  paste0("# Posterior moments from JAGS ", rjags::jags.version(), "; tools/write_references.R has the method."),
  utils::capture.output(utils::write.csv(references, quote = FALSE, row.names = FALSE))
), file)
