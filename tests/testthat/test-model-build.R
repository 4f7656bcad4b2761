data <- mixed_data()

test_that("linear terms have the names and the fit of glm(), on any scale", {
  data$big <- 1e6 + data$u
  formulas <- c(
    y ~ 1, y ~ z:f + f + poly(x, 2), y ~ 0 + big + f, y ~ 0 + z, y ~ ordered(f) * I(z > 3) + g + offset(log(exposure)),
    v ~ z + f + offset(u)
  )
  for (family in list(poisson(), gaussian(), Gamma("log"))) {
    for (formula in formulas) {
      formula[[2]] <- if (family$family == "poisson") quote(y) else quote(v)
      model <- model_of(formula, data, family, weights = m)
      input <- sampler_input(model)
      control <- list(epsilon = 1e-14, maxit = 200)
      standard <- glm.fit(
        do.call(cbind, input$columns), input$y, input$weights,
        offset = if (length(input$offset) > 0) input$offset, family = family, control = control
      )$coefficients
      draw <- rbind(stats::setNames(c(standard, 1)[seq_along(parameter_names(model))], parameter_names(model)))
      expected <- coef(glm(formula, family, data, weights = m, control = list(epsilon = 1e-12, maxit = 200)))
      expect_equal(to_user_scale(model, draw)[1, ][seq_along(standard)], expected, tolerance = 1e-5)
    }
  }
})

test_that("the user's scale and the sampler's give the same likelihood, up to a constant", {
  for (name in c("gaussian", "student", "Gamma", "negbin")) {
    model <- model_of(I(y + 1) ~ z + ps(x, k = 5, by = u) + re(g) + offset(u), data, name, weights = exposure)
    input <- sampler_input(model)
    family <- model_family(model)
    fit <- invented_fit(model, draws = 4)
    design <- cbind(
      do.call(cbind, input$columns), oracle_basis(input$terms[[1]]$position, 5, 0:1) * input$terms[[1]]$by,
      diag(5)[input$terms[[2]]$level + 1, ]
    )
    gaps <- vapply(1:4, function(i) {
      draw <- pooled_draws(fit)[i, ]
      standard <- to_sampler_scale(model, draw)
      own <- function(values) lapply(model$parameters$family, function(position) values[[position]])
      eta <- design %*% standard[1:13] + if (length(input$offset) > 0) input$offset else 0
      sum(family$log_density(input$y, eta, input$weights, own(standard))) -
        sum(family$log_density(data$y + 1, link_predictor(fit)()[i, ], data$exposure, own(draw)))
    }, 0)
    expect_lt(diff(range(gaps)), 1e-7)
  }
})

test_that("units never reach the sampler", {
  other <- transform(data, v = 1e9 * v, z = 1e-7 * z, u = 1e5 * u, exposure = exposure / 1e5)
  for (family in c("gaussian", "student", "Gamma")) {
    expect_equal(
      sampler_input(model_of(v ~ z + ps(x, by = u), other, family)),
      sampler_input(model_of(v ~ z + ps(x, by = u), data, family))
    )
  }
  expect_equal(
    sampler_input(model_of(v ~ x, other, gaussian, weights = 1 / v^2)),
    sampler_input(model_of(v ~ x, data, gaussian, weights = 1 / v^2))
  )
})

test_that("an offset gives the same fit and predictions however it is written", {
  fits <- lapply(list(
    model_of(y ~ ps(x) + offset(log(exposure)), data), model_of(y ~ ps(x), data, offset = log(exposure)),
    model_of(y ~ ps(x), data, offset = log(data$exposure)), model_of(y ~ ps(x) + stats::offset(log(exposure)), data),
    model_of(y ~ ps(x) + offset(log(exposure) - u), data, offset = u),
    model_of(y ~ ps(x) + offset(log(exposure / 1e5)), data)
  ), invented_fit)
  new <- data.frame(x = 2:3, exposure = c(10, 1000), u = 0.5)
  for (fit in fits[-1]) {
    expect_equal(sampler_input(fit_model(fit)), sampler_input(fit_model(fits[[1]])))
    expect_equal(predict(fit, new), predict(fits[[1]], new))
  }
  bare <- invented_fit(do.call(model_of, list(y ~ ps(x), data, offset = data$u)))
  expect_refusal(predict(bare, new), "`offset` was given as bare values")
  constant <- invented_fit(model_of(y ~ ps(x), data, offset = rep(2, 60)))
  expect_equal(predict(constant, data[1:2, ]), fitted(constant)[1:2])
})

test_that("every container of data gives the same model", {
  expected <- sampler_input(model_of(y ~ ps(x) + f, data))
  containers <- list(as.list(data), list2env(data))
  if (requireNamespace("tibble", quietly = TRUE)) containers <- c(containers, list(tibble::as_tibble(data)))
  if (requireNamespace("data.table", quietly = TRUE)) containers <- c(containers, list(data.table::as.data.table(data)))
  for (container in containers) {
    model <- model_of(y ~ ps(x) + f, container)
    expect_identical(sampler_input(model), expected)
    if (is.list(container)) expect_equal(predict(invented_fit(model), container), fitted(invented_fit(model)))
  }
  from_arguments <- function(x, y, f) model_of(y ~ ps(x) + f)
  expect_identical(sampler_input(from_arguments(data$x, ts(data$y), data$f)), expected)
  expect_identical(sampler_input(model_of("y ~ gsbps::ps(x) + f", data)), expected)
  expect_identical(sampler_input(model_of(y ~ . - x + ps(x), data[c("y", "x", "f")])), expected)
})

test_that("weights and subsets are found inside a user's function", {
  wrapper <- function(formula, own_weights, keep) model_of(formula, data, weights = own_weights, subset = keep)
  expected <- sampler_input(model_of(y ~ ps(x), data[-(1:5), ], weights = m))
  for (keep in list(-(1:5), 6:60, c(NA, 2:60 > 5), as.character(6:60))) {
    expect_identical(sampler_input(wrapper(y ~ ps(x), data$m, keep)), expected)
  }
  expect_refusal(model_of(y ~ x, data, subset = 59:61), "rows that exist, not 61")
  expect_refusal(model_of(y ~ x, data, subset = c(TRUE, FALSE)), "`subset` must be")
})

test_that("missing values are left out as glm() does", {
  data$y[2] <- NA
  data$g[7] <- NA
  data$m[9] <- NA
  data[11, ] <- NA
  model <- model_of(y ~ ps(x) + g, data, weights = m)
  expect_identical(attr(model$frame, "na.action"), glm(y ~ x + g, poisson, data, weights = m)$na.action)
  expect_identical(sampler_input(model), sampler_input(model_of(y ~ ps(x) + g, data[-c(2, 7, 9, 11), ], weights = m)))
  expect_refusal(model_of(y ~ x, data, na.action = na.fail), "`y` is missing in rows 2, 11")
  expect_refusal(model_of(y ~ x, data, na.action = "na.pass"), "must remove missing values")
  expect_refusal(model_of(y ~ x, transform(data, x = NA)), "no rows.*`x` is missing")
  expect_refusal(model_of(y ~ ps(x), data[0, ]), "no rows")
  expect_refusal(model_of(y ~ ps(x), data, subset = x > 100), "no rows")
})

test_that("redundant linear terms are named and left out", {
  data$twice <- 2 * data$z + 1
  data$same <- 0.1
  expect_message(
    model <- model_of(y ~ z + twice + same + u, data), "\"twice\", \"same\"",
    class = "gsbps_aliased_message"
  )
  expect_identical(sampler_input(model), sampler_input(model_of(y ~ z + u, data)))
  expect_equal(predict(invented_fit(model), data), fitted(invented_fit(model_of(y ~ z + u, data))))
  expect_message(model_of(y ~ x + ps(x), data), "\"x\"")
  expect_silent(model_of(y ~ x + ps(x, order = 1), data))
})

test_that("a smooth's level always has a linear term to carry it", {
  expect_message(model <- model_of(y ~ 0 + z + ps(x), data), "intercept was added")
  expect_identical(model$linear$names, c("(Intercept)", "z"))
  expect_identical(model_of(y ~ 0 + ps(x, by = f), data)$linear$names, c("fa", "fb", "fc"))
  expect_identical(model_of(y ~ 0 + ps(x, by = z), data)$linear$names, "z")
})

test_that("mistakes in a formula say what to write", {
  expect_refusal(model_of(y ~ lo(x), data), "Write ps\\(x\\)")
  expect_refusal(model_of(y ~ ps(x) * f, data), "by = z")
  expect_refusal(model_of(y ~ log(ps(x)), data), "stand alone")
  expect_refusal(model_of(y ~ ps(exposur), data), "`exposur` is neither.*Write `exposure`")
  expect_refusal(model_of(y ~ ps(time), data), "`time` is neither")
  expect_refusal(model_of(~ ps(x), data), "must have a response")
  expect_refusal(model_of(y ~ ps(y), data), "cannot also be on the right")
  expect_refusal(model_of(data, y ~ x), "`formula` must be a formula")
  expect_refusal(model_of(y ~ x, 1:3), "`data` must be")
  expect_refusal(model_of(y ~ 0, data), "term or an intercept")
  expect_refusal(model_of(y ~ I(1:3), data), "each of the 60 rows")
  expect_refusal(model_of(y ~ f, data, subset = f == "a"), "`f` must have at least two levels")
  expect_refusal(model_of(y ~ log(x), list(y = 1:2, x = 0:1)), "`log\\(x\\)` must be finite, but row 1")
  expect_refusal(model_of(y ~ factor(x), list(y = 1:6000, x = 1:6000)), "limit is 5,000")
})

test_that("parameters are named and ordered as documented", {
  expect_identical(
    parameter_names(model_of(y ~ ps(x, k = 4), data, "negbin")), c(sprintf("theta[%d]", 1:4), "lambda", "delta", "rho")
  )
  expect_identical(parameter_names(model_of(v ~ ps(x, k = 4, adaptive = TRUE) + z + re(f), data, "student")), c(
    "(Intercept)", "z", sprintf("theta_x[%d]", 1:4), sprintf("theta_f[%s]", letters[1:3]), "lambda_x", "delta_x",
    "omega_x[1]", "omega_x[2]", "lambda_f", "delta_f", "sigma", "df"
  ))
  expect_identical(
    parameter_names(model_of(v ~ shape, transform(data, shape = z), "Gamma")), c("(Intercept)", "`shape`", "shape")
  )
  expect_named(model_of(y ~ ps(x) + ps(x, cyclic = TRUE), data)$terms, c("ps(x)", "ps(x).1"))
})

test_that("starting values are read by name or by stem, and checked", {
  model <- model_of(y ~ ps(x, k = 4), data, "negbin")
  expect_identical(to_sampler_scale(model, list(theta = 1, "theta[2]" = 5, rho = 2)), c(1, 5, 1, 1, NA, NA, 2))
  expect_identical(to_sampler_scale(model, NULL), rep(NA_real_, 7))
  expect_identical(which(to_sampler_scale(model_of(y ~ re(f) + re(g), data), c(lambda = 3)) == 3), c(10L, 12L))
  expect_refusal(to_sampler_scale(model, list(lamda = 1)), "Write \"lambda\"")
  expect_refusal(to_sampler_scale(model, list(theta = 1:3)), "1 or 4 finite numbers")
  expect_refusal(to_sampler_scale(model, list(rho = -1)), "`init\\$rho` must be above 0")
  expect_refusal(to_sampler_scale(model, list(lambda = 1e9)), "at most")
  expect_refusal(to_sampler_scale(model, 1:3), "named list")
})
