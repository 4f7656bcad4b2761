skip_on_os("windows")

wait_until <- function(condition, seconds) {
  deadline <- Sys.time() + seconds
  while (!condition() && Sys.time() < deadline) Sys.sleep(0.05)
  condition()
}

# Interrupts an endless fit of two groups, and then fits short ones on the same workers, which must be free for that.
interrupt_plan <- function(plan, java_first = FALSE, workers_too = FALSE) {
  started <- withr::local_tempfile()
  session <- start_session(function(plan, java_first, started) {
    fit_halves <- function(...) {
      ignoring_convergence(gsbps_fit_each(y ~ ps(x, k = 6), wave_data(), gl(2, 20), chains = 1, seed = 1, ...))
    }
    if (java_first) short_fit()
    future::plan(plan, workers = 2)
    before <- fit_halves(iter = 100)
    workers <- lapply(1:2, function(i) future::future(Sys.getpid()))
    saveRDS(unlist(future::value(workers)), started)
    tryCatch(fit_halves(iter = 1e9, thin = 1e5), interrupt = identity)
    list(back = Sys.time(), same = identical(fit_halves(iter = 100), before))
  }, plan, java_first, started)
  wait_until(function() file.exists(started) || !session$is_alive(), 60)
  Sys.sleep(3)
  sent <- Sys.time()
  tools::pskill(c(session$get_pid(), if (workers_too) readRDS(started)), tools::SIGINT)
  result <- session_result(session)
  expect_lt(as.numeric(result$back - sent, units = "secs"), 0.5)
  expect_true(result$same)
}

test_that("Ctrl-C stops the workers of a plan, which then take new work", {
  skip_if_not_installed("future")
  interrupt_plan("multisession")
  interrupt_plan("multisession", workers_too = TRUE)
  skip_if_not(future::supportsMulticore())
  interrupt_plan("multicore")
  interrupt_plan("multicore", java_first = TRUE)
})

test_that("a worker stops for a parent that has gone, but not for one on another machine", {
  jobs <- list(with_settings(new_job(fit_model(short_fit()), quote(f())), run_settings(iter = 20, seed = 1)))
  answer <- function(...) work_for_parent(new_request(jobs, 1L, list(...)))[[1]]
  expect_s3_class(answer(file = tempfile()), "gsbps_error")
  expect_s3_class(answer(file = file.path(tempfile(), "lifeline")), "gsbps")
  expect_s3_class(answer(pid = Sys.getpid()), "gsbps")
  ended <- as.integer(system2("sh", c("-c", shQuote("echo $$")), stdout = TRUE))
  expect_s3_class(answer(pid = ended), "gsbps_error")
})
