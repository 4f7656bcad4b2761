# The worker's side of a future or of a fresh R process: does the jobs of a request for as long as they are wanted.

#' @param jobs List of jobs.
#' @param cores Integer or NULL. The default is one, since the workers already share out the machine.
#' @param lifeline List; see `check_lifeline()`.
#' @noRd
new_request <- function(jobs, cores, lifeline) {
  # Workers do not inherit the flags for the JVM.
  list(jobs = jobs, cores = if (is.null(cores)) 1L else cores, lifeline = lifeline, java = getOption("java.parameters"))
}

#' @param request List from `new_request()`.
#' @return List with a fit or an error for each job, or with one error for all.
#' @noRd
work_for_parent <- function(request) {
  if (is.null(getOption("java.parameters"))) {
    options(java.parameters = request$java)
    on.exit(options(java.parameters = NULL)) # or flags that failed would outlast their correction
  }
  lifeline <- request$lifeline
  on_other_machine <- !is.null(lifeline$file) && !dir.exists(dirname(lifeline$file))
  if (on_other_machine) lifeline$file <- NULL
  queue <- new_queue(request$jobs)
  # A terminal's Ctrl-C reaches workers too, and one that sent no answer would count as busy for good.
  tryCatch(
    {
      failure <- tryCatch(work_here(queue, request$cores, new_progress(FALSE), lifeline), gsbps_error = identity)
      Sys.sleep(0) # takes an interrupt that is still pending
      if (inherits(failure, "gsbps_error")) list(failure) else queue$tasks
    },
    interrupt = function(condition) list(errorCondition("The worker was interrupted.", class = "gsbps_error"))
  )
}

#' Stop if nobody waits for the results any more
#'
#' @param lifeline List that may have a `file`, which the parent removes when it stops waiting, and the `pid` of a fork
#'   that waits.
#' @noRd
check_lifeline <- function(lifeline) {
  called_off <- !is.null(lifeline$file) && !file.exists(lifeline$file)
  orphaned <- !is.null(lifeline$pid) && !tools::pskill(lifeline$pid, 0L) # signal 0 only asks whether it lives
  if (called_off || orphaned) stop_gsbps("The worker stopped, because its parent no longer waits for it.")
}
