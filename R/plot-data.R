# The observations, in the form that suits their kind.

most_points <- 5000
most_bars <- 1500
most_proportions <- 120

#' @param rows Integer vector, rows of the model's frame.
#' @param x Their horizontal positions.
#' @return A layer, with the attribute "note" if it holds only a sample.
#' @noRd
data_layer <- function(model, rows, x) {
  family <- model_family(model)
  marks <- family$response$marks
  if (marks == "none") return(if (!is.factor(x)) rug_layer(x))
  y <- model$response$y[rows]
  if (marks == "proportions") return(proportion_layer(x, y, model_weights(model)[rows]))
  offset <- model$response$offset[rows]
  if (!is.null(offset)) y <- family$without_offset$apply(y, offset)
  if (marks == "bars" && is_series(x) && length(unique(offset)) <= 1) return(new_layer("bars", x = x, y = y))
  shown <- sampled_rows(seq_along(rows))
  points <- point_layer(x[shown], y[shown], observed_rows(model, rows[shown]))
  structure(points, note = join_notes(sample_note(length(shown), length(rows)), attr(points, "note")))
}

#' @param observed List from `observed_rows()`, which tells the censored points.
#' @noRd
point_layer <- function(x, y, observed) {
  open <- observed$lower < observed$upper
  if (!any(open)) return(new_layer("points", x = x, y = y))
  structure(new_layer("points", x = x, y = y, symbol = ifelse(open, 1, NA)), note = "Open circles: censored")
}

join_notes <- function(...) {
  if (length(c(...)) > 0) paste(c(...), collapse = ". ")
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

#' @param rate Logical: has the offset been removed?
#' @noRd
response_label <- function(model, rate = TRUE) {
  family <- model_family(model)
  own <- family$response$label(model)
  if (!is.null(own)) return(own)
  name <- if (inherits(model$frame[[1]], "Surv")) family$response$subject(model) else model$response$name
  if (!rate || length(model$offsets) == 0) return(name)
  offsets <- vapply(model$recipes[model$offsets], offset_label, "", family$without_offset$operand)
  paste(c(name, offsets), collapse = paste("", family$without_offset$sign, ""))
}

#' @param recipe List from `new_recipe()`.
#' @param operand Function; see `without_offset` in `new_link()`.
#' @noRd
offset_label <- function(recipe, operand) {
  offset <- operand(if (is.language(recipe$expression)) recipe$expression else quote(offset))
  variable_name(if (called_name(offset) %in% c("+", "-", "*", "/")) call("(", offset) else offset)
}
