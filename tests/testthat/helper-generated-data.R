# Seeded data sets for test-generated-data.R and tools/stress. An ordinary one is a sample of moderate size from the
# model that is fitted. A hard one is the same with one to three hazards, and is still valid input unless it happens to
# leave a variable constant. Seeds above `seasonal_seeds_follow` give the series of helper-generated-seasons.R.
# Those above `product_seeds_follow` have models of their own, so that every other seed keeps its data set; so have
# those above `response_seeds_follow`, in helper-generated-responses.R.

generated_families <- list(
  poisson = poisson(), negbin = "negbin", zip = "zip", logit = binomial(), probit = binomial("probit"),
  cloglog = binomial("cloglog"), gaussian = gaussian(), student = "student", gamma = Gamma("log")
)

# For each kind of model, its right side and the true effect beside that of x. `k` and `order` are variables.
generated_terms <- list(
  smooth = list(~ ps(x, k = k, order = order), ~0),
  offset = list(~ ps(x, k = k, order = order) + offset(exposure), ~exposure),
  linear = list(~ x + z + f, ~ 0.3 * z + 0.4 * (f == "b")),
  partly_linear = list(~ ps(x, k = k, order = order) + z + f, ~ 0.3 * z + 0.4 * (f == "b")),
  additive = list(~ ps(x, k = k, order = order) + ps(u, k = 8), ~ (u - 0.5)^2),
  by_factor = list(~ ps(x, k = k, order = order, by = f), ~ (f == "b") * (x - 0.5)),
  by_number = list(~ ps(x, k = k, order = order) + ps(u, k = 8, by = z), ~ 0.3 * z * u),
  cyclic = list(~ ps(x, k = k, order = order, cyclic = TRUE, range = c(0, 1)), ~0),
  adaptive = list(~ ps(x, k = k, order = order, adaptive = TRUE), ~0),
  groups = list(~ ps(x, k = k, order = order) + re(g), ~ 0.4 * sin(7 * g))
)

product_seeds_follow <- 500000L

# The same for surfaces, random slopes and curves, and series. `side` is a smaller `k`.
product_terms <- list(
  tensor = list(~ te(x, u, k = side), ~ x * u),
  tensor_by = list(~ te(x, u, k = side, by = f), ~ (f == "b") * x * u),
  tensor_cyclic = list(~ s(x, k = k) + te(x, u, k = side, bs = c("cr", "cc"), by = z), ~ 0.2 * z * sin(2 * pi * u)),
  volume = list(~ te(x, u, z, k = 4), ~ 0.2 * z * u),
  interaction = list(~ s(x, k = k, m = order) + s(u, k = 8) + ti(x, u, k = side), ~ (x - 0.5) * (u - 0.5)),
  differences = list(~ s(x, k = k) + s(x, k = k, by = stage), ~ (f == "b") * (x - 0.5)),
  curves = list(~ s(x, k = k) + s(x, factor(g), bs = "fs", k = side, m = order), ~ 0.4 * sin(7 * g + 3 * x)),
  slopes = list(~ s(x, k = k) + z + (z | g), ~ 0.4 * sin(7 * g) + 0.2 * z * cos(5 * g)),
  three_slopes = list(~ s(x, k = k) + z + (x + z | g), ~ 0.4 * sin(7 * g) * x + 0.2 * z * cos(5 * g)),
  uncorrelated = list(~ s(x, k = k) + z + (z || g), ~ 0.4 * sin(7 * g) + 0.2 * z * cos(5 * g)),
  nested = list(~ s(x, k = k) + (1 | g / f), ~ 0.4 * sin(7 * g) + 0.2 * cos(5 * g + 2 * (f == "b"))),
  series = list(~ z + ar1(time, by = f), ~ 0.3 * z),
  uneven_series = list(~ z + ar1(x), ~ 0.3 * z)
)

generated_hazards <- c(
  few_rows = 3, many_rows = 0.25, tiny_mean = 2, huge_mean = 3, steep = 2, spike = 3, gap = 2, ties = 2, zeros = 2,
  separation = 2, many_knots = 0.7, no_noise = 1, overdispersion = 1, uneven_weights = 1, collinearity = 1
)

pick <- function(values, chances = NULL) {
  values[[sample.int(length(values), 1, prob = chances)]]
}

log_uniform <- function(lowest, highest, count = 1) {
  exp(stats::runif(count, log(lowest), log(highest)))
}

#' One data set, with its model and run
#'
#' @param seed Whole number.
#' @return List of `seed`, `hazards` (empty if ordinary or seasonal), the names of the `family`, `terms` and `run`, and
#'   the `formula` and `data`, whose column `w` holds the weights.
generated_case <- function(seed) {
  withr::local_seed(seed, .rng_kind = "Mersenne-Twister", .rng_sample_kind = "Rejection")
  if (is_seasonal(seed)) return(seasonal_case(seed))
  hazards <- sample(names(generated_hazards), pick(0:3, c(20, 35, 30, 15)), prob = generated_hazards)
  if (seed > response_seeds_follow) return(response_case(seed, hazards))
  family <- pick(names(generated_families), c(3, 3, 2, 2, 1, 1, 2, 2, 2))
  models <- if (seed > product_seeds_follow) product_terms else generated_terms
  terms <- pick(names(models), ifelse(names(models) == "smooth", 5, 1))
  data <- generated_covariates(generated_rows(hazards, family), hazards)
  effect <- generated_curve(data$x, terms, hazards) + eval(models[[terms]][[2]][[2]], data)
  data[c("y", "w")] <- generated_response(effect, data$x, family, hazards)
  list(
    seed = seed, hazards = hazards, family = family, terms = terms, run = generated_run(hazards, nrow(data)),
    formula = generated_formula(models[[terms]][[1]], hazards), data = data
  )
}

is_binomial_name <- function(family) {
  family %in% c("logit", "probit", "cloglog")
}

generated_rows <- function(hazards, family) {
  if ("many_rows" %in% hazards) return(min(round(log_uniform(1000, 13000)), 10000))
  if ("few_rows" %in% hazards) return(pick(3:10))
  fewest <- if (length(hazards) > 0) 12 else if (is_binomial_name(family)) 60 else 40
  round(log_uniform(fewest, pick(c(120, 500), c(9, 1))))
}

generated_covariates <- function(rows, hazards) {
  x <- if (stats::runif(1) < 0.5) stats::runif(rows) else seq(0, 1, length.out = rows)
  if ("ties" %in% hazards) x <- ceiling(x * pick(2:5)) / 5
  if ("gap" %in% hazards) {
    width <- log_uniform(1e-6, 0.2)
    x <- x * width + (1 - width) * (x >= pick(c(stats::median(x), max(x))))
  }
  data <- data.frame(
    x = x, u = stats::runif(rows), z = stats::rnorm(rows), exposure = stats::runif(rows, -0.5, 0.5),
    f = sample(rep_len(c("a", "b"), rows)), g = sample(rep_len(seq_len(pick(4:12)), rows))
  )
  if ("collinearity" %in% hazards) {
    data[c("u", "z")] <- x + stats::rnorm(2 * rows, sd = pick(c(0, 1e-6, 1e-2)))
    data[c("f", "g")] <- list(ifelse(x > stats::median(x), "b", "a"), rank(x, ties.method = "min"))
  }
  cbind(data, time = rank(x, ties.method = "first"), stage = ordered(data$f))
}

generated_formula <- function(model, hazards) {
  k <- if ("many_knots" %in% hazards) pick(c(40, 60, 100)) else pick(c(4, 6, 10, 15, 20), c(1, 1, 3, 2, 3))
  right <- do.call(substitute, list(model[[2]], list(k = k, side = 4 + k %/% 10, order = pick(1:3, c(1, 4, 1)))))
  stats::as.formula(call("~", quote(y), right), asNamespace("stats"))
}

generated_curve <- function(x, terms, hazards) {
  shapes <- list(flat = 0 * x, wave = sin(2 * pi * x), line = 2 * x - 1, bump = 2 * exp(-30 * (x - 0.4)^2) - 0.5)
  shape <- pick(switch(terms, linear = shapes[c("flat", "line")], cyclic = shapes[c("flat", "wave")], shapes))
  if ("steep" %in% hazards) pick(shapes[-1]) * stats::runif(1, 4, 14) else shape * stats::runif(1, 0.2, 1)
}

# Runs of the default length take most of the time, so most hard data sets get a short one.
generated_run <- function(hazards, rows) {
  if (length(hazards) == 0) return("default")
  pick(c("default", "short", "gibbs"), c(if (rows <= 200) 2.5 else 0, 82, 15))
}

#' A list of the response and its weights
generated_response <- function(effect, x, family, hazards) {
  level <- log_uniform(2, 500)
  if ("tiny_mean" %in% hazards) level <- log_uniform(1e-6, 0.3)
  if ("huge_mean" %in% hazards) level <- log_uniform(1e4, 1e12)
  if ("overdispersion" %in% hazards) effect <- effect + stats::rnorm(length(x), sd = stats::runif(1, 1, 4))
  weights <- if ("uneven_weights" %in% hazards) log_uniform(1e-3, 1e3, length(x)) else rep(1, length(x))
  if ("uneven_weights" %in% hazards) weights[sample(length(x), length(x) %/% 5)] <- 0
  if (is_binomial_name(family)) return(generated_proportions(effect, x, family, level, weights, hazards))
  y <- generated_values(effect, family, level, "no_noise" %in% hazards)
  floor <- if (family == "gamma") 1e-6 * level else 0
  spike <- min(round(max(abs(y), 1) * log_uniform(30, 1e6)), 1e15)
  list(distort(y, x, hazards, floor, spike, pmax(y, 1)), weights)
}

generated_values <- function(effect, family, level, exact) {
  rows <- length(effect)
  mean <- pmin(pmax(level * exp(effect), 1e-6), 1e12)
  noise <- if (exact) 0 else log_uniform(0.1, 1)
  if (exact && !family %in% c("gaussian", "student")) return(if (family == "gamma") mean else round(mean))
  switch(family,
    poisson = stats::rpois(rows, mean),
    negbin = stats::rnbinom(rows, size = log_uniform(1, 100), mu = mean),
    zip = stats::rpois(rows, mean) * (stats::runif(rows) > stats::runif(1, 0, 0.4)),
    gaussian = level * (1 + effect + noise * stats::rnorm(rows)),
    student = level * (1 + effect + noise * stats::rt(rows, log_uniform(2.5, 30))),
    gamma = mean * stats::rgamma(rows, 1 / noise^2, 1 / noise^2)
  )
}

# A huge mean comes from many trials, and a tiny one from rare successes.
generated_proportions <- function(effect, x, link, level, weights, hazards) {
  trials <- ceiling(weights * if (level > 500) level else pick(c(1, 5, 40)))
  law <- binomial(link)
  chance <- law$linkinv(law$linkfun(if (level < 2) level else stats::runif(1, 0.3, 0.6)) + 0.7 * effect)
  successes <- if ("no_noise" %in% hazards) round(trials * chance) else stats::rbinom(length(x), trials, chance)
  list(distort(successes / pmax(trials, 1), x, hazards, 0, 1, rep(1, length(x))), trials)
}

#' @param floor,spike Numbers, the response of a row that is made a zero or a spike.
#' @param raised Numeric vector, the responses on the side of a separation that is not zero.
distort <- function(y, x, hazards, floor, spike, raised) {
  if ("zeros" %in% hazards) y[x <= stats::quantile(x, pick(c(0.3, 0.6, 0.9, 1)))] <- floor
  if ("separation" %in% hazards) y <- ifelse(x > stats::median(x), raised, floor)
  if ("spike" %in% hazards) y[pick(c(which.min(x), sample.int(length(y), 1)), c(1, 3))] <- spike
  as.numeric(y)
}
