# Effective draws per second of the default sampler over those of other samplers: one chain on one core each.

fit_case <- function(case, ...) {
  response <- if (case$family == "binomial") quote(cbind(y, trials - y)) else quote(y)
  formula <- eval(bquote(.(response) ~ ps(x, k = .(case$k), order = .(case$order), range = .(case$range))))
  prior <- gsbps::gsbps_prior(a_delta = case$a_delta, b_delta = case$a_delta)
  unwarned(gsbps::gsbps_fit(formula, case$data, case$family, prior, chains = 1, cores = 1, ...))
}

# gsbps is charged its whole call, in a warm JVM.
gsbps_efficiency <- function(case, sampler, seeds) {
  fit_case(case, sampler = sampler, iter = 21000, warmup = 1000, seed = 0)
  stats::median(vapply(seeds, function(seed) {
    time <- seconds(fit <- fit_case(case, sampler = sampler, iter = 21000, warmup = 1000, seed = seed))
    smallest_ess(fit) / time
  }, 0))
}

# `peers` is a named list of functions as in stan.R and jags.R.
measure_efficiency <- function(peers) {
  cases <- single_smooth_cases()
  do.call(rbind, Map(function(case, name) {
    ours <- gsbps_efficiency(case, "blocked", 1:5)
    theirs <- vapply(peers, function(peer) {
      run <- peer(case, case_basis(case), case_penalty(case))
      smallest_ess(run$draws) / run$seconds
    }, 0)
    theirs["the published sampler"] <- gsbps_efficiency(case, "gibbs", 1)
    do.call(rbind, Map(result, paste0(efficiency_prefix, names(theirs)), name, ours / theirs))
  }, cases, names(cases)))
}

# estimRmcmc() returns no draws, so times are compared: for the same model, and for each package's default. The seed
# changes from turn to turn, and with it the length of a default run.
measure_epilps <- function() {
  zika <- EpiLPS::zika2015
  day <- as.numeric(zika$dates - min(zika$dates)) + 1
  cases <- replace(numeric(max(day)), day, zika$incidence)
  ours <- function(...) function() suppressMessages(gsbps::gsbps_rt(cases, zika$si, ...))
  theirs <- function() utils::capture.output(EpiLPS::estimRmcmc(cases, zika$si, progressbar = FALSE))
  measure <- "Time over EpiLPS::estimRmcmc() on zika"
  rbind(
    result(measure, "the same model", time_ratio(ours(model = "curve", k = 30), theirs, turns = 3)),
    result(measure, "default", time_ratio(ours(), theirs, turns = 7))
  )
}
