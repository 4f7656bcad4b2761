quick_grouped <- function(..., iter = 500) {
  arguments <- list(..., chains = 2, iter = iter, warmup = 250, seed = 1, cores = 1)
  suppressMessages(ignoring_convergence(do.call("gsbps_density", arguments)))
}

# Differences of the columns' means in Monte Carlo standard errors.
mean_gaps <- function(a, b) {
  errors <- function(draws) apply(draws, 2, function(column) posterior::mcse_mean(matrix(column, ncol = 2)))
  (colMeans(a) - colMeans(b)) / sqrt(errors(a)^2 + errors(b)^2)
}

gamma_breaks <- c(0, 1, 2, 3, 4, 6, Inf)
gamma_counts <- round(1e4 * diff(pgamma(gamma_breaks, 3)))
gamma_fit <- quick_grouped(counts = gamma_counts, breaks = gamma_breaks, iter = 1250)

test_that("narrow classes give the posterior of the binned sample", {
  x <- ideal_sample(qbeta, 400, 2, 3)
  breaks <- seq(0, 1, 0.01)
  binned <- quick_grouped(x, k = 12, binwidth = 0.01, range = 0:1, adaptive = FALSE, iter = 1250)
  grouped <- quick_grouped(counts = bin_counts_of(binned), breaks = breaks, k = 12, adaptive = FALSE, iter = 1250)
  draws <- lapply(list(binned, grouped), predict, c(0.1, 0.3, 0.5, 0.7, 0.9), draws = TRUE)
  expect_lt(max(abs(mean_gaps(draws[[1]], draws[[2]]))), 4)
  squares <- lapply(draws, function(values) scale(values, scale = FALSE)^2)
  expect_lt(max(abs(mean_gaps(squares[[1]], squares[[2]]))), 4)
})

test_that("with three classes, both samplers give the Dirichlet distribution of their probabilities", {
  # A flat prior of the parabola is nearly flat in the log probabilities. What it lacks is worth a count or two, so
  # the counts must be large for that to vanish in the Monte Carlo error.
  shares <- c(0.3, 0.5, 0.2)
  counts <- 1e5 * shares
  for (sampler in c("blocked", "gibbs")) {
    fit <- quick_grouped(counts = counts, breaks = 0:3, k = 5, adaptive = FALSE, sampler = sampler, iter = 4250)
    draws <- t(diff(t(predict(fit, 0:3, type = "cdf", draws = TRUE))))
    errors <- function(measure) apply(draws, 2, function(column) measure(matrix(column, ncol = 2)))
    expect_lt(max(abs(colMeans(draws) - shares) / errors(posterior::mcse_mean)), 4)
    expect_lt(max(abs(apply(draws, 2, sd) - sqrt(shares * (1 - shares) / (1e5 + 1))) / errors(posterior::mcse_sd)), 4)
  }
})

test_that("the fitted counts are the density's integrals over the classes, and agree with the data", {
  means <- predict.gsbps(gamma_fit, draws = TRUE)
  probabilities <- t(diff(t(predict(gamma_fit, gamma_breaks, type = "cdf", draws = TRUE))))
  expect_equal(unname(means / rowSums(means)), probabilities, tolerance = 1e-5)
  expect_lt(max(abs(residuals(gamma_fit, "pearson"))), 1)
  expect_equal(row.names(model.frame(gamma_fit)), c("0 to 1", "1 to 2", "2 to 3", "3 to 4", "4 to 6", "6+"))
})

test_that("the band holds the truth within and beyond the classes, and the open tail falls", {
  x <- qgamma(ppoints(30), 3)
  band <- predict(gamma_fit, x, interval = "credible")
  expect_true(all(band$lower < dgamma(x, 3) & dgamma(x, 3) < band$upper))
  tail <- predict(gamma_fit, seq(6, quantile(gamma_fit, 1), length.out = 10))
  expect_true(all(diff(tail) < 0))
  expect_lt(tail[10], tail[1] / 50)
})

test_that("a range beyond closed classes is known to be empty", {
  fit <- quick_grouped(counts = c(200, 300, 300, 200), breaks = 0:4, range = c(-1, 5))
  expect_lt(1 - diff(predict(fit, c(0, 4), type = "cdf")), 0.01)
  expect_equal(nobs(fit), 4)
})

test_that("a bar's area is its class's share", {
  bars <- density_panel(gamma_fit, "density", "none", 0.95, quantile(gamma_fit, 0:1))$layers[[1]]
  expect_equal(bars$width * bars$y, gamma_counts / sum(gamma_counts))
  expect_equal(bars$x - bars$width / 2, gamma_breaks[-7])
  expect_output(print(gamma_fit), "Classes: 5 of width 1 to 2, and the open \"6\\+\"")
})

test_that("every verb works, on numbers and on dates", {
  grDevices::pdf(NULL)
  on.exit(grDevices::dev.off())
  dated <- quick_grouped(counts = c(8, 30, 41, 12), breaks = as.Date("2024-01-01") + c(0, 31, 60, 91, Inf))
  for (fit in list(gamma_fit, dated)) {
    results <- every_verb(fit)
    expect_equal(nrow(results$simulate), sum(bin_counts_of(fit)))
    expect_length(results$residuals, length(bin_counts_of(fit)))
    expect_silent(plot(fit, type = "cdf"))
  }
  expect_s3_class(quantile(dated), "Date")
})
