library(testthat)
library(gsbps)

test_check("gsbps")
