#' Posterior predictive checks, and the draws in other packages
#'
#' `bayesplot::pp_check()` compares the observed response with data sets simulated from the fit. Binomial responses are
#' shown as numbers of successes, and rows of weight 0 are left out. [set.seed()] governs the simulations.
#'
#' The checks whose names start with `loo_` compare each row with its prediction from the other rows. They need the loo
#' package, use every draw, and weight the draws as [loo::loo()] does, unless you give a `psis_object` or `lw` for all
#' draws in their order. The `loo_pit` checks break the ties of a discrete response at random, so that a right model
#' gives uniform values.
#'
#' A fit is a coda `mcmc.list`, so `posterior::as_draws()` and its relatives, `posterior::summarise_draws()` and
#' bayesplot's `mcmc_*()` plots take it as it is.
#'
#' @param object A fit of any kind, as from [gsbps_fit()].
#' @param type String, the name of a bayesplot check without its `ppc_`, such as `"stat"`, `"rootogram"` or
#'   `"intervals"`; see [bayesplot::available_ppc()]. `NULL` takes `"bars"` for small counts, and otherwise
#'   `"dens_overlay"`.
#' @param ndraws Whole number of simulated data sets. `NULL` takes 8 for checks with a panel for each, 50 for overlays,
#'   and otherwise 1,000; fewer if the data are large. The `loo_` checks take one for each draw.
#' @param ... Passed to the check. `x` and `group` may be strings that name columns of `model.frame(object)`.
#' @return A ggplot.
#' @examplesIf requireNamespace("bayesplot", quietly = TRUE)
#' fit <- gsbps_fit(breaks ~ wool + tension, warpbreaks, family = "negbin", cores = 1, seed = 1)
#' bayesplot::pp_check(fit, ndraws = 20)
#' bayesplot::mcmc_intervals(fit, regex_pars = "wool|tension")
#' posterior::summarise_draws(fit)
#' @method pp_check gsbps
#' @exportS3Method bayesplot::pp_check gsbps
pp_check.gsbps <- function(object, type = NULL, ndraws = NULL, ...) { # nolint: object_name_linter.
  model <- fit_info(object, "object")$model
  rows <- weighted_rows(model)
  observed <- observed_outcomes(model)
  type <- check_type(type, observed, model_family(model)$discrete)
  if (!is.null(ndraws)) ndraws <- check_whole(ndraws, "ndraws")
  arguments <- list(...)
  if (any(c("y", "yrep") %in% names(arguments))) stop_gsbps("pp_check() takes `y` and `yrep` from the fit.")
  for (name in intersect(c("x", "group"), names(arguments))) {
    arguments[[name]] <- check_covariate(arguments[[name]], name, model, rows)
  }
  complete <- if (startsWith(type, "loo_")) with_loo_predictions else with_simulations
  draw_check(type, complete(c(list(y = observed), arguments), object, type, ndraws))
}

#' Add simulated data sets to a check's arguments
#'
#' @param arguments List.
#' @param type String.
#' @param ndraws Integer or NULL.
#' @noRd
with_simulations <- function(arguments, fit, type, ndraws) {
  model <- fit_model(fit)
  rows <- weighted_rows(model)
  if (is.null(ndraws)) ndraws <- default_replicates(type, length(rows))
  c(arguments, list(yrep = as_outcomes(simulate_responses(fit, ndraws), model)[, rows, drop = FALSE]))
}

#' @param arguments List of all that the check is given.
#' @noRd
draw_check <- function(type, arguments) {
  # Some checks label an axis with their argument's expression, so the data are passed by name.
  values <- list2env(arguments[intersect(c("y", "yrep", "x", "group", "psis_object"), names(arguments))])
  arguments[names(values)] <- lapply(names(values), as.name)
  check <- as.call(c(call("::", quote(bayesplot), as.name(paste0("ppc_", type))), arguments))
  explain_errors(without_pit_notice(eval(check, values)), paste("The check", show_values(type), "failed"))
}

#' The response in the rows that have a weight; a binomial one as successes
#' @noRd
observed_outcomes <- function(model) {
  c(as_outcomes(rbind(unname(model$response$y)), model))[weighted_rows(model)]
}

#' @param y Numeric matrix of data sets by fitted rows.
#' @noRd
as_outcomes <- function(y, model) {
  if (model_family(model)$response$kind != "binomial") return(y)
  trials <- response_trials(model)
  round(y * rep(ifelse(is_whole(trials), trials, 1), each = nrow(y)))
}

check_type <- function(type, observed, discrete) {
  if (is.null(type)) return(if (discrete && max(observed) <= 15) "bars" else "dens_overlay")
  types <- sub("^ppc_", "", as.character(bayesplot::available_ppc()))
  check_choice(if (is.character(type)) sub("^ppc_", "", type) else type, "type", types)
}

default_replicates <- function(type, rows) {
  panel_each <- grepl("^(hist|dens|boxplot|freqpoly|scatter|error_hist|error_scatter|error_binned)(_grouped)?$", type)
  wanted <- if (panel_each) 8 else if (grepl("overlay", type, fixed = TRUE)) 50 else 1000
  min(wanted, max(8, 2e6 %/% rows))
}

#' The values of a check's `x` or `group` in the rows that are shown
#' @noRd
check_covariate <- function(values, name, model, rows) {
  is_column_name <- is.character(values) && length(values) == 1
  if (is_column_name) values <- model$frame[[check_choice(values, name, names(model$frame))]]
  if (length(values) == nrow(model$frame)) values <- values[rows]
  if (name == "x" && covariate_kind(values) != "numbers") as.numeric(values) else values
}
