#' Give smooths the ends of their bases from mgcv's `knots`
#'
#' @param specifications List of results of `new_specification()`.
#' @param knots Named list or NULL, as given to `gsbps_fit()`.
#' @noRd
with_knots <- function(specifications, knots) {
  if (length(knots) == 0) return(specifications)
  if (!(is.list(knots) && all(nzchar(names_or_blanks(knots))))) {
    stop_argument("knots", "a named list such as list(month = c(0.5, 12.5))", knots)
  }
  smoothed <- character()
  visit <- function(specification) {
    if (!is.null(specification$margins)) specification$margins <- lapply(specification$margins, visit)
    if (is.null(specification[["k"]])) return(specification)
    name <- variable_name(specification$variables$x)
    smoothed <<- c(smoothed, name)
    if (!is.null(specification$range) || is.null(knots[[name]])) return(specification)
    specification$range <- knot_ends(knots[[name]], name)
    specification$spelling$from_knots <- TRUE
    specification
  }
  specifications <- without_repeats(lapply(specifications, visit), "gsbps_knots_message")
  report_unused_knots(setdiff(names(knots), smoothed), unique(smoothed))
  specifications
}

report_unused_knots <- function(unused, smoothed) {
  known <- if (length(smoothed) == 0) "nothing" else quoted(smoothed)
  for (name in unused) {
    inform_gsbps("`knots$", name, "` is not used: the formula smooths ", known, ".", class = "gsbps_knots_message")
  }
}

knot_ends <- function(knots, name) {
  numbers <- if (!is_discrete(knots) && is.atomic(knots)) covariate_numbers(knots)
  if (!(length(unique(numbers)) >= 2 && all(is.finite(numbers)))) {
    stop_argument(paste0("knots$", name), "the two ends of the range or cycle", knots)
  }
  gaps <- diff(sort(numbers))
  if (max(gaps) > 1.01 * min(gaps)) {
    inform_gsbps(
      "Knots are equally spaced here, so only the ends of `knots$", name, "` are used.", class = "gsbps_knots_message"
    )
  }
  range(knots)
}
