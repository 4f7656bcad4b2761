classes_of <- function(counts, breaks = NULL, x = NULL) {
  read_classes(x, counts, breaks, quote(gsbps_density()))
}

breaks_of <- function(...) {
  read_class_labels(c(...))$breaks
}

test_that("labels are read as people type them", {
  expect_equal(breaks_of("0-4", "5-9", "10-14"), c(0, 5, 10, 15))
  expect_equal(breaks_of("0-5", "5-10", "10-15"), c(0, 5, 10, 15))
  expect_equal(breaks_of("0", "1\u20134", "5 to 9 years", "10+"), c(0, 1, 5, 10, Inf))
  expect_equal(breaks_of("<1", "1-4", "5-9", "10 years and over"), c(-Inf, 1, 5, 10, Inf))
  expect_equal(breaks_of("\u22644", "5-9", "10-14", ">14"), c(-Inf, 5, 10, 15, Inf))
  expect_equal(breaks_of("Under $10,000", "$10,000 to $14,999", "$15,000 or more"), c(-Inf, 1e4, 15000, Inf))
  expect_equal(breaks_of("1.0-1.4", "1.5-1.9", "2.0-2.4"), c(1, 1.5, 2, 2.5))
  expect_equal(breaks_of("-10--5", "-5-0", "0-5"), c(-10, -5, 0, 5))
  breaks <- c(-Inf, -0.5, 0, 100, 2000, Inf)
  for (right in c(TRUE, FALSE)) expect_equal(breaks_of(levels(cut(1, breaks, right = right))), breaks)
})

test_that("histograms, tables and labels in any order give the same classes", {
  breaks <- seq(40, 100, 10)
  bars <- hist(faithful$waiting, breaks, plot = FALSE)
  counted <- table(waiting = cut(c(faithful$waiting, NA), breaks), useNA = "ifany")
  shuffled <- as.data.frame(counted)[c(3, 7, 1, 6, 2, 5, 4), ]
  forms <- list(classes_of(NULL, x = bars), classes_of(NULL, x = counted), classes_of(shuffled$Freq, shuffled$waiting))
  for (classes in forms) expect_equal(classes[c("counts", "breaks")], list(counts = bars$counts, breaks = breaks))
  expect_equal(forms[[2]][c("name", "size", "missing")], list(name = "waiting", size = 272, missing = 1))
})

test_that("bad classes are refused with their cause", {
  refused <- function(pattern, ...) expect_error(gsbps_density(...), pattern, class = "gsbps_error")
  counts <- c(5, 9, 4)
  refused("needs `breaks`", counts = counts)
  refused("needs a sample", breaks = 0:3)
  refused("write `counts = `", counts, breaks = 0:3)
  refused("Give either", 1:9, counts = counts, breaks = 0:3)
  refused("or Inf if it is open", counts = counts, breaks = 0:2)
  refused("must increase.*row 3", counts = counts, breaks = c(0, 2, 1, 3))
  refused("must increase", counts = counts, breaks = c(0, 1, Inf, Inf))
  refused("not be missing", counts = counts, breaks = c(0, 1, 2, NA))
  refused("must not be missing.*row 2", counts = c(5, NA, 4), breaks = 0:3)
  refused("must not be negative", counts = -counts, breaks = 0:3)
  refused("multiply shares", counts = counts / 18, breaks = 0:3)
  refused("at least 3 classes", counts = c(5, 0, 4), breaks = 0:3)
  refused("not \"Total\"", counts = counts, breaks = c("0-4", "5-9", "Total"))
  refused("\"5-9\" is followed by \"15-19\"", counts = counts, breaks = c("0-4", "5-9", "15-19"))
  refused("\"0-9\" is followed by \"5-9\"", counts = counts, breaks = c("0-9", "5-9", "10-19"))
  refused("leaves out \"2\\+\"", counts = counts, breaks = c(0:2, Inf), range = c(0, 2))
  refused("`binwidth` is for a sample", counts = counts, breaks = 0:3, binwidth = 1)
  refused("`order` must be", counts = counts, breaks = 0:3, order = "a")
})
