# From the labels of classes, such as "0-4", "(0,5]" and "85+", to their breaks.

# In each form, # stands for a number and spaces are gone. Units may follow a number, as in "5-9 years".
label_forms <- c(
  between = "^[[(]#[,;]#[])]$", between = "^#(?:-|to|_)#$", single = "^#$",
  from = "^(?:>=)#$", from = "^#(?:\\+|plus|(?:and|or|&)(?:over|above|more|older|up|higher))[a-z]*$",
  above = "^(?:>|over|above|morethan)#$", below = "^(?:<|under|below|lessthan)#$",
  up_to = "^(?:<=|upto)#$", up_to = "^#(?:and|or|&)(?:under|below|less|younger|lower)$"
)
label_number <- "([-+]?(?:inf|[0-9]*[.]?[0-9]+(?:e[-+]?[0-9]+)?))(?:%|years?|yrs?|y)?"

#' @param labels Character vector.
#' @return A list of the labels' increasing `order`, and the `breaks`.
#' @noRd
read_class_labels <- function(labels) {
  classes <- parse_labels(labels)
  unread <- is.na(classes$form) | classes$lower > classes$upper
  if (any(unread) || length(labels) == 0) {
    stop_gsbps(
      "Labels of classes must look like \"0-4\", \"(0,5]\", \"<5\" or \"85+\", not ", show_argument(labels[unread]),
      ". Leave out totals and unknowns, or give `breaks` as numbers."
    )
  }
  order <- order(classes$lower, classes$upper)
  list(order = order, breaks = join_classes(classes[order, ], labels[order]))
}

#' A data frame of each label's `form` (NA if it has none), and its `lower` and `upper` limit as written
#' @noRd
parse_labels <- function(labels) {
  text <- plain_labels(labels)
  unknown <- rep(NA_real_, length(text))
  classes <- data.frame(form = as.character(unknown), lower = unknown, upper = unknown)
  for (i in seq_along(label_forms)) {
    pattern <- gsub("#", label_number, label_forms[i], fixed = TRUE)
    rows <- grep(pattern, text, perl = TRUE)
    number <- function(group) as.numeric(sub(pattern, group, text[rows], perl = TRUE))
    form <- names(label_forms)[i]
    classes$form[rows] <- form
    classes$lower[rows] <- if (form %in% c("below", "up_to")) -Inf else number("\\1")
    classes$upper[rows] <- if (form %in% c("from", "above")) Inf else number(if (form == "between") "\\2" else "\\1")
  }
  classes
}

plain_labels <- function(labels) {
  signs <- c("\u2013|\u2014|\u2212" = "-", "\u2264" = "<=", "\u2265" = ">=", "[$]|\u00a3|\u20ac|\u00a0|[ \t]" = "")
  text <- iconv(enc2utf8(labels), "UTF-8", "UTF-8", sub = "?")
  for (sign in names(signs)) text <- gsub(sign, signs[[sign]], text)
  # Between brackets a comma parts the limits; elsewhere it may part thousands.
  tolower(ifelse(grepl("^[[(]", text), text, gsub("(?<=[0-9]),(?=[0-9]{3}(?![0-9]))", "", text, perl = TRUE)))
}

#' Each class ends where the next starts, so "0-4" before "5-9" runs up to 5, as completed years of age do
#'
#' @param classes Data frame from `parse_labels()`, in increasing order.
#' @noRd
join_classes <- function(classes, labels) {
  last <- nrow(classes)
  gaps <- classes$lower[-1] - classes$upper[-last]
  # "<5" before "5-9" and ">84" after "80-84" leave no gap, whatever the others do.
  strict <- classes$form[-last] == "below" | classes$form[-1] == "above"
  step <- label_step(gaps[!strict], c(classes$lower, classes$upper))
  joined <- abs(gaps - step) <= 1e-6 * step | gaps == 0
  if (classes$form[last] == "above" && isTRUE(gaps[last - 1] == 0)) classes$lower[last] <- classes$lower[last] + step
  breaks <- c(classes$lower, classes$upper[last] + step)
  apart <- which(!(joined & breaks[2:last] > breaks[1:(last - 1)]))
  if (last > 1 && length(apart) > 0) {
    stop_gsbps(
      "Classes must follow each other without a gap or an overlap, but ", show_values(labels[apart[1]]),
      " is followed by ", show_values(labels[apart[1] + 1]), ". Give an empty class the count 0."
    )
  }
  breaks
}

#' The unit of the limits' last digit if most classes lie that far apart, and otherwise 0
#'
#' @param gaps,limits Numeric vectors.
#' @noRd
label_step <- function(gaps, limits) {
  limits <- limits[is.finite(limits)]
  unit <- Find(function(unit) all(is_whole(limits / unit)), 10^-(0:6))
  if (!is.null(unit) && isTRUE(mean(abs(gaps / unit - 1) <= 1e-6) >= 0.5)) unit else 0
}
