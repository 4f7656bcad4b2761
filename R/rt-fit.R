#' Estimate the reproduction number from an epidemic curve
#'
#' Smooths daily or weekly counts of cases and gives the exact posterior of Rt, the mean number of new cases that each
#' case causes at time t. Rt refers to the dates in the data: it is not moved back for delays in reporting.
#'
#' @section Models:
#' Counts are negative binomial. A day's *infectiousness* is the sum of earlier cases, weighted by the serial interval.
#' * `"renewal"`: the expected count is Rt times the infectiousness, and log(Rt) is an adaptive P-spline, which can
#'   follow a sudden change. There is a knot a day for up to about four months, and fewer in longer series.
#' * `"curve"`: the model and priors of EpiLPS (Gressani et al. 2022). The log of the expected count is a P-spline, and
#'   Rt is that curve over the infectiousness of its own past. `k` is 30, or a quarter of the length if that is more;
#'   with `weekday`, knots are four days apart.
#'
#' @section Real series:
#' * **Reports are taken for infections.** Batches and backlogs can pass for noise and flatten Rt, without a warning.
#' * **Missing counts** are left out of the likelihood and predicted. As infectors they are interpolated.
#' * **Weekly totals** are recognised from dates 7 days apart. The serial interval stays in days: totals are spread
#'   smoothly over their days to work out the infectiousness, and Rt is that of the whole week.
#' * **The start.** If an outbreak was under way before its first count, the unseen cases are estimated by running the
#'   first days' growth backwards. The same holds after a long run of zeros.
#' * **Rt is `NA`** where nobody is infectious, and until a quarter of the serial interval has passed since the first
#'   case (half, if the outbreak was under way).
#' * **Very few cases.** With cases on fewer than 5 days after the first, `rho` gets a Gamma(5, rate 0.5) prior.
#' * **An uncertain serial interval** (see [serial_interval()]) widens the intervals of Rt. Each draw of the expected
#'   counts is divided by the infectiousness under one of the equally likely intervals. The counts do not update the
#'   interval, and the renewal model's expected counts are fitted once, under the central one.
#'
#' @param incidence The counts, in one of these forms: a numeric vector; a data frame with a column of counts and
#'   optionally one of dates, whatever their names; a data frame with `dates` and either `I` or `local` and `imported`,
#'   as for EpiEstim; an object from `incidence::incidence()`; or a whole data set of EpiEstim or EpiLPS.
#' @param si The serial interval: the result of [serial_interval()] or `EpiLPS::Idist()`, or a numeric vector of the
#'   probabilities of lags 1, 2, ... days (0, 1, ... if it starts with 0). It may be left out if `incidence` holds it.
#' @param dates `NULL`, or one date for each count, in any order: Dates, date-times, day numbers, or text such as
#'   `"2015-10-19"`, `"19/10/2015"` or `"19 Oct 2015"`. Without dates the counts are taken as consecutive days.
#' @param model String, `"renewal"` or `"curve"`.
#' @param k Whole number of B-splines, or `NULL` to choose it from the length of the series.
#' @param imported `NULL`, or a numeric vector of cases infected elsewhere, one for each count. They infect others but
#'   are not credited to local infectors. They come on top of `incidence`, which then counts local cases only.
#' @param weekday `TRUE` or `FALSE`, whether each day of the week has its own rate of reporting. Rt is free of it.
#' @param absent String: are dates that the data skip `"missing"`, or do they have `"zero"` cases?
#' @param ... Named settings of the run, as for [gsbps_fit()]: `sampler`, `chains`, `iter`, `warmup`, `thin`, `seed`,
#'   `cores`, `init`, `progress` and `control`.
#' @param start String: do the data begin with the outbreak's `"first"` cases, or was it `"ongoing"`? `"auto"` takes
#'   it as ongoing if that explains the first days clearly better; `print()` then says so.
#' @param prior An object from [gsbps_prior()]. The values given to it replace the model's own; the others stay.
#' @param by `NULL`, or the groups of a long data frame that holds many series, as for [gsbps_fit_each()].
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
#' @export
gsbps_rt <- function(incidence, si, dates = NULL, model = c("renewal", "curve"), k = NULL, imported = NULL,
                     weekday = FALSE, absent = c("missing", "zero"), ..., start = c("auto", "first", "ongoing"),
                     prior = gsbps_prior(), by = NULL) {
  settings <- run_settings(..., caller = "gsbps_rt")
  options <- rt_options(incidence, si, model, k, weekday, absent, start, prior)
  series <- list(incidence = incidence, dates = dates, imported = imported)
  # A `by` that names no column is evaluated as usual, so that it can be passed on through `...`.
  grouping <- if (any(all.vars(substitute(by)) %in% colnames(incidence))) substitute(by) else usual_groups(by)
  if (!is.null(grouping)) {
    return(fit_rt_groups(split_series(series, grouping, parent.frame()), options, settings, match.call()))
  }
  parts <- rt_model(series, options)
  sample_model(parts$model, settings, match.call(), class = "gsbps_rt", extras = parts["epidemic"])
}

#' The arguments of `gsbps_rt()` that are not the series, checked; `incidence` and `si` may be missing
#' @noRd
rt_options <- function(incidence, si, model, k, weekday, absent, start, prior = NULL) {
  if (missing(incidence)) stop_gsbps("`incidence` is missing: give the counts of cases.")
  list(
    si = if (missing(si)) bundled_interval(incidence) else as_serial_interval(si),
    model = check_choice(model, "model", c("renewal", "curve")),
    k = if (!is.null(k)) check_whole(k, "k", lowest = 4, highest = limits$k),
    weekday = check_flag(weekday, "weekday"),
    absent = check_choice(absent, "absent", c("missing", "zero")),
    start = check_choice(start, "start", c("auto", "first", "ongoing")),
    prior = prior
  )
}

usual_groups <- function(by) {
  explain_errors(by, "`by` must name columns of `incidence`")
}

#' One series for each group
#'
#' @param series List of the arguments `incidence`, `dates` and `imported`.
#' @param by The argument, or an expression that gives it.
#' @noRd
split_series <- function(series, by, envir) {
  table <- series$incidence
  if (is.atomic(table) && is.null(dim(table))) table <- data.frame(cases = table)
  if (!is.data.frame(table)) stop_argument("incidence", "a data frame or a vector when `by` is given", table)
  table <- as.data.frame(table)
  keys <- group_keys(by, table, envir)
  check_one_a_count(series, nrow(table))
  # A numbered group must not be taken for a column of counts.
  is_key <- vapply(table, function(column) any(vapply(keys, identical, NA, column)), NA)
  lapply(group_rows(keys, table, envir), function(rows) {
    list(incidence = table[rows, !is_key, drop = FALSE], dates = series$dates[rows], imported = series$imported[rows])
  })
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
    own_call <- as.call(c(arguments, Filter(Negate(is.null), series)))
    new_job(parts$model, own_call, class = "gsbps_rt", extras = parts["epidemic"])
  }, settings)
}

# The two models of an epidemic curve, as cases of the general model.

# docs/reproduction-number.md gives the reasons for the renewal model's values. The curve model's are those of EpiLPS.
rt_priors <- list(
  renewal = list(a_delta = 1, b_delta = 120, nu = 1, epsilon = 1e-3, adaptive_shape = Inf),
  curve = list(a_delta = 10, b_delta = 10, nu = 2)
)

# So few counts cannot tell how overdispersed they are. Under the vague prior rho would sink to 0, where any Rt fits.
sparse_periods <- 5
sparse_prior <- list(a_rho = 5, b_rho = 0.5)

#' @param series List of the arguments `incidence`, `dates` and `imported` of `gsbps_rt()`.
#' @param options List from `rt_options()`.
#' @return List of the `model` and the `epidemic`: that of `add_infectiousness()`, with the name of its `model`.
#' @noRd
rt_model <- function(series, options) {
  epidemic <- read_epidemic(series$incidence, series$dates, series$imported, options$absent)
  if (options$weekday) check_weekday(epidemic)
  epidemic <- c(add_infectiousness(epidemic, options$si, options$weekday, options$start), model = options$model)
  check_transmission(epidemic)
  call <- call("gsbps_fit", formula = rt_formula(epidemic, options$k), data = rt_data(epidemic))
  call$na.action <- stats::na.exclude
  list(model = new_model(call, baseenv(), "negbin", rt_prior(epidemic, options$prior)), epidemic = epidemic)
}

check_weekday <- function(epidemic) {
  if (epidemic$step > 1 || length(epidemic$time) < 14) {
    stop_gsbps(
      "`weekday = TRUE` needs daily counts for at least 14 days, not ", length(epidemic$time), " ",
      period_name(epidemic$step), "s."
    )
  }
}

check_transmission <- function(epidemic) {
  informative <- sum(epidemic$usable & epidemic$estimable & !is.na(epidemic$cases))
  if (informative >= 2 && periods_with_transmission(epidemic) == 0) {
    stop_gsbps(
      "No case in `incidence` follows an earlier one within the serial interval (", describe_interval(epidemic$si),
      "), so there is no transmission to estimate."
    )
  }
  if (informative >= 2) return(invisible())
  stop_gsbps(
    "Rt needs at least 2 counts that follow earlier cases by about a serial interval (",
    describe_interval(epidemic$si), "), but `incidence` has ", informative, ". Give a longer series."
  )
}

periods_with_transmission <- function(epidemic) {
  sum(epidemic$cases[epidemic$usable] > 0, na.rm = TRUE)
}

rt_data <- function(epidemic) {
  data <- list(time = epidemic$time, cases = epidemic$cases, weekday = day_of_week(epidemic$time))
  if (epidemic$model == "renewal") {
    data$cases[!epidemic$usable] <- NA
    data$infectiousness <- ifelse(epidemic$usable, epidemic$infectiousness, NA)
  }
  list2DF(data)
}

rt_formula <- function(epidemic, k) {
  if (is.null(k)) k <- default_rt_k(epidemic)
  # Weekly totals stand at the middle of their week, and the curve must reach its first and last day.
  ends <- range(epidemic$time) + c(-1, 1) * (epidemic$step - 1) / 2
  right <- if (epidemic$model == "curve") {
    bquote(ps(time, k = .(as.numeric(k)), range = ends))
  } else {
    bquote(ps(time, k = .(as.numeric(k)), range = ends, adaptive = TRUE) + offset(log(infectiousness)))
  }
  if (epidemic$weekday) right <- call("+", right, quote(weekday))
  eval(call("~", quote(cases), right), list2env(list(ends = ends), parent = topenv()))
}

default_rt_k <- function(epidemic) {
  periods <- length(epidemic$time)
  # A step in Rt needs a knot a day. Long series get fewer, so that the fit's size and time grow slowly.
  if (epidemic$model == "renewal") return(min(periods + 2, 80 + periods %/% 3))
  # Knots four days apart cannot mimic a weekly cycle.
  if (epidemic$weekday) periods %/% 4 + 3 else max(30, periods %/% 4)
}

#' @param prior The user's values, which replace the model's.
#' @noRd
rt_prior <- function(epidemic, prior) {
  complete_prior(prior, published = FALSE)
  values <- rt_priors[[epidemic$model]]
  if (epidemic$model == "renewal") values$adaptive_df <- default_rt_df(epidemic$cases[epidemic$usable])
  if (periods_with_transmission(epidemic) < sparse_periods) values <- c(values, sparse_prior)
  values[names(prior)] <- unclass(prior)
  values
}

# Large counts can place a step to the day, which needs heavy tails. Small ones cannot, and there heavy tails only
# blunt the turns of a wave.
default_rt_df <- function(cases) {
  min(4, max(1, 16 / sqrt(stats::median(cases, na.rm = TRUE))))
}

fit_epidemic <- function(fit) {
  fit_info(fit, "object")$epidemic
}
