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
