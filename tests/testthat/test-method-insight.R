skip_if_not_installed("insight")

grouped_fit <- function(data = mixed_data()) {
  invented_fit(model_of(y ~ f + ps(log(x), k = 5) + re(g) + offset(log(exposure)), data, weights = data$m))
}

test_that("insight finds a fit's variables, data and family", {
  data <- with_gaps()
  fit <- grouped_fit(data)
  expect_identical(insight::find_response(fit), "y")
  expect_setequal(insight::find_predictors(fit, flatten = TRUE), c("f", "x", "exposure"))
  expect_identical(insight::find_random(fit), list(random = "g"))
  expect_identical(insight::find_offset(fit), "exposure")
  expect_equal(insight::get_data(fit)[c("y", "x", "f", "m")], na.omit(data)[c("y", "x", "f", "m")], ignore_attr = TRUE)
  expect_equal(insight::n_obs(fit), 58)
  expect_equal(insight::link_inverse(fit)(1), exp(1))
  flags <- function(fit) names(Filter(isTRUE, insight::model_info(fit)))
  expect_setequal(flags(fit), c("is_count", "is_poisson", "is_bayesian", "is_mixed", "is_gam"))
  expect_true(all(c("is_zero_inflated", "is_negbin") %in% flags(shared_fit("zinb"))))
  expect_identical(insight::find_predictors(shared_fit("hurdle")), list(conditional = "x", zero_inflated = "x"))
})

test_that("every family has traits for insight", {
  for (key in names(family_table())) {
    traits <- family_traits(list(family = key, response = list(levels = 1:3)))
    expect_gt(length(setdiff(traits, c("logit", "probit"))), 0)
  }
})

test_that("insight's parameters and predictions are the draws", {
  fit <- grouped_fit()
  draws <- as.matrix(fit)
  expect_equal(as.matrix(insight::get_parameters(fit)), draws)
  expect_named(insight::get_parameters(fit, effects = "fixed", component = "conditional"), c("(Intercept)", "fb", "fc"))
  expect_equal(insight::get_intercept(fit), unname(draws[, "(Intercept)"]))
  predicted <- insight::get_predicted(fit, ci = 0.9)
  expected <- predict(fit, draws = TRUE)
  expect_equal(c(predicted), colMeans(expected))
  expect_equal(attr(predicted, "ci_data")$CI_low, apply(expected, 2, quantile, 0.05))
  typical <- insight::get_predicted(fit, transform(mixed_data(), g = NA), predict = "link")
  expect_equal(c(typical), predict(fit, type = "link", exclude = "g"))
})

test_that("the easystats packages summarise the draws", {
  for (package in c("bayestestR", "parameters", "performance", "loo")) skip_if_not_installed(package)
  fit <- quick_fit(y ~ z + ps(x, k = 6) + re(g), mixed_data())
  table <- parameters::model_parameters(fit)
  expect_identical(table$Parameter, c("(Intercept)", "z", "sd_x", "sd_g"))
  expect_equal(table$Median[2], median(as.matrix(fit)[, "z"]))
  ratios <- parameters::model_parameters(fit, exponentiate = TRUE, centrality = "mean", dispersion = TRUE)
  expect_equal(ratios$SD[2], sd(exp(as.matrix(fit)[, "z"])))
  expect_equal(ratios$pd, table$pd[1:2])
  expect_length(parameters::model_parameters(fit, effects = "random")$Median, 5)
  expect_refusal(parameters::model_parameters(fit, standardize = "refit"), "standardize_parameters")
  expect_refusal(parameters::p_value(fit), "no p-values")
  expect_equal(bayestestR::describe_posterior(fit)$Median[1:2], table$Median[1:2])
  expect_equal(performance::r2(fit)$R2_Bayes, median(bayes_R2.gsbps(fit)), ignore_attr = TRUE)
  flat <- quick_fit(y ~ z, mixed_data())
  compared <- suppressWarnings(performance::compare_performance(fit, flat, verbose = FALSE))
  expect_equal(compared$ELPD[2], suppressWarnings(loo::loo(flat))$estimates[1, 1])
  expect_gt(compared$LOOIC_wt[1], 0.8)
  expect_refusal(performance::check_collinearity(fit), "penalised terms")
})
