# Which periods each count stands for. A period without a report shows as an absent date, an NA or an implausible zero,
# and its cases are either lost or carried into the next count. `span` says, for each period, how many periods end with
# it and make up its count; it is 0 where there is no count to fit.

#' What the counts of an epidemic stand for
#'
#' @param epidemic List from `read_epidemic()`.
#' @param options List from `rt_options()`.
#' @return List of `span`, and a flag for each period in `false_zero`, `carried` (its cases are in a later count),
#'   `outlying` and `unplaced` (a count whose first day is unknown); `pattern` is from `weekday_patterns()`.
#' @noRd
read_reports <- function(epidemic, options) {
  cases <- epidemic$cases
  absent <- epidemic$absent
  # An outbreak's first cases are followed by a lull, until they infect.
  lull <- match(TRUE, cases > 0) + seq_len(interval_quantile(options$si$p, 0.5) %/% epidemic$step)
  # Bulletins are judged among themselves, as if the dates between them did not exist.
  judged <- if (mean(absent) > 0.5) which(!absent) else seq_along(cases)
  daily <- epidemic$step == 1 && length(judged) == length(cases)
  zeros <- implausible_zeros(cases[judged], daily, which(judged %in% lull))
  zeros <- lapply(zeros, function(flags) seq_along(cases) %in% judged[flags] & !epidemic$true_zeros)
  false_zero <- zeros$false
  counted <- !is.na(cases) & !false_zero
  carried <- switch(epidemic$gaps,
    auto = zeros$carried | carried_gaps(cases, counted, absent, epidemic$step),
    carried = false_zero | absent,
    logical(length(cases))
  )
  span <- counted * (1 + preceding_run(carried))
  first <- match(TRUE, cases > 0)
  # Where later counts are totals, the first may hold days from before the series, or before any zeros that open it.
  is_total <- !epidemic$starts_with_period && all(span[seq_len(first - 1)] <= 1) &&
    (any(false_zero[seq_len(first)]) || opens_totals(carried[-seq_len(first)]))
  unplaced <- seq_along(cases) == first & is_total
  if (is_total) span[seq_len(first)] <- 0
  pattern_of <- function(span) if (epidemic$step == 1) weekday_patterns(cases, span, epidemic$time, options$weekday)
  pattern <- pattern_of(span)
  outlying <- outlying_counts(cases, span * (options$outliers == "drop"), pattern$factor, lull)
  span[outlying] <- 0
  list(
    span = span, false_zero = false_zero, carried = carried, outlying = outlying, unplaced = unplaced,
    pattern = if (any(outlying)) pattern_of(span) else pattern
  )
}

#' Is a count likely a total, given which periods after it are carried? It is if the next is, if the same weekday's
#' count a week later is a total, or if most are
#' @noRd
opens_totals <- function(carried) {
  isTRUE(carried[1]) || isTRUE(carried[6]) || isTRUE(mean(carried) > 0.5)
}

#' For each element, how many just before it are TRUE
#' @noRd
preceding_run <- function(flags) {
  index <- seq_along(flags)
  c(0, index - cummax(index * !flags))[index]
}

#' For each element of a run of TRUE, the sum of `values` over that run; 0 elsewhere
#' @noRd
run_sums <- function(values, flags) {
  run <- cumsum(!flags) + 1
  flags * as.vector(rowsum(values * flags, run))[match(run, unique(run))]
}

#' Each count divided evenly among its periods; NA where no count holds
#' @noRd
spread_evenly <- function(cases, span) {
  ends <- which(span > 0)
  replace(rep(NA_real_, length(span)), sequence(span[ends], ends, -1), rep(cases[ends] / span[ends], span[ends]))
}

#' The variance of a log count beyond Poisson's, from the second differences of neighbours, which a trend leaves alone
#'
#' @param rates,counts Numeric vectors: positive counts for each period, and the counts themselves.
#' @noRd
excess_variance <- function(rates, counts) {
  if (length(rates) < 5) return(Inf)
  max(stats::mad(diff(log(rates), differences = 2), center = 0)^2 / 6 - stats::median(1 / counts), 0)
}

# Zeros are false when their chance is below this, at the level of the reports on both sides.
false_zero_chance <- 1e-4

# That chance is negative binomial, with a size in this range: a short series can seem calmer or wilder than it is.
zero_test_sizes <- c(3, 50)

# A count holds the zeros before it if its rate, times their days to this power, reaches the level. A half would be
# midway between holding them and not, but most such counts do hold them.
holding_power <- 0.65

# The lengths of a run of zeros that can be a pause between two batches.
batch_pauses <- 3:13

# Zeros before the first case are true, unless reports then begin at this many a period.
abrupt_start <- 100

#' Zeros that stand for no report: one at a high level, a run whose cases are in the next count, or a habit on one day
#' of the week
#'
#' @param daily Flag: are the periods days?
#' @param lull Integer vector, periods in which a zero is no surprise.
#' @return List of two logical vectors: the zeros that are `false`, and those of them whose cases are `carried`.
#' @noRd
implausible_zeros <- function(cases, daily, lull) {
  zero <- cases %in% 0
  positive <- which(cases > 0)
  lengths <- 1 + preceding_run(zero)[positive]
  rates <- cases[positive] / lengths
  size <- min(max(1 / excess_variance(rates, cases[positive]), zero_test_sizes[1]), zero_test_sizes[2])
  earlier <- findInterval(which(zero), positive)
  nearest_rate <- function(lags) vapply(earlier, function(i) stats::median(rates[pmax(i + lags, 0)], na.rm = TRUE), 0)
  # In a steep fall or rise, the nearest two counts say more than a median does.
  onwards <- function(values, near, far) {
    padded <- c(NA, NA, values)
    padded[near + 2] * pmin(1, padded[near + 2] / padded[far + 2])
  }
  before <- pmin(nearest_rate(-2:0), onwards(rates, earlier, earlier - 1), na.rm = TRUE)
  after <- pmin(nearest_rate(1:3), onwards(cases[positive], earlier + 1, earlier + 2), na.rm = TRUE)
  # With no later case, the last report must be high too: an outbreak may just have ended.
  after[is.na(after)] <- rates[length(rates)]
  before[is.na(before)] <- ifelse(after[is.na(before)] >= abrupt_start, Inf, 0)
  at_zeros <- function(values) replace(numeric(length(cases)), zero, replace(values, is.na(values), 0))
  run <- lengths[earlier + 1] - 1
  alone <- run %in% batch_pauses & cases[positive[earlier + 1] + 1] %in% 0
  later <- nearest_rate(2:3)
  holds <- at_zeros(rates[earlier + 1] * (run + 1)^holding_power >= ifelse(is.na(later), before, later) | alone) == 1
  # Without this, the quiet between two outbreaks would pass for a pause in reporting.
  held <- holds | at_zeros(run <= 2) == 1
  # A batch after a few days of zeros shows by itself what they should have had.
  batch <- ifelse(held[zero] & earlier > 0 & run %in% batch_pauses, rates[earlier + 1], 0)
  level <- pmax(pmin(before, after) * !which(zero) %in% lull, batch)
  surprise <- at_zeros(size * log1p(level / size))
  evidence <- pmax(surprise, run_sums(surprise, held))
  # The days after the last report join a habit only if they are fewer than a week.
  joins <- held | seq_along(cases) > max(positive) & length(cases) - max(positive) < 7
  for (same_day in if (daily) split(seq_along(cases), seq_along(cases) %% 7)) {
    habit <- run_sums((surprise * held)[same_day], (zero & joins)[same_day])
    evidence[same_day] <- pmax(evidence[same_day], habit)
    # A weekday's factor makes up for whatever its next count lacks.
    holds[same_day] <- holds[same_day] | run_sums(1 * held[same_day], held[same_day]) >= 3
  }
  false <- zero & evidence > -log(false_zero_chance)
  list(false = false, carried = false & holds)
}

# A count after a gap must be this many standard deviations above one period's to hold the gap's cases.
carried_margin <- 2.5

#' The periods without a count whose cases are in the next one, which is then nearer the gap's total than one period's
#'
#' Gaps of one length that end on one day of the week are a habit, and are judged together. An NA is a missing count
#' unless it is part of such a habit.
#'
#' @param counted,absent Logical vectors: the periods with a true count, and those that the data skip.
#' @noRd
carried_gaps <- function(cases, counted, absent, step) {
  lengths <- preceding_run(!counted)
  ends <- which(counted & lengths > 0 & c(FALSE, is.na(cases))[seq_along(cases)])
  if (length(ends) == 0) return(logical(length(cases)))
  single <- which(counted & lengths == 0 & seq_along(cases) > 1)
  habit <- paste(lengths[ends], if (step == 1) ends %% 7 else ends)
  habitual <- stats::ave(ends, habit, FUN = length) >= 3
  level <- vapply(seq_along(ends), function(i) {
    end <- ends[i]
    near <- c(utils::tail(single[single < end & single >= end - lengths[end] - 7], 3), intersect(end + 1:3, single))
    # Around a peak the median is far too low, and a lone gap has no others to correct it.
    adjacent <- if (!habitual[i]) intersect(c(end - lengths[end] - 1, end + 1), single)
    if (length(near) >= 2) max(stats::median(cases[near]), cases[adjacent]) + 0.5 else NA_real_
  }, 0)
  noise <- min(excess_variance(cases[single] + 0.5, cases[single] + 0.5), 1 / zero_test_sizes[1]) + 1 / level
  rise <- log((cases[ends] + 0.5) / level)
  pooled <- function(values, combine) stats::ave(values, ifelse(habitual, habit, ends), FUN = combine)
  nearer <- pooled(rise - log1p(lengths[ends]) / 2, function(x) stats::median(x, na.rm = TRUE)) > 0
  clear <- pooled(rise / sqrt(noise), function(z) sum(z, na.rm = TRUE) / sqrt(sum(!is.na(z)))) > carried_margin
  # Bulletins with hardly a daily count between them are totals.
  usual <- if (sum(!is.na(nearer)) < length(ends) / 2) TRUE else mean(nearer & clear, na.rm = TRUE) > 0.5
  holds <- ifelse(is.na(nearer), usual, nearer & (clear | usual)) & (absent[ends - 1] | habitual)
  replace(logical(length(cases)), sequence(lengths[ends[holds]], ends[holds] - 1, -1), TRUE)
}
