# A model is a list of plain data:
#
# formula     as written, with `.` expanded and without its calling environment
# family      a key of family_table(), and `link` if not its own; model_family(model) gives the functions
# published   TRUE for the paper's model: one smooth that carries the level, and no linear part
# prior       a gsbps_prior with every value set
# frame       the rows fitted, the response first; its attribute "na.action" lists the rows left out
# response    `name`, `y` (a proportion if binomial), `weights` (trials if binomial) and `offset`; NULL when absent.
#             A kind of response may add to these, as censoring adds the ends `lower` and `upper`
# offsets     the names of the frame's offset columns
# recipes     for each column of the frame, how new data give it; `trials` is the same for cbind(); new_recipe()
# inputs      NULL, or the variables that the frame holds only inside expressions; data-inputs.R
# linear      the unpenalised columns; new_linear_part(). Their coefficients come first among the parameters.
#             If the intercept is `hidden`, that is the name of the parameter in its place
# terms       the penalised terms, named by label; new_term(). Each also has its `unit` (the user's theta over the
#             sampler's) and the positions of `theta` and of each hyperparameter among the parameters. The terms of
#             one call in the formula share their `source`, and have it as text in `written`.
#             Other parts are their type's own
# transfers   how draws are moved between terms that overlap; term-level.R
# predictors  NULL, or the same again for parameters that have a formula; model-predictors.R
# baseline    NULL, or the grid of a baseline hazard; model-baseline.R
# composite   NULL, unless rows observe sums of latent means; model-composite.R
# scaling     how the sampler's scale maps to the user's; new_scaling()
# parameters  `names`, `unit` (as above) and `family`, the named positions of the family's parameters
#
# Throughout the package, `model` is such a list, `term` one of its terms, and `frame` a data frame like its own.
# Draws are on the user's scale, so the linear predictor is offset + linear_matrix() %*% beta + each term's effect.
# draws-predictor.R computes it.

#' From the arguments of `gsbps_fit()` to a checked model
#'
#' @param call The matched call, with `formula` and any of `data`, `weights`, `offset`, `subset`, `na.action` and
#'   `knots`.
#' @param envir Environment in which that call was made.
#' @param family,prior As given to `gsbps_fit()`.
#' @param published Logical: take the paper's form even if the one smooth is adaptive?
#' @noRd
new_model <- function(call, envir, family, prior, published = FALSE) {
  chosen <- choose_family(family, call[["family"]])
  family <- new_family(chosen$family, chosen[["link"]])
  formulas <- read_formulas(explain_errors(eval(call[["formula"]], envir), "`formula` could not be evaluated"), envir)
  further <- name_formulas(formulas[-1], family)
  check_no_specials(formulas[[1]], family)
  data <- read_data(call, envir)
  knots <- explain_errors(eval(call[["knots"]], envir), "`knots` could not be evaluated")
  parts <- split_formulas(formulas[[1]], further[names(further) != "baseline"], data, knots)
  model <- c(read_frame(call, parts[[1]], data, envir, family$response, parts[-1]), chosen)
  model$response <- read_response(model$frame, model$offsets, family)
  model$formula <- detach_formula(parts[[1]]$formula)
  is_plain <- family$published && length(model$offsets) + length(further) == 0 && is_one_plain_smooth(parts[[1]])
  model$published <- published || is_plain
  model$prior <- complete_prior(prior, model$published, family$prior)
  family <- model_family(model)
  model <- add_predictors(model, parts, family)
  if (family$response$has_baseline) model <- add_baseline(model, further$baseline)
  model <- add_transfers(add_parameters(model, family))
  for (view in predictor_models(model, baseline = FALSE)) report_vague_levels(view)
  warn_if_undetermined(model, family)
  model
}

#' @param parts List from `split_formula()`.
#' @noRd
is_one_plain_smooth <- function(parts) {
  if (length(parts$specifications) != 1 || length(attr(parts$linear, "term.labels")) > 0) return(FALSE)
  only <- parts$specifications[[1]]
  is.null(only$spelling$label) && term_type(only)$is_published(only)
}

#' @param parts List from `split_formulas()`.
#' @noRd
add_predictors <- function(model, parts, family) {
  hidden <- family$response$intercept
  if (!is.null(hidden)) parts[[1]]$written$intercept <- TRUE
  model <- add_terms(model, parts[[1]])
  model$linear$hidden <- hidden
  for (name in names(parts)[-1]) model <- add_further_predictor(model, name, parts[[name]])
  response <- model$response
  used <- used_rows(model)
  model$scaling <- family$response$measure(
    response$y[used], response$weights[used], response$offset[used], any(model$linear$constant), response$name
  )
  if (!is.null(family$is_scalable) && !family$is_scalable(model$predictors)) {
    model$scaling[c("shift", "response")] <- list(model$scaling$shift - log(model$scaling$response), 1)
  }
  scale_further_predictors(model, family)
}

add_transfers <- function(model) {
  transfers <- lapply(predictor_models(model, baseline = FALSE), plan_transfers)
  model$transfers <- transfers[[1]]
  for (name in names(transfers)[-1]) model$predictors[[name]]["transfers"] <- list(transfers[[name]])
  model
}

#' The transfers of a model that has its `parameters`: of levels, of trends, and then those of each type
#'
#' @param linear List; see `level_transfers()`. It can be large, so it is built only if some transfer needs it.
#' @noRd
plan_transfers <- function(model, linear = used_linear_part(model)) {
  further <- lapply(terms_by_type(model$terms), function(terms) term_type(terms[[1]])$transfers(terms, model, linear))
  c(level_transfers(model, linear), trend_transfers(model, linear), unlist(further, recursive = FALSE))
}

used_linear_part <- function(model) {
  columns <- matrix(as.numeric(unlist(sampler_columns(model))), nrow(model$frame))
  columns[!used_rows(model), ] <- 0
  list(positions = linear_positions(model), columns = columns)
}

#' The standardised model, as the flat arrays that cross to Java
#' @noRd
sampler_input <- function(model) {
  family <- model_family(model)
  c(
    list(family = model$family), family$response$standardise(model$response, model$scaling), design_input(model),
    list(
      prior = unlist(model$prior[c("a_delta", "b_delta", "nu", "a_rho", "b_rho", "epsilon", "tau")]),
      likelihood = likelihood_input(model, family), further = lapply(unname(predictor_models(model)[-1]), further_input)
    ),
    if (is_composite(model)) list(composite = composite_input(model))
  )
}

#' The `type` of likelihood, a Java class, and what it reads beside the response
#' @noRd
likelihood_input <- function(model, family) {
  if (has_baseline(model)) return(c(list(type = "HazardLikelihood"), follow_up(model)))
  own <- if (!is.null(family$input)) family$input(model)
  if (!family$general && is.null(model$predictors) && !is_censored(model)) return(c(list(type = "RowLikelihood"), own))
  scaling <- model$scaling
  ends <- lapply(model$response[if (is_censored(model)) c("lower", "upper")], function(end) {
    family$response$standardise(replace(model$response, "y", list(end)), scaling)$y
  })
  link <- if (isTRUE(scaling$relinked)) list(name = family$link, spread = scaling$spread, divisor = scaling$response)
  predicted <- match(names(model$predictors), names(family$parameters)) - 1
  c(list(type = "DistributionalLikelihood", predicted = predicted), if (!is.null(link)) list(link = link), ends, own)
}
