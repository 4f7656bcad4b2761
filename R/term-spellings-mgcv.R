# mgcv's s(), te(), ti(), t2() and `knots`, read as our own terms. The arguments have mgcv's names and defaults.

# What each of mgcv's bases becomes.
mgcv_bases <- c(
  tp = "plain", ts = "plain", cr = "plain", cs = "plain", ps = "plain", bs = "plain", cc = "cyclic", cp = "cyclic",
  ad = "adaptive", re = "groups", fs = "curves"
)

# B-splines along each covariate where `k` is not given, by the number of covariates.
default_margin_size <- c(20, 7, 5)
default_adaptive_size <- 40
default_curve_size <- 10

mgcv_smooth <- function(..., k = -1, fx = FALSE, bs = "tp", m = NA, by = NA, xt = NULL, id = NULL, sp = NULL, pc = NULL,
                        shape = NULL) {
  written <- read_mgcv_call("s", substitute(list(...)), substitute(by), environment())
  if (length(bs) != 1 || length(k) != 1) {
    stop_gsbps(written$label, " takes one `bs` and one `k`. For one along each covariate, write te() in place of s().")
  }
  count <- length(written$variables)
  kind <- basis_kind(bs, written$label)
  if (!is.null(shape) && (count > 1 || kind == "groups")) stop_gsbps("`shape` is for a curve in one covariate, not for ", written$label, ".")
  if (kind == "groups") return(mgcv_random_effect(written, list(...), by))
  if (kind == "curves") return(mgcv_random_curves(written, list(...), k, m, c(unlist(if (is.list(xt)) xt$bs else xt), "tp")[1]))
  if (count == 1) return(mgcv_curve(written, k, bs, m, shape))
  mgcv_surface(written, rep(side_length(k, count), count), rep(bs, count), rep(list(m), count), logical(count))
}

#' The constructor for `te()`, `ti()` or `t2()`
#' @noRd
mgcv_tensor <- function(name) {
  function(..., k = NA, bs = "cr", m = NA, d = NA, by = NA, fx = FALSE, np = TRUE, xt = NULL, id = NULL, sp = NULL,
           mc = NULL, pc = NULL, full = FALSE) {
    written <- read_mgcv_call(name, substitute(list(...)), substitute(by), environment())
    count <- length(written$variables)
    if (anyNA(d)) d <- rep(1, count)
    if (!(is.numeric(d) && all(d %in% 1:3) && sum(d) == count)) stop_argument("d", paste("whole numbers that add up to", count), d)
    each <- function(values, argument) {
      if (!length(values) %in% c(1, length(d))) stop_argument(argument, paste("one value, or one for each of the", length(d), "margins"), values)
      rep(rep_len(values, length(d)), d)
    }
    k <- unlist(Map(side_length, each(k, "k"), rep(d, d)))
    bs <- each(bs, "bs")
    m <- each(as.list(m), "m")
    grouped <- vapply(bs, basis_kind, "", written$label) == "groups"
    if (count == 1) return(mgcv_curve(written, k, bs, m[[1]]))
    if (count == 2 && sum(grouped) == 1) {
      written$variables <- written$variables[order(grouped)]
      return(mgcv_random_curves(written, list(), k[!grouped], m[!grouped][[1]], bs[!grouped]))
    }
    centred <- if (name == "ti") as.logical(each(c(mc, if (is.null(mc)) TRUE), "mc")) else logical(count)
    if (any(centred & rep(d, d) > 1)) stop_gsbps(written$label, " cannot have a margin of several covariates. Write te(), which also holds the main effects.")
    mgcv_surface(written, k, bs, m, centred)
  }
}

#' The `variables`, `by` and `label` of a call, once its settings are known to have a counterpart
#'
#' @param dots,by Expressions, as the user wrote them.
#' @param settings Environment of the constructor's arguments.
#' @noRd
read_mgcv_call <- function(name, dots, by, settings) {
  variables <- as.list(dots)[-1]
  check_no_extras(setdiff(names(variables), ""), c("k", "bs", "m", "by"), name)
  if (identical(by, NA)) by <- NULL
  if (length(variables) == 0 || !all(vapply(c(variables, by), is.language, NA))) {
    stop_gsbps(name, "() takes the names of variables without quotes, and its settings by name, as in ", name, "(x, k = 10).")
  }
  label <- paste0(name, "(", paste(vapply(variables, variable_name, ""), collapse = ","), ")")
  cures <- c(
    fx = "For a fixed basis, write splines::ns(x, df) as a linear term.",
    sp = "The data choose the smoothness; to steer it, see gsbps_prior().",
    id = "For curves that share their smoothness, write s(x, group, bs = \"fs\").",
    pc = "Smooths average zero; for differences from one point, subtract columns of predict(draws = TRUE)."
  )
  for (argument in names(cures)) {
    value <- settings[[argument]]
    is_idle <- is.null(value) || (argument == "fx" && !any(value)) || (argument == "sp" && all(value < 0))
    if (!is_idle) stop_gsbps(label, " cannot take `", argument, "`. Leave it out. ", cures[[argument]])
  }
  list(variables = unname(variables), by = by, label = label)
}

basis_kind <- function(bs, label) {
  if (is.character(bs) && bs %in% names(mgcv_bases)) return(mgcv_bases[[bs]])
  shapes <- list(
    mpi = "increasing", mpd = "decreasing", cx = "convex", cv = "concave", micx = c("increasing", "convex"),
    micv = c("increasing", "concave"), mdcx = c("decreasing", "convex"), mdcv = c("decreasing", "concave")
  )
  cure <- switch(as.character(bs)[1],
    gp = , ds = "Leave `bs` out, for a P-spline.",
    sos = "Write te(latitude, longitude, bs = c(\"cr\", \"cc\")).",
    so = , sf = , sw = "Write te(x, z), which however smooths across boundaries.",
    mrf = "Write te() of the regions' coordinates, and (1 | region).",
    sz = "Write s(x) + s(x, by = f), or s(x) + s(x, f, bs = \"fs\").",
    if (bs %in% names(shapes)) paste0("Write s(x, shape = ", deparse1(shapes[[bs]]), ").")
  )
  if (is.null(cure)) cure <- paste0("Write one of ", show_values(names(mgcv_bases), 20), ".")
  stop_gsbps(label, " cannot have bs = ", show_values(bs), ", which gsbps lacks. ", cure)
}

#' The B-splines along each of `count` covariates that have `k` coefficients together; NA for the default
#' @noRd
side_length <- function(k, count) {
  if (identical(is.na(k), TRUE) || (is_number(k) && k < 0)) return(NA)
  max(4, ceiling(check_whole(k, "k")^(1 / count) - 1e-9))
}

#' A result of `ps()`
#'
#' @param x,by Expressions.
#' @param size Number, the `k` where none is given.
#' @noRd
mgcv_margin <- function(x, k, bs, m, size, label, by = NULL, shape = NULL) {
  kind <- basis_kind(bs, label)
  k <- side_length(k, 1)
  # Of two numbers, the first is the degree of a basis, and ours is cubic. For these bases `m` is no order at all.
  order <- if (bs %in% c("ad", "cr", "cs", "cc") || is.na(m[min(2, length(m))])) 2 else m[min(2, length(m))]
  if (bs == "bs" && length(m) == 1 && !is.na(m)) order <- m - 1
  if (!(is_number(order) && order %in% 1:3)) stop_argument("m", paste("1, 2 or 3, the order of the penalty of", label), m)
  settings <- list(k = if (is.na(k)) size else k, order = order, cyclic = kind == "cyclic", adaptive = kind == "adaptive")
  settings$shape <- shape
  telling <- c(TRUE, order != 2, settings$cyclic, settings$adaptive, if (!is.null(shape)) TRUE)
  reading <- deparse1(as.call(c(quote(ps), x, lapply(settings[telling], function(value) if (is.numeric(value)) as.numeric(value) else value), by = by)))
  spelt(do.call(ps, c(x, settings, by = by)), label, reading, from_mgcv = TRUE)
}

#' @param written List from `read_mgcv_call()`.
#' @noRd
mgcv_curve <- function(written, k, bs, m, shape = NULL) {
  check_spline_bases(bs, c("plain", "cyclic", "adaptive"), written$label)
  size <- if (bs == "ad") default_adaptive_size else default_margin_size[1]
  mgcv_margin(written$variables[[1]], k, bs, m, size, written$label, written$by, shape)
}

check_spline_bases <- function(bs, kinds, label) {
  wrong <- bs[!vapply(bs, basis_kind, "", label) %in% kinds]
  if (length(wrong) == 0) return(invisible())
  stop_gsbps(
    label, " cannot have bs = ", show_values(wrong[1]), " there. Write \"cr\" or, for a cycle, \"cc\"; and for groups, ",
    "`by`, or s(x, group, bs = \"fs\")."
  )
}

#' @param k,bs,m,centred Vectors with an element for each covariate; `m` is a list.
#' @noRd
mgcv_surface <- function(written, k, bs, m, centred) {
  count <- length(written$variables)
  check_limit(count, "margins", paste("covariates in", written$label), "Write a sum of smooths of fewer.")
  check_spline_bases(bs, c("plain", "cyclic"), written$label)
  margins <- Map(mgcv_margin, written$variables, k, bs, m, default_margin_size[count], written$label)
  cyclic <- written$variables[vapply(margins, `[[`, NA, "cyclic")]
  reading <- paste0(
    "a tensor product of ", paste(vapply(margins, `[[`, 0L, "k"), collapse = " by "), " B-splines",
    if (any(centred)) " without main effects",
    if (length(cyclic) > 0) paste(", cyclic in", toString(vapply(cyclic, variable_name, ""))), show_by(written)
  )
  specification <- tensor_specification(margins, grouping_variable(written$by), centred, written$label)
  spelt(specification, written$label, reading, from_mgcv = TRUE)
}

show_by <- function(written) {
  if (!is.null(written$by)) paste(", by", variable_name(written$by))
}

#' @param values List of the variables' values, or an empty one if the group is known to come last.
#' @noRd
mgcv_random_curves <- function(written, values, k, m, bs) {
  variables <- written$variables
  if (length(values) == 2 && is_discrete(values[[1]])) variables <- rev(variables)
  has_group <- length(values) == 0 || any(vapply(values, is_discrete, NA))
  if (length(variables) != 2 || !has_group) {
    stop_gsbps(written$label, " needs one covariate and one factor for bs = \"fs\", as in s(x, factor(id), bs = \"fs\").")
  }
  check_spline_bases(bs, c("plain", "cyclic"), written$label)
  margin <- mgcv_margin(variables[[1]], k, bs, m, default_curve_size, written$label)
  reading <- paste0(
    "a random curve of ", margin$k, if (margin$cyclic) " cyclic", " B-splines for each ", variable_name(variables[[2]]),
    show_by(written)
  )
  spelt(curves_specification(margin, variables[[2]], grouping_variable(written$by)), written$label, reading, from_mgcv = TRUE)
}

#' With bs = "re", factors form the groups and numbers multiply. A factor `by` gives each of its levels a variance
#'
#' @param values List of the variables' values.
#' @param by The value of `by`.
#' @noRd
mgcv_random_effect <- function(written, values, by) {
  grouping <- vapply(values, is_discrete, NA)
  if (!any(grouping)) {
    name <- variable_name(written$variables[[1]])
    stop_gsbps(
      written$label, " has no factor, so mgcv would fit one slope. If ", quoted(name), " names groups, write (1 | ", name,
      "); if not, write it as a linear term."
    )
  }
  product <- function(variables) Reduce(function(left, right) call(":", left, right), variables)
  slopes <- c(written$variables[!grouping], written$by)
  columns <- if (length(slopes) == 0) 1 else call("+", 0, product(lapply(slopes, grouping_variable)))
  random_coefficients(columns, product(written$variables[grouping]), FALSE, paste(c(written$label, written$by), collapse = ":"))
}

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
    if (!is.null(specification$margins)) return(replace(specification, "margins", list(lapply(specification$margins, visit))))
    if (is.null(specification[["k"]])) return(specification)
    name <- variable_name(specification$variables$x)
    smoothed <<- c(smoothed, name)
    if (is.null(specification$range) && !is.null(knots[[name]])) specification$range <- knot_ends(knots[[name]], name)
    specification
  }
  specifications <- without_repeats(lapply(specifications, visit), "gsbps_knots_message")
  for (name in setdiff(names(knots), smoothed)) {
    stop_gsbps("`knots` names ", quoted(name), ", but the formula smooths ", if (length(smoothed) == 0) "nothing" else quoted(unique(smoothed)), ".")
  }
  specifications
}

knot_ends <- function(knots, name) {
  numbers <- if (!is_discrete(knots) && is.atomic(knots)) covariate_numbers(knots)
  if (!(length(unique(numbers)) >= 2 && all(is.finite(numbers)))) {
    stop_argument(paste0("knots$", name), "the two ends of the range or cycle", knots)
  }
  gaps <- diff(sort(numbers))
  if (max(gaps) > 1.01 * min(gaps)) {
    inform_gsbps("Knots are equally spaced here, so only the ends of `knots$", name, "` are used.", class = "gsbps_knots_message")
  }
  range(knots)
}
