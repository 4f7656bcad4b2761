#' Print a fit
#'
#' Shows the model, the number of rows fitted and left out, the run, and whether the chains have converged.
#'
#' @param x A fit from [gsbps_fit()].
#' @param ... Not used.
#' @return `x`, invisibly.
#' @seealso [summary.gsbps()] for the estimates; [gsbps_convergence] for the check.
#' @examples
#' fit <- gsbps_fit(Ozone ~ ps(Temp, k = 8), airquality, family = "negbin", cores = 1, seed = 1)
#' fit
#' @export
print.gsbps <- function(x, ...) {
  fit_info(x, "x")
  cat(describe_model(x), describe_run(x), sep = "\n")
  invisible(x)
}

describe_model <- function(fit) {
  model <- fit_model(fit)
  family <- model_family(model)
  formula <- deparse(model$formula, width.cutoff = 70L)
  c(
    paste0("Formula: ", paste(trimws(formula), collapse = "\n         ")),
    paste0(" Family: ", family$name, ", ", family$link, " link"),
    paste0("   Data: ", describe_rows(model))
  )
}

describe_rows <- function(model) {
  omitted <- length(attr(model$frame, "na.action"))
  weightless <- sum(model$response$weights == 0)
  paste0(
    counted(nrow(model$frame) - weightless, "row"),
    if (omitted > 0) paste0("; ", show_count(omitted), " left out for missing values"),
    if (weightless > 0) paste0("; ", show_count(weightless), " with no weight or no trials")
  )
}

#' Lines on the sampling and on convergence
#' @noRd
describe_run <- function(fit) {
  info <- fit_info(fit)
  verdict <- if (has_converged(fit)) {
    paste0(
      "converged (R-hat at most ", sprintf("%.2f", ceiling(100 * max(info$diagnostics[, "rhat"]) - 1e-9) / 100),
      ", about ", show_count(signif(smallest_ess(info$diagnostics), 2)), " effective draws or more)"
    )
  } else {
    paste0("NOT converged: ", convergence_symptoms(info), ".\n         See ?gsbps_convergence.")
  }
  c(describe_draws(fit), paste0(" Chains: ", verdict))
}

describe_draws <- function(fit) {
  paste0(
    "  Draws: ", show_count(draw_count(fit)), " from ", counted(length(fit), "chain"), " of the ",
    fit_info(fit)$settings$sampler, " sampler"
  )
}
