#!/usr/bin/env Rscript
# The figures of docs/reproduction-number.md. From the repository's root, with gsbps installed:
#
#   Rscript bench/rt_latent.R accuracy    about two minutes
#   Rscript bench/rt_latent.R speed       about two minutes; needs EpiLPS

library(gsbps)
reported <- new.env()
sys.source("bench/rt_reported.R", reported)

fit_quietly <- function(...) {
  suppressMessages(gsbps_rt(..., progress = FALSE))
}

# These epidemics are not those on which the defaults were chosen, which had the seed 7.
accuracy <- function() {
  epidemics <- reported$simulate_ways(replicates = 6, seed = 2026)
  scores <- t(vapply(epidemics, function(epidemic) {
    fit <- suppressWarnings(
      fit_quietly(epidemic$data, epidemic$si, delay = epidemic$delay, chains = 1, iter = 1250, seed = 1),
      classes = "gsbps_convergence_warning"
    )
    reported$score_reported(epidemic, suppressMessages(predict(fit, type = "rt", interval = "credible")))
  }, numeric(4)))
  for (by in c("way", "shape")) {
    means <- aggregate(scores, list(vapply(epidemics, `[[`, "", by)), mean)
    print(transform(means, error = sqrt(means$error)), digits = 2, row.names = FALSE)
  }
}

# Waves of five months under a weekly rhythm that changes every half year, with weekends reported on Mondays.
long_series <- function(days) {
  set.seed(1)
  day <- seq_len(days)
  rhythm <- exp(matrix(rnorm(7 * days, 0, 0.25), 7))[cbind(day %% 7 + 1, day %/% 182 + 1)]
  cases <- rnbinom(days, size = 40, mu = 2000 * exp(1.5 * sin(day / 24) + 0.5 * sin(day / 11)) * rhythm)
  data.frame(date = as.Date("2020-01-05") + day, cases = reported$in_batches(cases, day %% 7 %in% 1:5))
}

speed <- function() {
  si <- serial_interval(mean = 4.8, sd = 2.3)
  zika <- EpiLPS::zika2015
  day <- as.numeric(zika$dates - min(zika$dates)) + 1
  zika_cases <- replace(numeric(max(day)), day, zika$incidence)
  lengths <- c(200, 400, 800, 1600, 3200)
  files <- lapply(lengths, long_series)
  seconds <- function(code) system.time(code)[["elapsed"]]
  for (warming in 1:2) fit_quietly(files[[3]], si, seed = 1)
  rounds <- vapply(1:3, function(seed) {
    theirs <- seconds(EpiLPS::estimRmcmc(zika_cases, zika$si, progressbar = FALSE))
    c(theirs, vapply(files, function(file) seconds(fit_quietly(file, si, seed = seed)), 0))
  }, numeric(length(lengths) + 1))
  times <- apply(rounds, 1, median)
  cat("estimRmcmc() on zika:", round(times[1], 2), "s\n")
  print(data.frame(days = lengths, seconds = times[-1], over_estimRmcmc = times[-1] / times[1]), digits = 2)
}

switch(commandArgs(TRUE)[1], accuracy = accuracy(), speed = speed(), stop("Say `accuracy` or `speed`."))
