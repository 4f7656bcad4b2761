# Prints the Debian name of each package that is listed in the given fields of DESCRIPTION and is not installed.

fields <- read.dcf("DESCRIPTION", fields = commandArgs(trailingOnly = TRUE))
entries <- unlist(strsplit(fields[!is.na(fields)], ","))
packages <- setdiff(trimws(gsub("\\([^)]*\\)", "", entries)), c("R", ""))
absent <- Filter(function(package) !nzchar(system.file(package = package)), packages)
writeLines(sprintf("r-cran-%s", tolower(absent)))
