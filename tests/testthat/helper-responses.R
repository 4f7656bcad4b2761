# Responses of every kind, for the tests of the families, of further predictors, of censoring and of hazards.

typical_parameters <- list(
  rho = 4, zi = 0.2, hu = 0.3, sigma = 0.5, df = 4, shape = 5, phi = 2, power = 1.4, "cut[1]" = 0.7, "cut[2]" = 1.7,
  "cut[3]" = 3
)

# An ordinal one has four levels.
family_of_key <- function(key) {
  new_family(key, response = list(levels = 1:4))
}

#' The `family` argument that names an entry of the table
family_argument <- function(key, link = new_family(key)$link) {
  name <- if (key == "MgcvHazard") "Cox PH" else new_family(key)$name
  structure(list(family = name, link = link), class = "family")
}

# What survival::Surv() makes, so that few tests need that package.
right_censored <- function(time, event) {
  structure(cbind(time = time, status = as.numeric(event)), type = "right", class = "Surv")
}

entering_late <- function(start, stop, event) {
  structure(cbind(start = start, stop = stop, status = as.numeric(event)), type = "counting", class = "Surv")
}

# Either end may be infinite, and they are equal where the value is known.
lying_between <- function(lower, upper) {
  status <- ifelse(upper == Inf, 0, ifelse(lower == -Inf, 2, ifelse(lower == upper, 1, 3)))
  columns <- cbind(time1 = ifelse(status == 2, upper, lower), time2 = ifelse(status == 3, upper, 1), status = status)
  structure(columns, type = "interval", class = "Surv")
}

# Rows take turns to be known, known from below, known from above and known between two ends.
partly_censored <- function(y) {
  turn <- seq_along(y) %% 4 + 1
  ends <- function(...) cbind(...)[cbind(seq_along(y), turn)]
  lying_between(ends(y, 0.8 * y, -Inf, 0.7 * y), ends(y, Inf, sqrt(y * max(y)), sqrt(y * max(y)) + 1e-3 * min(y)))
}

#' A response of a family with `typical_parameters`. Times to an event are Weibull
simulated_response <- function(key, eta, weights = 1, seed = 3) {
  withr::local_seed(seed)
  family <- family_of_key(key)
  if (!family$response$has_baseline) return(family$random(eta, weights, typical_parameters[names(family$parameters)]))
  time <- (stats::rexp(length(eta)) / exp(eta - mean(eta)))^(1 / 1.5)
  end <- stats::runif(length(eta), 0.5, 3)
  right_censored(pmin(time, end), time <= end)
}

# mixed_data(), with a share `p`, an `amount`, a `level`, counts with `zeros`, and follow-up from `entry` to `time`.
response_data <- function(n = 80) {
  data <- mixed_data(n)
  eta <- 1 + sin(data$x) + 0.1 * data$z
  data$p <- simulated_response("Beta", eta / 2 - 0.5)
  data$amount <- 1000 * simulated_response("Tweedie", eta)
  data$level <- ordered(simulated_response("Ordinal", 1.5 * eta), 1:4, c("none", "mild", "bad", "worst"))
  data$zeros <- simulated_response("ZeroInflatedNegativeBinomial", eta + 0.5)
  follow_up <- unclass(simulated_response("Hazard", eta))
  data$time <- 365 * follow_up[, "time"]
  data$event <- follow_up[, "status"]
  data$entry <- data$time * data$u * (seq_len(n) %% 3 == 0)
  data
}

# Short fits of response_data(), each made when a test first asks for it.
shared_fit <- local({
  calls <- alist(
    location_scale = quick_fit(list(v ~ ps(x, k = 7), sigma ~ ps(x, k = 5)), data, gaussian()),
    zinb = quick_fit(list(zeros ~ ps(x, k = 7) + re(g), zi ~ ps(x, k = 5) + re(g)), data, "zinb"),
    hurdle = quick_fit(list(zeros ~ ps(x, k = 7), hu ~ x), data, "hurdle_negbin"),
    beta = quick_fit(list(p ~ ps(x, k = 7), phi ~ z), data, "beta"),
    betabinomial = quick_fit(cbind(s, m - s) ~ ps(x, k = 5), data, "betabinomial"),
    tweedie = quick_fit(amount ~ ps(x, k = 7), data, "tweedie"),
    ordinal = quick_fit(level ~ ps(x, k = 7), data, "ordinal"),
    inverse = quick_fit(v ~ ps(x, k = 7), data, stats::Gamma()),
    censored = quick_fit(lying_between(ifelse(v < 1.5, -Inf, v), pmax(v, 1.5)) ~ ps(x, k = 7), data, gaussian()),
    cox = quick_fit(entering_late(entry, time, event) ~ ps(x, k = 7) + z, data, "cox")
  )
  fits <- list()
  function(name) {
    data <- response_data()
    if (is.null(fits[[name]])) fits[[name]] <<- eval(calls[[name]])
    fits[[name]]
  }
})

#' Hold a fit's posterior means against another package's estimates, in that package's standard errors
#'
#' @param draws Matrix with a column for each of `estimates`.
expect_near_estimates <- function(draws, estimates, errors) {
  testthat::expect_lt(max(abs(colMeans(draws) - estimates) / errors), 1 / 3)
  testthat::expect_lt(max(abs(log(apply(draws, 2, stats::sd) / errors))), log(1.15))
}

#' Slope and curvature of `f(x)` by central differences
differenced <- function(f, x, step = 1e-3) {
  list((f(x + step) - f(x - step)) / (2 * step), (f(x + step) - 2 * f(x) + f(x - step)) / step^2)
}
