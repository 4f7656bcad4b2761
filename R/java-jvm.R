#' Java: set-up and trouble
#'
#' The samplers run in Java, through the rJava package. Fitting needs a Java runtime of version 17 or later, for the
#' same processor type as R. Java starts at the first fit. Loading gsbps and working with a saved fit need no Java.
#'
#' @section No Java, or an old one:
#' Install a current Java, such as OpenJDK or Eclipse Temurin, make it known to R as below, and restart R.
#'
#' | System | How R finds Java |
#' |---|---|
#' | Debian, Ubuntu | `sudo apt install default-jdk r-cran-rjava`, then `sudo R CMD javareconf` |
#' | Other Linux, macOS | `R CMD javareconf` in a terminal, with `sudo` if R was installed for all users |
#' | Windows | the environment variable `JAVA_HOME`, set to Java's folder |
#'
#' If several versions are installed, set `JAVA_HOME` before R starts. To see which one R uses:
#'
#' ```r
#' rJava::.jinit()
#' rJava::.jcall("java/lang/System", "S", "getProperty", "java.version")
#' ```
#'
#' @section Too little heap:
#' rJava gives Java 1 GB, or 512 MB before its version 1.0-13. The smaller is enough for about a million rows, and for
#' any number of draws, since draws are stored in R. A fit that needs more says how much before it samples. The size is
#' fixed when Java starts, so set it in a new R session, before any package uses Java:
#'
#' ```r
#' options(java.parameters = "-Xmx4g")
#' ```
#'
#' Give each flag as a string of its own. A Java that cannot start ends R, so gsbps first tries your flags in a process
#' of their own, and does the same under a limit on virtual memory (`ulimit -v`). Flags that clash or that Java does not
#' know give an error; correct them and fit again. To have unknown flags ignored, add
#' `"-XX:+IgnoreUnrecognizedVMOptions"`.
#'
#' @section Other packages that use Java:
#' One R session has one Java, set up by whichever package comes first. gsbps works in it and keeps its own libraries
#' apart from those of other packages.
#'
#' @section Parallel work:
#' Chains run on threads, so one fit needs no parallel set-up; for many fits see [gsbps_fit_each()].
#'
#' A process forked by [parallel::mclapply()] or a `multicore` plan cannot use a Java that its parent had started,
#' and on macOS cannot safely start one either. gsbps notices this and samples in a fresh R process. The draws are the
#' same, but each fit takes about a second longer. Socket clusters and `multisession` plans start Java only once in each
#' worker. They do not inherit `java.parameters`, except through [gsbps_fit_each()].
#'
#' @section Condition classes:
#' A Java that is missing, too old or unable to start gives a `gsbps_java_error`, and too little heap a
#' `gsbps_heap_error`. Both are also of class `gsbps_error`.
#'
#' @name gsbps_java
NULL

# Starts the JVM at first use and loads the jar into it. java-bridge.R holds the calls to the sampler.

# `pid` of the process that loaded the jar, its class `loader`, the `heap` in bytes, the number of `processors`, and
# the bytes of `garbage`: Java arrays that R has finished with but may not have released.
jvm <- new.env(parent = emptyenv())

oldest_java <- 17

#' Make sure that the JVM runs and has the jar
#' @noRd
start_jvm <- function() {
  if (!is.null(jvm$pid)) return(invisible())
  suspendInterrupts(launch_java()) # half started, rJava stays broken for the session
  rJava::.jclear() # an exception that another package left pending would surface in the next call
  check_java_version(java_property("java.specification.version"), java_property("java.home"))
  runtime <- rJava::.jcall("java/lang/Runtime", "Ljava/lang/Runtime;", "getRuntime")
  jvm$heap <- rJava::.jcall(runtime, "J", "maxMemory")
  jvm$processors <- rJava::.jcall(runtime, "I", "availableProcessors")
  jvm$loader <- private_loader(system.file("java", "gsbps.jar", package = "gsbps", mustWork = TRUE))
  jvm$garbage <- 0
  jvm$pid <- Sys.getpid()
  invisible()
}

launch_java <- function() {
  no_java <- function(error) stop_java("no working Java was found. rJava says: ", trimws(conditionMessage(error)))
  tryCatch(loadNamespace("rJava"), error = no_java)
  if (isTRUE(rJava::.jniInitialized)) return(invisible())
  flags <- check_flags(getOption("java.parameters", default_heap))
  if (needs_trial(flags)) try_flags(flags)
  tryCatch(rJava::.jinit(parameters = jvm_flags(flags), silent = TRUE), error = no_java)
}

java_property <- function(name) {
  rJava::.jcall("java/lang/System", "S", "getProperty", name)
}

#' @param version String: "1.8" up to Java 8, then "9", "17" and so on.
#' @param home String, the folder of that Java.
#' @noRd
check_java_version <- function(version, home) {
  major <- strtoi(sub("^(1\\.)?([0-9]+).*", "\\2", version), 10)
  if (!isTRUE(major >= oldest_java)) stop_java("R is using Java ", major, ", from ", home, ".")
}

stop_java <- function(...) {
  cure <- if (.Platform$OS.type == "windows") "set JAVA_HOME to its folder" else "run `R CMD javareconf` in a terminal"
  stop_gsbps(
    "Fitting needs Java ", oldest_java, " or later, but ", ..., "\n",
    "Install a current Java, ", cure, ", and restart R. See ?gsbps_java.",
    class = "gsbps_java_error"
  )
}

#' A class loader that sees the jar and the JDK, and so no library of another package
#'
#' @param jar String, a path.
#' @noRd
private_loader <- function(jar) {
  uri <- rJava::.jcall(java_file(jar), "Ljava/net/URI;", "toURI")
  url <- rJava::.jcall(uri, "Ljava/net/URL;", "toURL")
  parent <- rJava::.jcall("java/lang/ClassLoader", "Ljava/lang/ClassLoader;", "getPlatformClassLoader")
  rJava::.jnew("java/net/URLClassLoader", rJava::.jarray(list(url), "java/net/URL"), parent)
}

#' Outside a UTF-8 locale Java cannot open a path with accents, so it then gets a copy of the file
#' @noRd
java_file <- function(path) {
  file <- rJava::.jnew("java/io/File", path)
  if (rJava::.jcall(file, "Z", "canRead")) return(file)
  copy <- tempfile("gsbps", fileext = ".jar")
  file.copy(path, copy)
  rJava::.jnew("java/io/File", copy)
}

# Tells a forked process from the one that the user started, and whether it can run Java.

# The `pid` of the process that loaded the package, and whether that was `in_forking_call`.
at_load <- new.env(parent = emptyenv())

remember_loading_process <- function() {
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
