# The models of an epidemic curve, each a case of the general model, and the choice between them.

#' Each model is a list of functions
#'
#' * `build(epidemic, reports, options)`: a list of the `model`, and the `epidemic` with all that the others need
#' * `log_cases(fit, weekday)`, `log_rt(fit, intervals, variant)` and `growth(fit)`: see rt-draws.R
#' * perhaps `log_infections(fit)`, likewise
#' * `has_cases(epidemic)`: the periods that have an expected count
#' * `forecast(fit, rt)`: see `forecast_epidemic()`
#' @noRd
rt_models <- function() {
  list(renewal = renewal_model, curve = curve_model, latent = latent_model)
}

epidemic_model <- function(epidemic) {
  rt_models()[[epidemic$model]]()
}

fit_epidemic <- function(fit) {
  fit_info(fit, "object")$epidemic
}

#' @param series List of the arguments `incidence`, `dates` and `imported` of `gsbps_rt()`.
#' @param options List from `rt_options()`.
#' @param warn Flag: say so if the series does not suit a model that was named?
#' @return List of the `model` and the `epidemic`: that of `add_infectiousness()`, with the name of its `model`, and
#'   `choice`, a sentence on why it was chosen if the user did not choose.
#' @noRd
rt_model <- function(series, options, warn = TRUE) {
  takes_counts <- options$model %in% c("renewal", "curve")
  if (takes_counts) check_latent_options(options)
  epidemic <- if (is_nowcast(series$incidence)) {
    check_nowcast_options(series, options)
    read_nowcast_epidemic(c(nowcast_series(series$incidence), series["imported"]), options)
  } else {
    read_epidemic(series$incidence, series$dates, series$imported, options$absent, even = takes_counts)
  }
  if (isTRUE(options$weekday)) check_weekday(epidemic)
  reports <- read_reports(epidemic, options)
  epidemic$model <- options$model
  if (options$model == "auto") epidemic[c("model", "choice")] <- choose_rt_model(epidemic, reports, options)
  if (takes_counts && warn) warn_if_blemished(epidemic, reports, options)
  parts <- epidemic_model(epidemic)$build(epidemic, reports, options)
  for (note in reading_notes(parts$epidemic)) inform_gsbps(note)
  parts
}

check_latent_options <- function(options) {
  needs <- c("`delay`", "`absent = \"carried\"`")[c(!is.null(options$delay), options$absent == "carried")]
  if (length(needs) == 0) return(invisible())
  stop_gsbps(needs[1], " needs `model = \"latent\"`: the ", options$model, " model takes counts as they are.")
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

# Beyond this many days a series is surveillance rather than one outbreak.
longest_outbreak <- 180

# The renewal model interpolates missing infectors, which does no harm up to this share of the days.
most_missing_share <- 0.1

# With fewer cases a day than this in its first week, a series begins near its outbreak's start, if not at it.
small_start <- 10

#' The renewal model for an outbreak whose daily counts can be taken as they are, and otherwise the latent one
#'
#' @return List of the model's name and the reason.
#' @noRd
choose_rt_model <- function(epidemic, reports, options) {
  counted <- range(which(epidemic$cases > 0))
  reasons <- c(
    if (!is.null(epidemic$partial)) "the last counts are a nowcast",
    if (!is.null(options$delay)) "reports come after a delay",
    if (epidemic$step > 1) "the counts are weekly totals",
    blemishes(epidemic, reports, options),
    if (mean(is.na(epidemic$cases) & !reports$carried) > most_missing_share) "many counts are missing",
    if (diff(counted) * epidemic$step > longest_outbreak) "the series is long"
  )
  first_week <- utils::head(epidemic$cases[counted[1]:counted[2]], 7)
  if (length(reasons) == 0 && mean(first_week, na.rm = TRUE) >= small_start) {
    start <- add_infectiousness(epidemic, options$si, isTRUE(options$weekday), options$start)$outbreaks[[1]]
    if (start$ongoing) reasons <- "the series starts in mid-outbreak"
  }
  if (length(reasons) == 0) return(list("renewal", "clean daily counts begin near the outbreak's start"))
  list("latent", join_clauses(reasons))
}

#' What keeps counts from being taken for each period's infections, as clauses
#' @noRd
blemishes <- function(epidemic, reports, options) {
  c(
    if (any(reports$carried)) {
      paste("some counts are totals of several", paste0(period_name(epidemic$step), "s"))
    } else if (any(reports$false_zero)) {
      "some zeros stand for no report"
    },
    if (!is.null(reports$pattern) && is.null(options$weekday)) "reports follow the days of the week",
    if (any(reports$outlying)) "some counts are far from their neighbours"
  )
}

join_clauses <- function(clauses) {
  last <- length(clauses)
  if (last == 1) clauses else paste0(toString(clauses[-last]), if (last > 2) ",", " and ", clauses[last])
}

warn_if_blemished <- function(epidemic, reports, options) {
  found <- blemishes(epidemic, reports, options)
  if (length(found) == 0) return(invisible())
  odd <- epidemic$time[reports$carried | reports$false_zero | reports$outlying]
  warn_gsbps(
    "The ", options$model, " model takes each count as its ", period_name(epidemic$step), "'s cases, but ",
    join_clauses(found), if (length(odd) > 0) paste0(" (", show_times(odd, 5), ")"),
    ". Its Rt can then be far off: use `model = \"latent\"`.",
    class = "gsbps_reporting_warning"
  )
}

# So few counts cannot tell how overdispersed they are. Under the vague prior rho would sink to 0, where any Rt fits.
sparse_periods <- 5
sparse_prior <- list(a_rho = 5, b_rho = 0.5)

#' @param values Named list, the model's own priors.
#' @param prior The user's values, which replace them.
#' @noRd
rt_prior <- function(values, epidemic, prior) {
  complete_prior(prior, published = FALSE)
  if (periods_with_transmission(epidemic) < sparse_periods) values <- c(values, sparse_prior)
  values[names(prior)] <- unclass(prior)
  values
}

#' A negative binomial model of `cases`, whose NA are left out
#'
#' @param right The formula's right side, which may use `ends`.
#' @param data List of columns.
#' @param ends Two times, the range of the spline.
#' @param ... Further arguments of `gsbps_fit()`, as expressions.
#' @noRd
count_model <- function(right, data, ends, prior, ...) {
  formula <- eval(call("~", quote(cases), right), list2env(list(ends = ends), parent = topenv()))
  call <- as.call(list(quote(gsbps_fit), formula = formula, data = list2DF(data), ...))
  call$na.action <- stats::na.exclude
  new_model(call, baseenv(), "negbin", prior)
}
