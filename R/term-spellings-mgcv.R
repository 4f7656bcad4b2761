# mgcv's s(), te(), ti() and t2(), read as our own terms. The arguments have mgcv's names and defaults.

# What each of mgcv's bases becomes.
mgcv_bases <- c(
  tp = "plain", ts = "plain", cr = "plain", cs = "plain", ps = "plain", bs = "plain", cc = "cyclic", cp = "cyclic",
  ad = "adaptive", re = "groups", fs = "curves"
)

# B-splines along each covariate where `k` is not given, by the number of covariates.
default_margin_size <- c(20, 7, 5)
# s(x, z) is mostly a map, which has more detail than an interaction.
default_map_size <- 10
default_adaptive_size <- 40
default_curve_size <- 10

mgcv_smooth <- function(..., k = -1, fx = FALSE, bs = "tp", m = NA, by = NA, xt = NULL, id = NULL, sp = NULL, pc = NULL,
                        shape = NULL) {
  written <- read_mgcv_call("s", substitute(list(...)), substitute(by), environment())
  check_smooth_settings(written, k, bs, shape)
  count <- length(written$variables)
  kind <- basis_kind(bs, written$label)
  if (kind == "groups") return(mgcv_random_effect(written, list(...), by))
  if (kind == "curves") return(mgcv_random_curves(written, list(...), k, m, inner_basis(xt)))
  if (count == 1) {
    check_not_groups(tryCatch(..1, error = nothing), written)
    return(mgcv_curve(written, k, bs, m, shape))
  }
  k <- side_length(k, count)
  if (is.na(k) && count == 2) k <- default_map_size
  mgcv_surface(written, rep(k, count), rep(bs, count), rep(list(m), count), logical(count))
}

check_smooth_settings <- function(written, k, bs, shape) {
  if (length(bs) != 1 || length(k) != 1) {
    stop_gsbps(written$label, " takes one `bs` and one `k`. For one along each covariate, write te() in place of s().")
  }
  if (!is.null(shape) && (length(written$variables) > 1 || bs %in% c("re", "fs"))) {
    stop_gsbps("`shape` is for a curve in one covariate, not for ", written$label, ".")
  }
}

check_not_groups <- function(values, written) {
  if (!is.factor(values)) return(invisible())
  name <- variable_name(written$variables[[1]])
  stop_gsbps(
    written$label, " needs numbers, but ", quoted(name), " is a factor. Write (1 | ", name, ") for random intercepts, ",
    "or convert it if its levels are numbers."
  )
}

inner_basis <- function(xt) {
  c(if (is.list(xt)) xt$bs else xt, "tp")[1]
}

#' The constructor for `te()`, `ti()` or `t2()`
#' @noRd
mgcv_tensor <- function(name) {
  function(..., k = NA, bs = "cr", m = NA, d = NA, by = NA, fx = FALSE, np = TRUE, xt = NULL, id = NULL, sp = NULL,
           mc = NULL, pc = NULL, full = FALSE) {
    written <- read_mgcv_call(name, substitute(list(...)), substitute(by), environment())
    margins <- read_margins(list(k = k, bs = bs, m = as.list(m), mc = if (is.null(mc)) TRUE else mc), d, written)
    grouped <- vapply(margins$bs, basis_kind, "", written$label) == "groups"
    if (length(grouped) == 1) return(mgcv_curve(written, margins$k, margins$bs, margins$m[[1]]))
    if (identical(sort(unname(grouped)), c(FALSE, TRUE))) {
      written$variables <- written$variables[order(grouped)]
      curve <- lapply(margins, `[[`, which(!grouped))
      return(mgcv_random_curves(written, list(), curve$k, curve$m, curve$bs))
    }
    centred <- name == "ti" & as.logical(margins$mc)
    if (any(centred & margins$d > 1)) {
      stop_gsbps(written$label, " cannot have a margin of several covariates. Write te(), with main effects.")
    }
    mgcv_surface(written, margins$k, margins$bs, margins$m, centred)
  }
}

#' Settings by margin as settings by covariate, with the `d` of each
#'
#' @param settings Named list of vectors.
#' @param d Numeric vector, how many covariates each margin has; NA for one each.
#' @noRd
read_margins <- function(settings, d, written) {
  count <- length(written$variables)
  if (anyNA(d)) d <- rep(1, count)
  if (!(is.numeric(d) && all(d %in% 1:3) && sum(d) == count)) {
    stop_argument("d", paste("whole numbers that add up to", count), d)
  }
  for (name in names(settings)[!lengths(settings) %in% c(1, length(d))]) {
    stop_argument(name, paste("one value, or one for each of the", length(d), "margins"), unlist(settings[[name]]))
  }
  margins <- lapply(c(settings, list(d = d)), function(values) rep(rep_len(values, length(d)), d))
  replace(margins, "k", list(unlist(Map(side_length, margins$k, margins$d))))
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
    stop_gsbps(name, "() takes variables without quotes, and settings by name, as in ", name, "(x, k = 10).")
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
  settings <- list(
    k = if (is.na(k)) size else k, order = penalty_order(m, bs, label), cyclic = kind == "cyclic",
    adaptive = kind == "adaptive"
  )
  settings$shape <- shape
  is_default <- vapply(names(settings), function(name) identical(settings[[name]], formals(ps)[[name]]), NA)
  reading <- as.call(c(quote(ps), x, settings[!is_default | names(settings) == "k"], by = by))
  spelt(do.call(ps, c(x, settings, by = by)), label, deparse1(reading), from_mgcv = TRUE)
}

#' Of two numbers `m`, the first is the degree of a basis, and ours is cubic. For some bases it is no order at all
#' @noRd
penalty_order <- function(m, bs, label) {
  order <- m[min(2, length(m))]
  if (bs %in% c("ad", "cr", "cs", "cc") || identical(is.na(order), TRUE)) return(2)
  if (bs == "bs" && length(m) == 1) order <- order - 1
  if (!(is_number(order) && order %in% 1:3)) {
    stop_gsbps(
      label, " cannot have m = ", show_argument(m), ": a penalty's order is 1, 2 or 3. ",
      "To shrink the slope too, write m = 1."
    )
  }
  as.numeric(order)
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
    label, " cannot have bs = ", show_values(wrong[1]), " there. Write \"cr\" or, for a cycle, \"cc\"; and for ",
    "groups, `by`, or s(x, group, bs = \"fs\")."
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
