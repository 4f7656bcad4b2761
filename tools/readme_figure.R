# Draws man/figures/README-fit.png by running the first block of R code in README.md.
# Run it from the top of the checkout, with the package installed.

readme <- readLines("README.md")
fences <- grep("^```", readme)

png("man/figures/README-fit.png", width = 1400, height = 800, res = 120)
par(mar = c(3.6, 4, 4.1, 1.5), mgp = c(2.4, 0.7, 0))
source(exprs = parse(text = readme[(fences[1] + 1):(fences[2] - 1)]), echo = TRUE)
invisible(dev.off())
