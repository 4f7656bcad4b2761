# Every family is one entry of this table: a link, a kind of response and a distribution. All other code reaches it
# through the functions of new_family(). A model stores only its entry's key, by which Java knows the family too, and
# its `link` if that is not the entry's own.

family_table <- function() {
  for_counts <- c("identity", "sqrt")
  for_shares <- c("probit", "cloglog", "cauchit")
  for_reals <- c("log", "inverse")
  list(
    Poisson = published_family("poisson", log_link, count_response, poisson_distribution, for_counts),
    NegativeBinomial = published_family("negbin", log_link, count_response, negbin_distribution, for_counts),
    ZeroInflatedPoisson = family_entry("zip", log_link, count_response, zip_distribution),
    ZeroInflatedNegativeBinomial = general_family("zinb", log_link, count_response, zinb_distribution),
    HurdlePoisson = general_family("hurdle_poisson", log_link, hurdle_response, hurdle_poisson_distribution),
    HurdleNegativeBinomial = general_family("hurdle_negbin", log_link, hurdle_response, hurdle_negbin_distribution),
    BinomialLogit = published_family(
      "binomial", logit_link, binomial_response, binomial_distribution, c("cauchit", "log", "identity")
    ),
    BinomialProbit = published_family("binomial", probit_link, binomial_response, binomial_distribution),
    BinomialCloglog = published_family("binomial", cloglog_link, binomial_response, binomial_distribution),
    BetaBinomial = general_family(
      "betabinomial", logit_link, clustered_response, betabinomial_distribution, for_shares
    ),
    Beta = general_family("beta", logit_link, share_response, beta_distribution, for_shares),
    Gaussian = family_entry("gaussian", identity_link, real_response, gaussian_distribution, for_reals),
    Student = family_entry("student", identity_link, robust_response, student_distribution, for_reals),
    Gamma = family_entry("Gamma", log_link, positive_response, gamma_distribution, c("identity", "inverse")),
    Tweedie = family_entry("tweedie", log_link, amount_response, tweedie_distribution),
    Ordinal = family_entry("ordinal", cumulative_link, ordinal_response, ordinal_distribution),
    Hazard = family_entry("cox", hazard_link, survival_response, hazard_distribution),
    # Users who name a family and a link get the first entry that has them, so not these.
    MgcvHazard = family_entry("cox", hazard_link, mgcv_survival_response, mgcv_hazard_distribution),
    NegativeBinomialTotal = family_entry("negbin", log_link, total_response, negbin_total_distribution)
  )
}

#' @param name String, as users write it. A name's first entry gives its default link.
#' @param link,response,distribution Functions that return `new_link()`, `response_kind()` and a distribution; see
#'   family-distributions.R.
#' @param other_links Character vector of names of `link_table()`.
#' @param published Logical: is one plain smooth with this family the paper's model?
#' @param general Logical: is its Java class only a `Distribution`, and no `Family`?
#' @noRd
family_entry <- function(name, link, response, distribution, other_links = NULL, published = FALSE, general = FALSE) {
  as.list(environment())
}

published_family <- function(...) {
  family_entry(..., published = TRUE)
}

general_family <- function(...) {
  family_entry(..., general = TRUE)
}

#' @param model A model, or the view of a further predictor; see model-predictors.R.
#' @noRd
model_family <- function(model) {
  if (is.null(model[["predicted"]])) return(new_family(model$family, model[["link"]], model$response))
  bounds <- c(new_family(model$family)$parameters, list(baseline = c(0, Inf)))[[model$predicted]]
  name <- function(model) model$predicted
  kind <- response_kind("parameter", NULL, subject = name, label = name, marks = "none")
  assemble_family(list(name = model$predicted), list(parameters = list()), parameter_link(bounds), kind)
}

#' A family's functions
#'
#' Each works element by element, with R's recycling, on the user's scale. `eta` is the linear predictor, `y` the
#' response (a proportion if binomial), `weights` the prior weights (trials if binomial) and `parameters` a named
#' list such as `list(rho = )`. When `eta` is a matrix of draws by rows, give one value a draw in `parameters`, or a
#' matrix like `eta`, and repeat `y` and `weights` with `each = nrow(eta)`; the result has the shape of `eta`.
#'
#' * `mean(eta, parameters)`. If `shifted`, that is the inverse link of `link_of_mean(eta, parameters)`, which differs
#'   from `eta` by a constant
#' * `variance(eta, weights, parameters)` and `random(eta, weights, parameters)`
#' * `log_density(y, eta, weights, parameters)`: a row's log likelihood, 0 if its weight is 0
#' * `saturated(y, weights, parameters)`: the same for a perfect fit; NULL if there is none
#' * `cdf(y, eta, weights, parameters, strict = FALSE)`: P(Y <= y), or P(Y < y) if `strict`
#' * `log_between(lower, upper, eta, weights, parameters)`: a censored row's log likelihood, if `censorable`
#'
#' @param key String, a name of `family_table()`.
#' @param link NULL, or a name of `link_table()`.
#' @param response NULL, or a model's.
#' @return A list of those functions and
#'   * `name` and `link` (strings, only to be shown), `published`, `general`, `discrete` and `response` (the kind)
#'   * `linear`: is the mean the linear predictor itself?
#'   * `inverse`, `glm_link`, `link_label` and `without_offset`; see `new_link()`
#'   * `parameters` (a named list of each one's lowest and highest value) and `units(scaling)`, each one's value on
#'     the user's scale over that on the sampler's
#'   * `scales`: the `mean`, the `response` and perhaps more that can be predicted. Each is the increasing function
#'     `back` of its `value(eta, parameters)`, a scale on which a band may be widened
#'   * `mean_link`: the link's name, if its inverse alone turns `eta` into the response's mean; else NULL
#'   * `describe_priors(names, prior)` and `traits(model)`; see family-descriptions.R
#'   * `in_mean`, `typical`, `prior`, `to_user`, `to_sampler`, `is_scalable` and `input`, as the distribution has them
#' @noRd
new_family <- function(key, link = NULL, response = NULL) {
  entry <- family_table()[[key]]
  law <- entry$distribution()
  if (!is.null(law$for_response)) {
    own <- law$for_response(response)
    law[names(own)] <- own
  }
  if (is.null(link)) return(assemble_family(entry, law, entry$link(), entry$response()))
  link <- link_table()[[link]]()
  entry[c("published", "general")] <- list(FALSE, TRUE)
  assemble_family(entry, law, link, relinked_response(entry$response(), link))
}

#' @param entry,law,link,response Lists: an entry of the table, and what its functions return.
#' @noRd
assemble_family <- function(entry, law, link, response) {
  shifted <- is.null(law[["mean"]])
  link_of_mean <- if (is.null(law$link_of_mean)) function(eta, parameters) eta else law$link_of_mean
  mean <- function(eta, parameters) {
    if (!shifted) return(shaped(law$mean(link$inverse$value(eta), parameters), eta))
    link$inverse$value(link_of_mean(eta, parameters))
  }
  on_link <- shifted && link$increasing
  of_mean <- if (on_link) list(value = link_of_mean, back = link$inverse$value) else list(value = mean, back = identity)
  passed_on <- c("parameters", "in_mean", "typical", "prior", "to_user", "to_sampler", "is_scalable", "input")
  c(
    list(
      scales = utils::modifyList(list(mean = of_mean, response = of_mean), as.list(law$scales)),
      name = entry$name, link = link$name, published = entry$published, general = entry$general,
      discrete = response$discrete, response = response, linear = link$linear && is.null(law$link_of_mean),
      inverse = link$inverse, glm_link = link$glm, link_label = link$label,
      without_offset = link$without_offset, units = function(scaling) parameter_units(law, scaling), mean = mean,
      shifted = shifted, link_of_mean = link_of_mean, censorable = !is.null(law$log_tail),
      mean_link = if (all(on_link, link$is_standard, is.null(law$link_of_mean), is.null(law$scales))) link$name,
      describe_priors = describe_family_priors, traits = family_traits
    ),
    law[intersect(passed_on, names(law))],
    row_functions(law, link, response)
  )
}

parameter_units <- function(law, scaling) {
  units <- vapply(law$parameters, function(bounds) 1, 0)
  own <- if (!is.null(law$units)) law$units(scaling)
  unname(replace(units, names(own), own))
}

#' The family as `glm()` has it, or else as an object with the same functions of its link
#'
#' @param family List from `new_family()`.
#' @noRd
as_glm_family <- function(family) {
  if (family$name %in% getNamespaceExports("stats")) return(getExportedValue("stats", family$name)(family$glm_link))
  link <- family$glm_link[c("linkfun", "linkinv", "mu.eta", "valideta")]
  structure(c(list(family = family$name, link = family$link), link), class = "family")
}

#' The names of the families that have a parameter
#'
#' @param parameter String.
#' @noRd
families_with <- function(parameter) {
  owners <- Filter(function(entry) parameter %in% names(entry$distribution()$parameters), family_table())
  unique(vapply(owners, `[[`, "", "name"))
}
