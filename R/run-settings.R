#' Constants of the published sampler
#'
#' Sets the constants of adaptive rejection sampling (ARS) and of Griddy-Gibbs. The defaults are those of Gressani and
#' Eilers (2024). They matter mainly for `sampler = "gibbs"`; the default sampler needs no tuning.
#'
#' The ARS constants change only the speed. The grid changes the draws: the paper's grid is discrete and leaves out the
#' tails beyond `grid_cutoff`, so it narrows a posterior slightly.
#'
#' @param ars_spread Positive number, the paper's \eqn{c}. The first hull spans this many standard deviations on each
#'   side of the conditional mode.
#' @param ars_points Whole number from 2 to 50, the number of points in the first hull.
#' @param bracket_margin Positive number, the paper's \eqn{\kappa}. It widens the bracket in which the mode is sought.
#' @param grid_points Whole number from 5 to 10,000, the number of points in a Griddy-Gibbs grid.
#' @param grid_cutoff Negative number, the paper's \eqn{c_f}. The grid grows until the log density is this far below
#'   its value at the mode.
#' @param grid String. `"even"` is the paper's grid of equidistant points, of which one is drawn. `"dense"` puts more
#'   points where the mass is and draws between them, so that draws are continuous.
#' @param ... Not used; a misspelt argument is an error.
#' @return A list of class `gsbps_control`, for the `control` argument of [gsbps_fit()].
#' @references Gressani, O. and Eilers, P. H. C. (2024). Gibbs sampling for Bayesian P-splines.
#'   \doi{10.48550/arXiv.2406.03336}
#' @examples
#' gsbps_control(grid = "dense", grid_cutoff = log(1e-6))
#' @export
gsbps_control <- function(ars_spread = 2, ars_points = 5, bracket_margin = 1, grid_points = 100,
                          grid_cutoff = log(0.01), grid = c("even", "dense"), ...) {
  check_no_extras(dot_names(...), names(formals(gsbps_control)), "gsbps_control")
  if (!(is_number(grid_cutoff) && grid_cutoff < 0)) {
    stop_argument("grid_cutoff", "a negative number, such as log(0.01)", grid_cutoff)
  }
  control <- list(
    ars_spread = check_positive(ars_spread, "ars_spread"),
    ars_points = check_points(ars_points, "ars_points", 2, 50),
    bracket_margin = check_positive(bracket_margin, "bracket_margin"),
    grid_points = check_points(grid_points, "grid_points", 5, 10000),
    grid_cutoff = as.numeric(grid_cutoff),
    grid = check_choice(grid, "grid", c("even", "dense"))
  )
  structure(control, class = "gsbps_control")
}

check_points <- function(value, name, lowest, highest) {
  if (is_number(value) && value > highest) stop_argument(name, paste("at most", show_count(highest)), value)
  check_whole(value, name, lowest)
}

#' @export
print.gsbps_control <- function(x, ...) {
  cat(paste(format(names(x)), vapply(x, format, "", digits = 4)), sep = "\n")
  invisible(x)
}

#' @param control A `gsbps_control`, or a list of the arguments for one, as `glm()` allows.
#' @noRd
check_control <- function(control) {
  if (!is.list(control)) stop_argument("control", "made by gsbps_control()", control)
  do.call(gsbps_control, unclass(control), quote = TRUE)
}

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
