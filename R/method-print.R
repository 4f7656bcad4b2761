#' Print a fit
#'
#' Shows the model, what each term in mgcv's or lme4's spelling became, the number of rows fitted and left out, the run,
#' and whether the chains have converged.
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
  readings <- unlist(lapply(predictor_models(model), function(view) full_labels(view, term_readings(view$terms))))
  formula <- unlist(lapply(c(model_formula(model)), deparse, width.cutoff = 70L))
  c(
    paste0("Formula: ", paste(trimws(formula), collapse = "\n         ")),
    if (length(readings) > 0) paste0(c("  Terms: ", rep("         ", length(readings) - 1)), readings),
    paste0(" Family: ", family$name, ", ", family$link, " link"),
    paste0("   Data: ", describe_rows(model))
  )
}

describe_rows <- function(model) {
  omitted <- length(attr(model$frame, "na.action"))
  weightless <- sum(model$response$weights == 0)
  used <- observed_rows(model, weighted_rows(model))
  paste0(
    counted(nrow(model$frame) - weightless, "row"),
    if (has_baseline(model)) paste0(", ", counted(sum(used$y), "event")),
    if (is_censored(model)) paste0(", ", show_count(sum(used$lower < used$upper)), " of them censored"),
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

#' @rdname summary.gsbps
#' @export
print.summary.gsbps <- function(x, digits = 3, ...) {
  digits <- check_whole(digits, "digits", highest = 15)
  cat(x$description, sep = "\n")
  print_table("Linear terms", format_estimates(x$coefficients, x$level, digits), x$coefficients)
  print_table(
    "Smooth and group terms (diagnostics of the worst coefficient)",
    cbind(k = x$smooths$k, edf = format(round(x$smooths$edf, 1), nsmall = 1)), x$smooths
  )
  scales <- if (is.null(x$scales)) x$hyperparameters else x$scales # a summary that an earlier release saved has none
  print_table("Hyperparameters", format_estimates(scales, x$level, digits), scales)
  worst <- format_diagnostics(as.list(x$diagnostics))
  cat(
    "\nEffective degrees of freedom: ", format(round(x$edf, 1), nsmall = 1),
    "\nWorst of all parameters: ", paste(colnames(worst), worst, collapse = ", "),
    "\nGeweke's check: ", describe_geweke(x$geweke), "\n",
    sep = ""
  )
  for (note in x$notes) cat("", strwrap(strsplit(paste("Note:", note), "\n")[[1]], exdent = 2), sep = "\n")
  invisible(x)
}

#' @param cells Character matrix, the table's first columns.
#' @param table Data frame with the row names and the diagnostics.
#' @noRd
print_table <- function(title, cells, table) {
  if (nrow(table) == 0) return(invisible())
  cells <- cbind(cells, format_diagnostics(table))
  rownames(cells) <- row.names(table)
  cat("\n", title, ":\n", sep = "")
  print(cells, quote = FALSE, right = TRUE)
}

format_estimates <- function(table, level, digits) {
  values <- as.matrix(table[c("mean", "sd", "lower", "median", "upper")])
  cells <- vapply(seq_len(nrow(values)), function(i) format_estimate(values[i, ], digits), character(5))
  `colnames<-`(t(cells), c("Mean", "SD", paste0(100 * c(1 - level, 1, 1 + level) / 2, "%")))
}

#' One parameter's summaries, with the same decimals if they are of one size, and enough to show the interval's width
#'
#' @param values Named numeric vector, a row of `posterior_table()`.
#' @noRd
format_estimate <- function(values, digits) {
  size <- max(abs(values))
  width <- values[["upper"]] - values[["lower"]]
  skewed <- values[["lower"]] > 0 && size > 100 * values[["lower"]]
  if (!isTRUE(width > 0 && size > 1e-3 && size < 1e9) || skewed) {
    extra <- if (isTRUE(width > 0)) max(0, floor(log10(abs(values[["median"]]) / width))) else 0
    digits <- pmin(digits + extra * (names(values) != "sd"), 15)
    return(unlist(Map(function(value, digits) format(signif(value, digits), digits = digits), values, digits)))
  }
  formatC(values, format = "f", digits = min(max(digits - 1 - floor(log10(min(size, 5 * width))), 0), 15))
}

format_diagnostics <- function(table) {
  cbind(
    "R-hat" = formatC(table$rhat, format = "f", digits = 2),
    "Bulk ESS" = sprintf("%.0f", table$ess_bulk), "Tail ESS" = sprintf("%.0f", table$ess_tail)
  )
}

describe_geweke <- function(scores) {
  if (length(scores) == 0) return(paste("needs", fewest_geweke_draws, "draws a chain"))
  beyond <- sum(is.na(scores) | abs(scores) > stats::qnorm(0.975))
  percentage <- 100 * beyond / length(scores)
  sprintf("%d of %d z scores beyond 1.96 (%.0f%%; chance gives 5%%)", beyond, length(scores), percentage)
}
