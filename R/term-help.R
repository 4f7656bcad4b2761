#' Formulas: surfaces, random slopes and curves, autocorrelation
#'
#' Beside [ps()] and [re()], the formula of [gsbps_fit()] takes the terms of mgcv and lme4 as they are written, and
#' `ar1()`. These are read inside formulas and are not exported, so neither package is needed or masked. A function of
#' your own with one of their names is left alone. `print()` shows what each term became. Every term may also stand in
#' the formula of a parameter such as `sigma`; [gsbps_family] has those formulas, and the left side.
#'
#' @section Curves:
#' | Written | Fitted |
#' |---|---|
#' | `s(x)`, with `bs` one of `"tp"`, `"ts"`, `"cr"`, `"cs"`, `"ps"`, `"bs"` | `ps(x)`, beside an intercept |
#' | `bs = "cc"` or `"cp"` | a cyclic curve; give its period as in `knots = list(month = c(0.5, 12.5))` |
#' | `bs = "ad"` | an adaptive curve, with `k = 40` by default |
#' | `s(x, by = f)` | as in `ps()`; but with an ordered `f`, differences from the first level |
#' | `s(x, shape = "increasing")` | as in `ps()` |
#'
#' `k` is the number of B-splines: 20 by default, and at least 4. `m` is the order of the penalty, 1 to 3; of two
#' numbers, the second. Knots are equally spaced, so only the ends of `knots` count; outside a cycle, the basis
#' reaches at least as far as the data. `fx`, `sp`, `id`, `pc` and other
#' bases get an error that says what to write.
#'
#' @section Surfaces:
#' `te(x, z)` and `t2(x, z)` are a tensor product of B-splines in two or three covariates. `k`, `bs` and `m` take a
#' value for each; `by`, `d` and `knots` are as in mgcv. By default there are 7 B-splines along each of two covariates,
#' and 5 along each of three. `s(x, z)` is the same, but its `k` counts all coefficients, and is 100 by default for two
#' covariates. It does not take them to have one unit, as a thin-plate spline would. `ti(x, z)` leaves out the main
#' effects: it averages zero over the data's `x` for each `z`, and the other way round.
#'
#' Each direction has a difference penalty and a precision of its own, `lambda_x:z[x]` and `lambda_x:z[z]`. What no
#' penalty sees has the vague prior `tau` of [gsbps_prior()], whatever `epsilon` is. In `theta_x:z[1]`, ..., the last
#' covariate runs fastest. Past the range of a covariate, each line of coefficients goes on as a curve of `ps()` does.
#'
#' @section Random effects:
#' | Written | Fitted |
#' |---|---|
#' | `(1 \| g)`, `s(g, bs = "re")` | `re(g)` |
#' | `(1 \| a/b)` | `re(a) + re(a:b)` |
#' | `(1 + x \| g)`, `(x \| g)` | an intercept and a slope for each group, correlated |
#' | `(1 + x \|\| g)` | the same, uncorrelated |
#' | `(0 + x \| g)`, `s(g, x, bs = "re")` | slopes alone |
#' | `s(x, g, bs = "fs")` | a curve for each group, with `k = 10` by default |
#'
#' Left of the bar may stand any linear terms, factors too. The draws are `theta_g[level,x]`, `sd_g[x]` and
#' `cor_g[(Intercept),x]`, on your scale, as lme4 reports them. The priors are on standardised columns: each standard
#' deviation is half-Cauchy, and the correlation matrix is uniform. Correlated slopes are centred for this, so that
#' a fit does not depend on where `x` has its 0. With `||` it does depend on that, as in lme4.
#'
#' Random curves share their precisions: `lambda_x:g[curve]` for the differences, and `[level]` and `[slope]` for what
#' those do not see. So each curve is shrunk towards 0, and belongs beside a common `s(x)`. `xt = list(bs = "cc")` makes
#' them cyclic.
#'
#' A new level gets new effects from their distribution. For the typical group, use `predict(exclude = "g")`.
#'
#' @section Autocorrelation:
#' `ar1(time)`, or `ar1(time, by = g)` for a series in each group, adds a stationary autoregressive process to the
#' predictor, in any family. Without it a smooth trend would follow runs of like residuals, with too narrow a band.
#' Its standard deviation `sd_ar1` is half-Cauchy, and `phi_ar1`, the correlation over one step, is uniform. The
#' family's own noise remains, so `sigma` is the part that is not correlated. It is near 0 where nlme's `corAR1()` fits.
#' A response of only 0 and 1 cannot bound `sd_ar1`, so there its prior is also multiplied by a normal density with
#' mean 0 and standard deviation 2.
#'
#' Times are numbers or dates, in any order, each once in a series. Gaps count: values three steps apart have the
#' correlation `phi^3`. Evenly spaced times, such as months with some missing, give the step. If times are uneven,
#' the step is their median gap and `phi` is positive.
#'
#' Predictions hold the series: its fitted values, a bridge over gaps, and a forecast that fades as `phi` says.
#' `predict(exclude = "ar1(time)")` gives the trend alone. Where times are uneven, or over 2,000 steps from the data,
#' the random part of a row's prediction depends on the other rows asked for. Each row has a coefficient of its own, so
#' residuals are what the series leaves, and `loo()` will report high Pareto k.
#'
#' @seealso [gsbps_limits] for the sizes allowed; `vignette("mgcv-and-brms")`.
#' @examples
#' surface <- gsbps_fit(Volume ~ te(Girth, Height, k = 4), trees, Gamma("log"), cores = 1, seed = 1)
#' predict(surface, data.frame(Girth = 12, Height = 75), deriv = c(Girth = 1))
#'
#' \donttest{
#' growth <- gsbps_fit(
#'   height ~ s(age, k = 5) + (1 + age | Seed), Loblolly, gaussian(), cores = 1, seed = 1
#' )
#' predict(growth, data.frame(age = 12), exclude = "Seed", interval = "credible")
#' }
#' @name gsbps_formula
NULL
