# A fit is a coda mcmc.list of plain data. All else that it knows is in its attribute "gsbps".

# Raise this when a release stores something that earlier releases would misread.
fit_format <- 2L

#' Assemble a fit
#'
#' @param chains List of `mcmc` matrices on the user's scale.
#' @param info List with `call`, `model`, `settings`, `state` (one numeric vector a chain), `log_posterior` (a matrix
#'   of draws by chains), `diagnostics` (a matrix of parameters by `rhat`, `ess_bulk`, `ess_tail`), `may_miss_modes`
#'   (logical) and whatever a subclass adds.
#' @param class Character vector.
#' @noRd
new_fit <- function(chains, info, class = c("gsbps", "mcmc.list")) {
  info$format <- fit_format
  attributes(chains) <- list(gsbps = info, class = class)
  chains
}

#' All that a fit knows beside its draws; see `new_fit()`
#'
#' @param name String, the argument's name for the error if `fit` is not a fit.
#' @noRd
fit_info <- function(fit, name = "fit") {
  info <- attr(fit, "gsbps", exact = TRUE)
  if (!(inherits(fit, "gsbps") && is.list(info) && is_number(info$format))) {
    stop_argument(name, "a whole fit from gsbps_fit() or a relative (subsets and windows keep only the draws)", fit)
  }
  if (info$format > fit_format) {
    stop_gsbps(
      "This fit was saved by a newer gsbps: its format is ", info$format, ", and this release reads formats up to ",
      fit_format, ". Update gsbps to use it.",
      class = "gsbps_format_error"
    )
  }
  if (info$format == 1) upgrade_format_1(info) else info
}

#' In format 1 the draws of a centred smooth sum to zero, as the sampler made them, and further ones must do so too.
#' Each fit holds its own `epsilon`.
#'
#' @param info List; see `new_fit()`.
#' @noRd
upgrade_format_1 <- function(info) {
  info$model$transfers <- list()
  info$model$terms[] <- lapply(info$model$terms, with_even_centring)
  replace(info, "format", 2L)
}

fit_model <- function(fit) {
  fit_info(fit)$model
}

#' The draws as one matrix of draws by parameters, chain after chain
#'
#' @param columns Character, integer or logical index of parameters; NULL for all.
#' @noRd
pooled_draws <- function(fit, columns = NULL) {
  fit_info(fit)
  if (is.null(columns)) columns <- TRUE
  pieces <- lapply(unclass(fit), function(chain) .subset(chain, TRUE, columns, drop = FALSE))
  if (length(pieces) == 1) pieces[[1]] else do.call(rbind, unname(pieces))
}

draw_count <- function(fit) {
  sum(vapply(unclass(fit), NROW, 0L))
}

#' The draws of the family's parameters, as the named list that a family's functions take
#' @noRd
family_draws <- function(fit) {
  lapply(fit_model(fit)$parameters$family, function(position) c(pooled_draws(fit, position)))
}

fit_seed <- function(fit) {
  derive_seed(0, sprintf("%a", .subset2(fit, 1)[[1]]))
}
