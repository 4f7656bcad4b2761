#' Predictions, intervals, derivatives and forecasts
#'
#' Evaluates the fitted model for each posterior draw, and summarises the draws or returns them. It needs no Java.
#'
#' @section Intervals:
#' * `"credible"`: equal-tailed, for each row by itself.
#' * `"simultaneous"`: holds the share `level` of whole drawn curves, over all the rows asked for. It is the pointwise
#'   band, widened by one factor about the median.
#' * `"prediction"`: for a new observation; `se` is then that of the observation. If the fit had `weights` or binomial
#'   trials, `newdata` must have the columns that give them. Binomial observations are proportions, and
#'   ordinal ones the numbers of their levels. Its ends are centiles: `level = 0.94` gives the 3rd and the 97th.
#'
#' @section Past the data:
#' Outside its range a smooth continues as its prior does, as a random walk, so intervals widen quickly; a cyclic smooth
#' wraps round. An adaptive smooth takes Student t steps, which need not have a mean, so there `fit` and `se` are the
#' median and [mad()] of the draws. A new level of a random term gets a new intercept, slope, curve or series; one of a
#' fixed effect is an error. A surface is predicted anywhere, also where its plot is blank, so read its `se`. See
#' [gsbps_formula] for forecasts of surfaces and series.
#' These random parts are seeded by the fit: a row gets the same answer in every call, and your random numbers
#' are left alone.
#'
#' @section Mean or median:
#' Where the data say little, as in a long forecast, a wide gap, a run of zeros or a new level of very unlike groups, a
#' few extreme draws can decide the mean of a count, a probability or their derivative. In rows where the mean lies
#' outside the central 80% of its draws, `fit` and `se` are therefore the median and [mad()], and a message of class
#' `gsbps_median_message` names the rows. If the median overflows, `fit` is `Inf`, with a warning.
#'
#' The rule does not depend on `interval`, `level` or the other rows, so `fit` lies within every credible interval of
#' 80% or more. It may lie outside a narrower one, or outside a prediction interval such as 0 to 0 for a rare count.
#' Along a curve, `fit` jumps where the median takes over. For means in every row, take [colMeans()] of the draws. The
#' link, the terms and a response with an identity link are not skewed in this way, and keep their means.
#'
#' @section Terms and derivatives:
#' With `type = "terms"`, smooths and linear terms are centred over the data. The terms, the attribute `constant` and
#' the offsets add up to the link. `newdata` needs the variables of every term, but a term's column depends only on its
#' own, so for one term's curve give the others any value: `list(month = 1:12, year = 1980)`.
#'
#' A derivative is with respect to the covariate as written in [ps()], so `ps(log(x))` gives it per unit of `log(x)`;
#' for dates, times and durations it is per day. Other variables and offsets are held fixed. If the model has smooths of
#' several covariates, name one, as in `deriv = c(x = 1)`; or use `type = "terms"`, which gives each smooth's own, and
#' a surface's along each of its covariates. An `ar1()` series is held fixed.
#'
#' @section Expressions in the formula:
#' New data go through the formula's expressions with the constants and functions that these had at the time of the
#' fit. Summaries such as `mean(x)` or `min(date)` keep the value that they had in the fitted data, as do [poly()] and
#' [scale()]. Other expressions that depend on all rows at once, such as `rank(x)`, get a warning. Factors and
#' durations first get the levels and units that they had in the fit, so `as.numeric(month)` keeps its meaning.
#'
#' @section Many rows:
#' Rows are computed in chunks, and equal rows once, so memory stays small unless `draws = TRUE`. Past 20,000
#' distinct rows two shortcuts apply, which err by about 0.01 posterior standard deviations at most. If the rows differ
#' mainly in one smooth's covariate, means and credible intervals are interpolated from 128 points between each pair of
#' knots. Otherwise a mean without an interval comes from 200 draws that are shifted to the mean of all, except in rows
#' that are too uncertain for this.
#'
#' Prediction intervals, simultaneous bands, and credible intervals for rows that differ in several covariates use every
#' draw in every distinct row, which takes minutes for a million. Rounding the covariates makes fewer rows distinct.
#'
#' @param object A fit from [gsbps_fit()].
#' @param newdata Data frame or named list with the model's variables, those of offsets included; `NULL` for the rows
#'   that were fitted. A row with a missing value gives `NA`.
#' @param type String: `"response"` for the mean of the response, `"link"` for the linear predictor, or `"terms"` for
#'   each term's part of it. Under `family = "cox"` also `"survival"`, which `"response"` then means, and `"hazard"`;
#'   both read the time from `newdata`. See [gsbps_family]. `"lpmatrix"` gives [model.matrix.gsbps()].
#' @param interval String: `"none"`, `"credible"`, `"simultaneous"` or `"prediction"`.
#' @param level Number between 0 and 1, the interval's probability.
#' @param deriv 0, 1 or 2, the order of the derivative; named, as in `c(x = 1)`, to choose among several covariates.
#' @param draws Logical. If `TRUE`, return the draws, from which any function of the curve gets an interval. With
#'   `interval = "prediction"` they are new observations, which [set.seed()] governs.
#' @param exclude Character vector of smooth or random terms to leave out, such as `"re(g)"` for the typical group or
#'   `"ar1(year)"` for the trend alone; `newdata` then need not hold their variables. The name of a grouping leaves out
#'   all of its terms. Under a link such as the log, the typical group is not the average over groups. A
#'   term is left out of every formula that has it, unless it has a prefix as in `summary()`: `"sigma: re(g)"`.
#' @param parameter String, a parameter that has a formula of its own, such as `"sigma"` or `"zi"`. `"response"` is then
#'   that parameter, and `"link"` and `"terms"` are those of its formula. `NULL` predicts the response.
#' @param ... Not used: a misspelt argument is an error.
#' @return A numeric vector of posterior means, or of medians in the rows described under "Mean or median". With an
#'   interval, a data frame of these as `fit`, with `se` (the standard deviation), `lower` and `upper`. With
#'   `draws = TRUE`, a matrix of draws by rows, chain after chain.
#'
#'   With `type = "terms"` each of these gains a dimension for the terms: a matrix of rows by terms, a data frame of
#'   four such matrices, or an array of draws by rows by terms. An ordinal response gives the probabilities of its
#'   levels in the same forms, with levels in place of terms; these are always means.
#' @examples
#' counts <- data.frame(year = 1860:1959, n = as.numeric(discoveries))
#' fit <- gsbps_fit(n ~ ps(year, k = 12), counts, cores = 1, seed = 1)
#' predict(fit, data.frame(year = c(1885, 1950, 1965)), interval = "credible")
#' predict(fit, data.frame(year = 1940), deriv = 1, interval = "credible")
#'
#' # When was the peak?
#' curves <- predict(fit, draws = TRUE)
#' quantile(counts$year[max.col(curves, "first")], c(0.025, 0.5, 0.975))
#' @importFrom stats predict
#' @export
predict.gsbps <- function(object, newdata = NULL, type = c("response", "link", "terms", "survival", "hazard"),
                          interval = c("none", "credible", "simultaneous", "prediction"), level = 0.95, deriv = 0,
                          draws = FALSE, exclude = NULL, parameter = NULL, ...) {
  if ("se.fit" %in% dot_names(...)) stop_gsbps("predict() has no argument `se.fit`. Write interval = \"credible\".")
  if (any(c("re.form", "re_formula") %in% dot_names(...))) {
    stop_gsbps("To leave the terms of a grouping `g` out of a prediction, write exclude = \"g\".")
  }
  if (any(c("dpar", "what") %in% dot_names(...))) stop_gsbps("To predict `sigma`, write parameter = \"sigma\".")
  check_no_extras(dot_names(...), names(formals(predict.gsbps)), "predict")
  whole <- object
  object <- chosen_predictor(without_terms(object, exclude), parameter)
  if (identical(type, "lpmatrix")) {
    if (!(missing(interval) && missing(deriv) && missing(draws))) {
      stop_gsbps("`type = \"lpmatrix\"` takes no `interval`, `deriv` or `draws`.")
    }
    return(coefficient_matrix(object, newdata, whole))
  }
  request <- prediction_request(fit_model(object), type, interval, level, deriv, draws)
  predict_as_requested(object, newdata, c(request, count = draw_count(object), reduce = identity))
}

#' @param request List from `prediction_request()`, with the `count` of draws and, if draws are asked for, the
#'   function `reduce` that picks them.
#' @noRd
predict_as_requested <- function(object, newdata, request) {
  model <- fit_model(object)
  if (request$type == "terms") return(predict_terms(object, newdata, request))
  if (request$interval == "prediction") return(predict_observations(object, newdata, request))
  if (request$type == "response" && !is.null(model$response$levels)) {
    return(predict_targets(object, level_targets(object, request$deriv), newdata, c(request, means = TRUE)))
  }
  if (!is.null(newdata) && request$type %in% c("response", "survival")) warn_if_start_is_covariate(model)
  target <- if (request$type == "link") {
    link_target(object, request$deriv)
  } else {
    response_target(object, request$deriv, request$type)
  }
  rows <- prediction_rows(model, newdata, target$columns)
  if (request$draws) return(spread_draws(target, rows, request))
  spread_summary(marked_summary(target, rows$frame, request), rows)
}

warn_if_overflowed <- function(values) {
  if (!any(is.infinite(values))) return(invisible())
  warn_gsbps(
    "The prediction is too large for a number in ", show_rows(which(is.infinite(values))),
    ", because the data do not determine the curve there. Look at type = \"link\".",
    class = c("gsbps_overflow_warning", "gsbps_undetermined_warning")
  )
}

prediction_request <- function(model, type, interval, level, deriv, draws) {
  choices <- lapply(formals(predict.gsbps)[c("type", "interval")], eval)
  if (!(is_number(deriv) && deriv %in% 0:2)) stop_argument("deriv", "0, 1 or 2", deriv)
  # Wrappers pass on the three types that every family has.
  if (identical(type, choices$type[1:3])) type <- type[1]
  request <- list(
    type = check_choice(type, "type", choices$type), interval = check_interval(interval, choices$interval),
    level = check_level(level), deriv = deriv, draws = check_flag(draws, "draws")
  )
  family <- model_family(model)
  of_response <- !request$type %in% c("link", "terms")
  if (of_response && !request$type %in% names(family$scales)) {
    stop_gsbps("`type = \"", request$type, "\"` needs a fit with family = \"cox\", and no `parameter`.")
  }
  if (request$interval == "prediction") check_observable(model, request)
  views <- predictor_models(model, if (of_response) family$in_mean, baseline = FALSE)
  request$deriv <- if (deriv > 0) check_derivative(model, deriv, request$type == "terms", views) else 0
  request
}

check_observable <- function(model, request) {
  start <- "`interval = \"prediction\"` is for new observations"
  if (has_baseline(model)) {
    stop_gsbps(
      start, ", and a new event may come after all follow-up. Read its chances from type = \"survival\" with ",
      "interval = \"credible\", or use simulate()."
    )
  }
  if (!is.null(model[["predicted"]])) stop_gsbps(start, ", so it takes no `parameter`. Write interval = \"credible\".")
  if (request$type != "response" || request$deriv > 0) {
    stop_gsbps(start, ", so it needs type = \"response\" and deriv = 0.")
  }
}

#' Results for the complete rows, spread over all the rows that were asked for, with what must be said of them
#'
#' @param summary Matrix from `marked_summary()`.
#' @param rows List from `prediction_rows()`.
#' @noRd
spread_summary <- function(summary, rows) {
  summary <- report_strays(summary[rows$index, , drop = FALSE], function(stray) show_rows(which(stray)))
  columns <- lapply(stats::setNames(nm = colnames(summary)), function(name) unname(summary[, name]))
  warn_if_overflowed(columns$fit)
  if (length(columns) == 1) columns$fit else new_frame(columns, rows$row_names)
}

spread_draws <- function(target, rows, request) {
  check_draw_size(as.numeric(request$count) * length(rows$index))
  draws <- target_draws(target, rows$frame, request$count, request$reduce)
  if (anyNA(rows$index)) draws[, rows$index, drop = FALSE] else draws
}

predict_observations <- function(fit, newdata, request) {
  model <- fit_model(fit)
  family <- model_family(model)
  columns <- c(distribution_columns(model), if (family$response$weighted) "(weights)")
  rows <- prediction_rows(model, newdata, columns)
  if (!family$response$weighted) rows$frame[["(weights)"]] <- rep(1, nrow(rows$frame))
  if (request$draws) return(spread_draws(observation_target(fit), rows, request))
  if (nrow(rows$frame) == 0) return(spread_summary(empty_summary(0), rows))
  summarise <- function(frame) summarise_observations(fit, frame, request)
  spread_summary(for_distinct_rows(rows$frame, summarise), rows)
}

#' @param request List; see `target_summary()`.
#' @noRd
predict_terms <- function(fit, newdata, request) {
  result <- predict_targets(fit, term_targets(fit, request$deriv), newdata, request)
  if (request$deriv > 0) return(result)
  constant <- constant_draws(fit)
  `attr<-`(result, "constant", if (request$draws) constant else mean(constant))
}

#' A prediction with one more dimension, for several targets
#'
#' @param targets Named list, as from `term_targets()`.
#' @noRd
predict_targets <- function(fit, targets, newdata, request) {
  columns <- unique(as.character(unlist(lapply(targets, `[[`, "columns"))))
  rows <- prediction_rows(fit_model(fit), newdata, columns)
  if (request$draws) term_draw_array(targets, rows, request) else term_summaries(targets, rows, request)
}

#' @param rows List from `prediction_rows()`.
#' @noRd
term_draw_array <- function(targets, rows, request) {
  shape <- c(request$count, length(rows$index), length(targets))
  check_draw_size(prod(shape))
  result <- array(NA_real_, shape, list(NULL, NULL, names(targets)))
  for (i in seq_along(targets)) result[, , i] <- spread_draws(targets[[i]], rows, request)
  result
}

term_summaries <- function(targets, rows, request) {
  summaries <- lapply(targets, target_summary, rows$frame, request)
  gather <- function(column) {
    values <- unlist(lapply(summaries, function(summary) summary[rows$index, column]), use.names = FALSE)
    matrix(as.numeric(values), length(rows$index), length(targets), dimnames = list(NULL, names(targets)))
  }
  if (request$interval == "none") return(gather("fit"))
  new_frame(lapply(stats::setNames(nm = colnames(empty_summary(0))), gather), rows$row_names)
}
