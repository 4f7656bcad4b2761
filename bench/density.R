# gsbps_density() beside density(bw = "SJ"), by integrated squared error (ISE) on the same samples.
#
#   Rscript bench/density.R [replicates]            the defaults, with the coverage of their intervals
#   Rscript bench/density.R [replicates] settings   one setting changed at a time
#   Rscript bench/density.R time                    whole default runs on R's own data, beside the plain model's
#
# No default was chosen on the ordinary densities here, nor on any of these samples. Keep it so: tune on others.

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

ordinary <- list(
  "normal" = distribution(rnorm, dnorm),
  "t(6)" = distribution(rt, dt, 6),
  "beta(2, 2)" = distribution(rbeta, dbeta, 2, 2),
  "skewed: gamma(3)" = distribution(rgamma, dgamma, 3),
  "skewed: lognormal(0, 0.5)" = distribution(rlnorm, dlnorm, 0, 0.5),
  "bimodal: equal modes" = normal_mixture(c(0.5, 0.5), c(-1.5, 1.5), c(0.5, 0.5)),
  "bimodal: unequal modes" = normal_mixture(c(0.75, 0.25), c(0, 1.5), c(1, 1 / 3)),
  "spiked: central" = normal_mixture(c(2, 1) / 3, c(0, 0), c(1, 0.1)),
  "spiked: on a flank" = normal_mixture(c(0.85, 0.15), c(0, 1), c(1, 0.06)),
  "a small cluster at one end" = normal_mixture(c(0.12, 0.88), c(-4.5, 0), c(0.35, 1))
)

# The kernel estimate fails on these, so they stay out of the headline.
hard_for_kernels <- list(
  "t(2)" = distribution(rt, dt, 2),
  "exponential" = distribution(rexp, dexp),
  "beta(1, 3)" = distribution(rbeta, dbeta, 1, 3),
  "uniform(3, 4)" = distribution(runif, dunif, 3, 4)
)
sizes <- c(30, 100, 1000, 10000)

short_run <- list(chains = 1, iter = 750, warmup = 250, cores = 1)
plain_model <- list(adaptive = FALSE, layout = "plain", prior = gsbps_prior(epsilon = 1e-6))
settings <- list(
  "defaults" = list(),
  "adaptive = FALSE" = plain_model["adaptive"],
  "layout = \"plain\"" = plain_model["layout"],
  "order = 2" = list(order = 2),
  "the plain model" = plain_model
)

real_samples <- list(
  eruptions = faithful$eruptions, waiting = faithful$waiting, precip = precip, rivers = rivers, islands = islands,
  depth = quakes$depth, magnitude = quakes$mag, ozone = airquality$Ozone, mpg = mtcars$mpg, nile = c(Nile)
)

# The `grid` spans all but 0.2% of the mass, and a tenth more on each side. Intervals are checked at `checks`.
evaluation_points <- function(truth) {
  set.seed(1)
  large <- truth$random(1e5)
  ends <- extendrange(quantile(large, c(0.001, 0.999), names = FALSE), f = 0.1)
  list(grid = seq(ends[1], ends[2], length.out = 1024), checks = quantile(large, ppoints(20), names = FALSE))
}

score_sample <- function(x, truth, points, arguments) {
  fit <- suppressWarnings(do.call(gsbps_density, c(list(x), arguments, short_run)), "gsbps_convergence_warning")
  kernel <- density(x, bw = "SJ", from = min(points$grid), to = max(points$grid), n = length(points$grid))$y
  squared_error <- function(estimate) sum((estimate - truth$density(points$grid))^2)
  band <- predict(fit, points$checks, interval = "credible")
  covered <- band$lower <= truth$density(points$checks) & truth$density(points$checks) <= band$upper
  ratio <- squared_error(predict(fit, points$grid)) / squared_error(kernel)
  c(log_ratio = log(ratio), coverage = mean(covered))
}

score_all <- function(truths, replicates, arguments = list()) {
  points <- lapply(truths, evaluation_points)
  cases <- expand.grid(replicate = seq_len(replicates), n = sizes, truth = names(truths))
  scores <- vapply(seq_len(nrow(cases)), function(i) {
    set.seed(i)
    truth <- truths[[cases$truth[i]]]
    score_sample(truth$random(cases$n[i]), truth, points[[cases$truth[i]]], arguments)
  }, numeric(2))
  cbind(cases, t(scores))
}

ratio_by <- function(scores, ...) {
  round(exp(tapply(scores$log_ratio, scores[c(...)], mean)), 2)
}

report_group <- function(title, truths, replicates) {
  scores <- score_all(truths, replicates)
  cat(title, ": ISE over that of density(bw = \"SJ\"), geometric means of ", replicates, " samples\n", sep = "")
  print(rbind(ratio_by(scores, "truth", "n"), all = ratio_by(scores, "n")))
  cat("\nCoverage of pointwise 95% intervals\n")
  coverage <- tapply(scores$coverage, scores[c("truth", "n")], mean)
  print(round(rbind(coverage, all = colMeans(coverage)), 2))
  error <- sqrt(mean(tapply(scores$log_ratio, scores[c("truth", "n")], var)) / nrow(scores))
  ratio <- exp(mean(scores$log_ratio))
  cat(sprintf("\nRatio %.2f (standard error %.0f%%), coverage %.2f.\n\n", ratio, 100 * error, mean(coverage)))
  if (ratio >= 1) stop("gsbps_density() is not more accurate than the kernel estimate.")
}

report_defaults <- function(replicates) {
  report_group("Ordinary densities", ordinary, replicates)
  report_group("Where the kernel fails", hard_for_kernels, replicates)
}

report_settings <- function(replicates) {
  print(t(vapply(settings, function(setting) {
    scores <- score_all(ordinary, replicates, setting)
    c(ratio_by(scores, "n"), round(c(all = exp(mean(scores$log_ratio)), coverage = mean(scores$coverage)), 2))
  }, numeric(length(sizes) + 2))))
}

report_time <- function() {
  seconds <- function(x, arguments) {
    system.time(do.call(gsbps_density, c(list(x, cores = 1, seed = 1), arguments)))[["user.self"]]
  }
  # The first fits pay for compiling the sampler.
  for (x in real_samples) seconds(x, list())
  times <- cbind(defaults = sapply(real_samples, seconds, list()), plain = sapply(real_samples, seconds, plain_model))
  print(round(rbind(times, all = colSums(times)), 2))
}

arguments <- commandArgs(trailingOnly = TRUE)
report <- if ("settings" %in% arguments) report_settings else report_defaults
if ("time" %in% arguments) report_time() else report(as.integer(c(setdiff(arguments, "settings"), 40)[1]))
