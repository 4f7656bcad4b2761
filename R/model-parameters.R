# The parameters' names, order and scale, and their starting values. Only this file knows the order of a draw, which is
# Java's: for each predictor, its linear coefficients and each term's; each term's hyperparameters; the family's
# parameters that have no formula.

#' Give a model its `parameters`, and each linear part and each term its positions among them
#' @noRd
add_parameters <- function(model, family) {
  views <- predictor_models(model)
  count <- function(view) length(view$linear$names) + sum(lengths(lapply(view$terms, `[[`, "coefficients")))
  sizes <- vapply(views, count, 0)
  if (sizes[1] == 0) stop_gsbps("`formula` must have a term or an intercept to estimate.")
  check_limit(sum(sizes), "coefficients")
  placed <- list(names = character(sum(sizes)), unit = numeric())
  for (view in views) {
    placed <- place_predictor(view, placed$names, placed$unit)
    name <- view[["predicted"]]
    if (is.null(name)) model$terms <- placed$terms else model$predictors[[name]][c("linear", "terms")] <- placed[1:2]
  }
  hidden <- model$linear$hidden
  own <- setdiff(as.character(names(family$parameters)), c(names(model$predictors), hidden))
  positions <- stats::setNames(length(placed$names) + seq_along(own), own)
  if (any(hidden %in% names(family$parameters))) positions <- c(stats::setNames(1L, hidden), positions)
  names <- c(replace(placed$names, seq_along(hidden), hidden), own)
  units <- family$units(model$scaling)[match(own, names(family$parameters))]
  unit <- c(placed$unit, rep(1, length(placed$names) - length(placed$unit)), units)
  model$parameters <- list(names = distinct_names(names, length(model$linear$names)), unit = unit, family = positions)
  model
}

#' @param view An element of `predictor_models()`.
#' @param names,unit Those of the parameters, and of the coefficients, that have been placed.
#' @return A list of its `linear` part and `terms` with their positions, and the longer `names` and `unit`.
#' @noRd
place_predictor <- function(view, names, unit) {
  view$linear$first <- length(unit)
  prefix <- if (!is.null(view[["predicted"]])) paste0(view$predicted, "_")
  names[linear_positions(view)] <- paste0(prefix, view$linear$names)[seq_along(view$linear$names)]
  unit <- c(unit, view$scaling$spread / view$linear$spread)
  for (i in seq_along(view$terms)) {
    term <- place_term(view$terms[[i]], length(unit), length(names), view$scaling)
    names[c(term$theta, hyperparameter_positions(list(term)))] <- term_parameter_names(term, view$published)
    unit[term$theta] <- term$unit
    view$terms[[i]] <- term
  }
  c(view[c("linear", "terms")], list(names = names, unit = unit))
}

#' @param coefficients,parameters Integers, the last positions taken by coefficients and by any parameter.
#' @noRd
place_term <- function(term, coefficients, parameters, scaling) {
  own <- term_hyperparameters(term)
  counts <- vapply(own, `[[`, 0L, "count")
  runs <- cumsum(vapply(own, `[[`, "", "role") != "auxiliary")
  places <- order(order(rep(runs, counts), sequence(counts)))
  positions <- split(parameters + places, factor(rep(names(own), counts), names(own)))
  theta <- coefficients + seq_along(term$coefficients)
  own <- c(list(theta = theta), positions, list(unit = scaling$spread / term$multiplier_spread))
  replace(term, names(own), own)
}

term_hyperparameters <- function(term) {
  term_type(term)$hyperparameters(term)
}

term_parameter_names <- function(term, published) {
  indices <- c(list(theta = term$coefficients), lapply(term_hyperparameters(term), `[[`, "index"))
  stems <- paste0(names(indices), if (!published) paste0("_", term$name))
  named <- function(stem, index) if (is.null(index)) stem else paste0(stem, "[", index, "]", recycle0 = TRUE)
  unlist(Map(named, stems, indices), use.names = FALSE)
}

#' A covariate called `shape` or `rho` goes in backticks, so that the family's parameter keeps its name
#'
#' @param linear Integer, how many of the first `names` are linear coefficients.
#' @noRd
distinct_names <- function(names, linear) {
  if (!anyDuplicated(names)) return(names)
  clashing <- which(names[seq_len(linear)] %in% names[seq_along(names) > linear])
  names[clashing] <- paste0("`", names[clashing], "`")
  make.unique(names)
}

parameter_names <- function(model) {
  model$parameters$names
}

#' Names without their index: "theta_x" for "theta_x[2]"
#' @noRd
parameter_stems <- function(names) {
  sub("\\[.*\\]$", "", names)
}

linear_positions <- function(model) {
  sum(model$linear[["first"]]) + seq_along(model$linear$names)
}

#' The intercept's position, if another parameter stands there
#' @noRd
hidden_positions <- function(model) {
  seq_along(model$linear$hidden)
}

#' The positions of the linear coefficients of all predictors, as users see them
#' @noRd
slope_positions <- function(model) {
  setdiff(unlist(lapply(predictor_models(model), linear_positions)), hidden_positions(model))
}

#' The positions of all coefficients, linear and penalised, among the parameters
#'
#' @param ... Passed to `predictor_models()`.
#' @noRd
coefficient_positions <- function(model, ...) {
  own <- function(view) list(linear_positions(view), lapply(view$terms, `[[`, "theta"))
  unlist(lapply(predictor_models(model, ...), own), use.names = FALSE)
}

#' The positions of those that `coef()` gives
#' @noRd
reported_coefficients <- function(model) {
  setdiff(coefficient_positions(model, baseline = FALSE), hidden_positions(model))
}

#' @param terms List of terms.
#' @param roles Character vector; see `new_hyperparameter()`.
#' @noRd
hyperparameter_positions <- function(terms, roles = c("leading", "auxiliary", "local")) {
  as.integer(unlist(lapply(terms, function(term) {
    term[names(Filter(function(each) each$role %in% roles, term_hyperparameters(term)))]
  })))
}

precision_positions <- function(term) {
  as.integer(unlist(term[names(Filter(function(each) each$is_precision, term_hyperparameters(term)))]))
}

#' @param draws Numeric matrix of draws by parameters, on the sampler's scale.
#' @noRd
to_user_scale <- function(model, draws) {
  views <- predictor_models(model)
  for (view in views) draws <- apply_transfers(draws, view$transfers)
  unit <- model$parameters$unit
  if (any(unit != 1)) draws <- draws * rep(unname(unit), each = nrow(draws))
  for (view in views) {
    constant <- linear_positions(view)[view$linear$constant]
    if (length(constant) > 0) draws[, constant] <- draws[, constant] + level_shift(view, draws)
  }
  draws
}

#' Convert the draws of the terms whose type has a form of its own for users, and likewise those of the family
#'
#' @param draws Numeric matrix of draws by parameters, in the user's units.
#' @param direction String, "to_user" or "to_sampler".
#' @noRd
convert_draws <- function(model, draws, direction) {
  converts <- function(terms) !is.null(term_type(terms[[1]])[[direction]])
  for (term in unlist(Filter(converts, terms_by_type(all_terms(model))), recursive = FALSE)) {
    convert <- term_type(term)[[direction]]
    positions <- term[c("theta", names(term_hyperparameters(term)))]
    converted <- convert(term, lapply(positions, function(own) unname(draws[, own, drop = FALSE])))
    for (part in names(positions)) draws[, positions[[part]]] <- converted[[part]]
  }
  convert <- model_family(model)[[direction]]
  if (is.null(convert)) draws else convert(draws, model)
}

#' What centring the response, the offset and the columns took from the intercept, for each draw
#'
#' @param draws Numeric matrix whose slopes are on the user's scale.
#' @noRd
level_shift <- function(model, draws) {
  shift <- model$scaling$shift
  # Not a matrix product, whose rounding would depend on how many draws come at once.
  for (j in which(model$linear$centre != 0)) {
    shift <- shift - draws[, linear_positions(model)[j]] * model$linear$centre[j]
  }
  shift
}

#' The inverse of `to_user_scale()` but for its transfers, for a vector of one value a parameter
#' @noRd
standardise_parameters <- function(model, values) {
  for (view in predictor_models(model)) {
    constant <- linear_positions(view)[view$linear$constant]
    values[constant] <- values[constant] - level_shift(view, rbind(replace(values, is.na(values), 0)))
  }
  values / model$parameters$unit
}

#' The positions of parameters given by number, by name or by stem, such as "theta"
#' @noRd
select_parameters <- function(select, names, argument) {
  select_positions(select, names, list(parameter_stems(names)), argument)
}

#' @param init NULL, one set of starting values (a named list or vector), or a list of such sets.
#' @return NULL, or a list of one set a chain.
#' @noRd
init_by_chain <- function(init, chains) {
  if (length(init) == 0) return(NULL)
  is_set <- function(set) is.null(set) || is.list(set) || (is.numeric(set) && !is.null(names(set)))
  if (!is_set(init)) stop_argument("init", "a named list such as list(lambda = 10), or one such list a chain", init)
  several <- is.list(init) && all(vapply(init, if (is.null(names(init))) is_set else is.list, NA))
  if (!several) return(rep(list(init), chains))
  if (length(init) != chains) {
    stop_gsbps("`init` must hold one set of values for each of the ", chains, " chains, not ", length(init), ".")
  }
  unname(init)
}

#' One starting value for each parameter on the sampler's scale, NA where the user set none
#'
#' @param init NULL, or a named list or vector. A name is one parameter (`"theta[2]"`) or all with that stem (`theta`).
#' @noRd
to_sampler_scale <- function(model, init) {
  standardise_parameters(model, c(convert_draws(model, rbind(read_init(model, init)), "to_sampler")))
}

read_init <- function(model, init) {
  values <- rep(NA_real_, length(parameter_names(model)))
  if (length(init) == 0) return(values)
  if (!((is.list(init) || is.numeric(init)) && all(nzchar(names_or_blanks(init))))) {
    stop_argument("init", "a named list of starting values, such as list(lambda = 10)", init)
  }
  for (i in seq_along(init)) {
    positions <- init_positions(names(init)[i], model)
    values[positions] <- check_init_value(init[[i]], names(init)[i], length(positions))
  }
  check_init_bounds(model, values)
}

check_init_value <- function(value, name, count) {
  if (!(is.numeric(value) && length(value) %in% c(1, count) && all(is.finite(value)))) {
    rule <- if (count == 1) "a finite number" else paste("1 or", count, "finite numbers")
    stop_argument(paste0("init$", name), rule, value)
  }
  value
}

# `lambda` also reaches `lambda_x`, so that one `init` serves every model.
init_positions <- function(name, model) {
  names <- parameter_names(model)
  stems <- kinds <- parameter_stems(names)
  for (term in all_terms(model)) {
    for (kind in c("theta", names(term_hyperparameters(term)))) kinds[term[[kind]]] <- kind
  }
  for (candidates in list(names, stems, kinds)) if (name %in% candidates) return(which(candidates == name))
  meant <- closest_name(name, unique(stems))
  stop_gsbps(
    "`init` names ", quoted(name), ", which is not a parameter of this model. ",
    if (is.null(meant)) "Its parameters are " else "Write ",
    show_values(if (is.null(meant)) unique(stems) else meant, 20), "."
  )
}

check_init_bounds <- function(model, values) {
  check <- function(positions, bounds) {
    bad <- positions[which(values[positions] <= bounds[1] | values[positions] > bounds[2])]
    if (length(bad) == 0) return()
    rule <- paste0("above ", bounds[1], if (is.finite(bounds[2])) paste(" and at most", bounds[2]))
    stop_argument(paste0("init$", parameter_names(model)[bad[1]]), rule, values[bad[1]])
  }
  for (term in all_terms(model)) {
    own <- term_hyperparameters(term)
    Map(check, term[names(own)], lapply(own, `[[`, "bounds"))
  }
  Map(check, model$parameters$family, model_family(model)$parameters[names(model$parameters$family)])
  values
}
