# gsbps_density() beside density(bw = "SJ"), by integrated squared error (ISE) on the same samples.
#
#   Rscript bench/density.R [replicates]            the defaults, with the coverage of their intervals
#   Rscript bench/density.R [replicates] settings   other orders, priors and bases, on short chains

library(gsbps)

normal_mixture <- function(weights, means, sds) {
  list(
    random = function(n) {
      part <- sample(length(weights), n, replace = TRUE, weights)
      rnorm(n, means[part], sds[part])
    },
    density = function(x) colSums(weights * dnorm(outer(means, x, `-`) / sds) / sds)
  )
}

distribution <- function(random, density, ...) {
  list(random = function(n) random(n, ...), density = function(x) density(x, ...))
}

truths <- list(
  "normal" = distribution(rnorm, dnorm),
  "heavy tails: t(2)" = distribution(rt, dt, 2),
  "skewed: gamma(4)" = distribution(rgamma, dgamma, 4),
  "skewed: lognormal(0, 0.6)" = distribution(rlnorm, dlnorm, 0, 0.6),
  "bimodal: equal modes" = normal_mixture(c(0.5, 0.5), c(-1.5, 1.5), c(0.5, 0.5)),
  "bimodal: unequal modes" = normal_mixture(c(0.75, 0.25), c(0, 1.5), c(1, 1 / 3)),
  "spiked: central" = normal_mixture(c(2, 1) / 3, c(0, 0), c(1, 0.1)),
  "spiked: on a flank" = normal_mixture(c(0.85, 0.15), c(0, 1), c(1, 0.06)),
  "bounded: beta(1, 3)" = distribution(rbeta, dbeta, 1, 3),
  "bounded: beta(2, 2)" = distribution(rbeta, dbeta, 2, 2)
)
sizes <- c(100, 1000, 10000)

short_run <- list(chains = 1, iter = 450, warmup = 150)
settings <- list(
  "defaults" = list(),
  "order = 2" = list(order = 2),
  "k = 20" = list(k = 20),
  "k = 80" = list(k = 80),
  "the paper's prior" = list(prior = gsbps_prior(a_delta = 1e-4, b_delta = 1e-4, nu = 2))
)

# The `grid` spans all but 0.2% of the mass, and a tenth more on each side. Intervals are checked at `checks`.
evaluation_points <- function(truth) {
  set.seed(1)
  large <- truth$random(1e5)
  ends <- extendrange(quantile(large, c(0.001, 0.999), names = FALSE), f = 0.1)
  list(grid = seq(ends[1], ends[2], length.out = 1024), checks = quantile(large, ppoints(20), names = FALSE))
}

score_sample <- function(x, truth, points, arguments) {
  warned <- FALSE
  note_warning <- function(warning) {
    warned <<- TRUE
    invokeRestart("muffleWarning")
  }
  fit <- withCallingHandlers(do.call(gsbps_density, c(list(x, cores = 1), arguments)), gsbps_warning = note_warning)
  kernel <- density(x, bw = "SJ", from = min(points$grid), to = max(points$grid), n = length(points$grid))$y
  squared_error <- function(estimate) sum((estimate - truth$density(points$grid))^2)
  band <- predict(fit, points$checks, interval = "credible")
  covered <- band$lower <= truth$density(points$checks) & truth$density(points$checks) <= band$upper
  ratio <- squared_error(predict(fit, points$grid)) / squared_error(kernel)
  c(log_ratio = log(ratio), coverage = mean(covered), warned = warned)
}

score_all <- function(replicates, arguments = list()) {
  points <- lapply(truths, evaluation_points)
  cases <- expand.grid(replicate = seq_len(replicates), n = sizes, truth = names(truths))
  scores <- vapply(seq_len(nrow(cases)), function(i) {
    set.seed(i)
    truth <- truths[[cases$truth[i]]]
    score_sample(truth$random(cases$n[i]), truth, points[[cases$truth[i]]], arguments)
  }, numeric(3))
  cbind(cases, t(scores))
}

ratio_by <- function(scores, ...) {
  round(exp(tapply(scores$log_ratio, scores[c(...)], mean)), 2)
}

report_defaults <- function(replicates) {
  scores <- score_all(replicates)
  cat("ISE over that of density(bw = \"SJ\"), geometric means of", replicates, "samples:\n")
  print(rbind(ratio_by(scores, "truth", "n"), all = ratio_by(scores, "n")))
  cat("\nCoverage of pointwise 95% intervals:\n")
  print(round(tapply(scores$coverage, scores[c("truth", "n")], mean), 2))
  error <- sqrt(mean(tapply(scores$log_ratio, scores[c("truth", "n")], var)) / nrow(scores))
  cat(sprintf(
    "\nOverall ratio %.2f (standard error %.0f%%), coverage %.2f; %d of %d fits warned.\n",
    exp(mean(scores$log_ratio)), 100 * error, mean(scores$coverage), sum(scores$warned), nrow(scores)
  ))
  if (mean(scores$log_ratio) >= 0) stop("gsbps_density() is not more accurate than the kernel estimate.")
}

report_settings <- function(replicates) {
  print(t(vapply(settings, function(setting) {
    scores <- score_all(replicates, c(setting, short_run))
    c(ratio_by(scores, "n"), all = round(exp(mean(scores$log_ratio)), 2))
  }, numeric(length(sizes) + 1))))
}

arguments <- commandArgs(trailingOnly = TRUE)
report <- if ("settings" %in% arguments) report_settings else report_defaults
report(as.integer(c(setdiff(arguments, "settings"), 10)[1]))
