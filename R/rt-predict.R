#' Rt, growth, expected cases and forecasts of an epidemic
#'
#' Gives one row for each day (or week) of an epidemic curve, including those without a count.
#'
#' The growth rate is per day, and the doubling time is `log(2)` over it. In the curve and latent models it is the slope
#' of the log curve. In the renewal model it is the rate at which cases would grow if Rt stayed at that day's value.
#'
#' In the latent model, a day's expected cases are those that it would show if it had a report of its own, past or
#' future; [fitted()] and [residuals()] refer to the totals as reported. Infections are free of the days of the week and
#' of any `delay`, and count only those that come to be reported.
#'
#' A forecast runs the renewal equation forwards, with no further imported cases. Log Rt goes on as a random walk at its
#' pace of the last eight weeks. Forecasts are very skewed, so there `fit` and `se` are the median and [mad()] of the
#' draws. They are seeded by the fit, and leave your random numbers alone. Days of the series get the median too, with a
#' message, where the mean leaves its own interval, as it can long after the last case; see [predict.gsbps()].
#'
#' @inheritParams predict.gsbps
#' @param object A fit from [gsbps_rt()].
#' @param newdata `NULL` for all days; or the dates wanted, past or future, as a vector or as the column `time` of a
#'   data frame.
#' @param type String: `"response"` for the expected local cases, `"rt"` for the reproduction number, `"growth"` for
#'   the growth rate or, in the latent model, `"infections"`. `"link"` and `"terms"`, and any `deriv`, are passed to
#'   [predict.gsbps()].
#' @param interval String: `"none"`; `"credible"`; `"simultaneous"`, which holds whole curves; or, for cases,
#'   `"prediction"`, which holds a new count.
#' @param horizon Whole number of days (or weeks) to forecast, at most 28 days or 4 longer periods.
#' @return A data frame of `time` and `fit`, the posterior mean or median; with an interval also `se`, `lower` and
#'   `upper`; and for Rt also `p_above_1`, the probability that the epidemic is growing. Expected cases without an
#'   interval are a numeric vector. With `draws = TRUE`, a matrix of draws by days. What cannot be estimated is `NA`.
#' @examples
#' cases <- c(4, 1, 3, 6, 5, 9, 14, 12, 21, 27, 25, 38, 41, 36, 33, 35, 24, 26, 17, 15, 11)
#' fit <- gsbps_rt(cases, serial_interval(mean = 3, sd = 1.5), cores = 1, seed = 1)
#' predict(fit, c(7, 14, 21), type = "rt", interval = "credible")
#' tail(predict(fit, interval = "prediction", horizon = 5), 5)
#'
#' # How likely is it that Rt fell from day 10 to day 17?
#' rt <- predict(fit, type = "rt", draws = TRUE)
#' mean(rt[, 17] < rt[, 10])
#' @export
predict.gsbps_rt <- function(object, newdata = NULL,
                             type = c("response", "rt", "growth", "link", "terms", "infections"),
                             interval = c("none", "credible", "simultaneous", "prediction"), level = 0.95, deriv = 0,
                             draws = FALSE, horizon = 0, ...) {
  check_no_extras(dot_names(...), names(formals(predict.gsbps_rt)), "predict")
  epidemic <- fit_epidemic(object)
  type <- check_choice(type, "type", eval(formals(predict.gsbps_rt)$type))
  general <- type %in% c("link", "terms")
  request <- prediction_request(fit_model(object), if (general) type else "response", interval, level, deriv, draws)
  rows <- epidemic_rows(epidemic, if (!general && deriv == 0) newdata, horizon)
  check_rt_request(type, request, horizon)
  if (general || deriv > 0) return(predict.gsbps(object, newdata, type, interval, level, deriv, draws))
  target <- rt_target(object, type, max(0, rows - length(epidemic$time), na.rm = TRUE))
  wanted <- sort(intersect(rows, which(target$known)))
  if (request$draws) return(rt_target_draws(target, wanted, request)[, match(rows, wanted), drop = FALSE])
  summary <- summarise_rt_target(target, wanted, request)[match(rows, wanted), , drop = FALSE]
  summary <- report_strays(summary, function(stray) show_times(target$time[rows[stray]], 5))
  if (type == "response" && request$interval == "none") return(unname(summary[, "fit"]))
  data.frame(time = target$time[rows], summary, row.names = NULL)
}

check_rt_request <- function(type, request, horizon) {
  if (type %in% c("rt", "growth", "infections") && (request$interval == "prediction" || request$deriv > 0)) {
    stop_gsbps("type = \"", type, "\" takes neither `deriv` nor interval = \"prediction\", which is for cases.")
  }
  if (horizon > 0 && (type %in% c("link", "terms") || request$deriv > 0)) {
    stop_gsbps("`horizon` needs type = \"response\", \"rt\" or \"growth\", and no `deriv`.")
  }
}

#' The periods asked for, by number; NA where `newdata` is
#' @noRd
epidemic_rows <- function(epidemic, newdata, horizon) {
  longest <- longest_horizon(epidemic)
  if (!(is_number(horizon) && horizon %in% 0:longest)) {
    stop_argument("horizon", paste0("a whole number of ", period_name(epidemic$step), "s from 0 to ", longest), horizon)
  }
  if (is.null(newdata)) return(seq_len(length(epidemic$time) + horizon))
  if (horizon > 0) stop_gsbps("Give `newdata` or `horizon`, not both.")
  time <- if (is.data.frame(newdata) || identical(class(newdata), "list")) newdata[["time"]] else newdata
  if (is.null(time)) stop_gsbps("`newdata` must have the column `time`, but has ", show_argument(names(newdata)), ".")
  calendar <- extended_time(epidemic, longest)
  given <- which(!is.na(time))
  time <- if (length(given) > 0) read_dates(time[given], epidemic$week_start) else calendar[0]
  rows <- if (is.numeric(time) == is.numeric(calendar)) match(time, calendar) else NA
  if (anyNA(rows)) {
    stop_gsbps(
      "`newdata` must hold ", period_name(epidemic$step), "s of the series or its forecast, from ",
      show_times(calendar[1]), " to ", show_times(max(calendar)), ", not ", show_times(time[is.na(rows)], 5), "."
    )
  }
  replace(rep(NA_integer_, NROW(if (is.list(newdata)) newdata[["time"]] else newdata)), given, rows)
}

#' What to predict, over the series and its forecast
#'
#' @return List of `type`; `time`; `known` and `future`, a flag for each time; `count`, the number of draws;
#'   `draws_at(rows)`, for sorted rows; `back`, which finishes those draws; and `observe(rows, seeded)`, new counts.
#' @noRd
rt_target <- function(fit, type, horizon) {
  epidemic <- fit_epidemic(fit)
  last <- length(epidemic$time)
  past <- switch(type,
    response = log_case_draws(fit), rt = log_rt_draws(fit), growth = growth_draws(fit),
    infections = log_infection_draws(fit)
  )
  forecast <- if (horizon > 0) forecast_epidemic(fit, horizon)
  parts <- c(response = "log_cases", rt = "log_rt", growth = "growth", infections = "log_infections")
  ahead <- forecast[[parts[[type]]]]
  known <- if (type %in% c("response", "infections")) has_expected_cases(epidemic) else epidemic$estimable
  join <- function(rows, past, ahead) {
    cbind(if (any(rows <= last)) past(rows[rows <= last]), ahead[, rows[rows > last] - last, drop = FALSE])
  }
  list(
    type = type, time = extended_time(epidemic, horizon), count = draw_count(fit),
    known = c(known, rep(known[last] || type == "response" && !has_infections(epidemic), horizon)),
    future = seq_len(last + horizon) > last,
    draws_at = function(rows) join(rows, past, ahead), back = if (type == "growth") identity else exp,
    observe = function(rows, seeded) join(rows, function(rows) new_counts(fit, past(rows), seeded), forecast$counts)
  )
}

#' @param log_cases Matrix of draws by periods.
#' @param seeded Flag. If TRUE every period uses the same numbers, seeded by the fit, so that a band is not ragged.
#' @noRd
new_counts <- function(fit, log_cases, seeded) {
  family <- model_family(fit_model(fit))
  parameters <- family_draws(fit)
  count <- function(j) family$random(log_cases[, j], fit_epidemic(fit)$step, parameters)
  if (seeded) return(private_streams(fit_seed(fit), rep("y", ncol(log_cases)), count))
  do.call(cbind, lapply(seq_len(ncol(log_cases)), count))
}

#' @param target List from `rt_target()`.
#' @param request List from `prediction_request()`.
#' @noRd
rt_target_draws <- function(target, rows, request) {
  check_draw_size(as.numeric(target$count) * length(rows))
  if (length(rows) == 0) return(matrix(NA_real_, target$count, 0))
  if (request$interval == "prediction") target$observe(rows, seeded = FALSE) else target$back(target$draws_at(rows))
}

summarise_rt_target <- function(target, rows, request) {
  above <- numeric(length(rows))
  # Counting here saves a second pass over the draws.
  draws_at <- function(chunk) {
    draws <- target$draws_at(rows[chunk])
    if (target$type == "rt") above[chunk] <<- colMeans(draws > 0)
    draws
  }
  interval <- if (request$interval == "prediction") "none" else request$interval
  future <- target$future[rows]
  summary <- summarise_chunks(
    draws_at, length(rows), target$count, interval, request$level, target$back, future, skewed = TRUE
  )
  if (request$interval == "prediction") {
    summary <- cbind(summary, summarise_counts(target, rows, request$level, future | summary[, "stray"] == 1))
  }
  if (target$type == "rt") cbind(summary, p_above_1 = above) else summary
}

#' @param heavy Logical vector, the rows whose spread is a median absolute deviation.
#' @noRd
summarise_counts <- function(target, rows, level, heavy) {
  result <- empty_summary(length(rows))[, -1, drop = FALSE]
  for (chunk in row_chunks(length(rows), target$count)) {
    counts <- target$observe(rows[chunk], seeded = TRUE)
    spread <- column_moments(counts, TRUE, heavy[chunk])[, 2]
    result[chunk, ] <- cbind(spread, t(column_quantiles(counts, c(1 - level, 1 + level) / 2, discrete = TRUE)))
  }
  result
}
