drawn <- function(bar, share) {
  withr::local_options(cli.dynamic = FALSE, cli.progress_handlers_only = "cli")
  on.exit(suppressMessages(close_progress(bar)))
  paste(capture_messages(update_progress(bar, share)), collapse = "")
}

aged <- function(bar, seconds) {
  bar$started <- bar$started - seconds
  bar
}

test_that("a bar is drawn only when it is wanted and the run has proved long", {
  expect_identical(drawn(new_progress(TRUE), stop("not needed")), "")
  expect_identical(drawn(aged(new_progress(FALSE), 600), 0.25), "")
  expect_match(drawn(aged(new_progress(TRUE), 600), 0.25), "Sampling .* 25%")
})

test_that("the time left follows the pace since the bar appeared or the run was lengthened", {
  bar <- new_progress(TRUE)
  expect_identical(time_left(bar, now = 2, share = 0.5), "")
  expect_identical(time_left(bar, now = 12, share = 0.75), "10 s left")
  expect_identical(time_left(bar, now = 22, share = 0.5), "")
  expect_identical(time_left(bar, now = 82, share = 0.625), "3 min left")
})

test_that("long verbs draw a bar, unless the option forbids it", {
  skip_if_not_installed("loo")
  fit <- invented_fit(model_of(y ~ ps(x, k = 5), mixed_data()))
  patience <- quiet_seconds
  utils::assignInNamespace("quiet_seconds", 0, "gsbps")
  withr::defer(utils::assignInNamespace("quiet_seconds", patience, "gsbps"))
  withr::local_options(cli.dynamic = FALSE, cli.progress_handlers_only = "cli", gsbps.progress = TRUE)
  expect_match(capture_messages(predict(fit, interval = "credible")), "Predicting", all = FALSE)
  expect_match(capture_messages(predict(fit, interval = "prediction")), "Predicting", all = FALSE)
  expect_match(capture_messages(suppressWarnings(loo::loo(fit))), "Leaving rows out", all = FALSE)
  withr::local_options(gsbps.progress = FALSE)
  expect_silent(predict(fit, interval = "credible"))
})
