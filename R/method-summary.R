#' Summarise a fit
#'
#' Gives the model, a table of its linear terms, one of its smooths and random terms, one of its hyperparameters,
#' and checks of the chains and of each `k`. The terms of further formulas share these tables, under names such as
#' `sigma_z` and `sigma: ps(x)`; see [gsbps_family].
#'
#' @section Standard deviations:
#' Each precision \eqn{\lambda} is printed as a standard deviation on the scale of the link. For `re(g)`, `sd_g` is that
#' between the groups. For `ps(x)`, `sd_x` is that of the differences which the penalty sees: near 0 the curve is a
#' straight line. It also falls as `k` grows, so compare smooths by their `edf`. The paper's model (see [ps()]) prints
#' `lambda` and `delta`, as the paper does. Those of any other are in `summary(fit)$hyperparameters`.
#'
#' @section Effective degrees of freedom:
#' `edf` measures how much of its freedom a term uses: 1 for a straight line, and up to `k - 1`. It is defined as in
#' mgcv, and computed at the posterior median of \eqn{\lambda}. In the paper's model, which has no intercept, the smooth
#' also carries the level, so its `edf` is larger by 1.
#'
#' A note says that `k` looks too small if a smooth uses over 90% of its freedom, or if the quantile residuals still
#' follow its covariate (an F test on bins finer than the knots, at the 0.1% level). If far values or a long tail
#' crowd the rest of the covariate into a small part of its range, the note names them instead. The residuals are
#' not used for a smooth in a further formula, and the `k` of a baseline hazard is not checked.
#'
#' @section Checks of the chains:
#' `rhat`, `ess_bulk` and `ess_tail` are the rank-normalised R-hat and the effective sample sizes from the posterior
#' package; see [gsbps_convergence]. For a smooth or [re()] term they are the worst among its coefficients. In a model
#' of over 30 parameters, only the coefficients that the fit's own check found worst are examined again.
#'
#' Geweke's check, which Gressani and Eilers (2024) use, compares the first tenth of each chain with its last half as
#' [coda::geweke.diag()] does, for up to 50 evenly spaced parameters. About 5% of its z scores pass 1.96 by chance, and
#' somewhat more in short chains.
#'
#' @param object A fit of any kind, as from [gsbps_fit()].
#' @param level Number between 0 and 1, the probability of the equal-tailed intervals.
#' @param x An object from `summary()`.
#' @param digits Whole number of significant digits to print.
#' @param ... Not used.
#' @return A list of class `summary.gsbps`, with
#'
#'   * `coefficients`: a data frame of the linear terms, with columns `mean`, `sd`, `lower`, `median`, `upper`, `rhat`,
#'     `ess_bulk` and `ess_tail`;
#'   * `smooths`: a data frame of the smooth and random terms, with `k` (their number of coefficients), `edf` and
#'     the three diagnostics;
#'   * `hyperparameters`: a data frame like `coefficients`, of the family's parameters and each term's `lambda` and
#'     `delta`. Random terms also have standard deviations on the scale of the link, such as `sd_g`, and correlations.
#'     Ordinal cuts and the level of a baseline hazard are here too;
#'   * `scales`: the same for the hyperparameters that are printed, with standard deviations in place of `lambda`;
#'   * `edf`: the effective degrees of freedom of the whole model;
#'   * `diagnostics`: the worst `rhat`, `ess_bulk` and `ess_tail`;
#'   * `geweke`: a matrix of z scores, parameters by chains;
#'   * `notes`: a character vector of what needs attention;
#'   * `description` and `level`, for printing.
#' @references Geweke, J. (1992). Evaluating the accuracy of sampling-based approaches to the calculation of posterior
#'   moments. In *Bayesian Statistics 4*, 169-193. Oxford University Press.
#'
#'   Gressani, O. and Eilers, P. H. C. (2024). Gibbs sampling for Bayesian P-splines. \doi{10.48550/arXiv.2406.03336}
#' @examples
#' fit <- gsbps_fit(Ozone ~ ps(Temp, k = 8) + Wind, airquality, family = "negbin",
#'                  chains = 2, cores = 1, seed = 1)
#' summary(fit)
#' @order 1
#' @export
summary.gsbps <- function(object, level = 0.95, ...) {
  check_no_slips(dot_names(...), names(formals(summary.gsbps)), "summary")
  model <- fit_info(object, "object")$model
  level <- check_level(level)
  point <- central_point(object)
  edf <- effective_df(object, point)
  hyperparameters <- hyperparameter_draws(object)
  tables <- list(
    coefficients = parameter_table(pooled_draws(object, slope_positions(model)), length(object), level),
    smooths = smooth_table(object, edf),
    hyperparameters = parameter_table(hyperparameters$draws, length(object), level)
  )
  diagnostics <- do.call(rbind, lapply(tables, function(table) as.matrix(table[c("rhat", "ess_bulk", "ess_tail")])))
  scales <- tables$hyperparameters[hyperparameters$shown, ]
  tables$hyperparameters <- tables$hyperparameters[hyperparameters$listed, ]
  structure(c(tables, list(
    edf = edf[["total"]], diagnostics = worst_diagnostics(diagnostics), geweke = geweke_scores(object),
    notes = unname(c(convergence_note(object), term_notes(object, edf, point), aliased_note(model))),
    description = c(describe_model(object), describe_length(object)), level = level, scales = scales
  )), class = "summary.gsbps")
}

#' @param draws Numeric matrix of draws by named variables, chain after chain.
#' @param chains Integer.
#' @noRd
parameter_table <- function(draws, chains, level) {
  data.frame(posterior_table(draws, level), diagnose_draws(draws, chains))
}

#' The mean, standard deviation, median and interval of each column
#' @noRd
posterior_table <- function(draws, level) {
  values <- cbind(column_moments(draws, TRUE), t(column_quantiles(draws, c(1 - level, 1, 1 + level) / 2)))
  columns <- c("mean", "sd", "lower", "median", "upper")
  as.data.frame(matrix(as.numeric(values), ncol(draws), 5, dimnames = list(colnames(draws), columns)))
}

smooth_table <- function(fit, edf) {
  terms <- all_terms(fit_model(fit))
  data.frame(
    k = lengths(lapply(terms, `[[`, "theta")), edf = edf[seq_along(terms)],
    t(vapply(terms, term_diagnostics, c(rhat = 0, ess_bulk = 0, ess_tail = 0), fit)), row.names = names(terms)
  )
}

#' @return A list of a matrix of `draws`, with a standard deviation for each lambda, and two logical vectors along its
#'   columns: those that are `shown` to a reader, and those that are `listed` for programs.
#' @noRd
hyperparameter_draws <- function(fit) {
  model <- fit_model(fit)
  part <- function(draws, shown, listed = TRUE) {
    list(draws = draws, shown = rep_len(shown, ncol(draws)), listed = rep_len(listed, ncol(draws)))
  }
  by_term <- lapply(unname(all_terms(model)), function(term) {
    own <- hyperparameter_positions(list(term), c("leading", "auxiliary"))
    precisions <- precision_positions(term)
    sd <- term$unit / sqrt(pooled_draws(fit, precisions))
    colnames(sd) <- sub("^lambda", "sd", colnames(sd))
    readable <- own %in% setdiff(hyperparameter_positions(list(term), "leading"), precisions)
    c(
      if (!model$published) list(part(sd, TRUE, length(random_terms(list(term))) > 0)),
      list(part(pooled_draws(fit, own), model$published | readable))
    )
  })
  family <- part(pooled_draws(fit, union(hidden_positions(model), model$parameters$family)), TRUE)
  parts <- c(list(family), unlist(by_term, recursive = FALSE))
  gather <- function(name, join) do.call(join, lapply(parts, `[[`, name))
  list(draws = gather("draws", cbind), shown = gather("shown", c), listed = gather("listed", c))
}

describe_length <- function(fit) {
  settings <- fit_info(fit)$settings
  c(describe_draws(fit), paste0(
    "         (", counted(settings$iter, "iteration"), " a chain, ", show_count(settings$warmup), " of them warm-up",
    if (settings$thin > 1) paste0(", thinned by ", show_count(settings$thin)), ")"
  ))
}

convergence_note <- function(fit) {
  tryCatch(warn_if_unconverged(fit), gsbps_convergence_warning = conditionMessage)
}

#' @param edf Numeric vector from `effective_df()`.
#' @param point List from `central_point()`.
#' @param residuals Numeric vector, computed only if some term looks at it.
#' @noRd
term_notes <- function(fit, edf, point, residuals = quantile_residuals(point, fit_seed(fit))) {
  model <- fit_model(fit)
  # The covariates of densities and epidemics are the package's own, so users cannot mend them.
  own_data <- !inherits(fit, c("gsbps_density", "gsbps_rt"))
  notes <- lapply(predictor_models(model, baseline = FALSE), function(view) {
    lapply(view$terms, function(term) {
      # The residuals' mean says nothing of another parameter's curve.
      own <- function() if (is.null(view[["predicted"]])) residuals else numeric(nrow(view$frame))
      full_labels(view, term_type(term)$notes(term, view, edf[[full_labels(view, term$label)]], own(), own_data))
    })
  })
  unique(as.character(unlist(notes)))
}

aliased_note <- function(model) {
  aliased <- unname(unlist(lapply(predictor_models(model), function(view) full_labels(view, view$linear$aliased))))
  if (length(aliased) > 0) paste0("Left out, because other terms account for them: ", show_values(aliased, 20), ".")
}
