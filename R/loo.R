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
#' A difference in `elpd` of less than about twice its standard error does not tell two models apart. A warning about
#' Pareto k means that some rows sway the fit too much for the approximation, as a lone row at the end of a smooth can;
#' [loo::pareto_k_ids()] lists them. Fits must have the same rows, which the two models of [gsbps_rt()] do not.
#'
#' `AIC()`, `BIC()`, `logLik()` and `anova()` need a maximised likelihood, so they stop and point here.
#'
#' @aliases logLik.gsbps anova.gsbps
#'
#' @param x A fit of any kind, as from [gsbps_fit()].
#' @param ... For `loo()`, named arguments of [loo::loo()] such as `save_psis`. Not used by `waic()`.
#' @param r_eff Numeric vector with each row's relative efficiency, or `NULL` to estimate it from the chains.
#' @param cores Whole number of processes.
#' @return An object of class `psis_loo` or `waic` from the loo package.
#' @references Vehtari, A., Gelman, A. and Gabry, J. (2017). Practical Bayesian model evaluation using leave-one-out
#'   cross-validation and WAIC. *Statistics and Computing*, 27, 1413-1432.
#' @examplesIf requireNamespace("loo", quietly = TRUE)
#' plain <- gsbps_fit(breaks ~ wool + tension, warpbreaks, cores = 1, seed = 1)
#' overdispersed <- update(plain, family = "negbin")
#' loo::loo_compare(list(poisson = loo::loo(plain), negbin = loo::loo(overdispersed)))
#' @method loo gsbps
#' @exportS3Method loo::loo gsbps
loo.gsbps <- function(x, ..., r_eff = NULL, cores = 1) { # nolint: object_name_linter.
  rows <- weighted_rows(fit_info(x, "x")$model)
  check_one_fit(dot_names(...), "loo")
  cores <- check_whole(cores, "cores")
  if (nrow(x[[1]]) < 2) stop_gsbps("loo() needs more than one draw a chain. Run longer with gsbps_continue().")
  if (is.null(r_eff)) r_eff <- relative_efficiency(x, rows)
  result <- warn_once(loo::loo(
    row_log_likelihood(x, rows), ...,
    data = cbind(seq_along(rows)), draws = draw_count(x), r_eff = r_eff, cores = cores
  ))
  with_response_mark(result, x)
}

#' @rdname loo.gsbps
#' @method waic gsbps
#' @exportS3Method loo::waic gsbps
waic.gsbps <- function(x, ...) { # nolint: object_name_linter.
  rows <- weighted_rows(fit_info(x, "x")$model)
  check_one_fit(dot_names(...), "waic")
  with_response_mark(loo::waic(row_log_likelihood(x, rows), data = cbind(seq_along(rows)), draws = draw_count(x)), x)
}

#' @importFrom stats logLik anova
#' @export
logLik.gsbps <- function(object, ...) {
  refuse_maximum_likelihood("logLik(), AIC() and BIC() need")
}

#' @export
anova.gsbps <- function(object, ...) {
  refuse_maximum_likelihood("anova() needs")
}

refuse_maximum_likelihood <- function(subject) {
  stop_gsbps(
    subject, " a maximised likelihood, and a fit holds posterior draws. ",
    "To compare fits, write loo::loo_compare(loo::loo(a), loo::loo(b))."
  )
}

check_one_fit <- function(given, caller) {
  if (all(nzchar(given))) return(invisible())
  stop_gsbps(caller, "() takes one fit. To compare two, write loo::loo_compare(", caller, "(a), ", caller, "(b)).")
}

#' Prepare the pointwise log likelihood
#'
#' @return `function(rows)`, which gives a matrix of draws by those rows of the model's frame.
#' @noRd
log_likelihood <- function(fit) {
  model <- fit_model(fit)
  family <- model_family(model)
  link <- link_predictor(fit)
  parameters <- family_draws(fit)
  weights <- model_weights(model)
  function(rows) {
    eta <- link(rows)
    for_each_draw <- function(values) rep(values[rows], each = nrow(eta))
    values <- suppressWarnings(
      family$log_density(for_each_draw(model$response$y), eta, for_each_draw(weights), parameters)
    )
    check_determined(is.finite(colSums(values)), "log likelihood of some draws", fit, rows)
    values
  }
}

#' The log likelihood as loo asks for it, one row at a time, served from a chunk of rows
#'
#' @param rows Integer vector; `data_i` is a position in it.
#' @noRd
row_log_likelihood <- function(fit, rows) {
  at <- log_likelihood(fit)
  chunks <- row_chunks(length(rows), draw_count(fit))
  size <- length(chunks[[1]])
  current <- 0
  values <- NULL
  function(data_i, draws, ...) {
    chunk <- (data_i[[1]] - 1) %/% size + 1
    if (chunk != current) values <<- at(rows[chunks[[chunk]]])
    current <<- chunk
    values[, data_i[[1]] - (chunk - 1) * size]
  }
}

relative_efficiency <- function(fit, rows) {
  at <- log_likelihood(fit)
  efficiency <- unlist(lapply(row_chunks(length(rows), draw_count(fit)), function(chunk) {
    values <- at(rows[chunk])
    # The efficiency does not depend on a row's scale, and its likelihood could underflow.
    likelihood <- exp(values - rep(apply(values, 2, max), each = nrow(values)))
    loo::relative_eff(array(likelihood, c(nrow(values) / length(fit), length(fit), length(chunk))), cores = 1)
  }))
  replace(efficiency, !(is.finite(efficiency) & efficiency > 0), 1)
}

# Given a function, loo repeats its warning for every row that earns it.
warn_once <- function(code) {
  seen <- character()
  withCallingHandlers(code, warning = function(warning) {
    if (conditionMessage(warning) %in% seen) invokeRestart("muffleWarning")
    seen <<- c(seen, conditionMessage(warning))
  })
}

# loo_compare() warns when this attribute differs, as it does between fits to y and to log(y).
with_response_mark <- function(result, fit) {
  model <- fit_model(fit)
  y <- model$response$y[used_rows(model)]
  structure(result, yhash = sprintf("%.10g", c(sum(y), sum(y * seq_along(y)))))
}
