# The links: each family's own, the others that glm() has, and those of the further parameters.

link_table <- function() {
  list(
    identity = identity_link, log = log_link, inverse = inverse_link, sqrt = sqrt_link, logit = logit_link,
    probit = probit_link, cloglog = cloglog_link, cauchit = cauchit_link
  )
}

#' A link
#'
#' @param name String, as users write it.
#' @param value,slope,curvature Functions of the linear predictor: the inverse link and its two derivatives. Unlike
#'   those of `stats::make.link()` they are not clamped, so tiny means stay exact.
#' @param apply Function, the link itself; NULL if `stats::make.link()` knows it.
#' @param without_offset NULL, or how to put observations on the scale of a curve that has no offset: a list of
#'   `apply(y, offset)`, and for the axis title the operator's `sign` and its `operand(offset)`, from call to call.
#' @param increasing Logical: does the inverse link rise over the whole line?
#' @return A list of `name`, `inverse`, `linear`, `increasing`, `without_offset`, `is_standard` (does its name say
#'   all?), `glm` (the link as `glm()` takes it) and `label`, which writes the link of a name.
#' @noRd
new_link <- function(name, value, slope, curvature, apply = NULL, without_offset = NULL, increasing = TRUE) {
  linear <- identical(value, identity)
  own <- list(linkfun = apply, linkinv = value, mu.eta = slope, valideta = function(eta) TRUE, name = name)
  list(
    name = name, inverse = list(value = value, slope = slope, curvature = curvature), linear = linear,
    increasing = increasing, without_offset = without_offset, is_standard = is.null(apply),
    label = function(of) if (linear) of else paste0(name, "(", of, ")"),
    glm = if (is.null(apply)) stats::make.link(name) else structure(own, class = "link-glm")
  )
}

identity_link <- function() {
  difference <- list(apply = `-`, sign = "-", operand = identity)
  new_link("identity", identity, function(eta) 0 * eta + 1, function(eta) 0 * eta, without_offset = difference)
}

log_link <- function() {
  exposure <- function(offset) {
    if (called_name(offset) == "log" && length(offset) == 2) offset[[2]] else call("exp", offset)
  }
  rate <- list(apply = function(y, offset) y / exp(offset), sign = "/", operand = exposure)
  new_link("log", exp, exp, exp, without_offset = rate)
}

logit_link <- function() {
  new_link("logit", function(eta) 1 / (1 + exp(-eta)), stats::dlogis, function(eta) -stats::dlogis(eta) * tanh(eta / 2))
}

probit_link <- function() {
  new_link("probit", stats::pnorm, stats::dnorm, function(eta) -eta * stats::dnorm(eta))
}

cloglog_link <- function() {
  slope <- function(eta) exp(eta - exp(eta))
  new_link("cloglog", function(eta) -expm1(-exp(eta)), slope, function(eta) slope(eta) - exp(2 * eta - exp(eta)))
}

cauchit_link <- function() {
  new_link("cauchit", stats::pcauchy, stats::dcauchy, function(eta) -2 * pi * eta * stats::dcauchy(eta)^2)
}

inverse_link <- function() {
  new_link("inverse", function(eta) 1 / eta, function(eta) -1 / eta^2, function(eta) 2 / eta^3, increasing = FALSE)
}

sqrt_link <- function() {
  new_link("sqrt", function(eta) eta^2, function(eta) 2 * eta, function(eta) 0 * eta + 2, increasing = FALSE)
}

#' For a distribution that takes the predictor itself in place of a mean
#'
#' @param label Function; see `new_link()`.
#' @noRd
bare_link <- function(name, label) {
  changes <- list(name = name, linear = FALSE, is_standard = FALSE, without_offset = NULL, label = label)
  utils::modifyList(identity_link(), changes)
}

#' The link of a further parameter, which is the scale on which the samplers move it
#'
#' @param bounds Two numbers, its lowest and highest value.
#' @noRd
parameter_link <- function(bounds) {
  plain <- if (is.finite(bounds[2])) logit_link() else log_link()
  width <- if (is.finite(bounds[2])) diff(bounds) else 1
  if (bounds[1] == 0 && width == 1) return(replace(plain, "without_offset", list(NULL)))
  link <- new_link(
    plain$name, function(eta) bounds[1] + width * plain$inverse$value(eta),
    function(eta) width * plain$inverse$slope(eta), function(eta) width * plain$inverse$curvature(eta),
    apply = function(value) plain$glm$linkfun((value - bounds[1]) / width)
  )
  shifted <- function(of) paste(of, "-", bounds[1])
  link$label <- function(of) plain$label(if (width == 1) shifted(of) else paste0("(", shifted(of), ") / ", width))
  link
}

#' A kind of response under another link than its family's own
#'
#' The response is only divided. The predictor starts at the link of the response's mean, where every row is possible,
#' and its unit is the step that multiplies that mean by about e, so that the priors mean what they do under a log.
#'
#' @param kind List from `response_kind()`.
#' @param link List from `new_link()`.
#' @noRd
relinked_response <- function(kind, link) {
  own_measure <- kind$measure
  is_share <- kind$is_share
  kind$measure <- function(y, weights, offset, centred, name) {
    own <- own_measure(y, weights, NULL, TRUE, name)
    typical <- typical_mean(y, weights, is_share, signed = link$name == "inverse")
    start <- link$glm$linkfun(typical)
    centre <- if (is.null(offset)) 0 else mean(offset)
    spread <- if (is_share) 1 else abs(typical / link$inverse$slope(start))
    shift <- if (centred) start - centre else 0
    c(new_scaling(shift, spread, response = own$response * own$spread, weights = own$weights), relinked = TRUE)
  }
  kind$standardise <- function(response, scaling) {
    offset <- scaling$shift + if (is.null(response$offset)) numeric(length(response$y)) else response$offset
    list(
      y = response$y / scaling$response, weights = response$weights / scaling$weights, offset = offset / scaling$spread
    )
  }
  # Such a link reaches the end of the mean's range at a finite predictor.
  if (link$name %in% c("identity", "sqrt", if (is_share) "log")) kind["holds"] <- list(NULL)
  kind
}

#' @param signed Logical: may the mean be negative?
#' @noRd
typical_mean <- function(y, weights, is_share, signed) {
  if (is.null(weights)) weights <- rep(1, length(y))
  if (is_share) return((sum(weights * y) + 0.5) / (sum(weights) + 1))
  size <- stats::weighted.mean(abs(y), weights)
  if (size == 0) 1 / length(y) else if (signed && sum(weights * y) < 0) -size else size
}
