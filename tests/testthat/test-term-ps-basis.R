smooth_of <- function(k = 20, order = 2, cyclic = FALSE) {
  model_of(y ~ ps(x, k, order, range = c(0, 10), cyclic = cyclic), mixed_data())$terms[[1]]
}
x <- c(0, 10, 2.5, 10 / 3, seq(0.01, 9.99, length.out = 30))

test_that("the basis and its derivatives are those of splines::splineDesign", {
  for (k in c(4, 7, 20)) {
    for (deriv in 0:2) expect_equal(smooth_basis(smooth_of(k = k), x, deriv), oracle_basis(x, k, c(0, 10), deriv))
  }
})

test_that("the cyclic basis is the ordinary one with its last three columns wrapped", {
  for (k in c(4, 9)) {
    open <- oracle_basis(x, k + 3, c(0, 10))
    open[, 1:3] <- open[, 1:3] + open[, k + 1:3]
    expect_equal(smooth_basis(smooth_of(k = k, cyclic = TRUE), x), open[, 1:k])
  }
})

test_that("the mean basis is that of the dense one", {
  for (term in list(smooth_of(k = 40), smooth_of(k = 5, cyclic = TRUE))) {
    expect_equal(term$mean_basis, colMeans(smooth_basis(term, mixed_data()$x)))
  }
})

test_that("the penalty sums squared differences, wrapped if cyclic", {
  theta <- c(3, 1, 4, 1, 5, 9)
  form <- function(penalty) drop(theta %*% penalty %*% theta)
  ridged <- smooth_precision(smooth_of(k = 6), list(epsilon = 0.5, tau = 0.1), 7, 1:4)
  expect_equal(form(ridged), 7 * (sum(1:4 * diff(diff(theta))^2) + 0.5 * sum(theta^2)))
  vague <- smooth_precision(smooth_of(k = 6, order = 1, cyclic = TRUE), list(epsilon = 0, tau = 0.1), 7)
  expect_equal(form(vague), 7 * sum(diff(c(theta, 3))^2) + 0.1 * sum(theta^2))
})

test_that("Java has the same basis", {
  for (term in list(smooth_of(k = 4), smooth_of(k = 13), smooth_of(k = 4, cyclic = TRUE), smooth_of(cyclic = TRUE))) {
    basis <- new_java("term/Basis", term$k, term$cyclic)
    java <- c(t(vapply(smooth_position(term, x), function(position) {
      interval <- rJava::.jcall(basis, "I", "interval", position)
      splines <- vapply(0:3, function(lag) rJava::.jcall(basis, "I", "spline", interval, lag), 0L)
      values <- vapply(0:3, function(lag) rJava::.jcall(basis, "D", "value", position, lag), 0)
      replace(numeric(term$k), splines + 1, values)
    }, numeric(term$k))))
    expect_equal(java, c(smooth_basis(term, x)), tolerance = 1e-12)
  }
})
