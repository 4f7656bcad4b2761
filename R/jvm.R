# Starts the JVM at first use and loads the jar into it. R/bridge.R holds the calls to the sampler.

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

under_check <- function() {
  limit <- tolower(Sys.getenv("_R_CHECK_LIMIT_CORES_"))
  nzchar(Sys.getenv("_R_CHECK_PACKAGE_NAME_")) || !limit %in% c("", "false")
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
