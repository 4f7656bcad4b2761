test_that("the data frame has each day's data and estimates", {
  table <- as.data.frame(falling_fit(), level = 0.5, horizon = 2)
  expect_named(table, c(
    "time", "cases", "imported", "expected", "expected_lower", "expected_upper", "rt", "rt_lower", "rt_upper",
    "p_above_1", "growth", "growth_lower", "growth_upper", "doubling_time"
  ))
  expect_equal(table$cases, c(falling_cases, NA, NA))
  expect_equal(table$rt_upper, rt_of(falling_fit(), level = 0.5, horizon = 2)$upper)
  expect_equal(exp(table$growth * table$doubling_time)[-(1:2)], rep(2, 40))
})

test_that("the peak is that of the drawn curves, and near the true one", {
  true_peak <- which.max(renewal_cases(falling_rt, size = NULL))
  for (model in c("renewal", "curve")) {
    peaks <- apply(predict(falling_fit(model), draws = TRUE), 1, which.max)
    peak <- rt_findings(falling_fit(model), 0.95)$peak
    expect_equal(do.call(c, unname(peak)), falling_days[quantile(peaks, c(0.5, 0.025, 0.975), type = 1)])
    expect_lte(abs(as.numeric(peak$time - falling_days[true_peak])), 2)
  }
})

test_that("print() says in words how things stand", {
  latest <- rt_of(falling_fit())[40, ]
  text <- paste(capture.output(print(falling_fit())), collapse = "\n")
  expect_match(text, sprintf("Rt was %.2f on 2021-03-12 (95%% interval %.2f", latest$fit, latest$lower), fixed = TRUE)
  expect_match(text, "very likely shrinking.*cases halve every.*Cases peaked on 2021-02-2")
  expect_output(print(quick_rt(falling_cases[1:14], short_si)), "likely growing.*may not have peaked")
  skip_on_cran()
  summary <- summary(falling_fit())
  expect_equal(summary$latest$rt, latest$fit)
  expect_output(print(summary), "Rt was.*rho")
})

test_that("plots span the data and leave par() as it was", {
  withr::local_pdf(NULL)
  before <- par(c("mfrow", "mar"))
  expect_invisible(plot(falling_fit(), main = "Title", col = "red", horizon = 7))
  expect_identical(par(c("mfrow", "mar")), before)
  plot(falling_fit(), "cases", horizon = 7)
  expect_true(all(par("usr")[c(2, 4)] > c(as.numeric(falling_days[40]) + 7, max(falling_cases))))
  plot(falling_fit("curve"), "rt", ylim = c(0, 9), yaxs = "i")
  expect_equal(par("usr")[3:4], c(0, 9))
  plot(falling_fit(), "growth", interval = "simultaneous")
  expect_lt(par("usr")[3], -0.2)
  expect_refusal_text(plot(falling_fit(), "map"), "`type`")
})

test_that("autoplot() shows the same Rt", {
  skip_if_not_installed("ggplot2")
  plot <- ggplot2::autoplot(falling_fit())
  lines <- which(vapply(plot$layers, function(layer) inherits(layer$geom, "GeomLine"), NA))
  expect_equal(ggplot2::layer_data(plot, lines[2])$y, rt_of(falling_fit())$fit[-(1:2)])
})

test_that("the verbs of any fit work on the counts that were fitted", {
  fit <- falling_fit()
  expect_equal(nobs(fit), 39)
  expect_equal(unname(residuals(fit, type = "response")), falling_cases - predict(fit))
  expect_equal(dim(simulate(fit, 2, seed = 1)), c(40, 2))
  refit <- ignoring_convergence(update(gsbps_rt(falling_cases, short_si, iter = 20, cores = 1), model = "curve", k = 9))
  expect_equal(coda::varnames(refit), c(paste0("theta[", 1:9, "]"), "lambda", "delta", "rho"))
})

test_that("the first days are accounted for, and not called missing", {
  first <- falling_days[!is.na(rt_of(falling_fit())$fit)][1]
  expect_output(print(falling_fit()), paste("Rt is estimated from", first))
  skip_on_cran()
  description <- summary(falling_fit())$model$description
  expect_match(description, "the counts of 39 days", all = FALSE)
  expect_false(any(grepl("missing", description)))
})

test_that("stacked panels share their days, and a line marks where the forecast starts", {
  withr::local_pdf(NULL)
  panels <- epidemic_panels(falling_fit(), "fit", "credible", 0.95, 3)
  limits <- list()
  draw_stacked(panels, list(), function(i) limits[[i]] <<- par("usr")[1:2])
  expect_equal(limits[[1]], limits[[2]])
  for (panel in panels) expect_equal(layer_of(panel, "divider")$x, falling_days[40])
  skip_if_not_installed("ggplot2")
  lines <- ggplot2::ggplot_build(ggplot2::autoplot(falling_fit(), horizon = 3))$data
  expect_equal(unlist(lapply(lines, function(line) as.numeric(line$xintercept))), rep(as.numeric(falling_days[40]), 2))
})

test_that("a count that is drawn below its height has a symbol of its own", {
  epidemic <- list(
    time = 1:5, cases = c(10, 500, 8, 9, 20), imported = numeric(5), step = 1, model = "latent",
    reports = list(span = c(1, 0, 0, 1, 1))
  )
  marks <- case_marks(epidemic)
  expect_equal(marks$layers[[3]][c("y", "symbol")], data.frame(y = c(21, 8), symbol = c(17, NA)), ignore_attr = TRUE)
  expect_match(marks$note, "off the scale", all = FALSE)
})
