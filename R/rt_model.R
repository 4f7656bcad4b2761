# The two models of an epidemic curve, as cases of the general model.

# docs/reproduction-number.md gives the reasons for the renewal model's values. The curve model's are those of EpiLPS.
rt_priors <- list(
  renewal = list(a_delta = 1, b_delta = 120, nu = 1, epsilon = 1e-3, adaptive_shape = Inf),
  curve = list(a_delta = 10, b_delta = 10, nu = 2)
)

# So few counts cannot tell how overdispersed they are. Under the vague prior rho would sink to 0, where any Rt fits.
sparse_periods <- 5
sparse_prior <- list(a_rho = 5, b_rho = 0.5)

#' @param series List of the arguments `incidence`, `dates` and `imported` of `gsbps_rt()`.
#' @param options List of its other arguments, checked.
#' @return List of the `model` and the `epidemic`: that of `add_infectiousness()`, with the name of its `model`.
#' @noRd
rt_model <- function(series, options) {
  epidemic <- read_epidemic(series$incidence, series$dates, series$imported, options$absent)
  if (options$weekday) check_weekday(epidemic)
  epidemic <- c(add_infectiousness(epidemic, options$si, options$weekday, options$start), model = options$model)
  check_transmission(epidemic)
  call <- call("gsbps_fit", formula = rt_formula(epidemic, options$k), data = rt_data(epidemic))
  call$na.action <- stats::na.exclude
  list(model = new_model(call, baseenv(), "negbin", rt_prior(epidemic, options$prior)), epidemic = epidemic)
}

check_weekday <- function(epidemic) {
  if (epidemic$step > 1 || length(epidemic$time) < 14) {
    stop_gsbps(
      "`weekday = TRUE` needs daily counts for at least 14 days, not ", length(epidemic$time), " ",
      period_name(epidemic$step), "s."
    )
  }
}

check_transmission <- function(epidemic) {
  informative <- sum(epidemic$usable & epidemic$estimable & !is.na(epidemic$cases))
  if (informative >= 2 && periods_with_transmission(epidemic) == 0) {
    stop_gsbps(
      "No case in `incidence` follows an earlier one within the serial interval (", describe_interval(epidemic$si),
      "), so there is no transmission to estimate."
    )
  }
  if (informative >= 2) return(invisible())
  stop_gsbps(
    "Rt needs at least 2 counts that follow earlier cases by about a serial interval (",
    describe_interval(epidemic$si), "), but `incidence` has ", informative, ". Give a longer series."
  )
}

periods_with_transmission <- function(epidemic) {
  sum(epidemic$cases[epidemic$usable] > 0, na.rm = TRUE)
}

rt_data <- function(epidemic) {
  data <- list(time = epidemic$time, cases = epidemic$cases, weekday = day_of_week(epidemic$time))
  if (epidemic$model == "renewal") {
    data$cases[!epidemic$usable] <- NA
    data$infectiousness <- ifelse(epidemic$usable, epidemic$infectiousness, NA)
  }
  list2DF(data)
}

rt_formula <- function(epidemic, k) {
  if (is.null(k)) k <- default_rt_k(epidemic)
  # Weekly totals stand at the middle of their week, and the curve must reach its first and last day.
  ends <- range(epidemic$time) + c(-1, 1) * (epidemic$step - 1) / 2
  right <- if (epidemic$model == "curve") {
    bquote(ps(time, k = .(as.numeric(k)), range = ends))
  } else {
    bquote(ps(time, k = .(as.numeric(k)), range = ends, adaptive = TRUE) + offset(log(infectiousness)))
  }
  if (epidemic$weekday) right <- call("+", right, quote(weekday))
  eval(call("~", quote(cases), right), list2env(list(ends = ends), parent = topenv()))
}

default_rt_k <- function(epidemic) {
  periods <- length(epidemic$time)
  # A step in Rt needs a knot a day. Long series get fewer, so that the fit's size and time grow slowly.
  if (epidemic$model == "renewal") return(min(periods + 2, 80 + periods %/% 3))
  # Knots four days apart cannot mimic a weekly cycle.
  if (epidemic$weekday) periods %/% 4 + 3 else max(30, periods %/% 4)
}

#' @param prior The user's values, which replace the model's.
#' @noRd
rt_prior <- function(epidemic, prior) {
  complete_prior(prior, published = FALSE)
  values <- rt_priors[[epidemic$model]]
  if (epidemic$model == "renewal") values$adaptive_df <- default_rt_df(epidemic$cases[epidemic$usable])
  if (periods_with_transmission(epidemic) < sparse_periods) values <- c(values, sparse_prior)
  values[names(prior)] <- unclass(prior)
  values
}

# Large counts can place a step to the day, which needs heavy tails. Small ones cannot, and there heavy tails only
# blunt the turns of a wave.
default_rt_df <- function(cases) {
  min(4, max(1, 16 / sqrt(stats::median(cases, na.rm = TRUE))))
}

fit_epidemic <- function(fit) {
  fit_info(fit, "object")$epidemic
}
