# What is said of a family to users and to other packages.

#' Priors in words; ?gsbps_prior has the same table
#'
#' @param names Character vector of parameters that have no formula.
#' @param prior List from `complete_prior()`.
#' @noRd
describe_family_priors <- function(names, prior) {
  by_stem <- c(
    rho = paste0("Gamma(", prior$a_rho, ", rate ", prior$b_rho, ")"), sigma = "half-Cauchy(0, 1)",
    df = "Gamma(2, rate 0.1), at least 1", shape = "1/sqrt(shape) is half-Cauchy(0, 1)", zi = "Uniform(0, 1)",
    hu = "Uniform(0, 1)", phi = "1/sqrt(phi) is half-Cauchy(0, 1)", power = "Uniform(1.01, 1.99)",
    cut = paste0("gaps: Exponential(mean 10); the cut nearest the median: ", show_normal(prior$tau))
  )
  unname(by_stem[sub("\\[.*", "", names)])
}

#' The words by which the insight package sorts models, as far as they apply
#' @noRd
family_traits <- function(model) {
  family <- model_family(model)
  zeros <- c("count", "zero_inflated")
  by_name <- list(
    poisson = c("count", "poisson"), negbin = c("count", "negbin"), zip = c(zeros, "poisson"),
    zinb = c(zeros, "negbin"), hurdle_poisson = c(zeros, "hurdle", "poisson"),
    hurdle_negbin = c(zeros, "hurdle", "negbin"),
    binomial = c("binomial", if (all(model$response$y %in% 0:1)) "bernoulli"),
    betabinomial = c("binomial", "betabinomial"), beta = "beta", gaussian = "linear", student = "linear",
    Gamma = "exponential", tweedie = "tweedie", ordinal = c("ordinal", "cumulative"), cox = c("survival", "censored")
  )
  c(by_name[[family$name]], intersect(family$link, c("logit", "probit")), if (is_censored(model)) "censored")
}
