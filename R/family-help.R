#' Responses: families, a formula for any parameter, censoring and survival
#'
#' What the `family` of [gsbps_fit()] and the left side of its formula can be. Both samplers fit every family, with
#' every kind of term. `vignette("responses")` has worked examples.
#'
#' @section Families:
#' | Name | Response | Links, the default first | Parameters | In mgcv |
#' |---|---|---|---|---|
#' | `"poisson"` | counts | log, identity, sqrt | | |
#' | `"negbin"` | overdispersed counts | log, identity, sqrt | `rho` | `nb()` |
#' | `"zip"` | Poisson counts with extra zeros | log | `zi` | |
#' | `"zinb"` | negative binomial counts with extra zeros | log | `zi`, `rho` | |
#' | `"hurdle_poisson"` | zero, or a Poisson count above zero | log | `hu` | |
#' | `"hurdle_negbin"` | zero, or a negative binomial count above zero | log | `hu`, `rho` | |
#' | `"binomial"` | successes out of trials | logit, probit, cloglog, cauchit, log, identity | | |
#' | `"betabinomial"` | the same, overdispersed | logit, probit, cloglog, cauchit | `phi` | |
#' | `"beta"` | proportions strictly between 0 and 1 | logit, probit, cloglog, cauchit | `phi` | `betar()` |
#' | `"gaussian"` | numbers | identity, log, inverse | `sigma` | `gaulss()` |
#' | `"student"` | numbers with outliers | identity, log, inverse | `sigma`, `df` | `scat()` |
#' | `"Gamma"` | positive amounts | log, identity, inverse | `shape` | |
#' | `"tweedie"` | amounts with exact zeros | log | `phi`, `power` | `tw()` |
#' | `"ordinal"` | ordered levels | logit | `cut[1]`, ... | `ocat()` |
#' | `"cox"` | times to an event | log | `baseline` | `cox.ph()` |
#'
#' For another link, write the name as a call, as in `poisson("sqrt")` or `negbin("identity")`; no function of that
#' name need exist. `Gamma()` has the inverse link, as in [glm()], and the string `"Gamma"` the log. A link that does
#' not keep the mean in its range, such as the identity for counts, is held to it only at the fitted rows, and a
#' prediction elsewhere may leave it.
#'
#' mgcv's objects in the last column stand for the family and its link. The parameters are always those below, and are
#' estimated even if the object fixes them. For `ziP()`, `ziplss()`, `gammals()`, `twlss()` and the quasi families,
#' an error says what to write.
#'
#' A binomial response is 0/1, logical, a factor, `cbind(successes, failures)`, or a proportion with the trials as
#' `weights`. A beta-binomial one takes the last two forms.
#'
#' @section Parameters:
#' Here `eta` is the predictor of the first formula, and `mu` its inverse link. That is the mean of the response, except
#' under zero inflation or a hurdle: there it is the mean of the count before zeros are added or cut off, and
#' `predict()` still gives the mean of the response. [gsbps_prior()] gives the priors.
#'
#' | Parameter | Meaning | Link of its formula |
#' |---|---|---|
#' | `rho` | a count has the variance `mu + mu^2 / rho` | log |
#' | `zi` | the probability of a zero in place of the count | logit |
#' | `hu` | the probability of a zero | logit |
#' | `phi`, beta families | the beta distribution has the variance `mu * (1 - mu) / (1 + phi)` | log |
#' | `sigma` | the standard deviation, or the scale of Student's t | log |
#' | `df` | the degrees of freedom, above 1 | `log(df - 1)` |
#' | `shape` | the variance is `mu^2 / shape` | log |
#' | `phi`, Tweedie | the variance is `phi * mu^power` | log |
#' | `power` | between 1.01 and 1.99 | logit of its place in that range |
#'
#' @section A formula for a parameter:
#' In `list(y ~ s(x), sigma ~ s(x) + (1 | g))`, the first formula is that of `eta`, and each further one names a
#' parameter on its left. One-sided formulas take the remaining parameters in the order of the first table. A parameter
#' without a formula is one number for all rows.
#'
#' Draws carry the parameter's name: `sigma_(Intercept)` and `sigma_z` for linear terms, and `theta_sigma_x[1]`, ...,
#' `lambda_sigma_x` and `delta_sigma_x` for a smooth. They are on the scale of its link. Summaries and plots label
#' a term as in `"sigma: s(x)"`. `predict(fit, parameter = "sigma")` gives the parameter itself, and
#' `plot(fit, "centiles")` the whole distribution along one covariate.
#'
#' @section Weights:
#' | Family | A row's weight |
#' |---|---|
#' | binomial, beta-binomial | is its number of trials |
#' | Gaussian, Student, Gamma, Tweedie | divides its variance |
#' | counts, beta, ordinal, cox | multiplies its log likelihood, as if the row came that many times |
#'
#' A weighted row is still one row to [nobs()], [simulate()] and [loo.gsbps()], so for those repeat the rows of a
#' frequency table. With mgcv's `cox.ph()` and a plain time as the response, `weights` marks the events, as it does
#' there.
#'
#' @section Ordered levels:
#' The response is an ordered factor, or whole numbers whose distinct values are the levels. Every level must occur.
#' The model is `P(Y <= k) = plogis(cut[k] - eta)`, as in `MASS::polr()`, so a positive coefficient favours higher
#' levels. The cuts take the intercept's place, and cannot have a formula.
#'
#' `predict()` and `fitted()` give each level's probability, and `type = "link"` gives `eta`. Prediction intervals, and
#' response and Pearson residuals, number the levels from 1.
#'
#' @section Censoring:
#' The Gaussian, Student, Gamma and beta families take a response from [survival::Surv()]. The survival package must be
#' installed, but need not be attached.
#'
#' | Response | A row is |
#' |---|---|
#' | `Surv(y, seen)` | `y` if `seen`, and else above `y` |
#' | `Surv(y, seen, type = "left")` | `y` if `seen`, and else below `y`, as under a limit of detection |
#' | `Surv(lower, upper, type = "interval2")` | between the two; `NA` is an open end, and equal ends are exact |
#'
#' Predictions, fitted values and simulations describe the value without censoring.
#'
#' @section Proportional hazards:
#' Under `"cox"` the response is `Surv(time, event)`, or `Surv(start, stop, event)` for late entry and for covariates
#' that change. The hazard is a smooth baseline times `exp(eta)`, so `exp()` of a coefficient is a hazard ratio, and
#' `re(g)` is a log-normal frailty. The likelihood is the full one, not Cox's partial one, so ties need no rule.
#' A time of 0 counts as half the shortest other time. Many events at three times or fewer are refused.
#'
#' The log baseline is a P-spline on the clock `log(1 + t / u)`. Here `t` counts from the earliest start, or from 0, and
#' `u` is the `t` by which 5% of the events have happened. Knots are thus closer early on, and a Weibull hazard is
#' nearly straight. The hazard is integrated by the trapezoidal rule, in ten steps from knot to knot. `k` is half the
#' number of distinct event times, but from 5 to 20. To set `k`, `order` or `adaptive`, add a formula such as
#' `baseline ~ ps(time, k = 30)`. The draws are `baseline_(Intercept)`, `theta_baseline[1]`, ..., `lambda_baseline`
#' and `delta_baseline`.
#'
#' | Verb | Gives |
#' |---|---|
#' | `predict(type = "link")` | `eta`, with no baseline and no intercept; its differences are log hazard ratios |
#' | `predict()`, or with `type = "survival"` | the probability of no event from the earliest start to the row's time |
#' | `predict(type = "hazard")` | the hazard at the row's time, per unit of time |
#' | `fitted()` | that survival, at each row's own end |
#' | `residuals()` | martingale residuals: the event, 1 or 0, less the cumulative hazard over the row's follow-up |
#' | `coef()` | the coefficients of `eta`, without the baseline's |
#' | `simulate()` | new `Surv()` responses, censored as the data are |
#' | `loo()` | the fit to rows left out; these are subjects only if each subject has one row |
#'
#' `newdata` gives the time by the variables of `time` or `stop`, in their own units: after `Surv(days / 365, dead)` it
#' has `days`. A start in it is not used, and its covariates count as constant from the earliest start. For survival
#' after a later entry, divide the draws at two times. Past the last follow-up the log baseline goes on as a random
#' walk, so a forecast there rests on the prior.
#'
#' Each row is simulated by itself, even if a subject has several. A censored row keeps its censoring time. Any other
#' draws one, no earlier than its event, from the Kaplan-Meier curve of the censoring.
#'
#' There are no strata, competing risks, or left- and interval-censored times. **Nothing checks that the hazards are
#' proportional**, and the residuals do not show it. `plot(fit, "survival")` can show a failure in a model with one
#' factor, and pools the rows of one with several; `survival::cox.zph()` tests a `coxph()` fit of the same terms.
#'
#' To let the effect of `x` change, split the follow-up with `survival::survSplit()` and write `ps(tstart, by = x)`. Use
#' the start of each piece: its end depends on the event, and would bias the curve. `loo()` compares such a fit only
#' with others of the same pieces. For a subject whose covariates change, give its pieces, with no event in any, to
#' `log_lik()`: `exp(rowSums(rstantools::log_lik(fit, pieces)))` are the draws of its survival through them all.
#'
#' @section What is refused:
#' | Request | Under | Use |
#' |---|---|---|
#' | residuals other than `"quantile"` | censoring, outside `"cox"` | `"quantile"`, the default there |
#' | `pp_check()` other than `"loo_pit_*"` | the same | `"loo_pit_qq"`, the default there |
#' | deviance residuals | hurdles, `"ordinal"` | `"quantile"` |
#' | `interval = "prediction"` | `"cox"` | `type = "survival"` with a credible interval, or `simulate()` |
#' | `plot(fit, "centiles")` | `"ordinal"`, `"cox"` | `plot(fit, "fit")` |
#' | `sigma()` | a formula for `sigma` | `predict(parameter = "sigma")` |
#' | `strata()` | `"cox"` | the factor as a covariate, or [gsbps_fit_each()] |
#' | `cluster()`, `frailty()`; `pspline()` | `"cox"`, censoring | [re()]; [ps()] |
#'
#' @seealso [gsbps_formula] for the right side of a formula.
#' @examples
#' stopping <- gsbps_fit(
#'   list(dist ~ s(speed, k = 6), sigma ~ speed), cars, gaussian(), cores = 1, seed = 1
#' )
#' predict(stopping, data.frame(speed = c(10, 20)), parameter = "sigma", interval = "credible")
#' plot(stopping, "centiles")
#'
#' @examplesIf requireNamespace("survival", quietly = TRUE)
#' \donttest{
#' cancer <- gsbps_fit(Surv(time, status) ~ factor(sex), survival::lung, "cox", cores = 1, seed = 1)
#' exp(confint(cancer))
#' predict(cancer, data.frame(time = 365, sex = 1:2), type = "survival", interval = "credible")
#' plot(cancer)
#' }
#' @name gsbps_family
NULL
