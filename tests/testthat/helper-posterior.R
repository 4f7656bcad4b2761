# Judges draws in Monte Carlo standard errors. At 4.5 of them, one in 150,000 comparisons fails by chance.

monte_carlo_bound <- 4.5

#' For each column of pooled draws, the `mean`, its standard error `se` and the effective sample size `ess`
monte_carlo_means <- function(draws, chains) {
  ess <- apply(draws, 2, function(values) posterior::ess_mean(matrix(values, ncol = chains)))
  list(mean = colMeans(draws), se = apply(draws, 2, stats::sd) / sqrt(ess), ess = ess)
}

# The curve at some rows, other predictors' coefficients and the logarithms of the positive parameters, with the squares
# that test their spread.
posterior_probes <- function(fit, rows, centre = 0) {
  named <- function(pattern) pooled_draws(fit, grep(pattern, coda::varnames(fit)))
  probes <- cbind(
    predict(fit, rows, "link", draws = TRUE), named("^(cut|sigma_|shape_|baseline_|theta_sigma)"),
    log(named("^(lambda.*|rho|sigma|shape|df|zi|hu|phi|power)$"))
  )
  probes <- probes - rep(centre, each = nrow(probes))
  cbind(probes, probes^2)
}
