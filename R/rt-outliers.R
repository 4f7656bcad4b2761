# Lone counts that the rest make implausible, such as a backlog or a last report that is still partial.

# A count is left out when it is this many times above or below what its neighbours allow, and this unlikely.
outlying_ratio <- 1.5
outlying_chance <- 2e-4

#' A flag for each period
#'
#' Of a count's six nearest neighbours, the second highest and the second lowest bound what is usual. So a step is
#' within bounds, and two odd counts side by side are not. So is a count that continues a steady rise or fall.
#'
#' @param factor Numeric vector or NULL, each period's rate of reporting.
#' @param lull Integer vector, periods that are never outlying.
#' @noRd
outlying_counts <- function(cases, span, factor, lull) {
  rows <- which(span > 0)
  # Nothing before an outbreak's first cases says how many they should be.
  rows <- rows[rows >= match(TRUE, cases > 0)]
  count <- length(rows)
  if (count < 7) return(logical(length(cases)))
  exposure <- span[rows] * if (is.null(factor)) 1 else factor[rows]
  y <- cases[rows]
  logs <- log((y + 0.5) / exposure)
  bounds <- vapply(seq_len(count), usual_range, c(0, 0), logs, rows)
  expected <- exp(t(bounds)) * exposure
  size <- 1 / local_excess_variance(logs, y + 0.5)
  high <- y > outlying_ratio * expected[, 2] &
    stats::pnbinom(y - 1, size, mu = expected[, 2], lower.tail = FALSE) < outlying_chance
  low <- y < expected[, 1] / outlying_ratio & stats::pnbinom(y, size, mu = expected[, 1]) < outlying_chance
  seq_along(cases) %in% setdiff(rows[high | low], c(lull, if (!isTRUE(low[1]) || y[2] < abrupt_start) rows[1]))
}

#' @param i Integer, a place among the log rates `logs` of the periods `rows`.
#' @noRd
usual_range <- function(i, logs, rows) {
  others <- setdiff(min(max(i - 3, 1), length(logs) - 6) + 0:6, i)
  usual <- sort.int(logs[others])[c(2, 5)]
  if (i <= 3 || i > length(logs) - 3) {
    slope <- stats::median(diff(logs[others], 3) / diff(rows[others], 3))
    usual <- c(usual, sort.int(logs[others] + slope * (rows[i] - rows[others]))[c(2, 5)])
  }
  if (i > 4) {
    slopes <- diff(logs[i - 4:1]) / diff(rows[i - 4:1])
    if (abs(sum(sign(slopes))) == 3) usual <- c(usual, logs[i - 1] + stats::median(slopes) * (rows[i] - rows[i - 1]))
  }
  range(usual)
}

# The noise of reports is judged over this many of them, since a long series has calm and wild stretches.
noise_window <- 61

#' Like `excess_variance()`, for each of some log counts, and allowing for the error of a short series' estimate
#' @noRd
local_excess_variance <- function(logs, counts) {
  squares <- c(NA, diff(logs, differences = 2), NA)^2 / 6
  squares[c(1, length(logs))] <- squares[c(2, length(logs) - 1)]
  total <- running_median(squares, noise_window) / stats::qchisq(0.5, 1)
  pmax(total * (1 + 10 / min(length(logs), noise_window)) - running_median(1 / counts, noise_window), 1e-4)
}

running_median <- function(values, width) {
  as.vector(stats::runmed(values, min(width, length(values) - 1 + length(values) %% 2), endrule = "constant"))
}
