# Keeps the JVM's threads busy with a queue's jobs. A pool is an environment with the `queue`, the indices of the
# `waiting` jobs, the open `runs`, and the `width`: how many runs may be open at once.

#' @param cores Integer or NULL.
#' @param bar From `new_progress()`.
#' @param lifeline List; see `check_lifeline()`.
#' @noRd
work_on_threads <- function(queue, cores, bar, lifeline) {
  start_jvm()
  pool <- list2env(list(queue = queue, waiting = pending_tasks(queue), runs = list()), parent = emptyenv())
  cores <- choose_cores(cores)
  pool$width <- min(cores, length(pool$waiting))
  # Threads that are not cancelled would run on after an interrupt.
  on.exit(suspendInterrupts(for (run in pool$runs) retire_run(pool, run, run$job)))
  while (length(pool$waiting) + length(pool$runs) > 0) {
    check_lifeline(lifeline)
    while (length(pool$waiting) > 0 && length(pool$runs) < pool$width) admit_job(pool, cores %/% pool$width)
    # With several runs open, a long wait for one would leave the threads of another idle.
    milliseconds <- if (length(pool$runs) > 1) 1 else poll_milliseconds
    for (run in pool$runs) attempt_step(pool, run, advance_run(run, milliseconds))
    update_progress(bar, pool_progress(pool))
  }
}

admit_job <- function(pool, threads) {
  reserved <- sum(vapply(pool$runs, function(run) run$bytes, 0))
  index <- pool$waiting[1]
  run <- list2env(list(index = index, job = pool$queue$tasks[[index]]), parent = emptyenv())
  pool$runs <- c(pool$runs, run)
  pool$waiting <- pool$waiting[-1]
  attempt_step(pool, run, open_run(run, threads, reserved))
}

#' Evaluate one step of a run, and retire the run if that ended it
#'
#' A run that lacks heap while others hold some goes back to wait, and fewer run at once from then on.
#' @noRd
attempt_step <- function(pool, run, step) {
  failure <- tryCatch(step, gsbps_error = identity)
  if (inherits(failure, "gsbps_heap_error") && length(pool$runs) > 1) {
    retire_run(pool, run, run$job)
    pool$waiting <- c(run$index, pool$waiting)
    pool$width <- length(pool$runs)
  } else if (inherits(failure, "gsbps_error")) {
    retire_run(pool, run, failure)
  } else if (!is.null(run$fit)) {
    retire_run(pool, run, run$fit)
  }
}

#' @param task What the queue is to hold: the fit, an error, or the job as far as it came.
#' @noRd
retire_run <- function(pool, run, task) {
  close_run(run)
  pool$queue$tasks[[run$index]] <- task
  pool$runs <- pool$runs[!vapply(pool$runs, identical, NA, run)]
}

pool_progress <- function(pool) {
  left <- length(pool$waiting) + sum(1 - vapply(pool$runs, run_progress, 0))
  1 - left / length(pool$queue$tasks)
}
