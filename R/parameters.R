# The parameters' names, order and scale. The order is Java's: linear coefficients; each term's coefficients; each
# term's lambda, delta and omegas; the family's parameters.

#' Give a model its `parameters`, and each term its positions among them
#' @noRd
add_parameters <- function(model, family) {
  sizes <- vapply(model$terms, function(term) length(term$coefficients), 0L)
  linear <- length(model$linear$names)
  if (linear + sum(sizes) == 0) stop_gsbps("`formula` must have a term or an intercept to estimate.")
  check_limit(linear + sum(sizes), "coefficients")
  names <- c(model$linear$names, character(sum(sizes)))
  unit <- model$scaling$spread / model$linear$spread
  for (i in seq_along(model$terms)) {
    term <- place_term(model$terms[[i]], length(unit), length(names), model$scaling)
    names[c(term$theta, term$lambda, term$delta, term$omega)] <- term_parameter_names(term, model$published)
    unit[term$theta] <- term$unit
    model$terms[[i]] <- term
  }
  own <- as.character(names(family$parameters))
  positions <- stats::setNames(length(names) + seq_along(own), own)
  names <- c(names, own)
  unit <- c(unit, rep(1, length(names) - length(unit)))
  unit[positions[own == "sigma"]] <- model$scaling$spread * sqrt(model$scaling$weights)
  model$parameters <- list(names = distinct_names(names, linear), unit = unit, family = positions)
  model
}

#' @param coefficients,parameters Integers, the last positions taken by coefficients and by any parameter.
#' @noRd
place_term <- function(term, coefficients, parameters, scaling) {
  c(term, list(
    theta = coefficients + seq_along(term$coefficients), lambda = parameters + 1L, delta = parameters + 2L,
    omega = parameters + 2L + seq_len(term$local_weights), unit = scaling$spread / term$multiplier_spread
  ))
}

term_parameter_names <- function(term, published) {
  suffix <- if (published) "" else paste0("_", term$name)
  c(
    paste0("theta", suffix, "[", term$coefficients, "]"), paste0(c("lambda", "delta"), suffix),
    paste0("omega", suffix, "[", seq_len(term$local_weights), "]", recycle0 = TRUE)
  )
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

#' The positions of all coefficients, linear and penalised, among the parameters
#' @noRd
coefficient_positions <- function(model) {
  c(seq_along(model$linear$names), unlist(lapply(model$terms, `[[`, "theta"), use.names = FALSE))
}

#' @param draws Numeric matrix of draws by parameters, on the sampler's scale.
#' @noRd
to_user_scale <- function(model, draws) {
  draws <- apply_transfers(draws, model$transfers)
  unit <- model$parameters$unit
  for (j in which(unit != 1)) draws[, j] <- draws[, j] * unit[j]
  constant <- which(model$linear$constant)
  if (length(constant) > 0) draws[, constant] <- draws[, constant] + level_shift(model, draws)
  draws
}

#' What centring the response, the offset and the columns took from the intercept, for each draw
#'
#' @param draws Numeric matrix whose slopes are on the user's scale.
#' @noRd
level_shift <- function(model, draws) {
  shift <- model$scaling$shift
  # Not a matrix product, whose rounding would depend on how many draws come at once.
  for (j in which(model$linear$centre != 0)) shift <- shift - draws[, j] * model$linear$centre[j]
  shift
}

#' The inverse of `to_user_scale()` but for its transfers, for a vector of one value a parameter
#' @noRd
standardise_parameters <- function(model, values) {
  constant <- which(model$linear$constant)
  values[constant] <- values[constant] - level_shift(model, rbind(replace(values, is.na(values), 0)))
  values / model$parameters$unit
}
