# Fits the data sets of helper-generated-data.R, and judges how each fit ended.

generated_runs <- list(
  default = list(),
  short = list(chains = 2, iter = 310, warmup = 250),
  gibbs = list(sampler = "gibbs", chains = 1, iter = 90)
)

# Seconds of processor time after which a fit counts as hung.
longest_generated_fit <- 120

fit_generated <- function(case, run = generated_runs[[case$run]], seed = case$seed) {
  setTimeLimit(cpu = longest_generated_fit)
  on.exit(setTimeLimit())
  family <- c(generated_families, lapply(generated_responses, `[[`, "family"))[[case$family]]
  model <- list(case$formula, case$data, family, weights = quote(w))
  suppressMessages(do.call(gsbps_fit, c(model, run, seed = seed, cores = 1, progress = FALSE)))
}

#' Fit one data set
#'
#' @param seed Whole number.
#' @param compare Logical: also run ten times as long?
#' @param oracle Logical: also hold the fit against `grid_oracle()`, if that covers it?
#' @return Data frame of one row. `outcome` is "clean", "warned", "refused" (see `is_fair_refusal()`) or
#'   "fault"; `detail` has the warnings' classes or the error's text; `distance` is that of `distance_between()`, and
#'   the last columns are those of `oracle_verdict()`.
try_generated <- function(seed, compare = FALSE, oracle = compare) {
  case <- generated_case(seed)
  start <- processor_seconds()
  result <- generated_outcome(case)
  seconds <- processor_seconds() - start
  distance <- NA_real_
  if (compare && !is.null(result$fit)) {
    longer <- generated_outcome(case, longer_run(result$fit), -seed)
    if (is.null(longer$fit)) result <- longer else distance <- distance_between(result$fit, longer$fit)
  }
  data.frame(
    case[c("seed", "family", "terms", "run")],
    hazards = paste(case$hazards, collapse = " "), rows = nrow(case$data), result[c("outcome", "detail")],
    apart = if (is.null(result$fit)) NA else chains_apart(result$fit),
    seconds = round(seconds, 3), distance = round(distance, 2), oracle_verdict(case, if (oracle) result$fit)
  )
}

# Two lambdas beside a family's parameter take too long, unless the coefficients integrate out in closed form.
oracle_covers <- function(case) {
  covered <- c("smooth", "cyclic", if (case$family == "gaussian") c("additive", "by_factor"))
  length(case$hazards) == 0 && case$terms %in% covered && case$family %in% names(generated_families)
}

#' A list of `oracle_distance`, in the unit of `distance_between()`, and `minor_share`, the mass outside the main mode
#'
#' @param fit A fit of the case, or NULL, for which both are NA.
oracle_verdict <- function(case, fit) {
  if (is.null(fit) || !oracle_covers(case)) return(list(oracle_distance = NA_real_, minor_share = NA_real_))
  oracle <- grid_oracle(case$formula, case$data, case$family)
  main <- vapply(seq_along(oracle$axes), function(axis) max(oracle_shares(oracle, axis)), 0)
  list(oracle_distance = round(distance_from_oracle(fit, oracle, lowest_ess), 2), minor_share = round(1 - min(main), 3))
}

#' Which rows from `try_generated()` disagree with a longer run or the oracle, and yet gave no warning
is_silently_wrong <- function(results) {
  distance <- pmax(results$distance, results$oracle_distance, 0, na.rm = TRUE)
  distance > monte_carlo_bound & !grepl("gsbps_convergence_warning", results$detail, fixed = TRUE)
}

# How far the best chain's mean log posterior is above the worst one's: a few units, unless one is lost.
chains_apart <- function(fit) {
  signif(diff(range(colMeans(fit_info(fit)$log_posterior))), 2)
}

processor_seconds <- function() {
  sum(proc.time()[c("user.self", "sys.self")])
}

generated_outcome <- function(case, ...) {
  warned <- character()
  note <- function(warning) {
    if (!inherits(warning, "gsbps_warning")) stop("A foreign warning: ", conditionMessage(warning))
    warned <<- c(warned, class(warning)[1])
    invokeRestart("muffleWarning")
  }
  tryCatch({
    fit <- withCallingHandlers(check_finite_fit(fit_generated(case, ...)), warning = note)
    list(fit = fit, outcome = if (length(warned) > 0) "warned" else "clean", detail = paste(warned, collapse = " "))
  }, error = function(error) {
    outcome <- if (is_fair_refusal(error)) "refused" else "fault"
    list(outcome = outcome, detail = gsub("\\s+", " ", conditionMessage(error)))
  })
}

# A posterior can lie beyond the range of a double on the scale of the response, but fitted() must then say so.
check_finite_fit <- function(fit) {
  if (!all(is.finite(pooled_draws(fit)))) stop("Some draws are not finite.")
  told <- FALSE
  values <- withCallingHandlers(suppressMessages(fitted(fit)), gsbps_overflow_warning = function(warning) told <<- TRUE)
  if (anyNA(values) || (any(is.infinite(values)) && !told)) stop("Some fitted values are not finite.")
  fit
}

# All that can be wrong with a generated data set: a variable is constant, has too few values or repeats another, no
# row shows an event, a value or a second trial, or events pile up at a few times.
is_fair_refusal <- function(error) {
  fair <- c(
    "must vary", "at least two", "at least 3 distinct", "follows from its other columns", "each time once",
    "of several times", "has no events", "has no rows at", "on one side in every row", "is a single trial",
    "too few for a smooth hazard"
  )
  inherits(error, "gsbps_error") && grepl(paste(fair, collapse = "|"), conditionMessage(error))
}

# Ten times the iterations, from 10,000 to 400,000 in all, after four times the warm-up and by the default sampler.
longer_run <- function(fit) {
  settings <- fit_info(fit)$settings
  kept <- min(max(10 * settings$chains * (settings$iter - settings$warmup), 1e4), 4e5) / 4
  list(chains = 4, warmup = 1000, iter = 1000 + kept, thin = kept %/% 2500)
}

#' The largest error in a fit's 5%, 50% and 95% points of any parameter, taking those of a longer run as true
#'
#' A fit that does not warn promises `lowest_ess` effective draws, so the unit is the standard error of a proportion
#' among that many.
distance_between <- function(fit, longer) {
  levels <- c(0.05, 0.5, 0.95)
  draws <- pooled_draws(fit)
  truth <- pooled_draws(longer)
  errors <- vapply(seq_len(ncol(draws)), function(j) {
    points <- stats::quantile(truth[, j], levels, names = FALSE)
    colMeans(outer(draws[, j], points, "<=")) - colMeans(outer(truth[, j], points, "<="))
  }, levels)
  max(abs(errors) / sqrt(levels * (1 - levels) / lowest_ess))
}
