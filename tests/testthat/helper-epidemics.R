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
