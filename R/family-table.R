# Every family is one entry of this table: a link, a kind of response and a distribution. All other code reaches it
# through the functions of new_family(). A model stores only its entry's key, by which Java knows the family too.

family_table <- function() {
  list(
    Poisson = published_family("poisson", log_link, count_response, poisson_distribution),
    NegativeBinomial = published_family("negbin", log_link, count_response, negbin_distribution),
    ZeroInflatedPoisson = family_entry("zip", log_link, count_response, zip_distribution),
    BinomialLogit = published_family("binomial", logit_link, binomial_response, binomial_distribution),
    BinomialProbit = published_family("binomial", probit_link, binomial_response, binomial_distribution),
    BinomialCloglog = published_family("binomial", cloglog_link, binomial_response, binomial_distribution),
    Gaussian = family_entry("gaussian", identity_link, real_response, gaussian_distribution),
    Student = family_entry("student", identity_link, robust_response, student_distribution),
    Gamma = family_entry("Gamma", log_link, positive_response, gamma_distribution),
    # For the latent model of Rt. Users who name this family and link get the first entry that has them.
    NegativeBinomialTotal = family_entry("negbin", log_link, total_response, negbin_total_distribution)
  )
}

#' @param name String, as users write it. A name's first entry gives its default link.
#' @param link,response,distribution Functions that return `new_link()`, `response_kind()` and a distribution; see
#'   family-distributions.R.
#' @param published Logical: is one plain smooth with this family the paper's model?
#' @noRd
family_entry <- function(name, link, response, distribution, published = FALSE) {
  list(name = name, link = link, response = response, distribution = distribution, published = published)
}

published_family <- function(...) {
  family_entry(..., published = TRUE)
}

model_family <- function(model) {
  new_family(model$family)
}

#' A family's functions
#'
#' Each works element by element, with R's recycling, on the user's scale. `eta` is the linear predictor, `y` the
#' response (a proportion if binomial), `weights` the prior weights (trials if binomial) and `parameters` a named
#' list such as `list(rho = )`. When `eta` is a matrix of draws by rows, give one value a draw in `parameters` and
#' repeat `y` and `weights` with `each = nrow(eta)`; the result has the shape of `eta`.
#'
#' * `mean(eta, parameters)`, and `link_of_mean(eta, parameters)`, which is `eta` unless zeros are inflated
#' * `variance(eta, weights, parameters)` and `random(eta, weights, parameters)`
#' * `log_density(y, eta, weights, parameters)`: a row's log likelihood, 0 if its weight is 0
#' * `cdf(y, eta, weights, parameters, strict = FALSE)`: P(Y <= y), or P(Y < y) if `strict`
#'
#' @param key String, a name of `family_table()`.
#' @return A list of those functions and
#'   * `name` and `link` (strings, only to be shown), `published`, `discrete` and `response` (the kind)
#'   * `linear`: is the mean the linear predictor itself?
#'   * `inverse`, `glm_link`, `link_label` and `without_offset`; see `new_link()`
#'   * `parameters` (a named list of each one's lowest and highest value) and `units(scaling)`, each one's value on
#'     the user's scale over that on the sampler's
#' @noRd
new_family <- function(key) {
  entry <- family_table()[[key]]
  law <- entry$distribution()
  link <- entry$link()
  inverse <- link$inverse
  response <- entry$response()
  link_of_mean <- if (is.null(law$link_of_mean)) function(eta, parameters) eta else law$link_of_mean
  # A row of weight 0 is no evidence, but it still has a distribution to predict from.
  usable <- function(weights) weights + (weights == 0)
  shaped <- function(values, eta) if (length(values) == length(eta)) `dim<-`(values, dim(eta)) else values
  list(
    name = entry$name, link = link$name, published = entry$published, discrete = response$discrete,
    response = response, linear = link$linear && is.null(law$link_of_mean), inverse = inverse, glm_link = link$glm,
    link_label = link$label, without_offset = link$without_offset, parameters = law$parameters,
    units = function(scaling) parameter_units(law, scaling), link_of_mean = link_of_mean,
    mean = function(eta, parameters) inverse$value(link_of_mean(eta, parameters)),
    variance = function(eta, weights, parameters) {
      shaped(law$variance(inverse$value(eta), usable(weights), parameters) + numeric(length(eta)), eta)
    },
    log_density = function(y, eta, weights, parameters) {
      values <- law$log_density(y, inverse$value(eta), usable(weights), parameters)
      shaped(replace(values, weights == 0, 0), eta)
    },
    cdf = function(y, eta, weights, parameters, strict = FALSE) {
      shaped(law$cdf(y, inverse$value(eta), usable(weights), parameters, strict), eta)
    },
    random = function(eta, weights, parameters) {
      mu <- pmin(inverse$value(eta), largest_simulated_mean)
      shaped(as.numeric(law$random(length(eta), mu, usable(weights), parameters)), eta)
    }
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

# R's generators give NA once a mean, or its product with a random factor, overflows.
largest_simulated_mean <- 1e250

# From the `family` argument, in any of its spellings, to a key of family_table().

#' @param family A string, a family object or a function that returns one; possibly an unevaluated promise.
#' @param written The argument's expression, so that `negbin` and `negbin()` work although no such function exists.
#' @noRd
family_key <- function(family, written = NULL) {
  family <- tryCatch(if (is.function(family)) family() else family, error = function(error) {
    if (is.call(written) && length(written) == 1) written <- written[[1]]
    if (is.symbol(written)) return(as.character(written))
    stop_gsbps("`family` could not be evaluated: ", conditionMessage(error), ". ", supported_families())
  })
  if (inherits(family, "family")) return(find_family(family$family, family$link))
  if (!(is.character(family) && length(family) == 1 && !is.na(family))) {
    stop_argument("family", "a name such as \"negbin\" or a family such as binomial(\"probit\")", family)
  }
  find_family(family)
}

#' @param name String.
#' @param link String, or NULL for the family's first link.
#' @noRd
find_family <- function(name, link = NULL) {
  table <- family_table()
  names <- vapply(table, `[[`, "", "name")
  plain <- gsub("[ ._-]", "", tolower(name))
  links <- link_names(Filter(function(entry) plain %in% c(tolower(entry$name), entry$distribution()$synonyms), table))
  if (length(links) == 0) {
    stop_gsbps(
      "`family` ", show_values(name), " is not supported. ", family_advice(plain, unique(names)), supported_families()
    )
  }
  if (is.null(link)) link <- links[[1]]
  if (!link[1] %in% links) {
    stop_gsbps(
      "`family` ", show_values(name), " is not supported with the link ", show_values(link), ". Write `link = ",
      show_values(links[[1]]), "`. ", supported_families()
    )
  }
  names(links)[match(link[1], links)]
}

link_names <- function(entries) {
  vapply(entries, function(entry) entry$link()$name, "")
}

family_advice <- function(plain, names) {
  if (plain == "quasipoisson" || startsWith(plain, "negativebinomial")) {
    return("Write \"negbin\", which estimates the overdispersion. ")
  }
  if (plain == "quasibinomial") return("For overdispersed proportions, add re() with one level for each row. ")
  meant <- closest_name(plain, names)
  if (!is.null(meant)) paste0("Write ", show_values(meant), ". ")
}

supported_families <- function() {
  table <- family_table()
  names <- vapply(table, `[[`, "", "name")
  links <- lapply(split(link_names(table), factor(names, unique(names))), unique)
  paste0("The families and their links are ", toString(paste0(names(links), " (", lapply(links, toString), ")")), ".")
}
