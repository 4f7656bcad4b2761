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
  simulated <- as_outcomes(simulate_responses(fit, draw_count(fit), seq_len(draw_count(fit))), fit_model(fit))
  c(arguments, list(psis_object = importance_weights(fit, psis), yrep = simulated[, rows, drop = FALSE]))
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
  link <- link_predictor(fit)
  parameters <- family_draws(fit)
  trials <- response_trials(model)
  places <- lapply(row_chunks(length(rows), draw_count(fit)), function(chunk) {
    eta <- link(rows[chunk])
    weights <- apply(log_weights[, chunk, drop = FALSE], 2, function(logs) prop.table(exp(logs - max(logs))))
    for_each_draw <- function(values) rep(values[rows[chunk]], each = nrow(eta))
    cdf <- function(strict) {
      colSums(weights * family$cdf(for_each_draw(model$response$y), eta, for_each_draw(trials), parameters, strict))
    }
    if (!family$discrete) return(cdf(FALSE))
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
