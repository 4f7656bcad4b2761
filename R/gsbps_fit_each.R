#' Fit the same model to each group
#'
#' Splits the data by group, such as regions, genes or simulated data sets, and fits the model to each part. A group
#' that fails is reported and does not affect the others.
#'
#' @section Where the work runs:
#' By default the groups share the threads of this machine. If you have set a [future::plan()] other than
#' `sequential`, its workers do the sampling, so a cluster or a job scheduler needs only its usual plan:
#'
#' ```r
#' future::plan("multisession", workers = 4)
#' fits <- gsbps_fit_each(cases ~ ps(day), data, by = region, family = "negbin", seed = 1)
#' ```
#'
#' Each worker needs gsbps and Java, and uses one thread unless you give `cores`. Formulas are evaluated in your own
#' session, so the workers need none of its variables or packages.
#'
#' A group's seed comes from `seed` and the group's name. Its draws are therefore the same under every plan, on any
#' number of cores, and whichever other groups are present.
#'
#' @inheritParams gsbps_fit
#' @param data A data frame with the rows of all groups.
#' @param by The groups: a column of `data` (`region`), a character vector of column names, a one-sided formula
#'   (`~ region + sex`), or a vector with one value a row. With several columns, each combination that occurs is a
#'   group, with a name such as `"North, female"`.
#' @param ... Further named arguments of [gsbps_fit()], such as `family`, `weights`, `seed`, `cores` and `progress`.
#'   Each group's smooths span its own data, unless `ps()` is given a `range`.
#' @return A named list of fits, of class [`gsbps_fits`][gsbps_fits]. Groups that failed are left out of it, with a
#'   warning of class `gsbps_group_warning`; `summary()` gives each one's error. If all fail, that is an error.
#' @examples
#' fits <- gsbps_fit_each(uptake ~ ps(conc, k = 6), CO2, by = ~ Type + Treatment, family = gaussian(), seed = 1)
#' fits
#' predict(fits[["Quebec, chilled"]], data.frame(conc = 500), interval = "credible")
#' @export
gsbps_fit_each <- function(formula, data, by, ...) {
  check_each_arguments(dot_names(...))
  if (missing(formula)) stop_gsbps("`formula` is missing: give one such as y ~ ps(x).")
  if (missing(data) || !is.list(data)) stop_argument("data", "a data frame", if (!missing(data)) data)
  envir <- parent.frame()
  call <- match.call(gsbps_fit, match.call()[!names(match.call()) %in% "by"])
  given <- named_dots(c("family", "prior", "na.action", names(formals(run_settings))), ...)
  settings <- do.call(run_settings, given[names(given) %in% names(formals(run_settings))], quote = TRUE)
  data <- as.data.frame(data, optional = TRUE)
  rows <- group_rows(substitute(by), data, envir)
  build <- group_builder(call, stats::as.formula(formula, envir), data, given, envir)
  fit_groups(rows, build, settings)
}

check_each_arguments <- function(given) {
  known <- setdiff(names(formals(gsbps_fit)), "...")
  if (!all(nzchar(given))) stop_gsbps("gsbps_fit_each() needs names on its arguments after `by`, such as `family =`.")
  check_no_extras(setdiff(given, known), c(known, "by"), "gsbps_fit_each")
}

#' The values of those arguments in `...` that have one of the wanted names; the others stay unevaluated
#' @noRd
named_dots <- function(.wanted, ...) {
  given <- dot_names(...)
  places <- which(given %in% .wanted)
  stats::setNames(lapply(places, function(place) ...elt(place)), given[places])
}

#' @param call The user's call, as one to `gsbps_fit()`.
#' @param given Named list of the evaluated arguments.
#' @return Function from a group's row numbers to its job.
#' @noRd
group_builder <- function(call, formula, data, given, envir) {
  data <- with_outside_variables(data, formula)
  by_row <- row_arguments(call, data, environment(formula))
  family <- if (is.null(given$family)) stats::poisson() else given$family
  prior <- if (is.null(given$prior)) gsbps_prior() else given$prior
  call[[1]] <- quote(gsbps_fit)
  whole <- call$data
  function(rows) {
    part <- data[rows, , drop = FALSE]
    values <- c(list(formula = formula, data = part), lapply(by_row, `[`, rows), given[names(given) == "na.action"])
    model <- new_model(as.call(c(call[[1]], values)), envir, family, prior)
    call$data <- if (is.language(whole)) bquote(.(whole)[.(rows), ]) else part
    new_job(model, call)
  }
}

#' A variable of the formula that has one value a row must be split too, even if it is not in `data`
#' @noRd
with_outside_variables <- function(data, formula) {
  for (name in setdiff(all.vars(formula), names(data))) {
    value <- get0(name, environment(formula))
    if (is.atomic(value) && NROW(value) == nrow(data)) data[[name]] <- value
  }
  data
}

#' `weights`, `offset` and `subset`, evaluated on all rows
#' @noRd
row_arguments <- function(call, data, envir) {
  given <- intersect(c("weights", "offset", "subset"), names(call))
  values <- lapply(stats::setNames(nm = given), function(name) {
    value <- tryCatch(eval(call[[name]], data, envir), error = function(error) {
      stop_gsbps("`", name, "` could not be evaluated: ", conditionMessage(error), ".")
    })
    if (name == "subset" && is.numeric(value)) value <- seq_len(nrow(data)) %in% seq_len(nrow(data))[value]
    if (!is.null(value) && length(value) != nrow(data)) stop_argument(name, "one value for each row of `data`", value)
    value
  })
  Filter(Negate(is.null), values)
}
