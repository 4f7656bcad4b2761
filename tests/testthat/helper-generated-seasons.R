# Seeded seasonal series. Each is either a trend in much noise or a wavy curve in little, so its smoothness can have
# two modes.

# Far above the other seeds, so that both ranges can grow.
seasonal_seeds_follow <- 1000000L

seasonal_terms <- c(smooth = 6, additive = 1, by_factor = 1, adaptive = 1)

is_seasonal <- function(seed) {
  seed > seasonal_seeds_follow
}

#' As `generated_case()`, which sets the seed. Families take turns, so that any nine seeds in a row have them all.
seasonal_case <- function(seed) {
  family <- names(generated_families)[(seed - seasonal_seeds_follow - 1) %% length(generated_families) + 1]
  terms <- pick(names(seasonal_terms), seasonal_terms)
  cycles <- stats::runif(1, 4, if (terms == "by_factor") 7 else 11)
  times <- round(cycles * pick(c(7, 12, 24), c(2, 3, 1)))
  data <- expand.grid(x = seq(0, 1, length.out = times), f = if (terms == "by_factor") c("a", "b") else "a")
  data$u <- stats::runif(nrow(data))
  noise <- log_uniform(0.05, 0.3)
  order <- pick(1:3, c(1, 4, 1))
  waves <- replicate(nlevels(data$f), seasonal_wave(times, cycles, order))
  effect <- noise * (c(waves) + stats::rnorm(1) * data$x + eval(generated_terms[[terms]][[2]][[2]], data))
  data[c("y", "w")] <- seasonal_response(effect, family, noise)
  settings <- list(k = ceiling(cycles * stats::runif(1, 3, 4.5)) + 3, order = order)
  right <- do.call(substitute, list(generated_terms[[terms]][[1]][[2]], settings))
  list(
    seed = seed, hazards = character(), family = family, terms = terms, run = "default",
    formula = stats::as.formula(call("~", quote(y), right), asNamespace("stats")), data = data
  )
}

#' A wave in units of the noise, at equally spaced times
#'
#' Following it gains `times / 2 * log(1 + its variance)` in log likelihood. Three waves in five gain about what
#' balances the two modes, and the rest leave the trend far behind.
#'
#' @param order The order of the penalty.
seasonal_wave <- function(times, cycles, order) {
  # Measured with grid_oracle() on Gaussian series.
  balance <- cycles * (3.3 + 1.4 * order)
  gain <- balance * if (stats::runif(1) < 0.6) stats::runif(1, 0.85, 1.15) else log_uniform(1.15, 3.5)
  variance <- min(expm1(2 * gain / times), 30)
  sqrt(2 * variance) * sin(2 * pi * (seq(0, cycles, length.out = times) + stats::runif(1)))
}

#' A list of the response and its weights
#'
#' @param noise Number, about the standard deviation of a row on the scale of the link.
seasonal_response <- function(effect, family, noise) {
  rows <- length(effect)
  if (is_binomial_name(family)) {
    law <- binomial(family)
    trials <- ceiling(0.25 / (noise * law$mu.eta(law$linkfun(0.5)))^2)
    return(list(stats::rbinom(rows, trials, law$linkinv(law$linkfun(0.5) + effect)) / trials, trials))
  }
  mean <- exp(effect) / noise^2
  y <- switch(family,
    poisson = stats::rpois(rows, mean),
    negbin = stats::rnbinom(rows, size = 1.25 / noise^2, mu = 5 * mean),
    zip = stats::rpois(rows, mean) * (stats::runif(rows) > 0.1),
    gaussian = effect + noise * stats::rnorm(rows),
    student = effect + 0.9 * noise * stats::rt(rows, 8),
    gamma = mean * stats::rgamma(rows, 1 / noise^2, 1 / noise^2)
  )
  list(y, 1)
}
