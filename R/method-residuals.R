#' Residuals
#'
#' Compares each observation with its fitted distribution: the one whose mean is [fitted()], and whose other
#' parameters, such as `rho` or `sigma`, are at their posterior medians.
#'
#' * `"response"`: the observation less its fitted value. A binomial observation is a proportion, and an ordinal
#'   one the number of its level, whose fitted value is the mean of that number.
#' * `"pearson"`: that difference over the observation's standard deviation. Student's t has none when `df` is at most
#'   2, which is an error.
#' * `"deviance"`: the signed root of twice the log likelihood that the row would gain from a perfect fit. The
#'   hurdle and ordinal families have none.
#' * `"quantile"`: the normal score of the observation's place in its distribution, with ties among counts broken at
#'   random (Dunn and Smyth, 1996). If the model is right, these are close to standard normal for every family, which
#'   makes them the best choice for checks. They are cut off near 8 and -8. A censored row gets a random place within
#'   its range; outside `"cox"`, a censored response has no other residuals.
#' * `"martingale"`: under `family = "cox"`, the event (1 or 0) less the cumulative hazard over the row's follow-up.
#'   There `"response"` means the same, and Pearson and deviance residuals treat the event as a Poisson count.
#'
#' Unlike those of [glm()], Pearson and deviance residuals are divided by the estimated `sigma`, or scaled by `shape`.
#' For rows of weight 0 they are 0, and quantile residuals are `NA`.
#'
#' @param object A fit of any kind, as from [gsbps_fit()].
#' @param type String: `"response"`, `"pearson"`, `"deviance"`, `"quantile"` or `"martingale"`. The default is
#'   `"response"`, or `"quantile"` if there is no other.
#' @param seed Whole number that governs how ties are broken, or `NULL` for the fit's own. Either way a call gives the
#'   same result each time, and leaves your random numbers alone.
#' @param ... Not used: a misspelt argument is an error.
#' @return A numeric vector with one element for each row that was fitted. With `na.action = na.exclude`, rows that were
#'   left out give `NA`.
#' @references Dunn, P. K. and Smyth, G. K. (1996). Randomized quantile residuals. *Journal of Computational and
#'   Graphical Statistics*, 5, 236-244.
#' @seealso [plot.gsbps()], whose `type = "residuals"` draws a check.
#' @examples
#' inventions <- data.frame(year = 1860:1959, count = as.numeric(discoveries))
#' fit <- gsbps_fit(count ~ ps(year, k = 12), inventions, cores = 1, seed = 1)
#' mean(residuals(fit, "pearson")^2)
#' shapiro.test(residuals(fit, "quantile"))
#' @importFrom stats residuals
#' @export
residuals.gsbps <- function(object, type = c("response", "pearson", "deviance", "quantile", "martingale"), seed = NULL,
                            ...) {
  check_no_extras(dot_names(...), names(formals(residuals.gsbps)), "residuals")
  model <- fit_info(object, "object")$model
  type <- residual_type(type, model)
  seed <- if (is.null(seed)) fit_seed(object) else check_r_seed(seed)
  predicts_mean <- !has_baseline(model) && is.null(model$response$levels)
  if (type == "response" && predicts_mean) return(pad_rows(model, unname(model$response$y)) - fitted.gsbps(object))
  point <- fitted_point(object)
  pad_rows(model, switch(type,
    response = , martingale = point$y - point$mean,
    pearson = pearson_residuals(point),
    deviance = deviance_residuals(point),
    quantile = quantile_residuals(point, seed)
  ))
}

#' @param type As given to `residuals()`; NULL for the default.
#' @noRd
residual_type <- function(type, model) {
  choices <- eval(formals(residuals.gsbps)$type)
  if (is.null(type) || identical(type, choices) || identical(type, choices[1:4])) {
    return(if (is_censored(model)) "quantile" else "response")
  }
  type <- check_choice(type, "type", choices)
  lacking <- residual_needs(type, model)
  if (is.null(lacking)) type else stop_gsbps("`type = \"", type, "\"` needs ", lacking, ". Use \"quantile\".")
}

#' What a type of residual needs and the model lacks, or NULL
#' @noRd
residual_needs <- function(type, model) {
  if (type != "quantile" && is_censored(model)) {
    "the value of each row, and some are censored"
  } else if (type == "martingale" && !has_baseline(model)) {
    "a fit with family = \"cox\""
  } else if (type == "deviance" && is.null(model_family(model)$saturated)) {
    paste("a perfect fit to compare with, and the", model_family(model)$name, "family has none")
  }
}

#' One value, or row of a matrix, for each fitted row, with NA put in for those that `na.exclude` left out
#' @noRd
pad_rows <- function(model, values) {
  stats::naresid(attr(model$frame, "na.action"), values)
}

pearson_residuals <- function(point) {
  variance <- point$family$variance(point$eta, point$weights, point$parameters)
  if (all(is.infinite(variance))) {
    stop_gsbps("`type = \"pearson\"` needs a finite variance, and the fitted tails are too heavy. Use \"quantile\".")
  }
  # Where a weight leaves the distribution alone, it counts copies of the row, as in glm().
  copies <- if (point$family$response$weighted) point$weights > 0 else point$weights
  difference <- point$y - point$mean
  ifelse(difference == 0 | copies == 0, 0, difference * sqrt(copies / variance))
}

deviance_residuals <- function(point) {
  family <- point$family
  perfect <- family$saturated(point$y, point$weights, point$parameters)
  gain <- perfect - family$log_density(point$y, point$eta, point$weights, point$parameters)
  sign(point$y - if (family$shifted) family$inverse$value(point$eta) else point$mean) * sqrt(2 * pmax(gain, 0))
}
