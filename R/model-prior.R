#' Priors of a fit
#'
#' The defaults suit most data, and nothing needs to be set.
#'
#' Each smooth and each random effect has a precision \eqn{\lambda} (see [gsbps_formula] for terms with several), with
#' \eqn{\lambda \mid \delta \sim Gamma(\nu/2, \nu\delta/2)} and \eqn{\delta \sim Gamma(a_\delta, b_\delta)} (shape and
#' rate), cut off at \eqn{\lambda \le 10^8}. The default depends on the model:
#'
#' | Model | `a_delta`, `b_delta` | `nu` | Meaning | `epsilon` |
#' |---|---|---|---|---|
#' | One plain [ps()], no offset; Poisson, binomial or negative binomial | 1e-4 | 2 | flat in log(lambda) | 1e-6 |
#' | Any other | 0.5 | 1 | 1/sqrt(lambda) is half-Cauchy(0, 1) | 0 |
#'
#' The first row needs a single formula and the family's default link, or the binomial's probit or cloglog.
#'
#' With `epsilon > 0` a smooth's coefficients have the precision \eqn{\lambda (D'D + \epsilon I)}, where \eqn{D} takes
#' differences. With `epsilon = 0` they have \eqn{\lambda D'D + \tau I}, and their density holds \eqn{\lambda} to the
#' power of half the rank of \eqn{D}. A slope, which differences of order 2 do not see, then has the vague prior of a
#' linear term, however smooth the curve is.
#'
#' @section Weak curves in the paper's model:
#' The first row is the prior of Gressani and Eilers (2024). It suits curves that the data show clearly. It
#' oversmooths a weak one: \eqn{\lambda} multiplies `epsilon`, which favours large values, and those flatten the curve
#' and pull it towards 0 on the scale of the link. The band is then too narrow. For a weak curve, write
#'
#' ```r
#' prior = gsbps_prior(a_delta = 0.5, b_delta = 0.5, nu = 1, epsilon = 0)
#' ```
#'
#' @section Other parameters:
#' Priors apply to standardised data, so units never change a fit: a continuous response, the columns of linear terms
#' and a numeric `by` are scaled inside. Coefficients and `sigma` are reported on your scale; `lambda`, `delta` and
#' `omega` stay free of units. The exception is a Tweedie response, which is not scaled if `power` has a formula, or
#' `phi` has one without an intercept. A parameter of [gsbps_family] that has no formula has this prior:
#'
#' | Family | Parameter | Prior |
#' |---|---|---|
#' | `"negbin"`, `"zinb"`, `"hurdle_negbin"` | `rho` | Gamma(`a_rho`, rate `b_rho`) |
#' | `gaussian()`, `"student"` | `sigma` | half-Cauchy(0, 1) on the standardised response |
#' | `"student"` | `df` | Gamma(2, rate 0.1), at least 1 |
#' | `Gamma()` | `shape` | 1/sqrt(shape) is half-Cauchy(0, 1) |
#' | `"zip"`, `"zinb"`, the hurdles | `zi`, `hu` | uniform |
#' | `"beta"`, `"betabinomial"` | `phi` | 1/sqrt(phi) is half-Cauchy(0, 1) |
#' | `"tweedie"` | `phi` | 1/sqrt(phi) is half-Cauchy(0, 1) on the standardised response |
#' | `"tweedie"` | `power` | uniform from 1.01 to 1.99 |
#' | `"ordinal"` | the gaps between cuts | exponential, with mean 10 |
#' | `"ordinal"` | the cut nearest the median | that of an intercept |
#' | `"cox"` | the log baseline hazard | those of an intercept, and of a smooth in a further formula |
#'
#' `rho`, `shape`, `phi` and the standardised `sigma` have a floor of 1e-8, where a perfect fit or all-zero counts would
#' otherwise send them to 0. They are sampled as `log(value - 1e-8)`, and their priors are cut off at the floor.
#'
#' @section A parameter with a formula:
#' Data can push a probability towards 0, or `rho` towards infinity, without end. So in a further formula, the prior
#' of each standardised linear coefficient is not vague but normal, with the standard deviation `parameter_sd` on the
#' scale of the link. It replaces the prior in the table above. Smooths and random terms have their usual priors, with
#' `1 / (4 * parameter_sd)^2` in place of `tau`. The intercept's prior is centred where the parameter is:
#'
#' | Parameter | Centre |
#' |---|---|
#' | `sigma`, and the Tweedie `phi` | 1 on the standardised response |
#' | `rho` | 1 |
#' | `shape` | 5 |
#' | `df`, and `phi` of the beta families | 10 |
#' | `zi`, `hu` | 0.5 |
#' | `power` | 1.5 |
#'
#' @section Adaptive smooths:
#' In `ps(x, adaptive = TRUE)` the penalty \eqn{D'D} becomes \eqn{D' \Omega D}, with a weight `omega` for each
#' difference on the diagonal of \eqn{\Omega}. A weight is a product of factors. One is its own, and allows a jump. Four
#' more allow a rough or a smooth stretch: the differences are cut into 2, 3, 5 and 8 runs of nearly equal length, and
#' each run, or region, shares a factor.
#'
#' The joint prior is the factors' Gamma densities, each of mean 1, times the coefficients' density. That density is
#' normalised by the square root of the product of the weights, and not by the determinant of its precision. With
#' `epsilon = 0` and no cycle the two agree but for `tau`: the factors are then independent Gamma variables and, given
#' `lambda` and its regions' factors, a difference is Student t with `adaptive_df` degrees of freedom. With
#' `epsilon > 0`, as in [gsbps_rt()], or with `cyclic = TRUE`, that holds only roughly.
#'
#' An adaptive smooth needs a `k` large enough for its sharpest feature, often 40 or more.
#'
#' @param a_delta,b_delta Positive numbers, the shape and rate of the prior of \eqn{\delta}; `NULL` for the model's
#'   default.
#' @param nu Positive number, the degrees of freedom of the prior of \eqn{\lambda}; `NULL` for the model's default.
#' @param a_rho,b_rho Positive numbers, the shape and rate of the Gamma prior of the negative binomial's `rho`. The
#'   variance of a count is \eqn{\mu + \mu^2/\rho}. Under `"hurdle_negbin"` they are 0.5 and 0.01 unless you give
#'   them, because its likelihood stays level as `rho` and \eqn{\mu} fall together.
#' @param epsilon Number, 0 or more, added to the diagonal of a smooth's penalty; `NULL` for the model's default.
#' @param tau Positive number, the precision of the normal prior of each standardised linear coefficient, and with
#'   `epsilon = 0` of each coefficient of a smooth.
#' @param adaptive_df Positive number, twice the shape of the factor that each difference of an adaptive smooth has
#'   to itself. Smaller values allow sharper jumps.
#' @param adaptive_shape Positive number, the shape of the factors that a region of an adaptive smooth shares. Smaller
#'   values let smoothness vary more from region to region, and `Inf` turns regions off.
#' @param parameter_sd Positive number, the prior standard deviation of each standardised linear coefficient in the
#'   formula of a parameter such as `sigma` or `zi`.
#' @param ... Not used: a misspelt argument is an error.
#' @return A list of class `gsbps_prior` with the values that were given, for the `prior` argument of [gsbps_fit()],
#'   [gsbps_density()] or [gsbps_rt()]. The last two have their own defaults for what is left out.
#' @inherit ps references
#' @examples
#' # The prior that EpiLPS uses for epidemic curves
#' gsbps_prior(a_delta = 10, b_delta = 10, nu = 2)
#' @export
gsbps_prior <- function(a_delta = NULL, b_delta = NULL, nu = NULL, a_rho = 1e-4, b_rho = 1e-4, epsilon = NULL,
                        tau = 1e-5, adaptive_df = 6, adaptive_shape = 3, parameter_sd = 2.5, ...) {
  check_no_extras(dot_names(...), names(formals(gsbps_prior)), "gsbps_prior")
  # Only what was given is kept, so that each model can fill in the rest with its own defaults.
  prior <- mget(prior_names()[prior_names() %in% names(match.call())])
  by_model <- vapply(prior, is.null, NA) & names(prior) %in% names(smoothing_prior(TRUE))
  prior <- prior[!by_model]
  prior[] <- Map(check_prior_constant, prior, names(prior))
  structure(prior, class = "gsbps_prior")
}

#' @param name String, an argument of `gsbps_prior()`.
#' @noRd
check_prior_constant <- function(value, name) {
  if (name == "adaptive_shape" && identical(value, Inf)) return(value)
  if (name != "epsilon") return(check_positive(value, name))
  if (!(is_number(value) && value >= 0)) stop_argument(name, "0 or a positive number", value)
  as.numeric(value)
}

#' @export
print.gsbps_prior <- function(x, ...) {
  given <- if (length(x) > 0) toString(paste(names(x), "=", vapply(x, format, ""))) else "the defaults"
  writeLines(strwrap(paste("Prior:", given), exdent = 2))
  by_model <- setdiff(prior_names(), names(x))
  if (length(by_model) > 0) writeLines(strwrap(paste("Set by the model:", toString(by_model)), exdent = 2))
  invisible(x)
}

prior_names <- function() {
  setdiff(names(formals(gsbps_prior)), "...")
}

#' @param published Logical: is this the paper's model?
#' @noRd
smoothing_prior <- function(published) {
  if (published) return(list(a_delta = 1e-4, b_delta = 1e-4, nu = 2, epsilon = 1e-6))
  list(a_delta = 0.5, b_delta = 0.5, nu = 1, epsilon = 0)
}

#' A prior with every value set
#'
#' @param prior Result of `gsbps_prior()`, a named list of its arguments, or NULL.
#' @param of_family NULL, or a named list of the family's own defaults.
#' @noRd
complete_prior <- function(prior, published, of_family = NULL) {
  if (!(is.null(prior) || (is.list(prior) && (length(prior) == 0 || all(nzchar(names_or_blanks(prior))))))) {
    stop_argument("prior", "the result of gsbps_prior()", prior)
  }
  prior <- do.call(gsbps_prior, as.list(unclass(prior)), quote = TRUE)
  defaults <- utils::modifyList(as.list(formals(gsbps_prior))[prior_names()], c(smoothing_prior(published), of_family))
  structure(utils::modifyList(defaults, unclass(prior)), class = "gsbps_prior")
}
