# What users should know about a smooth's knots: a guessed period, a crowded covariate, or too small a `k`.

#' The data seldom reach both ends of their cycle, so a period taken from them is a guess
#'
#' @param x Numeric vector, from `smooth_covariate()`.
#' @param values The same as the frame holds them.
#' @noRd
report_cycle <- function(term, x, values) {
  ends <- show_ends(values[c(which.min(x), which.max(x))])
  argument <- if (isTRUE(term$from_mgcv)) "knots" else "range"
  inform_gsbps(
    term$label, " is cyclic and has no `", argument, "`, so it takes a period of ", show_period(term, diff(range(x))),
    " from the data, with ", ends[1], " and ", ends[2], " as the same point of the cycle. To set the period, give `",
    argument, "` the start and the end of one cycle", cycle_advice(term, x), ".",
    class = "gsbps_period_message"
  )
}

cycle_advice <- function(term, x) {
  giving <- function(ends) {
    pair <- paste0("c(", show_values(ends), ")")
    if (isTRUE(term$from_mgcv)) paste0("knots = list(", term$variable, " = ", pair, ")") else paste("range =", pair)
  }
  kind <- covariate_kind(term$prototype)
  if (kind == "dates or times") {
    return(". If the data span several cycles, smooth the place in the cycle instead, such as the day of the year")
  }
  if (kind != "numbers" || any(x != round(x))) return(paste(", as in", giving(c(0, 24)), "for the hours of a day"))
  # With whole months, days or hours, the data's range is usually one step short of the cycle.
  step <- min(diff(sort(unique(x))))
  paste0(": if those two are neighbours, ", giving(range(x) + c(-step, step) / 2))
}

#' Two strings for the ends of an interval, with no more digits than its width calls for
#'
#' @param ends Two numbers, dates, times or durations.
#' @noRd
show_ends <- function(ends) {
  if (inherits(ends, c("Date", "POSIXt"))) return(format(ends))
  numbers <- as.numeric(ends)
  ends <- signif(ends, 4 + max(0, floor(log10(max(abs(numbers)) / diff(numbers)))))
  c(show_values(ends[1]), show_values(ends[2]))
}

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

# Is a smooth's `k` too small? Either it uses nearly all the freedom that it has, or it cannot follow the data at all
# and leaves their pattern in the residuals.

crowded_share <- 0.9
pattern_false_alarm <- 0.001

# Residuals are pooled in this many bins to a knot interval; each choice sees patterns of another length.
bins_per_interval <- c(2, 6, 20)

#' A note if a smooth's `k` looks too small, or on its covariate if that is crowded: then no `k` would do
#'
#' @param edf Number, the smooth's degrees of freedom.
#' @param residuals Numeric vector, one element a row.
#' @param own_data Logical: can the user mend the covariate?
#' @noRd
smooth_note <- function(term, model, edf, residuals, own_data) {
  note <- basis_note(term, smooth_rows(term, model), edf, residuals)
  x <- smooth_covariate(term, model$frame)
  crowding <- if (own_data) find_crowding(x, if (is.null(note)) knot_intervals(term) else 0)
  if (is.null(crowding)) note else describe_crowding(crowding, term, x, model$frame)
}

#' @param own List from `smooth_rows()`.
#' @noRd
basis_note <- function(term, own, edf, residuals) {
  # Such a basis can pass through every point already.
  if (length(unique(own$x)) <= term$k) return(NULL)
  small_k_note(term, term$k, edf, term$k - term$centred, function() {
    bins <- lapply(bins_per_interval * knot_intervals(term), covariate_bins, term = term, x = own$x)
    length(bins) * min(vapply(bins, pattern_chance, 0, own$multiplier, residuals[own$rows]))
  })
}

#' @param k Integer vector, the B-splines along each covariate.
#' @param most Integer, the most degrees of freedom that the term can use.
#' @param chance Function that returns the p value of a pattern in the residuals.
#' @noRd
small_k_note <- function(term, k, edf, most, chance) {
  show_k <- function(k) if (length(k) > 1) paste0("c(", toString(k), ")") else k
  verdict <- paste0("k = ", show_k(k), " looks too small for ", term$label, ": ")
  larger <- pmin(round(k * 2^(1 / length(k))), limits$k)
  advice <- if (length(k) > 1) {
    paste0("Refit with te() or ti() and k = ", show_k(larger), ", and see if the surface changes.")
  } else {
    paste0("Refit with k = ", larger, " and see if the curve changes.")
  }
  if (isTRUE(edf > crowded_share * most)) {
    return(paste0(verdict, "it uses ", sprintf("%.1f", edf), " of its ", most, " degrees of freedom. ", advice))
  }
  if (chance() >= pattern_false_alarm) return(NULL)
  paste0(
    verdict, "the residuals still follow ", quoted(term$variable), ". ", advice,
    " If it does not, a term may be missing, or neighbouring rows may be correlated",
    if (length(k) == 1) ", which ar1() allows for", "."
  )
}

#' Each point's bin, counted from 0, among `count` equal ones over a smooth's range
#' @noRd
covariate_bins <- function(term, x, count) {
  as.integer(pmin(pmax(smooth_position(term, x) * count, 0), count - 1))
}

#' The p value of the F test that residuals have no mean in any bin
#'
#' @param bin,multiplier,residuals Numeric vectors, one element a row.
#' @noRd
pattern_chance <- function(bin, multiplier, residuals) {
  sums <- rowsum(cbind(multiplier * residuals, multiplier^2), bin)
  explained <- sum(sums[, 1]^2 / sums[, 2])
  left <- sum(residuals^2) - explained
  spare <- length(residuals) - nrow(sums)
  # With few rows to spare, or only ties, the noise within bins is unknown.
  if (!isTRUE(spare >= 10 && left > 1e-9 * explained)) return(1)
  stats::pf((explained / nrow(sums)) / (left / spare), nrow(sums), spare, lower.tail = FALSE)
}
