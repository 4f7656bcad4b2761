#' Posterior predictive checks, and the draws in other packages
#'
#' `bayesplot::pp_check()` compares the observed response with data sets simulated from the fit. Binomial responses are
#' shown as numbers of successes, ordinal ones as the numbers of their levels, and those of `"cox"` as the times at
#' which follow-up ends, with or without an event. Any other censored response has only the `loo_pit` checks. Rows of
#' weight 0 are left out. [set.seed()] governs the simulations.
#'
#' The checks whose names start with `loo_` compare each row with its prediction from the other rows. They need the loo
#' package, use every draw, and weight the draws as [loo::loo()] does, unless you give a `psis_object` or `lw` for all
#' draws in their order. The `loo_pit` checks place a discrete or censored value at random within its range, so that a
#' right model gives uniform values.
#'
#' A fit is a coda `mcmc.list`, so `posterior::as_draws()` and its relatives, `posterior::summarise_draws()` and
#' bayesplot's `mcmc_*()` plots take it as it is.
#'
#' @param object A fit of any kind, as from [gsbps_fit()].
#' @param type String, the name of a bayesplot check without its `ppc_`, such as `"stat"`, `"rootogram"` or
#'   `"intervals"`; see [bayesplot::available_ppc()]. `NULL` takes `"bars"` for small counts and levels,
#'   `"loo_pit_qq"` if only such checks apply, and otherwise `"dens_overlay"`.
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
  type <- check_type(type, observed, model)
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
  if (is.null(ndraws)) ndraws <- default_replicates(type, length(weighted_rows(model)))
  c(arguments, list(yrep = weighted_outcomes(simulate_responses(fit, ndraws), model)))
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

#' Data sets in the rows that have a weight; binomial ones as successes
#'
#' @param y Numeric matrix of data sets by fitted rows.
#' @noRd
weighted_outcomes <- function(y, model) {
  model_family(model)$response$outcomes(y, model)[, weighted_rows(model), drop = FALSE]
}

observed_outcomes <- function(model) {
  own <- model_family(model)$response$observed
  if (!is.null(own)) return(unname(own(model))[weighted_rows(model)])
  c(weighted_outcomes(rbind(unname(model$response$y)), model))
}

check_type <- function(type, observed, model) {
  if (is.null(type) && is_censored(model)) return("loo_pit_qq")
  if (is.null(type)) return(if (model_family(model)$response$whole && max(observed) <= 15) "bars" else "dens_overlay")
  types <- sub("^ppc_", "", as.character(bayesplot::available_ppc()))
  type <- check_choice(if (is.character(type)) sub("^ppc_", "", type) else type, "type", types)
  if (is_censored(model) && !startsWith(type, "loo_pit")) {
    stop_gsbps(
      "The check ", show_values(type), " would compare censored values with uncensored simulations. Use ",
      "type = \"loo_pit_qq\" or \"loo_pit_overlay\", or plot(fit, \"residuals\")."
    )
  }
  type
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

# What bayesplot's leave-one-out checks need. Weight number s belongs to draw number s, so every draw is used, in order.

#' Add leave-one-out predictions to a check's arguments
#'
#' @param arguments,type,ndraws See `with_simulations()`.
#' @noRd
with_loo_predictions <- function(arguments, fit, type, ndraws) {
  if (any(c("pit", "intervals") %in% names(arguments))) return(arguments)
  if (!is.null(ndraws) && ndraws != draw_count(fit)) {
    inform_gsbps("The check ", show_values(type), " uses all ", counted(draw_count(fit), "draw"), ", not `ndraws`.")
  }
  rows <- weighted_rows(fit_model(fit))
  advice <- "Fit with fewer draws, or choose a check without `loo_`."
  check_limit(as.numeric(draw_count(fit)) * length(rows), "numbers", "weights (draws times rows)", advice)
  psis <- check_loo_weights(arguments[["psis_object"]], "psis_object", fit, rows)
  log_weights <- check_loo_weights(arguments[["lw"]], "lw", fit, rows)
  arguments[c("psis_object", "lw")] <- NULL
  if (startsWith(type, "loo_pit")) {
    if (is.null(log_weights)) log_weights <- stats::weights(importance_weights(fit, psis))
    return(c(arguments, list(pit = loo_pit(fit, rows, log_weights))))
  }
  if (is.null(psis) && !is.null(log_weights)) {
    stop_gsbps("The check ", show_values(type), " takes its weights as `psis_object`, not as `lw`.")
  }
  simulated <- simulate_responses(fit, draw_count(fit), seq_len(draw_count(fit)))
  c(arguments, list(psis_object = importance_weights(fit, psis), yrep = weighted_outcomes(simulated, fit_model(fit))))
}

#' @param weights The user's `psis_object` or `lw`, or NULL.
#' @param name String, which of the two.
#' @noRd
check_loo_weights <- function(weights, name, fit, rows) {
  size <- c(draw_count(fit), length(rows))
  has_type <- if (name == "lw") is.numeric(weights) else inherits(weights, "importance_sampling")
  if (is.null(weights) || (has_type && identical(as.integer(dim(weights)), size))) return(weights)
  stop_gsbps(
    "`", name, "` must hold loo's weights for the fit's ", counted(size[1], "draw"), " and ", counted(size[2], "row"),
    ". Leave it out, and they are computed."
  )
}

#' @param given The user's `psis_object`, or NULL.
#' @noRd
importance_weights <- function(fit, given) {
  if (!requireNamespace("loo", quietly = TRUE)) stop_gsbps("Leave-one-out checks need the loo package. Install it.")
  if (is.null(given)) loo::loo(fit, save_psis = TRUE)$psis_object else given
}

#' Each row's place in its leave-one-out predictive distribution
#'
#' The family's distribution function gives it without the noise of simulated responses.
#'
#' @param log_weights Numeric matrix of draws by `rows`, normalised or not.
#' @noRd
loo_pit <- function(fit, rows, log_weights) {
  model <- fit_model(fit)
  family <- model_family(model)
  distribution <- row_distributions(fit)
  trials <- family$response$row_weights(model)
  places <- map_chunks(length(rows), draw_count(fit), function(chunk) {
    at <- distribution(rows[chunk])
    weights <- apply(log_weights[, chunk, drop = FALSE], 2, function(logs) prop.table(exp(logs - max(logs))))
    observed <- observed_rows(model, rows[chunk], nrow(at$eta), trials)
    cdf <- function(strict) colSums(weights * observed_cdf(family, observed, at$eta, at$parameters, strict))
    if (!family$discrete && !is_censored(model)) return(cdf(FALSE))
    share <- stats::runif(length(chunk))
    share * cdf(FALSE) + (1 - share) * cdf(TRUE)
  })
  # A normal quantile of 0 or 1 would drop the worst rows from the plot.
  pmin(pmax(unlist(places), .Machine$double.eps), 1 - .Machine$double.eps)
}

# bayesplot announces that it takes `pit` in place of arguments that the user never gave.
without_pit_notice <- function(code) {
  withCallingHandlers(code, message = function(message) {
    if (grepl("'pit' specified", conditionMessage(message), fixed = TRUE)) invokeRestart("muffleMessage")
  })
}
