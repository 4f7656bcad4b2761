#' Convergence warnings
#'
#' Every fit checks its own chains. If they cannot be relied on, it gives a warning of class
#' `gsbps_convergence_warning` that names the worst parameter and what to do. The fit is still returned.
#'
#' @section The check:
#' For each parameter it computes the rank-normalised split R-hat and the bulk and tail effective sample sizes (ESS) of
#' Vehtari et al. (2021). It warns if
#'
#' * some ESS is below 400: means and interval limits would change noticeably with the seed;
#' * some R-hat is above 1.05: the chains, or the halves of one chain, disagree; or
#' * these cannot be computed, because the chains are very short or a parameter never moved.
#'
#' The stricter bound of 1.01 on R-hat is not used, because among hundreds of well mixed parameters a few pass it by
#' chance. Chains that disagree by less than 1.05 still lower the ESS, and are caught by that. A long run is checked on
#' evenly spaced draws and with ranks grouped into bins, to keep the check cheap, so its figures differ a little from
#' those of `summary()`.
#'
#' @section Runs that lengthen themselves:
#' If you give no `iter`, the default sampler doubles its run, and its thinning, until every ESS is about 1,200 or
#' more. It stops at 32 times the first length, or before the arithmetic of all chains passes about a minute of one
#' core. The sampler counts that work as it goes, and does not read a clock, so a seed gives the same draws on a fast
#' machine and a slow one. A warning from a default run therefore suggests a posterior that is hard to sample.
#'
#' The length and the thinning of a default run thus depend on its own draws, and can differ from seed to seed. A rule
#' that stops once the draws look good can bias them slightly. Give `iter` for a length that is fixed in advance, as in
#' a simulation study.
#'
#' @section Several modes:
#' A seasonal series can be a trend in much noise or a wavy curve in little. Every fit searches for such modes of the
#' smoothness and starts its chains in different ones. The default sampler jumps between them, so the draws may hold
#' both kinds of curve. `sampler = "gibbs"` cannot jump. It warns if its chains stay apart, or if, for lack of
#' chains or because of an `init`, they did not start in every mode.
#'
#' @section What to do:
#' 1. Run longer. `fit <- gsbps_continue(fit, iter)` adds to the chains that you have, and the warning suggests how
#'    many iterations.
#' 2. With `sampler = "gibbs"`, switch to the default sampler. Moving one coefficient at a time is slow when the curve
#'    is smooth, and both samplers have the same posterior.
#' 3. Look at the chains, for example with `coda::traceplot(fit[, "lambda"])`. If they drift at first, raise `warmup`
#'    or drop your `init`.
#' 4. If the chains stay apart or wander, the data probably do not determine the model. Typical causes are counts that
#'    are nearly all zero, successes perfectly separated from failures, and terms that carry the same information.
#'    Simplify the model, or give a firmer prior with [gsbps_prior()].
#'
#' To silence only this warning, as for a deliberately short run, use
#' `suppressWarnings(..., classes = "gsbps_convergence_warning")`.
#'
#' @references Vehtari, A., Gelman, A., Simpson, D., Carpenter, B. and Buerkner, P.-C. (2021). Rank-normalization,
#'   folding, and localization: an improved R-hat for assessing convergence of MCMC. *Bayesian Analysis*, 16, 667-718.
#' @name gsbps_convergence
NULL

lowest_ess <- 400
highest_rhat <- 1.05

# A default run doubles until every parameter has this many effective draws, by an estimate that is itself noisy;
# the margin keeps the truth above 1,000.
target_ess <- 1200

# Thinning a longer run to this many draws, or up to twice as many, loses nothing against thresholds near 1,000.
checked_draws <- 4000
checked_draws_per_chain <- 250

#' R-hat and ESS of every parameter, from evenly spaced draws
#'
#' @param chains List of matrices of draws by parameters.
#' @return Matrix of parameters by `rhat`, `ess_bulk` and `ess_tail`. The ESS of a long run is a lower bound.
#' @noRd
diagnose_chains <- function(bridge, chains) {
  force(bridge) # making it may be what starts the JVM, whose heap is read below
  count <- nrow(chains[[1]])
  step <- max(1, min((count * length(chains)) %/% checked_draws, count %/% checked_draws_per_chain))
  rows <- seq.int(step, count, by = step)
  # A block of columns takes at most 8 MB, and a small share of a small heap.
  width <- max(1, min(2^20, jvm$heap / 256) %/% (length(rows) * length(chains)))
  parameters <- ncol(chains[[1]])
  blocks <- lapply(seq.int(1, parameters, by = width), function(first) {
    columns <- first:min(first + width - 1, parameters)
    java_diagnostics(bridge, lapply(chains, function(draws) draws[rows, columns, drop = FALSE]))
  })
  structure(do.call(rbind, blocks), dimnames = list(colnames(chains[[1]]), c("rhat", "ess_bulk", "ess_tail")))
}

#' The smaller of each parameter's two ESS; 0 where one cannot be computed
#' @noRd
parameter_ess <- function(diagnostics) {
  ess <- pmin(diagnostics[, "ess_bulk"], diagnostics[, "ess_tail"])
  stats::setNames(replace(ess, is.na(ess), 0), rownames(diagnostics))
}

#' @param diagnostics Matrix from `diagnose_chains()`.
#' @noRd
smallest_ess <- function(diagnostics) {
  min(parameter_ess(diagnostics))
}

has_converged <- function(fit) {
  info <- fit_info(fit)
  smallest_ess(info$diagnostics) >= lowest_ess && isTRUE(all(info$diagnostics[, "rhat"] <= highest_rhat)) &&
    !isTRUE(info$may_miss_modes)
}

warn_if_unconverged <- function(fit) {
  if (has_converged(fit)) return(invisible())
  info <- fit_info(fit)
  advice <- if (isTRUE(info$may_miss_modes)) {
    "Use `sampler = \"blocked\"`, which jumps between them."
  } else {
    convergence_advice(info$settings, smallest_ess(info$diagnostics))
  }
  warn_gsbps(
    "The chains have not converged: ", convergence_symptoms(info), ".\n", advice, " See ?gsbps_convergence.",
    class = "gsbps_convergence_warning"
  )
}

#' @param info List from `fit_info()`.
#' @noRd
convergence_symptoms <- function(info) {
  if (isTRUE(info$may_miss_modes)) return("the smoothness has several modes, and they did not start in each")
  diagnostics <- info$diagnostics
  ess <- parameter_ess(diagnostics)
  slowest <- names(ess)[which.min(ess)]
  if (min(ess) == 0) return(paste0("`", slowest, "` has too few distinct draws to judge"))
  rhat <- replace(diagnostics[, "rhat"], is.na(diagnostics[, "rhat"]), Inf)
  symptoms <- c(
    if (min(ess) < lowest_ess) {
      sprintf("`%s` has %.0f effective draws (%.0f needed)", slowest, floor(min(ess)), lowest_ess)
    },
    if (max(rhat) > highest_rhat) {
      sprintf("R-hat of `%s` is %.3f (at most %.2f allowed)", names(ess)[which.max(rhat)], max(rhat), highest_rhat)
    }
  )
  paste(symptoms, collapse = ", and ")
}

#' Suggests the further iterations that would reach the target, within reason, since a tiny ESS is a poor estimate
#' @noRd
convergence_advice <- function(settings, ess) {
  times <- min(max(target_ess / ess - 1, 1), 20)
  more <- min(max(signif(times * (settings$iter - settings$warmup), 1), 1000), limits$iterations - settings$iter)
  paste0(
    "Run them longer with `fit <- gsbps_continue(fit, iter = ", sprintf("%.0f", more), ")`",
    if (settings$sampler == "gibbs") ", or use `sampler = \"blocked\"`, which mixes much faster", "."
  )
}
