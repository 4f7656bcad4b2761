# The views "trace" and "residuals".

default_traces <- 6
most_trace_points <- 2000
most_residual_covariates <- 4

#' @param select As given to `plot()`.
#' @param request List from `summary_request()`.
#' @noRd
trace_panels <- function(fit, select, request) {
  info <- fit_info(fit)
  names <- c(parameter_names(info$model), "log posterior")
  if (is.null(select)) select <- c(length(names), telling_parameters(info))
  chosen <- select_parameters(select, names, "select")
  iterations <- as.numeric(stats::time(fit[[1]]))
  kept <- evenly_spaced(seq_along(iterations), most_trace_points)
  scales <- setdiff(seq_len(length(names) - 1), coefficient_positions(info$model))
  lapply(stats::setNames(chosen, names[chosen]), function(position) {
    draws <- if (position == length(names)) info$log_posterior else pooled_draws(fit, position)
    y <- c(matrix(draws, ncol = length(fit))[kept, ])
    chains <- new_layer("chains", x = iterations[kept], y = y, chain = rep(seq_along(fit), each = length(kept)))
    skewed <- position %in% scales && min(y) > 0 && max(y) > 20 * min(y)
    new_panel(list(chains), "Iteration", names[position], log = skewed)
  })
}

#' The parameter that mixes worst, then those that a reader of the summary would look at
#'
#' @param info List from `fit_info()`.
#' @noRd
telling_parameters <- function(info) {
  model <- info$model
  terms <- all_terms(model)
  leading <- hyperparameter_positions(terms, "leading")
  middles <- vapply(terms, function(term) term$theta[ceiling(length(term$theta) / 2)], 0)
  wanted <- c(model$parameters$family, leading, slope_positions(model), middles)
  slowest <- which.min(parameter_ess(info$diagnostics))
  utils::head(unique(c(slowest, wanted, hyperparameter_positions(terms, "auxiliary"))), default_traces - 1)
}

residual_panels <- function(fit, select, request) {
  model <- fit_model(fit)
  rows <- sampled_rows(weighted_rows(model))
  point <- fitted_point(fit, rows)
  residuals <- quantile_residuals(point, fit_seed(fit))
  terms <- all_terms(model, baseline = FALSE)
  columns <- union(curve_columns(terms), plain_columns(latent_series(terms)))
  columns <- utils::head(columns, most_residual_covariates)
  # Expected events grow with a subject's own time, as its residual does.
  along <- c(list(fitted = if (has_baseline(model)) point$eta else point$mean), take_rows(model$frame[columns], rows))
  first <- if (has_baseline(model)) "Linear predictor" else "Fitted value"
  labels <- c(first, unlist(Map(axis_label, columns, along[-1])))
  scatters <- Map(scatter_panel, along, labels, list(residuals), request$level)
  panels <- c(list(normal = normal_panel(residuals, request$level)), scatters)
  panels <- panels[select_positions(select, names(panels))]
  panels[[1]]$note <- sample_note(length(rows), length(weighted_rows(model)))
  panels
}

# The i-th of n uniform numbers has a beta distribution, which gives the band.
normal_panel <- function(residuals, level) {
  count <- length(residuals)
  rank <- seq_len(count)
  expected <- stats::qnorm(stats::ppoints(count))
  limit <- function(side) stats::qnorm(stats::qbeta((1 + side * level) / 2, rank, count + 1 - rank))
  band <- new_layer("curve", x = expected, fit = expected, lower = limit(-1), upper = limit(1))
  new_panel(list(band, new_layer("points", x = expected, y = sort(residuals))), "Normal quantile", "Quantile residual")
}

scatter_panel <- function(x, label, residuals, level) {
  layers <- list(no_effect(), new_layer("points", x = x, y = residuals), local_means(x, residuals, level))
  new_panel(layers, label, "Quantile residual")
}

#' Mean residuals in bins of about equal count, with the intervals that standard normal residuals would give them
#' @noRd
local_means <- function(x, residuals, level) {
  bins <- min(length(x) %/% 12, 12)
  if (bins < 2) return(NULL)
  sums <- rowsum(cbind(1, as.numeric(x), residuals), ceiling(rank(as.numeric(x)) * bins / length(x)))
  means <- sums[, 3] / sums[, 1]
  margin <- stats::qnorm((1 + level) / 2) / sqrt(sums[, 1])
  centres <- `attributes<-`(sums[, 2] / sums[, 1], attributes(unname(x)))
  new_layer("intervals", x = centres, fit = means, lower = means - margin, upper = means + margin)
}
