# The periods that counts cover: days, weeks, months or the time between bulletins.

# Totals over more days than this hide every change of Rt.
longest_period <- 31

#' How dates divide time
#'
#' @inheritParams read_epidemic
#' @param calendar List from `read_calendar()`.
#' @param opens Flag: is each date the first day of its period, rather than the day of a bulletin?
#' @return List of the `step` between rows; the time at which each count `ends`; the end of `every` period, with a
#'   count or not; the `first` time of the calendar; the `unit`, a period's name; and the flag `spread`, if each period
#'   takes several rows.
#' @noRd
find_periods <- function(calendar, absent, even, opens) {
  time <- calendar$time
  if (is.null(calendar$week_start) && is_monthly(time)) return(monthly_periods(time, even))
  gaps <- diff(sort(as.numeric(time)))
  step <- if (is.null(calendar$week_start)) common_divisor(gaps) else 7
  check_gaps(gaps, step, absent, even)
  every <- full_calendar(time, step)
  periods <- list(step = step, ends = time, every = every, first = min(time), unit = period_name(step), spread = FALSE)
  if (even || step %in% c(1, 7)) {
    if (step > 1) inform_of_totals(calendar, step)
    return(periods)
  }
  inform_gsbps(
    "The dates are ", step, " days apart, so each count is the total of the ", step, " days ",
    if (opens) "from" else "up to", " its date."
  )
  shift <- if (opens) step - 1 else 0
  spread_periods(time + shift, every + shift, min(time) + shift - step + 1, periods$unit)
}

check_gaps <- function(gaps, step, absent, even) {
  usual <- if (absent == "zero" || length(gaps) == 0) step else stats::median(gaps)
  if (step > longest_period || usual > max(longest_period, 3 * step)) stop_too_coarse(gaps)
  if (even && usual > 3 * step) stop_uneven(gaps, step)
}

spread_periods <- function(ends, every, first, unit) {
  list(step = 1, ends = ends, every = every, first = first, unit = unit, spread = TRUE)
}

inform_of_totals <- function(calendar, step) {
  if (is.null(calendar$week_start)) {
    return(inform_gsbps("The dates are ", step, " days apart, so each count is a ", period_name(step), "'s total."))
  }
  system <- names(week_systems)[week_systems == calendar$week_start]
  first <- min(calendar$time)
  inform_gsbps(
    "Each count is a week's total. ", if (length(system) == 1) paste0("In ", system, " weeks, "),
    week_labels(first, calendar$week_start), " starts on ", show_values(first), "."
  )
}

month_index <- function(dates) {
  parts <- as.POSIXlt(dates)
  12 * (parts$year + 1900) + parts$mon
}

monthly_periods <- function(time, even) {
  months <- month_index(time)
  if (common_divisor(diff(sort(months))) > 1) stop_too_coarse(diff(sort(as.numeric(time))))
  if (even) {
    stop_gsbps("The dates are months, which are not evenly spaced. For monthly totals, use `model = \"latent\"`.")
  }
  inform_gsbps("The dates are a month apart, so each count is a calendar month's total.")
  first_day <- function(months) make_dates(months %/% 12, months %% 12 + 1, 1)
  every <- seq(min(months), max(months))
  spread_periods(first_day(months + 1) - 1, first_day(every + 1) - 1, first_day(every[1]), "month")
}

stop_too_coarse <- function(gaps) {
  stop_gsbps(
    "`dates` has gaps of ", show_values(sort(unique(gaps))), " days. Totals over more than a month, such as those of ",
    "quarters or years, cannot show Rt: give counts by day, week or month."
  )
}

stop_uneven <- function(gaps, step) {
  # Bulletins keep a rhythm; the dates of scattered cases do not.
  scattered <- min(gaps) == step || max(gaps) > 3 * min(gaps)
  stop_gsbps(
    "`dates` must be daily or evenly spaced (weekly, say), but its gaps are of ", show_values(sort(unique(gaps))),
    " days. If each count is a total since the last, use `model = \"latent\"`.",
    if (scattered) " If the days between them had no cases, give `absent = \"zero\"`."
  )
}
