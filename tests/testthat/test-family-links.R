test_that("every link is R's own, with its two derivatives", {
  eta <- c(0.3, 0.9, 2)
  for (name in names(link_table())) {
    inverse <- link_table()[[name]]()$inverse
    expect_equal(inverse$value(eta), make.link(name)$linkinv(eta))
    expect_equal(inverse$slope(eta), make.link(name)$mu.eta(eta))
    expect_equal(inverse$curvature(eta), differenced(make.link(name)$mu.eta, eta, 1e-5)[[1]], tolerance = 1e-6)
  }
})

test_that("a parameter's link is the log of its distance from one bound, or the logit between two", {
  eta <- c(-2, 0.4, 3)
  expected <- list(exp(eta), 1 + exp(eta), plogis(eta), 1.01 + 0.98 * plogis(eta))
  links <- lapply(list(c(0, Inf), c(1, Inf), 0:1, c(1.01, 1.99)), parameter_link)
  for (i in seq_along(links)) {
    inverse <- links[[i]]$inverse
    expect_equal(inverse$value(eta), expected[[i]])
    expect_equal(links[[i]]$glm$linkfun(expected[[i]]), eta)
    expect_equal(list(inverse$slope(eta), inverse$curvature(eta)), differenced(inverse$value, eta), tolerance = 1e-5)
  }
  expect_identical(links[[2]]$label("df"), "log(df - 1)")
})

test_that("linear models under other links agree with glm()", {
  data <- withr::with_seed(1, within(data.frame(x = runif(300), f = c("a", "b")), {
    y <- rpois(300, 20 + 30 * x)
    s <- rbinom(300, 20, 0.2 + 0.3 * x)
    v <- 1000 * rgamma(300, 60, 60 / (2 + x))
  }))
  models <- list(
    list(y ~ x + f, poisson("identity")), list(y ~ x + f, poisson("sqrt")), list(v ~ x + f, Gamma()),
    list(v ~ x + f, Gamma("identity")), list(v ~ x + f, gaussian("log")), list(v ~ x + f, gaussian("inverse")),
    list(cbind(s, 20 - s) ~ x + f, binomial("log")), list(cbind(s, 20 - s) ~ x + f, binomial("cauchit"))
  )
  for (model in models) {
    fit <- quick_fit(model[[1]], data, model[[2]], iter = 700)
    peer <- glm(model[[1]], model[[2]], data)
    expect_near_estimates(pooled_draws(fit, 1:3), coef(peer), sqrt(diag(vcov(peer))))
  }
})

test_that("a falling link has ordered intervals, and says where it gives no new observations", {
  fit <- shared_fit("inverse")
  rows <- data.frame(x = c(2, 5, 8))
  means <- 1 / predict(fit, rows, "link", draws = TRUE)
  band <- predict(fit, rows, interval = "credible")
  expect_equal(rbind(band$lower, band$upper), unname(apply(means, 2, quantile, c(0.025, 0.975))))
  expect_refusal(predict(fit, list(x = 30), interval = "prediction", draws = TRUE), "inverse link.*default link")
})
