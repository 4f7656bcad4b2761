skip_if_not_installed("survival")

test_that("censoring on the left, on the right and in intervals agrees with survreg()", {
  data <- withr::with_seed(1, within(data.frame(x = runif(300), f = c("a", "b"), w = 1:3), {
    y <- 50 + 20 * x + 5 * (f == "b") + rnorm(300, sd = 8)
    lower <- ifelse(y < 50, NA, pmin(10 * floor(y / 10), 70))
    upper <- ifelse(y > 70, NA, pmax(10 * ceiling(y / 10), 50))
  }))
  formulas <- c(
    survival::Surv(pmax(y, 58), y > 58, type = "left") ~ x + f, survival::Surv(pmin(y, 66), y < 66) ~ x + f + offset(w),
    survival::Surv(lower, upper, type = "interval2") ~ x + f
  )
  for (formula in formulas) {
    draws <- pooled_draws(quick_fit(formula, data, gaussian(), iter = 1000))
    peer <- survival::survreg(formula, data, dist = "gaussian")
    expect_near_estimates(cbind(draws[, 1:3], log(draws[, 4])), c(coef(peer), log(peer$scale)), sqrt(diag(vcov(peer))))
  }
})

test_that("the tests' stand-ins are what Surv() makes", {
  expect_equal(right_censored(c(2, 3), c(TRUE, FALSE)), survival::Surv(c(2, 3), c(TRUE, FALSE)))
  expect_equal(entering_late(c(0, 1), c(2, 3), 0:1), survival::Surv(c(0, 1), c(2, 3), 0:1))
  ends <- list(c(1, 2, -Inf, 4), c(1, Inf, 3, 5))
  expect_equal(do.call(lying_between, ends), do.call(survival::Surv, c(ends, type = "interval2")))
})

test_that("a censored row far in a tail keeps its digits", {
  found <- new_family("Gaussian")$log_between(c(40, -Inf, 40), c(Inf, -40, 41), numeric(3), 1, list(sigma = 1))
  expect_equal(found, rep(pnorm(-40, log.p = TRUE), 3))
})

test_that("the Kaplan-Meier curve is survfit()'s, with ties, weights and late entry", {
  data <- transform(survival::heart, w = 1 + id %% 3)
  peer <- summary(survival::survfit(survival::Surv(start, stop, event) ~ 1, data, weights = w))
  expect_equal(with(data, kaplan_meier(start, stop, event, w)), data.frame(time = peer$time, survival = peer$surv))
})

data <- response_data()

test_that("Surv() is found although survival is not attached, and missing times are left out", {
  formula <- as.formula("Surv(replace(time, 2, NA), event) ~ x", baseenv())
  expect_identical(unname(model_of(formula, data, "cox")$response$stop), data$time[-2])
})

test_that("rows that Surv() would turn into missing values are refused, unless `subset` leaves them out", {
  data$entry[c(4, 9)] <- data$time[c(4, 9)] + 0:1
  expect_refusal(model_of(Surv(entry, time, event) ~ x, data, "cox"), "stop after it starts.*rows 4.* 9.*`subset`")
  expect_identical(nrow(model_of(Surv(entry, time, event) ~ x, data, "cox", subset = time > entry)$frame), 78L)
  expect_refusal(model_of(Surv(time, replace(event, 7, 9)) ~ x, data, "cox"), "other codes, as in row 7.*status == 2")
  expect_refusal(
    model_of(Surv(v, replace(v + 1, 3, 0), type = "interval2") ~ x, data, gaussian()), "above its upper one.*row 3"
  )
})

test_that("a censored response that the family cannot take is refused with the cure", {
  expect_refusal(model_of(Surv(time, event) ~ x, data), "poisson family does not allow.*family = \"cox\"")
  expect_refusal(model_of(Surv(entry, time, event) ~ x, data, gaussian()), "times of entry.*\"cox\"")
  expect_refusal(model_of(Surv(time, 0 * event) ~ x, data, gaussian()), "censored on one side in every row")
  for (family in c("cox", "gaussian")) expect_refusal(model_of(Surv(time, f) ~ x, data, family), "factor as its event")
})

test_that("dates in Surv() are refused with the cure, and its other errors are kept", {
  data$day <- as.Date("2020-01-01") + data$time
  expect_refusal(model_of(Surv(day, event) ~ x, data, "cox"), "`day` holds dates. Subtract")
  expect_refusal(model_of(Surv(g, event) ~ x, data, "cox"), "could not be evaluated")
})

test_that("a ready-made Surv column keeps its class in a session that has not loaded survival", {
  data$follow_up <- right_censored(data$time, data$event)
  data$x[3] <- NA
  fit <- quick_fit(follow_up ~ x, data, "cox", iter = 210)
  expect_length(predict(fit, list(x = 1, time = 1:2), "survival"), 2)
  expect_refusal(predict(fit, list(x = 1), "survival"), "must have a column `time`")
  found <- in_new_session(function(fit, data) {
    afresh <- function(code) {
      # Unloading the package would leave its method registered.
      suppressWarnings(rm("[.Surv", envir = .BaseNamespaceEnv$.__S3MethodsTable__.))
      unloadNamespace("survival")
      code
    }
    run <- list(family = "cox", chains = 1, iter = 60, warmup = 50, cores = 1)
    ignoring_convergence(list(
      afresh(class(simulate(fit)$sim_1)), afresh(nobs(do.call(gsbps_fit, c(follow_up ~ x, list(data), run)))),
      afresh(length(do.call(gsbps_fit_each, c(follow_up ~ x, list(data), by = quote(f), run))))
    ))
  }, fit, data)
  expect_identical(found, list("Surv", 79L, 3L))
})

test_that("a Surv() response with nothing censored is the plain model", {
  expect_equal(
    sampler_input(model_of(Surv(v) ~ x, data, gaussian())), sampler_input(model_of(v ~ x, data, gaussian())),
    ignore_attr = TRUE
  )
})
