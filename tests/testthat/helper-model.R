# Models and fits that need no Java.

# nolint start: object_name_linter. The argument is glm()'s.
model_of <- function(formula, data, family = poisson(), prior = gsbps_prior(), weights, offset, subset, na.action) {
  new_model(match.call(), parent.frame(), family, prior)
}
# nolint end

# Prediction is a function of the draws alone, so invented ones test it as well as sampled ones.
invented_fit <- function(model, draws = 200, seed = 1) {
  withr::local_seed(seed)
  names <- parameter_names(model)
  values <- matrix(stats::runif(draws * length(names), 0.1, 0.6), draws, dimnames = list(NULL, names))
  coefficients <- coefficient_positions(model)
  values[, coefficients] <- stats::rnorm(
    draws * length(coefficients), rep(stats::rnorm(length(coefficients), sd = 0.4), each = draws), 0.1
  )
  for (term in model$terms) values[, term$lambda] <- 100 * values[, term$lambda] + 20
  values[, names == "df"] <- values[, names == "df"] + 6
  values <- to_user_scale(model, values)
  halves <- split(seq_len(draws), seq_len(draws) > draws / 2)
  new_fit(lapply(unname(halves), function(rows) coda::mcmc(values[rows, , drop = FALSE])), list(model = model))
}

mixed_data <- function(n = 60, seed = 1) {
  withr::local_seed(seed)
  data <- data.frame(
    x = stats::runif(n, 1, 9), u = stats::runif(n), z = stats::rnorm(n, 3, 2), exposure = stats::runif(n, 50, 150),
    f = factor(rep_len(c("a", "b", "c"), n)), g = rep_len(c("p", "q", "r", "s", "t"), n), m = rep_len(5:8, n)
  )
  data$y <- stats::rpois(n, exp(1 + sin(data$x)))
  data$s <- stats::rbinom(n, data$m, 0.4)
  data$v <- stats::rgamma(n, 4, 4 / exp(1 + sin(data$x)))
  data
}

smooth_terms <- function(model) {
  Filter(function(term) term$type == "ps", model$terms)
}

# The basis from R's splines package.
oracle_basis <- function(x, k, ends, deriv = 0) {
  knots <- ends[1] + diff(ends) / (k - 3) * (-3:k)
  splines::splineDesign(knots, x, derivs = deriv, outer.ok = TRUE)
}

expect_refusal <- function(code, pattern) {
  testthat::expect_error({{ code }}, pattern, class = "gsbps_error")
}
