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
#' @export
ps <- function(x, k = 20, order = 2, range = NULL, by = NULL, cyclic = FALSE, adaptive = FALSE, ...) {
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
  new_specification(
    "ps", variables,
    k = check_whole(k, "k", lowest = 4, highest = limits$k), order = as.integer(order), range = range,
    cyclic = check_flag(cyclic, "cyclic"), adaptive = check_flag(adaptive, "adaptive")
  )
}

smooth_type <- function() {
  list(
    constructor = ps, build = build_smooths, input = smooth_input, effect = smooth_effect, precision = smooth_precision
  )
}

build_smooths <- function(specification, frame, used, prior) {
  variable <- variable_name(specification$variables$x)
  term <- list(
    type = "ps", name = variable, label = paste0("ps(", variable, ")"), variable = variable,
    prototype = covariate_prototype(frame[[variable]]), k = specification$k, order = specification$order,
    cyclic = specification$cyclic, adaptive_df = if (specification$adaptive) prior$adaptive_df else 0,
    centred = TRUE, by = NULL, by_level = NULL, multiplier_spread = 1, coefficients = seq_len(specification$k),
    holds_line = specification$order > 1 && !specification$cyclic
  )
  if (specification$adaptive) term$adaptive_shape <- prior$adaptive_shape
  term$local_weights <- if (specification$adaptive) term$k - term$order * !term$cyclic else 0
  x <- smooth_covariate(term, frame)
  term$range <- smooth_range(term, specification$range, x, used, frame)
  term[c("mean_basis", "level_basis")] <- list(mean_basis(term, x[used]))
  term$centring <- rep(1, term$k)
  by <- specification$variables$by
  if (is.null(by)) return(list(term))
  lapply(split_by(term, variable_name(by), frame, used), function(term) {
    if (!is.null(term$by_level)) term$mean_basis <- mean_basis(term, x[used & smooth_multiplier(term, frame) == 1])
    term
  })
}

split_by <- function(term, by, frame, used) {
  values <- frame[[by]]
  term$by <- by
  renamed <- function(term, suffix) {
    term[c("name", "label")] <- as.list(paste0(c(term$name, term$label), ":", suffix))
    term
  }
  if (is.factor(values) || is.logical(values)) {
    levels <- levels(droplevels(as.factor(values[used])))
    check_limit(length(levels) * term$k, "coefficients")
    return(lapply(levels, function(level) renamed(replace(term, "by_level", level), paste0(by, level))))
  }
  label <- paste("The `by` variable", quoted(by))
  term$multiplier_spread <- root_mean_square(as_numbers(values, label, attr(frame, "row.names"))[used])
  if (term$multiplier_spread == 0) stop_gsbps(label, " must not be 0 in every row.")
  term$holds_line <- FALSE
  list(renamed(term, by))
}

#' What multiplies a smooth in each row: its `by` variable or the indicator of its level; NULL if it has no `by`
#' @noRd
smooth_multiplier <- function(term, frame) {
  if (is.null(term$by)) return(NULL)
  values <- frame[[term$by]]
  if (is.null(term$by_level)) return(as.numeric(values))
  values <- as.factor(values)
  as.numeric(as.integer(values) == match(term$by_level, levels(values), nomatch = 0))
}

smooth_input <- function(term, frame) {
  list(
    type = "smooth", position = pmin(pmax(smooth_position(term, smooth_covariate(term, frame)), 0), 1),
    by = smooth_multiplier(term, frame) / term$multiplier_spread, k = term$k, order = term$order,
    centring = if (term$centred) term$centring, cyclic = term$cyclic,
    adaptation = if (term$adaptive_df > 0) c(term$adaptive_df, term$adaptive_shape)
  )
}

smooth_effect <- function(term, draws, frame, reduce) {
  curve <- smooth_curve(term, draws, smooth_covariate(term, frame), reduce)
  multiplier <- smooth_multiplier(term, frame)
  if (is.null(multiplier)) curve else function(rows, deriv) curve(rows, deriv, multiplier[rows])
}
