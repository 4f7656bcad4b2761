# Rt from a nowcast. The latent model fits the counts as reported so far, each as an uncertain share of its period's
# cases. The nowcast gives the logarithms of those shares a joint normal prior. Its totals only serve to decide how the
# series is read, so no count is used twice for the level.

is_nowcast <- function(incidence) {
  inherits(incidence, "gsbps_nowcast")
}

# A smaller share says next to nothing, and its logarithm is far from normal.
least_fitted_share <- 0.005

# The loadings keep this share of the variance of the log shares.
kept_variance <- 0.995

#' @param nowcast A fit from `gsbps_nowcast()`.
#' @return A list of the `incidence`, the `calendar` that names its periods, and `partial`: each period's `reported`
#'   cases and typical `share`, and the `loadings` of those `rows` whose share is uncertain.
#' @noRd
nowcast_series <- function(nowcast) {
  table <- as.data.frame(nowcast)
  rows <- which(table$share < 1 & table$share >= least_fitted_share)
  partial <- list(reported = table$reported, share = replace(table$share, table$share < least_fitted_share, 0))
  if (length(rows) > 0) {
    logs <- log(pmax(stats::predict(nowcast, table$time[rows], "share", draws = TRUE), least_fitted_share / 100))
    spectrum <- eigen(stats::cov(logs), symmetric = TRUE)
    kept <- seq_len(match(TRUE, cumsum(spectrum$values) >= kept_variance * sum(spectrum$values)))
    partial$share[rows] <- exp(colMeans(logs))
    loadings <- spectrum$vectors[, kept, drop = FALSE] * rep(sqrt(spectrum$values[kept]), each = length(rows))
    partial[c("rows", "loadings")] <- list(rows, loadings)
  }
  list(
    incidence = data.frame(day = table$time, cases = table$total), partial = partial,
    calendar = fit_info(nowcast)$triangle[c("week_start", "numbered_weeks")]
  )
}

#' The nowcast has read its dates and its counts, and said how, so nothing is said of them again
#'
#' @param series List from `nowcast_series()`, with `imported`.
#' @noRd
read_nowcast_epidemic <- function(series, options) {
  epidemic <- suppressWarnings(classes = "gsbps_cumulative_warning", suppressMessages(
    read_epidemic(series$incidence, NULL, series$imported, options$absent, even = FALSE)
  ))
  epidemic[c(names(series$calendar), "partial")] <- c(series$calendar, series["partial"])
  epidemic
}

#' @param series List of the arguments `incidence`, `dates` and `imported`.
#' @noRd
check_nowcast_options <- function(series, options) {
  if (options$model %in% c("renewal", "curve")) {
    stop_gsbps("A nowcast needs `model = \"latent\"`: the ", options$model, " model takes counts as complete.")
  }
  if (!is.null(series$dates)) stop_gsbps("A nowcast holds its own dates, so leave out `dates`.")
}

#' Add the errors of the shares to a latent model, as its last term
#'
#' @param outer NULL, or the `outer` of model-composite.R so far.
#' @param rows Integer vector, the periods that are fitted.
#' @return A list of the `model` and its `outer`.
#' @noRd
with_share_errors <- function(model, outer, epidemic, rows) {
  partial <- epidemic$partial
  if (!any(partial[["rows"]] %in% rows)) return(list(model = model, outer = outer))
  model$terms$nowcast <- loadings_term("nowcast", "time", epidemic$time[partial$rows], partial$loadings)
  frame <- list2DF(list(time = epidemic$time[rows]))
  own <- seq_along(rows)
  if (!is.null(outer)) {
    frame$weekday <- outer$frame$weekday[replace(outer$rows, is.na(outer$rows), 1)]
    own[is.na(outer$rows)] <- NA
  }
  list(
    model = add_parameters(model, model_family(model)),
    outer = list(labels = c(outer$labels, "nowcast"), frame = frame, rows = own)
  )
}

nowcast_note <- function(epidemic) {
  incomplete <- sum(epidemic$partial$share < 1)
  if (incomplete == 0) return(NULL)
  paste0(
    "The counts of ", counted(incomplete, period_name(epidemic$step)), " are incomplete. Their cases are shown as ",
    "the nowcast's medians, and its uncertainty is in the intervals."
  )
}
