# Small fits, and real child R processes, for the tests of running a model.

wave_data <- function(rows = 40) {
  x <- seq(0, 1, length.out = rows)
  data.frame(x = x, y = stats::qpois((seq_len(rows) * 0.618) %% 1, exp(2 + sin(6 * x))))
}

ignoring_convergence <- function(code) {
  suppressWarnings(code, classes = "gsbps_convergence_warning")
}

short_fit <- function(iter = 150, warmup = 50, chains = 2, seed = 1, ...) {
  ignoring_convergence(
    gsbps_fit(y ~ ps(x, k = 8), wave_data(), iter = iter, warmup = warmup, chains = chains, seed = seed, ...)
  )
}

# All of a fit but the call, which tells how it was asked for.
without_call <- function(fit) {
  attr(fit, "gsbps")$call <- NULL
  fit
}

# The library that holds the gsbps under test. Sources that were merely loaded are installed once, for child processes.
tested_library <- local({
  folder <- NULL
  function() {
    path <- getNamespaceInfo("gsbps", "path")
    if (dir.exists(file.path(path, "Meta"))) return(dirname(path))
    if (is.null(folder)) {
      folder <<- tempfile("library")
      dir.create(folder)
      options <- c("--no-docs", "--no-byte-compile", "--no-test-load")
      callr::rcmd("INSTALL", c(options, "-l", folder, path), fail_on_status = TRUE)
    }
    folder
  }
})

# Starts `fun(...)` in a new R process that has gsbps attached and the helpers above.
start_session <- function(fun, ..., env = character(), folder = tested_library()) {
  skip_on_cran()
  skip_if_not_installed("callr")
  functions <- list(
    fun = fun, wave_data = wave_data, short_fit = short_fit, ignoring_convergence = ignoring_convergence
  )
  child <- function(functions, arguments) {
    library(gsbps)
    list2env(functions, globalenv())
    do.call(functions$fun, arguments)
  }
  callr::r_bg(
    child, list(lapply(functions, `environment<-`, globalenv()), list(...)),
    libpath = c(folder, .libPaths()), env = c(callr::rcmd_safe_env(), env), stdout = NULL, stderr = NULL
  )
}

# A hang fails the test instead of stalling it.
session_result <- function(session) {
  force(session)
  on.exit(session$kill_tree())
  session$wait(120000)
  session$get_result()
}

in_new_session <- function(fun, ...) {
  session_result(start_session(fun, ...))
}

# Evaluates `code`, and stops it as an interrupt would, just before its run takes batch number `batch`.
stop_at_batch <- function(code, batch) {
  seen <- 0
  count <- function() {
    seen <<- seen + 1
    if (seen == batch) stop(errorCondition("stopped", class = "planned_stop"))
  }
  suppressMessages(trace("new_batch", as.call(list(count)), where = asNamespace("gsbps"), print = FALSE))
  on.exit(suppressMessages(untrace("new_batch", where = asNamespace("gsbps"))))
  expect_message(expect_error(code, class = "planned_stop"), "gsbps_continue", class = "gsbps_message")
}
