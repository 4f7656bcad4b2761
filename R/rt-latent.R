# The latent model: log infections are a P-spline, and each report is a negative binomial total of them, over its days
# and the delay, times a factor for its day of the week. docs/reproduction-number.md gives the reasons for its defaults.
#
# Its epidemic also has `reports`, from `read_reports()`; `groups`, from `factor_groups()`; `delay`; `daily_imported`;
# `days`, the first and last day of the spline, counted as by `day_times()`; and perhaps `partial`, see rt-nowcast.R.

latent_model <- function() {
  list(
    build = build_latent, log_cases = latent_log_cases, log_rt = latent_log_rt, forecast = forecast_latent,
    growth = function(fit) slope_draws(link_predictor(fit, list2DF(fit_epidemic(fit)["time"]))),
    has_cases = within_latent_days, log_infections = latent_log_infections
  )
}

# Zeros further than this many days from the first and the last case add nothing, and would send the curve to -Inf.
margin_of_zeros <- 7

# Rt is carried on for this many days past the last fitted count, with intervals that widen.
longest_extrapolation <- 14

build_latent <- function(epidemic, reports, options) {
  step <- epidemic$step
  periods <- seq_along(epidemic$time)
  with_cases <- which(reports$span > 0 & epidemic$cases > 0)
  if (length(with_cases) == 0) stop_gsbps("`incidence` has no case among the counts that can be fitted.")
  margin <- ceiling(margin_of_zeros / step)
  near <- periods > with_cases[1] - reports$span[with_cases[1]] - margin & periods <= max(with_cases) + margin
  partial <- epidemic$partial
  if (is.null(partial)) partial <- list(reported = epidemic$cases, share = rep(1, length(periods)))
  rows <- which(reports$span > 0 & near & partial$share > 0)
  epidemic <- latent_epidemic(epidemic, reports, options, rows)
  days <- seq(epidemic$days[1], epidemic$days[2])
  k <- if (is.null(options$k)) latent_k(epidemic, rows) else options$k
  data <- list(time = epidemic$time, cases = replace(partial$reported, -rows, NA))
  # A share of a count is as noisy as the count of that share of its days.
  data$days <- reports$span * step * partial$share
  right <- bquote(ps(time, k = .(as.numeric(k)), range = ends))
  groups <- epidemic$groups
  group <- match(reports$pattern$group, groups$label)
  if (epidemic$weekday) {
    right <- call("+", right, quote(re(weekday)))
    # Counts without a factor need some level to stay in the frame.
    data$weekday <- factor(replace(group, is.na(group), 1), seq_along(groups$label), groups$label)
  }
  # One plain smooth would get the paper's prior, whose band is too narrow over a nowcast's thinly reported last days.
  prior <- rt_prior(if (is.null(epidemic$partial)) list() else smoothing_prior(FALSE), epidemic, options$prior)
  model <- count_model(right, data, day_times(epidemic, epidemic$days), prior, weights = quote(days))
  model$family <- "NegativeBinomialTotal"
  entries <- report_weights(rows * step, reports$span[rows] * step, epidemic$delay)
  # The few infections before the spline's first day are taken to be like that day's.
  entries$latent <- pmax(entries$latent - days[1] + 1, 1)
  entries$weight <- entries$weight * partial$share[rows][entries$observation]
  outer <- NULL
  if (epidemic$weekday) {
    model <- with_contrasts(model, "re(weekday)", groups$habit, groups$share)
    shift <- groups$shift[group[rows]][entries$observation]
    entries$weight <- entries$weight * exp(replace(shift, is.na(shift), 0))
    outer <- list(labels = "re(weekday)", frame = data.frame(weekday = groups$label), rows = group[rows])
  }
  latent <- list2DF(list(time = day_times(epidemic, days)))
  parts <- with_share_errors(model, outer, epidemic, rows)
  list(model = with_composite_link(parts$model, latent, entries, parts$outer), epidemic = epidemic)
}

#' The groups of counts that have a weekday factor
#'
#' Reporting moves cases between days but makes none, so the factors of a habit average 1. That is linear in their logs
#' near the rough factors: the logs, weighted by each group's `share` of the cases, average a `shift`.
#'
#' @return NULL, or a data frame of `label`, `habit`, `share` and `shift`.
#' @noRd
factor_groups <- function(reports, rows) {
  pattern <- reports$pattern
  if (all(is.na(pattern$group[rows]))) return(NULL)
  rows <- rows[!is.na(pattern$group[rows])]
  group <- droplevels(pattern$group[rows])
  first <- rows[match(levels(group), group)]
  habit <- findInterval(first, pattern$starts)
  days <- as.vector(tapply(reports$span[rows], group, sum))
  rough <- pattern$factor[first] / weighted_means(pattern$factor[first], days, habit)
  share <- stats::ave(days * rough, habit, FUN = proportions)
  groups <- data.frame(label = levels(group), habit, share, shift = weighted_means(log(rough), share, habit))
  if (any(share < 1)) groups[share < 1, ]
}

#' The counts, spread evenly over their periods, only decide how the outbreak starts and where Rt is reported
#'
#' @param rows Integer vector, the periods whose counts are fitted.
#' @noRd
latent_epidemic <- function(epidemic, reports, options, rows) {
  step <- epidemic$step
  spread <- epidemic
  spread$cases <- spread_evenly(epidemic$cases, reports$span)
  spread$imported <- known_imports(epidemic, reports)
  # Noisy first reports can mimic a fresh start, which at such a level would inflate the first Rt.
  opening <- utils::head(stats::na.omit(spread$cases), ceiling(7 / step))
  start <- if (options$start == "auto" && stats::median(opening) >= small_start * step) "ongoing" else options$start
  spread <- add_infectiousness(spread, options$si, !is.null(reports$pattern), start)
  lead <- if (is.null(options$delay)) 0 else interval_quantile(options$delay, 0.9)
  last <- min(length(epidemic$time), max(rows) + longest_extrapolation %/% step)
  epidemic <- c(epidemic, spread[c("si", "estimable")], list(
    outbreaks = spread$outbreaks[1],
    reports = reports, delay = options$delay, daily_imported = spread_over_days(spread$imported, step),
    days = c((rows[1] - reports$span[rows[1]]) * step + 1 - lead, last * step)
  ))
  epidemic$groups <- factor_groups(reports, rows)
  epidemic$weekday <- !is.null(epidemic$groups)
  # Without unseen cases, the spline's first days have no infectors.
  wait <- if (epidemic$outbreaks[[1]]$ongoing) 0 else interval_quantile(options$si$p, 0.25)
  epidemic$estimable <- epidemic$estimable & within_latent_days(epidemic, wait)
  epidemic$usable <- spread$infectiousness >= least_infectiousness * step & !spread$seeding
  check_transmission(replace(epidemic, "cases", spread["cases"]))
  epidemic
}

#' Imported cases by period. Like local ones they are spread over a total's periods; unknown ones are interpolated
#' @noRd
known_imports <- function(epidemic, reports) {
  imported <- epidemic$imported
  periods <- seq_along(imported)
  totals <- cumsum(imported) - c(0, cumsum(imported))[periods - reports$span + 1]
  spread <- spread_evenly(replace(totals, epidemic$unknown_imports, NA), reports$span)
  doubtful <- epidemic$unknown_imports | reports$outlying | reports$unplaced | reports$carried | reports$false_zero
  known <- ifelse(is.na(spread) & !doubtful, imported, spread)
  if (sum(!is.na(known)) < 2) imported else stats::approx(periods, known, periods, rule = 2)$y
}

#' @param wait Integer, the number of first days to leave out.
#' @noRd
within_latent_days <- function(epidemic, wait = 0) {
  ends <- seq_along(epidemic$time) * epidemic$step
  ends - epidemic$step >= epidemic$days[1] - 1 + wait & ends <= epidemic$days[2]
}

#' Infections change over about a serial interval, and totals cannot show what happens within them
#' @noRd
latent_k <- function(epidemic, rows) {
  total_days <- stats::median(epidemic$reports$span[rows]) * epidemic$step
  spacing <- max(2, min(0.45 * interval_mean(epidemic$si$p), 7), total_days / 2.5)
  min(ceiling(diff(epidemic$days) / spacing) + 3, limits$k)
}

#' The share of each day's infections that each report holds
#'
#' @param ends,lengths Numeric vectors: each report's last day, and how many days it covers.
#' @param delay Numeric vector, the probabilities of delays of 1, 2, ... days; or NULL for none.
#' @return Data frame of `observation`, the `latent` day and `weight`.
#' @noRd
report_weights <- function(ends, lengths, delay) {
  # The far tail would widen every row of the curvature for nothing.
  reported <- if (is.null(delay)) 1 else c(0, cumsum(proportions(delay[seq_len(interval_quantile(delay, 0.999))])))
  by_age <- function(age) c(0, reported)[pmin(pmax(age, -1), length(reported) - 1) + 2]
  counts <- lengths + length(reported) - 1
  observation <- rep(seq_along(ends), counts)
  age <- sequence(counts) - 1
  data.frame(observation, latent = ends[observation] - age, weight = by_age(age) - by_age(age - lengths[observation]))
}
