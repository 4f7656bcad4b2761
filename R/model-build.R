# A model is a list of plain data:
#
# formula     as written, with `.` expanded and without its calling environment
# family      a key of family_table(); model_family(model) gives the functions
# published   TRUE for the paper's model: one smooth that carries the level, and no linear part
# prior       a gsbps_prior with every value set
# frame       the rows fitted, the response first; its attribute "na.action" lists the rows left out
# response    `name`, `y` (a proportion if binomial), `weights` (trials if binomial) and `offset`; NULL when absent
# offsets     the names of the frame's offset columns
# recipes     for each other column of the frame, how new data give it; `trials` is the same for cbind(); new_recipe()
# linear      the unpenalised columns; new_linear_part(). Their coefficients come first among the parameters
# terms       the penalised terms, named by label; new_term(). Each also has its `unit` (the user's theta over the
#             sampler's) and the positions of `theta` and of each hyperparameter among the parameters. The terms of
#             one call in the formula share their `source`, and have it as text in `written`.
#             Other parts are their type's own
# transfers   how draws are moved between terms that overlap; term-level.R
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
  key <- family_key(family, call[["family"]])
  family <- new_family(key)
  formula <- read_formula(explain_errors(eval(call[["formula"]], envir), "`formula` could not be evaluated"), envir)
  data <- read_data(call, envir)
  parts <- split_formula(formula, data)
  knots <- explain_errors(eval(call[["knots"]], envir), "`knots` could not be evaluated")
  parts$specifications <- with_knots(parts$specifications, knots)
  model <- read_frame(call, parts, data, envir, family$response$trials)
  model$response <- read_response(model$frame, model$offsets, family$response)
  model$formula <- detach_formula(parts$formula)
  model$family <- key
  model$published <- published || (family$published && length(model$offsets) == 0 && is_one_plain_smooth(parts))
  model$prior <- complete_prior(prior, model$published)
  model <- add_parameters(add_predictor(model, parts, family), family)
  model$transfers <- plan_transfers(model)
  report_vague_levels(model)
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

add_predictor <- function(model, parts, family) {
  response <- model$response
  used <- used_rows(model)
  for (linear in c(list(parts$linear), lapply(parts$specifications, `[[`, "design_terms"))) {
    model$frame <- prepare_linear_columns(model$frame, linear, names(by_variables(parts$specifications)))
  }
  model$terms <- add_group_carriers(build_terms(parts$specifications, model), model$frame)
  linear <- if (!model$published) linear_formula(parts, carried_by_groups(model$terms))
  model$linear <- new_linear_part(linear, model$frame, used, model$terms)
  model$scaling <- family$response$measure(
    response$y[used], response$weights[used], response$offset[used], any(model$linear$constant), response$name
  )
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
  c(
    list(family = model$family),
    model_family(model)$response$standardise(model$response, model$scaling),
    list(
      columns = sampler_columns(model, term_frame(model)),
      terms = lapply(unname(model$terms), function(term) term_type(term)$input(term, term_frame(model, term))),
      prior = unlist(model$prior[c("a_delta", "b_delta", "nu", "a_rho", "b_rho", "epsilon", "tau")])
    ),
    if (is_composite(model)) list(composite = composite_input(model))
  )
}
