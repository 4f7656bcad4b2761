#' The parts of a fit's model
#'
#' @param x,object,formula A fit of any kind, as from [gsbps_fit()].
#' @param ... Not used: an argument that would be ignored is an error.
#' @return
#' * `nobs()`: the number of rows fitted, without those of weight 0, as for [glm()].
#' * `formula()`: the formula. Its environment holds the constants and functions that it names, and no data.
#' * `family()`: an object of class `family`, with at least `family`, `link`, `linkfun`, `linkinv` and `mu.eta`.
#'   [gsbps_fit()] takes it as its `family`.
#' * `model.frame()`: a data frame of the rows fitted, with the response first and then each variable under its own
#'   name, so `ps(x)` gives a column `x`. [model.response()], [model.weights()] and [model.offset()] work on it.
#' * `sigma()`: the posterior mean of `sigma`, for a row of weight 1. That is the standard deviation of Gaussian noise,
#'   and the scale of Student's t. For a family without `sigma` it is an error.
#' @examples
#' fit <- gsbps_fit(Ozone ~ ps(Temp, k = 8), airquality, family = "negbin", cores = 1, seed = 1)
#' nobs(fit)
#' formula(fit)
#' family(fit)
#' head(model.frame(fit))
#' @importFrom stats nobs formula family model.frame sigma
#' @name gsbps_accessors
NULL

#' @rdname gsbps_accessors
#' @export
nobs.gsbps <- function(object, ...) {
  check_no_extras(setdiff(dot_names(...), "use.fallback"), "object", "nobs") # stats passes it to every method
  length(weighted_rows(fit_info(object, "object")$model))
}

#' @rdname gsbps_accessors
#' @export
formula.gsbps <- function(x, ...) {
  check_no_extras(setdiff(dot_names(...), c("env", "fixed.only")), "x", "formula") # tools pass these to any model
  fit_info(x, "x")$model$formula
}

#' @rdname gsbps_accessors
#' @export
family.gsbps <- function(object, ...) {
  check_no_extras(dot_names(...), "object", "family")
  family <- model_family(fit_info(object, "object")$model)
  if (family$name %in% getNamespaceExports("stats")) {
    return(do.call(getExportedValue("stats", family$name), list(link = family$link)))
  }
  link <- stats::make.link(family$link)[c("linkfun", "linkinv", "mu.eta", "valideta")]
  structure(c(list(family = family$name, link = family$link), link), class = "family")
}

#' @rdname gsbps_accessors
#' @export
model.frame.gsbps <- function(formula, ...) {
  model <- fit_info(formula, "formula")$model
  if (any(c("data", "subset") %in% dot_names(...))) {
    stop_gsbps("model.frame() gives only the rows that were fitted, and takes no `data` or `subset`.")
  }
  harmless <- c("na.action", "xlev", "drop.unused.levels") # tools pass these to any model
  check_no_extras(setdiff(dot_names(...), harmless), "formula", "model.frame")
  structure(model$frame, terms = frame_terms(model))
}

#' @rdname gsbps_accessors
#' @export
sigma.gsbps <- function(object, ...) {
  check_no_extras(setdiff(dot_names(...), "use.fallback"), "object", "sigma")
  family <- model_family(fit_info(object, "object")$model)
  draws <- family_draws(object)
  if ("sigma" %in% names(draws)) return(mean(draws[["sigma"]]))
  spread <- if (length(draws) > 0) paste0(" and ", quoted(names(draws)), ", which summary() shows")
  stop_gsbps("The ", family$name, " family has no `sigma`: its spread follows from the mean", spread, ".")
}

#' The `terms` by which `model.response()` and `model.offset()` find their columns
#' @noRd
frame_terms <- function(model) {
  columns <- setdiff(names(model$frame), c("(weights)", "(offset)"))
  right <- Reduce(function(left, name) call("+", left, as.name(name)), columns[-1], 1)
  terms <- stats::terms(structure(call("~", as.name(columns[1]), right), class = "formula", .Environment = baseenv()))
  offsets <- which(columns %in% model$offsets)
  structure(terms, offset = if (length(offsets) > 0) offsets)
}
