# Draws of all that a row's distribution depends on: the first predictor, and the family's parameters.

#' Prepare what a family's functions take, for the rows of a frame
#'
#' @param frame,reduce As for `link_predictor()`.
#' @param wanted Character vector, the further predictors that are needed.
#' @return `function(rows, read)`, which gives a list of `eta`, a matrix of draws by those rows, and the `parameters`.
#'   `read(link, rows)` gets each predictor's draws from its `link_predictor()`.
#' @noRd
row_distributions <- function(fit, frame = observed_frame(fit_model(fit)), reduce = identity,
                              wanted = names(fit_model(fit)$predictors)) {
  model <- fit_model(fit)
  first <- link_predictor(fit, frame, reduce)
  constants <- lapply(family_draws(fit), function(draws) c(reduce(cbind(draws))))
  further <- lapply(predictor_models(model, wanted, baseline = FALSE)[-1], function(view) {
    list(link = link_predictor(with_model(fit, view), frame, reduce), inverse = model_family(view)$inverse$value)
  })
  baseline <- if (has_baseline(model)) baseline_predictor(fit, frame, reduce) else nothing
  function(rows = seq_len(nrow(frame)), read = function(link, rows) link(rows)) {
    predicted <- lapply(further, function(each) each$inverse(read(each$link, rows)))
    list(eta = read(first, rows), parameters = c(constants, predicted, baseline(rows)))
  }
}

#' The parameters of one row
#'
#' @param parameters List of vectors of draws, and of matrices of draws by rows.
#' @param column Integer.
#' @noRd
row_parameters <- function(parameters, column) {
  lapply(parameters, function(draws) if (is.matrix(draws)) draws[, column] else draws)
}

# As a share of the covariate's range. The error is then about 1e-7 of a second derivative, and less of a first.
derivative_step <- 1e-4

#' Prepare a derivative of what can be predicted of the response
#'
#' @param scale An element of the family's `scales`.
#' @param deriv 1 or 2, named after the column that varies.
#' @return `function(rows)`.
#' @noRd
response_derivative <- function(fit, frame, scale, deriv) {
  model <- fit_model(fit)
  family <- model_family(model)
  distribution <- row_distributions(fit, frame, wanted = family$in_mean)
  first <- replace(deriv, 1, 1)
  if (family$shifted && !any(family$in_mean %in% names(model$predictors))) {
    link <- link_predictor(fit, frame)
    return(function(rows) {
      eta <- do.call(family$link_of_mean, unname(distribution(rows)))
      along <- family$inverse$slope(eta) * link(rows, deriv)
      if (deriv == 1) along else along + family$inverse$curvature(eta) * link(rows, first)^2
    })
  }
  # Each predictor moves along its own exact parabola, so only the family's function is differenced.
  step <- derivative_step * diff(term_axes(all_terms(model), names(deriv))[[1]]$range)
  at <- function(rows, move) {
    moved <- function(link, rows) link(rows) + move * link(rows, first) + move^2 / 2 * link(rows, first + 1)
    scale$back(do.call(scale$value, unname(distribution(rows, moved))))
  }
  function(rows) {
    if (deriv == 1) return((at(rows, step) - at(rows, -step)) / (2 * step))
    (at(rows, step) - 2 * at(rows, 0) + at(rows, -step)) / step^2
  }
}
