# A progress bar that appears only once a run has proved long, so that short fits never load cli.

quiet_seconds <- 1.5

#' @param enabled Flag.
#' @param label String.
#' @return An environment; it has cli's `id` while a bar is drawn.
#' @noRd
new_progress <- function(enabled = getOption("gsbps.progress", interactive()), label = "Sampling") {
  list2env(list(enabled = isTRUE(enabled), label = label, started = seconds_now()), parent = emptyenv())
}

seconds_now <- function() {
  proc.time()[["elapsed"]]
}

#' @param share Number from 0 to 1, evaluated only if the bar is drawn. It falls when a run is lengthened.
#' @noRd
update_progress <- function(bar, share) {
  if (!bar$enabled) return(invisible())
  now <- seconds_now()
  if (now - bar$started < quiet_seconds) return(invisible())
  first <- is.null(bar$id)
  if (first) {
    bar$id <- cli::cli_progress_bar(
      format = paste(bar$label, "{cli::pb_bar} {cli::pb_percent} {cli::pb_status}"),
      total = 1000, auto_terminate = FALSE, current = FALSE, .auto_close = FALSE, .envir = baseenv()
    )
  }
  cli::cli_progress_update(
    set = floor(1000 * share), status = time_left(bar, now, share), id = bar$id, force = first, .envir = baseenv()
  )
}

#' cli's own estimate assumes that the bar starts empty and never falls, so the pace is measured here
#' @noRd
time_left <- function(bar, now, share) {
  if (is.null(bar$share) || share < bar$share) bar$origin <- c(time = now, share = share)
  bar$share <- share
  gained <- share - bar$origin[["share"]]
  if (gained <= 0) return("")
  seconds <- (now - bar$origin[["time"]]) * (1 - share) / gained
  if (seconds < 100) sprintf("%.0f s left", ceiling(seconds)) else sprintf("%.0f min left", seconds / 60)
}

close_progress <- function(bar) {
  if (!is.null(bar$id)) cli::cli_progress_done(bar$id, .envir = baseenv())
  bar$id <- NULL
}

#' `lapply()` over `row_chunks()`, with a bar
#'
#' @param fun Function of a chunk's row numbers.
#' @noRd
map_chunks <- function(rows, draws, fun, label = "Predicting") {
  bar <- new_progress(label = label)
  on.exit(close_progress(bar))
  lapply(row_chunks(rows, draws), function(chunk) {
    update_progress(bar, (chunk[1] - 1) / rows)
    fun(chunk)
  })
}
