# The model as ?ps and ?gsbps_prior describe it, written without the package, for helper-oracle-grid.R.

#' One axis of the grid: a parameter on a scale without bounds
#'
#' @param ends Two numbers, beyond which the posterior has no mass.
#' @param least_sd Number, about the smallest standard deviation that the data can leave it.
#' @param coarse Number, the step of the first pass.
#' @param log_prior Function, on that scale.
#' @param free Function from the package's draws to that scale.
oracle_axis <- function(ends, least_sd, coarse, log_prior, free = log) {
  # A sum over steps of 1.5 standard deviations gives a normal's mass to 0.03% and its variance to 0.5%.
  step <- min(1.5 * least_sd, coarse)
  nodes <- rev(seq(ends[2] - step / 2, ends[1], by = -step))
  list(nodes = nodes, log_prior = log_prior(nodes), stride = round(coarse / step), free = free)
}

# With delta integrated out, lambda * nu / (2 * b_delta) is beta prime. The prior is cut off at 1e8.
lambda_axis <- function(rank, prior) {
  oracle_axis(c(-20, log(1e8)), min(sqrt(2 / rank), 0.5), 2, function(v) {
    prior$nu / 2 * v - (prior$nu / 2 + prior$a_delta) * log1p(exp(v) * prior$nu / (2 * prior$b_delta))
  })
}

family_axes <- function(family, rows, spread) {
  half_cauchy <- function(v) v - log1p(exp(2 * v))
  sigma <- oracle_axis(c(-9, 4), sqrt(0.5 / rows), 0.6, half_cauchy, function(sigma) log(sigma / spread))
  df_prior <- function(v) stats::dgamma(1 + exp(v), 2, 0.1, log = TRUE) + v
  switch(family,
    negbin = list(rho = oracle_axis(c(-5, 13), sqrt(2 / rows), 1.2, function(v) 1e-4 * (v - exp(v)))),
    zip = list(zi = oracle_axis(c(-16, 4), 2 / sqrt(rows), 2, function(v) stats::dlogis(v, log = TRUE), stats::qlogis)),
    gamma = list(shape = oracle_axis(c(-4, 16), sqrt(2 / rows), 1.2, function(v) half_cauchy(-v / 2))),
    gaussian = list(sigma = sigma),
    student = list(sigma = sigma, df = oracle_axis(c(-9, 6), 4 / sqrt(rows), 4, df_prior, function(df) log(df - 1))),
    list()
  )
}

#' Each row's log likelihood up to a constant, as `function(eta, v)`
#'
#' `eta` is a vector, or a matrix of rows by draws, and `v` holds the family's parameters on the scales of their axes.
oracle_likelihood <- function(family, y, trials) {
  binomial <- function(success, failure) function(eta, v) trials * (y * success(eta) + (1 - y) * failure(eta))
  symmetric <- function(cdf) binomial(function(eta) cdf(eta, log.p = TRUE), function(eta) cdf(-eta, log.p = TRUE))
  switch(family,
    poisson = function(eta, v) y * eta - exp(eta),
    negbin = function(eta, v) lgamma(y + exp(v)) - lgamma(exp(v)) + y * (eta - v) - (y + exp(v)) * log1p(exp(eta - v)),
    zip = function(eta, v) (y > 0) * (y * eta - exp(eta)) + (y == 0) * log(exp(v) + exp(-exp(eta))) - log1p(exp(v)),
    logit = symmetric(stats::plogis),
    probit = symmetric(stats::pnorm),
    cloglog = binomial(function(eta) log(-expm1(-exp(eta))), function(eta) -exp(eta)),
    gaussian = function(eta, v) -v - (y - eta)^2 / (2 * exp(2 * v)),
    student = function(eta, v) {
      df <- 1 + exp(v[2])
      stats::dt(0, df, log = TRUE) - v[1] - (df + 1) / 2 * log1p((y - eta)^2 / (df * exp(2 * v[1])))
    },
    gamma = function(eta, v) exp(v) * (v + log(y) - eta - y * exp(-eta)) - lgamma(exp(v))
  )
}

# The data on the scale of the link, from which the search for the coefficients starts.
linked_response <- function(family, y, trials) {
  switch(family,
    poisson = , negbin = log(y + 0.5),
    zip = log(ifelse(y > 0, y, mean(y))),
    gamma = log(y),
    gaussian = , student = y,
    stats::binomial(family)$linkfun((y * trials + 0.5) / (trials + 1))
  )
}

#' Stands in for `ps()`: a list with the `basis` and `differences` of each curve, and the `level` that it adds
oracle_curves <- function(x, k = 20, order = 2, range = base::range(x), by = NULL, cyclic = FALSE) {
  basis <- oracle_basis(x, k + 3 * cyclic, range)
  unit <- diag(k)
  if (cyclic) basis <- basis %*% unit[c(1:k, 1:3), ]
  differences <- diff(unit[c(1:k, seq_len(order * cyclic)), ], differences = order)
  groups <- if (is.null(by)) list(1) else lapply(levels(factor(by)), function(level) as.numeric(by == level))
  lapply(seq_along(groups), function(i) {
    list(basis = basis * groups[[i]], differences = differences, level = if (i > 1) groups[[i]], cyclic = cyclic)
  })
}

formula_curves <- function(right, data, envir) {
  if (identical(right[[1]], quote(`+`))) return(do.call(c, lapply(as.list(right)[-1], formula_curves, data, envir)))
  eval(right, c(data, ps = oracle_curves), envir)
}

#' A curve's columns, and its prior precision `ridge + lambda * penalty`, whose density holds `lambda^(rank / 2)`
penalised_columns <- function(curve, centred, prior) {
  unit <- diag(ncol(curve$basis))
  # These contrasts sum to zero and keep the design sparse.
  free <- if (centred) t(diff(unit)) else unit
  vague <- prior$epsilon == 0
  list(
    design = curve$basis %*% free, rank = if (vague) qr(curve$differences)$rank else ncol(free),
    penalty = crossprod(curve$differences %*% free) + prior$epsilon * crossprod(free),
    ridge = vague * prior$tau * crossprod(free)
  )
}

oracle_prior <- function(published, given) {
  paper <- list(a_delta = 1e-4, b_delta = 1e-4, nu = 2, epsilon = 1e-6)
  others <- list(a_delta = 0.5, b_delta = 0.5, nu = 1, epsilon = 0)
  utils::modifyList(c(if (published) paper else others, tau = 1e-5), given)
}

#' @param formula A sum of `ps()` terms that are not adaptive; `by` must be a factor.
#' @param data Data frame. Its column `w` holds the trials of a binomial response, which is a proportion.
#' @param family A name of `generated_families`.
#' @param prior Named list of what differs from the default prior of the smooths.
oracle_model <- function(formula, data, family, prior = list()) {
  y <- eval(formula[[2]], data)
  scaling <- switch(family, gaussian = c(mean(y), stats::sd(y)), student = c(stats::median(y), stats::mad(y)), 0:1)
  y <- (y - scaling[1]) / scaling[2]
  curves <- formula_curves(formula[[3]], data, environment(formula))
  published <- length(curves) == 1 && !curves[[1]]$cyclic && !family %in% c("zip", "gaussian", "student", "gamma")
  prior <- oracle_prior(published, prior)
  terms <- lapply(curves, penalised_columns, !published, prior)
  linear <- do.call(cbind, c(list(matrix(1, length(y), !published)), lapply(curves, `[[`, "level")))
  design <- do.call(cbind, c(list(linear), lapply(terms, `[[`, "design")))
  owner <- rep(0:length(terms), c(ncol(linear), vapply(terms, function(term) ncol(term$design), 0)))
  embed <- function(block, term) replace(diag(0, ncol(design)), outer(owner == term, owner == term, `&`), block)
  embedded <- function(name) Map(embed, lapply(terms, `[[`, name), seq_along(terms))
  ranks <- vapply(terms, `[[`, 0, "rank")
  list(
    design = design, transposed = t(design), gram = crossprod(design), scaling = scaling, ranks = ranks,
    ridge = Reduce(`+`, embedded("ridge"), diag(prior$tau * (owner == 0))), penalties = embedded("penalty"),
    axes = c(lapply(ranks, lambda_axis, prior), family_axes(family, length(y), scaling[2])),
    likelihood = oracle_likelihood(family, y, data$w), linked = linked_response(family, y, data$w),
    gaussian = family == "gaussian"
  )
}
