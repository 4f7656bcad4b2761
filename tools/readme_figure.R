# Draws man/figures/README-fit.png by running the first block of R code in README.md that makes a plot.
# Run it from the top of the checkout, with the package installed.

readme <- readLines("README.md")
last <- grep("^plot[(]", readme)[[1]]
first <- max(grep("^```r$", readme[seq_len(last)])) + 1

png("man/figures/README-fit.png", width = 1260, height = 630, res = 150)
par(mar = c(4.1, 4.1, 1, 1))
source(exprs = parse(text = readme[first:last]), echo = TRUE)
invisible(dev.off())
