# Seeded data sets for further predictors, the later families, other links, censoring and hazards. Their covariates,
# terms and hazards are those of helper-generated-data.R.

response_seeds_follow <- 700000L

#' @param family As `gsbps_fit()` takes it.
#' @param values String: a name of `generated_families` whose response serves, or a case of `later_values()`.
#' @param further Character vector, the parameters that may have a formula.
#' @param finish `function(y, x)`, which turns that response into this one.
generated_response_kind <- function(family, values, further = NULL, finish = function(y, x) y) {
  as.list(environment())
}

# Up to 60% of the rows are known only from one side, or all of them between two ends.
censor_generated <- function(y, x) {
  limit <- stats::quantile(y, stats::runif(1, 0.05, 0.6), names = FALSE)
  top <- stats::quantile(y, stats::runif(1, 0.4, 0.95), names = FALSE)
  width <- abs(y) * log_uniform(1e-6, 0.5)
  switch(pick(1:3),
    lying_between(ifelse(y < limit, -Inf, y), pmax(y, limit)), lying_between(pmin(y, top), ifelse(y > top, Inf, y)),
    lying_between(y - width * stats::runif(length(y)), y + width * stats::runif(length(y)))
  )
}

follow_generated <- function(y, x) {
  end <- stats::quantile(y, stats::runif(1, 0.6, 1), names = FALSE) * stats::runif(length(y), 0.5, 2)
  right_censored(pmin(y, end), y <= end)
}

# Half of the rows enter late, at a time when they are still at risk.
enter_generated <- function(y, x) {
  followed <- unclass(follow_generated(y, x))
  entry <- stats::runif(length(y), -1, 1) * stats::median(y)
  entering_late(ifelse(entry > 0 & entry < followed[, 1], entry, 0), followed[, 1], followed[, 2])
}

generated_responses <- list(
  location_scale = generated_response_kind(gaussian(), "gaussian", "sigma"),
  student_scale = generated_response_kind("student", "student", c("sigma", "df")),
  gamma_shape = generated_response_kind(Gamma("log"), "gamma", "shape"),
  negbin_rho = generated_response_kind("negbin", "negbin", "rho"),
  zip_zi = generated_response_kind("zip", "zip", "zi"),
  zinb = generated_response_kind("zinb", "zinb", c("zi", "rho")),
  hurdle_poisson = generated_response_kind("hurdle_poisson", "zip", "hu"),
  hurdle_negbin = generated_response_kind("hurdle_negbin", "zinb", c("hu", "rho")),
  beta = generated_response_kind("beta", "beta", "phi"),
  betabinomial = generated_response_kind("betabinomial", "betabinomial", "phi"),
  tweedie = generated_response_kind("tweedie", "tweedie", c("phi", "power")),
  ordinal = generated_response_kind("ordinal", "ordinal"),
  poisson_identity = generated_response_kind(poisson("identity"), "poisson"),
  negbin_sqrt = generated_response_kind(structure(list(family = "negbin", link = "sqrt"), class = "family"), "negbin"),
  gamma_inverse = generated_response_kind(Gamma(), "gamma", "shape"),
  gaussian_log = generated_response_kind(gaussian("log"), "gamma", "sigma"),
  cauchit = generated_response_kind(binomial("cauchit"), "logit"),
  censored_gaussian = generated_response_kind(gaussian(), "gaussian", "sigma", censor_generated),
  censored_student = generated_response_kind("student", "student", "sigma", censor_generated),
  censored_gamma = generated_response_kind(Gamma("log"), "gamma", "shape", censor_generated),
  cox = generated_response_kind("cox", "times", finish = follow_generated),
  cox_entry = generated_response_kind("cox", "times", finish = enter_generated)
)

generated_further <- list(~z, ~ f + u, ~ ps(x, k = 8), ~ re(g))

#' As `generated_case()`, which sets the seed and draws the `hazards`
response_case <- function(seed, hazards) {
  family <- pick(names(generated_responses))
  kind <- generated_responses[[family]]
  terms <- pick(names(generated_terms), ifelse(names(generated_terms) == "smooth", 5, 1))
  # An offset on the scale of the log would take another link's mean out of its range.
  if (terms == "offset" && family %in% c("poisson_identity", "negbin_sqrt", "gamma_inverse")) terms <- "smooth"
  data <- generated_covariates(generated_rows(hazards, "logit"), hazards)
  effect <- generated_curve(data$x, terms, hazards) + eval(generated_terms[[terms]][[2]][[2]], data)
  is_later <- !kind$values %in% names(generated_families)
  response <- (if (is_later) later_response else generated_response)(effect, data$x, kind$values, hazards)
  data$y <- kind$finish(response[[1]], data$x)
  data$w <- response[[2]]
  # A family that is otherwise among `generated_families` always gets a formula.
  chance <- if (is_later || !grepl("_(scale|shape|rho|zi)$", family)) 0.4 else c(1, 0.4)[seq_along(kind$further)]
  further <- lapply(kind$further[stats::runif(length(kind$further)) < chance], function(name) {
    stats::as.formula(call("~", as.name(name), pick(generated_further)[[2]]), asNamespace("stats"))
  })
  list(
    seed = seed, hazards = hazards, family = family, terms = terms, run = generated_run(hazards, nrow(data)),
    formula = c(generated_formula(generated_terms[[terms]][[1]], hazards), further), data = data
  )
}

#' As `generated_response()`, which lends its level, weights and distortions through the means `mu`
later_response <- function(effect, x, values, hazards) {
  if (values == "betabinomial") return(generated_clusters(effect, x, hazards))
  exact <- generated_response(effect, x, "gamma", union(hazards, "no_noise"))
  mu <- exact[[1]]
  list(later_values(values, mu, mu / stats::median(mu), "no_noise" %in% hazards), exact[[2]])
}

#' @param mu,ratio Numeric vectors: the means, and those over their median.
later_values <- function(values, mu, ratio, exact) {
  rows <- length(mu)
  phi <- log_uniform(3, 100)
  share <- ratio / (1 + ratio)
  switch(values,
    zinb = (if (exact) round(mu) else stats::rnbinom(rows, log_uniform(1, 100), mu = mu)) *
      (stats::runif(rows) > stats::runif(1, 0.05, 0.4)),
    beta = pmin(pmax(if (exact) share else stats::rbeta(rows, share * phi, (1 - share) * phi), 1e-12), 1 - 1e-12),
    tweedie = if (exact) mu else mu * stats::rgamma(rows, stats::rpois(rows, 3 * sqrt(ratio)) * 2, 6 * sqrt(ratio)),
    ordinal = findInterval(
      2 * log(ratio) + if (exact) 0 else stats::rlogis(rows), sort(stats::runif(pick(1:6), -2, 2))
    ),
    times = stats::median(mu) * ((if (exact) 1 else stats::rexp(rows)) / ratio)^(1 / log_uniform(0.5, 3))
  )
}

generated_clusters <- function(effect, x, hazards) {
  spread <- if ("no_noise" %in% hazards) 0 else log_uniform(0.3, 1.5)
  response <- generated_response(effect + stats::rnorm(length(x), sd = spread), x, "logit", hazards)
  # One trial a row would be refused.
  if (max(response[[2]]) > 1) response else generated_clusters(effect, x, hazards)
}
