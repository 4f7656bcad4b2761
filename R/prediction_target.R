# A target is something to predict: the link, the response or one term. It is a list of
# * `columns`: the columns of the frame on which it depends, and `terms`: the penalised terms in it
# * `prepare(frame, reduce)`: returns `function(rows)`, its draws at those rows of `frame`
# * `linear`: is it linear in the coefficients, so that `reduce` may take their mean? If not, its mean may stray
# * `back`: an increasing function that finishes the draws
# This file evaluates any target; many_rows.R has the shortcuts for large frames.

new_target <- function(columns, terms, prepare, linear = TRUE, back = identity) {
  list(columns = columns, terms = terms, prepare = prepare, linear = linear, back = back)
}

link_target <- function(fit, deriv) {
  model <- fit_model(fit)
  new_target(predictor_columns(model, offsets = deriv == 0), model$terms, function(frame, reduce) {
    link <- link_predictor(fit, frame, reduce)
    function(rows) link(rows, deriv)
  })
}

response_target <- function(fit, deriv) {
  model <- fit_model(fit)
  family <- model_family(model)
  if (family$link == "identity") return(link_target(fit, deriv))
  on_link_scale <- function(frame, reduce) {
    link <- link_predictor(fit, frame, reduce)
    parameters <- lapply(family_draws(fit), function(draws) c(reduce(cbind(draws))))
    function(rows) family$link_of_mean(link(rows), parameters)
  }
  derivative <- function(frame, reduce) {
    response <- response_predictor(fit, frame)
    function(rows) response(rows, deriv)
  }
  columns <- predictor_columns(model)
  if (deriv > 0) return(new_target(columns, model$terms, derivative, linear = FALSE))
  new_target(columns, model$terms, on_link_scale, linear = FALSE, back = family$inverse$value)
}

#' A target's draws at every row of a frame
#'
#' @param draws Integer, the fit's number of draws.
#' @noRd
target_draws <- function(target, frame, draws) {
  result <- matrix(NA_real_, draws, nrow(frame))
  if (nrow(frame) > 0) draws_at <- target$prepare(frame, identity)
  for (rows in row_chunks(nrow(frame), draws)) result[, rows] <- target$back(draws_at(rows))
  result
}

#' A target's `fit` and, with an interval, its `se`, `lower` and `upper`, as a matrix with a row for each of the frame
#'
#' @param request List of `interval`, `level`, `deriv` and `count`, the number of draws. With `medians = TRUE`, every
#'   row of a target that is not linear gets its median; with `means = TRUE`, none that has a mean.
#' @noRd
target_summary <- function(target, frame, request) {
  report_strays(marked_summary(target, frame, request))
}

#' `target_summary()` with no message, but with the column `stray` unless the target is linear
#' @noRd
marked_summary <- function(target, frame, request) {
  if (nrow(frame) == 0) return(empty_summary(0, request$interval != "none"))
  frame <- frame[target$columns]
  if (target$linear && request$interval == "none" && !any(heavy_tailed_rows(target$terms, frame))) {
    return(summarise_chunks(target$prepare(frame, mean_draw), nrow(frame), 1, "none"))
  }
  exactly <- function(frame) {
    summarise_chunks(
      target$prepare(frame, identity), nrow(frame), request$count, request$interval, request$level, target$back,
      heavy_tailed_rows(target$terms, frame) | isTRUE(request$medians),
      skewed = !target$linear && !isTRUE(request$means)
    )
  }
  for_distinct_rows(frame, function(frame) summarise_many(target, frame, request, exactly))
}

#' Apply a function to the distinct rows of a frame, sorted, and spread its matrix back over all rows
#' @noRd
for_distinct_rows <- function(frame, summarise) {
  distinct <- distinct_rows(frame)
  summarise(take_rows(frame, distinct$first))[distinct$index, , drop = FALSE]
}

#' @return A list of `first` (one row of each kind, in sorted order) and `index` (each row's place in `first`).
#' @noRd
distinct_rows <- function(frame) {
  count <- nrow(frame)
  keys <- unlist(lapply(unname(frame), function(values) {
    if (is.character(values)) values <- match(values, values)
    if (is.matrix(values)) lapply(seq_len(ncol(values)), function(j) values[, j]) else list(as.vector(unclass(values)))
  }), recursive = FALSE)
  if (length(keys) == 0) return(list(first = 1L, index = rep(1L, count)))
  sorted <- do.call(order, c(keys, method = "radix"))
  differs <- logical(count - 1)
  for (key in keys) differs <- differs | key[sorted[-1]] != key[sorted[-count]]
  list(first = sorted[c(TRUE, differs)], index = replace(integer(count), sorted, cumsum(c(TRUE, differs))))
}
