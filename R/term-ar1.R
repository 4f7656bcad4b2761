# A stationary latent series: one coefficient for each row, with the standard deviation `sd`, and the correlation `phi`
# between values one `step` apart. The coefficients are sorted by `series` and by `times`, which are numbers.

series_type <- function() {
  new_term_type(
    series_specification, build_series, series_input, series_design,
    hyperparameters = series_hyperparameters, root = series_root, groupings = function(term) term$group,
    effect = series_effect, panels = series_panels, component = "series", known_by = c("time", "by"),
    follows = function(term) term$variable[1], priors = series_priors,
    drawn_rows = function(term, frame) locate_times(term, frame)$steps != 0,
    to_user = function(term, draws) replace(draws, "sd", list(term$unit / sqrt(draws$sd))),
    to_sampler = function(term, draws) replace(draws, "sd", list(pmin((term$unit / draws$sd)^2, largest_lambda)))
  )
}

#' `ar1()` in a formula; see ?gsbps_formula
#' @noRd
series_specification <- function(time, by = NULL, ...) {
  check_no_extras(dot_names(...), c("time", "by"), "ar1")
  variables <- c(time = if (!missing(time)) substitute(time), group = grouping_variable(substitute(by)))
  if (missing(time) || !all(vapply(variables, is.language, NA)) || called_name(substitute(time)) == "|") {
    stop_gsbps("ar1() takes the names of variables without quotes. Write ar1(time), or ar1(time, by = group).")
  }
  new_specification("ar1", variables)
}

build_series <- function(specification, model) {
  columns <- vapply(specification$variables, variable_name, "")
  frame <- model$frame
  # A trend in the same time has that name already, so the draws are `phi_ar1` and so on.
  term <- new_term("ar1", "ar1", unname(columns), NULL, prototype = covariate_prototype(frame[[columns[1]]]))
  term$label <- paste0("ar1(", columns[["time"]], ")")
  if (length(columns) > 1) term[c("group", "levels")] <- list(columns[[2]], levels(as_groups(frame[[columns[2]]])))
  check_limit(nrow(frame), "coefficients", paste("coefficients, one for each row in", term$label))
  place <- series_places(term, frame)
  sorted <- order(place$series, place$times)
  term[c("series", "times")] <- list(place$series[sorted], place$times[sorted])
  follows <- diff(term$series) == 0
  gaps <- diff(term$times)[follows]
  check_series_gaps(gaps, sorted[-1][follows], term, frame)
  term[c("step", "whole")] <- time_step(gaps)
  values <- frame[[columns[1]]][sorted]
  labels <- if (covariate_kind(values) == "dates or times") format(values) else number_levels(values)
  term$coefficients <- if (is.null(term$group)) labels else paste0(term$levels[term$series], ",", labels)
  if (is_binary(model)) term$sd_scale <- binary_sd_scale
  term$reading <- paste0(
    term$label, " is a latent series; phi is its correlation at a lag of ", show_period(term, term$step),
    if (!term$whole) ", the median gap"
  )
  list(term)
}

# Rows of 0 or 1 fit about as well when the whole predictor is stretched, series and all, so the half-Cauchy's tail
# would decide. Their prior is multiplied by a normal density of this scale, about that of the logit's own noise.
binary_sd_scale <- 2

is_binary <- function(model) {
  identical(as.numeric(model_family(model)$response$bounds), c(0, 1)) && all(model$response$y %in% 0:1)
}

#' Each row's `series`, a number that is NA for a new one, and its time among the `times`
#' @noRd
series_places <- function(term, frame) {
  label <- paste0("The time ", quoted(term$variable[1]), " of ar1()")
  list(
    series = if (is.null(term$group)) rep(1L, nrow(frame)) else level_positions(frame[[term$group]], term$levels),
    times = as_numbers(as_days(frame[[term$variable[1]]]), label, attr(frame, "row.names"))
  )
}

#' @param gaps Numeric vector, the times between neighbours of one series.
#' @param later Integer vector, the row at the end of each.
#' @noRd
check_series_gaps <- function(gaps, later, term, frame) {
  if (length(gaps) < 2) {
    stop_gsbps(term$label, " needs series of several times, but nearly every row is a series of its own.")
  }
  repeated <- sort(later[gaps <= 64 * .Machine$double.eps * max(abs(term$times))])
  if (length(repeated) == 0) return(invisible())
  time <- term$variable[1]
  stop_gsbps(
    term$label, " needs each time once", if (!is.null(term$group)) paste(" for each", quoted(term$group)), ", but ",
    show_values(unique(frame[[time]][repeated])), " come again in ", show_rows(attr(frame, "row.names")[repeated]),
    ". For several series write ar1(", time, ", by = group), with `group` telling them apart; for one, pool the ",
    "rows of each time, or give a finer time."
  )
}

# Months differ from their mean by up to 8%.
step_tolerance <- 0.12

#' The `step` between even times, of which some may be absent; or else their median gap, and not `whole`
#' @noRd
time_step <- function(gaps) {
  steps <- gaps / mean(gaps[gaps < 1.5 * min(gaps)])
  # Only odd gaps can tell the sign of phi.
  whole <- all(abs(steps - round(steps)) < step_tolerance) && stats::median(round(steps)) <= 2 &&
    mean(round(steps) %% 2) >= 1 / 4
  list(step = if (whole) sum(gaps) / sum(round(steps)) else stats::median(gaps), whole = whole)
}

#' @param spans Numeric vector of differences of times.
#' @noRd
count_steps <- function(term, spans) {
  if (term$whole) round(spans / term$step) else spans / term$step
}

#' Each coefficient's steps since the one before, and 0 where a series begins
#' @noRd
series_gaps <- function(term) {
  c(0, count_steps(term, diff(term$times)) * (diff(term$series) == 0))
}

series_hyperparameters <- function(term) {
  list(
    sd = new_hyperparameter(c(0, Inf)), delta = new_hyperparameter(c(0, Inf), "auxiliary"),
    phi = new_hyperparameter(c(-term$whole, 1))
  )
}

series_priors <- function(term, prior) {
  phi <- paste0("Uniform(", -term$whole, ", 1)")
  priors <- scale_priors(term, prior, "stationary normal series, from sd and phi", phi = phi)
  if (!is.null(term$sd_scale)) priors[["sd"]] <- paste0(priors[["sd"]], ", times Normal(0, ", term$sd_scale, ") for sd")
  priors
}

series_run <- function(term, frame) {
  indicator_run(locate_times(term, frame)$anchor, length(term$times))
}

series_input <- function(term, frame) {
  precision <- list(type = "Autoregression", gap = series_gaps(term), restraint = 1 / term$sd_scale^2)
  product_input(term, frame, list(series_run(term, frame)), precision)
}

series_design <- function(term, frame) {
  run_matrix(series_run(term, frame))
}

series_root <- function(term, prior, sd, phi, ...) {
  gaps <- series_gaps(term)
  kept <- ifelse(gaps > 0, phi^gaps, 0)
  each <- seq_along(gaps)
  run_matrix(new_run(cbind(each, each - 1), cbind(1, -kept) * term$unit / sd / sqrt(1 - kept^2), length(gaps)))
}

most_drawn_series <- 200

series_panels <- function(term, draws, model) {
  times <- from_covariate(term, term$times)
  if (max(term$series) == 1) return(list(curve_view(draws$theta, times, times, term$variable[1], title = term$label)))
  shown <- term$series %in% evenly_spaced(unique(term$series), most_drawn_series)
  list(lines_view(times[shown], colMeans(draws$theta)[shown], term$series[shown], term$variable[1], title = term$label))
}
