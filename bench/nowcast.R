#!/usr/bin/env Rscript
# The figures of docs/nowcasts.md. From the repository's root, with gsbps installed:
#
#   Rscript bench/nowcast.R accuracy    under a minute
#   Rscript bench/nowcast.R rt          about two minutes
#   Rscript bench/nowcast.R speed       about a minute; it needs mgcv
#
# The defaults were chosen on seeds up to 520, so these start at 1001.

library(gsbps)
made <- new.env()
sys.source("bench/nowcast_triangles.R", made)

count_levels <- c(8, 60, 1500)

short_run <- function(fit, ...) {
  suppressMessages(suppressWarnings(
    fit(..., chains = 1, iter = 600, cores = 1, seed = 1, progress = FALSE),
    classes = "gsbps_convergence_warning"
  ))
}

# Each series counts once in a standard error, since its periods err together.
print_means <- function(scores, groups) {
  rows <- c(split(seq_len(nrow(scores)), groups), list(all = seq_len(nrow(scores))))
  means <- t(vapply(rows, function(own) colMeans(scores[own, , drop = FALSE]), scores[1, ]))
  print(round(rbind(means, "its standard error" = apply(scores, 2, sd) / sqrt(nrow(scores))), 3))
}

# Each delay multiplies a total by what it did in all earlier periods.
chain_ladder <- function(triangle) {
  totals <- t(apply(triangle, 1, cumsum))
  for (delay in seq_len(ncol(totals))[-1]) {
    known <- !is.na(triangle[, delay])
    growth <- sum(totals[known, delay]) / max(sum(totals[known, delay - 1]), 1)
    totals[!known, delay] <- totals[!known, delay - 1] * growth
  }
  totals[, ncol(totals)]
}

# The CRPS of a single number is its absolute error. Scores are given as shares of the true totals.
accuracy <- function(seeds = 1001:1090) {
  levels <- rep_len(count_levels, length(seeds))
  scores <- do.call(rbind, Map(function(seed, level) {
    series <- made$made_triangle(seed, level = level)
    own <- made$score_nowcast(predict(short_run(gsbps_nowcast, series$triangle), draws = TRUE), series)
    ladder <- made$score_nowcast(rbind(chain_ladder(series$triangle))[c(1, 1), ], series)
    size <- mean(tail(series$final, if (series$step == 1) 7 else 4))
    c(own[c("cover50", "cover95", "sum_cover95")], crps = own[["crps"]] / size, ladder = ladder[["crps"]] / size)
  }, seeds, levels))
  print_means(scores, levels)
}

# Infections follow the renewal equation under a wandering Rt; cases are a noisy count of them. A quarter are weekly.
made_epidemic <- function(seed, level) {
  set.seed(seed)
  step <- made$pick(1, 1, 1, 7)
  days <- if (step == 1) 100 else 420
  si <- serial_interval(mean = made$pick(4, 7), sd = 2.5)
  rt <- exp(made$smooth_noise(days, if (step == 1) made$pick(8, 16) else 20) * if (step == 1) 0.2 else 0.08)
  infections <- rep(1, length(si$p))
  for (r in rt) infections <- c(infections, r * sum(si$p * rev(tail(infections, length(si$p)))))
  infections <- tail(infections, days)
  by_period <- function(values) colSums(matrix(values, step))
  weekday <- if (step == 1) rep_len(rnorm(7, sd = made$pick(0, 0.3)), days) else 0
  expected <- by_period(infections) * exp(weekday + rnorm(days / step, sd = made$pick(0, 0.05, 0.15)))
  expected <- expected * level / mean(tail(by_period(infections), 7 / step))
  totals <- list(expected = expected, cases = rpois(length(expected), expected))
  series <- made$made_triangle(seed + 1e6, step, level, periods = length(expected), totals = totals)
  c(series, list(si = si, rt = by_period(infections) / by_period(infections / rt)))
}

# The final counts show what could be known with no delay.
rt <- function(seeds = 1001:1090) {
  levels <- rep_len(count_levels, length(seeds))
  scores <- Map(function(seed, level) {
    series <- made_epidemic(seed, level)
    truth <- tail(series$rt, 7 / series$step)
    inputs <- list(
      nowcast = short_run(gsbps_nowcast, series$triangle), raw = rowSums(series$triangle, na.rm = TRUE),
      final = series$final
    )
    lapply(inputs, function(input) {
      fit <- short_run(gsbps_rt, input, series$si, dates = if (is.numeric(input)) names(input), model = "latent")
      last <- tail(suppressMessages(predict(fit, type = "rt", interval = "credible")), length(truth))
      c(
        cover95 = mean(last$lower <= truth & truth <= last$upper), bias = mean(last$fit - truth),
        error = mean(abs(last$fit - truth)), width = mean(last$upper - last$lower)
      )
    })
  }, seeds, levels)
  for (input in names(scores[[1]])) {
    cat("\nRt in the last week, from:", input, "\n")
    print_means(do.call(rbind, lapply(scores, `[[`, input)), levels)
  }
}

# mgcv fits the same cells twice: with the same terms, and without the period's effect and with fixed weekdays.
over_mgcv <- function(seed) {
  seconds <- function(code) system.time(code)[["elapsed"]]
  triangle <- made$made_triangle(seed, 1, count_levels[seed %% 3 + 1], longest = 40, periods = 70)$triangle
  ours <- seconds(fit <- suppressMessages(gsbps_nowcast(triangle, seed = 1, progress = FALSE)))
  cells <- model.frame(fit)
  cells[c("day", "root", "period")] <- list(as.numeric(cells$time), cells[["sqrt(delay)"]], factor(cells$period))
  smooths <- count ~ s(day, bs = "ps", m = c(2, 1), k = 14) + s(root, bs = "ps", k = 10)
  theirs <- function(more) seconds(mgcv::gam(update(smooths, more), mgcv::nb(), droplevels(cells), method = "REML"))
  ours / c(
    same = theirs(~ . + s(period, bs = "re") + s(event_day, bs = "re") + s(report_day, bs = "re")),
    plain = theirs(~ . + event_day + report_day)
  )
}

speed <- function(seeds = 1001:1007) {
  for (warming in 1:2) over_mgcv(warming)
  cat("Time of a default fit of a 70 by 40 triangle over mgcv's\n")
  print(round(t(apply(vapply(seeds, over_mgcv, numeric(2)), 1, sort)), 2))
}

parts <- list(accuracy = accuracy, rt = rt, speed = speed)
parts[[match.arg(commandArgs(trailingOnly = TRUE)[1], names(parts))]]()
