# Fails if the given log of R CMD check has any finding but the note on suggested packages that are absent.

log_file <- commandArgs(trailingOnly = TRUE)[[1]]
stopifnot(any(startsWith(readLines(log_file), "Status:")))

checks <- tools::check_packages_in_dir_details(logs = log_file)
absent_suggests <- "^Packages? suggested but not available for checking:(\\s+[^[:space:]]+,)*\\s+[^[:space:]]+$"
allowed <- checks$Status %in% c("OK", "Note_to_CRAN_maintainers") |
  checks$Status %in% c("NOTE", "INFO") & grepl(absent_suggests, checks$Output)
writeLines(with(checks[!allowed, ], sprintf("%s: %s\n%s", Status, Check, Output)))
quit(status = as.integer(!all(allowed)))
