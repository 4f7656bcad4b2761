#' Fit a Bayesian P-spline model
#'
#' Draws from the exact posterior of a model with smooth terms, linear terms and random effects. With the defaults
#' there is nothing to tune: the chains run until each parameter has about 1,000 effective draws or more, and a fit
#' that has not converged warns and says what to do (see [gsbps_convergence]).
#'
#' @section Samplers:
#' `"gibbs"` is the sampler of Gressani and Eilers (2024). It draws one coefficient at a time, by adaptive rejection
#' sampling or Griddy-Gibbs, and by default runs the paper's 15,000 iterations with 5,000 of warm-up. `"blocked"` adds
#' moves of whole curves and of their smoothness. It has the same posterior and mixes far faster. By default it warms
#' up for 250 iterations, keeps 4,000 draws (at least 1,000 a chain), and runs longer if it needs to.
#'
#' @section Interrupting:
#' Ctrl-C or Esc stops a run at once, and with it any loop or script around it. The draws so far are kept:
#' [gsbps_continue()] returns them or finishes the run.
#'
#' @param formula A formula as for [glm()], whose right side may also hold [ps()] and [re()] terms, and those of
#'   mgcv and lme4; see [gsbps_formula]. Or a list of formulas, of which the later ones describe the family's
#'   parameters, as in `list(y ~ ps(x), sigma ~ ps(x))`. [gsbps_family] has these, and the forms of the response.
#' @param data A data frame or list. Variables that it lacks are taken from the environment of `formula`.
#' @param family A family object of [glm()] or mgcv, such as `binomial("probit")`, or a string such as `"negbin"`,
#'   `"ordinal"` or `"cox"`. [gsbps_family] lists the families and their links.
#' @param prior An object from [gsbps_prior()].
#' @param sampler String, `"blocked"` or `"gibbs"`.
#' @param chains Whole number of chains.
#' @param iter Whole number of iterations of each chain, including `warmup`. If it is given, the run has exactly that
#'   length. Otherwise the default sampler decides from its own draws when to stop, so the length and the thinning can
#'   differ from seed to seed; see [gsbps_convergence].
#' @param warmup Whole number of first iterations to discard. The default is 250 but at most half of `iter`; for
#'   `"gibbs"` it is 5,000 but at most a third.
#' @param thin Whole number; every `thin`-th iteration after warm-up is kept.
#' @param seed Whole number, or `NULL` to let [set.seed()] govern the fit. A given seed leaves R's random numbers alone.
#'   The same seed gives the same draws on any number of cores.
#' @param cores Whole number, the most threads that run chains. The default is `getOption("mc.cores")` if that is set,
#'   and otherwise the number of processors.
#' @param init Starting values: a named list or vector such as `list(lambda = 10, "theta[2]" = 0)`, with the names of
#'   the draws, or a list of one such set for each chain. Parameters that are left out start at their defaults.
#' @param progress `TRUE` or `FALSE`, whether a long run shows a progress bar.
#' @param weights,offset Numeric vectors with one value a row, looked up in `data` first, as for [glm()].
#'   What a weight means depends on the family; see [gsbps_family]. Rows of weight 0 are ignored. An offset is on the
#'   scale of the link, as in `log(exposure)`, and belongs to the first formula.
#' @param subset Logical or integer vector of the rows to use, looked up in `data` first.
#' @param na.action A function or its name, as for [glm()]. By default rows with missing values are left out.
#' @param control An object from [gsbps_control()].
#' @param knots A named list as in mgcv, such as `list(month = c(0.5, 12.5))`: for some smoothed variables, the ends
#'   of the basis or of the cycle.
#' @param ... Not used; a misspelt argument is an error.
#' @return A fit of class `c("gsbps", "mcmc.list")`: one matrix of draws by parameters for each chain, which coda,
#'   posterior and bayesplot take as it is. It is plain R data, so it can be saved and then used without Java.
#'
#'   With a single plain `ps()` term and a Poisson, binomial or negative binomial response, the parameters are
#'   `theta[1]`, `theta[2]`, ..., `lambda` and `delta`. Other models have R's usual names for linear terms, and
#'   `theta_x[1]`, ..., `lambda_x` and `delta_x` for `ps(x)`. The family's own parameters, such as `rho`, come last.
#'   [gsbps_family] names the draws of further formulas, of cuts and of a baseline hazard.
#' @references Gressani, O. and Eilers, P. H. C. (2024). Gibbs sampling for Bayesian P-splines.
#'   \doi{10.48550/arXiv.2406.03336}
#' @seealso [predict.gsbps()] for the curve, [gsbps_fit_each()] for many groups, [gsbps_limits] and [gsbps_java].
#' @examples
#' inventions <- data.frame(year = 1860:1959, count = as.numeric(discoveries))
#' fit <- gsbps_fit(count ~ ps(year), inventions, family = "negbin", seed = 1)
#' predict(fit, data.frame(year = c(1885, 1950)), interval = "credible")
#' coda::effectiveSize(fit[, c("lambda", "rho")])
#' @export
gsbps_fit <- function(formula, data, family = poisson(), prior = gsbps_prior(), sampler = c("blocked", "gibbs"),
                      chains = 4, iter, warmup, thin = 1, seed = NULL, cores, init = NULL, progress = interactive(),
                      weights, offset, subset, na.action, # nolint: object_name_linter.
                      control = gsbps_control(), knots = NULL, ...) {
  refuse_arguments(dot_names(...), "gsbps_fit")
  call <- match.call()
  settings <- run_settings(
    sampler, chains, if (!missing(iter)) iter, if (!missing(warmup)) warmup, thin, seed, if (!missing(cores)) cores,
    init, progress, control
  )
  model <- new_model(call, parent.frame(), family, prior)
  sample_model(model, settings, call)
}

#' Some arguments that do not exist are no slips of the finger, but habits from other packages
#'
#' @param given Character vector of the names of unknown arguments.
#' @param caller String, the public function that got them.
#' @noRd
refuse_arguments <- function(given, caller) {
  if (length(given) == 0) return(invisible())
  name <- tolower(given[1])
  advice <- if (name %in% names(formals(ps))[-1]) {
    paste0("Write it inside the smooth: `ps(x, ", name, " = ...)`.")
  } else if (grepl("burn", name, fixed = TRUE)) {
    "Write `warmup`."
  } else if (name %in% c("method", "reml", "select", "discrete", "gamma", "nthreads")) {
    "Leave it out: the smoothness is sampled with all else."
  } else if (name %in% c("correlation", "rho", "ar.start")) {
    "Add ar1(time) or ar1(time, by = group) to the formula."
  } else if (name == "link") {
    "Write it inside the family, as in gaussian(\"log\") or student(\"log\")."
  } else if (name == "random") {
    "Add (1 | group) or (1 + x | group) to the formula."
  }
  if (!is.null(advice)) stop_gsbps(caller, "() has no argument `", given[1], "`. ", advice)
  check_no_extras(given, names(formals(gsbps_fit)), caller)
}

#' @importFrom stats poisson
NULL
