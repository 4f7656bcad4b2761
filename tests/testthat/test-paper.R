test_that("the paper's script draws the figures whose data it has and skips the others", {
  skip_on_cran()
  skip_if_not(capabilities("png"))
  output <- withr::local_tempdir()
  script <- new.env()
  # All but the last line, which would draw every figure.
  code <- parse(system.file("paper", "figures.R", package = "gsbps"))
  eval(code[-length(code)], script)
  expect_output(script$make_figure(3, output, NA), "trypanosome +gibbs.*trypanosome +blocked")
  script$readers$from_package <- function(package, name) NULL
  for (number in c(2, 4, 5)) expect_message(script$make_figure(number, output, output), "is skipped")
  expect_identical(list.files(output), "figure3.png")
})
