# Lints every R and R Markdown file that git does not ignore, or only the files given.

files <- commandArgs(trailingOnly = TRUE)
if (length(files) == 0) {
  files <- system2("git", c("ls-files", "--cached", "--others", "--exclude-standard"), stdout = TRUE)
  files <- files[grepl("[.]R(md)?$", files) & file.exists(files)]
}
stopifnot(length(files) > 0)

# lintr looks names up in the loaded package, which then has the tests' helpers too.
pkgload::load_all(quiet = TRUE)
# The parts of the speed benchmark call each other.
benchmark <- attach(NULL, name = "benchmark")
for (part in Sys.glob("bench/speed/*.R")) sys.source(part, benchmark)
describe_lints <- function(file) {
  lints <- as.data.frame(lintr::lint(file))
  sprintf("%s:%d: [%s] %s", file, lints$line_number, lints$linter, lints$message)
}
found <- parallel::mclapply(files, describe_lints, mc.cores = if (.Platform$OS.type == "unix") 2 else 1)
stopifnot(vapply(found, function(lints) is.character(lints) && !inherits(lints, "try-error"), NA))
findings <- unlist(found)
writeLines(c(findings, sprintf("lintr: %d findings in %d files", length(findings), length(files))))
quit(status = as.integer(length(findings) > 0))
