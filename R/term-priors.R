# The priors of terms, in words.

#' @param prior List from `complete_prior()`.
#' @param theta String, the prior of the coefficients.
#' @param ... Named strings for further parts.
#' @noRd
penalty_priors <- function(term, prior, theta = "Normal(0, precision lambda)", ...) {
  c(
    theta = theta, lambda = paste0("Gamma(", prior$nu / 2, ", rate ", prior$nu / 2, " delta), at most 1e8"),
    delta = paste0("Gamma(", prior$a_delta, ", rate ", prior$b_delta, ")"), ...
  )
}

#' For a type that reports standard deviations in place of precisions
#' @noRd
scale_priors <- function(term, prior, theta, ...) {
  priors <- penalty_priors(term, prior, theta, ...)
  c(priors, sd = paste("1/sd^2 is", priors[["lambda"]]))
}
