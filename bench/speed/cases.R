# Data for the speed benchmark: two of the paper's data sets, and simulated ones of the kinds that it covers.

new_case <- function(family, x, y, k, order = 2, trials = y, range = base::range(x), a_delta = 1e-4) {
  list(
    family = family, data = data.frame(x = x, y = y, trials = trials), k = k, order = order, range = range,
    a_delta = a_delta
  )
}

single_smooth_cases <- function() {
  set.seed(1)
  eruptions <- graphics::hist(datasets::faithful$eruptions, seq(1, 6, 0.1), right = FALSE, plot = FALSE)
  doses <- utils::read.csv(system.file("paper", "trypanosome.csv", package = "gsbps"))
  tested <- 1 + stats::rpois(80, 10)
  list(
    faithful = new_case("poisson", eruptions$mids, eruptions$counts, 20, range = c(1, 6)),
    trypanosome = new_case("binomial", doses$x, doses$y, 8, trials = doses$m),
    prevalence = new_case("binomial", 1:80, stats::rbinom(80, tested, 1 - exp(-(1:80) / 25)), 10, trials = tested),
    trend = new_case("poisson", 1:200, stats::rpois(200, 12 * exp(sin((1:200) / 50))), 50, order = 3),
    outbreak = new_case(
      "negbin", 1:100, stats::rnbinom(100, 15, mu = 0.5 + 50 * exp(-((1:100 - 45) / 18)^2)), 30, a_delta = 10
    )
  )
}

# Three smooths (wavy, gentle and absent), a linear term and an exposure.
additive_data <- function(rows = 400) {
  set.seed(2)
  data <- data.frame(x1 = stats::runif(rows), x2 = stats::runif(rows), x3 = stats::runif(rows), z = 0:1)
  data$exposure <- stats::runif(rows, 500, 1500)
  log_rate <- -4.5 + 0.4 * data$z + sin(2 * pi * data$x1) + data$x2^2
  data$y <- stats::rnbinom(rows, 10, mu = data$exposure * exp(log_rate))
  data
}

bernoulli_data <- function(rows) {
  set.seed(3)
  x <- stats::runif(rows)
  data.frame(x = x, y = stats::rbinom(rows, 1, stats::plogis(sin(6 * x))))
}

case_basis <- function(case) {
  knots <- case$range[1] + diff(case$range) / (case$k - 3) * (-3:case$k)
  splines::splineDesign(knots, case$data$x, outer.ok = TRUE)
}

case_penalty <- function(case) {
  crossprod(diff(diag(case$k), differences = case$order)) + 1e-6 * diag(case$k)
}
