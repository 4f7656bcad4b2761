#!/usr/bin/env Rscript
# How the time of a fit grows with the levels of a factor `by`, for docs/speed.md. It takes about a minute. From the
# repository's root, with gsbps installed:
#
#   Rscript bench/levels.R

library(gsbps)

# Processor time of a default fit, the median of three seeds. Each level has 50 rows.
fit_seconds <- function(levels) {
  set.seed(1)
  data <- data.frame(x = runif(50 * levels), f = gl(levels, 50))
  data$y <- rpois(nrow(data), exp(1 + sin(6 * data$x) + rnorm(levels, sd = 0.3)[data$f]))
  median(vapply(1:3, function(seed) {
    time <- system.time(gsbps_fit(y ~ ps(x, k = 10, by = f), data, seed = seed))
    time[["user.self"]] + time[["sys.self"]]
  }, 0))
}

levels <- c(8, 14, 16, 32, 64)
for (warming in 1:3) fit_seconds(levels[1])
seconds <- vapply(levels, fit_seconds, 0)
print(data.frame(levels, seconds, ratio = signif(seconds / seconds[1], 2)), row.names = FALSE)
