#' Work with the fits of many groups
#'
#' The result of [gsbps_fit_each()] is a named list of ordinary fits, so `fits[["name"]]` and `lapply()` work on it.
#' These methods look at all groups at once.
#'
#' @param x,object A list of fits, of class `gsbps_fits`.
#' @param row.names,optional Not used.
#' @param ... For `plot()`, `tidy()`, `glance()` and `as.data.frame()`, passed to the method for one fit.
#' @param main Character vector, the title of each group's plot.
#' @return `summary()` gives a data frame with one row a group, failed ones included:
#'
#'   * `group`: its name;
#'   * `draws`: the number of draws over all chains;
#'   * `rhat`, `ess_bulk`, `ess_tail`: the worst value among the parameters (see [gsbps_convergence]). From 8,000 draws
#'     on these come from evenly spaced draws, so the effective sample sizes are lower bounds;
#'   * `converged`: whether the fit passed its check;
#'   * `error`: why the group failed, or `NA`.
#'
#'   `generics::tidy()` and `generics::glance()` stack their results for each fit under a first column `group`. So does
#'   `as.data.frame()`, for the fits of [gsbps_rt()]. `plot()` draws the groups in turn; it and `print()` return `x`
#'   invisibly.
#' @examples
#' fits <- gsbps_fit_each(uptake ~ ps(conc, k = 6), CO2, by = Type, family = gaussian(), seed = 1)
#' summary(fits)
#' sapply(fits, predict, newdata = data.frame(conc = 500))
#' @name gsbps_fits
NULL

#' @rdname gsbps_fits
#' @export
summary.gsbps_fits <- function(object, ...) {
  results <- group_results(object)
  failed <- vapply(results, inherits, NA, "error")
  column <- function(value, absent) {
    replace(rep(absent, length(results)), !failed, vapply(results[!failed], value, absent))
  }
  worst <- function(name, pick) column(function(fit) pick(fit_info(fit)$diagnostics[, name]), NA_real_)
  data.frame(
    group = names(results),
    draws = column(function(fit) length(fit) * nrow(fit[[1]]), NA_integer_),
    rhat = worst("rhat", max),
    ess_bulk = worst("ess_bulk", min),
    ess_tail = worst("ess_tail", min),
    converged = column(has_converged, NA),
    error = replace(rep(NA_character_, length(results)), failed, vapply(results[failed], conditionMessage, ""))
  )
}

#' @rdname gsbps_fits
#' @export
print.gsbps_fits <- function(x, ...) {
  table <- summary(x)
  failed <- !is.na(table$error)
  cat("gsbps fits of ", sum(!failed), if (any(failed)) paste(" of", nrow(table)), " groups\n", sep = "")
  shown <- utils::head(table[!failed, names(table) != "error"], 10)
  shown[c("rhat", "ess_bulk", "ess_tail")] <- Map(round, shown[c("rhat", "ess_bulk", "ess_tail")], c(3, 0, 0))
  print(shown, row.names = FALSE)
  if (sum(!failed) > nrow(shown)) cat("and", sum(!failed) - nrow(shown), "more; summary() lists all\n")
  unconverged <- table$group[table$converged %in% FALSE]
  if (length(unconverged) > 0) cat("Not converged: ", show_values(unconverged), "\n", sep = "")
  if (any(failed)) cat("Failed: ", show_values(table$group[failed]), "\n", sep = "")
  invisible(x)
}

#' @rdname gsbps_fits
#' @export
plot.gsbps_fits <- function(x, ..., main = names(x)) {
  if (length(x) > 1 && grDevices::dev.interactive(orNone = TRUE)) {
    asked <- grDevices::devAskNewPage(TRUE)
    on.exit(grDevices::devAskNewPage(asked))
  }
  for (i in seq_along(x)) plot(x[[i]], ..., main = rep_len(main, length(x))[i])
  invisible(x)
}

#' @rdname gsbps_fits
#' @export
as.data.frame.gsbps_fits <- function(x, row.names = NULL, optional = FALSE, ...) { # nolint: object_name_linter.
  if (class(x[[1]])[1] == "gsbps") {
    stop_gsbps("`x` has no single table: summary() gives a row a group, and generics::tidy() a row a parameter.")
  }
  stack_groups(x, as.data.frame, ...)
}

#' @rdname gsbps_fits
#' @method tidy gsbps_fits
#' @exportS3Method generics::tidy gsbps_fits
tidy.gsbps_fits <- function(x, ...) { # nolint: object_name_linter.
  stack_groups(x, generics::tidy, ...)
}

#' @rdname gsbps_fits
#' @method glance gsbps_fits
#' @exportS3Method generics::glance gsbps_fits
glance.gsbps_fits <- function(x, ...) { # nolint: object_name_linter.
  stack_groups(x, generics::glance, ...)
}

# The default methods would look for a group of the verb's name, and give NULL.
refuse_many_fits <- function(object, ...) {
  stop_gsbps("This verb takes one fit, not those of many groups. Use lapply(), or choose one as in fits[[1]].")
}

#' @export
coef.gsbps_fits <- refuse_many_fits

#' @export
fitted.gsbps_fits <- refuse_many_fits

#' @export
residuals.gsbps_fits <- refuse_many_fits

#' @export
weights.gsbps_fits <- refuse_many_fits

#' @export
deviance.gsbps_fits <- refuse_many_fits

#' @export
df.residual.gsbps_fits <- refuse_many_fits

#' The fits, with an error in the place of each group that failed
#' @noRd
group_results <- function(fits) {
  failures <- lapply(attr(fits, "failures"), errorCondition, class = "gsbps_error")
  results <- c(unclass(fits), failures[!names(failures) %in% names(fits)])
  results[order(match(names(results), attr(fits, "groups")))]
}

#' Bind one data frame a fit, under a first column `group`
#'
#' @param fun Function from a fit and `...` to a data frame.
#' @noRd
stack_groups <- function(fits, fun, ...) {
  tables <- unname(lapply(fits, fun, ...))
  group <- rep(names(fits), vapply(tables, nrow, 0L))
  data.frame(group, do.call(rbind, tables), row.names = NULL, check.names = FALSE)
}
