data <- transform(mixed_data(90), o = ordered(f), h = factor(g), month = rep_len(1:12, 90), t = 1:90)

quiet_model <- function(formula, ...) suppressMessages(model_of(formula, data, ...))

with_knots_of <- function(formula, knots) {
  new_model(call("gsbps_fit", formula = formula, data = data, knots = knots), baseenv(), "poisson", gsbps_prior())
}

expect_same_model <- function(written, meant) {
  inputs <- lapply(c(written, meant), function(formula) sampler_input(quiet_model(formula)))
  testthat::expect_equal(inputs[[1]], inputs[[2]], label = deparse1(written))
}

test_that("mgcv's curves are those of ps()", {
  for (basis in c("tp", "ts", "cr", "cs", "ps", "bs")) expect_same_model(y ~ z + s(x, bs = basis), y ~ z + ps(x))
  expect_same_model(y ~ z + s(log(x), k = 3, m = 1), y ~ z + ps(log(x), k = 4, order = 1))
  expect_same_model(y ~ z + s(x, bs = "ps", m = c(2, 3), fx = FALSE, sp = -1), y ~ z + ps(x, order = 3))
  expect_same_model(y ~ mgcv::s(x, k = 7, by = f), y ~ ps(x, k = 7, by = f))
  expect_same_model(y ~ s(x, by = z) + ti(u, k = 5), y ~ ps(x, by = z) + ps(u, k = 5))
  expect_same_model(y ~ s(x, bs = "ad"), y ~ ps(x, k = 40, adaptive = TRUE))
  expect_same_model(y ~ s(x, bs = "cc"), y ~ ps(x, cyclic = TRUE))
  expect_false(quiet_model(y ~ s(x))$published)
})

test_that("the spellings of surfaces and of random effects agree with each other", {
  expect_same_model(y ~ s(x, z, k = 30), y ~ te(x, z, k = 6))
  expect_same_model(y ~ t2(x, z, k = c(4, 6), bs = c("cr", "cc")), y ~ te(x, z, k = c(4, 6), bs = c("ps", "cp")))
  expect_same_model(y ~ te(x, z, u, d = c(2, 1), k = c(25, 4)), y ~ te(x, z, u, k = c(5, 5, 4)))
  expect_same_model(y ~ (1 | g) + s(f, bs = "re"), y ~ re(g) + re(f))
  expect_same_model(y ~ (1 | f / g), y ~ re(f) + re(f:g))
  expect_same_model(y ~ (1 | f / g / m), y ~ re(f) + re(f:g) + re(f:g:m))
  expect_same_model(y ~ (1 | f / (m:month)), y ~ re(f) + re(f:m:month))
  expect_same_model(y ~ s(f, h, bs = "re"), y ~ re(f:h))
  expect_same_model(y ~ (x | g), y ~ (1 + x | g))
  expect_same_model(y ~ s(x, h, bs = "re"), y ~ (0 + x | g))
  expect_same_model(y ~ s(h, by = x, bs = "re"), y ~ (x - 1 || g))
  expect_same_model(y ~ s(h, x, bs = "fs", k = 5), y ~ s(x, h, bs = "fs", k = 5))
  expect_same_model(y ~ t2(x, h, bs = c("cr", "re"), k = 5, full = TRUE), y ~ s(x, h, bs = "fs", k = 5))
})

test_that("terms keep their labels, name their draws, and say what they became", {
  model <- quiet_model(y ~ s(x, k = 4) + te(z, u, k = 4) + (1 + z | g) + (1 | f) + ar1(t) + s(x, h, bs = "fs", k = 4))
  expect_named(model$terms, c("s(x)", "te(z,u)", "(1 + z | g)", "(1 | f)", "ar1(t)", "s(x,h)"))
  expect_identical(grep("^(theta|delta)", parameter_names(model), value = TRUE, invert = TRUE), c(
    "(Intercept)", "lambda_x", "lambda_z:u[z]", "lambda_z:u[u]", "sd_g[(Intercept)]", "sd_g[z]", "cor_g[(Intercept),z]",
    "lambda_f", "sd_ar1", "phi_ar1", "lambda_x:h[curve]", "lambda_x:h[level]", "lambda_x:h[slope]"
  ))
  expect_match(describe_model(invented_fit(model)), "s(x) is ps(x, k = 4)", fixed = TRUE, all = FALSE)
})

test_that("an ordered `by` gives differences in s(), and every level's curve in ps()", {
  expect_named(quiet_model(y ~ s(x) + s(x, by = o))$terms, c("s(x)", "s(x):ob", "s(x):oc"))
  expect_length(quiet_model(y ~ s(x) + s(x, by = o))$transfers, 3)
  expect_length(quiet_model(y ~ ps(x, by = o))$terms, 3)
  expect_warning(quiet_model(y ~ s(x, by = o)), "level \"a\" gets no curve", class = "gsbps_reference_warning")
})

test_that("`knots` gives the ends of any smooth's basis", {
  cycle <- list(month = c(0.5, 12.5))
  expect_silent(model <- with_knots_of(y ~ s(month, bs = "cc", k = 6), cycle))
  expect_identical(model$terms[[1]]$range, cycle$month)
  model <- with_knots_of(y ~ te(x, month, bs = c("cr", "cc")), list(month = seq(0.5, 12.5, length.out = 5)))
  expect_identical(term_axes(model$terms)$month$range, cycle$month)
  expect_message(with_knots_of(y ~ s(x), list(x = c(0, 1, 10))), "only the ends")
  expect_message(model_of(y ~ s(month, bs = "cc"), data), "knots = list(month = c(0.5, 12.5))", fixed = TRUE)
  expect_message(with_knots_of(y ~ s(x), cycle), "not used: the formula smooths `x`")
  expect_identical(with_knots_of(y ~ s(x), list(x = c(2, 10)))$terms[[1]]$range, c(min(data$x), 10))
  expect_refusal(with_knots_of(y ~ s(x, bs = "cc"), list(x = c(2, 5))), "`knots` of s.x., 2, 5, must enclose the data")
  expect_refusal(with_knots_of(y ~ s(x), c(0, 10)), "a named list")
})

test_that("the terms need no mgcv, are not disturbed by it, and leave a user's own function alone", {
  expect_false(any(c("s", "te", "ti", "t2", "ar1") %in% getNamespaceExports("gsbps")))
  s <- function(x) x^2
  expect_identical(model_of(y ~ s(x), data)$linear$names, c("(Intercept)", "s(x)"))
  expect_identical(model_of(y ~ I(x > 3 | z > 3), data)$linear$names[2], "I(x > 3 | z > 3)TRUE")
  skip_if_not_installed("mgcv")
  s <- mgcv::s
  expect_named(model_of(y ~ s(x), data)$terms, "s(x)")
})

test_that("what has no counterpart, or is past a limit, is refused with what to write", {
  refusals <- list(
    "splines::ns" = y ~ s(x, fx = TRUE), "gsbps_prior" = y ~ s(x, sp = 1), "bs = .fs" = y ~ te(x, z, id = 1),
    "Leave `bs` out" = y ~ s(x, bs = "gp"), "shape = .increasing" = y ~ s(x, bs = "mpi"),
    "Write one of" = y ~ s(x, bs = "tps"), "no argument `df`" = y ~ s(x, df = 4), "by name" = y ~ s(x, 4),
    "write te" = y ~ s(x, z, k = c(5, 5)), "each of the 2 margins" = y ~ te(x, z, k = 4:6),
    "1, 2 or 3" = y ~ s(x, m = 0),
    "s.x, by = f., or s.x, f, bs" = y ~ te(x, f), "has only 0, 1. Write s.x, by = factor" = y ~ te(x, m %% 2),
    "limit is 1,600.*smaller `k`" = y ~ te(x, z, k = 41), "limit is 1,000" = y ~ te(x, z, u, k = 11),
    "limit is 400" = y ~ ti(x, z, k = 21), "4 covariates" = y ~ s(x, z, u, t), "same variable twice" = y ~ te(x, x),
    "write .1 . m" = y ~ s(m, bs = "re"), "one factor" = y ~ s(x, z, bs = "fs"), "for crossed groups" = y ~ (1 | f + g),
    "parentheses" = y ~ x + 1 | g, "For random curves" = y ~ (s(x) | g), "an intercept or slopes" = y ~ (0 | g),
    "limit is 10" = y ~ (factor(month) | g), "follows from its other columns" = y ~ (x + I(2 * x) | g),
    "each time once.*by = group" = y ~ ar1(month), "Write ar1.time., or" = y ~ ar1(t + 0 | g), "Write ar1" = y ~ ar(t),
    "stand alone" = y ~ log(s(x)), "interaction" = y ~ z:s(x), "at least two groups" = y ~ (x | I(x > 0)),
    "if b is nested" = y ~ (1 | m %in% f), "Write .1 . f. for" = y ~ s(f), "uncorrelated ones" = y ~ diag(x | g)
  )
  for (pattern in names(refusals)) expect_refusal(model_of(refusals[[pattern]], data), pattern)
  expect_refusal(gsbps_fit(y ~ s(x), data, method = "REML"), "Leave it out")
})

test_that("update() drops a term whatever its settings", {
  dropped <- function(change) updated_formula(y ~ s(x, k = 5) + te(x, z, k = 4) + (1 + x | g), change, baseenv())
  expect_equal(dropped(. ~ . - s(x) - (1 + x | g)), y ~ te(x, z, k = 4), ignore_attr = TRUE)
  for (change in c(. ~ . - (x | g), . ~ . - re(g))) expect_refusal(dropped(change), "must be one of the model's")
  expect_equal(dropped(. ~ . - te(x, z)), y ~ s(x, k = 5) + (1 + x | g), ignore_attr = TRUE)
})

test_that("`exclude` leaves terms out, under any of their names, and their variables are not needed", {
  fit <- invented_fit(quiet_model(y ~ z + s(x, k = 5) + (1 | g) + (0 + u | g)))
  parts <- predict(fit, type = "terms")
  typical <- rowSums(parts[, c("z", "s(x)")]) + attr(parts, "constant")
  for (exclude in list("g", c("re(g)", "0+u|g"), c("(1|g)", "(0 + u | g)"))) {
    expect_equal(predict(fit, data[c("x", "z")], "link", exclude = exclude), typical)
  }
  expect_equal(predict(fit, type = "link", exclude = "s(x, k = 5)"), predict(fit, type = "link") - parts[, "s(x)"])
  expect_refusal(predict(fit, exclude = "s(u)"), "The model has .s.x.")
  expect_refusal(predict(fit, exclude = "z"), "For a linear term")
  fit <- invented_fit(quiet_model(y ~ s(x, k = 5) + s(x, k = 5, by = o)))
  left <- function(exclude) colnames(predict(fit, type = "terms", exclude = exclude))
  expect_identical(left("s(x)"), c("o", "s(x):ob", "s(x):oc"))
  expect_identical(left("s(x, by = o)"), c("o", "s(x)"))
})

test_that("s() passes a shape on, which a surface in the same covariate would undo", {
  expect_same_model(y ~ s(x, shape = "convex"), y ~ ps(x, shape = "convex"))
  expect_refusal(model_of(y ~ s(x, shape = "increasing") + te(x, z), data), "undo its `shape`")
  expect_refusal(model_of(y ~ s(x, z, shape = "increasing"), data), "one covariate")
})

test_that("a name in `exclude` finds all the terms of a grouping, and never another term than it means", {
  found <- function(formula, name) names(which(find_terms(name, quiet_model(formula))))
  nested <- y ~ (1 | f / g) + (1 | factor(m))
  for (name in c("f", "(1|f/g)")) expect_identical(found(nested, name), c("(1 | f)", "(1 | f:g)"))
  for (name in c("g", "f:g", "re(f:g)")) expect_identical(found(nested, name), "(1 | f:g)")
  expect_identical(found(nested, "m"), "(1 | factor(m))")
  expect_length(found(y ~ s(x, k = 4) + s(x, k = 4, by = f) + s(f, bs = "re"), "f"), 4)
  both <- y ~ s(x, h, bs = "fs", k = 4) + s(x, h, bs = "re")
  expect_identical(found(both, "s(x, h, bs = 're')"), "s(x,h).1")
  expect_length(found(both, "s(x, h, k = 4)"), 0)
  expect_identical(found(y ~ s(x, k = 5) + s(x, by = o), "s(x, bs = 'tp', k = c(5))"), "s(x)")
})

test_that("groups of decimal numbers keep their names under decimal commas", {
  fit <- invented_fit(quiet_model(y ~ (1 | I(m / 2):f)))
  expect_equal(withr::with_options(list(OutDec = ","), predict(fit, data)), predict(fit))
})
