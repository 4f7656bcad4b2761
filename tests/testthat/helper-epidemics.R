short_si <- c(0.2, 0.4, 0.25, 0.1, 0.05)
long_si <- prop.table(dgamma(1:25, 5, 0.6))

# The renewal equation, written apart from the package's. With `size = NULL` it gives the expected counts.
renewal_cases <- function(rt, p = short_si, first = 30, size = 100, imported = 0 * rt) {
  cases <- first
  for (day in seq_along(rt)[-1]) {
    lags <- seq_len(min(day - 1, length(p)))
    expected <- rt[day] * sum(p[lags] * (cases[day - lags] + imported[day - lags]))
    cases[day] <- if (is.null(size)) expected else rnbinom(1, size = size, mu = expected)
  }
  cases
}

expect_refusal_text <- function(code, text) {
  expect_refusal({{ code }}, paste0("\\Q", text, "\\E"))
}

# Two short chains are enough to check arithmetic and to see the truth within a few standard deviations.
quick_rt <- function(..., iter = 500) {
  ignoring_convergence(gsbps_rt(..., chains = 2, iter = iter, cores = 1, seed = 1))
}

rt_of <- function(fit, ...) {
  predict(fit, type = "rt", interval = "credible", ...)
}

# One epidemic, whose Rt falls through 1 on day 25, and its fit by each model, made at first use.
falling_rt <- 1.8 - (1:40) / 31
falling_cases <- withr::with_seed(1, renewal_cases(falling_rt, size = 500))
falling_days <- as.Date("2021-02-01") + 0:39
falling_fit <- local({
  fits <- list()
  function(model = "renewal") {
    if (is.null(fits[[model]])) fits[[model]] <<- quick_rt(falling_cases, short_si, falling_days, model)
    fits[[model]]
  }
})

# Sums of p[s] * cases[, t - s] for a matrix of draws by days.
past_sums <- function(cases, p) {
  lag <- outer(seq_len(ncol(cases)), seq_len(ncol(cases)), function(from, to) to - from)
  cases %*% ifelse(lag >= 1 & lag <= length(p), p[pmin(pmax(lag, 1), length(p))], 0)
}

quietly <- function(code) {
  suppressMessages(ignoring_convergence(code))
}

# An epidemic that is under way on a Monday, as a file shows it. A day that is not `open` is reported with the next.
reported_epidemic <- function(rt, p = short_si, level = 400, rhythm = FALSE, open = function(day) day > 0,
                              delay = NULL) {
  withr::local_seed(1)
  infections <- rep(level, length(p))
  for (r in c(rep(rt[1], 20), rt)) infections <- c(infections, r * sum(p * rev(tail(infections, length(p)))))
  if (!is.null(delay)) infections <- stats::filter(infections, c(0, delay), sides = 1)
  day <- (seq_along(rt) - 1) %% 7 + 1
  factors <- if (is.matrix(rhythm)) rhythm[cbind(day, ceiling(2 * seq_along(rt) / length(rt)))] else 1
  if (isTRUE(rhythm)) factors <- weekly_rhythm[day]
  cases <- rnbinom(length(rt), size = 200, mu = tail(c(infections), length(rt)) * factors)
  batches <- replace(0 * cases, open(day), diff(c(0, cumsum(cases)[open(day)])))
  data.frame(date = as.Date("2023-01-01") + seq_along(rt), cases = batches)
}

weekly_rhythm <- c(0.7, 1.5, 1.3, 1.2, 1.1, 0.8, 0.4)
