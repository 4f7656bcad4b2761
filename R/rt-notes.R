# What was decided about a series, in sentences for messages and for print().

#' Why the model is what it is, how the counts were read, and which were left out
#' @noRd
decision_notes <- function(fit) {
  epidemic <- fit_epidemic(fit)
  habits <- epidemic$time[epidemic$reports$pattern$starts[-1]]
  unfitted <- epidemic$cases > 0 & !seq_along(epidemic$time) %in% fitted_periods(fit)
  # An outbreak's first cases are its premise, and the latent model has its own notes.
  unfitted <- !is.na(unfitted) & unfitted & is.null(epidemic$reports)
  if (any(unfitted)) unfitted <- unfitted & !epidemic$seeding
  c(
    if (!is.null(epidemic$choice)) paste0("This model was chosen because ", epidemic$choice, "; see `model`."),
    if (epidemic$weekday && length(habits) > 0) {
      paste0("The weekly pattern of reports changes on ", show_times(habits, 8), "; see `weekday`.")
    },
    nowcast_note(epidemic), reading_notes(epidemic),
    if (any(unfitted)) paste0("Not fitted, for want of known infectors: ", show_counts(epidemic, unfitted), ".")
  )
}

carried_periods <- function(epidemic) {
  if (is.null(epidemic$reports)) FALSE else epidemic$reports$carried
}

#' How the counts were read
#' @noRd
reading_notes <- function(epidemic) {
  reports <- epidemic$reports
  carried <- carried_periods(epidemic)
  # Evenly spaced totals have had their message.
  blank <- is.na(epidemic$cases) & !isTRUE(epidemic$starts_with_period)
  lost <- epidemic$absent & blank & !carried
  dates <- function(flags) paste0("(", show_times(epidemic$time[flags], 5), ")")
  sentence <- function(flags, ...) if (any(flags)) paste(...)
  c(
    sentence(
      lost, sum(lost), "of", length(lost), "dates are absent", dates(lost), "and are taken as missing.",
      "If they had no cases, give `absent = \"zero\"`."
    ),
    sentence(
      blank & carried, "The cases of", counted(sum(blank & carried), "date"), "without a count", dates(blank & carried),
      "are taken to be in the next count. If not, give `absent = \"missing\"` or `\"zero\"`."
    ),
    sentence(
      reports$false_zero, "The counts around", counted(sum(reports$false_zero), "zero"), dates(reports$false_zero),
      "show that no report was made.", show_carried(sum(reports$false_zero & carried), sum(reports$false_zero)),
      "For true zeros, give `absent = \"zero\"`."
    ),
    sentence(
      reports$unplaced, "Not fitted, as a total whose first day is unknown:",
      paste0(show_counts(epidemic, reports$unplaced), ".")
    ),
    sentence(
      reports$outlying, "Not fitted, as too far from the counts nearby:",
      paste0(show_counts(epidemic, reports$outlying), "."), "To fit all, give `outliers = \"keep\"`."
    )
  )
}

show_carried <- function(carried, all) {
  if (carried == 0) return("They are not fitted.")
  paste0("The next count holds the cases of ", if (carried == all) "each" else carried, ".")
}

#' The latest counts come first, since they matter most
#' @noRd
show_counts <- function(epidemic, flags, most = 5) {
  rows <- rev(which(flags))
  shown <- utils::head(rows, most)
  counts <- format(epidemic$cases[shown], scientific = FALSE, trim = TRUE)
  paste0(
    toString(paste(counts, "on", period_labels(epidemic, epidemic$time[shown]))),
    if (length(rows) > most) paste(" and", length(rows) - most, "earlier")
  )
}
