# How each kind of response is standardised for the sampler; see `measure` and `standardise` in response.R.

#' How the sampler's scale maps to the user's
#'
#' @param shift,spread Numbers: the user's linear predictor, less offsets, is `shift + spread *` the sampler's.
#' @param offset Number that is taken off the offset.
#' @param response,weights Numbers that divide the response and the weights.
#' @noRd
new_scaling <- function(shift = 0, spread = 1, offset = 0, response = 1, weights = 1) {
  list(shift = shift, spread = spread, offset = offset, response = response, weights = weights)
}

measure_offset <- function(y, weights, offset, centred, name) {
  centre <- if (centred && !is.null(offset)) mean(offset) else 0
  new_scaling(shift = -centre, offset = centre)
}

measure_positive <- function(y, weights, offset, centred, name) {
  check_varies(if (is.null(offset)) y else log(y) - offset, name)
  centre <- measure_offset(y, weights, offset, centred, name)$offset
  typical <- if (centred) mean(log(y)) else 0
  new_scaling(shift = typical - centre, offset = centre, response = exp(typical))
}

#' Weights are scaled to a mean of 1 because inverse variances carry the response's unit
#'
#' @param location,dispersion Functions from a numeric vector to a number.
#' @noRd
real_measure <- function(location, dispersion) {
  function(y, weights, offset, centred, name) {
    if (!is.null(offset)) y <- y - offset
    check_varies(y, name)
    size <- max(abs(y))
    spread <- if (centred) size * dispersion(y / size) else root_mean_square(y)
    new_scaling(if (centred) location(y) else 0, spread, weights = if (is.null(weights)) 1 else mean(weights))
  }
}

robust_spread <- function(y) {
  spread <- stats::mad(y)
  if (spread > 0) spread else stats::sd(y)
}

check_varies <- function(y, name) {
  if (min(y) == max(y)) {
    stop_gsbps("The response ", quoted(name), " must vary, or its spread cannot be estimated, but it is constant.")
  }
}

standardise_through_offset <- function(response, scaling) {
  list(
    y = response$y / scaling$response, weights = as.numeric(response$weights),
    offset = response$offset - scaling$offset
  )
}

standardise_real <- function(response, scaling) {
  y <- if (is.null(response$offset)) response$y else response$y - response$offset
  list(y = (y - scaling$shift) / scaling$spread, weights = response$weights / scaling$weights, offset = numeric(0))
}
