# Made reporting triangles, on which the defaults of gsbps_nowcast() were chosen. Each case is reported by a discrete
# hazard that has weekdays, drift, bad days, holidays and backlogs, so no triangle follows the fitted model.

pick <- function(...) sample(c(...), 1)

smooth_noise <- function(count, length) {
  noise <- stats::filter(rnorm(count + 8 * length), dnorm(seq(-3, 3, length.out = 6 * length + 1)))
  noise[3 * length + seq_len(count)] / sqrt(sum(dnorm(seq(-3, 3, length.out = 6 * length + 1))^2))
}

made_totals <- function(periods, step, level) {
  growth <- smooth_noise(periods, pick(4, 8, 16)) * if (step == 1) pick(0.01, 0.03, 0.06) else pick(0.05, 0.1, 0.2)
  trend <- cumsum(growth)
  weekday <- if (step == 1) rep_len(rnorm(7, sd = pick(0, 0.1, 0.4)), periods) else 0
  expected <- level * exp(trend - trend[periods - 3] + weekday + rnorm(periods, sd = pick(0, 0.05, 0.2)))
  list(expected = expected, cases = rpois(periods, expected))
}

# The log odds of a report at each delay, given none so far.
made_hazards <- function(longest) {
  median <- longest * runif(1, 0.06, 0.3)
  reached <- plnorm(seq_len(longest + 1) - runif(1, 0, 0.8), log(median + 0.5), runif(1, 0.5, 1.2))
  qlogis(pmax(diff(c(0, reached)) / (1 - c(0, reached[-longest - 1])), 1e-4))
}

# What each period of report adds to those log odds.
made_habits <- function(periods, step) {
  weekend <- if (step == 1) rep_len(sample(list(0, c(0, 0, 0, 0, 0, -0.5, -1.5), c(0, 0, 0, 0, 0, -30, -30)), 1)[[1]],
                                    periods + 7)[sample(7, 1) + seq_len(periods) - 1] else 0
  drift <- cumsum(rnorm(periods, sd = pick(0, 0.02, 0.05) * if (step == 1) 1 else 2))
  holidays <- -2 * (runif(periods) < pick(0, 0.03))
  weekend + drift - mean(drift) + rnorm(periods, sd = pick(0, 0.1, 0.3)) + holidays
}

# In a third of the series, reporting falls behind for a while near the end, and then catches up.
made_backlog <- function(periods, now, step) {
  if (runif(1) > 1 / 3) return(0)
  span <- if (step == 1) pick(5, 10, 20) else pick(3, 6)
  end <- now - round(runif(1, -0.3, 1.5) * span)
  since <- seq_len(periods) - end
  runif(1, 0.7, 2) * (0.5 * (since > 0 & since <= span / 2) - (since <= 0 & since > -span) * (1 + since / span / 2))
}

# A list of the `triangle` as it is known, each period's `final` total and `expected` one, and the setting.
made_triangle <- function(seed, step = NULL, level = NULL, longest = NULL, periods = NULL, totals = NULL) {
  set.seed(seed)
  if (is.null(step)) step <- pick(1, 1, 7)
  if (is.null(level)) level <- pick(8, 60, 1500)
  if (is.null(longest)) longest <- if (step == 1) pick(7, 14, 28) else pick(5, 10)
  if (is.null(periods)) periods <- if (step == 1) 100 else 80
  if (is.null(totals)) totals <- made_totals(periods, step, level)
  hazards <- made_hazards(longest)
  habits <- made_habits(periods + longest, step) + made_backlog(periods + longest, periods, step)
  noise <- pick(0.05, 0.15, 0.3)
  waiting <- totals$cases
  counts <- matrix(0, periods, longest + 1)
  for (delay in 0:longest) {
    chance <- plogis(hazards[delay + 1] + habits[seq_len(periods) + delay] + rnorm(periods, sd = noise))
    counts[, delay + 1] <- rbinom(periods, waiting, chance)
    waiting <- waiting - counts[, delay + 1]
  }
  rownames(counts) <- format(as.Date("2024-01-01") + step * (seq_len(periods) - 1))
  triangle <- replace(counts, row(counts) + col(counts) - 1 > periods, NA)
  list(triangle = triangle, final = rowSums(counts), expected = totals$expected, step = step, level = level)
}

crps <- function(draws, truth) {
  count <- length(draws)
  mean(abs(draws - truth)) - sum((2 * seq_len(count) - count - 1) * sort(draws)) / count^2
}

# Of the last 7 days or 4 weeks: the score of each and of their sum, and how often the intervals hold the truth.
score_nowcast <- function(draws, made) {
  last <- ncol(draws) + 1 - seq_len(if (made$step == 1) 7 else 4)
  truth <- tail(made$final, length(last))[rev(seq_along(last))]
  holds <- function(draws, truth, level) {
    ends <- quantile(draws, c(1 - level, 1 + level) / 2, type = 1)
    ends[[1]] <= truth && truth <= ends[[2]]
  }
  each <- function(f, ...) mean(vapply(seq_along(last), function(i) f(draws[, last[i]], truth[i], ...), 0))
  sums <- rowSums(draws[, last])
  c(
    crps = each(crps), sum_crps = crps(sums, sum(truth)), cover50 = each(holds, 0.5), cover95 = each(holds, 0.95),
    sum_cover95 = holds(sums, sum(truth), 0.95)
  )
}
