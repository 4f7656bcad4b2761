# How long the chains run, and from where.

# `warmup` iterations, then enough to keep `draws` in all and at least `chain_draws` in each chain.
# Of a short run, warm-up takes at most `warmup_share`. The Gibbs sampler's lengths are the paper's.
default_runs <- list(
  blocked = list(warmup = 250L, warmup_share = 1 / 2, draws = 4000, chain_draws = 1000, lengthens = TRUE),
  gibbs = list(warmup = 5000L, warmup_share = 1 / 3, draws = 0, chain_draws = 10000, lengthens = FALSE)
)

# A default run may double this often, so to 32 times its length.
most_doublings <- 5L

#' Validate the arguments of `gsbps_fit()` that are about the run; NULL asks for the default
#'
#' @param ... Refused.
#' @param caller String, the public function that got the arguments.
#' @return List of the clean arguments and `doublings`, how often the run may yet double its length.
#' @noRd
run_settings <- function(sampler = names(default_runs), chains = 4, iter = NULL, warmup = NULL, thin = 1, seed = NULL,
                         cores = NULL, init = NULL, progress = interactive(), control = gsbps_control(), ...,
                         caller = "gsbps_fit") {
  known <- c(names(formals(get0(caller, topenv(), mode = "function"))), names(formals(run_settings)))
  check_no_extras(dot_names(...), setdiff(known, "caller"), caller)
  sampler <- check_choice(sampler, "sampler", names(default_runs))
  chains <- check_whole(chains, "chains", highest = limits$chains)
  thin <- check_whole(thin, "thin", highest = limits$iterations)
  settings <- c(
    list(sampler = sampler, chains = chains, thin = thin),
    run_length(default_runs[[sampler]], chains, iter, warmup, thin),
    list(init = init_by_chain(init, chains), control = check_control(control)),
    session_settings(cores, progress)
  )
  check_run_size(settings)
  c(settings, list(seed = choose_seed(seed)))
}

#' The settings that never change the draws, and that a fit therefore does not store
#' @noRd
session_settings <- function(cores, progress) {
  list(cores = if (!is.null(cores)) check_whole(cores, "cores"), progress = check_flag(progress, "progress"))
}

#' @param default An element of `default_runs`.
#' @noRd
run_length <- function(default, chains, iter, warmup, thin) {
  if (!is.null(warmup)) warmup <- check_whole(warmup, "warmup", 0, limits$iterations)
  if (is.null(iter)) return(default_length(default, chains, warmup, thin))
  iter <- check_whole(iter, "iter", highest = limits$iterations)
  if (is.null(warmup)) warmup <- min(default$warmup, as.integer(iter * default$warmup_share))
  if (iter <= warmup) stop_argument("iter", paste0("more than `warmup` (", warmup, "), which it includes"), iter)
  if (iter - warmup < thin) {
    stop_argument("thin", paste0("at most the number of iterations after warm-up (", iter - warmup, ")"), thin)
  }
  list(iter = iter, warmup = warmup, doublings = 0L)
}

default_length <- function(default, chains, warmup, thin) {
  if (is.null(warmup)) warmup <- default$warmup
  iter <- warmup + thin * max(default$chain_draws, ceiling(default$draws / chains))
  check_limit(iter, "iterations", advice = "Lower `thin` or `warmup`.")
  list(iter = as.integer(iter), warmup = warmup, doublings = if (default$lengthens) most_doublings else 0L)
}

draws_per_chain <- function(settings) {
  (settings$iter - settings$warmup) %/% settings$thin
}

#' @param parameters Number of parameters, once the model is known.
#' @noRd
check_run_size <- function(settings, parameters = 1) {
  draws <- as.numeric(settings$chains) * draws_per_chain(settings)
  advice <- "Raise `thin`, or lower `iter` or `chains`."
  check_limit(draws, "draws", "kept draws", advice)
  check_limit(draws * parameters, "numbers", "stored numbers (kept draws times parameters)", advice)
}

#' Only a missing seed touches R's random numbers
#' @noRd
choose_seed <- function(seed) {
  if (is.null(seed)) return(sum(floor(stats::runif(2) * 2^24) * c(2^24, 1)))
  if (!(is_number(seed) && seed == round(seed) && abs(seed) < 2^53)) {
    stop_argument("seed", "NULL or a whole number of at most 15 digits", seed)
  }
  as.numeric(seed)
}

#' The settings as a fit stores them, with the starting values on the sampler's scale
#' @noRd
settings_for_model <- function(settings, model) {
  check_run_size(settings, length(parameter_names(model)))
  convert <- function(set) if (length(set) > 0) unname(to_sampler_scale(model, set))
  settings["init"] <- list(if (!is.null(settings$init)) lapply(settings$init, convert))
  settings[setdiff(names(settings), c("cores", "progress"))]
}

#' The number of threads to use, in a process whose JVM runs
#'
#' @param cores Integer, or NULL for the default.
#' @param processors Integer, how many the machine offers.
#' @noRd
choose_cores <- function(cores, processors = jvm$processors) {
  if (is.null(cores)) {
    option <- suppressWarnings(as.integer(getOption("mc.cores", NA)[1]))
    cores <- if (is_forked_child()) 1L else if (isTRUE(option >= 0)) max(option, 1L) else processors
    if (under_check()) cores <- min(cores, 2L)
  }
  min(cores, processors)
}
