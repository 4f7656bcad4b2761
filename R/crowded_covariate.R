# Knots are equally spaced, so a few far values or a long tail leave most rows with hardly any. The curve is then
# nearly straight where the data are, and the cure lies in the covariate, not in `k`.

# The rest are crowded if they span at most this `share` of the range and this many knot `intervals`. The share keeps
# a small `k` from being blamed on the data. A tail is held to less, since skewed covariates are common and no mistake.
crowding_limits <- list(far = c(share = 1 / 5, intervals = 5), tail = c(share = 1 / 10, intervals = 1.5))

# Past this share of the rows, far values are a second cluster of the data, unless they are a few repeated codes.
most_far_share <- 0.1
most_coded_share <- 0.4
most_codes <- 3

# A far value lies at least this many times the width of the rest away from them.
far_gap <- 2

# Fewer distinct values than this show no curve, however many knots they get.
fewest_crowded_values <- 3

warn_if_crowded <- function(term, x, frame) {
  crowding <- find_crowding(x, knot_intervals(term))
  if (is.null(crowding)) return(invisible())
  warn_gsbps(describe_crowding(crowding, term, x, frame), class = "gsbps_crowded_warning")
}

#' @param x Numeric vector, the covariate in every row: one without weight stretches the range too.
#' @param intervals Number of knot intervals over the range of `x`; 0 judges by the share of that range alone.
#' @return NULL, or a list of the `cause`, "far" or "tail", and the `ends` of the crowded values.
#' @noRd
find_crowding <- function(x, intervals) {
  if (!may_be_crowded(x)) return(NULL)
  sorted <- sort(x)
  for (cause in names(crowding_limits)) {
    ends <- if (cause == "far") ends_without_far(sorted) else densest_ends(sorted)
    share <- diff(ends) / diff(range(x))
    crowded <- all(c(share, share * intervals) <= crowding_limits[[cause]]) &&
      length(unique(sorted[sorted >= ends[1] & sorted <= ends[2]])) >= fewest_crowded_values
    if (crowded) return(list(cause = cause, ends = ends))
  }
}

# Either cause shows in a coarse histogram, as a run of empty bins or as a peak. Most data need no sorting, then.
may_be_crowded <- function(x) {
  counts <- tabulate((x - min(x)) / (max(x) - min(x)) * 20 + 1, 21)
  any(counts[-21] == 0) || max(diff(cumsum(c(0, counts)), lag = 3)) >= (1 - most_far_share) * length(x)
}

#' The ends of the values that remain when those beyond wide gaps are set aside
#'
#' Gaps are cut from the widest down, so that codes at both ends, or of two sizes, are all found.
#' @noRd
ends_without_far <- function(sorted) {
  runs <- rle(sorted)
  rows_up_to <- c(0, cumsum(runs$lengths))
  rows_in <- function(first, last) rows_up_to[last + 1] - rows_up_to[first]
  gaps <- diff(runs$values)
  codes <- min(most_codes, ceiling(most_far_share * length(sorted)))
  kept <- found <- c(1, length(runs$values))
  for (cut in utils::head(order(gaps, decreasing = TRUE), 20)) {
    if (cut < kept[1] || cut >= kept[2]) next
    kept <- if (rows_in(kept[1], cut) >= rows_in(cut + 1, kept[2])) c(kept[1], cut) else c(cut + 1, kept[2])
    allowed <- if (length(gaps) - diff(kept) <= codes) most_coded_share else most_far_share
    if (rows_in(kept[1], kept[2]) < (1 - allowed) * length(sorted) || diff(kept) + 1 < fewest_crowded_values) break
    if (gaps[cut] >= far_gap * diff(runs$values[kept])) found <- kept
  }
  runs$values[found]
}

#' The ends of the shortest interval that holds all but `most_far_share` of the values
#' @noRd
densest_ends <- function(sorted) {
  lag <- ceiling((1 - most_far_share) * length(sorted)) - 1
  sorted[which.min(diff(sorted, lag)) + c(0, lag)]
}

#' @param crowding List from `find_crowding()`.
#' @noRd
describe_crowding <- function(crowding, term, x, frame) {
  values <- frame[[term$variable]]
  ends <- paste(show_ends(values[match(crowding$ends, x)]), collapse = " to ")
  beyond <- pmax(crowding$ends[1] - x, x - crowding$ends[2])
  outer <- which(beyond > 0)
  outer <- outer[order(-beyond[outer])]
  rows <- attr(frame, "row.names")[outer]
  cause <- if (crowding$cause == "far") {
    distinct <- values[outer[!duplicated(x[outer])]]
    paste0(" is ", show_values(distinct), " in ", show_rows(rows), ", far from its other values (", ends)
  } else {
    paste0(
      " has a long tail, which reaches ", show_values(values[outer[1]]), " in ", show_rows(rows[1]), ", far from ",
      floor(100 * mean(beyond <= 0)), "% of its values (", ends
    )
  }
  paste0(
    quoted(term$variable), cause, "). Knots are equally spaced, so too few are left for ps(", term$variable,
    ") to follow the data there. ", crowding_cure(crowding$cause, term, x)
  )
}

crowding_cure <- function(cause, term, x) {
  transformation <- if (min(x) > 0) "log()" else if (min(x) == 0) "log1p()" else "asinh()"
  real <- if (covariate_kind(term$prototype) == "numbers") {
    paste0("smooth a transformation such as ", transformation, ", or leave the far rows out.")
  } else {
    "leave the far rows out."
  }
  if (cause == "tail") return(paste("To cure this,", real))
  paste("Correct a mistake, and set a code for a missing value to NA. If the data are right,", real)
}
