# What fitting one model for each group needs: the groups' rows and seeds, and one report of what happened in all.

#' The rows of each group
#'
#' @param by The unevaluated argument: a column, names of columns, a one-sided formula, or one value a row.
#' @param data A data frame.
#' @param envir The environment in which `by` was written.
#' @return Named list of integer vectors, in the order of the groups' levels.
#' @noRd
group_rows <- function(by, data, envir) {
  if (is.name(by) && !nzchar(by)) stop_gsbps("`by` is missing: name the column of `data` that holds the groups.")
  if (nrow(data) == 0) stop_gsbps("`data` has no rows, so there are no groups to fit.")
  keys <- group_keys(by, data, envir)
  for (key in keys) {
    if (!(is.atomic(key) && length(key) == nrow(data))) {
      stop_argument("by", paste0("columns of `data`, or one value for each of its ", nrow(data), " rows"), key)
    }
  }
  absent <- Reduce(`|`, lapply(keys, function(key) is.na(key) | as.character(key) %in% c(NA, "")))
  if (any(absent)) {
    stop_gsbps("`by` must give every row a group, but is NA or empty in rows ", show_values(which(absent)), ".")
  }
  labels <- group_labels(unname(keys))
  sorted <- do.call(order, c(unname(keys), method = "radix"))
  split(seq_along(labels), factor(labels, unique(labels[sorted])))
}

#' Each row's group name, which also gives the seed and so must not follow the user's decimal mark
#'
#' @param keys Unnamed list of vectors.
#' @noRd
group_labels <- function(keys) {
  previous <- options(OutDec = ".")
  on.exit(options(previous))
  texts <- lapply(keys, as.character)
  labels <- do.call(paste, c(texts, sep = ", "))
  first <- match(labels, labels)
  shared <- Reduce(`|`, lapply(texts, function(text) text != text[first]))
  if (any(shared)) {
    stop_gsbps("`by` would give different groups the name ", show_values(labels[shared][1]), "; remove its commas.")
  }
  labels
}

#' @return List of the vectors whose combinations are the groups.
#' @noRd
group_keys <- function(by, data, envir) {
  context <- "`by` must name columns of `data`"
  by <- explain_errors(eval(by, data, envir), context)
  if (inherits(by, "formula")) {
    by <- explain_errors(stats::model.frame(by, data, na.action = stats::na.pass), context)
  } else if (is.character(by) && (length(by) != nrow(data) || all(by %in% names(data)) && !anyDuplicated(by))) {
    if (!all(by %in% names(data))) stop_argument("by", paste("among the columns", show_values(names(data), 10)), by)
    by <- as.list(data)[by]
  }
  if (is.list(by) && length(by) > 0) as.list(by) else list(by)
}

#' A seed from the group's name, so that its draws do not depend on which other groups there are
#'
#' A polynomial hash; the modulus is below 2^44, which keeps every step exact in double precision.
#' @noRd
group_seed <- function(seed, name) {
  modulus <- 2^44 - 17
  bytes <- as.integer(charToRaw(if (validUTF8(name)) name else enc2utf8(name)))
  Reduce(function(hash, byte) (hash * 257 + byte) %% modulus, bytes, seed %% modulus)
}

#' @return List of the `value` of `code` or its error, and the `notes`: its warnings and messages, held back.
#' @noRd
with_notes <- function(code) {
  notes <- list()
  hold <- function(condition) {
    notes[[length(notes) + 1]] <<- condition
    tryInvokeRestart(if (inherits(condition, "warning")) "muffleWarning" else "muffleMessage")
  }
  value <- tryCatch(withCallingHandlers(code, warning = hold, message = hold), error = identity)
  list(value = value, notes = notes)
}

#' Give each distinct warning or message once, with the groups that raised it
#'
#' @param notes Named list of lists of conditions.
#' @noRd
relay_notes <- function(notes) {
  groups <- rep(names(notes), lengths(notes))
  notes <- unlist(notes, recursive = FALSE, use.names = FALSE)
  texts <- trimws(vapply(notes, conditionMessage, ""))
  for (same in split(seq_along(texts), match(texts, texts))) {
    first <- same[1]
    relay <- if (inherits(notes[[first]], "warning")) warn_gsbps else inform_gsbps
    own_classes <- setdiff(grep("^gsbps_", class(notes[[first]]), value = TRUE), c("gsbps_warning", "gsbps_message"))
    relay("In ", show_groups(unique(groups[same])), ": ", texts[first], class = own_classes)
  }
}

show_groups <- function(names) {
  paste(if (length(names) == 1) "group" else "groups", show_values(names))
}

#' Make the list of fits, with one warning for all failures and one for all fits that have not converged
#'
#' @param results Named list of fits and errors.
#' @noRd
collect_groups <- function(results) {
  failed <- vapply(results, inherits, NA, "error")
  failures <- vapply(results[failed], conditionMessage, "")
  if (all(failed)) stop_gsbps("No group could be fitted. ", show_failures(failures))
  if (any(failed)) {
    warn_gsbps(
      sum(failed), " of ", length(results), " groups failed; summary() lists them. ", show_failures(failures),
      class = "gsbps_group_warning"
    )
  }
  fits <- structure(results[!failed], groups = names(results), failures = failures, class = "gsbps_fits")
  unconverged <- names(fits)[!vapply(fits, has_converged, NA)]
  if (length(unconverged) > 0) {
    warn_gsbps(
      "The chains have not converged in ", show_groups(unconverged), ". summary() gives the diagnostics, and ",
      "gsbps_continue() runs one fit or all for longer. See ?gsbps_convergence.",
      class = "gsbps_convergence_warning"
    )
  }
  fits
}

#' @param failures Character vector of messages, named by group.
#' @noRd
show_failures <- function(failures) {
  first <- failures[[1]]
  paste0("In ", show_groups(names(failures)[failures == first]), ": ", first)
}

#' A data frame without the columns that form its groups, so that a numbered group is not taken for counts
#'
#' @param keys List from `group_keys()`.
#' @noRd
without_keys <- function(data, keys) {
  data[!vapply(data, function(column) any(vapply(keys, identical, NA, column)), NA)]
}
