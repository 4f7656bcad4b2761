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
