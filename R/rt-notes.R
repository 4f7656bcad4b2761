# What was decided about a series, in sentences for messages and for print().

#' How the counts were read
#' @noRd
reading_notes <- function(epidemic) {
  reports <- epidemic$reports
  carried <- if (is.null(reports)) FALSE else reports$carried
  # Dates that are evenly spaced have had their message.
  skipped <- epidemic$absent & !isTRUE(epidemic$starts_with_period)
  note <- function(flags, ...) if (any(flags)) paste0(...)
  listed <- function(flags) paste0(" (", show_times(epidemic$time[flags], 5), ")")
  c(
    note(
      skipped & !carried, sum(skipped & !carried), " of ", length(skipped), " dates are absent",
      listed(skipped & !carried), " and are taken as missing. If they had no cases, give `absent = \"zero\"`."
    ),
    note(
      carried & is.na(epidemic$cases) & !epidemic$starts_with_period, "The cases of ",
      counted(sum(carried & is.na(epidemic$cases)), "date"), " without a count", listed(carried & is.na(epidemic$cases)),
      " are taken to be in the next count. If not, give `absent = \"missing\"` or `\"zero\"`."
    ),
    note(
      reports$false_zero, "The level around ", counted(sum(reports$false_zero), "zero"), listed(reports$false_zero),
      " shows that no report was made", if (any(carried)) ", so any next count holds those cases",
      ". For true zeros, give `absent = \"zero\"`."
    ),
    note(reports$unplaced, "Not fitted, because its first day is unknown: the first total", listed(reports$unplaced), "."),
    note(
      reports$outlying, "Not fitted, because far from the counts nearby: ", show_counts(epidemic, reports$outlying),
      ". To fit all, give `outliers = \"keep\"`."
    )
  )
}

#' The latest counts come first, since they matter most
#' @noRd
show_counts <- function(epidemic, flags, most = 5) {
  rows <- rev(which(flags))
  shown <- utils::head(rows, most)
  paste0(
    toString(paste(vapply(epidemic$cases[shown], function(count) format(count, scientific = FALSE), ""), "on",
                   show_each(epidemic$time[shown]))),
    if (length(rows) > most) paste(" and", length(rows) - most, "earlier")
  )
}
