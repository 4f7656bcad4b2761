# The renewal model: the expected count is Rt times the infectiousness of the earlier counts, and log(Rt) is an adaptive
# P-spline. docs/renewal-model.md gives the reasons for its defaults.

renewal_model <- function() {
  list(
    build = build_renewal, log_cases = renewal_log_cases, log_rt = renewal_log_rt, growth = renewal_growth,
    has_cases = renewal_has_cases, forecast = renew_cases
  )
}

# The rest is the general half-Cauchy prior. `epsilon` draws a quiet Rt towards a constant; heavy tails allow a step.
renewal_prior <- list(epsilon = 3e-4, adaptive_df = 2)

build_renewal <- function(epidemic, reports, options) {
  epidemic <- direct_epidemic(epidemic, options)
  periods <- length(epidemic$time)
  # A step in Rt needs a knot a day. Long series get fewer, so that the fit's size and time grow slowly.
  k <- if (is.null(options$k)) min(periods + 2, 80 + periods %/% 3) else options$k
  direct_model(
    epidemic, bquote(ps(time, k = .(as.numeric(k)), range = ends, adaptive = TRUE) + offset(log(infectiousness))),
    rt_prior(renewal_prior, epidemic, options$prior),
    cases = replace(epidemic$cases, !epidemic$usable, NA),
    infectiousness = ifelse(epidemic$usable, epidemic$infectiousness, NA)
  )
}

renewal_log_cases <- function(fit, weekday) {
  direct_log_cases(fit, weekday, log(pmax(fit_epidemic(fit)$infectiousness, .Machine$double.eps)))
}

#' The expected cases are what the data pin down, so another interval changes Rt by the ratio of infectiousness
#'
#' @param intervals Matrix of lags by serial intervals.
#' @param variant Integer vector, each draw's column of `intervals`.
#' @noRd
renewal_log_rt <- function(fit, intervals, variant) {
  epidemic <- fit_epidemic(fit)
  spline <- spline_draws(fit)
  if (ncol(intervals) == 1) return(spline)
  others <- apply(intervals, 2, total_infectiousness, epidemic = epidemic)
  shift <- t(log(pmax(epidemic$infectiousness, least_infectiousness) / pmax(others, least_infectiousness)))
  function(rows) spline(rows) + shift[variant, rows, drop = FALSE]
}

#' The growth rate that each day's Rt would sustain
#' @noRd
renewal_growth <- function(fit) {
  spline <- spline_draws(fit)
  to_growth <- growth_from_log_rt(fit_epidemic(fit)$si$p)
  function(rows) to_growth(spline(rows))
}

#' The model does not explain an outbreak's first cases, nor the periods until these become infectious. No count holds
#' Rt there, so it would invent a wave.
#' @noRd
renewal_has_cases <- function(epidemic) {
  latest <- function(flags) cummax(seq_along(flags) * flags)
  latest(epidemic$usable | epidemic$estimable) > latest(epidemic$seeding)
}
