#' Cross-validation by refitting
#'
#' `loo::kfold()` splits the rows into `K` folds, refits the model without each, and scores its predictions of the rows
#' that were left out. Use it when [loo.gsbps()] warns of a high Pareto k, or with `group` to ask how well a model
#' predicts for groups that it has not seen.
#'
#' A refit gives its fold the weight 0. So it keeps the fit's knots, levels, priors and length of run, and needs
#' neither the original data nor any variable of your session. The folds share the machine's threads, or the workers of
#' a future plan as in [gsbps_fit_each()].
#'
#' The default folds are random, but the same for all fits with as many rows or groups, so that
#' [loo::loo_compare()] compares like with like. Your random numbers are left alone.
#'
#' @inheritParams loo.gsbps
#' @inheritParams gsbps_fit
#' @param x A fit from [gsbps_fit()].
#' @param K Whole number of folds; at most one for each row or group, which is the default if there are fewer than 10.
#' @param folds Vector with the fold of each row of [model.frame()], as from [loo::kfold_split_stratified()]; or
#'   `"loo"` for one fold a row or group.
#' @param group String, a variable of the model. Rows that share its value are left out together.
#' @return An object of class `c("kfold", "loo")`, with the `estimates` and the `pointwise` values of `elpd_kfold`,
#'   `p_kfold` and `kfoldic`, and the `folds`. Rows of weight 0 are left out.
#' @examplesIf requireNamespace("loo", quietly = TRUE)
#' fit <- gsbps_fit(dist ~ ps(speed, k = 8), cars, family = gaussian(), cores = 1, seed = 1)
#' loo::kfold(fit, K = 5, cores = 1)
#' @method kfold gsbps
#' @exportS3Method loo::kfold gsbps
kfold.gsbps <- function(x, K = 10, ..., folds = NULL, group = NULL, cores = NULL, # nolint: object_name_linter.
                        progress = interactive()) {
  model <- fit_info(x, "x")$model
  check_no_extras(dot_names(...), names(formals(kfold.gsbps)), "kfold")
  if (is_composite(model)) stop_gsbps("This model's rows are sums over other rows, so kfold() cannot leave some out.")
  rows <- weighted_rows(model)
  folds <- choose_folds(model, if (!missing(K)) K, folds, group)
  held_out <- split(rows, folds)
  names(held_out) <- paste("fold", names(held_out))
  warn_if_folds_undetermined(model, held_out)
  settings <- c(replace(fit_info(x)$settings, "init", list(NULL)), session_settings(cores, progress))
  batches <- split(held_out, (seq_along(held_out) - 1) %/% folds_at_once)
  elpd <- unsplit(unlist(lapply(unname(batches), held_out_scores, x, settings), recursive = FALSE), folds)
  pointwise <- cbind(elpd_kfold = elpd, p_kfold = log_predictive_density(x, model, rows) - elpd, kfoldic = -2 * elpd)
  estimates <- cbind(Estimate = colSums(pointwise), SE = sqrt(length(rows) * apply(pointwise, 2, stats::var)))
  result <- structure(
    list(estimates = estimates, pointwise = pointwise, folds = as.integer(folds)),
    K = nlevels(folds), class = c("kfold", "loo")
  )
  for_comparison(result, x, fit_label(substitute(x), sys.parent()))
}

# This many refits are in memory together.
folds_at_once <- 10

#' A factor with the fold of each row that has a weight
#'
#' @param count,folds,group As given to `kfold()`, with NULL for a default.
#' @noRd
choose_folds <- function(model, count, folds, group) {
  rows <- weighted_rows(model)
  if (!is.null(folds) && !identical(folds, "loo")) {
    if (!is.null(count) || !is.null(group)) stop_gsbps("`folds` sets the folds, so leave out `K` and `group`.")
    return(check_folds(folds, model, rows))
  }
  units <- if (is.null(group)) rows else group_variable(model, group)[rows]
  units <- match(units, unique(units))
  if (max(units) < 2) stop_gsbps("kfold() needs at least two ", if (is.null(group)) "rows" else "groups", ".")
  if (!is.null(folds)) return(factor(units))
  count <- if (is.null(count)) min(10, max(units)) else check_whole(count, "K", 2, max(units))
  factor(with_private_seed(max(units), sample(rep_len(seq_len(count), max(units))))[units])
}

check_folds <- function(folds, model, rows) {
  if (!is.atomic(folds) || !length(folds) %in% c(nrow(model$frame), length(rows))) {
    rule <- paste("\"loo\", or the fold of each of the", counted(nrow(model$frame), "fitted row"))
    stop_argument("folds", rule, folds)
  }
  if (length(folds) > length(rows)) folds <- folds[rows]
  if (anyNA(folds) || length(unique(folds)) < 2) stop_argument("folds", "two or more folds, and no NA", folds)
  factor(folds)
}

group_variable <- function(model, group) {
  columns <- Filter(Negate(is.matrix), c(fitted_variables(model), model$frame))
  if (!(is.character(group) && length(group) == 1 && group %in% names(columns))) {
    stop_gsbps(
      "`group` must name a variable of the model (", show_values(unique(names(columns)), 20), "), not ",
      show_argument(group), ". For another grouping, give `folds`."
    )
  }
  columns[[group]]
}

#' A fold that holds all rows of a level leaves its coefficient to the vague prior, which then decides the score
#'
#' @param held_out Named list of integer vectors.
#' @noRd
warn_if_folds_undetermined <- function(model, held_out) {
  designs <- lapply(predictor_models(model, baseline = FALSE), function(view) used_linear_part(view)$columns)
  loses_rank <- function(design, rows) qr(design[-rows, , drop = FALSE])$rank < ncol(design)
  failing <- names(Filter(function(rows) any(vapply(designs, loses_rank, NA, rows)), held_out))
  if (length(failing) == 0) return(invisible())
  warn_gsbps(
    "Without ", toString(utils::head(failing, 5)), if (length(failing) > 5) " and others", ", the data do not ",
    "determine a linear term, as when a fold holds every row of a level. Its vague prior then decides the score. ",
    "Give other `folds`, merge rare levels, or use re().",
    class = "gsbps_undetermined_warning"
  )
}

#' For each of some folds, the scores of its rows under a refit without them
#' @noRd
held_out_scores <- function(held_out, fit, settings) {
  model <- fit_model(fit)
  build <- function(rows) {
    model$response$weights <- replace(model_weights(model), rows, 0)
    new_job(model, fit_info(fit)$call)
  }
  said_below <- c("gsbps_group_warning", "gsbps_convergence_warning")
  refits <- suppressWarnings(fit_groups(held_out, build, settings), said_below)
  failures <- attr(refits, "failures")
  if (length(failures) > 0) stop_gsbps("The refit without ", names(failures)[1], " failed: ", failures[[1]])
  unconverged <- names(refits)[!vapply(refits, has_converged, NA)]
  if (length(unconverged) > 0) {
    warn_gsbps(
      "The refits have not converged without ", toString(unconverged), ". They run as long as the fit did, so ",
      "lengthen that with gsbps_continue().",
      class = "gsbps_convergence_warning"
    )
  }
  unname(Map(log_predictive_density, unclass(refits), list(model), held_out))
}

#' The logarithm of each row's likelihood, averaged over the draws
#'
#' @param data,rows A model, and an integer vector of its rows.
#' @noRd
log_predictive_density <- function(fit, data, rows) {
  at <- row_log_densities(fit, data)
  unlist(map_chunks(length(rows), draw_count(fit), function(chunk) {
    values <- at(rows[chunk])
    top <- pmax(apply(values, 2, max), -.Machine$double.xmax)
    top + log(colMeans(exp(values - rep(top, each = nrow(values)))))
  }))
}
