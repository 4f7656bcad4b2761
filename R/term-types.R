# The penalised terms that a formula can hold. A type supplies all that the verbs need, so no other file asks which
# type a term has. A new one is one file and one entry here, under the name of its function in a formula.
term_types <- function() {
  list(
    ps = smooth_type,
    re = group_type,
    ar1 = series_type,
    # These have no function of their own: a spelling of term-spellings.R makes them, or the latent model of Rt.
    `ps (tensor)` = tensor_type,
    `ps (curves)` = curves_type,
    `re (slopes)` = slopes_type,
    `re (contrasts)` = contrast_type,
    loadings = loadings_type
  )
}

#' @param term A term or its specification.
#' @noRd
term_type <- function(term) {
  term_types()[[term$type]]()
}

#' @param terms List of terms.
#' @return An unnamed list of such lists, one for each type that occurs.
#' @noRd
terms_by_type <- function(terms) {
  types <- vapply(terms, `[[`, "", "type")
  unname(split(unname(terms), match(types, names(term_types()))))
}

#' A type of term: four functions that it must have, and others that have defaults
#'
#' The defaults describe independent normal coefficients with one precision, `lambda`. Throughout, `draws` is from
#' `term_draws()`. A type whose terms are centred or take a `by` also gives them the parts that term-level.R and
#' term-by.R list. `frame` holds the term's columns, and perhaps no others.
#'
#' @param constructor Function that a formula calls, or NULL. It returns `new_specification()`.
#' @param build `function(specification, model)`: checks the data and returns a list of results of `new_term()`.
#' @param input `function(term, frame)`: a named list of the `type`, a Java class in gsbps.term, and the arrays
#'   that it reads.
#' @param design `function(term, frame)`: the sparse matrix of rows by coefficients, on the user's scale. The frame may
#'   be new data, unless the type has its own `effect`.
#' @param hyperparameters `function(term)`: a named list of results of `new_hyperparameter()`, in the sampler's order.
#'   The term gets each one's positions as a part of that name.
#' @param to_user,to_sampler `function(term, draws)`, for a type whose draws are not the sampler's times a unit: the
#'   same list in the other form. It may lack `theta`. Everything else here takes the user's form. NULL if they agree.
#' @param root `function(term, prior, ...)`: a matrix whose `crossprod()` is the prior precision of the sampler's
#'   coefficients. It gets by name the values of those hyperparameters that have any.
#' @param constraint `function(term)`: the weights whose product with the coefficients the sampler holds at 0, or NULL.
#' @param trends `function(term, model)`: a `new_trends()` if the penalty lets more than a constant pass, or NULL.
#' @param transfers `function(terms, model, linear)`: a list of results of `new_transfer()` for all terms of the type,
#'   beyond those of their levels and trends. See `level_transfers()` for `linear`.
#' @param axes `function(term)`: a `new_axis()` for each column along which the term is a curve, named by that column.
#'   A type that has any needs its own `effect`, to give derivatives.
#' @param follows `function(term)`: its other columns along which its `effect` gives derivatives.
#' @param groupings `function(term)`: the columns that name its groups, where new data may have new levels.
#' @param intercepts `function(term, frame)`: for each row, the coefficient that is its group's intercept; or NULL.
#' @param effect `function(term, draws, frame, reduce)`: prepares the term for the rows of `frame`, and returns
#'   `function(rows, deriv)`, its draws at some of them. `reduce` is applied to the matrix of coefficients, so that
#'   posterior means cost one draw. Where there is a choice, `deriv` is named after the column that varies.
#' @param drawn_rows `function(term, frame)`: logical, the rows where the effect is drawn from the prior although they
#'   lie within its axes and its groups.
#' @param heavy_rows `function(term, frame)`: logical, the rows where the effect may have no mean.
#' @param panels `function(term, draws, model)`: a list of the views of term-views.R.
#' @param component String, what `tidy()` calls the coefficients.
#' @param priors `function(term, prior)`: a character vector that describes its priors, named by the parts that have
#'   them: `theta` and the hyperparameters.
#' @param notes `function(term, model, edf, residuals, own_data)`: what `summary()` should point out, or NULL. It gets
#'   the term's degrees of freedom, the quantile residuals, and whether the user chose the model's covariates.
#' @param known_by Character vector, the arguments by which `update()` recognises a term; NULL if only by all.
#' @param is_reshaped `function(term)`: are its draws a nonlinear function of the coefficients that `root` describes?
#' @param is_published `function(specification)`: is this the term of the paper's model?
#' @return A list of these and `precision(term, prior, ...)`, the dense `crossprod()` of the root.
#' @noRd
new_term_type <- function(constructor, build, input, design, hyperparameters = function(term) penalty_hyperparameters(),
                          root = independent_root, constraint = level_constraint, transfers = nothing, axes = nothing,
                          groupings = nothing, intercepts = nothing, effect = design_effect, heavy_rows = never,
                          panels = ranked_coefficients, component = "group", priors = penalty_priors, notes = nothing,
                          known_by = NULL, is_published = never, to_user = NULL, to_sampler = NULL, trends = nothing,
                          follows = nothing, is_reshaped = never, drawn_rows = never) {
  c(as.list(environment()), precision = function(term, prior, ...) as.matrix(Matrix::crossprod(root(term, prior, ...))))
}

independent_root <- function(term, prior, lambda, ...) {
  each <- seq_along(term$coefficients)
  Matrix::sparseMatrix(each, each, x = sqrt(lambda))
}

design_effect <- function(term, draws, frame, reduce) {
  design <- Matrix::t(term_type(term)$design(term, frame))
  theta <- reduce(draws$theta)
  function(rows, deriv) {
    if (deriv > 0) matrix(0, nrow(theta), length(rows)) else unname(as.matrix(theta %*% design[, rows, drop = FALSE]))
  }
}

ranked_coefficients <- function(term, draws, model) {
  ranked <- order(colMeans(draws$theta))
  list(levels_view(draws$theta[, ranked, drop = FALSE], term$coefficients[ranked], term$name, "rank"))
}

#' @param type String, a name of `term_types()`.
#' @param variables Named list of the expressions that the model frame must hold.
#' @param ... The term's settings. `design_terms` is a one-sided `terms` for columns like the linear part's.
#' @noRd
new_specification <- function(type, variables, ...) {
  structure(list(type = type, variables = variables, ...), class = "gsbps_term")
}

#' @param specifications List of results of `new_specification()`.
#' @param model The model so far, with its `frame`, `response`, `prior` and `published`.
#' @noRd
build_terms <- function(specifications, model) {
  # Smooths of one covariate have the same to say about it.
  built <- without_repeats(
    lapply(specifications, function(each) term_type(each)$build(each, model)),
    c("gsbps_period_message", "gsbps_crowded_warning")
  )
  terms <- as.list(unlist(built, recursive = FALSE))
  # Square brackets would read as an index to the posterior package.
  names <- make.unique(chartr("[]", "()", vapply(terms, `[[`, "", "name")))
  labels <- make.unique(vapply(terms, `[[`, "", "label"))
  sources <- rep(seq_along(built), lengths(built))
  for (i in seq_along(terms)) {
    own <- list(name = names[i], label = labels[i], source = sources[i], written = specifications[[sources[i]]]$written)
    terms[[i]][names(own)] <- own
  }
  stats::setNames(terms, labels)
}

#' The parts that every term has; `add_parameters()` adds its positions and its `unit`
#'
#' @param type String, a name of `term_types()`.
#' @param name String, as in `theta_x`.
#' @param variable Character vector, its columns of the frame other than a `by`.
#' @param coefficients Vector of their labels.
#' @param ... The type's own parts, which must be plain data.
#' @param multiplier_spread Number by which the sampler's design is divided, so that units never reach a prior.
#' @noRd
new_term <- function(type, name, variable, coefficients, ..., multiplier_spread = 1) {
  list(
    type = type, name = name, label = paste0(type, "(", name, ")"), variable = variable, coefficients = coefficients,
    ..., multiplier_spread = multiplier_spread
  )
}

#' A term with what its spelling adds: a `label`, its `reading` in our words, and for mgcv's the flag `from_mgcv`
#' @noRd
as_written <- function(term, specification) {
  utils::modifyList(term, as.list(specification$spelling))
}

reshaped_terms <- function(terms) {
  Filter(function(term) term_type(term)$is_reshaped(term), terms)
}

#' What each term that was written in another package's way became
#' @noRd
term_readings <- function(terms) {
  unique(as.character(unlist(lapply(terms, `[[`, "reading"))))
}

#' @param bounds Two numbers: its values lie above the first, and at most at the second.
#' @param role String. A "leading" one is what a reader looks at first, and an "auxiliary" one only completes the prior
#'   of the one before it, whose elements its own follow in turn. "local" ones are as many as coefficients, and are
#'   summarised with them.
#' @param index Vector of the labels of its elements, or NULL for one number.
#' @param is_precision Logical: is it a `lambda`, which a summary shows as a standard deviation?
#' @noRd
new_hyperparameter <- function(bounds, role = "leading", index = NULL, is_precision = FALSE) {
  count <- if (is.null(index)) 1L else length(index)
  list(bounds = bounds, role = role, index = index, count = count, is_precision = is_precision)
}

# Where the joint prior of a term's lambda and delta is cut off.
largest_lambda <- 1e8

#' @param local_weights Integer, the number of `omega`s.
#' @noRd
penalty_hyperparameters <- function(local_weights = 0) {
  list(
    lambda = new_hyperparameter(c(0, largest_lambda), is_precision = TRUE),
    delta = new_hyperparameter(c(0, Inf), "auxiliary"),
    omega = new_hyperparameter(c(0, Inf), "local", seq_len(local_weights))
  )
}

#' The same for several precisions
#'
#' @param index Character vector of their labels.
#' @noRd
several_penalties <- function(index) {
  list(
    lambda = new_hyperparameter(c(0, largest_lambda), index = index, is_precision = TRUE),
    delta = new_hyperparameter(c(0, Inf), "auxiliary", index)
  )
}
