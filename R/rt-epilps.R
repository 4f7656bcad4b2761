#' Compare gsbps with EpiLPS
#'
#' Runs `EpiLPS::estimR()` (a Laplace approximation), `EpiLPS::estimRmcmc()` (a Langevin sampler) and the curve model of
#' [gsbps_rt()] on the same counts, B-splines and priors, and sets the results side by side.
#'
#' Like is compared with like. `estimRmcmc()` reports the posterior mean of Rt, which is held against gsbps's mean.
#' `estimR()` reports values at the posterior mode, which are held against gsbps's median. There is one EpiLPS curve of
#' cases, because `estimRmcmc()` returns the coefficients of the Laplace approximation and not those of its sampler.
#'
#' As in EpiLPS, nobody is taken to be infectious before the first day, and the first week's Rt is left out of the
#' differences. EpiLPS needs daily counts without gaps.
#'
#' @inheritParams gsbps_rt
#' @param k Whole number of B-splines.
#' @param niter,burnin Whole numbers, the length and the burn-in of the chain of `estimRmcmc()`.
#' @param seed Whole number that seeds both packages and leaves R's random numbers alone, or `NULL` to let [set.seed()]
#'   govern them.
#' @param x A comparison.
#' @param type String: `"fit"` for cases and Rt, or `"cases"` or `"rt"` alone.
#' @param ... For `gsbps_compare_epilps()`, named settings of gsbps's run, as for [gsbps_rt()]. For `plot()`, graphical
#'   parameters.
#' @return A list of class `gsbps_epilps_comparison`:
#' * `curve`: a data frame with `time`, `cases`, gsbps's posterior `fit` (the mean), `median`, `se`, `lower` and `upper`
#'   (95%) of the expected cases, and EpiLPS's curve, `estimR`.
#' * `rt`: the same for Rt, with `estimR` and `estimRmcmc` and a `_lower` and an `_upper` column for each.
#' * `difference`: a data frame with the `quantity`, the EpiLPS `method`, its `largest` absolute difference from gsbps
#'   in posterior standard deviations, and the `time` at which that occurs.
#' * `seconds`: a named vector of each method's elapsed time. That of gsbps includes its summaries and, in a session's
#'   first fit, the start of Java.
#' * `fit`: the gsbps fit.
#' @inherit gsbps_rt references
#' @examplesIf requireNamespace("EpiLPS", quietly = TRUE)
#' cases <- c(2, 3, 3, 6, 5, 9, 14, 12, 21, 27, 25, 38, 41, 36, 33, 35, 24, 26, 17, 15, 11)
#' comparison <- gsbps_compare_epilps(
#'   cases, c(0.3, 0.4, 0.3), k = 8, niter = 1500, burnin = 500, cores = 1, seed = 1
#' )
#' comparison
#' plot(comparison)
#' @order 1
#' @export
gsbps_compare_epilps <- function(incidence, si, ..., dates = NULL, k = 30, absent = c("missing", "zero"),
                                 niter = 5000, burnin = 2000, seed = NULL) {
  settings <- run_settings(..., seed = seed, caller = "gsbps_compare_epilps")
  options <- rt_options(incidence, si, "curve", k, weekday = FALSE, absent, start = "first")
  check_whole(k, "k", lowest = 4) # EpiLPS must be told a number
  burnin <- check_whole(burnin, "burnin", lowest = 0)
  niter <- check_whole(niter, "niter", lowest = burnin + 2)
  parts <- rt_model(list(incidence = incidence, dates = dates), options)
  check_fit_for_epilps(parts$epidemic)
  require_epilps()
  call <- curve_model_call(match.call(), options$k)
  ours <- timed({
    fit <- sample_model(parts$model, settings, call, class = "gsbps_rt", extras = parts["epidemic"])
    comparable_summaries(fit)
  })
  theirs <- with_private_seed(settings$seed %% seed_modulus, run_epilps(parts, niter, burnin))
  new_comparison(fit, c(list(gsbps = ours), theirs))
}

require_epilps <- function(installed = requireNamespace("EpiLPS", quietly = TRUE)) {
  if (installed) return(invisible())
  stop_gsbps("gsbps_compare_epilps() needs the package EpiLPS. Install it with install.packages(\"EpiLPS\").")
}

check_fit_for_epilps <- function(epidemic) {
  gaps <- epidemic$time[is.na(epidemic$cases)]
  lack <- if (epidemic$step > 1) {
    paste0("daily counts, not a ", period_name(epidemic$step), "'s totals")
  } else if (length(gaps) > 0) {
    paste0("a count for every day, but there is none on ", show_times(gaps), " (for absent dates, see `absent`)")
  } else if (any(epidemic$imported > 0)) {
    "local cases only, because it has no imported ones"
  } else if (!is.null(epidemic$si$variants)) {
    "a serial interval without `mean_se` and `sd_se`"
  } else if (length(epidemic$si$p) > length(epidemic$time)) {
    paste0("at least as many days (", length(epidemic$time), ") as lags of `si` (", length(epidemic$si$p), ")")
  }
  if (!is.null(lack)) stop_gsbps("To fit the same data, EpiLPS needs ", lack, ".")
}

# The call to gsbps_rt() that gives the same fit, for update().
curve_model_call <- function(call, k) {
  arguments <- as.list(call)[-1]
  arguments[c("niter", "burnin")] <- NULL
  arguments[c("model", "k", "start")] <- list("curve", k, "first")
  as.call(c(quote(gsbps_rt), arguments))
}

#' @return List of the `value` of `code` and the `seconds` that it took.
#' @noRd
timed <- function(code) {
  seconds <- system.time(code, gcFirst = FALSE)[["elapsed"]]
  list(value = code, seconds = seconds)
}

#' @param parts List from `rt_model()`.
#' @return List of `estimR` and `estimRmcmc`, each from `timed()`.
#' @noRd
run_epilps <- function(parts, niter, burnin) {
  epidemic <- parts$epidemic
  k <- parts$model$terms[[1]]$k
  prior <- parts$model$prior
  priors <- c(prior[c("a_delta", "b_delta", "a_rho", "b_rho")], phi = prior$nu)
  # EpiLPS needs two lags or more.
  p <- if (length(epidemic$si$p) == 1) c(1, 0) else epidemic$si$p
  explain_errors(list(
    estimR = timed(EpiLPS::estimR(epidemic$cases, p, K = k, priors = priors)),
    estimRmcmc = timed(
      EpiLPS::estimRmcmc(epidemic$cases, p, K = k, niter = niter, burnin = burnin, priors = priors, progressbar = FALSE)
    )
  ), "EpiLPS could not fit these data")
}

# The result. Nothing below needs EpiLPS: its fits are read as plain lists.

# EpiLPS's own summaries leave out these first days. Its "Rt" of day 1 is the expected count.
epilps_first_week <- 1:7

#' gsbps's side: `curve` and `rt`, each a data frame of `time`, `fit`, `median`, `se`, `lower` and `upper`
#' @noRd
comparable_summaries <- function(fit) {
  lapply(c(curve = "response", rt = "rt"), function(type) {
    summary <- predict.gsbps_rt(fit, type = type, interval = "credible")
    median <- drop(column_quantiles(predict.gsbps_rt(fit, type = type, draws = TRUE), 0.5))
    data.frame(summary[c("time", "fit")], median, summary[c("se", "lower", "upper")])
  })
}

#' @param runs List of `gsbps` (from `comparable_summaries()`), `estimR` and `estimRmcmc`, each from `timed()`.
#' @noRd
new_comparison <- function(fit, runs) {
  ours <- runs$gsbps$value
  curve <- data.frame(
    ours$curve["time"], cases = fit_epidemic(fit)$cases, ours$curve[-1],
    estimR = epilps_curve(fit, runs$estimR$value$thetahat)
  )
  rt <- data.frame(ours$rt, epilps_rt(runs, "estimR"), epilps_rt(runs, "estimRmcmc"))
  difference <- rbind(
    largest_difference("curve", "estimR", curve, "median"),
    largest_difference("rt", "estimR", rt, "median"),
    largest_difference("rt", "estimRmcmc", rt, "fit")
  )
  seconds <- vapply(runs, `[[`, 0, "seconds")
  structure(list(curve = curve, rt = rt, difference = difference, seconds = seconds, fit = fit),
            class = "gsbps_epilps_comparison")
}

#' The two packages have the same B-splines, so ours evaluate its coefficients
#' @noRd
epilps_curve <- function(fit, theta) {
  basis <- sparse_basis(fit_model(fit)$terms[[1]], as.numeric(fit_epidemic(fit)$time), 0)
  exp(drop(sparse_product(rbind(theta), basis$index, basis$weight)))
}

epilps_rt <- function(runs, method) {
  rt <- runs[[method]]$value$RLPS[c("R", "Rq0.025", "Rq0.975")]
  rt[epilps_first_week, ] <- NA
  stats::setNames(rt, paste0(method, c("", "_lower", "_upper")))
}

#' @param centre String, the column of `table` with which `method` is comparable.
#' @noRd
largest_difference <- function(quantity, method, table, centre) {
  distance <- abs(table[[method]] - table[[centre]]) / table$se
  day <- which.max(distance)[1]
  data.frame(quantity, method, largest = distance[day], time = table$time[day])
}

#' @rdname gsbps_compare_epilps
#' @export
print.gsbps_epilps_comparison <- function(x, ...) {
  difference <- x$difference
  cat("gsbps beside EpiLPS: ", nrow(x$curve), " days, ", fit_model(x$fit)$terms[[1]]$k, " B-splines\n\n", sep = "")
  writeLines(c(
    "Largest difference from gsbps, in posterior standard deviations:",
    sprintf(
      "  %-22s %5.2f on %s", paste(c(curve = "Cases", rt = "Rt")[difference$quantity], "by", difference$method),
      difference$largest, vapply(split(difference$time, seq_len(nrow(difference))), show_times, "")
    ),
    "Seconds:",
    sprintf("  %-22s %5.2f", names(x$seconds), x$seconds)
  ))
  invisible(x)
}

#' @rdname gsbps_compare_epilps
#' @export
plot.gsbps_epilps_comparison <- function(x, type = c("fit", "cases", "rt"), ...) {
  type <- check_choice(type, "type", c("fit", "cases", "rt"))
  x$rt[epilps_first_week, -1] <- NA
  tables <- list(cases = x$curve, rt = x$rt)[if (type == "fit") 1:2 else type]
  panels <- unname(Map(epidemic_panel, names(tables), list(fit_epidemic(x$fit)), tables))
  draw_stacked(panels, list(...), function(i) draw_epilps(tables[[i]], list(...)[["col"]]))
  invisible(x)
}

#' @param own_colour The colour of gsbps's curve, or NULL for the default.
#' @noRd
draw_epilps <- function(table, own_colour) {
  methods <- intersect(c("estimR", "estimRmcmc"), names(table))
  colours <- series_colours(length(methods) + 1)
  if (!is.null(own_colour)) colours[1] <- own_colour[1]
  lines <- c("solid", "dashed", "dotted")[seq_along(colours)]
  for (i in seq_along(methods)) {
    draw_curve(table$time, list(fit = table[[methods[i]]]), list(col = colours[i + 1], lwd = 2, lty = lines[i + 1]))
  }
  labels <- c("gsbps, with 95% interval", paste("EpiLPS", methods))
  graphics::legend("topright", labels, col = colours, lty = lines, lwd = 2, bty = "n", seg.len = 2.5)
}
