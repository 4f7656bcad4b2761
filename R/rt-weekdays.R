# Whether the days of the week report differently, and when that habit changes. This finds only which counts share a
# factor; the model estimates the factors.

# A pattern is taken as real below this p value, and if the factors' standard deviation is at least this.
weekday_chance <- 1e-4
least_pattern <- 0.05

# A habit lasts this many days at least. A change must gain this much in chi-square, far more than chance gives.
shortest_habit <- 28
least_change <- 45

#' The groups of counts that share a rate of reporting: those of one weekday and span, while one habit lasts
#'
#' @param wanted TRUE, FALSE, or NULL to decide from the counts.
#' @return NULL if there is no pattern. Otherwise a list of `group`, a factor with NA for the counts that have none;
#'   a rough estimate of each count's `factor`; and the periods in which each habit `starts`.
#' @noRd
weekday_patterns <- function(cases, span, time, wanted = NULL) {
  if (isFALSE(wanted)) return(NULL)
  rows <- which(span > 0 & span < 7)
  kind <- paste0(day_of_week(time), ifelse(span > 1, paste0(" (", span, " days)"), ""))
  seen <- weekly_departures(cases, span, rows, kind[rows])
  starts <- c(1, if (!is.null(seen)) habit_changes(seen))
  group <- weekday_groups(rows, kind, starts, time, span)
  seen <- seen[!is.na(group[seen$row]), ]
  found <- list(group = group, factor = rep(1, length(cases)), starts = starts)
  if (NROW(seen) == 0) return(if (isTRUE(wanted) && nlevels(group) > 0) found)
  means <- weighted_means(seen$departure, seen$weight, group[seen$row])
  if (is.null(wanted) && !is_patterned(seen, means, group[seen$row], findInterval(seen$row, starts))) return(NULL)
  factors <- exp(means[match(group, group[seen$row])])
  replace(found, "factor", list(replace(factors, is.na(factors), 1)))
}

#' @param rows Integer vector, the counts that may have a group.
#' @param kind Character vector, each period's weekday and span.
#' @noRd
weekday_groups <- function(rows, kind, starts, time, span) {
  habit <- findInterval(seq_along(kind), starts)
  label <- paste0(kind, if (length(starts) > 1) paste(" from", show_each(time[starts]))[habit])
  # A count after a holiday is of a kind that hardly recurs, and a lone kind would only shift the curve.
  rows <- rows[stats::ave(rows, label[rows], FUN = length) >= min(3, length(kind) %/% 10 + 1)]
  rows <- rows[stats::ave(match(label, label)[rows], habit[rows], FUN = function(x) length(unique(x))) > 1]
  sorted <- rows[order(habit[rows], span[rows] > 1, day_of_week(time[rows]))]
  factor(replace(label, !seq_along(label) %in% rows, NA), unique(label[sorted]))
}

show_each <- function(time) {
  vapply(seq_along(time), function(i) show_times(time[i]), "")
}

#' For each value, the weighted mean of its group
#' @noRd
weighted_means <- function(values, weights, group) {
  stats::ave(values * weights, group, FUN = sum) / stats::ave(weights, group, FUN = sum)
}

#' Each count's log ratio to what the seven days around it average, with its precision
#'
#' @param rows Integer vector, the counts to look at.
#' @param kind Character vector, one for each of them.
#' @return A data frame of `row`, `kind`, `departure` and `weight`; NULL if there are under two weeks of them.
#' @noRd
weekly_departures <- function(cases, span, rows, kind) {
  daily <- spread_evenly(cases, span)
  if (length(daily) < 20) return(NULL)
  week <- function(values) as.vector(stats::filter(values, rep(1, 7)))
  known <- week(!is.na(daily))
  trend <- ifelse(known >= 4, week(replace(daily, is.na(daily), 0)) / known, NA)
  expected <- vapply(rows, function(row) sum(trend[row + 1 - seq_len(span[row])]), 0)
  seen <- data.frame(row = rows, kind = kind, departure = log((cases[rows] + 0.5) / (expected + 0.5)), expected)
  seen <- seen[which(expected >= 1), ]
  steps <- stats::ave(seen$departure, seen$kind, FUN = function(x) c(NA, diff(x)))
  repeats <- which(!is.na(steps))
  if (length(repeats) < 7) return(NULL)
  nearest <- pmax(findInterval(seq_len(nrow(seen)), repeats), 1)
  total <- (running_median(steps[repeats]^2 / 2, noise_window) / stats::qchisq(0.5, 1))[nearest]
  seen$weight <- 1 / (pmax(total - running_median(1 / seen$expected, noise_window), 1e-3) + 1 / seen$expected)
  # One odd count must not pass for a habit.
  usual <- stats::ave(seen$departure, seen$kind, FUN = function(x) if (length(x) < 3) x else running_median(x, 5))
  reach <- 3 / sqrt(seen$weight)
  seen$departure <- pmin(pmax(seen$departure, usual - reach), usual + reach)
  seen
}

#' The periods at which the pattern changes, by splitting the series again and again where that gains most
#'
#' @param seen Data frame from `weekly_departures()`.
#' @noRd
habit_changes <- function(seen) {
  allowed <- which(seen$row >= seen$row[1] + shortest_habit - 1 & seen$row <= seen$row[nrow(seen)] - shortest_habit)
  if (length(allowed) == 0) return(NULL)
  gain <- 0
  for (kind in unique(seen$kind)) {
    weights <- cumsum(seen$weight * (seen$kind == kind))
    sums <- cumsum(seen$weight * seen$departure * (seen$kind == kind))
    explained <- function(sums, weights) ifelse(weights > 1e-9, sums^2 / weights, 0)
    last <- nrow(seen)
    gain <- gain + explained(sums, weights) + explained(sums[last] - sums, weights[last] - weights) -
      explained(sums[last], weights[last])
  }
  best <- allowed[which.max(gain[allowed])]
  if (gain[best] < least_change) return(NULL)
  c(habit_changes(seen[seq_len(best), ]), seen$row[best] + 1, habit_changes(seen[-seq_len(best), ]))
}

#' An F test of the groups' means against one mean for each habit
#' @noRd
is_patterned <- function(seen, means, group, habit) {
  between <- sum(seen$weight * (means - weighted_means(seen$departure, seen$weight, habit))^2)
  within <- sum(seen$weight * (seen$departure - means)^2)
  groups <- length(unique(group))
  df <- c(groups - length(unique(habit)), nrow(seen) - groups)
  all(df > 0) && between / sum(seen$weight) > least_pattern^2 &&
    stats::pf(between / df[1] / (within / df[2]), df[1], df[2], lower.tail = FALSE) < weekday_chance
}
