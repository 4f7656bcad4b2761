test_that("every verb of glm() and lm() has a method, which answers or says what to use", {
  generics <- function(class, package) {
    info <- attr(methods(class = class), "info")
    is_own <- function(generic) identical(topenv(environment(getS3method(generic, class))), asNamespace(package))
    Filter(is_own, intersect(info$generic[!info$isS4], c(ls(baseenv()), getNamespaceExports("stats"))))
  }
  verbs <- union(generics("glm", "stats"), generics("lm", "stats"))
  expect_gt(length(verbs), 30)
  expect_identical(setdiff(verbs, generics("gsbps", "gsbps")), character())
  fit <- quick_fit(y ~ ps(x, k = 5) + f, mixed_data())
  local_null_device()
  for (verb in verbs) {
    capture.output(result <- tryCatch(match.fun(verb)(fit), gsbps_error = conditionMessage))
    expect_true(length(result) > 0, label = verb)
  }
  for (verb in c(AIC, BIC, step, dffits, covratio, influence.measures)) expect_error(verb(fit))
})

test_that("the lesser verbs give what glm() gives at the same fitted values", {
  data <- transform(with_gaps(), w = rep_len(c(1, 2, 0, 3), 60))
  cases <- list(
    list(y ~ f * x + offset(log(exposure)), poisson()), list(cbind(s, m - s) ~ log(x), binomial()),
    list(v ~ x + f, gaussian()), list(v ~ x, Gamma("log"))
  )
  for (case in cases) {
    theirs <- glm(case[[1]], case[[2]], data, weights = w, na.action = na.exclude)
    ours <- invented_fit(model_of(case[[1]], data, case[[2]], weights = w, na.action = na.exclude))
    expect_equal(weights(ours), unname(weights(theirs)))
    expect_equal(deviance(ours), sum(case[[2]]$dev.resids(theirs$y, na.omit(fitted(ours)), theirs$prior.weights)))
    expect_equal(model.matrix(ours), model.matrix(theirs), ignore_attr = c("assign", "contrasts", "offset"))
    expect_identical(attr(terms(ours), "term.labels"), attr(terms(theirs), "term.labels"))
    expect_identical(is.null(attr(terms(ours), "offset")), is.null(attr(terms(theirs), "offset")))
    for (verb in c(df.residual, na.action, variable.names)) expect_equal(verb(ours), verb(theirs))
    expect_identical(case.names(ours), row.names(na.omit(data[data$w > 0, ])))
  }
  expect_refusal(weights(ours, "working"), "no working weights")
  expect_refusal(deviance(shared_fit("ordinal")), "loo")
})

test_that("terms() has the variables of smooths in their place, as mgcv's has", {
  skip_if_not_installed("mgcv")
  data <- transform(mixed_data(), g = factor(g))
  formula <- y ~ f + s(log(x), k = 5) + s(u, by = z, k = 5) + s(g, bs = "re")
  ours <- terms(invented_fit(model_of(formula, data)))
  expect_setequal(labels(ours), labels(terms(mgcv::gam(formula, poisson(), data))))
  expect_identical(ours[[2]], quote(y))
})

test_that("the model matrix times the draws is the link, for every kind of term that was ever saved", {
  seen <- character()
  for (file in list.files(test_path("fixtures"), "[.]rds$", recursive = TRUE, full.names = TRUE)) {
    fit <- readRDS(file)$fit
    if (!inherits(fit, "gsbps") || is_composite(fit_model(fit))) next
    design <- model.matrix(fit)
    link <- as.matrix(fit)[, colnames(design), drop = FALSE] %*% t(design)
    link <- link + rep(attr(design, "offset"), each = nrow(link))
    expect_equal(link, predict.gsbps(without_padding(fit), NULL, "link", draws = TRUE), ignore_attr = TRUE)
    seen <- c(seen, vapply(fit_model(fit)$terms, `[[`, "", "type"))
  }
  # The other two occur only in the models of gsbps_rt().
  expect_setequal(c(seen, "re (contrasts)", "loadings"), names(term_types()))
})

test_that("the model matrix takes new rows, and refuses those that have no coefficients", {
  data <- mixed_data()
  fit <- invented_fit(model_of(y ~ ps(x, k = 6), data))
  expect_equal(model.matrix(fit, list(x = 2:3)), oracle_basis(2:3, 6, range(data$x)), ignore_attr = TRUE)
  expect_identical(predict(fit, list(x = c(2, NA)), "lpmatrix"), model.matrix(fit, data = list(x = c(2, NA))))
  expect_refusal(model.matrix(fit, list(x = c(2, 30))), "forecast or a new group, as in row 2")
  expect_refusal(predict(fit, type = "lpmatrix", deriv = 1), "takes no")
  spread <- shared_fit("location_scale")
  design <- model.matrix(spread, list(x = 4), parameter = "sigma")
  expect_equal(c(design %*% coef(spread)), predict(spread, list(x = 4), "link", parameter = "sigma"))
})
