# Simulated epidemics with a known reproduction number, for bench/rt.R.

rt_scenario <- function(days, rt, si_mean, si_sd, size, index_cases) {
  lags <- seq_len(ceiling(si_mean + 5 * si_sd))
  p <- stats::dgamma(lags, (si_mean / si_sd)^2, si_mean / si_sd^2)
  list(rt = rt(seq_len(days)), si = p / sum(p), size = size, index_cases = index_cases)
}

rt_scenarios <- list(
  steady_small = rt_scenario(50, function(t) 1.15 + 0 * t, 4, 2, 30, 15),
  steady_noisy = rt_scenario(45, function(t) 1.6 + 0 * t, 7, 3, 4, 12),
  lockdown_large = rt_scenario(50, function(t) ifelse(t < 27, 2.4, 0.75), 4, 2, 500, 20),
  lockdown_noisy = rt_scenario(55, function(t) ifelse(t < 30, 2.2, 0.8), 7, 3, 6, 12),
  reopening = rt_scenario(60, function(t) ifelse(t < 15, 1.8, ifelse(t < 38, 0.8, 1.4)), 3, 1.6, 100, 25),
  ramp = rt_scenario(60, function(t) 0.7 + 1.5 * stats::plogis((28 - t) / 3), 5, 2.5, 50, 10),
  decline_large = rt_scenario(45, function(t) 2.6 - 0.045 * t, 3, 1.6, 2000, 8),
  decline_noisy = rt_scenario(50, function(t) 3.2 * exp(-t / 35), 9, 4, 8, 15),
  slow_wave = rt_scenario(100, function(t) exp(0.1 + 0.4 * cos(t / 10)), 5, 2.5, 20, 20),
  fast_wave = rt_scenario(56, function(t) exp(0.25 + 0.7 * sin(t / 3.5)), 6, 3, 80, 15),
  hump = rt_scenario(45, function(t) 0.8 + 1.6 * exp(-((t - 24) / 8)^2), 3.5, 2, 300, 20),
  rebound_noisy = rt_scenario(48, function(t) 0.8 + 2 * ((t - 26) / 24)^2, 8, 4, 4, 14),
  two_rhythms = rt_scenario(70, function(t) exp(0.3 + 0.55 * cos(t / 2.6) + 0.3 * sin(t / 8)), 5.5, 3, 60, 20),
  large_wave = rt_scenario(50, function(t) exp(0.3 + 0.6 * cos(t / 5)), 3, 1.6, 800, 20)
)

# An epidemic that dies out is drawn again.
simulate_cases <- function(scenario) {
  repeat {
    cases <- scenario$index_cases
    for (day in seq_along(scenario$rt)[-1]) {
      lags <- seq_len(min(day - 1, length(scenario$si)))
      expected <- scenario$rt[day] * sum(scenario$si[lags] * cases[day - lags])
      cases[day] <- stats::rnbinom(1, size = scenario$size, mu = expected)
    }
    if (sum(utils::tail(cases, 7)) > 3) return(cases)
  }
}

simulate_scenarios <- function(replicates, seed) {
  set.seed(seed)
  lapply(rt_scenarios, function(scenario) replicate(replicates, simulate_cases(scenario), simplify = FALSE))
}

# Shapes of log(Rt) with random timing and size. These played no part in choosing the defaults.
unseen_shapes <- list(
  random_walk = function(t) stats::smooth.spline(t, cumsum(stats::rnorm(length(t), 0, 0.09)), df = 8)$y,
  staircase = function(t) stats::runif(3, -0.6, 0.6)[findInterval(t, sort(sample(12:(length(t) - 6), 2))) + 1],
  zigzag = function(t) stats::approx(seq(1, length(t), length.out = 5), stats::runif(5, -0.6, 0.6), t)$y,
  pulse = function(t) 0.8 * (abs(t - stats::runif(1, 15, length(t) - 10)) < 3),
  fading_wave = function(t) 0.8 * exp(-t / 40) * cos(t / stats::runif(1, 3, 7)),
  sudden_fall = function(t) -0.9 * pmax(0, 1 - exp((stats::runif(1, 15, length(t) - 10) - t) / 4))
)

unseen_scenario <- function(shape) {
  si_mean <- stats::runif(1, 2.5, 8)
  rt <- function(t) {
    log_rt <- shape(t)
    # On average the epidemic grows a little, so that it neither dies out nor explodes.
    exp(log_rt - mean(log_rt) + si_mean * stats::runif(1, 0.03, 0.08))
  }
  rt_scenario(sample(40:70, 1), rt, si_mean, si_mean * stats::runif(1, 0.4, 0.6), exp(stats::runif(1, 1.6, 6.5)), 20)
}
