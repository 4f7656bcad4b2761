wave <- exp(0.2 * cos(1:98 / 10))
inner <- 15:91
latent_rt <- function(...) quietly(quick_rt(..., iter = 400))

expect_recovers <- function(fit, truth = wave, days = inner) {
  rt <- rt_of(fit)[days, ]
  testthat::expect_lt(sqrt(mean(log(rt$fit / truth[days])^2)), 0.03)
  testthat::expect_gt(mean(rt$lower < truth[days] & truth[days] < rt$upper), 0.85)
}

test_that("each way of reporting gives the epidemic's Rt, on one row a day", {
  ways <- list(
    function(day) day > 0, function(day) day <= 5, function(day) day %in% c(2, 7),
    function(day) seq_along(day) <= 42 | day == 7
  )
  for (open in ways) {
    file <- reported_epidemic(wave, rhythm = TRUE, open = open)
    fit <- latent_rt(file, short_si)
    expect_identical(rt_of(fit)$time, file$date)
    expect_recovers(fit)
  }
  expect_true(all(c("(Intercept)", "theta_time[1]", "lambda_time", "delta_time", "rho") %in% coda::varnames(fit)))
  expect_named(as.data.frame(fit), names(as.data.frame(falling_fit())))
})

test_that("weekly totals keep one row a week", {
  file <- reported_epidemic(wave, open = function(day) day == 7)
  fit <- latent_rt(file[file$cases > 0, ], short_si)
  expect_recovers(fit, colMeans(matrix(wave, 7)), 3:13)
  expect_equal(predict(fit), file$cases[file$cases > 0], tolerance = 0.03)
})

test_that("with a delay, Rt is by date of infection, and less sure where reports are still to come", {
  delay <- proportions(dgamma(1:20, 6, 0.8))
  file <- reported_epidemic(wave, delay = delay)
  fit <- latent_rt(file, short_si, delay = delay)
  expect_recovers(fit)
  width <- with(rt_of(fit), upper - lower)
  expect_gt(width[98], 2 * width[70])
  expect_identical(summary(fit)$latest$time, file$date[98 - 7])
  infections <- predict(fit, type = "infections", draws = TRUE)
  expect_equal(predict(fit, draws = TRUE)[, 21:98], past_sums(infections, delay)[, 21:98])
  expect_equal(predict(fit)[21:98], unname(fitted(fit)[21:98]), tolerance = 1e-3)
  expect_refusal(quietly(quick_rt(file, short_si, model = "curve", delay = delay)), "needs `model = \"latent\"`")
  expect_refusal(quietly(quick_rt(file, short_si, delay = c(0.2, 0.2))), "`delay` must sum to 1")
  expect_message(as_delay(c(0.5, 0.5)), "1, 2, ... days")
})

test_that("Rt is infections over the infectiousness of those before, imported cases included", {
  file <- reported_epidemic(wave)
  imported <- rep(c(0, 90), 49)
  fit <- latent_rt(file, serial_interval(mean = 3, sd = 1, mean_se = 0.3), imported = imported)
  infections <- predict(fit, type = "infections", draws = TRUE)
  rt <- predict(fit, type = "rt", draws = TRUE)
  for (draw in c(1, 50)) {
    sums <- past_sums(rbind(infections[draw, ] + imported), fit_epidemic(fit)$si$variants[, draw])
    expect_equal(rt[draw, 30:98], (infections[draw, ] / sums)[30:98])
  }
})

test_that("imports that are unknown, still to come or in a backlog are not taken as they stand", {
  imported <- replace(rep(300, 60), c(20:26, 57), c(rep(NA, 7), 9000))
  fit <- latent_rt(replace(rep(150, 60), 57, 4000), short_si, imported = imported, delay = long_si)
  expect_lt(max(abs(3 * rt_of(fit)$fit - 1), na.rm = TRUE), 0.05)
})

test_that("the peak lies among the fitted counts", {
  rising <- latent_rt(c(round(20 * 1.08^(1:40)), rep(NA, 20)), short_si)
  expect_output(print(rising), "may not have peaked; so far they were highest on day 40")
})

test_that("an outbreak under way has no inflated start", {
  rt <- rt_of(latent_rt(reported_epidemic(rep(1.2, 42)), short_si))$fit
  expect_lt(max(abs(rt / 1.2 - 1), na.rm = TRUE), 0.06)
  expect_lte(sum(is.na(rt)), 3)
  # The first bulletin holds unseen days, although the second follows it at once.
  bulletins <- reported_epidemic(rep(1.05, 63), open = function(day) day %in% c(5, 6))
  rt <- rt_of(latent_rt(bulletins[bulletins$cases > 0, ], short_si))$fit
  expect_lt(max(abs(rt / 1.05 - 1), na.rm = TRUE), 0.06)
})

test_that("weekday factors are recovered, add no cases, and go on in a forecast", {
  file <- reported_epidemic(rep(1, 70), rhythm = TRUE)
  fit <- latent_rt(file, short_si)
  factors <- exp(factor_draws(fit)[, 1:7])
  expect_equal(colMeans(factors), weekly_rhythm, tolerance = 0.04)
  expect_equal(range(rowMeans(factors)), c(1, 1), tolerance = 0.005)
  ahead <- tail(predict(fit, interval = "prediction", horizon = 7), 7)
  expect_equal(ahead$fit, 400 * weekly_rhythm, tolerance = 0.1)
  expect_true(all(ahead$lower < 400 * weekly_rhythm & 400 * weekly_rhythm < ahead$upper))
})

test_that("a backlog or an odd last count hardly moves Rt, is named, and sets no headline", {
  file <- reported_epidemic(wave)
  odd <- within(file, cases[c(50, 98)] <- c(9999, 0))
  expect_message(
    expect_message(fit <- quick_rt(odd, short_si), "1 zero \\(2023-04-09\\)"), "Not fitted.*9999 on 2023-02-20"
  )
  expect_equal(rt_of(fit)$fit[inner], rt_of(latent_rt(file, short_si))$fit[inner], tolerance = 0.01)
  printed <- paste(trimws(capture.output(fit)), collapse = " ")
  expect_match(printed, "latent model.*chosen because.*9999 on 2023-02-20.*Rt was [0-9.]+ on 2023-04-08")
})

test_that("R and Java agree on the composite posterior", {
  file <- reported_epidemic(wave, rhythm = TRUE, open = function(day) day != 7 & seq_along(day) != 30)
  fit <- quietly(quick_rt(file, short_si, k = 12, delay = c(0.5, 0.3, 0.2), iter = 60))
  model <- fit_model(fit)
  draws <- pooled_draws(fit)
  # Java's log likelihood is its log posterior less that of a model whose data say nothing.
  positions <- apply(draws, 1, position_of_draw, model, simplify = FALSE)
  without_data <- model
  without_data$response$y <- 0 * model$response$y
  without_data$composite$entries$weight <- 1e-100 * model$composite$entries$weight
  in_java <- java_log_posterior(model, positions) - java_log_posterior(without_data, positions)
  expect_gt(sd(in_java), 0.1)
  expect_lt(diff(range(in_java - rowSums(log_likelihood(fit)(seq_len(nrow(model$frame)))))), 1e-6)
})

test_that("Laplace's approximation has the composite posterior's own derivatives, and is near the draws", {
  file <- reported_epidemic(wave, rhythm = TRUE, open = function(day) day != 7)
  fit <- latent_rt(file, short_si, k = 9, delay = short_si)
  model <- fit_model(fit)
  values <- colMeans(pooled_draws(fit))
  space <- free_coordinates(model, values)
  posterior <- conditional_posterior(model, space, values)
  away <- space$start + sin(seq_along(space$start)) / 3
  expect_equal(posterior$derivatives(away)$curvature, -optimHess(away, posterior$value), tolerance = 1e-5)
  normal <- gsbps_laplace(fit)
  draws <- pooled_draws(fit, names(normal$mode))
  expect_lt(max(abs(normal$mode - colMeans(draws)) / apply(draws, 2, sd)), 0.3)
  expect_equal(sqrt(diag(normal$covariance)), apply(draws, 2, sd), tolerance = 0.15)
})

test_that("the choice of model is the user's or is explained", {
  expect_output(print(quick_rt(falling_cases, short_si, iter = 60)), "renewal model.*chosen because")
  file <- reported_epidemic(wave, open = function(day) day <= 5)
  for (model in c("renewal", "curve")) {
    expect_warning(
      quietly(quick_rt(file, short_si, model = model, iter = 20)), "totals of several days.*model = \"latent\"",
      class = "gsbps_reporting_warning"
    )
  }
  expect_refusal(predict(falling_fit(), type = "infections"), "takes the counts for the infections")
  wrapped <- quick_rt(falling_cases, short_si, model = c("curve", "renewal"), iter = 20)
  expect_identical(fit_epidemic(wrapped)$model, "curve")
})

test_that("an outbreak that is over has no headline Rt", {
  over <- c(1, 0, 2, 3, 5, 9, 14, 20, 25, 22, 18, 12, 8, 5, 3, 1, 1, numeric(30))
  for (model in c("renewal", "latent")) {
    printed <- paste(capture.output(latent_rt(over, short_si, model = model)), collapse = " ")
    expect_match(printed, "no case for 30 days")
    expect_false(grepl("Rt was", printed))
  }
})

test_that("Spain's reports show its autumn and winter waves, in every plot and by group", {
  skip_on_cran()
  spain <- read.csv(system.file("extdata", "covid_spain.csv", package = "gsbps"))
  expect_refusal(gsbps_rt(spain, short_si), "negative.*2020-05-25, 2021-03-02.*set it to NA")
  spain$cases[spain$cases < 0] <- NA
  fit <- latent_rt(spain, serial_interval(mean = 4.8, sd = 2.3))
  rt <- rt_of(fit, newdata = c("2020-07-20", "2020-10-20", "2021-01-10", "2020-11-20", "2021-02-10"))
  expect_true(all(rt$lower[1:3] > 1, rt$upper[4:5] < 1))
  local_null_device()
  for (type in c("fit", "growth", "terms", "trace", "residuals")) expect_silent(plot(fit, type = type))
  expect_silent(suppressMessages(plot(fit, horizon = 7)))
  halves <- latent_rt(cbind(spain, half = seq_len(nrow(spain)) > 160), short_si, by = half)
  expect_identical(unname(vapply(halves, function(fit) fit_epidemic(fit)$model, "")), c("latent", "latent"))
})
