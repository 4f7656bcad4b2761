# Fits generated data sets with the installed package; tools/stress describes the arguments.
# Fails on a fault, on a fit that is wrong without a warning, or if 1% of the ordinary or of the seasonal data warn.

helpers <- new.env(parent = asNamespace("gsbps"))
for (file in list.files("tests/testthat", "^helper-(generated|oracle|model|posterior|responses)", full.names = TRUE)) {
  sys.source(file, helpers)
}

# Hard data under the default settings are where a wrong answer is likeliest to pass unnoticed.
is_compared <- function(seed) {
  case <- helpers$generated_case(seed)
  if (helpers$is_seasonal(seed)) return(!helpers$oracle_covers(case))
  seed %% (if (length(case$hazards) > 0 && case$run == "default") 3 else 100) == 0
}

read_results <- function(file) {
  if (file.exists(file)) utils::read.csv(file, colClasses = c(hazards = "character", detail = "character"))
}

fit_missing <- function(seeds, file) {
  dir.create(dirname(file), showWarnings = FALSE, recursive = TRUE)
  for (seed in setdiff(seeds, read_results(file)$seed)) {
    started <- file.exists(file)
    result <- helpers$try_generated(seed, is_compared(seed), oracle = helpers$is_seasonal(seed) || seed %% 10 == 0)
    utils::write.table(result, file, append = started, sep = ",", qmethod = "double", row.names = FALSE,
                       col.names = !started)
    if (seed %% 500 == 0) message("Seed ", seed, " is done.")
  }
}

report_distances <- function(title, distance, results, kind) {
  warned <- grepl("gsbps_convergence_warning", results$detail, fixed = TRUE)
  disagrees <- distance > helpers$monte_carlo_bound
  cat("\n", title, ":\n", sep = "")
  if (all(is.na(distance))) cat("none\n") else print(stats::ftable(table(kind, warned, disagrees), row.vars = 1))
}

report_comparisons <- function(results, kind) {
  report_distances("Against a longer run", results$distance, results, kind)
  report_distances("Against the oracle", results$oracle_distance, results, kind)
  judged <- !is.na(results$oracle_distance)
  cat("\nOf those, with 1% or more outside the main mode:", sum(results$minor_share[judged] >= 0.01), "\n")
  cat("Fits for which the oracle was too rough:", sum(!judged & !is.na(results$minor_share)), "\n")
}

report <- function(results) {
  easy <- results$hazards == ""
  origin <- ifelse(easy, "ordinary", "hard")
  origin <- ifelse(results$seed > helpers$product_seeds_follow, paste(origin, "product"), origin)
  origin <- ifelse(results$seed > helpers$response_seeds_follow, sub("product", "response", origin), origin)
  origin[helpers$is_seasonal(results$seed)] <- "seasonal"
  kind <- paste(origin, results$run, sep = ", ")
  outcome <- factor(results$outcome, c("clean", "warned", "refused", "fault"))
  print(stats::addmargins(table(kind, outcome)))
  cat("\nProcessor seconds a fit:\n")
  print(do.call(rbind, tapply(results$seconds, kind, summary)), digits = 2)
  report_comparisons(results, kind)
  cat("\nFits with a fitted value that overflows, and warns:", sum(grepl("gsbps_overflow", results$detail)), "\n")
  cat("\nRefusals:\n")
  print(as.matrix(table(sub(", (or|but) .*", "", results$detail[outcome == "refused"]))))
  failed <- outcome == "fault" | helpers$is_silently_wrong(results) | (easy & outcome == "refused")
  if (any(failed)) print(results[failed, ], row.names = FALSE)
  !any(failed) && all(tapply(outcome[easy] == "warned", origin[easy], mean) <= 0.01)
}

arguments <- c("1", "10000", "target/stress.csv")
given <- commandArgs(trailingOnly = TRUE)
arguments[seq_along(given)] <- given
if (!length(given) %in% c(0, 2, 3) || !all(grepl("^[1-9][0-9]{0,8}$", arguments[1:2]))) {
  stop("Usage: tools/stress [FIRST_SEED LAST_SEED [FILE]]", call. = FALSE)
}
seeds <- seq(as.integer(arguments[1]), as.integer(arguments[2]))
if (length(given) == 0) {
  seeds <- c(seeds, helpers$product_seeds_follow + 1:300, helpers$response_seeds_follow + 1:400)
  seeds <- c(seeds, helpers$seasonal_seeds_follow + 1:360)
}
fit_missing(seeds, arguments[3])
results <- read_results(arguments[3])
quit(status = as.integer(!report(results[results$seed %in% seeds, ])))
