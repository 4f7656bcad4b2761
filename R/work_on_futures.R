# Hands a queue's jobs to the workers of the user's future plan, in chunks. Each job carries its seed, so neither the
# plan nor the chunks change the draws.

# Several chunks a worker even out the load and move the progress bar; a scheduler without a fixed number of workers
# gets at most `most_chunks` submissions.
chunks_per_worker <- 4
most_chunks <- 500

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
  while (length(waiting) + length(sent) > 0) {
    while (length(waiting) > 0 && length(sent) < workers) {
      sent <- c(sent, list(send_chunk(queue, waiting[[1]], if (is.null(cores)) 1L else cores)))
      waiting <- waiting[-1]
    }
    back <- vapply(sent, receive_chunk, NA, queue = queue)
    sent <- sent[!back]
    if (!any(back)) Sys.sleep(0.01)
    update_progress(bar, 1 - length(pending_tasks(queue)) / length(queue$tasks))
  }
}

#' @param indices Integer vector of the chunk's places in the queue.
#' @return List of the `indices` and the `future`, or the error that prevented one.
#' @noRd
send_chunk <- function(queue, indices, cores) {
  globals <- list(work = work_for_parent, request = list(queue$tasks[indices], cores, getOption("java.parameters")))
  future <- tryCatch(
    future::future(quote(do.call(work, request)), substitute = FALSE, globals = globals, packages = "gsbps"),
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
