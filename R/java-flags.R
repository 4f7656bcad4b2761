# The flags with which the JVM starts. A JVM that cannot start ends R or hangs it, so they are checked first.

# What rJava gives a plain .jinit() from version 1.0-13, but only if no flag at all is passed. Earlier versions set
# `java.parameters` to the smaller size when they load.
default_heap <- "-Xmx1g"
former_default_heap <- "-Xmx512m"

# Every JVM reads flags from these too.
flag_variables <- c("JAVA_TOOL_OPTIONS", "_JAVA_OPTIONS")

# A trial takes a twentieth of a second, unless a flag makes Java wait, as for a debugger.
longest_trial_seconds <- 20

# Under `ulimit -v`, a JVM that barely starts dies at its next threads, each of which reserves 64 MB for malloc().
# The trial has one such reserve, and leaves this much for the others.
spare_address_bytes <- 15 * 2^26

#' @param users Character vector of the user's flags, which come last and so win.
#' @noRd
jvm_flags <- function(users) {
  c(
    "-XX:+IgnoreUnrecognizedVMOptions", # not every Java has the flags below
    "-XX:-UsePerfData", # or a file stays behind in the system's temporary folder
    "-XX:-UseCountedLoopSafepoints", # polling for the collector in the samplers' short loops costs over a tenth
    # Small fits share the cores with the compiler, and gain a quarter if it inlines little more than the kernels.
    "-XX:FreqInlineSize=160", "-XX:InlineSmallCode=1000",
    if (under_check()) "-XX:ActiveProcessorCount=2", # compiler threads count towards CRAN's limit
    address_flags(),
    check_flags(users)
  )
}

# Java reserves a gigabyte for classes, and needs a small part of it.
address_flags <- function() {
  if (is.finite(address_limit())) "-XX:CompressedClassSpaceSize=128m"
}

#' @param flags Any R object, the value of the option.
#' @return Character vector without empty strings.
#' @noRd
check_flags <- function(flags) {
  refuse <- function(rule, value) stop_argument("options(java.parameters)", rule, value)
  rule <- "one string for each flag, such as \"-Xmx4g\" or c(\"-Xmx4g\", \"-Xss2m\")"
  if (!is.character(flags) || anyNA(flags)) refuse(rule, flags)
  flags <- flags[nzchar(flags)]
  for (flag in flags) {
    if (!startsWith(flag, "-") || grepl("[[:space:],]-(X|D[^[:space:]]+=)", flag)) refuse(rule, flag)
    # Gigabytes, at least 10 megabytes, or as much in kilobytes or bytes.
    is_heap_size <- grepl("^-Xmx[1-9]([0-9]*[gGtT]|[0-9]+[mM]|[0-9]{4,}[kK]|[0-9]{7,})$", flag)
    if (startsWith(flag, "-Xmx") && !is_heap_size) refuse("a heap size such as \"-Xmx4g\" or \"-Xmx1500m\"", flag)
  }
  flags
}

#' Whether Java might not start; an ordinary session is spared the trial
#'
#' @param flags Character vector from `check_flags()`.
#' @noRd
needs_trial <- function(flags) {
  !all(flags %in% c(default_heap, former_default_heap)) || any(nzchar(Sys.getenv(flag_variables))) ||
    is.finite(address_limit())
}

#' Start Java in a process of its own, and stop if it fails there
#'
#' @param flags Character vector from `check_flags()`.
#' @param java String, the path of the launcher; without one there can be no trial.
#' @noRd
try_flags <- function(flags, java = java_launcher()) {
  if (is.na(java)) return(invisible())
  output <- trial_output(java, flags)
  status <- attr(output, "status")
  # Some flags print their help and end Java with success.
  started <- is.null(status) && any(grepl("version \"", output, fixed = TRUE, useBytes = TRUE))
  if (started || identical(status, 124L)) return(invisible())
  said <- grep("^#? *$|^Error: (Could not create|A fatal)", output, value = TRUE, invert = TRUE, useBytes = TRUE)
  limit <- address_limit()
  stop_gsbps(
    "Java cannot start with `options(java.parameters)` of ", show_values(flags, length(flags)),
    if (is.finite(limit)) paste0(" within the ", show_megabytes(limit), " of virtual memory that `ulimit -v` allows"),
    ".\n", paste0(c(utils::head(said, 4), ""), collapse = "\n"), "Correct the option",
    if (is.finite(limit)) ", lower -Xmx or raise the limit", ", and fit again. See ?gsbps_java.",
    class = "gsbps_java_error"
  )
}

#' @return Character vector of what Java printed, with the attribute `status` if it failed; 124 means a timeout.
#' @noRd
trial_output <- function(java, flags) {
  launcher_flags <- Sys.getenv("JDK_JAVA_OPTIONS", NA) # the JVM inside R does not read these
  on.exit(if (!is.na(launcher_flags)) Sys.setenv(JDK_JAVA_OPTIONS = launcher_flags))
  Sys.unsetenv("JDK_JAVA_OPTIONS")
  no_files <- c("-XX:-UsePerfData", "-XX:+SuppressFatalErrorMessage")
  command <- c(java, no_files, address_flags(), flags, "-version")
  if (is.finite(address_limit())) {
    used_by_r <- 1024 * system_number("/proc/self/status", "VmSize:")
    kilobytes <- max(2^16, (address_limit() - used_by_r - spare_address_bytes) %/% 1024) # enough to hear Java fail
    script <- "ulimit -c 0; ulimit -v \"$0\"; export MALLOC_ARENA_MAX=1; exec \"$@\""
    command <- c("sh", "-c", script, sprintf("%.0f", kilobytes), command)
  }
  suppressWarnings(
    system2(command[1], shQuote(command[-1]), stdout = TRUE, stderr = TRUE, timeout = longest_trial_seconds)
  )
}

#' The `java` program of the JVM that rJava has loaded, or NA. Only Linux says which that is.
#' @noRd
java_launcher <- function() {
  mapped <- grep("/lib/[^/]+/libjvm[.]so$", system_lines("/proc/self/maps"), value = TRUE, useBytes = TRUE)
  homes <- c(dirname(dirname(dirname(sub("^[^/]*", "", mapped, useBytes = TRUE)))), Sys.getenv("JAVA_HOME"))
  program <- if (.Platform$OS.type == "windows") "java.exe" else "java"
  candidates <- c(file.path(homes[nzchar(homes)], "bin", program), Sys.which("java"))
  unname(candidates[file.access(candidates, 1) == 0][1])
}

#' The bytes of virtual memory that this process may have; NA if they are unlimited or unknown
#' @noRd
address_limit <- function() {
  system_number("/proc/self/limits", "Max address space")
}

#' @param file,label Strings: a path, and the start of the line on which the number comes next.
#' @noRd
system_number <- function(file, label) {
  lines <- system_lines(file)
  fields <- strsplit(trimws(substring(lines[startsWith(lines, label)][1], nchar(label) + 1)), " ", fixed = TRUE)
  suppressWarnings(as.numeric(fields[[1]][1]))
}

#' The lines of a file in which Linux describes a process; none on other systems, or if a thread has just ended
#'
#' @param file String, a path.
#' @noRd
system_lines <- function(file) {
  if (!file.exists(file)) return(character())
  tryCatch(suppressWarnings(readLines(file)), error = function(error) character())
}

under_check <- function() {
  limit <- tolower(Sys.getenv("_R_CHECK_LIMIT_CORES_"))
  nzchar(Sys.getenv("_R_CHECK_PACKAGE_NAME_")) || !limit %in% c("", "false")
}
