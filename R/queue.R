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
  finish_queue(new_queue(list(job)), settings)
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
