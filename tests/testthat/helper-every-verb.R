# Every verb that reads a fit, for fits that were saved and for fits to hard data.

#' A named list of each verb's result. Plots go to the current device, and printing gives its lines.
every_verb <- function(fit) {
  printed <- function(x) utils::capture.output(print(x))
  results <- list(
    print = printed(fit), summary = printed(summary(fit)), coef = coef(fit), confint = confint(fit), vcov = vcov(fit),
    fitted = fitted(fit), residuals = residuals(fit), quantile_residuals = residuals(fit, "quantile"),
    simulate = simulate(fit, 2, seed = 1), nobs = nobs(fit), formula = formula(fit), family = family(fit),
    model.frame = model.frame(fit), update = update(fit, chains = 1, evaluate = FALSE), as.mcmc = coda::as.mcmc(fit),
    as_draws = posterior::as_draws(fit), credible = predict(fit, interval = "credible"),
    simultaneous = predict(fit, interval = "simultaneous"), weights = weights(fit), df.residual = df.residual(fit),
    formula_terms = terms(fit)
  )
  plot(fit)
  for (type in c("trace", "residuals")) plot(fit, type = type)
  c(results, verbs_of_class(fit), suggested_verbs(fit))
}

verbs_of_class <- function(fit) {
  if (inherits(fit, "gsbps_density")) return(list(quantile = quantile(fit)))
  if (inherits(fit, "gsbps_rt")) return(list(table = as.data.frame(fit), growth = predict(fit, type = "growth")))
  if (inherits(fit, "gsbps_nowcast")) return(list(table = as.data.frame(fit), delay = predict(fit, type = "delay")))
  plot(fit, type = "terms")
  terms <- list(terms = predict(fit, type = "terms"))
  if (family(fit)$family != "cox") return(c(terms, list(prediction = predict(fit, interval = "prediction"))))
  for (type in c("survival", "hazard")) plot(fit, type = type)
  c(terms, list(hazard = predict(fit, type = "hazard", interval = "credible")))
}

# loo warns that it has too few draws for its diagnostics, also in the check of a censored response.
suggested_verbs <- function(fit) {
  has <- function(package) requireNamespace(package, quietly = TRUE)
  muffle_loo <- function(warning) if (grepl("Pareto", conditionMessage(warning))) invokeRestart("muffleWarning")
  c(
    if (has("generics")) {
      list(tidy = generics::tidy(fit), glance = generics::glance(fit), augment = generics::augment(fit))
    },
    if (has("loo")) suppressWarnings(list(loo = loo::loo(fit), waic = loo::waic(fit))),
    if (has("rstantools")) {
      list(
        epred = rstantools::posterior_epred(fit, ndraws = 2), outcomes = rstantools::posterior_predict(fit, ndraws = 2),
        log_lik = rstantools::log_lik(fit, ndraws = 2), priors = rstantools::prior_summary(fit)
      )
    },
    if (has("ggplot2")) list(autoplot = ggplot2::autoplot(fit)),
    if (has("bayesplot")) list(pp_check = withCallingHandlers(bayesplot::pp_check(fit), warning = muffle_loo))
  )
}

# A shape has no Laplace approximation.
laplace_mode <- function(fit) {
  if (!any(vapply(attr(fit, "gsbps")$model$terms, function(term) "signs" %in% names(term), NA))) gsbps_laplace(fit)$mode
}
