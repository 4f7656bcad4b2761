# Made cases with dates of onset and of report, and their triangles, tabulated apart from the package.

first_onset <- as.Date("2024-01-01")

#' A line list, of the cases that are reported by the last period unless `all` are wanted
made_cases <- function(means = rep(12, 30), delays = c(3, 4, 2, 1), step = 1, seed = 1, all = FALSE) {
  withr::local_seed(seed)
  period <- rep(seq_along(means) - 1, stats::rpois(length(means), means))
  delay <- sample(seq_along(delays) - 1, length(period), TRUE, delays)
  cases <- data.frame(onset = first_onset + step * period, report = first_onset + step * (period + delay))
  cases[all | period + delay < length(means), ]
}

triangle_of <- function(cases, periods = 30, longest = 3, step = 1) {
  days <- first_onset + step * (seq_len(periods) - 1)
  count <- function(day, delay) sum(cases$onset == days[day] & cases$report == days[day] + step * delay)
  counts <- outer(seq_len(periods), 0:longest, Vectorize(count))
  counts[row(counts) + col(counts) - 1 > periods] <- NA
  `dimnames<-`(1 * counts, list(format(days), 0:longest))
}

counts_of <- function(cases) {
  stats::aggregate(list(count = rep(1, nrow(cases))), cases, sum)
}

#' The triangle that gsbps_nowcast() would fit, with all that was `said` on the way
read_triangle <- function(data, now = NULL, ...) {
  read <- with_notes(nowcast_parts(read_nowcast_data(data, now, list(...)), list(..., prior = gsbps_prior())))
  if (inherits(read$value, "error")) stop(read$value)
  c(read$value$triangle, list(said = paste(vapply(read$notes, conditionMessage, ""), collapse = "")))
}

expect_triangle <- function(read, expected, time = as.Date(rownames(expected))) {
  expect_equal(read[c("time", "counts")], list(time = time, counts = unname(expected)))
}

expect_said <- function(read, text) {
  expect_match(read$said, text, fixed = TRUE)
}

through_csv <- function(data, ...) {
  utils::read.csv(text = utils::capture.output(utils::write.csv(data, ...)))
}

quick_nowcast <- function(..., iter = 500) {
  quietly(gsbps_nowcast(..., chains = 1, iter = iter, cores = 1, seed = 1))
}

# Cases that grow by 3% a day, and their nowcast, made at first use.
rising_means <- 60 * 1.03^(1:42)
rising_cases <- made_cases(rising_means, c(1, 2, 3, 2, 1, 1), all = TRUE)
rising_nowcast <- local({
  fit <- NULL
  function() {
    if (is.null(fit)) fit <<- quick_nowcast(rising_cases, now = first_onset + 41, iter = 1000)
    fit
  }
})
