# From the reports of one series to the new cases of each period and delay that are known by now. Whatever is left out
# or changed on the way gets a note.

#' @param reports List from `read_delays()`.
#' @return A list of the `entries`, their `notes`, and the flag `is_drawn`.
#' @noRd
known_entries <- function(reports, cumulative) {
  all <- summed_entries(reports$entries)
  timely <- all[all$delay >= 0, ]
  entries <- timely[timely$period + timely$delay <= 0, ]
  cases <- function(entries) {
    entries <- entries[!is.na(entries$count), ]
    sum(entries$count[!cumulative | !duplicated(entries$period, fromLast = TRUE)])
  }
  undated <- stats::na.omit(reports$undated$count)
  is_reshaped <- reports$is_grid && !cumulative && has_blank_zeros(entries$count, all$count)
  notes <- c(
    # The totals of several snapshots hold the same cases.
    if (cumulative) left_out_note(sum(undated != 0), "for lack of a date", "running total"),
    if (!cumulative) left_out_note(sum(undated), "for lack of a date"),
    left_out_note(cases(all) - cases(timely), "as reported before the event"),
    left_out_note(cases(timely) - cases(entries), "as reported after `now`"),
    if (is_reshaped) "`data` has no 0, so its NA up to `now` are taken as 0."
  )
  if (is_reshaped) entries$count[is.na(entries$count)] <- 0
  list(entries = entries, notes = notes, is_drawn = reports$is_drawn && !is_reshaped)
}

# Reshaping leaves NA where there was no case. A triangle that has cells of 1 would otherwise have some of 0.
has_blank_zeros <- function(due, all) {
  anyNA(due) && !0 %in% all && 1 %in% all
}

left_out_note <- function(count, why, noun = "case") {
  if (count != 0) paste0("Left out ", why, ": ", counted(count, noun), ".")
}

#' One entry for each period and delay, in that order. It is unknown only if all its parts are
#' @noRd
summed_entries <- function(entries) {
  if (nrow(entries) == 0) return(entries[c("period", "delay", "count")])
  cells <- distinct_rows(entries[c("period", "delay")])
  summed <- entries[cells$first, c("period", "delay")]
  sums <- rowsum(cbind(entries$count, !is.na(entries$count)), cells$index, na.rm = TRUE)
  summed$count <- ifelse(sums[, 2] > 0, sums[, 1], NA)
  summed
}

check_not_cumulative <- function(entries) {
  known <- entries[!is.na(entries$count), ]
  within <- which(diff(known$period) == 0 & utils::head(known$count, -1) > 1)
  if (length(within) < 20 || mean(diff(known$count)[within] >= 0) < 0.9) return(invisible())
  stop_gsbps(
    "The counts of each date hardly ever fall from one delay to the next, as running totals do. If they are, give ",
    "`cumulative = TRUE`; if they are new reports, `cumulative = FALSE`."
  )
}

#' New reports of which none is negative: a correction cancels the latest reports before it
#'
#' @return A list of the `entries` and their `notes`.
#' @noRd
corrected_entries <- function(entries, cumulative) {
  known <- !is.na(entries$count)
  if (!any(known)) return(list(entries = entries))
  by_period <- function(values, f) stats::ave(values, entries$period[known], FUN = f)
  increments <- function(totals) by_period(totals, function(own) diff(c(0, own)))
  totals <- if (cumulative) entries$count[known] else by_period(entries$count[known], cumsum)
  changes <- increments(totals)
  entries$count[known] <- increments(pmax(by_period(totals, function(own) rev(cummin(rev(own)))), 0))
  # A missing snapshot's cases are in the next one.
  if (cumulative) entries$count[!known] <- 0
  taken <- sum(pmax(changes, 0)) - sum(entries$count[known])
  corrections <- counted(sum(changes < 0), "negative correction")
  list(entries = entries, notes = c(
    if (taken > 0) paste(corrections, "took", counted(taken, "case"), "off earlier delays."),
    left_out_note(sum(pmax(-changes, 0)) - taken, "as corrections with no case to cancel")
  ))
}
