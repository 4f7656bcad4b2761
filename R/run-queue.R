# A queue is an environment whose `tasks` start as jobs and end as fits or errors. One fit is a queue of one unnamed
# task; groups are named.

# `queue`: the last one that an interrupt cut short.
interrupted <- new.env(parent = emptyenv())

# R looks for Ctrl-C at least this often.
poll_milliseconds <- 50

#' Sample from a ready model
#'
#' @param settings List from `run_settings()`.
#' @param model,call,class,extras See `new_job()`.
#' @return A fit, after a warning if it has not converged.
#' @noRd
sample_model <- function(model, settings, call, class = NULL, extras = list()) {
  job <- with_settings(new_job(model, call, class, extras), settings)
  withCallingHandlers(finish_queue(new_queue(list(job)), settings), gsbps_numerical_error = function(error) {
    if (isTRUE(model$scaling$relinked)) blame_link(error, model)
  })
}

blame_link <- function(error, model) {
  stop_gsbps(
    conditionMessage(error), " Under the ", model_family(model)$link, " link, data such as a run of zeros or a spike ",
    "can push a mean to the end of its range. Refit with the link ", show_values(new_family(model$family)$link), ".",
    class = "gsbps_numerical_error"
  )
}

#' Fit one model for each group
#'
#' @param groups Named list of anything.
#' @param build Function from an element of `groups` to a job from `new_job()`. It runs in this session.
#' @param settings List from `run_settings()`.
#' @return A `gsbps_fits`.
#' @noRd
fit_groups <- function(groups, build, settings) {
  force(build)
  built <- Map(function(group, name) {
    settings$seed <- group_seed(settings$seed, name)
    with_notes(with_settings(build(group), settings))
  }, groups, names(groups))
  relay_notes(lapply(built, `[[`, "notes"))
  finish_queue(new_queue(lapply(built, `[[`, "value")), settings)
}

new_queue <- function(tasks) {
  list2env(list(tasks = tasks), parent = emptyenv())
}

pending_tasks <- function(queue) {
  which(vapply(queue$tasks, is_job, NA, USE.NAMES = FALSE))
}

#' Do a queue's jobs and hand over what they gave
#'
#' @param session List with the elements of `session_settings()`.
#' @return A fit, or a `gsbps_fits` for groups.
#' @noRd
finish_queue <- function(queue, session) {
  grouped <- !is.null(names(queue$tasks))
  bar <- new_progress(session$progress)
  work <- if (grouped && has_future_plan()) work_on_futures else work_here
  on.exit(keep_interrupted(queue))
  failure <- tryCatch(work(queue, session$cores, bar), gsbps_error = identity, finally = close_progress(bar))
  on.exit()
  if (inherits(failure, "gsbps_error")) stop(failure)
  if (identical(interrupted$queue, queue)) interrupted$queue <- NULL
  if (grouped) collect_groups(queue$tasks) else collect_fit(queue$tasks[[1]])
}

collect_fit <- function(result) {
  if (inherits(result, "error")) stop(result)
  warn_if_unconverged(result)
  result
}

#' The interrupt itself is left alone, so it still stops a loop or a script
#' @noRd
keep_interrupted <- function(queue) {
  if (!any(vapply(queue$tasks, has_draws, NA))) return(invisible())
  interrupted$queue <- queue
  inform_gsbps("Sampling stopped. gsbps_continue() finishes it; gsbps_continue(iter = 0) gives the draws so far.")
}

has_draws <- function(task) {
  inherits(task, "gsbps") || (is_job(task) && length(task$batches) > 0)
}

#' Do a queue's jobs on this machine
#'
#' @param cores Integer or NULL.
#' @param bar From `new_progress()`.
#' @param lifeline List; see `check_lifeline()`.
#' @noRd
work_here <- function(queue, cores, bar, lifeline = list()) {
  if (can_run_java()) work_on_threads(queue, cores, bar, lifeline) else work_in_new_process(queue, cores, lifeline)
}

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
