#' Random intercepts
#'
#' Use `re()` in the formula of [gsbps_fit()] to give each group its own intercept, drawn from
#' \eqn{N(0, 1/\lambda)}. The precision \eqn{\lambda} has the same prior as that of a smooth; see [gsbps_prior()].
#'
#' The draws of `re(g)` are named `theta_g[level]`, `lambda_g` and `delta_g`. For a level that was not in the data,
#' [predict.gsbps()] draws a new intercept, so its intervals include the variation between groups.
#'
#' @param group The variable that names the groups: a factor, text, numbers or logical values. `re(a:b)` has one
#'   intercept for each combination of `a` and `b`.
#' @param ... Not used: a misspelt argument is an error.
#' @return A list of class `gsbps_term` that describes the term to [gsbps_fit()].
#' @seealso [ps()] for smooths; [gsbps_formula] for random slopes, random curves and lme4's spelling.
#' @examples
#' fit <- gsbps_fit(
#'   log(weight) ~ ps(Time, k = 8) + re(Chick), ChickWeight,
#'   family = gaussian(), chains = 2, cores = 1, seed = 1
#' )
#' predict(fit, data.frame(Time = 10, Chick = c("1", "unseen")), interval = "credible")
#' @export
re <- function(group, ...) {
  check_no_extras(dot_names(...), "group", "re")
  if (missing(group) || !is.language(substitute(group))) {
    stop_gsbps("re() needs the name of a variable, without quotes, as in re(group).")
  }
  if (called_name(substitute(group)) %in% c("|", "/", "+", "*")) {
    stop_gsbps(
      "re() takes one grouping. Write re(a) + re(b), or re(a) + re(a:b) if b is nested in a; for slopes, (1 + x | a)."
    )
  }
  new_specification("re", list(group = grouping_variable(substitute(group))), name = variable_name(substitute(group)))
}

group_type <- function() {
  new_term_type(
    re, build_groups, group_input, group_design,
    groupings = function(term) term$variable, intercepts = group_of_rows, effect = group_effect
  )
}

build_groups <- function(specification, model) {
  variable <- variable_name(specification$variables$group)
  term <- as_written(new_term("re", specification$name, variable, NULL, local_weights = 0), specification)
  list(replace(term, "coefficients", list(group_levels(model$frame[[variable]], term$label))))
}

group_of_rows <- function(term, frame) {
  level_positions(frame[[term$variable]], term$coefficients)
}

group_input <- function(term, frame) {
  list(type = "GroupTerm", level = group_of_rows(term, frame) - 1L, count = length(term$coefficients))
}

group_design <- function(term, frame) {
  size <- c(nrow(frame), length(term$coefficients))
  Matrix::sparseMatrix(seq_len(nrow(frame)), group_of_rows(term, frame), x = 1, dims = size)
}

group_effect <- function(term, draws, frame, reduce) {
  groups <- as_groups(frame[[term$variable]])
  known <- level_positions(groups, term$coefficients)
  theta <- reduce(draws$theta)
  function(rows, deriv) {
    if (deriv > 0) return(matrix(0, nrow(theta), length(rows)))
    values <- theta[, known[rows], drop = FALSE]
    unseen <- which(is.na(known[rows]))
    if (length(unseen) > 0) values[, unseen] <- reduce(new_intercepts(term, draws, as.character(groups[rows[unseen]])))
    values
  }
}

#' Each level has its own stream, so it gets the same intercept in every row, chunk and call
#'
#' @param draws List from `term_draws()`.
#' @param levels Character vector.
#' @noRd
new_intercepts <- function(term, draws, levels) {
  sd <- term$unit / sqrt(c(draws$lambda))
  distinct <- unique(levels)
  noise <- private_streams(draws$seed, distinct, function(i) centred_normal(sd))
  noise[, match(levels, distinct), drop = FALSE]
}
