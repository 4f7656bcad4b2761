#' Constants of the published sampler
#'
#' Sets the constants of adaptive rejection sampling (ARS) and of Griddy-Gibbs. The defaults are those of Gressani and
#' Eilers (2024). They matter mainly for `sampler = "gibbs"`; the default sampler needs no tuning.
#'
#' The ARS constants change only the speed. The grid changes the draws: the paper's grid is discrete and leaves out the
#' tails beyond `grid_cutoff`, so it narrows a posterior slightly.
#'
#' @param ars_spread Positive number, the paper's \eqn{c}. The first hull spans this many standard deviations on each
#'   side of the conditional mode.
#' @param ars_points Whole number from 2 to 50, the number of points in the first hull.
#' @param bracket_margin Positive number, the paper's \eqn{\kappa}. It widens the bracket in which the mode is sought.
#' @param grid_points Whole number from 5 to 10,000, the number of points in a Griddy-Gibbs grid.
#' @param grid_cutoff Negative number, the paper's \eqn{c_f}. The grid grows until the log density is this far below
#'   its value at the mode.
#' @param grid String. `"even"` is the paper's grid of equidistant points, of which one is drawn. `"dense"` puts more
#'   points where the mass is and draws between them, so that draws are continuous.
#' @param ... Not used; a misspelt argument is an error.
#' @return A list of class `gsbps_control`, for the `control` argument of [gsbps_fit()].
#' @references Gressani, O. and Eilers, P. H. C. (2024). Gibbs sampling for Bayesian P-splines.
#'   \doi{10.48550/arXiv.2406.03336}
#' @examples
#' gsbps_control(grid = "dense", grid_cutoff = log(1e-6))
#' @export
gsbps_control <- function(ars_spread = 2, ars_points = 5, bracket_margin = 1, grid_points = 100,
                          grid_cutoff = log(0.01), grid = c("even", "dense"), ...) {
  check_no_extras(dot_names(...), names(formals(gsbps_control)), "gsbps_control")
  if (!(is_number(grid_cutoff) && grid_cutoff < 0)) {
    stop_argument("grid_cutoff", "a negative number, such as log(0.01)", grid_cutoff)
  }
  control <- list(
    ars_spread = check_positive(ars_spread, "ars_spread"),
    ars_points = check_points(ars_points, "ars_points", 2, 50),
    bracket_margin = check_positive(bracket_margin, "bracket_margin"),
    grid_points = check_points(grid_points, "grid_points", 5, 10000),
    grid_cutoff = as.numeric(grid_cutoff),
    grid = check_choice(grid, "grid", c("even", "dense"))
  )
  structure(control, class = "gsbps_control")
}

check_points <- function(value, name, lowest, highest) {
  if (is_number(value) && value > highest) stop_argument(name, paste("at most", show_count(highest)), value)
  check_whole(value, name, lowest)
}

#' @export
print.gsbps_control <- function(x, ...) {
  cat(paste(format(names(x)), vapply(x, format, "", digits = 4)), sep = "\n")
  invisible(x)
}

#' @param control A `gsbps_control`, or a list of the arguments for one, as `glm()` allows.
#' @noRd
check_control <- function(control) {
  if (!is.list(control)) stop_argument("control", "made by gsbps_control()", control)
  do.call(gsbps_control, unclass(control), quote = TRUE)
}
