# One contract for every type of term, on the terms of the saved fits, which hold every type.

saved <- list.files(test_path("fixtures", paste0("format-", fit_format)), "[.]rds$", full.names = TRUE)
fits <- Filter(function(fit) inherits(fit, "gsbps"), lapply(saved, function(file) readRDS(file)$fit))

test_that("a term's effect is its design times its coefficients, and its draws meet its constraint once undone", {
  for (fit in fits) {
    model <- fit_model(fit)
    as_sampled <- centre_as_sampler(model, standardise_parameters(model, pooled_draws(fit)[1, ]))
    only_levels_moved <- length(model$transfers) == length(Filter(is_centred, model$terms))
    for (term in model$terms) {
      type <- term_type(term)
      draws <- term_draws(fit, term)
      effect <- type$effect(term, draws, model$frame, identity)(seq_len(nrow(model$frame)), 0)
      expect_equal(effect, tcrossprod(draws$theta, as.matrix(type$design(term, model$frame))), ignore_attr = TRUE)
      if (only_levels_moved) expect_lt(abs(sum(type$constraint(term) * as_sampled[term$theta])), 1e-8)
    }
  }
})

test_that("each parameter has one owner, and each hyperparameter stays within its bounds", {
  for (fit in fits) {
    model <- fit_model(fit)
    # An ordinal model's first cut stands in the intercept's place.
    own <- model$parameters$family[!model$parameters$family %in% hidden_positions(model)]
    positions <- c(coefficient_positions(model), hyperparameter_positions(all_terms(model)), own)
    expect_equal(sort(unname(positions)), seq_along(parameter_names(model)))
    expect_no_error(check_init_bounds(model, pooled_draws(fit)[1, ]))
  }
})

# Random slopes in two covariates: only what a type must have, and hyperparameters of its own.
slope_type <- function() {
  new_term_type(
    constructor = function(x, z) new_specification("slopes", list(substitute(x), substitute(z))),
    build = function(specification, model) {
      variables <- vapply(specification$variables, variable_name, "")
      list(new_term("slopes", paste(variables, collapse = ","), variables, variables))
    },
    input = nothing,
    design = function(term, frame) Matrix::Matrix(as.matrix(frame[term$variable]), sparse = TRUE, doDiag = FALSE),
    hyperparameters = function(term) {
      list(lambda = new_hyperparameter(c(0, Inf), index = 1:2), phi = new_hyperparameter(c(-1, 1)))
    }
  )
}

local_slope_type <- function(envir = parent.frame()) {
  original <- term_types
  utils::assignInNamespace("term_types", function() c(original(), slopes = slope_type), "gsbps")
  withr::defer(utils::assignInNamespace("term_types", original, "gsbps"), envir)
}

test_that("a type with the defaults, two covariates and its own hyperparameters needs nothing of other files", {
  local_slope_type()
  data <- mixed_data()
  model <- model_of(y ~ slopes(u, x) + ps(x, k = 4), data)
  expect_identical(
    parameter_names(model)[-(4:7)],
    c("(Intercept)", "theta_u,x[u]", "theta_u,x[x]", "lambda_u,x[1]", "lambda_u,x[2]", "phi_u,x", "lambda_x", "delta_x")
  )
  expect_identical(which(to_sampler_scale(model, list(lambda = 5)) == 5), c(8L, 9L, 11L), ignore_attr = TRUE)
  expect_refusal(to_sampler_scale(model, list(phi = 2)), "above -1 and at most 1")

  fit <- invented_fit(model)
  new <- data.frame(u = c(0.2, 0.9), x = c(3, 4))
  expect_equal(predict(fit, new, type = "terms")[, "slopes(u,x)"], c(as.matrix(new) %*% coef(fit)[2:3]))
  squared <- invented_fit(model_of(y ~ slopes(u, I(x^2)) + ps(x, k = 4), data))
  expect_refusal(predict(squared, deriv = 1), "cannot follow `I")
  expect_identical(with(hyperparameter_draws(fit), colnames(draws)[listed]), parameter_names(model)[8:12])
  expect_named(effective_df(fit), c("slopes(u,x)", "ps(x)", "total"))
  expect_named(plot_panels(fit, "terms"), c("slopes(u,x)", "ps(x)"))
})
