rt_from <- function(incidence, ..., iter = 500) {
  quietly(gsbps_rt(incidence, short_si, ..., chains = 1, iter = iter, cores = 1, seed = 1))
}

# The Euler-Lotka equation, for cases that grow by this factor a day.
steady_rt <- function(growth) {
  1 / sum(short_si * growth^-seq_along(short_si))
}

rt_errors <- function(fit, truth, last = 7) {
  rt <- tail(rt_of(fit), last)
  (rt$fit - truth) / rt$se
}

rising_rt <- rt_from(rising_nowcast())

test_that("the last week's Rt is right, where the raw counts give a false decline", {
  expect_lt(max(abs(rt_errors(rising_rt, steady_rt(1.03)))), 3)
  expect_gt(tail(rt_of(rising_rt)$fit, 1), 1)
  raw <- rt_from(as.data.frame(rising_nowcast())$reported, model = "latent", outliers = "keep")
  expect_lt(tail(rt_of(raw)$upper, 1), 1)
})

test_that("the counts so far are fitted, and their shares have the nowcast's mean and covariance", {
  table <- as.data.frame(rising_nowcast())
  expect_equal(model.frame(rising_rt)$cases, table$reported)
  expect_equal(as.data.frame(rising_rt)$cases, table$total)
  logs <- log(predict(rising_nowcast(), table$time[38:42], "share", draws = TRUE))
  partial <- fit_epidemic(rising_rt)$partial
  expect_equal(log(partial$share), c(numeric(37), colMeans(logs)), ignore_attr = TRUE)
  expect_lt(max(abs(tcrossprod(partial$loadings) - cov(logs))), 0.005 * sum(diag(cov(logs))))
})

test_that("the plot has the reported cases as bars, and marks those that are not final", {
  table <- as.data.frame(rising_nowcast())
  panel <- epidemic_panels(rising_rt, "cases", "credible", 0.95, horizon = 3)[[1]]
  expect_equal(panel$layers[[1]]$y, table$reported)
  expect_equal(panel$layers[[2]][c("x", "y")], table[38:42, c("time", "total")], ignore_attr = TRUE)
  expect_match(panel$note, "not final")
  expect_output(print(rising_rt), "counts of 5 days are incomplete")
})

test_that("the curve has the general prior, although it is one plain smooth", {
  prior <- fit_model(rising_rt)$prior
  expect_equal(prior[c("a_delta", "b_delta", "nu", "epsilon")], list(a_delta = 0.5, b_delta = 0.5, nu = 1, epsilon = 0))
})

test_that("a forecast is of final counts", {
  ahead <- tail(predict(rising_rt, horizon = 2, interval = "credible"), 3)
  expect_lt(max(abs(ahead$fit - 60 * 1.03^(42:44)) / ahead$se), 3)
})

test_that("weekdays, a delay and imported cases go with a nowcast", {
  skip_on_cran()
  fit <- rt_from(rising_nowcast(), weekday = TRUE, delay = c(0.5, 0.5))
  expect_named(fit_model(fit)$terms, c("ps(time)", "re(weekday)", "nowcast"))
  expect_lt(max(abs(rt_errors(fit, steady_rt(1.03)))), 3)
  expect_lt(log_posterior_drift(fit), 1e-6)
  # As many imported infectors as local ones halve Rt.
  halved <- rt_from(rising_nowcast(), imported = round(rising_means))
  expect_lt(max(abs(rt_errors(halved, steady_rt(1.03) / 2))), 3)
})

test_that("weeks keep their names, and a list of nowcasts gives a list of fits", {
  skip_on_cran()
  weekly <- made_cases(100 * 1.1^(1:16), step = 7)
  written <- data.frame(lapply(weekly, format, "%G-W%V"), region = rep_len(c("a", "b"), nrow(weekly)))
  fits <- rt_from(quick_nowcast(written, by = "region"))
  expect_named(fits, c("a", "b"))
  expect_output(print(fits$b), "Rt was .* in 2024-W16")
  for (fit in fits) expect_lt(max(abs(rt_errors(fit, steady_rt(1.1^(1 / 7)), 2))), 3)
  expect_refusal(update(fits$a), "could not store its argument `incidence`")
})

test_that("what does not go with a nowcast is refused", {
  expect_refusal(rt_from(rising_nowcast(), model = "renewal"), "needs `model = \"latent\"`")
  expect_refusal(rt_from(rising_nowcast(), dates = 1:42), "leave out `dates`")
  expect_refusal(rt_from(rising_nowcast(), imported = 1:3), "each of the 42 counts")
  expect_refusal(rt_from(rising_nowcast(), by = 1:42), "Give `by` to gsbps_nowcast")
})
