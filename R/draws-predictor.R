# Draws of the predictor and its parts, in plain R. Matrices are draws by rows, chain after chain. To keep memory
# bounded, prepare once with link_predictor() or row_distributions(), and then call the function that they return
# on each piece of row_chunks().
# prediction_rows() makes a frame from new data, and summarise_curve() turns draws into a fit and its interval.

#' What a term's type needs from the draws
#'
#' @param term An element of the model's `terms`.
#' @param centred Logical: take off the term's level, so that it averages 0 over its rows of the data?
#' @return A list of `theta` and each hyperparameter (matrices of draws by elements), and a `seed` for the term's own
#'   random numbers.
#' @noRd
term_draws <- function(fit, term, centred = FALSE) {
  theta <- unname(pooled_draws(fit, term$theta))
  if (centred) theta <- theta - own_level(term, theta, fit_model(fit))
  seed <- derive_seed(fit_seed(fit), full_labels(fit_model(fit), term$label))
  c(list(theta = theta, seed = seed), term_hyperparameter_draws(fit, term))
}

term_hyperparameter_draws <- function(fit, term) {
  lapply(term[names(term_hyperparameters(term))], function(positions) unname(pooled_draws(fit, positions)))
}

#' Prepare the linear predictor for the rows of a frame
#'
#' @param frame The model's frame, or one from `prediction_rows()`. Those offsets that it holds are included.
#' @param reduce Function applied to each matrix of draws by coefficients; see `mean_draw()`.
#' @return `function(rows, deriv = 0)`, which gives a matrix of draws by those rows of `frame`. A derivative is along
#'   the column that `deriv` is named after, or else the smooths' only one, with offsets held fixed; see
#'   `check_derivative()`.
#' @noRd
link_predictor <- function(fit, frame = fit_model(fit)$frame, reduce = identity) {
  model <- fit_model(fit)
  if (!is.null(frame[["(observation)"]])) return(composite_predictor(fit, frame, reduce))
  parts <- term_effects(fit, inner_terms(model), frame, reduce)
  if (!is.null(model$linear$terms)) parts <- c(parts, linear_effect(model, reduce(linear_draws(fit)), frame))
  function(rows = seq_len(nrow(frame)), deriv = 0) {
    total <- parts[[1]](rows, deriv)
    for (part in parts[-1]) total <- total + part(rows, deriv)
    total
  }
}

#' The draws of the linear coefficients, with 0 for a hidden intercept
#' @noRd
linear_draws <- function(fit) {
  beta <- unname(pooled_draws(fit, linear_positions(fit_model(fit))))
  beta[, hidden_positions(fit_model(fit))] <- 0
  beta
}

term_effects <- function(fit, terms, frame, reduce) {
  lapply(terms, function(term) {
    effect <- term_type(term)$effect(term, term_draws(fit, term), frame, reduce)
    function(rows, deriv) if (is_across(deriv, term$variable)) 0 else effect(rows, deriv)
  })
}

#' Likewise for observations under a composite link. A derivative is that of the latent predictor at the row itself
#' @noRd
composite_predictor <- function(fit, frame, reduce) {
  model <- fit_model(fit)
  composite <- model$composite
  latent <- link_predictor(fit, composite$latent, reduce)
  outer <- term_effects(fit, model$terms[composite$outer$labels], composite$outer$frame, reduce)
  entries <- split(seq_len(nrow(composite$entries)), composite$entries$observation)
  function(rows = seq_len(nrow(frame)), deriv = 0) {
    if (deriv > 0) return(link_predictor(fit, frame[names(frame) != "(observation)"], reduce)(rows, deriv))
    observations <- frame[["(observation)"]][rows]
    needed <- sort(unique(composite$entries$latent[unlist(entries[observations])]))
    means <- exp(latent(needed))
    sums <- vapply(entries[observations], function(own) {
      c(means[, match(composite$entries$latent[own], needed), drop = FALSE] %*% composite$entries$weight[own])
    }, numeric(nrow(means)))
    link <- matrix(log(pmax(sums, .Machine$double.xmin)), nrow(means))
    own <- outer_rows(model)[observations]
    for (part in outer) link[, !is.na(own)] <- link[, !is.na(own)] + part(own[!is.na(own)], 0)
    link
  }
}

#' Reduce draws to their mean, which is all that the posterior mean of anything linear needs
#' @noRd
mean_draw <- function(draws) {
  matrix(colMeans(draws), nrow = 1)
}

#' A `reduce` that keeps some draws
#'
#' @param chosen Integer vector.
#' @noRd
draw_picker <- function(chosen) {
  function(draws) draws[chosen, , drop = FALSE]
}

#' The offset is one more column, whose coefficient is 1
#'
#' @param beta Matrix of draws by linear coefficients.
#' @noRd
linear_effect <- function(model, beta, frame) {
  offset <- total_offset(frame, intersect(model$offsets, names(frame)))
  design <- cbind(linear_matrix(model$linear, frame), offset)
  coefficients <- if (is.null(offset)) beta else cbind(beta, 1)
  slopes <- NULL
  function(rows, deriv) {
    if (deriv == 0) return(tcrossprod(coefficients, unname(design[rows, , drop = FALSE])))
    if (deriv == 2) return(matrix(0, nrow(beta), length(rows)))
    if (is.null(slopes)) slopes <<- linear_slopes(model$linear, frame, c(names(deriv), curve_columns(model$terms))[1])
    tcrossprod(beta, unname(slopes[rows, , drop = FALSE]))
  }
}

#' Refuse a derivative unless it is clear what varies
#'
#' @param deriv 1 or 2, perhaps named after a column.
#' @param by_term Logical: is each smooth's own derivative wanted, rather than that of the whole predictor?
#' @param views List of the predictors that the derivative involves; see `predictor_models()`.
#' @return `deriv`, named unless it is for each smooth's own covariates.
#' @noRd
check_derivative <- function(model, deriv, by_term = FALSE, views = list(model)) {
  terms <- unlist(lapply(unname(views), `[[`, "terms"), recursive = FALSE)
  variables <- curve_columns(terms)
  if (length(variables) == 0) stop_gsbps("`deriv` needs a ps() term, and the model has none.")
  if (!all(names(deriv) %in% variables)) {
    stop_gsbps("`deriv` is named ", quoted(names(deriv)), ", but the model has smooths of ", quoted(variables), ".")
  }
  if (by_term) return(deriv)
  advice <- "Use type = \"terms\" for the derivative of each smooth."
  if (is.null(names(deriv)) && length(variables) > 1) {
    stop_gsbps(
      "`deriv` is ambiguous, because the model has smooths of ", quoted(variables), ". Name one, as in deriv = c(",
      quoted(variables[1]), " = ", deriv, "). ", advice
    )
  }
  along <- c(names(deriv), variables)[1]
  is_deaf <- function(term) !along %in% term_type(term)$follows(term)
  linear <- unlist(lapply(views, function(view) linear_variables(view$linear$terms)))
  others <- setdiff(c(linear, plain_columns(terms), variables), along)
  held_fixed <- union(others, plain_columns(Filter(is_deaf, terms)))
  for (name in Filter(function(name) is.numeric(model$frame[[name]]), held_fixed)) {
    if (any(model$recipes[[name]]$needs %in% model$recipes[[along]]$needs)) {
      stop_gsbps("`deriv` cannot follow ", quoted(name), ", which changes with ", quoted(along), ". ", advice)
    }
  }
  stats::setNames(deriv, along)
}

#' The rows at which one of `terms` may have no mean
#' @noRd
heavy_tailed_rows <- function(terms, frame) {
  Reduce(`|`, lapply(terms, function(term) term_type(term)$heavy_rows(term, frame)), logical(nrow(frame)))
}
