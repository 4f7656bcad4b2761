#!/usr/bin/env Rscript
# The figures of docs/reproduction-number.md. From the repository's root, with gsbps and EpiLPS installed:
#
#   Rscript bench/rt.R [accuracy] [unseen] [forecast] [start] [interval] [zika]

library(gsbps)
epidemics <- new.env()
sys.source("bench/rt_epidemics.R", epidemics)
scenarios <- epidemics$rt_scenarios

# Hundreds of fits are scored, so each is a short one. Its Monte Carlo error adds a little to the error of Rt.
short_rt <- function(cases, si, ...) {
  suppressWarnings(gsbps_rt(cases, si, ..., chains = 2, iter = 750, cores = 1, seed = 1), "gsbps_convergence_warning")
}

# The mean of `score(cases, scenario)` over simulated epidemics, with one row for each scenario.
score_scenarios <- function(replicates, score) {
  simulated <- epidemics$simulate_scenarios(replicates, seed = 2)
  do.call(rbind, Map(function(series, scenario) {
    colMeans(do.call(rbind, lapply(series, score, scenario)), na.rm = TRUE)
  }, simulated, scenarios))
}

holds <- function(band, truth) {
  band$lower <= truth & truth <= band$upper
}

score_rt <- function(cases, scenario) {
  truth <- scenario$rt[-(1:7)]
  ours <- predict(short_rt(cases, scenario$si), type = "rt", interval = "credible")[-(1:7), ]
  theirs <- EpiLPS::estimR(cases, scenario$si, K = 40)$RLPS[-(1:7), ]
  scored <- !is.na(ours$fit)
  c(
    peak_count = max(cases), error = mean((ours$fit - truth)[scored]^2),
    epilps_error = mean((theirs$R - truth)[scored]^2), coverage = mean(holds(ours, truth)[scored]),
    epilps_coverage = mean(holds(list(lower = theirs$Rq0.025, upper = theirs$Rq0.975), truth)[scored]),
    last_day_coverage = utils::tail(holds(ours, truth), 1), missing = mean(!scored)
  )
}

print_scores <- function(scores) {
  ratio <- scores[, "error"] / scores[, "epilps_error"]
  print(round(cbind(scores, ratio), 3))
  cat(sprintf("Geometric mean of the ratios: %.2f\n", exp(mean(log(ratio)))))
}

accuracy <- function() {
  print_scores(score_scenarios(20, score_rt))
}

unseen <- function() {
  set.seed(4)
  print_scores(do.call(rbind, lapply(epidemics$unseen_shapes, function(shape) {
    rowMeans(na.rm = TRUE, replicate(25, {
      scenario <- epidemics$unseen_scenario(shape)
      score_rt(epidemics$simulate_cases(scenario), scenario)
    }))
  })))
}

forecast <- function() {
  scores <- score_scenarios(10, function(cases, scenario) {
    last <- sample(20:(length(cases) - 7), 1)
    fit <- short_rt(cases[1:last], scenario$si)
    ahead <- last + c(1, 3, 7)
    band <- function(level) predict(fit, ahead, interval = "prediction", level = level)
    c(holds(band(0.95), cases[ahead]), holds(band(0.5), cases[ahead]))
  })
  cat("Coverage of forecasts 1, 3 and 7 days ahead:\n")
  print(matrix(round(colMeans(scores), 2), 2, byrow = TRUE, dimnames = list(c("95%", "50%"), c(1, 3, 7))))
}

start <- function() {
  is_ongoing <- function(cases, si) {
    fit <- suppressWarnings(gsbps_rt(cases, si, chains = 1, iter = 4, seed = 1))
    any(grepl("Unseen cases before day 1[ ,]", utils::capture.output(print(fit))))
  }
  scores <- score_scenarios(20, function(cases, scenario) {
    c(whole = is_ongoing(cases, scenario$si), from_day_21 = is_ongoing(cases[-(1:20)], scenario$si))
  })
  cat("Share of series taken as already under way:\n")
  print(round(colMeans(scores), 3))
}

# One fit with an uncertain serial interval, beside a separate fit for each of its 101 variants.
interval <- function() {
  set.seed(3)
  cases <- epidemics$simulate_cases(scenarios$ramp)
  si <- serial_interval(mean = 5, sd = 2.5, mean_se = 0.7, sd_se = 0.5)
  draws <- function(si) predict(short_rt(cases, si, start = "first"), 8:60, type = "rt", draws = TRUE)
  separate <- do.call(rbind, lapply(asplit(si$variants, 2), function(p) draws(serial_interval(p, first_lag = 1))))
  spread <- apply(separate, 2, stats::sd)
  for (used in list(uncertain = si, fixed = serial_interval(si$p, first_lag = 1))) {
    one <- draws(used)
    ratio <- apply(one, 2, stats::sd) / spread
    cat(sprintf(
      "%s interval: means differ by at most %.2f sd; sd ratio %.2f (from %.2f to %.2f)\n",
      if (is.null(used$variants)) "Fixed" else "Uncertain", max(abs(colMeans(one) - colMeans(separate)) / spread),
      stats::median(ratio), min(ratio), max(ratio)
    ))
  }
}

# Processor time adds up all threads, so it is the fairer measure on a busy machine.
zika <- function() {
  data <- EpiLPS::zika2015
  comparison <- gsbps_compare_epilps(data, absent = "zero", seed = 1)
  print(comparison$difference)
  seconds <- function(code) {
    time <- system.time(code, gcFirst = FALSE)
    c(elapsed = time[["elapsed"]], processor = time[["user.self"]] + time[["sys.self"]])
  }
  warm <- function(model) {
    times <- sapply(1:15, function(seed) seconds(gsbps_rt(data, absent = "zero", model = model, seed = seed)))
    apply(times[, -(1:8)], 1, stats::median)
  }
  ours <- sapply(c("curve", "renewal"), warm)
  theirs <- seconds(EpiLPS::estimRmcmc(comparison$curve$cases, data$si, progressbar = FALSE))
  print(round(cbind(ours, estimRmcmc = theirs), 3))
  cat("Times faster than estimRmcmc():\n")
  print(round(theirs / ours, 1))
}

parts <- list(
  accuracy = accuracy, unseen = unseen, forecast = forecast, start = start, interval = interval, zika = zika
)
wanted <- commandArgs(trailingOnly = TRUE)
for (part in if (length(wanted) == 0) names(parts) else match.arg(wanted, names(parts), several.ok = TRUE)) {
  cat("\n==", part, "\n")
  parts[[part]]()
}
