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
