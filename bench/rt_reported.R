# Epidemics with a known Rt, as surveillance files show them, for bench/rt_latent.R.

gamma_lags <- function(mean, sd) {
  proportions(stats::dgamma(seq_len(ceiling(mean + 5 * sd)), (mean / sd)^2, mean / sd^2))
}

# Log Rt, in units that suit a serial interval of five days.
reported_shapes <- list(
  level = function(t) stats::runif(1, -0.08, 0.1) + 0 * t,
  seasons = function(t) stats::runif(1, 0.1, 0.4) * cos(t / stats::runif(1, 7, 20) + stats::runif(1, 0, 7)),
  measures = function(t) {
    times <- sort(stats::runif(2, 20, length(t) - 15))
    0.2 - 0.45 * stats::plogis((t - times[1]) / stats::runif(1, 0.3, 3)) + 0.3 * stats::plogis((t - times[2]) / 4)
  },
  wander = function(t) {
    walk <- stats::smooth.spline(t, cumsum(stats::rnorm(length(t), 0, 0.035)), df = length(t) / 9)$y
    walk - mean(walk)
  }
)

in_batches <- function(cases, open) {
  replace(0 * cases, open, diff(c(0, cumsum(cases)[open])))
}

# Each takes the expected reports and the day of the week. NA is a row that the file lacks.
ways_of_reporting <- local({
  noisy <- function(mean, size = exp(stats::runif(1, log(20), log(200)))) stats::rnbinom(length(mean), size, mu = mean)
  rhythm <- function(day) (7 * proportions(exp(stats::rnorm(7, 0, stats::runif(1, 0.15, 0.5)))))[day]
  later <- function(day) seq_along(day) > stats::runif(1, 0.35, 0.65) * length(day)
  skipping <- function(cases, open) replace(in_batches(cases, open), !open, NA)
  list(
    daily = function(mean, day) noisy(mean, 2000),
    erratic = function(mean, day) noisy(mean, stats::runif(1, 4, 12)),
    rhythm = function(mean, day) noisy(mean * rhythm(day)),
    new_rhythm = function(mean, day) noisy(mean * ifelse(later(day), rhythm(day), rhythm(day))),
    weekends_stop = function(mean, day) in_batches(noisy(mean * rhythm(day)), day < 6 | !later(day)),
    turns_weekly = function(mean, day) in_batches(noisy(mean * rhythm(day)), day == 3 | !later(day)),
    uneven = function(mean, day) skipping(noisy(mean), stats::runif(length(day)) < 0.3),
    weekly = function(mean, day) in_batches(noisy(mean), day == 7),
    lost_days = function(mean, day) replace(noisy(mean), stats::runif(length(day)) < 0.12, NA),
    dumps = function(mean, day) {
      cases <- in_batches(noisy(mean), stats::runif(length(day)) > 0.04)
      odd <- sample(length(day), 3)
      replace(cases, odd, round(cases[odd] * c(0.15, 3, 10)))
    },
    delayed = function(mean, day) noisy(mean * rhythm(day))
  )
})

simulate_reported <- function(way, shape) {
  days <- sample(90:150, 1)
  si_mean <- sample(c(3, 5, 7.5), 1)
  si <- gamma_lags(si_mean, si_mean * stats::runif(1, 0.4, 0.65))
  rt <- exp(reported_shapes[[shape]](seq_len(days)) * sqrt(si_mean / 5))
  infect <- function(start, draw) {
    infections <- rep(start, length(si))
    for (r in c(rep(rt[1], 30), rt)) {
      infections <- c(infections, draw(r * sum(si * infections[length(infections) + 1 - seq_along(si)])))
    }
    infections
  }
  lowest <- exp(stats::runif(1, log(15), log(1500)))
  infections <- infect(lowest / min(infect(1, identity)), function(mean) stats::rnbinom(1, 300, mu = mean))
  delay <- if (way == "delayed") gamma_lags(stats::runif(1, 4, 10), 3)
  if (!is.null(delay)) infections <- stats::filter(infections, c(0, delay), sides = 1)
  date <- as.Date("2021-03-01") + sample(7, 1) + seq_len(days)
  cases <- ways_of_reporting[[way]](utils::tail(c(infections), days) / 3, as.integer(format(date, "%u")))
  data <- stats::na.omit(data.frame(date, cases))
  list(way = way, shape = shape, data = data, si = si, delay = delay, date = date, rt = rt)
}

simulate_ways <- function(replicates, seed) {
  set.seed(seed)
  grid <- expand.grid(way = names(ways_of_reporting), shape = names(reported_shapes), seq_len(replicates))
  Map(simulate_reported, as.character(grid$way), as.character(grid$shape))
}

# On the log scale, from the third week to a week before the end. The interval score is the width of the 95% interval
# plus 40 times any miss.
score_reported <- function(epidemic, estimate) {
  days <- 15:(length(epidemic$date) - 7)
  rows <- match(epidemic$date[days], estimate$time)
  error <- log(as.matrix(estimate[rows, c("fit", "lower", "upper")]) / epidemic$rt[days])
  miss <- pmax(error[, "lower"], 0) + pmax(-error[, "upper"], 0)
  width <- error[, "upper"] - error[, "lower"]
  scores <- cbind(error = error[, "fit"]^2, interval = width + 40 * miss, coverage = miss == 0)
  c(colMeans(scores, na.rm = TRUE), missing = mean(is.na(miss)))
}
