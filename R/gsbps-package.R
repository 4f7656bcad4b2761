#' gsbps: exact and fast Bayesian P-splines
#'
#' Draws from the exact posterior of models with penalised B-splines, with nothing to tune or compile. A fit is a coda
#' `mcmc.list` of plain R data. Fitting needs Java 17 or later; see [gsbps_java].
#'
#' @section Where to start:
#' | To | Use |
#' |---|---|
#' | fit a curve or an additive model | [gsbps_fit()], with [ps()] and [re()] in its formula |
#' | choose a family; model a variance, censored values or survival | [gsbps_family] |
#' | estimate a density | [gsbps_density()] |
#' | estimate the reproduction number | [gsbps_rt()] and [serial_interval()] |
#' | complete counts whose reports are still coming in | [gsbps_nowcast()] |
#' | fit one model to each of many groups | [gsbps_fit_each()] |
#' | read a fit | [summary.gsbps()], [plot.gsbps()] and [predict.gsbps()] |
#' | check and compare fits | [residuals.gsbps()], [pp_check.gsbps()], [loo.gsbps()] and [kfold.gsbps()] |
#' | use other packages on a fit | [gsbps_emmeans], [gsbps_marginaleffects], [gsbps_easystats] and [gsbps_posterior] |
#' | act on a convergence warning | [gsbps_convergence] and [gsbps_continue()] |
#' | measure an approximation against the posterior | [gsbps_laplace()] and [gsbps_compare_epilps()] |
#'
#' `vignette("gsbps")` is a short tour, and `vignette(package = "gsbps")` lists the others.
#'
#' @section Conditions:
#' The package's errors have the class `gsbps_error`, its warnings `gsbps_warning` and its messages `gsbps_message`.
#' Some also have a narrower class, for [tryCatch()] or the `classes` argument of [suppressWarnings()]:
#'
#' | Class | Cause |
#' |---|---|
#' | `gsbps_java_error` | Java is missing or too old; see [gsbps_java] |
#' | `gsbps_heap_error` | Java has too little memory |
#' | `gsbps_limit_error` | a request is past one of [gsbps_limits] |
#' | `gsbps_numerical_error` | the sampler's arithmetic failed |
#' | `gsbps_format_error` | a fit was saved by a newer release |
#' | `gsbps_convergence_warning` | the chains cannot be relied on; see [gsbps_convergence] |
#' | `gsbps_undetermined_warning` | only the prior bounds some estimate, as when all counts are zero |
#' | `gsbps_overflow_warning` | a case of the last: a prediction is too large for a number |
#' | `gsbps_unresolved_warning` | a sample has a peak too sharp for the basis of [gsbps_density()] |
#' | `gsbps_crowded_warning` | far values or a long tail of a covariate leave [ps()] too few knots for the rest |
#' | `gsbps_group_warning` | some groups of [gsbps_fit_each()] failed |
#' | `gsbps_pareto_warning` | [loo.gsbps()] is unreliable for some rows |
#' | `gsbps_aliased_message` | redundant linear terms were left out |
#' | `gsbps_shape_message` | other terms change with the covariate of a [ps()] that has a `shape` |
#' | `gsbps_period_message` | a cyclic [ps()] has no `range`, so its period comes from the data |
#' | `gsbps_open_class_message` | the data decide how far an open class of [gsbps_density()] reaches |
#' | `gsbps_median_message` | a prediction is a median, because its mean leaves its interval; see [predict.gsbps()] |
#'
#' @section Options:
#' `mc.cores` is the default of `cores`, and `java.parameters` sets Java's memory. In an interactive session, a slow
#' prediction or `loo()` shows a progress bar; `gsbps.progress` turns that on or off.
#'
#' @inherit ps references
#' @name gsbps-package
#' @aliases gsbps
#' @docType package
NULL

.onLoad <- function(libname, pkgname) {
  remember_loading_process()
  announce_to_marginaleffects()
}
