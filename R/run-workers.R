# Hands a queue's jobs to the workers of the user's future plan, in chunks. Each job carries its seed, so neither the
# plan nor the chunks change the draws.

# Several chunks a worker even out the load and move the progress bar; a scheduler without a fixed number of workers
# gets at most `most_chunks` submissions.
chunks_per_worker <- 4
most_chunks <- 500

# After an interrupt, workers get this long to answer; the prompt must be back within half a second.
stopping_seconds <- 0.25

has_future_plan <- function() {
  isNamespaceLoaded("future") && !inherits(future::plan(), "sequential")
}

#' @param cores Integer or NULL, the threads of each worker. The default is one.
#' @param bar From `new_progress()`.
#' @noRd
work_on_futures <- function(queue, cores, bar) {
  pending <- pending_tasks(queue)
  workers <- future::nbrOfWorkers()
  waiting <- unname(split(pending, seq_along(pending) %% min(chunks_per_worker * workers, most_chunks)))
  sent <- list()
  lifeline <- list(file = tempfile("lifeline", tempdir(check = TRUE)))
  on.exit(stop_chunks(sent, lifeline))
  file.create(lifeline$file)
  while (length(waiting) + length(sent) > 0) {
    while (length(waiting) > 0 && length(sent) < workers) {
      sent <- c(sent, list(send_chunk(queue, waiting[[1]], cores, lifeline)))
      waiting <- waiting[-1]
    }
    back <- vapply(sent, receive_chunk, NA, queue = queue)
    sent <- sent[!back]
    if (!any(back)) Sys.sleep(0.01)
    update_progress(bar, 1 - length(pending_tasks(queue)) / length(queue$tasks))
  }
}

#' @param indices Integer vector of the chunk's places in the queue.
#' @param lifeline List; see `check_lifeline()`.
#' @return List of the `indices` and the `future`, or the error that prevented one.
#' @noRd
send_chunk <- function(queue, indices, cores, lifeline) {
  globals <- list(work = work_for_parent, request = new_request(queue$tasks[indices], cores, lifeline))
  future <- tryCatch(
    future::future(quote(work(request)), substitute = FALSE, globals = globals, packages = "gsbps"),
    error = identity
  )
  list(indices = indices, future = future)
}

#' Store a chunk's results if they are ready. A lost worker fails only the groups that it had.
#'
#' @return Whether the chunk is over.
#' @noRd
receive_chunk <- function(chunk, queue) {
  results <- if (inherits(chunk$future, "error")) {
    list(chunk$future)
  } else {
    tryCatch(if (future::resolved(chunk$future)) future::value(chunk$future), error = list)
  }
  if (!is.null(results)) queue$tasks[chunk$indices] <- results
  !is.null(results)
}

#' Stop the workers that still have a chunk, and drop their results
#'
#' Those on other machines cannot see the lifeline. Only a version of future that has `cancel()` reaches them.
#'
#' @param chunks List of results of `send_chunk()`.
#' @noRd
stop_chunks <- function(chunks, lifeline) {
  unlink(lifeline$file)
  is_busy <- function(future) tryCatch(!future::resolved(future), error = function(error) FALSE)
  busy <- Filter(function(future) inherits(future, "Future"), lapply(chunks, `[[`, "future"))
  deadline <- Sys.time() + stopping_seconds
  while (length(busy) > 0 && Sys.time() < deadline) {
    if (is_busy(busy[[1]])) Sys.sleep(0.01) else busy <- busy[-1]
  }
  if (!"cancel" %in% getNamespaceExports("future")) return(invisible())
  for (future in busy) try(getExportedValue("future", "cancel")(future), silent = TRUE)
}

# A forked process that cannot run Java hands its jobs to a fresh R process. Windows has no forks.

#' @param cores Integer or NULL. The default is one, since the forks already share out the machine.
#' @param lifeline List; see `check_lifeline()`.
#' @noRd
work_in_new_process <- function(queue, cores, lifeline) {
  files <- tempfile(c("request", "reply", "log"))
  on.exit(unlink(files))
  pending <- pending_tasks(queue)
  lifeline$pid <- Sys.getpid() # an interrupted mclapply() kills its forks, which then cannot stop anything
  saveRDS(new_request(queue$tasks[pending], cores, lifeline), files[1], compress = FALSE)
  libraries <- c(dirname(getNamespaceInfo("gsbps", "path")), .libPaths())
  status <- system2(
    file.path(R.home("bin"), "Rscript"),
    shQuote(c("--vanilla", "-e", "gsbps:::answer_request(commandArgs(TRUE))", files[1:2])),
    stdout = files[3], stderr = files[3],
    env = c(paste0("R_LIBS=", shQuote(paste(libraries, collapse = .Platform$path.sep))), "R_TESTS=")
  )
  if (status != 0) {
    stop_gsbps(
      "A forked process cannot run Java here, and the new R process that was to fit in its place failed:\n",
      paste(utils::tail(readLines(files[3], warn = FALSE), 5), collapse = "\n"), "\nSee ?gsbps_java.",
      class = "gsbps_java_error"
    )
  }
  queue$tasks[pending] <- readRDS(files[2])
}

#' What the new process runs
#'
#' @param files Character vector: the request to read and the reply to write.
#' @noRd
answer_request <- function(files) {
  saveRDS(work_for_parent(readRDS(files[1])), files[2], compress = FALSE)
}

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
