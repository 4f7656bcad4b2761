# With the argument "run", runs the R tests on the installed package and saves their counts. With Maven's exit status,
# adds those to the counts of the Java tests.

count_java_tests <- function(status) {
  reports <- list.files("target/surefire-reports", "^TEST-.*[.]xml$", full.names = TRUE)
  lines <- unlist(lapply(reports, readLines, warn = FALSE))
  count <- function(element) sum(grepl(paste0("^\\s*<", element, "[ />]"), lines))
  failed <- count("(failure|error)")
  skipped <- count("skipped")
  # A build that broke before or between the tests counts as a failure too.
  broke <- status != "0" || count("testcase") == 0
  c(passed = count("testcase") - failed - skipped, failed = max(failed, broke), skipped = skipped)
}

count_r_tests <- function() {
  results <- as.data.frame(testthat::test_dir(
    "tests/testthat",
    package = "gsbps", load_package = "installed", reporter = "summary", stop_on_failure = FALSE
  ))
  failed <- results$failed > 0 | results$error
  skipped <- results$skipped & !failed
  c(passed = sum(!failed & !skipped), failed = sum(failed), skipped = sum(skipped))
}

argument <- commandArgs(trailingOnly = TRUE)[[1]]
saved <- "target/r-counts.rds"
if (argument == "run") {
  counts <- count_r_tests()
  saveRDS(counts, saved)
  quit()
}
# R tests that broke off have saved nothing, which is an error here.
counts <- count_java_tests(argument) + readRDS(saved)
if (counts[["skipped"]] == 0) {
  counts <- counts[c("passed", "failed")]
}
writeLines(c("", paste(counts, names(counts), collapse = ", ")))
quit(status = as.integer(counts[["failed"]] > 0))
