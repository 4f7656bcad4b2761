# Has today's Java evaluate a fit's model where the fit has been. What it knows of a draw, of a chain's state and of the
# sampling scales is spelt out here on purpose: saved fits pin these, so a change of one must fail a test.

sampling_scales <- list(
  rho = function(rho) log(rho - 1e-8), sigma = function(sigma) log(sigma - 1e-8),
  shape = function(shape) log(shape - 1e-8), df = function(df) log(df - 1), zi = stats::qlogis, hu = stats::qlogis,
  phi = function(phi) log(phi - 1e-8), power = function(power) log((power - 1.01) / (1.99 - power)), cut = log
)

# Once converted, an `sd` is a lambda and a `cor` a partial correlation.
sampled_hyperparameters <- function(term, values) {
  highest <- 1 - 1e-6
  lowest <- if (isFALSE(term[["whole"]])) 0 else -highest
  correlations <- values[c(term[["cor"]], term[["phi"]])]
  c(log(values[c(term[["lambda"]], term[["sd"]])]), stats::qlogis((correlations - lowest) / (highest - lowest)))
}

position_of_draw <- function(draw, model) {
  draw <- drop(convert_draws(model, rbind(draw), "to_sampler"))
  values <- unname(standardise_parameters(model, draw))
  for (view in predictor_models(model)) values <- centre_as_sampler(view, values)
  # An ordinal model's intercept is among the coefficients.
  own <- model$parameters$family[!model$parameters$family %in% coefficient_positions(model)]
  terms <- all_terms(model)
  c(
    values[coefficient_positions(model)], unlist(lapply(terms, sampled_hyperparameters, values)),
    vapply(names(own), function(name) sampling_scales[[parameter_stems(name)]](values[own[name]]), 0),
    values[unlist(lapply(terms, `[[`, "omega"))]
  )
}

new_java <- function(class, ...) {
  start_jvm()
  rJava::.jnew(paste0("gsbps/", class), ..., class.loader = jvm$loader)
}

java_log_posterior <- function(model, positions) {
  inputs <- new_java("input/Inputs")
  send_model(inputs, sampler_input(model))
  built <- rJava::.jcall(new_java("bridge/ModelDescription", inputs), "Lgsbps/model/Model;", "build")
  state <- new_java("posterior/State", built)
  posterior <- new_java("posterior/Posterior", built)
  vapply(positions, function(position) {
    rJava::.jcall(state, "V", "load", java_doubles(position))
    rJava::.jcall(posterior, "V", "evaluate", state)
    rJava::.jcall(state, "D", "logPosterior")
  }, 0)
}

# A state holds all of a position. A draw lacks an adaptive smooth's regional factors, how a trend was shared, and the
# latent curve behind a shape.
has_whole_draws <- function(model) {
  smooths <- smooth_terms(model)
  has_regions <- vapply(smooths, function(term) isTRUE(is.finite(term$adaptive_shape)), NA)
  only_levels_moved <- length(model$transfers) <= length(Filter(is_centred, model$terms))
  !any(has_regions) && only_levels_moved && !any(vapply(smooths, has_shape, NA))
}

#' By how much Java's log posterior less the stored one varies over a fit's draws and its chains' states
log_posterior_drift <- function(fit) {
  info <- fit_info(fit)
  positions <- lapply(info$state, `[`, -(1:9))
  stored <- info$log_posterior[nrow(info$log_posterior), ]
  if (has_whole_draws(info$model)) {
    positions <- c(positions, apply(pooled_draws(fit), 1, position_of_draw, info$model, simplify = FALSE))
    stored <- c(stored, info$log_posterior)
  }
  diff(range(java_log_posterior(info$model, positions) - stored))
}
