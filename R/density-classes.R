# A grouped sample as users give it: counts with breaks or with labels, a table of classes, or a histogram.

# A log density of order 3 has three coefficients that no penalty holds.
fewest_classes <- 3

#' Is a sample already grouped? A table of single values is not
#' @noRd
holds_classes <- function(x) {
  if (inherits(x, "histogram")) return(TRUE)
  is.table(x) && length(dim(x)) == 1 && anyNA(suppressWarnings(as.numeric(stats::na.omit(names(x)))))
}

#' @param x,counts,breaks As given to `gsbps_density()`, or NULL.
#' @param call Its matched call.
#' @return A list of the `counts` and `labels` in increasing order, the `breaks` as numbers that may be infinite, and
#'   `name`, `prototype`, `size` and `missing` as from `read_sample()`.
#' @noRd
read_classes <- function(x, counts, breaks, call) {
  counts <- given_counts(x, counts)
  name <- classes_name(counts, call[["breaks"]])
  if (inherits(counts, "histogram")) {
    if (is.null(breaks)) breaks <- counts$breaks
    counts <- counts$counts
  }
  if (is.data.frame(counts) && ncol(counts) == 1) counts <- counts[[1]]
  if (is.null(breaks)) breaks <- names(counts)
  if (is.null(breaks)) stop_gsbps("`counts` needs `breaks`, or names such as \"0-4\" and \"85+\".")
  counts <- read_class_counts(counts)
  labelled <- is.character(breaks) || is.factor(breaks)
  classes <- if (labelled) classes_from_labels(counts, as.character(breaks)) else classes_from_breaks(counts, breaks)
  check_classes(classes)
  c(classes, list(name = name, size = sum(classes$counts)))
}

given_counts <- function(x, counts) {
  if (is.null(x)) return(counts)
  if (is.null(counts) && holds_classes(x)) return(x)
  stop_gsbps(
    "Give either the observations, `x`, or `counts` and `breaks`. If `x` holds the counts of classes, write ",
    "`counts = `. To choose the bins of a sample, give `binwidth`."
  )
}

classes_name <- function(counts, breaks_expression) {
  name <- if (inherits(counts, "histogram")) counts$xname else names(dimnames(counts))
  if (length(name) == 1 && nzchar(name) && nchar(name, "bytes") <= 40) return(name)
  named <- is.name(breaks_expression) || called_name(breaks_expression) == "$"
  name <- if (named) short_label(breaks_expression) else "x"
  if (name %in% c("breaks", "labels")) "x" else name
}

read_class_counts <- function(counts) {
  check_limit(NROW(counts), "periods", "classes", "Merge narrow classes.")
  rows <- seq_len(NROW(counts))
  counts <- as_numbers(counts, "`counts`", rows)
  check_rows(!is.na(counts), "`counts` must not be missing", counts, rows, "An empty class has the count 0.")
  advice <- "The intervals rest on the size of the sample, so multiply shares by that size and round them."
  as_counts(counts, "`counts`", rows, advice)
}

classes_from_breaks <- function(counts, breaks) {
  if (inherits(breaks, "POSIXlt")) breaks <- as.POSIXct(breaks)
  days <- as_days(breaks)
  if (!is.numeric(days) || NCOL(days) != 1) stop_argument("breaks", "numbers, dates, times or labels", breaks)
  if (length(days) != length(counts) + 1) {
    stop_gsbps(
      "`breaks` must have one value more than `counts`, so ", length(counts) + 1, ", but has ", length(days), ".",
      if (length(days) == length(counts)) " If they start the classes, add the end of the last, or Inf if it is open."
    )
  }
  days <- as.numeric(days)
  rising <- !is.na(days) & c(TRUE, days[-1] > days[-length(days)])
  check_rows(rising, "`breaks` must increase, and not be missing", breaks, seq_along(days))
  classes <- list(counts = counts, breaks = days, prototype = covariate_prototype(breaks), missing = 0)
  c(classes, list(labels = label_breaks(classes)))
}

label_breaks <- function(classes) {
  shown <- show_breaks(classes, classes$breaks)
  labels <- paste(shown[-length(shown)], "to", shown[-1])
  if (classes$breaks[1] == -Inf) labels[1] <- paste("under", shown[2])
  if (classes$breaks[length(shown)] == Inf) labels[length(labels)] <- paste0(shown[length(labels)], "+")
  make.unique(labels)
}

#' @param sample List with a `prototype`.
#' @noRd
show_breaks <- function(sample, breaks) {
  if (covariate_kind(sample$prototype) != "numbers") return(trimws(format(from_covariate(sample, breaks))))
  vapply(breaks, format, "", digits = 10, scientific = 5, decimal.mark = ".")
}

#' A label that is NA counts missing values, as in `table(useNA = "ifany")`
#' @noRd
classes_from_labels <- function(counts, labels) {
  if (length(labels) != length(counts)) {
    stop_gsbps("`breaks` must have a label for each of the ", length(counts), " counts, but has ", length(labels), ".")
  }
  known <- which(!is.na(labels))
  read <- read_class_labels(labels[known])
  rows <- known[read$order]
  list(
    counts = counts[rows], breaks = read$breaks, prototype = numeric(0), missing = sum(counts[is.na(labels)]),
    labels = labels[rows]
  )
}

check_classes <- function(classes) {
  filled <- sum(classes$counts > 0)
  if (filled < fewest_classes) {
    stop_gsbps(
      "`counts` must be above 0 in at least ", fewest_classes, " classes to show a shape, but is in ", filled, "."
    )
  }
  finite <- classes$breaks[is.finite(classes$breaks)]
  if (min(diff(finite)) <= least_relative_spread * max(abs(finite)) || !is.finite(100 * max(abs(finite)))) {
    stop_gsbps("`breaks` must be shifted or rescaled: a class is too narrow or too wide for the arithmetic.")
  }
}
