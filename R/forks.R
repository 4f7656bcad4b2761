# Tells a forked process from the one that the user started, and whether it can run Java.

# The `pid` of the process that loaded the package, and whether that was `in_forking_call`.
at_load <- new.env(parent = emptyenv())

.onLoad <- function(libname, pkgname) {
  at_load$pid <- Sys.getpid()
  at_load$in_forking_call <- in_forking_call()
}

#' R has no public test for this. A fork that loads the package itself is known only by the call that made it, which
#' errs on the safe side if `mclapply()` ran on one core.
#' @noRd
is_forked_child <- function() {
  at_load$pid != Sys.getpid() || (at_load$in_forking_call && in_forking_call())
}

# A child of the parallel package never returns from the call that forked it.
in_forking_call <- function() {
  if (.Platform$OS.type != "unix" || !isNamespaceLoaded("parallel")) return(FALSE)
  forking <- lapply(c("mclapply", "mcparallel", "pvec", "makeForkCluster"), getExportedValue, ns = "parallel")
  running <- lapply(seq_len(sys.nframe()), sys.function)
  any(vapply(running, function(fun) any(vapply(forking, identical, NA, fun)), NA))
}

#' Whether this process has a working JVM, or may start one
#'
#' A fork has its parent's JVM without the threads, so it hangs at the first garbage collection. On macOS it must not
#' start one either: the system's frameworks abort in a process that was forked.
#' @noRd
can_run_java <- function() {
  if (!is.null(jvm$pid)) return(jvm$pid == Sys.getpid())
  started_by_others <- isNamespaceLoaded("rJava") && isTRUE(rJava::.jniInitialized)
  !(is_forked_child() && on_macos()) && !(started_by_others && lacks_jvm_threads())
}

on_macos <- function() {
  Sys.info()[["sysname"]] == "Darwin"
}

#' @param threads Character vector of the files in which Linux names this process's threads. Elsewhere there are none,
#'   and any fork counts as lacking them, which errs on the safe side.
#' @noRd
lacks_jvm_threads <- function(threads = Sys.glob("/proc/self/task/*/comm")) {
  if (length(threads) == 0) return(is_forked_child())
  !"VM Thread" %in% unlist(lapply(threads, system_lines))
}

#' The lines of a file in which Linux describes a process; none on other systems, or if a thread has just ended
#'
#' @param file String, a path.
#' @noRd
system_lines <- function(file) {
  if (!file.exists(file)) return(character())
  tryCatch(suppressWarnings(readLines(file)), error = function(error) character())
}
