#!/usr/bin/env Rscript
# The figures of docs/renewal-model.md. From the repository's root, with gsbps and EpiLPS installed:
#
#   Rscript bench/rt.R [accuracy] [mixing] [forecast] [start] [interval] [zika]

library(gsbps)
epidemics <- new.env()
sys.source("bench/rt_epidemics.R", epidemics)

# The defaults were chosen on the seeds 101 and 202, so the figures use others.
simulated <- function(replicates) {
  epidemics$simulate_epidemics(replicates, seed = 2)
}

renewal_fit <- function(cases, si, ...) {
  suppressMessages(suppressWarnings(
    gsbps_rt(cases, si, model = "renewal", ..., cores = 1, seed = 1, progress = FALSE),
    c("gsbps_convergence_warning", "gsbps_reporting_warning")
  ))
}

# Hundreds of fits are scored, so each is a short one. Its Monte Carlo error adds a little to the error of Rt.
short_rt <- function(cases, si, ...) {
  renewal_fit(cases, si, ..., chains = 1, iter = 600, warmup = 150)
}

priors <- list(
  default = function(cases) gsbps_prior(),
  general = function(cases) {
    gsbps_prior(a_delta = 0.5, b_delta = 0.5, nu = 1, epsilon = 0, adaptive_df = 6, adaptive_shape = 3)
  },
  rough = function(cases) {
    df <- min(4, max(1, 16 / sqrt(stats::median(cases[-1]))))
    gsbps_prior(a_delta = 1, b_delta = 120, nu = 1, epsilon = 1e-3, adaptive_df = df, adaptive_shape = Inf)
  }
)

holds <- function(band, truth) {
  band$lower <= truth & truth <= band$upper
}

geometric_mean <- function(x) {
  exp(mean(log(x)))
}

score_rt <- function(epidemic) {
  bands <- lapply(priors, function(prior) {
    fit <- short_rt(epidemic$cases, epidemic$si, prior = prior(epidemic$cases))
    predict(fit, type = "rt", interval = "credible")
  })
  theirs <- EpiLPS::estimR(epidemic$cases, epidemic$si, K = 40)$RLPS
  bands$epilps <- list(fit = theirs$R, lower = theirs$Rq0.025, upper = theirs$Rq0.975)
  # EpiLPS knows of no unseen cases, so it is given time to see the infectors of an epidemic under way.
  first <- if (epidemic$under_way) max(8, which.max(cumsum(epidemic$si) > 0.95) + 1) else 8
  scored <- seq_along(epidemic$rt) >= first & !is.na(bands$default$fit)
  sapply(bands, function(band) {
    c(error = mean((band$fit - epidemic$rt)[scored]^2), coverage = mean(holds(band, epidemic$rt)[scored]))
  })
}

accuracy <- function() {
  series <- simulated(40)
  scores <- simplify2array(lapply(series, score_rt))
  field <- function(name) sapply(series, `[[`, name)
  groups <- c(
    split(seq_along(series), field("kind"))[names(epidemics$epidemic_kinds)],
    list(all = seq_along(series), noisy = which(field("noisy")), under_way = which(field("under_way")))
  )
  by_group <- function(values, average) t(sapply(groups, function(rows) apply(values[, rows], 1, average)))
  errors <- by_group(scores["error", , ], geometric_mean)
  cat("Root of the default's error, and the others' errors over the default's:\n")
  print(round(cbind(count = lengths(groups), default = sqrt(errors[, 1]), errors[, -1] / errors[, 1]), 3))
  cat("Coverage:\n")
  print(round(by_group(scores["coverage", , ], mean), 3))
}

# Runs of the default length. Each epidemic is fitted under every prior in turn, so that all meet the same load.
mixing <- function() {
  scores <- simplify2array(lapply(simulated(4), function(epidemic) {
    sapply(priors, function(prior) {
      time <- system.time(fit <- renewal_fit(epidemic$cases, epidemic$si, prior = prior(epidemic$cases)), FALSE)
      rt <- predict(fit, type = "rt", draws = TRUE)
      c(
        seconds = time[["user.self"]] + time[["sys.self"]], draws = nrow(rt),
        lambda_ess = posterior::ess_bulk(sapply(fit, function(chain) chain[, "lambda_time"])),
        least_rt_ess = min(apply(rt, 2, function(day) posterior::ess_bulk(matrix(day, ncol = 4))), na.rm = TRUE)
      )
    })
  }))
  print(round(apply(scores, 1:2, geometric_mean), 2))
}

forecast <- function() {
  scores <- sapply(simulated(30), function(epidemic) {
    cases <- epidemic$cases
    last <- sample(20:(length(cases) - 7), 1)
    fit <- short_rt(cases[1:last], epidemic$si)
    ahead <- last + c(1, 3, 7)
    band <- function(level) predict(fit, ahead, interval = "prediction", level = level)
    c(holds(band(0.95), cases[ahead]), holds(band(0.5), cases[ahead]))
  })
  cat("Coverage of forecasts 1, 3 and 7 days ahead:\n")
  print(matrix(round(rowMeans(scores), 2), 2, byrow = TRUE, dimnames = list(c("95%", "50%"), c(1, 3, 7))))
}

start <- function() {
  series <- simulated(40)
  taken <- vapply(series, function(epidemic) {
    fit <- renewal_fit(epidemic$cases, epidemic$si, chains = 1, iter = 4)
    any(grepl("Unseen cases before day 1[ ,]", utils::capture.output(print(fit))))
  }, NA)
  print(table(under_way = vapply(series, `[[`, NA, "under_way"), taken_as_under_way = taken))
}

# One fit with an uncertain serial interval, beside a separate fit for each of its 101 variants.
interval <- function() {
  set.seed(3)
  rt <- 0.7 + 1.5 * stats::plogis((28 - 1:60) / 3)
  cases <- epidemics$renew(rt, epidemics$gamma_interval(5, 2.5), 10, function(mean) stats::rnbinom(1, 50, mu = mean))
  si <- serial_interval(mean = 5, sd = 2.5, mean_se = 0.7, sd_se = 0.5)
  draws <- function(si) {
    predict(renewal_fit(cases, si, start = "first", chains = 2, iter = 750), 8:60, type = "rt", draws = TRUE)
  }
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

zika <- function() {
  data <- EpiLPS::zika2015
  comparison <- gsbps_compare_epilps(data, absent = "zero", cores = 1, seed = 1)
  print(comparison$difference)
}

parts <- list(
  accuracy = accuracy, mixing = mixing, forecast = forecast, start = start, interval = interval, zika = zika
)
wanted <- commandArgs(trailingOnly = TRUE)
for (part in if (length(wanted) == 0) names(parts) else match.arg(wanted, names(parts), several.ok = TRUE)) {
  cat("\n==", part, "\n")
  parts[[part]]()
}
