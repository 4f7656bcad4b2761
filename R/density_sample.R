# The arguments of gsbps_density() as plain numbers. Dates, times and durations become days; see covariate.R.

#' @param x The sample, as given.
#' @param expression The code that gave it.
#' @return A list of the sorted `values`, their `name`, `prototype` and `size`, and the number `missing`.
#' @noRd
read_sample <- function(x, expression) {
  if (inherits(x, c("formula", "table", "histogram"))) stop_argument("x", "the observations themselves", x)
  name <- sample_name(x, expression)
  if (is.data.frame(x) && ncol(x) == 1) x <- x[[1]]
  if (inherits(x, "POSIXlt")) x <- as.POSIXct(x)
  check_limit(NROW(x), "rows", "values")
  values <- sort(as_numbers(as_days(x), "`x`", seq_len(NROW(x))))
  sample <- list(
    values = values, name = name, prototype = covariate_prototype(x), size = length(values),
    missing = NROW(x) - length(values)
  )
  check_sample_spread(sample)
  sample
}

sample_name <- function(x, expression) {
  if (length(dim(x)) == 2 && length(colnames(x)) == 1) return(colnames(x))
  short_label(expression)
}

short_label <- function(expression) {
  if (called_name(expression) %in% c("$", "[[") && !is.numeric(expression[[3]])) expression <- expression[[3]]
  if (is.character(expression) && length(expression) == 1) return(expression)
  text <- if (is.language(expression)) deparse(expression, width.cutoff = 100, nlines = 2)
  if (length(text) == 1 && nchar(text, "bytes") <= 40) text else "x"
}

# Bins need some digits of their own beyond those that the values share.
least_relative_spread <- 1e-12

check_sample_spread <- function(sample) {
  if (sample$size == 0) stop_gsbps("`x` must have at least two distinct values, but is empty or all missing.")
  ends <- sample$values[c(1, sample$size)]
  if (diff(ends) <= least_relative_spread * max(abs(ends))) {
    stop_gsbps(
      "`x` must have at least two distinct values, but is constant: every value is ",
      show_values(from_covariate(sample, ends[1])), if (diff(ends) > 0) " to 12 digits", "."
    )
  }
  if (!is.finite(4 * max(abs(ends)))) stop_gsbps("`x` must be rescaled: its range is too wide for the arithmetic.")
}

#' Values of the same kind as a sample, as numbers that may be missing or infinite
#'
#' Plain numbers are read in the sample's own unit.
#'
#' @param sample List with a `prototype`.
#' @param name String, the argument's name.
#' @noRd
on_sample_scale <- function(values, sample, name) {
  kind <- covariate_kind(sample$prototype)
  given <- values
  if (is.logical(values) && all(is.na(values))) values <- as.numeric(values)
  if (is.numeric(values)) values <- `attributes<-`(as.numeric(values), attributes(sample$prototype))
  days <- if (covariate_kind(values) == kind && NCOL(given) == 1) as_days(values)
  if (!is.numeric(days)) stop_argument(name, paste("a vector of", kind), given)
  as.numeric(days)
}

#' The given range as two numbers, NA for an end that is open
#' @noRd
read_support <- function(range, sample) {
  if (is.null(range)) return(c(NA_real_, NA_real_))
  ends <- on_sample_scale(range, sample, "range")
  if (length(ends) != 2 || isTRUE(ends[1] >= ends[2])) stop_argument("range", "two increasing values", range)
  slack <- edge_tolerance * diff(sample$values[c(1, sample$size)])
  outside <- sample$values[which(sample$values < ends[1] - slack | sample$values > ends[2] + slack)]
  if (length(outside) > 0) {
    stop_gsbps(
      "`range`, ", show_values(range), ", must enclose the data, but leaves out ",
      show_values(from_covariate(sample, outside)), "."
    )
  }
  replace(ends, !is.finite(ends), NA)
}

read_binwidth <- function(binwidth, sample) {
  if (is.null(binwidth)) return(NULL)
  kind <- covariate_kind(sample$prototype)
  if (kind == "durations") binwidth <- on_sample_scale(binwidth, sample, "binwidth")
  if (kind != "numbers" && inherits(binwidth, "difftime")) binwidth <- as_days(binwidth)
  check_positive(binwidth, "binwidth")
}
