# A binomial response. Users give it in many forms; a model holds proportions, with the trials as their weights.

binomial_response <- function() {
  response_kind(
    "binomial", read_proportions,
    discrete = TRUE, is_share = TRUE, bounds = c(0, 1), trials = trials_expression, row_weights = observed_trials,
    as_given = proportions_as_given, outcomes = as_successes, subject = successes_name, label = proportion_label,
    marks = "proportions"
  )
}

read_proportions <- function(values, weights, rows, name) {
  if (NCOL(values) == 2) return(read_successes_and_failures(values, weights, rows, name))
  label <- paste("The response", quoted(name))
  if (is.character(values) && length(unique(values)) == 2) {
    stop_gsbps(
      label, " holds text, ", show_values(sort(unique(values))), ", which does not say what success is. Give it as ",
      "TRUE or FALSE, or as a factor whose second level is success."
    )
  }
  if (is.factor(values)) values <- factor_successes(values, label)
  y <- read_real(values, weights, rows, name)$y
  advice <- "Write cbind(successes, failures), or give proportions with the trials as `weights`."
  check_rows(y >= 0 & y <= 1, paste(label, "must lie between 0 and 1"), y, rows, advice)
  if (is.null(weights)) return(list(y = as_counts(y, paste(label, "without `weights`"), rows, advice)))
  whole <- is_whole(weights)
  weights[whole] <- round(weights[whole])
  successes <- y * weights
  valid <- y == 0 | y == 1 | (whole & is_whole(successes))
  rule <- paste(label, "times `weights` must be a whole number of successes, out of a whole number of trials")
  check_rows(valid, rule, successes, rows, advice)
  list(y = y, weights = weights)
}

read_successes_and_failures <- function(values, weights, rows, name) {
  column <- function(index, what, advice = NULL) {
    label <- paste("The", what, "in", quoted(name))
    as_counts(as_numbers(values[, index], label, rows), label, rows, negative_advice = advice)
  }
  successes <- column(1, "successes")
  trials <- successes + column(2, "failures", "There are more successes than trials.")
  y <- successes / pmax(trials, 1)
  if (is.null(weights)) list(y = y, weights = trials) else read_proportions(y, weights * trials, rows, name)
}

# Two declared levels are kept even if one is unused.
response_levels <- function(values) {
  levels(if (nlevels(values) > 2) droplevels(values) else values)
}

# As in glm(), the first level is failure.
factor_successes <- function(values, label) {
  values <- factor(values, response_levels(values))
  if (nlevels(values) != 2) {
    stop_gsbps(
      label, " must have two levels, failure and then success, but has ", show_values(levels(values)),
      ". Give it as TRUE or FALSE, or as cbind(successes, failures)."
    )
  }
  as.integer(values) - 1
}

#' @param response The formula's left side.
#' @param values Its value.
#' @noRd
trials_expression <- function(response, values) {
  if (NCOL(values) != 2) return(NULL)
  if (called_name(response) != "cbind" || length(response) != 3) return(call("rowSums", response))
  failures <- response[[3]]
  is_remainder <- called_name(failures) == "-" && identical(as.list(failures)[-(1:2)], list(response[[2]]))
  if (is_remainder) failures[[2]] else call("+", response[[2]], failures)
}

# Weights given beside cbind() count copies of a row, not its trials.
observed_trials <- function(model) {
  if (NCOL(model$frame[[1]]) == 2) unname(rowSums(model$frame[[1]])) else model_weights(model)
}

proportions_as_given <- function(y, model) {
  observed <- model$frame[[1]]
  if (NCOL(observed) == 2) {
    trials <- observed_trials(model)
    successes <- round(y * trials)
    return(matrix(c(successes, trials - successes), ncol = 2, dimnames = list(NULL, colnames(observed))))
  }
  if (!all(y %in% 0:1)) return(y)
  if (is.factor(observed)) return(factor(y, 0:1, response_levels(observed)))
  if (is.logical(observed)) y == 1 else y
}

as_successes <- function(y, model) {
  trials <- observed_trials(model)
  round(y * rep(ifelse(is_whole(trials), trials, 1), each = nrow(y)))
}

successes_name <- function(model) {
  response <- model$formula[[2]]
  if (called_name(response) == "cbind") variable_name(response[[2]]) else model$response$name
}

proportion_label <- function(model) {
  if (called_name(model$formula[[2]]) == "cbind") return(paste("Proportion", successes_name(model)))
  observed <- model$frame[[1]]
  if (is.factor(observed)) paste("Proportion", model$response$name, "=", response_levels(observed)[2])
}
