# Forecasts, new groups and prediction intervals need random numbers, yet predict() should give the same answer twice
# and leave the user's generator alone. So they use streams seeded by the fit's own draws.

# A prime below 2^31 whose products with the multiplier stay exact in a double.
seed_modulus <- 2147483629

#' @param seed Whole number.
#' @param text String that tells this stream from the others.
#' @noRd
derive_seed <- function(seed, text) {
  for (byte in as.integer(charToRaw(enc2utf8(text)))) seed <- (seed * 65599 + byte) %% seed_modulus
  seed
}

random_state <- function() {
  if (!exists(".Random.seed", globalenv(), inherits = FALSE)) stats::runif(1)
  get(".Random.seed", globalenv())
}

keeping_random_state <- function(code) {
  saved <- random_state()
  on.exit(assign(".Random.seed", saved, globalenv())) # nolint: object_name_linter. R chose the name.
  code
}

#' Evaluate a simulation under `simulate()`'s rules for its `seed`, which the result gets as an attribute
#' @noRd
with_simulation_seed <- function(seed, code) {
  state <- random_state()
  if (is.null(seed)) return(structure(code, seed = state))
  keeping_random_state({
    set.seed(check_r_seed(seed))
    structure(code, seed = structure(seed, kind = as.list(RNGkind())))
  })
}

#' Evaluate code with R's default generators, then put the user's back
#' @noRd
with_private_seed <- function(seed, code) {
  keeping_random_state({
    set.seed(seed, "Mersenne-Twister", "Inversion", "Rejection")
    code
  })
}

#' A matrix with one column for each key, each from the stream of that key
#'
#' @param keys Character vector.
#' @param generate Function from a key's index to a numeric vector.
#' @noRd
private_streams <- function(seed, keys, generate) {
  with_private_seed(seed, do.call(cbind, lapply(seq_along(keys), function(i) {
    set.seed(derive_seed(seed, keys[i]))
    generate(i)
  })))
}

#' Normal noise whose mean over the draws is exactly 0, so that it adds no Monte Carlo error to a posterior mean
#'
#' @param sd Numeric vector, one element a draw.
#' @noRd
centred_normal <- function(sd) {
  noise <- stats::rnorm(length(sd), sd = sd)
  noise - sd * sum(noise) / sum(sd)
}
