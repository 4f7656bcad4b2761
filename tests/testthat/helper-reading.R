# The epidemic that gsbps_rt() reads, from the shortest of runs, with the `fit` and all that was `said` on the way.
read_by_fit <- function(incidence, ..., si = short_si) {
  said <- character()
  hear <- function(condition) {
    said <<- c(said, conditionMessage(condition))
    tryInvokeRestart(if (inherits(condition, "warning")) "muffleWarning" else "muffleMessage")
  }
  fit <- withCallingHandlers(
    ignoring_convergence(gsbps_rt(incidence, si, ..., k = 6, chains = 1, iter = 40, cores = 1, seed = 1)),
    gsbps_message = hear, gsbps_warning = hear
  )
  read <- if (inherits(fit, "gsbps_fits")) lapply(fit, fit_epidemic) else fit_epidemic(fit)
  c(read, list(fit = fit, said = paste(said, collapse = "")))
}

expect_curve <- function(curve, time, cases) {
  expect_equal(curve[c("time", "cases")], list(time = time, cases = cases))
}

every_rt_model <- c("auto", "renewal", "curve", "latent")
