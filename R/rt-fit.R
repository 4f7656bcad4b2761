#' Estimate the reproduction number from an epidemic curve
#'
#' Gives the exact posterior of Rt, the mean number of new cases that each case causes at time t, from counts of cases
#' as they are reported. Rt refers to the dates in the data or, with `delay`, to the dates of infection.
#'
#' @section Models:
#' Counts are negative binomial. A day's *infectiousness* is the sum of earlier infections, weighted by the serial
#' interval, and Rt is its infections over that.
#' * `"latent"`: the log of the infections is a P-spline, with about two knots in a serial interval. A count is the
#'   total of them over the days that it stands for, after any `delay`, times a factor for its day of the week. Noise
#'   in the reports is not taken for transmission.
#' * `"renewal"`: the counts are the infections, and log(Rt) is an adaptive P-spline, which can follow a sudden change.
#'   There is a knot a day for up to about four months, and fewer in longer series.
#' * `"curve"`: the model and priors of EpiLPS (Gressani et al. 2022). The log of the expected count is a P-spline.
#'   `k` is 30, or a quarter of the length if that is more; with `weekday`, knots are four days apart.
#'
#' `"auto"` takes the renewal model for daily counts of one outbreak that start with its first cases, or with under ten
#' a day; that last up to 180 days; and that have none of the blemishes below and at most a tenth missing. Otherwise it
#' takes the latent model. `print()` says which, and why.
#' A blemished series under `"renewal"` or `"curve"` gives a warning.
#'
#' @section Blemishes:
#' The latent model decides these from the data, says so, and takes an argument for each.
#' * **Days without a report** (`absent`). A zero is one when the counts around it make it implausible, or when it
#'   recurs on one day of the week. An absent date's cases are in the next count if that is nearer the gap's total than
#'   one day's, and missing otherwise. `NA` is missing, unless it recurs and the next counts hold its cases. Where later
#'   counts are totals the first is not fitted, since its first day is unknown.
#' * **Days of the week** (`weekday`). Their factors are shrunk, and average 1. They change when the habit of reporting
#'   does, at most every four weeks. A Monday that holds a weekend has its own factor.
#' * **Lone counts far from their neighbours** (`outliers`), such as a backlog or a partial last report, are named and
#'   not fitted. A backlog's cases are not given back to earlier days.
#'
#' Weekly totals have one row a week, with the Rt of the whole week, and every other calendar has one row a day. The
#' serial interval stays in days. Negative corrections are an error: take them off earlier days, or set them to `NA`.
#'
#' @section From a nowcast:
#' The last counts of a series are incomplete, which makes Rt seem to fall. Given a [gsbps_nowcast()], the latent model
#' takes each count as a share of its period's cases, with the nowcast's uncertainty about those shares. The nowcast's
#' trend is not used. In tables, the cases of those periods are the nowcast's medians; the plot shows them as circles
#' above the bars reported so far. `imported` needs a count for each period of the nowcast, and is taken as complete.
#'
#' @section In every model:
#' * **The start.** If an outbreak was under way before its first count, the unseen cases are estimated by running the
#'   first days' growth backwards.
#' * **Rt is `NA`** where nobody is infectious, and until a quarter of the serial interval has passed since the first
#'   case (half, if the outbreak was under way). In the latent model it also ends two weeks after the last fitted count.
#' * **Missing counts** are left out and predicted. The renewal model interpolates them as infectors.
#' * **Very few cases.** With cases on fewer than 5 days after the first, `rho` gets a Gamma(5, rate 0.5) prior.
#' * **An uncertain serial interval** (see [serial_interval()]) widens the intervals of Rt. Each draw is divided by the
#'   infectiousness under one of the equally likely intervals. The counts do not update the interval, and the renewal
#'   model's expected counts are fitted once, under the central one.
#'
#' @param incidence The counts: a numeric vector, which may be named by dates or weeks; a data frame with a column of
#'   counts and optionally dates, or columns of years and weeks or months; a data frame with `dates` and either `I` or
#'   `local` and `imported`, as for EpiEstim; an object of incidence or incidence2; or a whole data set of EpiEstim or
#'   EpiLPS. Or the cases themselves: their dates, a `table()` of them, or a line list with one column of dates. These
#'   are counted by date, with zeros between. A message names any column that is not used. Or a fit from
#'   [gsbps_nowcast()], or a list of them from its `by`.
#' @param si The serial interval: the result of [serial_interval()] or `EpiLPS::Idist()`, or a numeric vector of the
#'   probabilities of lags 1, 2, ... days (0, 1, ... if it starts with 0). It may be left out if `incidence` holds it.
#' @param dates `NULL` for consecutive days, or one date for each count or case, in any order: any class that
#'   [as.Date()] knows; text such as `"2015-10-19"`, `"19/10/2015"` or `"19 Oct 2015"`; weeks such as `"2022-W40"` or
#'   `202240`; months such as `"2021-01"` or `"Jan 2021"`; or day numbers. Weeks are ISO weeks, unless week 53 or a
#'   column name such as `epiweek` shows them to be US ones. Totals over more than a month are refused. A first or last
#'   week or month is taken as whole.
#' @param model String: `"auto"`, `"renewal"`, `"curve"` or `"latent"`.
#' @param k Whole number of B-splines, or `NULL` to choose it from the length of the series.
#' @param imported `NULL`, or a numeric vector of cases infected elsewhere, one for each count. They infect others but
#'   are not credited to local infectors. They come on top of `incidence`, which then counts local cases only.
#' @param weekday `TRUE` or `FALSE`, whether each day of the week has its own rate of reporting, of which Rt is free.
#'   With `NULL` the latent model decides from the data, and the others have none.
#' @param absent String: are the cases of a day without a report `"missing"`, `"carried"` into the next count, or
#'   `"zero"`? The last also takes every zero as true. With `"auto"` the latent model decides for each gap, and the
#'   others take absent dates as missing.
#' @param ... Named settings of the run, as for [gsbps_fit()]: `sampler`, `chains`, `iter`, `warmup`, `thin`, `seed`,
#'   `cores`, `init`, `progress` and `control`.
#' @param start String: do the data begin with the outbreak's `"first"` cases, or was it `"ongoing"`? `"auto"` takes
#'   it as ongoing if that explains the first days clearly better; `print()` then says so.
#' @param prior An object from [gsbps_prior()]. The values given to it replace the model's own; the others stay.
#' @param by `NULL`, or the groups of a long data frame that holds many series, as for [gsbps_fit_each()].
#' @param delay `NULL`, or the distribution of the days from infection to report, in any form that `si` takes. It needs
#'   the latent model, is taken as known, and is at least a day.
#' @param outliers String: does the latent model `"drop"` lone implausible counts, or `"keep"` them?
#' @return A fit of class `c("gsbps_rt", "gsbps", "mcmc.list")`. See [gsbps_rt_results] for Rt, growth, the peak and
#'   the plot, and [predict.gsbps_rt()] for draws and forecasts. With `by`, a [`gsbps_fits`][gsbps_fits] list of them.
#' @references Gressani, O., Wallinga, J., Althaus, C. L., Hens, N. and Faes, C. (2022). EpiLPS: A fast and flexible
#'   Bayesian tool for estimation of the time-varying reproduction number. \doi{10.1371/journal.pcbi.1010618}
#' @seealso [gsbps_compare_epilps()]; `vignette("epidemic-curves", package = "gsbps")`.
#' @examples
#' cases <- c(4, 1, 3, 6, 5, 9, 14, 12, 21, 27, 25, 38, 41, 36, 33, 35, 24, 26, 17, 15, 11)
#' si <- serial_interval(mean = 3, sd = 1.5)
#' fit <- gsbps_rt(cases, si, dates = as.Date("2024-03-01") + 0:20, cores = 1, seed = 1)
#' fit
#' tail(predict(fit, type = "rt", interval = "credible"), 3)
#'
#' # Spain stopped reporting at weekends in July 2020
#' spain <- read.csv(system.file("extdata", "covid_spain.csv", package = "gsbps"))
#' plot(gsbps_rt(spain[32:160, ], serial_interval(mean = 4.8, sd = 2.3), cores = 1, seed = 1))
#' @export
gsbps_rt <- function(incidence, si, dates = NULL, model = c("auto", "renewal", "curve", "latent"), k = NULL,
                     imported = NULL, weekday = NULL, absent = c("auto", "missing", "zero", "carried"), ...,
                     start = c("auto", "first", "ongoing"), prior = gsbps_prior(), by = NULL, delay = NULL,
                     outliers = c("drop", "keep")) {
  settings <- run_settings(..., caller = "gsbps_rt")
  options <- rt_options(incidence, si, model, k, weekday, absent, start, prior, delay, outliers)
  series <- list(incidence = incidence, dates = dates, imported = imported)
  # A `by` that names no column is evaluated as usual, so that it can be passed on through `...`.
  grouping <- if (any(all.vars(substitute(by)) %in% column_names(incidence))) substitute(by) else usual_groups(by)
  if (inherits(incidence, "gsbps_fits") && all(vapply(incidence, is_nowcast, NA))) {
    groups <- lapply(incidence, function(nowcast) replace(series, "incidence", list(nowcast)))
    return(fit_rt_groups(groups, options, settings, match.call()))
  }
  if (!is.null(grouping)) {
    return(fit_rt_groups(split_series(series, grouping, parent.frame()), options, settings, match.call()))
  }
  parts <- rt_model(series, options)
  sample_model(parts$model, settings, match.call(), class = "gsbps_rt", extras = parts["epidemic"])
}

#' The arguments of `gsbps_rt()` that are not the series, checked; `incidence` and `si` may be missing
#' @noRd
rt_options <- function(incidence, si, model, k, weekday, absent, start, prior = NULL, delay = NULL, outliers = "keep") {
  if (missing(incidence)) stop_gsbps("`incidence` is missing: give the counts of cases.")
  # A function that wraps gsbps_rt() may pass on a list of choices of its own.
  choose <- function(value, name) {
    choices <- eval(formals(gsbps_rt)[[name]])
    check_choice(if (length(value) > 1 && all(value %in% choices)) value[1] else value, name, choices)
  }
  list(
    si = if (missing(si)) bundled_interval(incidence) else as_serial_interval(si),
    model = choose(model, "model"), k = if (!is.null(k)) check_whole(k, "k", lowest = 4, highest = limits$k),
    weekday = if (!is.null(weekday)) check_flag(weekday, "weekday"), absent = choose(absent, "absent"),
    start = choose(start, "start"), prior = prior, delay = if (!is.null(delay)) as_delay(delay),
    outliers = choose(outliers, "outliers")
  )
}

usual_groups <- function(by) {
  explain_errors(by, "`by` must name columns of `incidence`")
}

#' Each fit's call holds its own series, so that update() refits that one alone
#'
#' @param groups Named list from `split_series()`.
#' @param options List from `rt_options()`.
#' @noRd
fit_rt_groups <- function(groups, options, settings, call) {
  fit_groups(groups, function(series) {
    parts <- rt_model(series, options)
    arguments <- as.list(call)
    arguments[c(names(series), "by")] <- NULL
    if (is_nowcast(series$incidence)) series$incidence <- placeholder("incidence")
    own_call <- as.call(c(arguments, Filter(Negate(is.null), series)))
    new_job(parts$model, own_call, class = "gsbps_rt", extras = parts["epidemic"])
  }, settings)
}
