# Java reports each draw's log posterior. R rebuilds it from its own bases, penalties, likelihoods, scaling and order of
# parameters, and from the documented priors. If the two languages hold the same model, the difference is a constant.

# Unlike each other, so that a swap would show.
prior <- gsbps_prior(
  a_delta = 0.7, b_delta = 1.9, nu = 3, a_rho = 2.3, b_rho = 0.4, epsilon = 0.01, tau = 0.2, adaptive_df = 5,
  adaptive_shape = Inf, parameter_sd = 0.6
)

# Densities on the sampler's scale: the logarithm of the distance from the lower bound, or the logit.
family_priors <- list(
  rho = function(rho) dgamma(rho, prior$a_rho, prior$b_rho, log = TRUE) + log(rho - 1e-8),
  sigma = function(sigma) dcauchy(sigma, log = TRUE) + log(sigma - 1e-8),
  shape = function(shape) dcauchy(1 / sqrt(shape), log = TRUE) - log(shape) / 2,
  df = function(df) dgamma(df, 2, 0.1, log = TRUE) + log(df - 1),
  zi = function(zi) log(zi * (1 - zi)), hu = function(hu) log(hu * (1 - hu)),
  phi = function(phi) dcauchy(1 / sqrt(phi), log = TRUE) - log(phi) / 2,
  power = function(power) log((power - 1.01) * (1.99 - power)),
  cut = function(gap) dexp(gap, 0.1, log = TRUE) + log(gap)
)

# With delta integrated out, lambda * nu / (2 * b_delta) has a beta prime distribution.
lambda_log_prior <- function(lambda, prior) {
  sum(prior$nu / 2 * log(lambda) - (prior$nu / 2 + prior$a_delta) * log1p(lambda * prior$nu / (2 * prior$b_delta)))
}

#' For a term whose density is normalised exactly. Correlations are sampled on a logit scale that ends just short of 1
#'
#' @param sampled The draw with lambdas for standard deviations, and partial correlations for plain ones.
product_log_prior <- function(term, values, sampled, prior) {
  theta <- values[term$theta]
  own <- lapply(Filter(length, term[names(term_hyperparameters(term))]), function(positions) unname(values[positions]))
  precision <- do.call(term_type(term)$precision, c(list(term, prior), own))
  correlations <- sampled[c(term[["cor"]], term[["phi"]])]
  lowest <- if (isFALSE(term[["whole"]])) 0 else 1e-6 - 1
  # A uniform correlation matrix gives the partial ones of its first columns more weight near 0.
  width <- length(term[["columns"]])
  powers <- if (length(term[["cor"]]) > 0) (width - 1 - sequence(seq_len(width - 1))) / 2 else 0
  c(determinant(precision)$modulus) / 2 - sum(theta * (precision %*% theta)) / 2 +
    lambda_log_prior(sampled[c(term[["lambda"]], term[["sd"]])], prior) +
    sum(powers * log1p(-correlations^2) + log(correlations - lowest) + log(1 - 1e-6 - correlations))
}

term_log_prior <- function(term, values, sampled, prior) {
  if (!term$type %in% c("ps", "re")) return(product_log_prior(term, values, sampled, prior))
  theta <- values[term$theta]
  lambda <- values[term$lambda]
  omega <- values[term$omega]
  precision <- term_type(term)$precision(term, prior, lambda, if (length(omega) > 0) omega else 1)
  vague <- term$type == "ps" && prior$epsilon == 0
  rank <- if (vague) qr(difference_matrix(term))$rank else length(theta) - isTRUE(term$centred)
  rank / 2 * log(lambda) - sum(theta * (precision %*% theta)) / 2 + lambda_log_prior(lambda, prior) +
    sum(1.5 * log(omega) + dgamma(omega, prior$adaptive_df / 2, prior$adaptive_df / 2, log = TRUE))
}

# The first predictor is vague. Others have `parameter_sd`, and a ridge four times as wide.
predictor_log_prior <- function(view, values, sampled) {
  values <- centre_as_sampler(view, values)
  is_vague <- is.null(view[["predicted"]])
  own <- replace(view$prior, "tau", if (is_vague) prior$tau else (4 * prior$parameter_sd)^-2)
  sum(
    dnorm(values[linear_positions(view)], sd = if (is_vague) 1 / sqrt(prior$tau) else prior$parameter_sd, log = TRUE),
    vapply(view$terms, term_log_prior, 0, values, sampled, own)
  )
}

log_prior <- function(draw, model) {
  sampled <- convert_draws(model, rbind(draw), "to_sampler")
  convert <- model_family(model)$to_sampler
  values <- standardise_parameters(model, if (is.null(convert)) draw else drop(convert(rbind(draw), model)))
  own <- model$parameters$family[!model$parameters$family %in% hidden_positions(model)]
  sum(
    vapply(predictor_models(model), predictor_log_prior, 0, values, sampled),
    vapply(names(own), function(name) family_priors[[parameter_stems(name)]](values[own[name]]), 0)
  )
}

expect_same_posterior <- function(fit, label) {
  model <- fit_model(fit)
  in_r <- rowSums(log_likelihood(fit)(seq_len(nrow(model$frame)))) + apply(pooled_draws(fit), 1, log_prior, model)
  in_java <- c(fit_info(fit)$log_posterior)
  testthat::expect_gt(sd(in_java), 0.1)
  testthat::expect_lt(diff(range(in_java - in_r)), 1e-5, label = paste("The disagreement in", label))
}

data <- mixed_data()
responses <- response_data(60)
responses$w <- replace(responses$m, 3, 0)

# Far from the sampler's unit, where a response has one.
response_of <- function(key) {
  switch(new_family(key)$response$kind,
    count = mixed_data()$y, binomial = responses$s / responses$m, share = responses$p, amount = responses$amount,
    ordinal = responses$level, survival = right_censored(responses$time, responses$event), 1000 * responses$v
  )
}

test_that("R and Java agree on the posterior of every family, with weights, one of them 0, and an offset", {
  for (key in names(family_table())) {
    data$y <- response_of(key)
    data$w <- replace(data$m, 3, 0)
    formula <- y ~ z + ps(x, k = 6) + offset(u)
    fit <- quick_fit(formula, data, family_argument(key), prior, weights = w, iter = 40, warmup = 30)
    expect_same_posterior(fit, key)
  }
})

expect_agreement <- function(formula, family, sampler = "blocked", data = responses) {
  fit <- quick_fit(formula, data, family, prior, sampler, weights = w, chains = 1, iter = 38, warmup = 30)
  expect_same_posterior(fit, paste(deparse1(formula), toString(c(family)[1:2]), sampler))
}

test_that("R and Java agree on the posterior with a formula for each parameter of each family, and for all at once", {
  for (key in setdiff(names(family_table()), c("NegativeBinomialTotal", "Ordinal"))) {
    responses$y <- response_of(key)
    parameters <- names(new_family(key)$parameters)
    for (chosen in unique(c(as.list(parameters), if (length(parameters) > 0) list(rev(parameters))))) {
      further <- lapply(chosen, reformulate, termlabels = c("z", "ps(u, k = 5)", "offset(x / 9)"))
      expect_agreement(c(y ~ ps(x, k = 6) + offset(u), further), family_argument(key), data = responses)
    }
  }
})

test_that("R and Java agree on further predictors with any term or with no intercept, under both samplers", {
  models <- list(
    list(list(1000 * v ~ 0 + z, sigma ~ 0 + I(z + 5)), gaussian()),
    list(list(1000 * v ~ 0 + f + x, sigma ~ 0 + f + re(g)), gaussian()),
    list(list(v / 1000 ~ 1, ~ ps(x, k = 5, by = f), ~ (z | g)), "student"),
    list(list(1000 * v ~ (z | g), shape ~ te(x, u, k = 4) + ar1(exposure)), Gamma("log")),
    list(list(zeros ~ 0 + z, rho ~ ps(x, k = 6, adaptive = TRUE) + ps(u, k = 5, range = 0:1, cyclic = TRUE)), "zinb"),
    list(list(amount ~ x, phi ~ 0 + z), "tweedie"), list(list(amount ~ x, phi ~ 0 + f), "tweedie"),
    list(list(amount ~ 0 + z, phi ~ x), "tweedie"), list(level ~ 0 + f + z + re(g), "ordinal")
  )
  for (model in models) for (sampler in names(default_runs)) expect_agreement(model[[1]], model[[2]], sampler)
})

test_that("R and Java agree on the posterior under every other link, with an offset and with no intercept", {
  for (key in names(family_table())) {
    for (link in family_table()[[key]]$other_links) {
      responses$y <- response_of(key)
      family <- family_argument(key, link)
      # Small enough for every row to have a possible mean at the start.
      responses$small <- responses$u * make.link(link)$linkfun(mean(responses$y)) / 20
      expect_agreement(y ~ z + ps(x, k = 6) + offset(small), family, data = responses)
      expect_agreement(y ~ 0 + f + x, family, "gibbs", responses)
    }
  }
  expect_agreement(list(1000 * v ~ ps(x, k = 6), sigma ~ z), gaussian("log"))
  expect_agreement(list(-v / 1000 ~ x, sigma ~ z), gaussian("inverse"))
  expect_agreement(1000 * v ~ 0 + x, gaussian("log"))
})

test_that("R and Java agree on the posterior of censored responses", {
  models <- list(
    list(partly_censored(1000 * v) ~ ps(x, k = 6) + offset(300 * u), gaussian()),
    list(list(partly_censored(1000 * v) ~ 0 + z, sigma ~ x, df ~ z), "student"),
    list(list(partly_censored(1000 * v) ~ x + offset(u), shape ~ ps(x, k = 5)), Gamma("log")),
    list(partly_censored(1000 * v) ~ z, Gamma()), list(partly_censored(v / 1000) ~ z + offset(u), gaussian("log")),
    list(partly_censored(0.99 * p) ~ ps(x, k = 6), "beta")
  )
  for (model in models) for (sampler in names(default_runs)) expect_agreement(model[[1]], model[[2]], sampler)
})

test_that("R and Java agree on the posterior of hazards, in any unit and from any origin", {
  formulas <- list(
    right_censored(time * 1e9, event) ~ 1, entering_late(entry, time, event) ~ 0 + f + re(g) + offset(u + 20),
    entering_late(entry / 1e9 + 5e-6, time / 1e9 + 5e-6, event) ~ ps(x, k = 6) + I(z + 2000),
    list(right_censored(round(time / 100), event) ~ z, baseline ~ ps(time, k = 6, order = 1)),
    list(right_censored(time, event) ~ z, baseline ~ ps(time, k = 8, adaptive = TRUE))
  )
  for (formula in formulas) for (sampler in names(default_runs)) expect_agreement(formula, "cox", sampler)
})

test_that("R and Java agree on the posterior of every term, under both samplers", {
  formulas <- c(
    y ~ ps(x, k = 7), y ~ f * z, y ~ 0 + f + z + ps(x, k = 6, order = 1), y ~ 0 + z + re(g),
    y ~ ps(x, k = 9, by = g, range = c(0, 14)) + re(g),
    y ~ ps(x, k = 6, by = f) + re(g) + ps(u, k = 7, order = 3, by = z),
    y ~ ps(x, k = 8, adaptive = TRUE) + ps(u, k = 5, range = 0:1, cyclic = TRUE),
    y ~ ps(u, k = 6, range = 0:1, cyclic = TRUE, adaptive = TRUE)
  )
  for (formula in formulas) {
    for (sampler in names(default_runs)) {
      fit <- quick_fit(formula, data, "negbin", prior, sampler, iter = 40, warmup = 30)
      expect_same_posterior(fit, paste(deparse1(formula), sampler))
      fit <- quick_fit(formula, data, "negbin", replace(prior, "epsilon", 0), sampler, iter = 40, warmup = 30)
      expect_same_posterior(fit, paste(deparse1(formula), sampler, "without epsilon"))
    }
  }
})

test_that("R and Java agree on the posterior of surfaces, random curves and slopes, and series", {
  data$step <- withr::with_seed(1, sample(80, nrow(data)))
  data$stage <- ordered(data$f)
  formulas <- c(
    v ~ te(x, u, k = c(5, 4), bs = c("cr", "cc"), by = z) + (z | g),
    v ~ te(x, u, z, k = 4) + ar1(step, by = f),
    v ~ s(x, k = 5) + ti(x, u, k = 4) + (u + z + x | g),
    v ~ s(x, f, bs = "fs", k = 5, m = 3) + (u + z || g) + ar1(exposure),
    v ~ te(x, u, k = 4, by = f) + (z | f),
    v ~ s(x, k = 5) + s(x, k = 5, by = stage) + (0 + u | g) + (1 | g / m)
  )
  for (formula in formulas) {
    for (sampler in names(default_runs)) {
      fit <- suppressMessages(quick_fit(formula, data, gaussian(), prior, sampler, chains = 1, iter = 36, warmup = 30))
      expect_same_posterior(fit, paste(deparse1(formula), sampler))
    }
  }
})

test_that("R and Java cut lambda off at the same place", {
  steep <- gsbps_prior(a_delta = 1e4, b_delta = 1e7 * largest_lambda, nu = 1e4)
  fit <- quick_fit(y ~ ps(x, k = 6), data, prior = steep, init = list(lambda = largest_lambda), iter = 40, warmup = 30)
  expect_equal(range(pooled_draws(fit, "lambda")), rep(largest_lambda, 2), tolerance = 0.01)
})
