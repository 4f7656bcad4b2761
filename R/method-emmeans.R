#' Marginal means, contrasts and trends with emmeans
#'
#' `emmeans::emmeans()`, `emtrends()`, `contrast()` and the rest of that package work from a fit's draws. They report
#' posterior medians and highest-density intervals; `coda::as.mcmc()` of a result gives its draws. The fit holds its
#' variables, so the original data are not needed.
#'
#' As for any model, a covariate is held at its mean unless `at` sets it, and means are averaged on the scale of the
#' link; `type = "response"` transforms the result, and `regrid = "response"` each cell before the averaging. An offset
#' is evaluated at the means of its variables, and `offset = 0` gives rates.
#'
#' Under `"cox"` and `"ordinal"` the linear predictor has no intercept, so only contrasts mean anything: with
#' `type = "response"` they are hazard ratios and odds ratios. For counts with extra zeros it describes the count part
#' alone. `epred = TRUE` gives means of the response in all three cases.
#'
#' emmeans undoes a transformed response such as `log(y)` only under the identity link. It has no trend along dates, for
#' which use `predict(deriv = 1)`, and its `counterfactuals` cannot use draws, for which use [gsbps_marginaleffects].
#'
#' @section Further arguments:
#' Give these to `emmeans()`, `emtrends()` or `ref_grid()`:
#'
#' * `re_formula`: by default random terms and `ar1()` series are left out, which describes the typical group. The
#'   exception is a random intercept that holds the levels of smooths `by` its groups. `NULL` keeps all, and makes
#'   their groups factors of the grid; `NA` keeps none.
#' * `exclude`: terms to leave out, as for [predict.gsbps()]; other random terms then stay.
#' * `parameter` or `dpar`: a parameter whose formula is wanted, such as `"sigma"`.
#' * `epred = TRUE`: work with what [fitted()] averages. An ordinal response adds its levels to the grid, and `"cox"`
#'   the time, as in `at = list(time = 365)`. Offsets are then included, so set their variables with `at`.
#'   `mode = "response"` or `"prob"` means the same, and `mode = "count"` is the count part on its own scale.
#'
#' @examplesIf requireNamespace("emmeans", quietly = TRUE)
#' model <- uptake ~ Type * Treatment + ps(conc, k = 6) + re(Plant)
#' fit <- gsbps_fit(model, CO2, family = gaussian(), seed = 1)
#' emmeans::emmeans(fit, pairwise ~ Treatment | Type, at = list(conc = 500))
#' emmeans::emtrends(fit, ~conc, var = "conc", at = list(conc = c(150, 500)))
#' @name gsbps_emmeans
NULL

# nolint start: object_name_linter. The names are those of emmeans.

#' @method recover_data gsbps
#' @exportS3Method emmeans::recover_data gsbps
recover_data.gsbps <- function(object, data = NULL, ...) {
  # emmeans replaces an error by a guess at its cause, but passes on a string.
  tryCatch(grid_data(grid_request(object, ...), data), gsbps_error = conditionMessage)
}

#' @method emm_basis gsbps
#' @exportS3Method emmeans::emm_basis gsbps
emm_basis.gsbps <- function(object, trms, xlev, grid, misc = NULL, ...) {
  refuse_counterfactuals()
  request <- grid_request(object, ...)
  model <- fit_model(request$fit)
  grid <- with_fitted_classes(grid, fitted_variables(model))
  basis <- if (request$epred) response_basis(request$fit, grid) else link_basis(request$fit, grid, fit_model(object))
  if (request$of_counts) basis <- list(design = diag(nrow(grid)), draws = count_draws(request$fit, grid))
  gaps <- inestimable_parts(model, grid_frame(model, grid, linear_variables(model$linear$terms)))
  gaps <- gaps[rep_len(seq_len(nrow(grid)), nrow(basis$design)), , drop = FALSE]
  unknown <- rbind(matrix(0, ncol(basis$design), ncol(gaps)), diag(1, ncol(gaps)))
  list(
    X = cbind(basis$design, gaps), bhat = c(colMeans(basis$draws), rep(NA, ncol(gaps))),
    nbasis = if (ncol(gaps) == 0) matrix(NA) else unknown, V = stats::cov(basis$draws),
    dffun = function(k, dfargs) Inf, dfargs = list(), misc = basis$misc,
    post.beta = structure(basis$draws, n.chains = length(object))
  )
}

#' What the arguments that emmeans passes on ask for
#'
#' @return A list of the `fit`, cut down; the flags `epred` and `of_counts`; and the frame's `columns` on which the
#'   result depends.
#' @noRd
grid_request <- function(object, ..., re_formula = re.form, re.form, exclude = NULL, parameter = dpar, dpar = NULL,
                         epred = FALSE, mode = "link") {
  model <- fit_info(object, "object")$model
  mode <- check_choice(mode, "mode", c("link", "latent", "response", "prob", "count"))
  epred <- check_flag(epred, "epred") || mode %in% c("response", "prob")
  # contrast() has an `exclude` too, of levels.
  groups <- grouping_columns(all_terms(model))
  names_terms <- is.character(exclude) && any(grepl("[(]|: ", exclude) | exclude %in% groups)
  if (!names_terms) exclude <- NULL
  if (missing(re_formula) && missing(re.form)) {
    re_formula <- NULL
    if (!names_terms) exclude <- typical_exclusions(model)
  }
  fit <- chosen_predictor(without_random_terms(object, re_formula, exclude), parameter)
  model <- fit_model(fit)
  if (is_composite(model)) stop_gsbps("This model's rows are sums over other rows, so it has no grid. Use predict().")
  in_mean <- model_family(model)$in_mean
  columns <- if (epred) distribution_columns(model, in_mean) else predictor_columns(model)
  list(fit = fit, epred = epred, of_counts = mode == "count", columns = columns)
}

# nolint end

#' emmeans would report averages of the coefficients in their place
#' @noRd
refuse_counterfactuals <- function() {
  if (!"counterfactuals" %in% names(formals(emmeans::ref_grid))) return(invisible())
  if (all(vapply(frames_of(emmeans::ref_grid), eval, NA, expr = quote(missing(counterfactuals))))) return(invisible())
  stop_gsbps("`counterfactuals` cannot use draws. Write marginaleffects::avg_predictions(fit, variables = ).")
}

#' The labels of the random terms, but for those that hold the levels of smooths
#' @noRd
typical_exclusions <- function(model) {
  carried <- carried_by_groups(all_terms(model, baseline = FALSE))
  random <- random_terms(all_terms(model, baseline = FALSE))
  names(Filter(function(term) !all(term$variable %in% carried), random))
}

#' A grid holds the mean of a date or a duration as a bare number
#' @noRd
with_fitted_classes <- function(grid, variables) {
  for (name in intersect(names(grid), names(variables))) {
    fitted <- variables[[name]]
    if (is.numeric(grid[[name]]) && inherits(fitted, c("Date", "POSIXct", "difftime"))) {
      attributes(grid[[name]]) <- attributes(unname(fitted[0]))
    }
  }
  grid
}

#' The link at a grid, without offsets, as a `design` times `draws`, with the `misc` that labels it
#'
#' A forecast or a new group has no coefficients, so its own draws are one more column.
#'
#' @param whole The model before it was cut down.
#' @noRd
link_basis <- function(fit, grid, whole) {
  model <- fit_model(fit)
  frame <- grid_frame(model, grid, predictor_columns(model, offsets = FALSE))
  unfitted <- unfitted_rows(model$terms, frame, model$frame)
  own <- intersect(reported_coefficients(whole), c(linear_positions(model), unlist(lapply(model$terms, `[[`, "theta"))))
  design <- matrix(0, nrow(frame), length(own) + sum(unfitted))
  known <- design_matrix(model, take_rows(frame, which(!unfitted)), whole)
  design[!unfitted, seq_along(own)] <- known[, parameter_names(whole)[own]]
  design[cbind(which(unfitted), length(own) + seq_len(sum(unfitted)))] <- 1
  drawn <- target_draws(link_target(fit, 0), take_rows(frame, which(unfitted)), draw_count(fit))
  list(design = design, draws = unname(cbind(pooled_draws(fit, own), drawn)), misc = link_labels(model))
}

grid_frame <- function(model, grid, columns) {
  rows <- prediction_rows(model, grid, columns)
  if (anyNA(rows$index)) stop_gsbps("The model's variables are missing or undefined in parts of the grid. Check `at`.")
  rows$frame
}

link_labels <- function(model) {
  family <- model_family(model)
  if (length(hidden_positions(model)) > 0) {
    note <- "The level is arbitrary: read contrasts, or write epred = TRUE"
    return(list(tran = "log", inv.lbl = "relative", initMesg = note, sigma = NA))
  }
  note <- if (length(family$in_mean) > 0) "For the count part alone; epred = TRUE gives means of the response"
  if (family$linear) return(list())
  # A parameter's link may be shifted, and so differ from the one of its name.
  is_standard <- identical(family$link_label("x"), paste0(family$link, "(x)"))
  tran <- if (is_standard) family$link else replace(unclass(family$glm_link), "name", family$link_label("x"))
  list(tran = tran, inv.lbl = if (family$response$is_share) "prob" else "response", initMesg = note, sigma = NA)
}

count_draws <- function(fit, grid) {
  model <- fit_model(fit)
  frame <- grid_frame(model, grid, predictor_columns(model))
  model_family(model)$inverse$value(target_draws(link_target(fit, 0), frame, draw_count(fit)))
}

#' The same for the mean of the response
#' @noRd
response_basis <- function(fit, grid) {
  model <- fit_model(fit)
  levels <- model$response$levels
  targets <- if (is.null(levels)) list(response_target(fit, 0)) else level_targets(fit, 0)
  frame <- grid_frame(model, grid, targets[[1]]$columns)
  draws <- do.call(cbind, lapply(targets, target_draws, frame, draw_count(fit)))
  misc <- list(
    ylevs = if (!is.null(levels)) stats::setNames(list(levels), model$response$name), sigma = NA,
    initMesg = if (length(model$offsets) > 0) "Offsets are included: set their variables with `at`, not with `offset`"
  )
  list(design = diag(ncol(draws)), draws = draws, misc = misc)
}
