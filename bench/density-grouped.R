# gsbps_density(counts =, breaks =) beside the histogram of the same classes.
#
#   Rscript bench/density-grouped.R [replicates]
#
# No default was chosen on these distributions. Keep it so: tune on others.

library(gsbps)

life_table <- function(sex, year) {
  alive <- c(1, exp(-cumsum(365.25 * survival::survexp.us[, sex, year])))
  approxfun(0:110, 1 - replace(alive, 111, 0), rule = 2)
}

# Each case is a distribution function and its breaks.
cases <- list(
  "logistic, both ends open" = list(plogis, c(-Inf, -3, -1.5, 0, 1.5, 3, Inf)),
  "Weibull(1.5), last open" = list(function(x) pweibull(x, 1.5), c(seq(0, 2, 0.4), Inf)),
  "beta(2, 4), five classes" = list(function(x) pbeta(x, 2, 4), seq(0, 1, 0.2)),
  "two modes" = list(function(x) (pnorm(x, -1.5, 0.7) + pnorm(x, 1.5, 0.7)) / 2, c(-Inf, -3:3, Inf)),
  "lognormal incomes" = list(function(x) plnorm(x, 3.6, 0.9), c(0, 10, 20, 30, 50, 75, 100, 150, Inf)),
  "US men's deaths, 1980" = list(life_table("male", "1980"), c(0, 1, seq(5, 85, 5), Inf))
)
sizes <- c(100, 1e4, 1e6)

quantiles_of <- function(cdf, p) {
  vapply(p, function(p) uniroot(function(x) cdf(x) - p, c(-50, 1e4), tol = 1e-9)$root, 0)
}

# The truth is the probability of 40 cells of equal probability, since a life table has no density within a year.
score_sample <- function(cdf, breaks, size) {
  counts <- c(rmultinom(1, size, diff(cdf(breaks))))
  fit <- suppressWarnings(classes = "gsbps_convergence_warning", suppressMessages(
    gsbps_density(counts = counts, breaks = breaks, chains = 1, iter = 1000, warmup = 250, cores = 1)
  ))
  cells <- quantiles_of(cdf, seq(0.005, 0.995, length.out = 41))
  truth <- diff(cdf(cells))
  draws <- diff(t(predict(fit, cells, type = "cdf", draws = TRUE)))
  band <- apply(draws, 1, quantile, c(0.025, 0.975))
  edges <- replace(breaks, c(1, length(breaks)), quantile(fit, 0:1))
  histogram <- diff(approx(edges, c(0, cumsum(counts)) / size, cells, rule = 2)$y)
  far <- quantile(fit, 0.99, interval = "credible")
  c(
    error = sum(abs(rowMeans(draws) - truth)), histogram = sum(abs(histogram - truth)),
    coverage = mean(band[1, ] <= truth & truth <= band[2, ]), far = cdf(far$lower) <= 0.99 && 0.99 <= cdf(far$upper)
  )
}

replicates <- as.integer(c(commandArgs(trailingOnly = TRUE), 10)[1])
runs <- expand.grid(replicate = seq_len(replicates), n = sizes, case = names(cases))
scores <- vapply(seq_len(nrow(runs)), function(i) {
  set.seed(i)
  score_sample(cases[[runs$case[i]]][[1]], cases[[runs$case[i]]][[2]], runs$n[i])
}, numeric(4))
titles <- c(
  error = "Absolute error, summed over the cells", histogram = "The same for the histogram",
  coverage = "Coverage of the cells' 95% intervals", far = "Coverage of the 99th percentile"
)
for (score in names(titles)) {
  means <- tapply(scores[score, ], runs[c("case", "n")], mean)
  cat("\n", titles[[score]], "\n", sep = "")
  print(round(rbind(means, all = colMeans(means)), 3))
}
