data <- mixed_data()
single <- invented_fit(model_of(y ~ ps(x, k = 8, range = c(0, 10)), data))
additive <- invented_fit(model_of(
  y ~ z + ps(x, k = 7, by = f) + ps(u, k = 5, by = z) + re(g) + offset(log(exposure)), data, "negbin"
))
grid <- data.frame(x = seq(0, 10, length.out = 41))

test_that("one smooth is its basis times the draws, chain after chain", {
  eta <- tcrossprod(unname(rbind(single[[1]], single[[2]])[, 1:8]), oracle_basis(grid$x, 8, c(0, 10)))
  expect_equal(predict(single, grid, "link", draws = TRUE), eta)
  expect_equal(predict(single, grid, "link"), colMeans(eta))
  expect_equal(predict(single, grid), colMeans(exp(eta)))
  expect_equal(predict(single, grid, interval = "credible", level = 0.8), data.frame(
    fit = colMeans(exp(eta)), se = apply(exp(eta), 2, sd),
    lower = exp(apply(eta, 2, quantile, 0.1, names = FALSE)), upper = exp(apply(eta, 2, quantile, 0.9, names = FALSE))
  ))
})

test_that("an additive predictor is the sum of its parts and the offset", {
  draws <- pooled_draws(additive)
  block <- function(stem) draws[, startsWith(colnames(draws), paste0(stem, "["))]
  eta <- tcrossprod(draws[, c("(Intercept)", "z", "fb", "fc")], model.matrix(~ z + f, data)) +
    tcrossprod(block("theta_u:z"), oracle_basis(data$u, 5, range(data$u)) * data$z) +
    draws[, paste0("theta_g[", data$g, "]")] + rep(log(data$exposure), each = nrow(draws))
  for (level in levels(data$f)) {
    basis <- oracle_basis(data$x, 7, range(data$x)) * (data$f == level)
    eta <- eta + tcrossprod(block(paste0("theta_x:f", level)), basis)
  }
  expect_equal(predict(additive, type = "link", draws = TRUE), unname(eta))
  expect_equal(predict(additive, data[60:1, ], "link"), rev(unname(colMeans(eta))))
  expect_equal(fitted(additive), unname(colMeans(exp(eta))))
  expect_equal(coef(additive), colMeans(draws)[!grepl("^(lambda|delta|rho)", colnames(draws))])
})

test_that("terms are centred over the data and add up to the link", {
  no_intercept <- invented_fit(model_of(v ~ 0 + f + z:u + ps(x, k = 5), data, gaussian))
  for (fit in list(single, additive, no_intercept)) {
    terms <- predict(fit, type = "terms", draws = TRUE)
    offset <- rep(if (identical(fit, additive)) log(data$exposure) else 0, each = 200)
    total <- unname(rowSums(terms, dims = 2)) + attr(terms, "constant") + offset
    expect_equal(total, predict(fit, type = "link", draws = TRUE))
    expect_equal(predict(fit, type = "terms"), colMeans(terms), ignore_attr = "constant")
  }
  terms <- predict(additive, type = "terms")
  expect_identical(colnames(terms), c("z", "f", "ps(x):fa", "ps(x):fb", "ps(x):fc", "ps(u):z", "re(g)"))
  expect_equal(unname(c(colMeans(terms[, 1:5]), mean(terms[, 6] / data$z))), numeric(6))
  expect_identical(terms[data$f != "a", "ps(x):fa"], numeric(40))
  bands <- predict(additive, data[1:3, names(data) != "exposure"], "terms", "credible")
  expect_equal(bands$fit, terms[1:3, ])
  expect_true(all(bands$lower <= bands$fit & bands$fit <= bands$upper))
})

test_that("a simultaneous band holds 95% of whole curves, and the pointwise band", {
  fit <- invented_fit(model_of(cbind(s, m - s) ~ ps(x, range = c(0, 10)), data, binomial), draws = 2000)
  many <- data.frame(x = seq(0, 10, length.out = 600))
  for (deriv in 0:1) {
    curves <- t(predict(fit, many, draws = TRUE, deriv = deriv))
    band <- predict(fit, many, interval = "simultaneous", deriv = deriv)
    pointwise <- predict(fit, many, interval = "credible", deriv = deriv)
    expect_equal(mean(colSums(curves < band$lower | curves > band$upper) == 0), 0.95)
    expect_true(all(band$lower < pointwise$lower & band$upper > pointwise$upper))
  }
})

test_that("derivatives match finite differences for every link", {
  data$binary <- data$s > 2
  models <- list(
    model_of(y ~ ps(x, k = 6) + f + offset(log(exposure)), data, "zip"),
    model_of(v ~ ps(x, k = 6, cyclic = TRUE) + x * z + re(g), data, gaussian),
    model_of(binary ~ ps(x, k = 6, by = z), data, binomial),
    model_of(binary ~ ps(x, k = 6, by = f), data, binomial("probit")),
    model_of(binary ~ ps(x, k = 6, order = 3), data, binomial("cloglog"))
  )
  step <- 1e-4
  for (fit in lapply(models, invented_fit, draws = 20)) {
    for (type in c("link", "response")) {
      at <- function(shift, deriv = 0) {
        predict(fit, transform(data[1:5, ], x = c(-1, 2, 4.5, 7, 11) + shift), type, deriv = deriv, draws = TRUE)
      }
      expect_equal(at(0, 1), (at(step) - at(-step)) / (2 * step), tolerance = 1e-6)
      expect_equal(at(0, 2), (at(step) - 2 * at(0) + at(-step)) / step^2, tolerance = 1e-4)
    }
  }
})

test_that("with several covariates, derivatives are by term", {
  expect_refusal(predict(additive, deriv = 1), "ambiguous.*`x`, `u`.*terms")
  at <- function(shift) predict(additive, transform(data[1:6, ], x = x + shift, u = u + shift), "terms")[, 3:6]
  expect_equal(predict(additive, data[1:6, ], "terms", deriv = 1), (at(1e-5) - at(-1e-5)) / 2e-5, tolerance = 1e-6)
  entangled <- invented_fit(model_of(y ~ ps(x) + sin(x), data))
  expect_refusal(predict(entangled, deriv = 1), "`sin\\(x\\)`, which changes with `x`")
})

test_that("forecasts continue the prior's random walk at both ends", {
  for (order in 1:3) {
    fit <- invented_fit(model_of(v ~ ps(x, k = 8, order = order, range = c(0, 10)), data, gaussian), draws = 4000)
    draws <- pooled_draws(fit)
    # The curve at points spread over a wider basis gives back that basis's coefficients.
    x <- seq(-4, 14, length.out = 50)
    eta <- predict(fit, data.frame(x = x), "link", draws = TRUE) - draws[, "(Intercept)"]
    theta <- qr.solve(oracle_basis(x, 12, c(-4, 14)), t(eta))
    expect_equal(t(theta[3:10, ]), unname(draws[, 2:9]))
    steps <- t(diff(theta, differences = order)[c(1, 2, 11 - order, 12 - order), ])
    standard <- steps * sqrt(draws[, "lambda_x"]) / sd(data$v)
    expect_gt(ks.test(c(standard), "pnorm")$p.value, 1e-3)
    expect_lt(max(abs(cor(standard) - diag(4))), 4.5 / sqrt(4000))
  }
  widths <- predict(single, data.frame(x = c(10, 13, 16, 20)), "link", "credible")$se
  expect_true(all(diff(widths) > 0))
  expect_refusal(predict(single, data.frame(x = 1e9)), "knot intervals past the range of ps\\(x\\).*from 0 to 10")
})

test_that("an adaptive smooth forecasts with t steps and reports their median", {
  prior <- gsbps_prior(adaptive_df = 1, adaptive_shape = Inf)
  model <- model_of(y ~ ps(x, k = 8, range = c(0, 10), adaptive = TRUE), data, prior = prior)
  fit <- invented_fit(model, draws = 4000)
  curvature <- predict(fit, data.frame(x = 12), "link", deriv = 2, draws = TRUE)
  expect_gt(ks.test(curvature * 2^2 * sqrt(pooled_draws(fit, "lambda_x")), "pcauchy")$p.value, 1e-3)
  new <- data.frame(x = c(5, 16))
  draws <- predict(fit, new, draws = TRUE)
  expect_equal(predict(fit, new), c(mean(draws[, 1]), median(draws[, 2])))
})

test_that("a cyclic smooth wraps", {
  fit <- invented_fit(model_of(y ~ ps(x, k = 6, cyclic = TRUE, range = c(0, 10)), data))
  for (deriv in 0:2) {
    at <- function(x) predict(fit, data.frame(x = x), deriv = deriv, draws = TRUE)
    expect_equal(at(c(10 - 1e-9, 10, 23, -7)), at(c(0, 0, 3, 3)), tolerance = 1e-7)
  }
})

test_that("a new group gets a new intercept, the same in every row and call", {
  fit <- invented_fit(model_of(v ~ re(g), data, gaussian), draws = 4000)
  effects <- predict(fit, data.frame(g = c("new", "p", "other", "new")), "terms", draws = TRUE)[, , 1]
  expect_identical(effects[, 1], effects[, 4])
  expect_identical(effects[, 2], c(pooled_draws(fit, "theta_g[p]")))
  expect_identical(effects[, 3], predict(fit, list(g = "other"), "terms", draws = TRUE)[, 1, 1])
  expect_gt(ks.test(effects[, c(1, 3)] * sqrt(c(pooled_draws(fit, "lambda_g"))) / sd(data$v), "pnorm")$p.value, 1e-3)
  expect_lt(abs(cor(effects[, 1], effects[, 3])), 4.5 / sqrt(4000))
  expect_refusal(predict(additive, transform(data, f = "d")), "`f` in `newdata`.*seen.*rows 1, 2.*\"d\"")
})

test_that("prediction intervals have their level under the predictive distribution", {
  new <- data.frame(x = c(2, 6), exposure = c(10, 1000), m = c(40, 400))
  fit <- invented_fit(model_of(v ~ ps(x, k = 5), data, gaussian, weights = exposure), draws = 4000)
  band <- predict(fit, new, interval = "prediction", level = 0.8)
  mu <- predict(fit, new, draws = TRUE)
  below <- function(y) colMeans(pnorm((rep(y, each = 4000) - mu) / pooled_draws(fit, "sigma") %*% t(new$exposure^-0.5)))
  expect_lt(max(abs(c(below(band$lower) - 0.1, below(band$upper) - 0.9))), 4.5 * sqrt(0.09 / 4000))
  expect_equal(band$fit, colMeans(mu))
  expect_refusal(predict(fit, new["x"], interval = "prediction"), "column `exposure`, for `weights`")

  fit <- invented_fit(model_of(cbind(s, m - s) ~ ps(x, k = 5), data, binomial), draws = 4000)
  successes <- predict(fit, new, interval = "prediction", level = 0.8)$upper * new$m
  p <- predict(fit, new, draws = TRUE)
  at_most <- function(y) colMeans(matrix(pbinom(rep(round(y), each = 4000), rep(new$m, each = 4000), p), 4000))
  expect_equal(successes, round(successes))
  expect_true(all(at_most(successes) > 0.9 - 0.02 & at_most(successes - 1) < 0.9 + 0.02))
})

test_that("random parts leave the user's generator alone, except when observations are drawn", {
  withr::local_seed(1, .rng_kind = "L'Ecuyer-CMRG")
  before <- .Random.seed
  new <- transform(data[1:3, ], x = 12, g = "new")
  first <- predict(additive, new, interval = "prediction")
  expect_identical(.Random.seed, before)
  expect_equal(predict(additive, new[2, ], interval = "prediction"), first[2, ])
  observe <- function(seed) withr::with_seed(seed, predict(single, interval = "prediction", draws = TRUE))
  expect_identical(observe(1), observe(1))
  expect_false(identical(observe(1), observe(2)))
  expect_lt(abs(mean(observe(1)) - mean(fitted(single))), 4.5 * sqrt(mean(fitted(single)) / 12000))
})

test_that("one row, no rows and missing values work for every kind of result", {
  new <- data[1:4, ]
  new$x[2] <- NA
  new$g[3] <- NA
  for (interval in c("credible", "simultaneous", "prediction")) {
    expect_identical(is.na(predict(additive, new, interval = interval)$upper), c(FALSE, TRUE, TRUE, FALSE))
    expect_identical(dim(predict(additive, new[1, ], interval = interval)), c(1L, 4L))
    expect_identical(dim(predict(additive, new[0, ], interval = interval)), c(0L, 4L))
  }
  expect_equal(predict(additive, new), replace(fitted(additive)[1:4], 2:3, NA))
  expect_identical(predict(single, data.frame(x = NA)), NA_real_)
  expect_identical(colSums(is.na(predict(additive, new, draws = TRUE))), c(0, 200, 200, 0))
  expect_identical(dim(predict(additive, new[2, ], "terms", draws = TRUE)), c(200L, 1L, 7L))
  expect_equal(predict(additive, as.list(data[1, ]), "terms")[1, ], predict(additive, type = "terms")[1, ])
})

test_that("na.exclude pads and na.omit does not", {
  data$x[c(2, 5)] <- NA
  padded <- invented_fit(model_of(y ~ ps(x), data, na.action = na.exclude))
  short <- invented_fit(model_of(y ~ ps(x), data))
  expect_identical(which(is.na(fitted(padded))), c(2L, 5L))
  expect_identical(fitted(padded)[-c(2, 5)], fitted(short))
  expect_identical(row.names(predict(padded, interval = "credible")), row.names(data))
  expect_identical(row.names(predict(short, interval = "credible")), row.names(data)[-c(2, 5)])
  expect_identical(dim(predict(padded, type = "terms")), c(60L, 1L))
})

test_that("many rows are interpolated to well within the Monte Carlo error", {
  fit <- invented_fit(model_of(y ~ ps(x, k = 8, by = f), data))
  many <- withr::with_seed(1, data.frame(x = runif(30000, 2, 8), f = c("a", "b", "c")))
  expect_false(is.null(covering_grid(response_target(fit, 0), prediction_rows(fit_model(fit), many)$frame)))
  quick <- predict(fit, many, interval = "credible")[1:500, ]
  exact <- predict(fit, many[1:500, ], interval = "credible")
  expect_equal(quick$fit, exact$fit, tolerance = 1e-8)
  expect_lt(max(abs(quick - exact) / exact$se), 0.01)
})

test_that("means of many rows of an additive model are within the Monte Carlo error", {
  fit <- invented_fit(model_of(y ~ ps(x, k = 8) + ps(u, k = 5) + re(g), data, "zip"), draws = 1000)
  for (chain in 1:2) fit[[chain]][, "zi"] <- fit[[chain]][, "zi"] / 10
  many <- withr::with_seed(1, data.frame(x = c(20, runif(20999, 2, 8)), u = runif(21000), g = c("p", "q", "new")))
  exact <- predict(fit, many[1:500, ], interval = "credible")
  errors <- abs(predict(fit, many)[1:500] - exact$fit) / exact$se
  expect_lt(max(errors), 1 / sqrt(1000))
  expect_gt(mean(errors > 1e-9), 0.5)
  expect_lt(errors[1], 1e-9)
})

test_that("bad requests name their cause", {
  expect_refusal(predict(additive, data[names(data) != "u"]), "must have the column `u`")
  expect_refusal(predict(additive, data[names(data) != "exposure"]), "`exposure`, for `offset\\(log\\(exposure")
  expect_refusal(predict(single, level = 95), "`level`.*not 95")
  expect_refusal(predict(single, deriv = 3), "`deriv`")
  expect_refusal(predict(single, type = "iterms"), "`type`.*\"terms\"")
  expect_refusal(predict(single, new_data = grid), "Write `newdata`")
  expect_refusal(predict(single, se.fit = TRUE), "credible")
  expect_refusal(predict(single, type = "link", interval = "prediction"), "response")
  expect_refusal(predict(single, 1:3), "`newdata` must be a data frame")
  expect_refusal(predict(single, data.frame(x = c("1", "4,7"))), "row 2 has \"4,7\"")
  expect_refusal(predict(single, data.frame(x = c(1, Inf))), "finite.*row 2")
  expect_refusal(predict(invented_fit(model_of(y ~ z, data)), deriv = 1), "has none")
})

test_that("a mean that overflows gives way to the median, and a median that does so warns", {
  fit <- invented_fit(model_of(y ~ 1, mixed_data()))
  fit[[1]][1, ] <- 800
  means <- exp(pooled_draws(fit)[, 1])
  expect_message(band <- predict(fit, interval = "credible"), class = "gsbps_median_message")
  expect_equal(suppressMessages(fitted(fit)), rep(median(means), 60))
  expect_equal(band$se[1], mad(means))
  for (chain in 1:2) fit[[chain]][] <- 800
  expect_warning(values <- predict(fit, data.frame(id = 1:2)), "in rows 1, 2", class = "gsbps_overflow_warning")
  expect_identical(values, c(Inf, Inf))
})

test_that("all the columns that new data lack are named at once", {
  fit <- invented_fit(model_of(y ~ ps(x, k = 6) + z + f + offset(log(exposure)), mixed_data()))
  expect_refusal(predict(fit, data.frame(x = 0.5)), 'the columns "z", "f", "exposure", but has "x"')
})
