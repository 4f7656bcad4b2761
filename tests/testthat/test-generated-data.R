# The first seeds of tools/stress.

test_that("a seed gives one data set, and the first seeds have every family, term, hazard and run", {
  cases <- lapply(1:300, generated_case)
  used <- function(name) unlist(lapply(cases, `[[`, name))
  expect_identical(generated_case(7L), cases[[7]])
  expect_setequal(used("family"), names(generated_families))
  expect_setequal(used("terms"), names(generated_terms))
  expect_setequal(used("hazards"), names(generated_hazards))
  expect_setequal(used("run"), names(generated_runs))
})

test_that("every error is a fault, except the refusal of a constant variable", {
  case <- list(seed = 1, run = "short", family = "poisson", formula = y ~ ps(x), data = cbind(wave_data(), w = 1))
  expect_identical(generated_outcome(case, list(iter = 0))$outcome, "fault")
  case$data$x <- 1
  expect_identical(generated_outcome(case)$outcome, "refused")
})

test_that("a start that huge counts make overshoot is drawn back", {
  expect_true(all(is.finite(as.matrix(suppressWarnings(fit_generated(generated_case(4846)))))))
})

test_that("the comparison with a longer run catches chains that have not mixed", {
  skip_on_cran()
  stuck <- short_fit(300, sampler = "gibbs", init = list(theta = 0.5, lambda = 1e7), warmup = 0)
  longer <- short_fit(5000)
  expect_gt(distance_between(stuck, longer), monte_carlo_bound)
  expect_lt(distance_between(short_fit(1000, seed = 2), longer), monte_carlo_bound)
})

test_that("generated data end in finite draws or a refusal, few ordinary ones warn, and no wrong fit is silent", {
  skip_on_cran()
  results <- do.call(rbind, lapply(1:300, function(seed) try_generated(seed, seed %% 20 == 0, oracle = FALSE)))
  ordinary <- results$hazards == ""
  expect_identical(results[results$outcome == "fault", c("seed", "detail")], results[0, c("seed", "detail")])
  expect_identical(results$seed[ordinary & results$outcome == "refused"], integer())
  # At a true rate of 1%, more than this many would warn once in a thousand runs.
  expect_lte(sum(ordinary & results$outcome == "warned"), qbinom(0.999, sum(ordinary), 0.01))
  silent <- !is.na(results$distance) & !grepl("gsbps_convergence_warning", results$detail, fixed = TRUE)
  expect_gt(sum(silent), 0)
  expect_lt(max(results$distance[silent]), monte_carlo_bound)
})

test_that("the first seeds of products have every such model, and end in finite draws or a refusal", {
  skip_on_cran()
  seeds <- product_seeds_follow + 1:100
  cases <- lapply(seeds, generated_case)
  terms <- vapply(cases, `[[`, "", "terms")
  expect_setequal(terms, names(product_terms))
  # One short run of each; tools/stress has the time for the rest.
  short <- vapply(cases, function(case) case$run != "default" && nrow(case$data) < 200, NA)
  results <- do.call(rbind, lapply(seeds[short][!duplicated(terms[short])], try_generated))
  expect_identical(results[results$outcome == "fault", c("seed", "detail")], results[0, c("seed", "detail")])
})

test_that("the first seeds of responses have every such model, and end in finite draws or a cure", {
  skip_on_cran()
  seeds <- response_seeds_follow + 1:200
  cases <- lapply(seeds, generated_case)
  families <- vapply(cases, `[[`, "", "family")
  short <- vapply(cases, function(case) case$run != "default" && nrow(case$data) < 200, NA)
  expect_setequal(families[short], names(generated_responses))
  results <- do.call(rbind, lapply(seeds[short][!duplicated(families[short])], try_generated))
  faults <- results$outcome == "fault"
  expect_identical(results[faults, c("seed", "detail")], results[0, c("seed", "detail")])
})

test_that("huge counts, on which a least-squares start overshoots, are fitted", {
  for (seed in c(4846, 6425, 9643)) expect_match(try_generated(seed)$outcome, "clean|warned")
})

test_that("the first seasonal seeds have every family and kind of model", {
  cases <- lapply(seasonal_seeds_follow + 1:45, generated_case)
  expect_identical(generated_case(seasonal_seeds_follow + 7L), cases[[7]])
  expect_setequal(vapply(cases[1:9], `[[`, "", "family"), names(generated_families))
  expect_setequal(vapply(cases, `[[`, "", "terms"), names(seasonal_terms))
})

test_that("seasonal series are fitted without a warning, and agree with the oracle or else with a longer run", {
  skip_on_cran()
  cases <- lapply(seasonal_seeds_follow + 1:12, generated_case)
  # Student's three axes take the oracle several seconds, and test-modes.R pays for them once.
  covered <- vapply(cases, function(case) oracle_covers(case) && case$family != "student", NA)
  results <- do.call(rbind, Map(try_generated, lapply(cases, `[[`, "seed"), compare = !covered, oracle = covered))
  expect_identical(results$seed[results$outcome != "clean"], integer())
  expect_lt(max(results$oracle_distance[covered], results$distance[!covered]), monte_carlo_bound)
  expect_gt(max(results$minor_share[covered]), 0.01)
})

test_that("a disagreement with either judge counts, unless the fit warned", {
  results <- data.frame(
    distance = c(9, NA, 1, NA, 9), oracle_distance = c(NA, 9, 1, NA, 9),
    detail = c("", "gsbps_overflow_warning", "", "", "gsbps_convergence_warning")
  )
  expect_identical(is_silently_wrong(results), c(TRUE, TRUE, FALSE, FALSE, FALSE))
})
