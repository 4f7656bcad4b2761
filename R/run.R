# A run is a job whose chains are alive in the JVM: an environment with the `job`, its `bridge`, the `bytes` of heap
# that it holds and, once it is over, its `fit`. The job is replaced in single steps, so an interrupt leaves it whole.

# A default run doubles until every parameter has this many effective draws, by an estimate that is itself noisy;
# the margin keeps the truth above 1,000.
target_ess <- 1200

# It stops short of this much work, as the sampler counts its own arithmetic: about a minute of one core.
# A bound on time would make the draws depend on the machine.
most_work <- 8e10

#' Send a job to the JVM and start its chains
#'
#' @param run An environment with the `job`. The caller closes it, also after an error.
#' @param threads Integer.
#' @param reserved Number, the heap that other runs hold.
#' @noRd
open_run <- function(run, threads, reserved) {
  info <- run$job$info
  run$names <- parameter_names(info$model)
  run$earlier_work <- run$job$work
  run$bridge <- new_bridge()
  send_model(run$bridge, sampler_input(info$model), reserved)
  run$bytes <- send_chains(run$bridge, info$settings, info[["state"]])
  check_heap(run$bytes, reserved)
  prepare_chains(run$bridge, min(threads, info$settings$chains))
  start_stage(run)
}

close_run <- function(run) {
  if (!is.null(run$bridge)) close_bridge(run$bridge)
  run$bridge <- NULL
}

start_stage <- function(run) {
  settings <- run$job$info$settings
  if (iteration_reached(run$job) < settings$iter) start_chains(run$bridge, settings) else end_stage(run)
}

#' Take the next batch of draws, if one comes in time
#' @noRd
advance_run <- function(run, milliseconds) {
  ready <- await_draws(run$bridge, milliseconds)
  if (ready == 0) return(invisible())
  job <- run$job
  chains <- job$info$settings$chains
  if (ready > 0) {
    values <- lapply(seq_len(chains), fetch_draws, bridge = run$bridge)
    job$batches <- c(job$batches, list(new_batch(values, job$info$model, run$names)))
  }
  job$info$state <- fetch_states(run$bridge, chains)
  job$work <- run$earlier_work + fetch_work(run$bridge)
  run$job <- job
  if (ready < 0) end_stage(run)
}

#' The planned iterations are done: go on for as long again, or make the fit
#' @noRd
end_stage <- function(run) {
  run$job <- merge_batches(run$job)
  diagnostics <- diagnose_chains(run$bridge, run$job$batches[[1]]$draws)
  if (should_double(run$job$info$settings, diagnostics, run$job$work)) {
    run$job <- double_job(run$job)
    start_stage(run)
  } else {
    run$job$info$may_miss_modes <- may_miss_modes(run$bridge)
    run$fit <- job_to_fit(run$job, diagnostics)
  }
}

#' @param work Number, what the iterations so far have cost.
#' @noRd
should_double <- function(settings, diagnostics, work) {
  iterations <- 2 * settings$iter - settings$warmup
  affordable <- iterations <= limits$iterations && work * iterations / settings$iter <= most_work
  settings$doublings > 0 && affordable && smallest_ess(diagnostics) < target_ess
}

#' The share of the planned iterations that is done
#' @noRd
run_progress <- function(run) {
  iterations_done(run$bridge) / run$job$info$settings$iter
}
