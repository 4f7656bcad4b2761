# Simulated epidemics with a known reproduction number, for bench/rt.R.

between <- function(low, high) {
  exp(stats::runif(1, log(low), log(high)))
}

wave <- function(days, amplitude, period) {
  amplitude * sin(2 * pi * (days / period + stats::runif(1)))
}

# A change from 0 to 1, most of which takes `duration` days.
change <- function(days, duration, share = stats::runif(1, 0.3, 0.7)) {
  stats::plogis(4 * (days - share * length(days)) / duration)
}

# Each kind draws a shape of log(Rt), up to its level.
epidemic_kinds <- list(
  steady = function(days) 0 * days,
  gentle = function(days) {
    if (stats::runif(1) < 0.5) return(wave(days, between(0.1, 0.35), between(50, 150)))
    -between(0.3, 1) * change(days, length(days) * between(0.3, 1))
  },
  drifting = function(days) {
    walk <- cumsum(stats::rnorm(length(days) + 4, 0, between(0.02, 0.08)))
    rowMeans(stats::embed(walk, 5))
  },
  lockdown = function(days) {
    fall <- between(0.5, 1.4)
    reopening <- stats::rbinom(1, 1, 0.4) * fall / 2 * change(days, between(1, 10), stats::runif(1, 0.75, 0.9))
    reopening - fall * change(days, between(0.3, 10), stats::runif(1, 0.25, 0.6))
  },
  violent = function(days) {
    switch(sample(3, 1),
      wave(days, between(0.4, 0.9), between(16, 45)),
      wave(days, between(0.3, 0.6), between(14, 25)) + wave(days, between(0.2, 0.5), between(30, 70)),
      between(0.7, 1.4) * exp(-((days - length(days) * stats::runif(1, 0.3, 0.8)) / between(3, 8))^2)
    )
  }
)

# The renewal equation, where `draw` turns a day's expected count into its count.
renew <- function(rt, si, index_cases, draw = identity) {
  cases <- index_cases
  for (day in seq_along(rt)[-1]) {
    lags <- seq_len(min(day - 1, length(si)))
    cases[day] <- draw(rt[day] * sum(si[lags] * cases[day - lags]))
  }
  cases
}

gamma_interval <- function(mean, sd) {
  proportions(stats::dgamma(seq_len(ceiling(mean + 5 * sd)), (mean / sd)^2, mean / sd^2))
}

# A third of the epidemics have reporting noise, which infects nobody. A fifth are under way, so that even their first
# counts can be large. One that dies out is drawn again.
simulate_epidemic <- function(kind) {
  noisy <- stats::runif(1) < 1 / 3
  unseen <- if (stats::runif(1) < 1 / 5) 25 else 0
  peak <- between(25, 5000)
  days <- seq_len(round(between(30, 150)))
  repeat {
    si_mean <- between(2.5, 10)
    si <- gamma_interval(si_mean, si_mean * stats::runif(1, 0.35, 0.65))
    shape <- epidemic_kinds[[kind]](days)[c(rep(1, unseen), days)]
    index_cases <- round(if (unseen > 0) between(peak / 5, peak) else between(3, min(peak / 2, 50)))
    overshoot <- function(level) log(max(renew(exp(level + shape), si, index_cases)[-1]) / peak)
    rt <- exp(stats::uniroot(overshoot, c(-4, 4))$root + shape)
    size <- between(if (noisy) 50 else 5, 1000)
    cases <- renew(rt, si, index_cases, function(mean) stats::rnbinom(1, size = size, mu = mean))[unseen + days]
    if (noisy) cases[-1] <- stats::rpois(length(days) - 1, cases[-1] * reporting_rates(length(days) - 1))
    if (max(rt) < 8 && all(rowSums(stats::embed(cases, 7)) > 3)) break
  }
  list(kind = kind, noisy = noisy, under_way = unseen > 0, cases = cases, si = si, rt = rt[unseen + days])
}

reporting_rates <- function(days) {
  shape <- 1 / between(0.05, 0.2)^2
  stats::rgamma(days, shape, shape)
}

simulate_epidemics <- function(replicates, seed) {
  set.seed(seed)
  lapply(rep(names(epidemic_kinds), replicates), simulate_epidemic)
}
