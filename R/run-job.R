# A job is a fit in the making. It is plain data, so it can be sent to another process or kept after an interrupt.
# It has the fit's `info` and `class`, the `batches` of draws so far and the `work` that they cost. A batch has `draws`,
# one matrix a chain on the user's scale, and `log_posterior`, a matrix of draws by chains.

#' A job that still lacks its settings
#'
#' @param model A model from `new_model()`.
#' @param call The call to show and to update.
#' @param class Character vector of subclasses of `gsbps`.
#' @param extras Named list of plain data for `fit_info()`.
#' @noRd
new_job <- function(model, call, class = NULL, extras = list()) {
  info <- c(list(format = fit_format, call = plain_call(call), model = model), extras)
  structure(list(info = info, class = c(class, "gsbps", "mcmc.list"), batches = list(), work = 0), class = "gsbps_job")
}

is_job <- function(x) {
  inherits(x, "gsbps_job")
}

#' @param settings List from `run_settings()`.
#' @noRd
with_settings <- function(job, settings) {
  job$info$settings <- settings_for_model(settings, job$info$model)
  job
}

iteration_reached <- function(job) {
  state <- job$info[["state"]]
  if (is.null(state)) 0 else state[[1]][1]
}

#' @param values List of one vector a chain, from `fetch_draws()`.
#' @param names Character vector of the parameters.
#' @noRd
new_batch <- function(values, model, names) {
  count <- length(values[[1]]) %/% (length(names) + 1L)
  size <- count * length(names)
  draws <- lapply(values, function(chain) {
    chain <- rep_len(chain, size) # one copy; assigning the length would make two
    dim(chain) <- c(count, length(names))
    dimnames(chain) <- list(NULL, names)
    convert_draws(model, to_user_scale(model, chain), "to_user")
  })
  log_posterior <- lapply(values, `[`, size + seq_len(count))
  list(draws = draws, log_posterior = matrix(unlist(log_posterior), count))
}

#' Join a job's batches into one
#' @noRd
merge_batches <- function(job) {
  if (length(job$batches) == 1) return(job)
  draws <- lapply(seq_len(job$info$settings$chains), function(chain) {
    do.call(rbind, lapply(job$batches, function(batch) batch$draws[[chain]]))
  })
  job$batches <- list(list(draws = draws, log_posterior = do.call(rbind, lapply(job$batches, `[[`, "log_posterior"))))
  job
}

#' Plan twice the length with twice the thinning, so that the fit keeps its size
#'
#' @param job A job with one batch.
#' @noRd
double_job <- function(job) {
  settings <- job$info$settings
  even_rows <- function(draws) draws[2 * seq_len(nrow(draws) %/% 2), , drop = FALSE]
  job$batches <- rapply(job$batches, even_rows, how = "replace")
  job$info$settings[c("iter", "thin", "doublings")] <- list(
    2L * settings$iter - settings$warmup, 2L * settings$thin, settings$doublings - 1L
  )
  job
}

#' @param job A job with one batch that holds all of its draws.
#' @param diagnostics Matrix from `diagnose_chains()`.
#' @noRd
job_to_fit <- function(job, diagnostics) {
  info <- job$info
  info$settings$doublings <- 0L
  info[c("log_posterior", "diagnostics")] <- list(job$batches[[1]]$log_posterior, diagnostics)
  kept <- as.numeric(c(1, draws_per_chain(info$settings)))
  mcpar <- c(info$settings$warmup + kept * info$settings$thin, info$settings$thin)
  new_fit(lapply(job$batches[[1]]$draws, structure, mcpar = mcpar, class = "mcmc"), info, job$class)
}

fit_to_job <- function(fit) {
  info <- fit_info(fit)
  draws <- lapply(unclass(fit), structure, mcpar = NULL, class = NULL)
  if (!identical(vapply(draws, NROW, 0L), rep(draws_per_chain(info$settings), info$settings$chains))) {
    stop_gsbps("`fit` must have all of its chains and draws to be continued, but some were removed or added.")
  }
  batches <- list(list(draws = draws, log_posterior = info$log_posterior))
  structure(list(info = info, class = class(fit), batches = batches, work = 0), class = "gsbps_job")
}

# A run is a job whose chains are alive in the JVM: an environment with the `job`, its `bridge`, the `bytes` of heap
# that it holds and, once it is over, its `fit`. The job is replaced in single steps, so an interrupt leaves it whole.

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
