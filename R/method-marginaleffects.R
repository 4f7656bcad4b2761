#' Predictions, comparisons and slopes with marginaleffects
#'
#' `marginaleffects::predictions()`, `comparisons()`, `slopes()` and their `avg_` and `plot_` forms work from a fit's
#' draws, and report posterior medians with equal-tailed intervals. Their `hypothesis` argument works too, but the
#' function `hypotheses()` cannot use draws.
#'
#' `type` is `"response"` or `"link"`, and under `"cox"` also `"survival"` or `"hazard"`. An ordinal response gives
#' one `group` for each level. Random terms are kept. The arguments of [gsbps_posterior] pass through, so
#' `re_formula = NA` leaves them out, `ndraws` saves memory and `parameter` chooses a further formula, whose
#' `variables` you must name. marginaleffects warns once that it does not know such an argument, which you may ignore.
#' A slope holds an `ar1()` series fixed.
#'
#' Loading gsbps adds `"gsbps"` to the option `marginaleffects_model_classes`, by which that package accepts a class.
#' If you set the option yourself, keep it there.
#'
#' @examplesIf requireNamespace("marginaleffects", quietly = TRUE)
#' fit <- gsbps_fit(am ~ ps(wt, k = 6) + hp, mtcars, family = binomial(), cores = 1, seed = 1)
#' marginaleffects::avg_slopes(fit)
#' @name gsbps_marginaleffects
NULL

announce_to_marginaleffects <- function() {
  options(marginaleffects_model_classes = union(getOption("marginaleffects_model_classes"), "gsbps"))
}

# nolint start: object_name_linter, object_length_linter. The names are those of marginaleffects.

#' @method get_predict gsbps
#' @exportS3Method marginaleffects::get_predict gsbps
get_predict.gsbps <- function(model, newdata = NULL, type = "response", ...) {
  draws <- predicted_draws(foreign_choice(model, ...), newdata, if (is.null(type)) "response" else type)
  levels <- if (length(dim(draws)) == 3) dimnames(draws)[[3]]
  rows <- if (is.null(newdata[["rowid"]])) seq_len(ncol(draws)) else newdata[["rowid"]]
  dim(draws) <- c(nrow(draws), length(draws) / nrow(draws))
  result <- data.frame(rowid = rows, estimate = c(column_quantiles(draws, 0.5)))
  if (!is.null(levels)) result$group <- factor(rep(levels, each = length(rows)), levels)
  structure(result, posterior_draws = t(draws))
}

#' @method get_coef gsbps
#' @exportS3Method marginaleffects::get_coef gsbps
get_coef.gsbps <- function(model, ...) {
  coef.gsbps(model)
}

#' With no covariance matrix, marginaleffects takes its intervals from the draws
#' @method get_vcov gsbps
#' @exportS3Method marginaleffects::get_vcov gsbps
#' @noRd
get_vcov.gsbps <- function(model, vcov = NULL, ...) {
  if (!(is.null(vcov) || is.logical(vcov))) stop_gsbps("`vcov` does not apply: the intervals come from the draws.")
  # It would read the first two columns of the draws as names and estimates.
  if (length(frames_of(marginaleffects::hypotheses)) > 0) {
    stop_gsbps("hypotheses() cannot use draws. Give `hypothesis` to avg_comparisons(), or work with as.matrix(fit).")
  }
  NULL
}

#' @method get_group_names gsbps
#' @exportS3Method marginaleffects::get_group_names gsbps
get_group_names.gsbps <- function(model, ...) {
  levels <- fit_model(model)$response$levels
  if (is.null(levels)) "main_marginaleffect" else levels
}

# nolint end
