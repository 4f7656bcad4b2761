# Draws of a latent series at any times. Away from the fitted ones it is simulated, given its neighbours.

#' Where rows lie in the fitted series
#'
#' @return A list of each row's `anchor`, the coefficient at or before its time, or its series' first; and its `steps`
#'   from there. In a new series the anchor is NA, and steps count from the earliest time of the fit.
#' @noRd
locate_times <- function(term, frame) {
  place <- series_places(term, frame)
  anchor <- rep(NA_integer_, nrow(frame))
  owners <- split(seq_along(term$series), term$series)
  slack <- if (term$whole) term$step / 2 else 0
  for (rows in split(seq_along(anchor), place$series)) {
    own <- owners[[place$series[rows[1]]]]
    anchor[rows] <- own[pmax(findInterval(place$times[rows] + slack, term$times[own]), 1)]
  }
  origins <- ifelse(is.na(anchor), min(term$times), term$times[anchor])
  list(anchor = anchor, steps = count_steps(term, place$times - origins))
}

series_effect <- function(term, draws, frame, reduce) {
  theta <- reduce(draws$theta)
  place <- locate_times(term, frame)
  unseen <- which(is.na(place$anchor) | place$steps != 0)
  origin <- as.character(place$anchor[unseen])
  if (anyNA(origin)) origin[is.na(origin)] <- paste("new", as_groups(frame[[term$group]])[unseen][is.na(origin)])
  stretch <- replace(rep(NA, nrow(frame)), unseen, paste(place$steps[unseen] < 0, origin))
  wanted <- split(abs(place$steps), stretch)
  function(rows, deriv) {
    # The series is no smooth curve, so a derivative holds it fixed.
    if (deriv > 0) return(matrix(0, nrow(theta), length(rows)))
    values <- theta[, place$anchor[rows], drop = FALSE]
    for (own in split(seq_along(rows), stretch[rows])) {
      first <- rows[own[1]]
      ends <- stretch_ends(term, draws, place$anchor[first], place$steps[first] < 0, origin[match(first, unseen)])
      steps <- abs(place$steps[rows[own]])
      visited <- path_steps(term, wanted[[stretch[first]]])
      path <- with_private_seed(derive_seed(draws$seed, stretch[first]), simulate_path(draws, ends, visited, steps))
      values[, own] <- reduce(path)
    }
    values
  }
}

#' Draws of the value at the `start` of a stretch, and of that at its `end`, which is `length` steps on
#'
#' @param origin String that names the start.
#' @noRd
stretch_ends <- function(term, draws, anchor, backwards, origin) {
  if (is.na(anchor)) {
    return(list(start = with_private_seed(derive_seed(draws$seed, origin), centred_normal(c(draws$sd)))))
  }
  gap <- if (backwards) 0 else c(series_gaps(term), 0)[anchor + 1]
  c(list(start = draws$theta[, anchor]), if (gap > 0) list(end = draws$theta[, anchor + 1], length = gap))
}

#' Going through every whole step makes a row's draws the same whatever other rows are asked for
#' @noRd
path_steps <- function(term, steps) {
  setdiff(sort(c(steps, if (term$whole) seq_len(min(max(steps), limits$forecast)))), 0)
}

#' @param ends List from `stretch_ends()`.
#' @param visited,kept Numeric vectors of steps from the start: those to go through, in order, and those to return.
#' @noRd
simulate_path <- function(draws, ends, visited, kept) {
  phi <- c(draws$phi)
  path <- matrix(ends$start, length(phi), length(kept))
  value <- ends$start
  visited <- visited[visited <= max(kept)]
  for (i in seq_along(visited)) {
    behind <- phi^(visited[i] - c(0, visited)[i])
    ahead <- if (is.null(ends$end)) 0 else phi^(ends$length - visited[i])
    precision <- 1 / (1 - behind^2) + ahead^2 / (1 - ahead^2)
    pull <- behind * value / (1 - behind^2) + if (is.null(ends$end)) 0 else ahead * ends$end / (1 - ahead^2)
    value <- pull / precision + centred_normal(c(draws$sd) / sqrt(precision))
    path[, kept == visited[i]] <- value
  }
  path
}
