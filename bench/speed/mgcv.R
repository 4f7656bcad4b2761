# Time to an exact fit over the time to mgcv's approximation.

cold_script <- function(lines) {
  script <- tempfile(fileext = ".R")
  writeLines(c("data <- data.frame(x = 1:100, y = as.numeric(datasets::discoveries))", lines), script)
  function() stopifnot(system2(file.path(R.home("bin"), "Rscript"), shQuote(script)) == 0)
}

measure_cold <- function() {
  ours <- cold_script("fit <- gsbps::gsbps_fit(y ~ gsbps::ps(x), data, 'negbin')")
  theirs <- cold_script(c(
    "suppressMessages(library(mgcv))", "fit <- gam(y ~ s(x, bs = 'ps', k = 20), nb(), data, method = 'REML')"
  ))
  result("Time over mgcv::gam(), whole cold Rscript", "100 counts", time_ratio(ours, theirs))
}

measure_additive <- function(data = additive_data()) {
  ours <- function() {
    formula <- y ~ z + ps(x1, k = 15) + ps(x2, k = 15) + ps(x3, k = 15) + offset(log(exposure))
    gsbps::gsbps_fit(formula, data, "negbin")
  }
  theirs <- function() {
    formula <- y ~ z + s(x1, bs = "ps", k = 15) + s(x2, bs = "ps", k = 15) + s(x3, bs = "ps", k = 15) +
      offset(log(exposure))
    mgcv::gam(formula, mgcv::nb(), data, method = "REML")
  }
  stopifnot(smallest_ess(ours()) >= 1000)
  result("Time over mgcv::gam(), default fit", "additive", time_ratio(ours, theirs))
}

measure_pima <- function() {
  formula <- type ~ s(glu, k = 20) + s(bmi, k = 20) + s(age, k = 20)
  ours <- function() suppressMessages(gsbps::gsbps_fit(formula, MASS::Pima.tr, "binomial"))
  theirs <- function() mgcv::gam(formula, stats::binomial(), MASS::Pima.tr, method = "REML")
  fit <- ours()
  stopifnot(smallest_ess(fit) >= 1000)
  rbind(
    result("Time over mgcv::gam(), default fit", "Pima", time_ratio(ours, theirs)),
    result("Time over that of the fit", "summary() of Pima", time_ratio(function() summary(fit), ours))
  )
}

# The chains are continued, on the clock, until they do hold 400 effective draws.
measure_million <- function() {
  data <- bernoulli_data(1e6)
  ours <- function() {
    fit <- unwarned(gsbps::gsbps_fit(y ~ ps(x), data, "binomial", chains = 2, iter = 450, warmup = 100))
    while (smallest_ess(fit) < 400) fit <- unwarned(gsbps::gsbps_continue(fit, 100))
  }
  theirs <- function() mgcv::bam(y ~ s(x, bs = "ps", k = 20), stats::binomial(), data, discrete = TRUE)
  result("Time over mgcv::bam(), 400 effective draws", "1e6 rows", time_ratio(ours, theirs, turns = 1))
}
