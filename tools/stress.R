# Fits generated data sets with the installed package; tools/stress describes the arguments.
# Fails on a fault, on a fit that is wrong without a warning, or if 1% of the ordinary data sets warn.

helpers <- new.env(parent = asNamespace("gsbps"))
for (name in c("helper-generated-data.R", "helper-generated-fits.R", "helper-posterior.R")) {
  sys.source(file.path("tests", "testthat", name), helpers)
}

# Hard data under the default settings are where a wrong answer is likeliest to pass unnoticed.
is_compared <- function(seed) {
  case <- helpers$generated_case(seed)
  seed %% (if (length(case$hazards) > 0 && case$run == "default") 3 else 100) == 0
}

read_results <- function(file) {
  if (file.exists(file)) utils::read.csv(file, colClasses = c(hazards = "character", detail = "character"))
}

fit_missing <- function(seeds, file) {
  dir.create(dirname(file), showWarnings = FALSE, recursive = TRUE)
  for (seed in setdiff(seeds, read_results(file)$seed)) {
    started <- file.exists(file)
    result <- helpers$try_generated(seed, is_compared(seed))
    utils::write.table(result, file, append = started, sep = ",", qmethod = "double", row.names = FALSE,
                       col.names = !started)
    if (seed %% 500 == 0) message("Seed ", seed, " is done.")
  }
}

report <- function(results) {
  ordinary <- results$hazards == ""
  kind <- paste(ifelse(ordinary, "ordinary", "hard"), results$run, sep = ", ")
  outcome <- factor(results$outcome, c("clean", "warned", "refused", "fault"))
  print(stats::addmargins(table(kind, outcome)))
  cat("\nProcessor seconds a fit:\n")
  print(do.call(rbind, tapply(results$seconds, kind, summary)), digits = 2)
  warned <- grepl("gsbps_convergence_warning", results$detail, fixed = TRUE)
  disagrees <- results$distance > helpers$monte_carlo_bound
  cat("\nAgainst a longer run:\n")
  print(stats::ftable(table(kind, warned, disagrees), row.vars = 1))
  cat("\nFits with a fitted value that overflows, and warns:", sum(grepl("gsbps_overflow", results$detail)), "\n")
  cat("\nRefusals:\n")
  print(as.matrix(table(sub(", (or|but) .*", "", results$detail[outcome == "refused"]))))
  failed <- outcome == "fault" | (disagrees %in% TRUE & !warned) | (ordinary & outcome == "refused")
  if (any(failed)) print(results[failed, ], row.names = FALSE)
  !any(failed) && sum(ordinary & outcome == "warned") <= 0.01 * sum(ordinary)
}

arguments <- c("1", "10000", "target/stress.csv")
given <- commandArgs(trailingOnly = TRUE)
arguments[seq_along(given)] <- given
if (!length(given) %in% c(0, 2, 3) || !all(grepl("^[1-9][0-9]{0,8}$", arguments[1:2]))) {
  stop("Usage: tools/stress [FIRST_SEED LAST_SEED [FILE]]", call. = FALSE)
}
seeds <- seq(as.integer(arguments[1]), as.integer(arguments[2]))
fit_missing(seeds, arguments[3])
results <- read_results(arguments[3])
quit(status = as.integer(!report(results[results$seed %in% seeds, ])))
