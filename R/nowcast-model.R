# The model of a triangle's cells, which is the general one. docs/nowcasts.md gives the reasons for its terms.

#' The cells of the window
#'
#' @param triangle List from `new_triangle()`.
#' @return A data frame of the covariates; the `row` and `count` of each cell; `reported`, the row of its report; and
#'   the flags `is_fitted` and `is_open`, which is FALSE where nothing is ever reported.
#' @noRd
window_cells <- function(triangle) {
  counts <- triangle$counts
  rows <- nrow(counts) - triangle$window + seq_len(triangle$window)
  cells <- data.frame(row = rep(rows, ncol(counts)), delay = rep(seq_len(ncol(counts)) - 1, each = length(rows)))
  cells$count <- c(counts[rows, ])
  cells$reported <- cells$row + cells$delay
  cells$time <- triangle$time[cells$row]
  cells$period <- period_labels(triangle, cells$time)
  cells$event_day <- day_of_week(cells$time)
  cells$report_day <- day_of_week(cells$time + cells$delay * triangle$step)
  cells$is_fitted <- !is.na(cells$count) & cells$reported > triangle$began
  cells$is_open <- open_cells(cells, triangle$step)
  cells$is_fitted <- cells$is_fitted & cells$is_open
  cells
}

# A delay or a weekday is closed if it has had no report where this many cases were due.
surely_due <- 10

#' The first delays, and the weekdays of events and of reports, can be closed
#' @noRd
open_cells <- function(cells, step) {
  seen <- cells[cells$is_fitted, ]
  if (!any(seen$count > 0)) {
    stop_gsbps("No case was reported in the window of ", counted(length(unique(cells$row)), period_name(step)), ".")
  }
  first <- min(seen$delay[seen$count > 0])
  open <- cells$delay >= first | sum(seen$count[seen$delay == first]) < surely_due
  for (day in if (step == 1) c("event_day", "report_day")) {
    totals <- tapply(seen$count, seen[[day]], sum)
    closed <- which(totals == 0 & sum(seen$count) / 7 >= surely_due)
    open <- open & !as.integer(cells[[day]]) %in% closed
  }
  open
}

#' @param prior As given to `gsbps_nowcast()`.
#' @noRd
nowcast_model <- function(triangle, prior) {
  cells <- window_cells(triangle)
  right <- Reduce(function(left, term) call("+", left, term), nowcast_terms(cells, triangle))
  formula <- eval(call("~", quote(count), right), list2env(list(ends = range(cells$time)), parent = topenv()))
  call <- as.call(list(quote(gsbps_fit), formula = formula, data = cells[cells$is_fitted, ]))
  new_model(call, baseenv(), "negbin", prior)
}

# The trend has a coefficient for about this many periods.
periods_per_knot <- 5

most_delay_coefficients <- 10

nowcast_terms <- function(cells, triangle) {
  distinct <- function(column) length(unique(cells[[column]][cells$is_fitted]))
  if (distinct("time") < 2) check_history(1, period_name(triangle$step))
  k <- max(ceiling(triangle$window / periods_per_knot), 5)
  is_daily <- triangle$step == 1
  c(
    bquote(ps(time, k = .(k), order = 1, range = ends)), quote(re(period)),
    if (distinct("delay") > 1) bquote(ps(sqrt(delay), k = .(min(distinct("delay") + 2, most_delay_coefficients)))),
    if (is_daily && distinct("event_day") > 1) quote(re(event_day)),
    if (is_daily && distinct("report_day") > 1) quote(re(report_day))
  )
}
