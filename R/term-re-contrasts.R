# Random intercepts that are departures within sets: the weighted mean of each set's is zero, so that a set cannot shift
# the level of a curve. The sampler has independent coefficients, and its design takes off each set's mean.

contrast_type <- function() {
  utils::modifyList(group_type(), sparse_term_functions(contrast_entries))
}

#' Turn a model's `re()` term into contrasts
#'
#' @param label String, the term's label.
#' @param sets,shares Vectors with an element for each coefficient. The shares of a set add up to 1.
#' @noRd
with_contrasts <- function(model, label, sets, shares) {
  term <- model$terms[[label]]
  model$terms[[label]][c("type", "sets", "shares")] <- list("re (contrasts)", sets, shares)
  centring <- lapply(unname(split(seq_along(sets), sets)), function(own) {
    new_transfer(term$theta[own], shares[own], term$theta[own], rep(-1, length(own)))
  })
  model$transfers <- c(model$transfers, centring)
  model
}

contrast_entries <- function(term, frame) {
  own <- group_of_rows(term, frame)
  members <- unname(split(seq_along(term$sets), term$sets)[as.character(term$sets[own])])
  rows <- rep(seq_along(own), lengths(members))
  columns <- unlist(members)
  list(rows = rows, columns = columns, values = (columns == own[rows]) - term$shares[columns])
}
