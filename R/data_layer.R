# The observations, in the form that suits their kind.

most_points <- 5000
most_bars <- 1500
most_proportions <- 120

#' @param rows Integer vector, rows of the model's frame.
#' @param x Their horizontal positions.
#' @return A layer, with the attribute "note" if it holds only a sample.
#' @noRd
data_layer <- function(model, rows, x) {
  kind <- model_family(model)$response$kind
  y <- model$response$y[rows]
  if (kind == "binomial") return(proportion_layer(x, y, model_weights(model)[rows]))
  offset <- model$response$offset[rows]
  if (!is.null(offset)) y <- offset_remover(model)$apply(y, offset)
  if (kind == "count" && is_series(x) && length(unique(offset)) <= 1) return(new_layer("bars", x = x, y = y))
  shown <- sampled_rows(seq_along(rows))
  structure(new_layer("points", x = x[shown], y = y[shown]), note = sample_note(length(shown), length(rows)))
}

# One value at each of evenly spaced points, of which some may be absent. Months count as even.
is_series <- function(x) {
  if (is.factor(x) || length(x) > most_bars || length(x) < 3 || anyDuplicated(x)) return(FALSE)
  gaps <- diff(sort(as.numeric(x)))
  mean(gaps < 1.15 * min(gaps)) > 0.75
}

# A random sample, since every n-th row could fall in step with a season or with groups.
sampled_rows <- function(rows) {
  if (length(rows) <= most_points) rows else rows[sort(with_private_seed(1, sample.int(length(rows), most_points)))]
}

sample_note <- function(shown, total) {
  if (shown < total) paste(show_count(shown), "of", counted(total, "row"), "shown")
}

#' Proportions with areas by their trials, pooled where single rows would say little or be too many
#' @noRd
proportion_layer <- function(x, y, trials) {
  position <- as.numeric(x)
  pool <- match(position, unique(position))
  count <- max(pool)
  if (!is.factor(x) && (count > most_proportions || (count > 12 && sum(trials) < 4 * count && all(y %in% 0:1)))) {
    bins <- min(max(round(sqrt(length(y))), 6), most_proportions / 2)
    pool <- as.integer(pmin((position - min(position)) / diff(range(position)) * bins, bins - 1))
  }
  sums <- rowsum(cbind(trials, trials * position, trials * y), pool, reorder = FALSE)
  centres <- if (is.factor(x)) x[!duplicated(pool)] else `attributes<-`(sums[, 2] / sums[, 1], attributes(unname(x)))
  size <- sums[, 1] * min(2 / stats::median(sums[, 1]), 20 / max(sums[, 1]))
  new_layer("points", x = centres, y = sums[, 3] / sums[, 1], size = pmax(size, 0.2))
}

#' How to `apply` the offset to observations so that they are on the curve's scale, and its `sign`; NULL if the link
#' does not allow that
#' @noRd
offset_remover <- function(model) {
  switch(model_family(model)$link,
    identity = list(apply = function(y, offset) y - offset, sign = "-"),
    log = list(apply = function(y, offset) y / exp(offset), sign = "/")
  )
}

#' @param rate Logical: has the offset been removed?
#' @noRd
response_label <- function(model, rate = TRUE) {
  response <- model$formula[[2]]
  if (called_name(response) == "cbind") return(paste("Proportion", variable_name(response[[2]])))
  observed <- model$frame[[1]]
  if (is.factor(observed)) return(paste("Proportion", model$response$name, "=", response_levels(observed)[2]))
  if (!rate || length(model$offsets) == 0) return(model$response$name)
  sign <- offset_remover(model)$sign
  offsets <- vapply(model$recipes[model$offsets], offset_label, "", sign)
  paste(c(model$response$name, offsets), collapse = paste("", sign, ""))
}

#' @param recipe List from `new_recipe()`.
#' @param sign String, "-" or "/".
#' @noRd
offset_label <- function(recipe, sign) {
  offset <- if (is.language(recipe$expression)) recipe$expression else quote(offset)
  logged <- called_name(offset) == "log" && length(offset) == 2
  if (sign == "/") offset <- if (logged) offset[[2]] else call("exp", offset)
  variable_name(if (called_name(offset) %in% c("+", "-", "*", "/")) call("(", offset) else offset)
}
