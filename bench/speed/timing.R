# What every part of the speed benchmark measures with.

seconds <- function(code) {
  gc()
  start <- Sys.time()
  force(code)
  as.numeric(Sys.time() - start, units = "secs")
}

# The two take turns, after an untimed turn each, so that a noisy machine treats them alike.
time_ratio <- function(ours, theirs, turns = 5) {
  times <- replicate(turns + 1, c(seconds(ours()), seconds(theirs())))[, -1, drop = FALSE]
  stats::median(times[1, ]) / stats::median(times[2, ])
}

# The smaller of bulk and tail ESS, for the worst variable of anything that the posterior package reads.
smallest_ess <- function(draws) {
  draws <- unclass(posterior::as_draws_array(draws))
  min(apply(draws, 3, function(x) min(posterior::ess_bulk(x), posterior::ess_tail(x))))
}

# Short runs are timed on purpose, and their ESS is measured here.
unwarned <- function(code) {
  suppressWarnings(code, classes = "gsbps_convergence_warning")
}

# Past this ratio the other sampler hardly moves, and so small an ESS cannot be estimated.
largest_ess_ratio <- 1000
efficiency_prefix <- "ESS per second over "

# The ratio is Inf where the other sampler does not mix.
result <- function(measure, case, ratio) {
  if (startsWith(measure, efficiency_prefix) && !isTRUE(ratio <= largest_ess_ratio)) ratio <- Inf
  message(sprintf("%-55s %-12s %12s", measure, case, show_ratio(ratio)))
  data.frame(measure = measure, case = case, ratio = ratio)
}

show_ratio <- function(ratio) {
  ifelse(is.infinite(ratio), "does not mix", trimws(formatC(signif(ratio, 2), format = "fg", big.mark = ",")))
}
