#' Compare models by cross-validation
#'
#' `loo::loo()` estimates how well a fit predicts a row that is left out, by Pareto-smoothed importance sampling, and
#' `loo::waic()` gives the widely applicable information criterion. Compare the results for fits to the same response
#' with [loo::loo_compare()].
#'
#' Both use each row's log likelihood with all its constants, so families can be compared. It is computed a few rows
#' at a time, so memory stays small. The efficiency of the chains (`r_eff`) is taken into account. Rows of weight 0 are
#' left out. Random intercepts are kept, so the question is how well the model predicts for groups that it has seen.
#'
#' A censored row counts by the probability of its range, so a `"cox"` fit can be compared with a Gamma fit to the same
#' `Surv(time, event)`. What is left out is one whole row: with a frequency as its weight, all the cases that it stands
#' for, and of a subject with several rows, only one.
#'
#' A difference in `elpd` of less than about twice its standard error does not tell two models apart. A warning about
#' Pareto k means that some rows sway the fit too much for the approximation, as a lone row at the end of a smooth can;
#' [loo::pareto_k_ids()] lists them, and [kfold.gsbps()] is the cure. Fits must have the same rows, which the two models
#' of [gsbps_rt()] do not.
#'
#' [loo::loo_compare()] labels each result with the name of its fit. A fit without a name of its own, as in
#' `lapply()`, is numbered; a named list of results sets the labels. It warns if the responses differ. A binomial
#' response counts as its successes, so it can be compared with a model of those as counts.
#'
#' `AIC()`, `BIC()`, `logLik()` and `anova()` need a maximised likelihood, so they stop and point here.
#'
#' @aliases logLik.gsbps anova.gsbps
#'
#' @param x A fit of any kind, as from [gsbps_fit()].
#' @param ... Not used: a misspelt argument is an error.
#' @param r_eff Numeric vector with each row's relative efficiency, or `NULL` to estimate it from the chains.
#' @param cores Whole number of processes.
#' @param save_psis Logical: keep the importance weights, as the result's `psis_object`?
#' @param is_method String, the kind of importance sampling: `"psis"`, `"tis"` or `"sis"`; see [loo::loo()].
#' @param moment_match,reloo Logical. These corrections for a high Pareto k, which brms has, are not available, so
#'   `TRUE` is an error.
#' @return An object of class `psis_loo` or `waic` from the loo package.
#' @references Vehtari, A., Gelman, A. and Gabry, J. (2017). Practical Bayesian model evaluation using leave-one-out
#'   cross-validation and WAIC. *Statistics and Computing*, 27, 1413-1432.
#' @examplesIf requireNamespace("loo", quietly = TRUE)
#' plain <- gsbps_fit(breaks ~ wool + tension, warpbreaks, cores = 1, seed = 1)
#' overdispersed <- update(plain, family = "negbin")
#' loo::loo_compare(loo::loo(plain), loo::loo(overdispersed))
#' @method loo gsbps
#' @exportS3Method loo::loo gsbps
loo.gsbps <- function(x, ..., r_eff = NULL, cores = 1, save_psis = FALSE, # nolint: object_name_linter.
                      is_method = c("psis", "tis", "sis"), moment_match = FALSE, reloo = FALSE) {
  rows <- weighted_rows(fit_info(x, "x")$model)
  check_one_fit(dot_names(...), names(formals(loo.gsbps)), "loo")
  refuse_correction(moment_match, "moment_match")
  refuse_correction(reloo, "reloo")
  cores <- check_whole(cores, "cores")
  save_psis <- check_flag(save_psis, "save_psis")
  is_method <- check_choice(is_method, "is_method", c("psis", "tis", "sis"))
  if (nrow(x[[1]]) < 2) stop_gsbps("loo() needs more than one draw a chain. Run longer with gsbps_continue().")
  r_eff <- if (is.null(r_eff)) relative_efficiency(x, rows) else check_efficiency(r_eff, length(rows))
  # Forked workers cannot share a bar.
  bar <- if (cores == 1) new_progress(label = "Leaving rows out") else new_progress(FALSE)
  on.exit(close_progress(bar))
  # Given a function, loo repeats its warning for every row that earns it.
  result <- without_repeats(classes = "warning", naming_kfold(x, loo::loo(
    row_log_likelihood(x, rows, bar),
    data = cbind(seq_along(rows)), draws = draw_count(x), r_eff = r_eff, cores = cores, save_psis = save_psis,
    is_method = is_method
  )))
  for_comparison(result, x, fit_label(substitute(x), sys.parent()))
}

#' @rdname loo.gsbps
#' @method waic gsbps
#' @exportS3Method loo::waic gsbps
waic.gsbps <- function(x, ...) { # nolint: object_name_linter.
  rows <- weighted_rows(fit_info(x, "x")$model)
  check_one_fit(dot_names(...), "x", "waic")
  bar <- new_progress(label = "Scoring rows")
  on.exit(close_progress(bar))
  result <- loo::waic(row_log_likelihood(x, rows, bar), data = cbind(seq_along(rows)), draws = draw_count(x))
  for_comparison(result, x, fit_label(substitute(x), sys.parent()))
}

#' @param given,known,caller See `check_no_extras()`.
#' @noRd
check_one_fit <- function(given, known, caller) {
  if (all(nzchar(given))) return(check_no_extras(setdiff(given, "cores"), known, caller))
  stop_gsbps(caller, "() takes one fit. To compare two, write loo::loo_compare(", caller, "(a), ", caller, "(b)).")
}

#' Evaluate code, adding the cure to loo's warnings of a high Pareto k
#' @noRd
naming_kfold <- function(fit, code) {
  withCallingHandlers(code, warning = function(warning) {
    text <- trimws(conditionMessage(warning))
    if (!grepl("Pareto k.*too high", text) || is_composite(fit_model(fit))) return()
    warn_gsbps(text, " loo::kfold() refits instead, and is reliable for such rows.", class = "gsbps_pareto_warning")
    invokeRestart("muffleWarning")
  })
}

refuse_correction <- function(wanted, name) {
  if (!check_flag(wanted, name)) return(invisible())
  stop_gsbps(
    "`", name, " = TRUE` is not available for gsbps fits. Leave it out, and list the rows of high Pareto k with ",
    "loo::pareto_k_ids(). loo::kfold() refits, and needs no correction."
  )
}

#' @param count Integer, the number of rows that have a weight.
#' @noRd
check_efficiency <- function(r_eff, count) {
  if (is.atomic(r_eff) && all(is.na(r_eff))) r_eff <- 1 # loo's way to say that the draws are independent
  if (!(is.numeric(r_eff) && length(r_eff) %in% c(1, count) && isTRUE(all(r_eff > 0)))) {
    stop_argument("r_eff", paste("NULL or a positive number for each of the", counted(count, "row")), r_eff)
  }
  rep_len(r_eff, count)
}

#' The log likelihood as loo asks for it, one row at a time, served from a chunk of rows
#'
#' @param rows Integer vector; `data_i` is a position in it.
#' @noRd
row_log_likelihood <- function(fit, rows, bar = new_progress(FALSE)) {
  at <- log_likelihood(fit)
  chunks <- row_chunks(length(rows), draw_count(fit))
  size <- length(chunks[[1]])
  current <- 0
  values <- NULL
  function(data_i, draws, ...) {
    chunk <- (data_i[[1]] - 1) %/% size + 1
    if (chunk != current) {
      update_progress(bar, (chunk - 1) / length(chunks))
      values <<- at(rows[chunks[[chunk]]])
    }
    current <<- chunk
    values[, data_i[[1]] - (chunk - 1) * size]
  }
}

relative_efficiency <- function(fit, rows) {
  at <- log_likelihood(fit)
  efficiency <- unlist(map_chunks(length(rows), draw_count(fit), label = "Effective draws", function(chunk) {
    values <- at(rows[chunk])
    # The efficiency does not depend on a row's scale, and its likelihood could underflow.
    likelihood <- exp(values - rep(apply(values, 2, max), each = nrow(values)))
    dim(likelihood) <- c(nrow(values) / length(fit), length(fit), length(chunk))
    # Newer versions warn, row by row, that they capped the ESS of a short run.
    suppressWarnings(loo::relative_eff(likelihood, cores = 1))
  }))
  replace(efficiency, !(is.finite(efficiency) & efficiency > 0), 1)
}

#' Add what loo_compare() reads: a label, and a mark that differs between responses such as y and log(y)
#'
#' @param label String or NULL.
#' @noRd
for_comparison <- function(result, fit, label) {
  y <- observed_outcomes(fit_model(fit))
  structure(result, yhash = sprintf("%.10g", c(sum(y), sum(y * seq_along(y)))), model_name = label)
}

#' The name by which the user knows a fit, or NULL
#'
#' `X[[i]]` and the argument of a function stand for many fits in turn, which loo's numbers tell apart better.
#'
#' @param written The expression that gave the fit.
#' @param caller Integer, the number of the frame in which it was written.
#' @noRd
fit_label <- function(written, caller) {
  if (is.name(written)) {
    is_argument <- caller > 0 && as.character(written) %in% names(formals(sys.function(caller)))
    return(if (!is_argument) as.character(written))
  }
  is_element <- is.call(written) && length(written) == 3 && is.name(written[[2]]) &&
    (identical(written[[1]], quote(`$`)) || (identical(written[[1]], quote(`[[`)) && is.atomic(written[[3]])))
  if (is_element) deparse1(written)
}
