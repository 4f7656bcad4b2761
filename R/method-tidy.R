#' A fit as tidy data frames
#'
#' Methods for the generics that broom uses. `tidy()` describes the parameters, `glance()` the whole fit, and
#' `augment()` the rows of the data.
#'
#' @param x A fit of any kind, as from [gsbps_fit()].
#' @param conf.int Logical: add equal-tailed credible intervals?
#' @param conf.level Number between 0 and 1, the intervals' probability.
#' @param exponentiate Logical. If `TRUE`, linear coefficients are summarised as `exp()` of their draws: rate ratios
#'   with a log link, odds ratios with a logit link, or hazard ratios. That includes those of further formulas, but not
#'   ordinal cuts or the level of a baseline hazard, whose `component` is `"family"`.
#' @param data Data frame to add the columns to: the rows that were fitted, in any order, and perhaps others, which
#'   get `NA`. Rows are matched by name, by position or by content, and their values must be those that were fitted.
#'   `NULL` takes [model.frame()].
#' @param newdata Data frame of new rows to predict instead; they get no residuals.
#' @param type.predict String, `"response"` or `"link"`.
#' @param type.residuals String, a `type` of [residuals.gsbps()]; `NULL` for its default.
#' @param interval String: `"none"`, `"credible"`, `"simultaneous"` or `"prediction"`; see [predict.gsbps()].
#' @param ... Not used.
#' @return A data frame.
#'
#' * `tidy()`: one row a parameter, with `term` (its name), `component` (`"linear"`, `"smooth"`, `"group"`,
#'   `"penalty"` or `"family"`), `estimate` and `std.error` (the posterior mean and standard deviation), `conf.low`
#'   and `conf.high`.
#' * `glance()`: one row, with `nobs`, `edf` (see [summary.gsbps()]), `chains`, `draws`, and from the fit's own quick
#'   check the worst `rhat`, `ess_bulk` and `ess_tail`, and `converged`.
#' * `augment()`: the data with `.fitted` and `.resid`, and with an interval `.se.fit`, `.lower` and `.upper`. Under
#'   `"ordinal"` all but `.resid` are matrices with a column for each level. Under `"cox"`, `.fitted` is the survival
#'   and `.resid` the martingale residual.
#' @examplesIf requireNamespace("generics", quietly = TRUE)
#' fit <- gsbps_fit(breaks ~ wool + tension, warpbreaks, family = "negbin", cores = 1, seed = 1)
#' generics::tidy(fit, exponentiate = TRUE)
#' generics::glance(fit)
#' head(generics::augment(fit, interval = "credible"))
#' @name gsbps_tidiers
NULL

# nolint start: object_name_linter. The names are broom's.

#' @rdname gsbps_tidiers
#' @method tidy gsbps
#' @exportS3Method generics::tidy gsbps
tidy.gsbps <- function(x, conf.int = TRUE, conf.level = 0.95, exponentiate = FALSE, ...) {
  check_no_slips(dot_names(...), names(formals(tidy.gsbps)), "tidy")
  model <- fit_info(x, "x")$model
  check_flag(conf.int, "conf.int")
  level <- check_level(conf.level, "conf.level")
  raised <- if (check_flag(exponentiate, "exponentiate")) slope_positions(model)
  table <- do.call(rbind, lapply(row_chunks(length(parameter_names(model)), draw_count(x)), function(positions) {
    draws <- pooled_draws(x, positions)
    draws[, positions %in% raised] <- exp(draws[, positions %in% raised])
    posterior_table(draws, level)
  }))
  result <- data.frame(
    term = parameter_names(model), component = parameter_components(model), estimate = table$mean,
    std.error = table$sd, conf.low = table$lower, conf.high = table$upper
  )
  if (conf.int) result else result[1:4]
}

#' @rdname gsbps_tidiers
#' @method glance gsbps
#' @exportS3Method generics::glance gsbps
glance.gsbps <- function(x, ...) {
  diagnostics <- fit_info(x, "x")$diagnostics
  data.frame(
    nobs = nobs.gsbps(x), edf = effective_df(x)[["total"]], chains = length(x), draws = draw_count(x),
    as.list(worst_diagnostics(diagnostics)), converged = has_converged(x)
  )
}

#' @rdname gsbps_tidiers
#' @method augment gsbps
#' @exportS3Method generics::augment gsbps
augment.gsbps <- function(x, data = NULL, newdata = NULL, type.predict = c("response", "link"),
                          type.residuals = NULL, interval = "none", conf.level = 0.95, ...) {
  model <- fit_info(x, "x")$model
  if (any(c("parameter", "exclude") %in% dot_names(...))) {
    stop_gsbps("augment() takes neither `parameter` nor `exclude`. Add the result of predict() as a column.")
  }
  type <- check_choice(type.predict, "type.predict", c("response", "link"))
  level <- check_level(conf.level, "conf.level")
  added <- reporting_strays_once(augmented_columns(x, newdata, type, interval, level, type.residuals))
  if (!is.null(newdata)) return(add_columns(read_newdata(newdata), added))
  if (is.null(data)) return(add_columns(padded_frame(model, model$frame), added))
  add_columns(data, take_rows(added, positions_of_data(data, model)))
}

# nolint end

augmented_columns <- function(fit, newdata, type, interval, level, residual_type) {
  predicted <- predict.gsbps(fit, newdata, type, interval, level)
  added <- if (is.data.frame(predicted)) as.list(predicted) else list(predicted)
  names(added) <- c(".fitted", ".se.fit", ".lower", ".upper")[seq_along(added)]
  if (is.null(newdata)) added$.resid <- residuals.gsbps(fit, residual_type)
  added
}

parameter_components <- function(model) {
  components <- rep("penalty", length(parameter_names(model)))
  components[slope_positions(model)] <- "linear"
  for (term in all_terms(model)) components[term$theta] <- term_type(term)$component
  replace(components, c(hidden_positions(model), model$parameters$family), "family")
}

add_columns <- function(data, columns) {
  data[names(columns)] <- columns
  data
}

#' For each row of `data`, its place in `fitted()`, or NA
#'
#' Row names, positions and contents are tried in turn. The first match stands under which `data` holds what was fitted.
#' @noRd
positions_of_data <- function(data, model) {
  if (!is.data.frame(data)) stop_argument("data", "a data frame", data)
  held <- c(fitted_variables(model), model$frame)
  shared <- intersect(names(held), names(data))
  if (length(shared) == 0) {
    stop_gsbps("`data` has none of the model's variables, so its rows cannot be matched with those that were fitted.")
  }
  keys <- row_keys(held[shared], .subset(data, shared))
  fitted <- seq_len(nrow(model$frame))
  own <- keys[-fitted]
  omitted <- attr(model$frame, "na.action")
  is_whole_data <- nrow(data) == length(fitted) + length(omitted)
  candidates <- list(
    match(row.names(model$frame), row.names(data)),
    if (nrow(data) == length(fitted)) fitted else if (is_whole_data) seq_len(nrow(data))[-omitted],
    if (all(names(fitted_variables(model)) %in% shared)) match_once(keys[fitted], own)
  )
  rows <- Find(function(rows) identical(own[rows], keys[fitted]), candidates)
  if (is.null(rows)) {
    stop_gsbps(
      "`data` must hold the ", counted(length(fitted), "row"), " that were fitted, with their values of ",
      quoted(shared), ", but its ", counted(nrow(data), "row"), " do not. Give other rows as `newdata`."
    )
  }
  which(!is.na(fitted_rows(model, character())$index))[match(seq_len(nrow(data)), rows)]
}

#' One integer for each row of two lists of columns, the same for rows of equal values
#' @noRd
row_keys <- function(fitted, given) {
  as_text <- function(values) {
    columns <- as.matrix(if (is.factor(values)) as.character(values) else unclass(values))
    do.call(paste, asplit(if (is.numeric(columns)) signif(columns + 0, 12) else columns, 2))
  }
  distinct_rows(list2DF(Map(function(a, b) c(as_text(a), as_text(b)), fitted, given)))$index
}

#' Like `match()`, but equal values are paired in their order; NULL if `table` has some to spare
#' @noRd
match_once <- function(keys, table) {
  candidates <- which(table %in% keys)
  if (length(candidates) == length(keys)) candidates[order(table[candidates])][rank(keys, ties.method = "first")]
}
