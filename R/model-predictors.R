# Further predictors. `model$predictors` is NULL, or has an element for each parameter of the family that has a formula,
# and for a baseline hazard. Each holds the parts in which it differs from the first predictor: `formula`, `offsets`,
# `offset`, `prior`, `linear`, `terms`, `scaling` and `transfers`, and for a baseline its own `frame`.
#
# Its view is the model with those parts in place of the first predictor's, and the parameter's name in `predicted`.
# What is written for one predictor works on a view, whose "response" is the parameter.

#' @param name String, a name of `model$predictors`.
#' @noRd
predictor_model <- function(model, name) {
  own <- model$predictors[[name]]
  model[names(own)] <- own
  model[c("predictors", "predicted", "offset")] <- list(NULL, name, NULL)
  weights <- if (is.null(own$frame)) model$response$weights
  model$response <- list(name = name, weights = weights, offset = own[["offset"]])
  model$parameters$family <- model$parameters$family[0]
  model
}

#' The model and the views of its further predictors, in the sampler's order
#'
#' @param names Character vector of those that are wanted.
#' @param baseline Logical: include a baseline hazard, whose rows are not the data's?
#' @noRd
predictor_models <- function(model, names = base::names(model$predictors), baseline = TRUE) {
  wanted <- setdiff(intersect(base::names(model$predictors), names), if (!baseline) "baseline")
  c(list(model), lapply(stats::setNames(nm = wanted), predictor_model, model = model))
}

#' A fit with another model, such as a view. It serves for predictions alone
#' @noRd
with_model <- function(fit, model) {
  `attr<-`(fit, "gsbps", replace(fit_info(fit), "model", list(model)))
}

predictor_fit <- function(fit, name) {
  with_model(fit, predictor_model(fit_model(fit), name))
}

#' Labels of terms as they are shown beside those of other predictors
#'
#' @param view An element of `predictor_models()`.
#' @noRd
full_labels <- function(view, labels = names(view$terms)) {
  if (is.null(view[["predicted"]])) labels else paste0(view$predicted, ": ", labels, recycle0 = TRUE)
}

#' The penalised terms of all predictors, named by their full labels
#'
#' @param ... Passed to `predictor_models()`.
#' @noRd
all_terms <- function(model, ...) {
  if (is.null(model$predictors)) return(model$terms)
  named <- lapply(unname(predictor_models(model, ...)), function(view) stats::setNames(view$terms, full_labels(view)))
  as.list(unlist(named, recursive = FALSE))
}

#' Build the `terms` and the `linear` part of a model or a view
#'
#' @param parts List from `split_formula()`.
#' @noRd
add_terms <- function(model, parts) {
  for (linear in c(list(parts$linear), lapply(parts$specifications, `[[`, "design_terms"))) {
    model$frame <- prepare_linear_columns(model$frame, linear, names(by_variables(parts$specifications)))
  }
  model$terms <- add_group_carriers(build_terms(parts$specifications, model), model$frame)
  linear <- if (!model$published) linear_formula(parts, carried_by_groups(model$terms))
  model$linear <- new_linear_part(linear, model$frame, used_rows(model), model$terms)
  model
}

# A curve may stray this many times as far as the intercept.
curve_prior_width <- 4

#' Data can push a probability to 0, `rho` to infinity, or the hazard before the first event and after the last to 0,
#' with no end. So these coefficients' priors are not vague
#' @noRd
further_prior <- function(prior) {
  utils::modifyList(prior, list(tau = 1 / (curve_prior_width * prior$parameter_sd)^2))
}

#' @param name String, the parameter.
#' @noRd
add_further_predictor <- function(model, name, parts) {
  tau <- 1 / model$prior$parameter_sd^2
  offsets <- offset_names(parts)
  model$predictors[[name]] <- list(
    formula = detach_formula(parts$formula), offsets = offsets, offset = total_offset(model$frame, offsets),
    prior = further_prior(model$prior)
  )
  view <- add_terms(predictor_model(model, name), parts)
  if (length(view$linear$names) + length(view$terms) == 0) {
    stop_gsbps("The formula for ", quoted(name), " must have a term or an intercept to estimate.")
  }
  for (i in seq_along(view$terms)) view$terms[[i]]$name <- paste0(name, "_", view$terms[[i]]$name)
  model$frame <- view$frame
  model$predictors[[name]][c("linear", "terms")] <- list(c(view$linear, tau = tau), view$terms)
  model
}

#' A further predictor is centred on a typical value of its parameter, in the unit that the sampler gives that
#'
#' @param family List from `new_family()`.
#' @noRd
scale_further_predictors <- function(model, family) {
  units <- stats::setNames(family$units(model$scaling), names(family$parameters))
  for (name in names(model$predictors)) {
    own <- model$predictors[[name]]
    typical <- sum(family$typical[names(family$typical) == name]) + log(units[[name]])
    centre <- if (is.null(own[["offset"]])) 0 else mean(own[["offset"]][used_rows(model)])
    shift <- if (any(own$linear$constant)) typical - centre else 0
    model$predictors[[name]]$scaling <- new_scaling(shift, offset = log(units[[name]]) - shift)
  }
  model
}

#' What Java reads of a further predictor
#'
#' @param view From `predictor_model()`.
#' @noRd
further_input <- function(view) {
  offset <- if (is.null(view$response$offset)) numeric(nrow(view$frame)) else view$response$offset
  c(
    list(offset = offset - view$scaling$offset, tau = c(linear_precision(view), view$prior$tau)),
    design_input(view)
  )
}

linear_precision <- function(model) {
  c(model$linear[["tau"]], model$prior$tau)[1]
}

design_input <- function(model) {
  list(
    columns = sampler_columns(model, term_frame(model)),
    terms = lapply(unname(model$terms), function(term) term_type(term)$input(term, term_frame(model, term)))
  )
}
