# Inputs that users bring, followed through the real sampler. The tests of each verb hold the rest on invented draws.

test_that("other containers, orders of columns and units of x give the same draws", {
  data <- transform(wave_data(33), x = (0:32 * 7) %% 17)
  draws_of <- function(data) as.matrix(quick_fit(y ~ ps(x, k = 8), data, iter = 220))
  expected <- draws_of(data)
  expect_identical(draws_of(rev(as.list(data))), expected)
  start <- as.POSIXct("2020-03-01", tz = "UTC")
  for (x in list(1e9 + data$x, data$x / 2^30, as.Date(start) + data$x, start + data$x * 86400)) {
    expect_identical(draws_of(list(x = x, y = data$y)), expected)
  }
})

test_that("the order of the rows does not change the curve", {
  data <- transform(wave_data(), x = round(x, 1))
  curves <- lapply(list(data, data[order((1:40 * 17) %% 41), ]), function(rows) {
    monte_carlo_means(predict(quick_fit(y ~ ps(x, k = 8), rows), list(x = 0:4 / 4), "link", draws = TRUE), 2)
  })
  errors <- (curves[[1]]$mean - curves[[2]]$mean) / sqrt(curves[[1]]$se^2 + curves[[2]]$se^2)
  expect_lt(max(abs(errors)), monte_carlo_bound)
})

test_that("rows without trials change nothing, and still get fitted values", {
  data <- transform(mixed_data(), x = seq(0, 1, length.out = 60))
  data[c(10, 20, 30), c("s", "m")] <- 0
  fits <- lapply(list(data, data[data$m > 0, ]), function(rows) quick_fit(cbind(s, m - s) ~ ps(x), rows, binomial()))
  expect_equal(fitted(fits[[1]]), predict(fits[[2]], data))
})

test_that("counts above 2^31 are fitted and simulated", {
  x <- 1:30
  mean <- 1e10 * exp(x / 10)
  y <- withr::with_seed(1, round(rnorm(30, mean, sqrt(mean))))
  for (family in c("poisson", "negbin", "zip")) {
    fit <- quick_fit(y ~ ps(x, k = 8), family = family)
    link <- predict(fit, type = "link", interval = "credible")
    expect_lt(max(abs(link$fit - log(mean)) / link$se), monte_carlo_bound)
    expect_gt(median(as.matrix(simulate(fit, 5, seed = 1))), 1e10)
  }
})

test_that("data that leave the curve open warn, and give finite draws and fitted values", {
  x <- 1:30
  open <- list(poisson = 0 * x, negbin = 0 * x, zip = 0 * x, binomial = x > 0, binomial = x > 15)
  for (i in seq_along(open)) {
    y <- open[[i]]
    expect_warning(fit <- quick_fit(y ~ ps(x, k = 8), family = names(open)[i]), class = "gsbps_undetermined_warning")
    expect_true(all(is.finite(c(as.matrix(fit), fitted(fit)))))
  }
})

test_that("times and durations are shown as such on the axis", {
  data <- wave_data()
  text_for <- function(x) drawn_text(plot(invented_fit(model_of(y ~ ps(x, k = 6), list(x = x, y = data$y)))))
  expect_true("12:00" %in% text_for(as.POSIXct("2020-03-01 08:00", tz = "Asia/Tokyo") + data$x * 8 * 3600))
  expect_true("40" %in% text_for(as.difftime(data$x * 50, units = "hours")))
})

test_that("a model is built where the stats package cannot be seen", {
  call <- call("gsbps_fit", formula = y ~ x, data = data.frame(x = c(NA, 1:3), y = 1:4))
  expect_identical(nrow(new_model(call, baseenv(), "poisson", gsbps_prior())$frame), 3L)
})

test_that("a request past a limit is refused within a second of work, before Java starts", {
  result <- in_new_session(function() {
    data <- wave_data()
    requests <- alist(
      gsbps_fit(y ~ ps(x, k = 1e6), data), gsbps_fit(y ~ ps(x), data, iter = 1e10),
      gsbps_fit(y ~ ps(x), data, chains = 1e6), gsbps_density(data$x, binwidth = 1e-12),
      gsbps_rt(data$y, 1, k = 1e6), gsbps_fit_each(y ~ ps(x), data, by = y > 5, iter = 1e10)
    )
    refusals <- lapply(requests, function(request) {
      time <- system.time(text <- tryCatch(eval(request), gsbps_error = conditionMessage))
      data.frame(text, seconds = time[["user.self"]])
    })
    list(refusals = do.call(rbind, refusals), java = isNamespaceLoaded("rJava"))
  })
  expect_match(result$refusals$text, "(at most|limit is) [0-9,]+")
  expect_lt(max(result$refusals$seconds), 1)
  expect_false(result$java)
})

test_that("accented levels and decimal commas give the same fit in every locale that the system has", {
  analyse <- function(locale) {
    if (!nzchar(suppressWarnings(Sys.setlocale("LC_ALL", locale)))) return(NULL)
    suppressWarnings(Sys.setlocale("LC_NUMERIC", locale))
    options(OutDec = ",")
    grDevices::pdf(NULL)
    places <- c("\u00c1vila", "Le\u00f3n", "Lugo")
    data <- transform(wave_data(), place = factor(rep_len(places, 40), places), dose = c(0.5, 1.5))
    fit <- ignoring_convergence(gsbps_fit(y ~ ps(x, k = 5, by = place) + re(dose), data, iter = 60, seed = 1))
    utils::capture.output(print(fit), print(summary(fit)), plot(fit))
    latin1 <- list(x = 0.5, place = iconv(places[2], "UTF-8", "latin1"), dose = 1.5)
    list(draws = unname(as.matrix(fit)), prediction = predict(fit, latin1), last = rev(names(coef(fit)))[1])
  }
  locales <- c(Sys.getlocale("LC_CTYPE"), "C", "de_DE.ISO-8859-1", "de_DE.ISO8859-1", "German_Germany.1252")
  results <- in_new_session(function(...) lapply(...), locales, `environment<-`(analyse, globalenv()))
  for (result in Filter(Negate(is.null), results[-1])) expect_equal(result, results[[1]])
})
