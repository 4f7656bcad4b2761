#' A smooth term
#'
#' Use `ps()` in the formula of [gsbps_fit()] for a P-spline: `k` cubic B-splines on equally spaced knots, with a
#' penalty on the differences of neighbouring coefficients. The data choose the amount of smoothing.
#'
#' Each difference is normal with precision \eqn{\lambda}; [gsbps_prior()] describes the priors.
#'
#' A Poisson, binomial or negative binomial model with one plain `ps()` and nothing else is that of Gressani and Eilers
#' (2024). It has no intercept, and its draws are named `theta[1]`, ..., `lambda` and `delta`. Its prior oversmooths a
#' weak curve; [gsbps_prior()] says what to write then. In every other model the draws of `ps(x)` are named
#' `theta_x[1]`, ..., `lambda_x` and `delta_x`; an adaptive smooth adds `omega_x[1]`, .... With `by = z` the `x` in
#' these names becomes `x:z`, and for level `a` of a factor `f` it becomes `x:fa`.
#'
#' @section What the coefficients mean:
#' Outside the paper's model, every drawn curve averages zero over the values of `x` in all the data, as in mgcv.
#'
#' | Formula | Meaning |
#' |---|---|
#' | `ps(x)` | The intercept is the curve's average. |
#' | `ps(x, by = f)` | The coefficients of `f` are differences between the groups' curves, averaged over the same `x`. |
#' | `ps(x, by = z)` | The coefficient of `z` is its average effect. |
#' | `ps(x, by = g) + re(g)` | The random intercepts are the groups' averages, and `g` gets no fixed effect. |
#' | `ps(x) + ps(x, by = f)` | `ps(x)` is the average of the groups' curves, and the others are departures from it. |
#'
#' The last needs the same `k`, `order` and `range` in both terms; otherwise `ps(x)` takes only the average trend. A
#' trend is what the penalty does not see: a straight line, or with `order = 3` a parabola. Wherever several terms can
#' make the same one, as in `ps(age) + ps(period) + ps(cohort)`, the linear terms or the earlier smooths carry it. None
#' of this changes a fitted value.
#'
#' A group that covers little of `x` has an uncertain average, and a message says so. `predict(type = "terms")` and its
#' plots centre each curve of a fixed factor over its own rows instead, so that its band shows the shape alone.
#'
#' @section Shapes:
#' With a `shape`, every draw of the curve has it on the scale of the link, and so has every forecast. With a factor
#' `by` that holds for each level's curve, and with a numeric one for the varying coefficient. The model is never the
#' paper's: it has an intercept and the default prior of other models.
#'
#' The prior starts from a latent curve with the prior of a free smooth, and sets to 0 each difference of its
#' coefficients that has the wrong sign. Those are the first differences of a monotone curve, and the second ones of a
#' convex or concave curve; a pair adds the first difference at the flatter end. A whole stretch can thus be exactly
#' flat or straight, up to rounding error. The joint prior is cut off where the wrong differences add up to twice the
#' right ones, so the whole curve is never exactly flat: its interval does not test for a trend. `lambda` is the latent
#' curve's.
#'
#' The shape is an assumption, and the fit keeps it whatever the data say. Check it against a fit without `shape`.
#' It holds for the term, so a linear `x` beside it is left out, other terms that could undo its trend are an error,
#' and any others in `x` bring a message. Starting values that lack the shape are given it. [gsbps_laplace()] refuses
#' such a fit.
#'
#' @param x The covariate: numbers, dates (`Date`), times (`POSIXct`) or durations (`difftime`). It may be an
#'   expression such as `log(dose)`.
#' @param k Whole number of at least 4, the number of B-splines. It only needs to be large enough: more of them cost
#'   time, but do not overfit.
#' @param order 1, 2 or 3, the order of the differences. Heavy smoothing leads to a constant, a straight line or a
#'   parabola, and forecasts continue in the same way.
#' @param range Two values of the same kind as `x`, the ends of the basis, which must enclose the data. `NULL` takes
#'   the range of the data; it then states a cyclic smooth's period, and warns of values far from the rest.
#' @param by A factor, text or logical variable, for one curve with its own \eqn{\lambda} for each level; or a numeric
#'   variable, which multiplies the curve (a varying coefficient). Its main effect is added if the formula lacks it
#'   and has no [re()] of the same groups.
#' @param cyclic Logical. If `TRUE`, the curve joins itself smoothly at the ends of `range`, which are then the same
#'   point of the cycle: for months 1 to 12, give `range = c(0.5, 12.5)`.
#' @param adaptive Logical. If `TRUE`, each difference has its own weight `omega`, so that the curve can be flat in one
#'   place and sharp in another. [gsbps_prior()] describes the weights' prior.
#' @param shape `NULL` for a free curve; `"increasing"`, `"decreasing"`, `"convex"` or `"concave"`; or a pair such as
#'   `c("increasing", "concave")`. It rules out `cyclic`, `adaptive` and a `k` above 100, and the last two shapes need
#'   an `order` of 2 or 3.
#' @param ... Not used: a misspelt argument is an error.
#' @return A list of class `gsbps_term` that describes the term to [gsbps_fit()].
#' @references Gressani, O. and Eilers, P. H. C. (2024). Gibbs sampling for Bayesian P-splines.
#'   \doi{10.48550/arXiv.2406.03336}
#' @seealso [re()] for random intercepts; [predict.gsbps()] for the fitted curve.
#' @examples
#' deaths <- data.frame(
#'   count = as.numeric(ldeaths), year = as.numeric(time(ldeaths)), month = as.numeric(cycle(ldeaths))
#' )
#' fit <- gsbps_fit(
#'   count ~ ps(year, k = 8) + ps(month, k = 8, cyclic = TRUE, range = c(0.5, 12.5)),
#'   deaths, family = "negbin", cores = 1, seed = 1
#' )
#' head(predict(fit, type = "terms"))
#'
#' rising <- dist ~ ps(speed, k = 8, shape = "increasing")
#' plot(gsbps_fit(rising, cars, gaussian(), cores = 1, seed = 1))
#' @export
ps <- function(x, k = 20, order = 2, range = NULL, by = NULL, cyclic = FALSE, adaptive = FALSE, shape = NULL, ...) {
  if ("bs" %in% dot_names(...)) {
    stop_gsbps("ps() has no argument `bs`: it is always a P-spline. See `cyclic` and `adaptive` in ?ps, and ?re.")
  }
  check_no_extras(dot_names(...), names(formals(ps)), "ps")
  if (missing(x)) stop_gsbps("ps() needs a variable, as in ps(x).")
  if (!(is_number(order) && order %in% 1:3)) stop_argument("order", "1, 2 or 3", order)
  if (length(k) > 2) stop_gsbps("ps() smooths one variable, and its second argument is `k`. Write ps(x) + ps(z).")
  variables <- list(x = substitute(x))
  variables$by <- grouping_variable(substitute(by))
  if (!all(vapply(variables, is.language, NA))) {
    stop_gsbps("ps() takes the names of variables without quotes, as in ps(x, by = group).")
  }
  specification <- new_specification(
    "ps", variables,
    k = check_whole(k, "k", lowest = 4, highest = limits$k), order = as.integer(order), range = range,
    cyclic = check_flag(cyclic, "cyclic"), adaptive = check_flag(adaptive, "adaptive")
  )
  with_shape(specification, shape)
}

smooth_type <- function() {
  new_term_type(
    ps, build_smooths, smooth_input, smooth_design,
    hyperparameters = function(term) penalty_hyperparameters(term$local_weights), root = smooth_root,
    transfers = shape_keeping_transfers, axes = smooth_axes, effect = smooth_effect, trends = smooth_trends,
    heavy_rows = smooth_heavy_rows, priors = smooth_priors,
    panels = smooth_panels, component = "smooth", notes = smooth_note, known_by = c("x", "by"), is_reshaped = has_shape,
    is_published = function(specification) !specification$cyclic && !specification$adaptive && !has_shape(specification)
  )
}

#' A smooth's own parts are `k`, `order`, `cyclic`, `range` (as numbers), `prototype`, `holds_line`, `local_weights`
#' (how many), `adaptive_df` (0 if plain) and, if adaptive, `adaptive_shape`; with a shape, also `signs`
#' @noRd
build_smooths <- function(specification, model) {
  frame <- model$frame
  used <- used_rows(model)
  variable <- variable_name(specification$variables$x)
  term <- new_term(
    "ps", variable, variable, seq_len(specification$k),
    prototype = covariate_prototype(frame[[variable]]), k = specification$k, order = specification$order,
    cyclic = specification$cyclic, adaptive_df = if (specification$adaptive) model$prior$adaptive_df else 0,
    centred = !model$published, by = NULL, by_level = NULL,
    holds_line = (specification$order > 1 && !specification$cyclic) || has_shape(specification)
  )
  term$signs <- specification$signs
  term <- as_written(term, specification)
  if (specification$adaptive) term$adaptive_shape <- model$prior$adaptive_shape
  term$local_weights <- if (specification$adaptive) term$k - term$order * !term$cyclic else 0
  x <- smooth_covariate(term, frame)
  term$range <- smooth_range(term, specification$range, x, used, frame)
  term[c("mean_basis", "level_basis")] <- list(mean_basis(term, x[used]))
  term <- with_even_centring(term)
  by <- specification$variables$by
  if (is.null(by)) return(list(term))
  lapply(split_by(term, variable_name(by), model), function(term) {
    if (is_varying_coefficient(term)) return(replace(term, "holds_line", FALSE))
    replace(term, "mean_basis", list(mean_basis(term, x[used & active_rows(term, frame)])))
  })
}

smooth_range <- function(term, given, x, used, frame) {
  values <- frame[[term$variable]]
  if (min(x[used]) == max(x[used])) {
    stop_gsbps(
      term$label, " needs at least two distinct values of ", quoted(term$variable), ", but the only one is ",
      show_values(values[used][1]), "."
    )
  }
  if (is.null(given)) {
    if (term$cyclic) report_cycle(term, x, values)
    warn_if_crowded(term, x, frame)
    return(range(x))
  }
  ends <- range_as_numbers(given, term)
  if (isTRUE(term$from_knots) && !term$cyclic) return(range(ends, x))
  slack <- edge_tolerance * diff(ends)
  argument <- if (isTRUE(term$from_knots)) "knots" else "range"
  rule <- paste0("The `", argument, "` of ", term$label, ", ", show_values(given), ", must enclose the data")
  check_rows(x >= ends[1] - slack & x <= ends[2] + slack, rule, values, attr(frame, "row.names"))
  ends
}

#' Plain numbers are read in the covariate's own unit
#'
#' @param given The `range` of `ps()`, as the user gave it.
#' @noRd
range_as_numbers <- function(given, term) {
  ends <- if (is.numeric(given)) `attributes<-`(as.numeric(given), attributes(term$prototype)) else given
  kind <- covariate_kind(term$prototype)
  ends <- if (covariate_kind(ends) == kind) as_days(ends)
  if (!(is.numeric(ends) && length(ends) == 2 && all(is.finite(ends)) && ends[1] < ends[2])) {
    stop_argument("range", paste("two increasing", kind), given)
  }
  ends
}

#' A smooth's covariate in the rows of a frame, as numbers
#' @noRd
smooth_covariate <- function(term, frame) {
  label <- paste0("The variable ", quoted(term$variable), " of ps()")
  as_numbers(as_days(frame[[term$variable]]), label, attr(frame, "row.names"))
}

#' The `rows` that inform a smooth, with their covariate `x` and their `multiplier`
#' @noRd
smooth_rows <- function(term, model) {
  multiplier <- if (is.null(term$by)) rep(1, nrow(model$frame)) else by_multiplier(term, model$frame)
  rows <- which(multiplier != 0 & used_rows(model))
  list(rows = rows, x = covariate_numbers(model$frame[[term$variable]][rows]), multiplier = multiplier[rows])
}

smooth_input <- function(term, frame) {
  input <- list(
    type = "SmoothTerm", position = pmin(pmax(smooth_position(term, smooth_covariate(term, frame)), 0), 1),
    by = by_multiplier(term, frame) / term$multiplier_spread, k = term$k, order = term$order,
    centring = level_constraint(term), cyclic = term$cyclic,
    adaptation = if (term$adaptive_df > 0) c(term$adaptive_df, term$adaptive_shape)
  )
  with_shape_input(input, term)
}

smooth_design <- function(term, frame) {
  rows <- seq_len(nrow(frame))[active_rows(term, frame)]
  basis <- sparse_basis(term, covariate_numbers(frame[[term$variable]][rows]))
  weight <- if (is.null(term$by)) basis$weight else basis$weight * by_multiplier(term, frame)[rows]
  Matrix::sparseMatrix(rep(rows, 4), c(basis$index), x = c(weight), dims = c(nrow(frame), term$k))
}

smooth_axes <- function(term) {
  covers <- function(x) !is_outside(term, x)
  axis <- new_axis(term$prototype, term$range, knot_intervals(term), term$k, covers, term$holds_line)
  stats::setNames(list(axis), term$variable)
}

smooth_effect <- function(term, draws, frame, reduce) {
  curve <- smooth_curve(term, draws, smooth_covariate(term, frame), reduce)
  multiplier <- by_multiplier(term, frame)
  if (is.null(multiplier)) curve else function(rows, deriv) curve(rows, deriv, multiplier[rows])
}

# An adaptive smooth forecasts with Student t steps.
smooth_heavy_rows <- function(term, frame) {
  if (term$adaptive_df == 0) return(FALSE)
  active_rows(term, frame) & is_outside(term, smooth_covariate(term, frame))
}

smooth_panels <- function(term, draws, model) {
  values <- from_covariate(term, smooth_rows(term, model)$x)
  grid <- covariate_grid(values, smooth_axes(term))
  curve <- smooth_curve(term, draws, as_days(grid))(seq_along(grid))
  titles <- by_titles(term)
  list(curve_view(curve, grid, values, term$variable, titles$ylab, titles$title))
}

smooth_priors <- function(term, prior) {
  theta <- paste0(
    "differences of order ", term$order, ": Normal(0, precision lambda", if (term$adaptive_df > 0) " omega", ")",
    if (prior$epsilon > 0) paste0(", epsilon = ", prior$epsilon), if (has_shape(term)) ", made to keep the shape"
  )
  omega <- paste0("Gamma factors of mean 1, of shapes ", term$adaptive_df / 2, " and ", term$adaptive_shape)
  penalty_priors(term, prior, theta, omega = omega)
}
