placed <- function(counts, breaks, range = NULL) {
  place_classes(read_classes(NULL, counts, breaks, quote(gsbps_density())), range, "shape")
}

test_that("an open class of a normal sample ends where a thousandth of it is left, and says so", {
  breaks <- c(-Inf, -1, -0.5, 0, 0.5, 1, Inf)
  counts <- round(1e6 * diff(pnorm(breaks)))
  expect_message(places <- placed(counts, breaks, c(-5, NA)), "\"1\\+\" holds 16%", class = "gsbps_open_class_message")
  expect_equal(places$range, c(-5, ceiling(10 * qnorm(1e-3 * pnorm(-1), lower.tail = FALSE)) / 10))
  expect_equal(suppressMessages(placed(counts, breaks))$range, c(-1, 1) * places$range[2])
  expect_silent(placed(counts, breaks, c(-5, 5)))
})

test_that("an open class does not cross 0, and an empty one has a length", {
  places <- suppressMessages(placed(c(30, 20, 10, 0), c(-Inf, 5, 10, 15, Inf)))
  expect_equal(places$range[1], 0)
  expect_gte(places$range[2], 25)
})

test_that("classes that widen steadily or have a long tail get a stretched axis, and age groups do not", {
  expect_gt(placed(c(900, 90, rep(1, 10)), 0:12)$stretch$depth, 0)
  expect_equal(placed(rep(9, 7), c(0, 2^(0:6)))$stretch$depth, 1)
  expect_equal(placed(rep(9, 18), c(0, 1, seq(5, 85, 5)))$stretch$depth, 0)
})
