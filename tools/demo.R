# Smooths the yearly counts of great discoveries, 1860 to 1959, and writes the results to the folder given.

library(gsbps)

folder <- commandArgs(trailingOnly = TRUE)[[1]]
dir.create(folder, showWarnings = FALSE, recursive = TRUE)
files <- file.path(folder, c("summary.txt", "fit.png"))

counts <- data.frame(year = as.vector(time(discoveries)), discoveries = as.vector(discoveries))
fit <- gsbps_fit(discoveries ~ ps(year), counts, family = "negbin", seed = 1)

report <- capture.output(summary(fit))
writeLines(report)
writeLines(report, files[[1]])

png(files[[2]], width = 1400, height = 900, res = 180)
plot(fit)
invisible(dev.off())

writeLines(c("", paste("Wrote", files)))
