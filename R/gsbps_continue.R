#' Run the chains of a fit for longer
#'
#' Adds iterations to every chain. The result is exactly that of one unbroken run with the same seed, also for a fit
#' that was saved and read in another R session. (Another release of gsbps or another processor may give other draws,
#' from the same posterior.) The warm-up is replayed first, so that the fit need not store the sampler's tuning.
#'
#' @section After an interrupt:
#' Ctrl-C stops a run and any loop or script around it, but the session remembers the last run that was stopped with
#' some draws made. Without `fit`, this function takes up that run:
#'
#' * `gsbps_continue()` finishes it as it was planned;
#' * `gsbps_continue(iter = 0)` returns the draws so far as an ordinary fit, which can be saved and continued.
#'
#' This holds for [gsbps_fit_each()] too, except that groups which a future's worker had not yet returned start again.
#' An interrupt ends a non-interactive R process, so a script should catch it:
#'
#' ```r
#' fit <- tryCatch(gsbps_fit(y ~ ps(x), data, iter = 1e6),
#'                 interrupt = function(condition) gsbps_continue(iter = 0))
#' saveRDS(fit, "fit.rds")
#' ```
#'
#' @param fit A fit of any kind, as from [gsbps_fit()], or the list of fits from [gsbps_fit_each()]. Leave it out for
#'   the last interrupted run.
#' @param iter Whole number of further iterations of each chain, thinned as before. By default a fit doubles its draws.
#' @inheritParams gsbps_fit
#' @return An object of the same class as `fit`, with the old draws followed by the new.
#' @examples
#' inventions <- data.frame(year = 1860:1959, count = as.numeric(discoveries))
#' fit <- gsbps_fit(count ~ ps(year), inventions, iter = 1500, warmup = 500, seed = 1)
#' longer <- gsbps_continue(fit, iter = 1000)
#' c(coda::niter(fit), coda::niter(longer))
#' @export
gsbps_continue <- function(fit, iter, cores, progress = interactive(), ...) {
  check_no_extras(dot_names(...), names(formals(gsbps_continue)), "gsbps_continue")
  session <- session_settings(if (!missing(cores)) cores, progress)
  if (missing(fit) && missing(iter)) return(finish_queue(interrupted_queue(), session))
  iter <- if (!missing(iter)) check_whole(iter, "iter", 0, limits$iterations)
  tasks <- if (missing(fit)) interrupted_queue()$tasks else fit_tasks(fit)
  finish_queue(new_queue(lapply(tasks, extend_task, iter)), session)
}

interrupted_queue <- function() {
  if (is.null(interrupted$queue)) stop_gsbps("`fit` is missing, and this session has no interrupted run to take up.")
  interrupted$queue
}

fit_tasks <- function(fit) {
  if (inherits(fit, "gsbps_fits")) return(group_results(fit))
  fit_info(fit)
  list(fit)
}

#' @param task A fit, a job or a group's error.
#' @param iter Integer, the further iterations; NULL for as many as have followed the warm-up.
#' @noRd
extend_task <- function(task, iter) {
  if (inherits(task, "error")) return(task)
  if (!has_draws(task)) return(errorCondition("The run stopped before this group had draws.", class = "gsbps_error"))
  job <- if (is_job(task)) task else fit_to_job(task)
  settings <- job$info$settings
  reached <- iteration_reached(job)
  total <- reached + if (is.null(iter)) reached - settings$warmup else iter
  check_limit(total, "iterations", "iterations in all")
  settings[c("iter", "doublings")] <- list(as.integer(total), 0L)
  check_run_size(settings, ncol(job$batches[[1]]$draws[[1]]))
  job$info$settings <- settings
  job
}
