test_that("pooled draws are those of coda, chain after chain", {
  fit <- short_fit()
  expect_identical(pooled_draws(fit), as.matrix(fit))
  expect_identical(pooled_draws(fit, "lambda"), as.matrix(fit)[, "lambda", drop = FALSE])
})

test_that("a fit from a newer format gets a clear error", {
  fit <- short_fit()
  expect_identical(fit_info(fit)$format, fit_format)
  attr(fit, "gsbps")$format <- fit_format + 1L
  expect_error(predict(fit), "newer gsbps.*Update", class = "gsbps_format_error")
  expect_error(gsbps_continue(fit, 10), class = "gsbps_format_error")
})

test_that("a fit drags no environment along, however it was called", {
  size <- function(object) length(serialize(object, NULL))
  fit_beside_ballast <- function(direct) {
    ballast <- numeric(1e6)
    keep_all <- function(frame) if (length(ballast) > 0) frame
    link <- "log"
    if (direct) return(gsbps_fit(y ~ ps(x, k = 8), wave_data(), poisson(link), iter = 20, na.action = keep_all))
    do.call(gsbps_fit, list(y ~ ps(x, k = 8), wave_data(), poisson(link), iter = 20, na.action = keep_all))
  }
  for (direct in c(TRUE, FALSE)) expect_lt(size(ignoring_convergence(fit_beside_ballast(direct))), 5e4)
})

test_that("a call made by do.call() keeps its meaning", {
  data <- wave_data()
  given <- list(y ~ ps(x, k = 8)[, 1], data = data, family = binomial("probit"), na.action = na.exclude, seed = NULL)
  expect_identical(
    plain_call(as.call(c(gsbps_fit, given))),
    bquote(gsbps_fit(
      y ~ ps(x, k = 8)[, 1], data = .(data), family = binomial(link = "probit"), na.action = na.exclude, seed = NULL
    ))
  )
  expect_identical(plain_call(call("f", data = list(a = globalenv()))), quote(f(data = `<data>`)))
  with_source <- parse(text = "f(function(a, b = 2) { a })", keep.source = TRUE)[[1]]
  expect_identical(plain_call(with_source), parse(text = "f(function(a, b = 2) { a })", keep.source = FALSE)[[1]])
})
