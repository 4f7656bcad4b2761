fit <- quick_density(rivers)

test_that("simulated values follow the fit's distribution", {
  values <- unlist(simulate(fit, nsim = 3000, seed = 1, size = 1))
  at <- c(250, 400, 700, 1500)
  expected <- predict(fit, at, "cdf")
  expect_lt(max(abs(ecdf(values)(at) - expected) / sqrt(expected * (1 - expected) / 3000)), 4)
})

test_that("each sample comes from its own draw", {
  shares <- colMeans(simulate(fit, nsim = 200, seed = 1, size = 1000) < 500)
  posterior <- predict(fit, 500, "cdf", "credible")
  expected <- sqrt(posterior$se^2 + posterior$fit * (1 - posterior$fit) / 1000)
  expect_lt(abs(sd(shares) / expected - 1), 4 / sqrt(2 * 200))
})

test_that("the result has the sample's size and class, and a seed repeats it", {
  withr::local_seed(1)
  state <- .Random.seed
  expect_identical(simulate(fit, 2, seed = 5), simulate(fit, 2, seed = 5))
  expect_identical(.Random.seed, state)
  expect_identical(dimnames(simulate(fit, 2)), list(as.character(seq_along(rivers)), c("sim_1", "sim_2")))
  expect_s3_class(simulate(quick_density(.Date(precip)))$sim_1, "Date")
  expect_refusal(simulate(fit, size = 0), "`size`")
  expect_refusal(simulate(fit, 1e6, size = 1e6), "limit")
})
