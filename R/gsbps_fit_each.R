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
#' session, so the workers need none of its variables or packages. Ctrl-C stops the workers on this machine too, and
#' those on others if your version of future has `cancel()`.
#'
#' A group's seed comes from `seed` and the group's name. Its draws are therefore the same under every plan, on any
#' number of cores, and whichever other groups are present.
#'
#' All fits are kept in memory, at about 1 MB each for one smooth and the default 4,000 draws. For many thousands of
#' groups, keep fewer draws or work through the groups in parts.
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
#' fits <- gsbps_fit_each(
#'   uptake ~ ps(conc, k = 6), CO2, by = ~ Type + Treatment, family = gaussian(), seed = 1
#' )
#' fits
#' predict(fits[["Quebec, chilled"]], data.frame(conc = 500), interval = "credible")
#' @export
gsbps_fit_each <- function(formula, data, by, ...) {
  check_each_arguments(dot_names(...))
  if (missing(data) || !is.list(data)) stop_argument("data", "a data frame", if (!missing(data)) data)
  envir <- parent.frame()
  call <- match.call()
  call[[1]] <- quote(gsbps_fit)
  call$by <- NULL
  settings <- eval(as.call(c(run_settings, as.list(call)[names(call) %in% names(formals(run_settings))])), envir)
  formulas <- read_formulas(if (!missing(formula)) formula, envir)
  data <- explain_errors(as.data.frame(data, optional = TRUE), "`data` must be a data frame")
  rows <- group_rows(substitute(by), data, envir)
  formulas <- lapply(formulas, expand_dot, formulas[[1]][[2]], data, rows)
  fit_groups(rows, group_builder(call, formulas, data, envir), settings)
}

check_each_arguments <- function(given) {
  if (!all(nzchar(given))) stop_gsbps("gsbps_fit_each() needs names on its arguments after `by`, such as `family =`.")
  refuse_arguments(setdiff(given, names(formals(gsbps_fit))), "gsbps_fit_each")
}

#' `.` stands for the columns of `data` that vary within some group, so not for those that define the groups
#'
#' @param response The left side of the first formula.
#' @param rows List from `group_rows()`.
#' @noRd
expand_dot <- function(formula, response, data, rows) {
  if (!"." %in% all.vars(formula)) return(formula)
  group <- rep(seq_along(rows), lengths(rows))[order(unlist(rows))]
  varies <- vapply(data, function(values) nrow(unique(data.frame(group, values))) > length(rows), NA)
  whole <- with_left_side(formula, response)
  terms <- explain_errors(stats::terms(whole, data = data[varies]), "`formula` is not valid")
  formula[[length(formula)]] <- stats::formula(terms)[[3]]
  formula
}

#' @param call The user's call, as one to `gsbps_fit()`.
#' @param envir The environment of that call.
#' @return Function from a group's row numbers to its job.
#' @noRd
group_builder <- function(call, formulas, data, envir) {
  formula <- formulas[[1]]
  given <- as.list(call)[intersect(c("weights", "offset", "subset"), names(call))]
  written <- lapply(given, written_argument, data, envir, environment(formula))
  in_formulas <- lapply(formulas, function(each) list(expression = each, envir = environment(each)))
  data <- with_outside_variables(data, c(in_formulas, written))
  check_splittable(formula[[2]], data)
  load_row_methods(data)
  by_row <- Map(row_argument, written, names(written), MoreArgs = list(data = data))
  argument <- function(name, default) if (name %in% names(call)) eval(call[[name]], envir) else default
  function(rows) {
    values <- lapply(by_row, function(value) if (is.language(value)) value else value[rows])
    values <- c(list(formula = formulas, data = data[rows, , drop = FALSE]), values)
    evaluated <- as.call(replace(as.list(call), names(values), values))
    model <- new_model(evaluated, envir, argument("family", poisson()), argument("prior", gsbps_prior()))
    call$data <- if (is.language(call$data)) bquote(.(call$data)[.(rows), ]) else values$data
    new_job(model, call)
  }
}

# With `d$y ~ d$x`, every group would get the fit of all rows.
check_splittable <- function(response, data) {
  if (any(expression_names(response)$variables %in% names(data))) return(invisible())
  stop_gsbps(
    "The response ", quoted(variable_name(response)), " must come from the columns of `data`, so that it can be ",
    "split by group. Name columns plainly, as in y ~ ps(x)."
  )
}

#' A variable that has one value a row must be split too, even if it is not in `data`
#'
#' @param written List of lists of an `expression` and its `envir`.
#' @noRd
with_outside_variables <- function(data, written) {
  for (code in written) {
    for (name in setdiff(expression_names(code$expression)$variables, names(data))) {
      value <- look_up(name, code$envir)
      if (is.atomic(value) && is_column(value, nrow(data))) data[[name]] <- value
    }
  }
  data
}

#' `weights`, `offset` or `subset` in a form that can be split by group
#'
#' @param written List from `written_argument()`.
#' @return The expression if it reads only columns, so that `predict()` can evaluate it too; else one value a row.
#' @noRd
row_argument <- function(written, name, data) {
  value <- evaluate_variable(written$expression, written$envir, data)
  if (name == "subset" && is.numeric(value)) return(chosen_rows(value, nrow(data)))
  if (length(value) == 1) return(rep(value, nrow(data)))
  if (!is.null(value) && length(value) != nrow(data)) stop_argument(name, "one value for each row of `data`", value)
  variables <- expression_names(written$expression)$variables
  outside <- lapply(setdiff(variables, names(data)), look_up, written$envir)
  if (length(outside) < length(variables) && all(vapply(outside, is.atomic, NA))) written$expression else value
}

#' Row numbers as one flag a row, which cannot repeat a row
#' @noRd
chosen_rows <- function(numbers, count) {
  chosen <- explain_errors(seq_len(count)[numbers], "`subset` must be row numbers")
  if (anyNA(chosen) || anyDuplicated(chosen)) stop_argument("subset", "rows that exist, each at most once", numbers)
  seq_len(count) %in% chosen
}
