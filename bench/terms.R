#!/usr/bin/env Rscript
# The cost of surfaces and of random effects with many levels, for docs/speed.md. It takes about five minutes. From the
# repository's root, with gsbps and mgcv installed:
#
#   Rscript bench/terms.R

options(java.parameters = "-Xmx2g")
library(gsbps)

seconds <- function(code) system.time(code)[["elapsed"]]

surface_over_mgcv <- function(seed) {
  set.seed(seed)
  data <- data.frame(x = runif(1000), z = runif(1000))
  data$y <- rnorm(1000, sin(5 * data$x) * cos(4 * data$z) + data$x, 0.5)
  formula <- y ~ te(x, z, k = 10)
  seconds(gsbps_fit(formula, data, gaussian(), seed = seed)) / seconds(mgcv::gam(formula, data = data, method = "REML"))
}

# Each level has 10 rows.
grouped_data <- function(levels) {
  set.seed(1)
  data <- data.frame(x = runif(10 * levels), g = gl(levels, 10))
  own <- rnorm(levels)[data$g] + rnorm(levels)[data$g] * data$x + rnorm(levels, sd = 0.3)[data$g] * sin(5 * data$x)
  transform(data, y = rnorm(10 * levels, sin(6 * data$x) + own, 0.5))
}

# Megabytes: R's peak, and the most of Java's heap that survived a collection.
with_memory <- function(code) {
  pools <- as.list(rJava::J("java.lang.management.ManagementFactory")$getMemoryPoolMXBeans()$toArray())
  lasting <- Filter(function(pool) grepl("Old|Tenured", rJava::.jcall(pool, "S", "getName")), lapply(pools, as_pool))
  rJava::.jcall("java/lang/System", "V", "gc")
  for (pool in lasting) rJava::.jcall(pool, "V", "resetPeakUsage")
  java <- function() sum(vapply(lasting, peak_bytes, 0)) / 2^20
  before <- sum(gc(reset = TRUE)[, 2]) + java()
  c(seconds = seconds(code), megabytes = sum(gc()[, 6]) + java() - before)
}

as_pool <- function(pool) rJava::.jcast(pool, "java/lang/management/MemoryPoolMXBean")

peak_bytes <- function(pool) {
  rJava::.jcall(rJava::.jcall(pool, "Ljava/lang/management/MemoryUsage;", "getPeakUsage"), "J", "getUsed")
}

default_fit <- function(formula, data) {
  cost <- with_memory(fit <- gsbps_fit(formula, data, gaussian(), seed = 1))
  c(cost, iterations = end(fit))
}

ten_times <- function(formula, levels) {
  default_fit(formula, grouped_data(levels))
  costs <- rbind(default_fit(formula, grouped_data(levels)), default_fit(formula, grouped_data(10 * levels)))
  cat("\n", deparse(formula), "\n")
  print(round(rbind(`rownames<-`(costs, levels * c(1, 10)), ratio = costs[2, ] / costs[1, ]), 1))
}

for (warming in 1:2) surface_over_mgcv(0)
cat("A 10 by 10 surface on 1,000 rows, over mgcv:", round(sort(vapply(1:7, surface_over_mgcv, 0)), 1), "\n")

ten_times(y ~ s(x) + (1 + x | g), 200)
ten_times(y ~ s(x) + s(x, g, bs = "fs", k = 6), 100)

set.seed(1)
pupils <- data.frame(x = runif(20000), class = gl(2000, 10), school = gl(400, 50), town = sample(400, 20000, TRUE))
pupils$y <- with(pupils, rnorm(20000, sin(6 * x) + rnorm(2000, sd = 0.5)[class] + rnorm(400, sd = 0.5)[school]))
cat("\n2,000 classes in 400 schools, and crossed with 400 towns\n")
print(round(rbind(
  nested = default_fit(y ~ s(x) + (1 | school / class), pupils),
  crossed = default_fit(y ~ s(x) + (1 | class) + (1 | town), transform(pupils, y = y + rnorm(400, sd = 0.5)[town]))
), 1))
