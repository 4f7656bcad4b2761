#' Cox's partial likelihood leaves the baseline free, so a smooth one must give nearly the same
expect_near_coxph <- function(fit, peer) {
  expect_near_estimates(pooled_draws(fit, names(coef(peer))), coef(peer), sqrt(diag(stats::vcov(peer))))
  testthat::expect_identical(names(coef(fit)), names(coef(peer)))
}

test_that("right censoring agrees with coxph(), in slopes, hazard ratios, survival and residuals", {
  skip_if_not_installed("survival")
  formula <- survival::Surv(time, status) ~ age + factor(sex) + ph.ecog
  fit <- quick_fit(formula, survival::lung, "cox", iter = 1000, na.action = na.exclude)
  peer <- survival::coxph(formula, survival::lung, na.action = na.exclude)
  expect_near_coxph(fit, peer)

  rows <- data.frame(age = 60, sex = 2, ph.ecog = 1, time = c(100, 300, 600))
  curve <- summary(survival::survfit(peer, rows[1, ]), times = rows$time)
  # The steps of the other estimate wander about a smooth curve by a good part of their standard error.
  expect_lt(max(abs(predict(fit, rows, "survival") - curve$surv) / curve$std.err), 1)
  for (type in c("martingale", "deviance")) {
    theirs <- unname(residuals(peer, type))
    expect_identical(is.na(residuals(fit, type)), is.na(theirs), ignore_attr = TRUE)
    expect_lt(sd(residuals(fit, type) - theirs, na.rm = TRUE), 0.1 * sd(theirs, na.rm = TRUE))
  }
  expect_output(print(fit), "227 rows, 164 events; 1 left out")

  skip_if_not_installed("generics")
  ratios <- subset(generics::tidy(fit, exponentiate = TRUE), component == "linear")
  expect_identical(ratios$term, names(coef(peer)))
  expect_lt(max(abs(log(cbind(ratios$conf.low, ratios$conf.high)) - confint(peer)) / sqrt(diag(vcov(peer)))), 1 / 2)
})

test_that("late entry and weights agree with coxph()", {
  skip_if_not_installed("survival")
  formula <- survival::Surv(start, stop, event) ~ age + year + transplant
  expect_near_coxph(quick_fit(formula, survival::heart, "cox", iter = 1000), survival::coxph(formula, survival::heart))
  data <- transform(survival::veteran, w = 1 + 2 * (seq_along(time) %% 3 == 0))
  formula <- survival::Surv(time, status) ~ karno + celltype + offset(age / 100)
  expect_near_coxph(
    quick_fit(formula, data, "cox", weights = w, iter = 1000), survival::coxph(formula, data, w, robust = FALSE)
  )
})

data <- response_data()

test_that("mgcv's way to write hazards gives the same model", {
  theirs <- model_of(time ~ ps(x), data, cox.ph(), weights = event)
  ours <- model_of(right_censored(time, event) ~ ps(x), data, "cox")
  expect_identical(sampler_input(theirs)[-1], sampler_input(ours)[-1])
  expect_refusal(model_of(time ~ x, data, cox.ph(), weights = replace(event, 5, 2)), "1 for an event.*row 5 has 2")
})

test_that("a response that is no follow-up is refused with the cure", {
  cox <- function(formula, ...) model_of(formula, data, "cox", ...)
  expect_refusal(cox(time ~ x), "Write Surv\\(time, event\\)")
  expect_refusal(cox(right_censored(time, 0) ~ x), "no events after time 0 in its 80 rows.*status == 2")
  expect_refusal(cox(right_censored(time, event) ~ x, weights = 1 - data$event), "no events")
  expect_refusal(cox(right_censored(replace(time, 6, -2), event) ~ x), "not be negative, but row 6 has -2")
  expect_refusal(cox(right_censored(replace(time, 6, Inf), event) ~ x), "finite, but row 6 has Inf")
  expect_refusal(cox(partly_censored(time) ~ x), "on the left or in intervals.*gaussian")
})

test_that("events at time 0 count as coming before all others", {
  data$time[1:6] <- 0
  fit <- quick_fit(right_censored(time, event) ~ z, data, "cox", iter = 300)
  expect_identical(rank(fit_model(fit)$response$stop), rank(data$time), ignore_attr = TRUE)
  for (type in c("deviance", "quantile")) expect_lt(max(abs(residuals(fit, type))), 4.5)
})

test_that("events that pile up at a few times are sent to a model of periods, and a few lone ones are not", {
  expect_refusal(model_of(right_censored(m %% 3 + 1, event) ~ z, data, "cox"), "only 3 times \\(1, 2.* 3\\).*cloglog")
  expect_silent(model_of(right_censored(time, seq_along(time) < 4) ~ 1, data, "cox"))
})

test_that("a long stretch without events, and times in whole quarters, leave the baseline well mixed", {
  skip_if_not_installed("survival")
  fits <- list(
    quick_fit(Surv(futime, fustat) ~ age, survival::ovarian, "cox", iter = 2250, warmup = 250),
    quick_fit(Surv(ceiling(time / 90), status) ~ sex, survival::lung, "cox", iter = 2250, warmup = 250)
  )
  for (fit in fits) expect_true(has_converged(fit))
})

test_that("a group without events is said to be undetermined", {
  expect_warning(
    model_of(right_censored(time, event * (f != "c")) ~ f, data, "cox"), "no events where `f` is \"c\"",
    class = "gsbps_undetermined_warning"
  )
})

test_that("simulated follow-up starts as the data's does, and has as many events as they", {
  skip_if_not_installed("survival")
  fit <- shared_fit("cox")
  simulated <- lapply(simulate(fit, 200, seed = 1), unclass)
  expect_identical(attr(simulated[[1]], "type"), "counting")
  column <- function(name) vapply(simulated, function(each) unname(each[, name]), data$time)
  expect_true(all(column("start") == data$entry & column("stop") > data$entry & column("stop") <= max(data$time)))
  expect_true(all(column("stop")[data$event == 0, ] <= data$time[data$event == 0]))
  events <- colSums(column("status"))
  expect_lt(abs(mean(events) - sum(data$event)), sd(events))
})
