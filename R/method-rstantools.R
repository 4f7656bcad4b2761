#' Draws, as brms and rstanarm give them
#'
#' Methods for the generics of rstantools, which brms and rstanarm export too. They need no Java.
#'
#' A matrix has a row for each draw, chain after chain, and a column for each row of `newdata` or of [model.frame()]. A
#' row with a missing value gives `NA`. New groups and forecasts are drawn as [predict.gsbps()] describes. For a
#' density, an epidemic or a nowcast these verbs concern the counts that were fitted, such as those of a density's bins.
#'
#' @param object A fit of any kind, as from [gsbps_fit()].
#' @param newdata Data frame or named list; `NULL` for the rows that were fitted. For `log_lik()` it holds the response
#'   too, and the weights if the fit had any.
#' @param transform Logical: apply the inverse link?
#' @param prob Number between 0 and 1, the probability of an equal-tailed interval.
#' @param ... Any of these:
#'   * `ndraws` or `draws`: a whole number of draws, which are evenly spaced, so that all verbs use the same;
#'   * `draw_ids`: an integer vector of draws;
#'   * `re_formula` or `re.form`: `NULL` to keep the random terms and `ar1()` series, or `NA` to leave them out;
#'   * `exclude`, and `parameter` or `dpar`, as for [predict.gsbps()].
#' @return
#' * `posterior_epred()`: draws of what [fitted()] averages, so of a probability for a binomial response. An ordinal one
#'   gives an array of draws by rows by levels.
#' * `posterior_linpred()`: draws of the linear predictor, with its offsets.
#' * `posterior_predict()`: new observations, which [set.seed()] governs. Binomial ones are numbers of successes, and
#'   ordinal ones the numbers of their levels. Under `"cox"` they are times, censored as the data are, and only for the
#'   fitted rows.
#' * `predictive_interval()`: a matrix of their quantiles, with a row for each row of the data.
#' * `log_lik()`: each row's log likelihood, with its weight and all constants.
#' * `posterior_interval()`: the same as [confint.gsbps()], for every parameter.
#' * `bayes_R2()`: for each draw, the variance of the expected responses over that plus the variance of the residuals
#'   (Gelman and others, 2019), with the rows' weights. Censored and ordinal responses have none.
#' @references Gelman, A., Goodrich, B., Gabry, J. and Vehtari, A. (2019). R-squared for Bayesian regression models.
#'   *The American Statistician*, 73, 307-309.
#' @seealso [prior_summary.gsbps()], [kfold.gsbps()].
#' @examplesIf requireNamespace("rstantools", quietly = TRUE)
#' fit <- gsbps_fit(dist ~ ps(speed, k = 8), cars, family = gaussian(), cores = 1, seed = 1)
#' rstantools::posterior_epred(fit, list(speed = c(10, 20)), ndraws = 3)
#' rstantools::log_lik(fit, list(speed = 20, dist = c(60, 120)), ndraws = 3)
#' median(rstantools::bayes_R2(fit))
#' @name gsbps_posterior
NULL

# nolint start: object_name_linter. The names are those of rstantools.

#' @rdname gsbps_posterior
#' @method posterior_epred gsbps
#' @exportS3Method rstantools::posterior_epred gsbps
posterior_epred.gsbps <- function(object, newdata = NULL, ...) {
  predicted_draws(chosen_draws(object, ..., caller = "posterior_epred"), newdata, "response")
}

#' @rdname gsbps_posterior
#' @method posterior_linpred gsbps
#' @exportS3Method rstantools::posterior_linpred gsbps
posterior_linpred.gsbps <- function(object, transform = FALSE, newdata = NULL, ...) {
  if (is.list(transform)) stop_gsbps("The second argument of posterior_linpred() is `transform`. Name `newdata`.")
  chosen <- chosen_draws(object, ..., caller = "posterior_linpred")
  inverse <- if (check_flag(transform, "transform")) model_family(fit_model(chosen$fit))$inverse$value else identity
  inverse(predicted_draws(chosen, newdata, "link"))
}

#' @rdname gsbps_posterior
#' @method posterior_predict gsbps
#' @exportS3Method rstantools::posterior_predict gsbps
posterior_predict.gsbps <- function(object, newdata = NULL, ...) {
  predicted_outcomes(chosen_draws(object, ..., caller = "posterior_predict", of_response = TRUE), newdata)
}

#' @rdname gsbps_posterior
#' @method predictive_interval gsbps
#' @exportS3Method rstantools::predictive_interval gsbps
predictive_interval.gsbps <- function(object, prob = 0.9, newdata = NULL, ...) {
  probabilities <- (1 + c(-1, 1) * check_level(prob, "prob")) / 2
  chosen <- chosen_draws(object, ..., caller = "predictive_interval", of_response = TRUE)
  whole <- model_family(fit_model(object))$response$whole
  percent_columns(t(column_quantiles(predicted_outcomes(chosen, newdata), probabilities, whole)), prob)
}

#' @rdname gsbps_posterior
#' @method posterior_interval gsbps
#' @exportS3Method rstantools::posterior_interval gsbps
posterior_interval.gsbps <- function(object, prob = 0.9, ...) {
  check_no_extras(dot_names(...), c("object", "prob"), "posterior_interval")
  every <- seq_along(parameter_names(fit_info(object, "object")$model))
  percent_columns(confint.gsbps(object, every, check_level(prob, "prob")), prob)
}

#' @rdname gsbps_posterior
#' @method log_lik gsbps
#' @exportS3Method rstantools::log_lik gsbps
log_lik.gsbps <- function(object, newdata = NULL, ...) {
  chosen <- chosen_draws(object, ..., caller = "log_lik", of_response = TRUE)
  model <- fit_model(chosen$fit)
  data <- list(model = model, index = seq_len(nrow(model$frame)))
  if (!is.null(newdata)) data <- observed_newdata(model, newdata)
  target <- new_target(NULL, NULL, function(frame, reduce) row_log_densities(chosen$fit, data$model, reduce))
  spread_draws(target, list(frame = data$model$frame, index = data$index), chosen)
}

#' @rdname gsbps_posterior
#' @method bayes_R2 gsbps
#' @exportS3Method rstantools::bayes_R2 gsbps
bayes_R2.gsbps <- function(object, ...) {
  chosen <- chosen_draws(object, ..., caller = "bayes_R2", of_response = TRUE)
  model <- fit_model(chosen$fit)
  if (!has_residual_variance(model)) {
    stop_gsbps("R-squared needs a number for each row, which censored and ordinal responses lack. Use loo::loo().")
  }
  target <- response_target(chosen$fit, 0)
  at <- target$prepare(model$frame, chosen$reduce)
  used <- weighted_rows(model)
  shares <- prop.table(model_weights(model))
  centre <- sum(shares * model$response$y)
  moments <- 0
  for (chunk in row_chunks(length(used), chosen$count)) {
    rows <- used[chunk]
    expected <- target$back(at(rows)) - centre
    errors <- expected - rep(model$response$y[rows] - centre, each = chosen$count)
    moments <- moments + do.call(cbind, lapply(list(expected, expected^2, errors, errors^2), `%*%`, shares[rows]))
  }
  explained <- pmax(moments[, 2] - moments[, 1]^2, 0)
  explained / (explained + moments[, 4] - moments[, 3]^2)
}

#' The draws and the terms that a verb is asked for
#'
#' @param caller String, the verb.
#' @param of_response Logical: is it about observations, so that it takes no `parameter`?
#' @param allow_new_levels Ignored: scripts for brms pass it, and new levels are always allowed.
#' @return A list of the `fit`, the numbers of the `chosen` draws, their `count`, and the `reduce` that picks them.
#' @noRd
chosen_draws <- function(object, ..., ndraws = draws, draw_ids = NULL, re_formula = re.form, exclude = NULL,
                         parameter = dpar, draws = NULL, re.form = NULL, dpar = NULL, allow_new_levels = TRUE, caller,
                         of_response = FALSE) {
  check_no_extras(dot_names(...), c("newdata", setdiff(names(formals()), c("caller", "of_response"))), caller)
  if (of_response && !is.null(parameter)) stop_gsbps(caller, "() is about the response, so it takes no `parameter`.")
  fit <- without_padding(chosen_predictor(without_random_terms(object, re_formula, exclude), parameter))
  chosen <- draw_numbers(draw_count(fit), ndraws, draw_ids)
  reduce <- if (is.null(ndraws) && is.null(draw_ids)) identity else draw_picker(chosen)
  list(fit = fit, chosen = chosen, count = length(chosen), reduce = reduce)
}

# nolint end

#' The same for a package that passes on arguments of its own too
#' @noRd
foreign_choice <- function(object, ...) {
  known <- setdiff(names(formals(chosen_draws)), c("object", "caller", "of_response"))
  do.call(chosen_draws, c(list(object), list(...)[dot_names(...) %in% known], caller = "predict"))
}

#' @param total Integer, the fit's number of draws.
#' @noRd
draw_numbers <- function(total, ndraws, draw_ids) {
  if (is.null(draw_ids)) {
    return(evenly_spaced(seq_len(total), if (is.null(ndraws)) total else check_whole(ndraws, "ndraws", 1, total)))
  }
  if (!(is.numeric(draw_ids) && length(draw_ids) > 0 && all(draw_ids %in% seq_len(total)))) {
    stop_argument("draw_ids", paste("whole numbers from 1 to", show_count(total)), draw_ids)
  }
  draw_ids
}

#' @param chosen List from `chosen_draws()`.
#' @noRd
predicted_draws <- function(chosen, newdata, type, interval = "none") {
  if (!is.null(newdata) && is_composite(fit_model(chosen$fit))) {
    stop_gsbps("This model's rows are sums over other rows, so only predict() takes new ones.")
  }
  request <- prediction_request(fit_model(chosen$fit), type, interval, 0.95, 0, TRUE)
  predict_as_requested(chosen$fit, newdata, c(request, chosen[c("count", "reduce")]))
}

predicted_outcomes <- function(chosen, newdata) {
  model <- fit_model(chosen$fit)
  kind <- model_family(model)$response
  if (is.null(newdata)) return(kind$outcomes(simulate_responses(chosen$fit, chosen$count, chosen$chosen), model))
  if (has_baseline(model)) {
    stop_gsbps("A new event may come after all follow-up, so new rows have no times. Use posterior_epred().")
  }
  # Beside cbind(), weights count copies of a row and not its trials.
  if (!is.null(model$trials)) model$recipes[["(weights)"]] <- NULL
  chosen$fit <- with_model(chosen$fit, model)
  values <- predicted_draws(chosen, newdata, "response", "prediction")
  if (!kind$weighted) return(values)
  model$response$weights <- new_weights(model, read_newdata(newdata))
  model$frame <- list2DF(model$response["weights"])
  kind$outcomes(values, model)
}

has_residual_variance <- function(model) {
  !(has_baseline(model) || is_censored(model)) && is.null(model$response$levels)
}

percent_columns <- function(intervals, prob) {
  `colnames<-`(intervals, paste0(number_levels(round(50 * (1 + c(-1, 1) * prob), 8)), "%"))
}
