# A progress bar that appears only once a run has proved long, so that short fits never load cli.

quiet_seconds <- 1.5

#' @param enabled Flag.
#' @return An environment; it has cli's `id` while a bar is drawn.
#' @noRd
new_progress <- function(enabled) {
  list2env(list(enabled = enabled, started = seconds_now()), parent = emptyenv())
}

seconds_now <- function() {
  proc.time()[["elapsed"]]
}

#' @param share Number from 0 to 1, evaluated only if the bar is drawn. It falls when a run is lengthened.
#' @noRd
update_progress <- function(bar, share) {
  if (!bar$enabled) return(invisible())
  elapsed <- seconds_now() - bar$started
  if (elapsed < quiet_seconds) return(invisible())
  first <- is.null(bar$id)
  if (first) {
    bar$id <- cli::cli_progress_bar(
      format = "Sampling {cli::pb_bar} {cli::pb_percent} {cli::pb_status}",
      total = 1000, auto_terminate = FALSE, current = FALSE, .auto_close = FALSE, .envir = baseenv()
    )
  }
  cli::cli_progress_update(
    set = floor(1000 * share), status = time_left(elapsed, share), id = bar$id, force = first, .envir = baseenv()
  )
}

#' cli's own estimate would count from when the bar appeared, not from when the work began
#' @noRd
time_left <- function(elapsed, share) {
  if (share <= 0) return("")
  seconds <- elapsed * (1 - share) / share
  if (seconds < 100) sprintf("%.0f s left", ceiling(seconds)) else sprintf("%.0f min left", seconds / 60)
}

close_progress <- function(bar) {
  if (!is.null(bar$id)) cli::cli_progress_done(bar$id, .envir = baseenv())
  bar$id <- NULL
}
