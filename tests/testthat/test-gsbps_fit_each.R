regions <- transform(wave_data(60), region = c("north", "south", "east"), w = c(1, 2))

fit_regions <- function(data = regions, ...) {
  ignoring_convergence(gsbps_fit_each(y ~ ps(x, k = 6), data, ..., iter = 150, warmup = 50, chains = 2, seed = 1))
}

draws_of <- function(fits) {
  lapply(fits, as.matrix)
}

test_that("each group gets the fit that gsbps_fit() gives its rows", {
  shift <- regions$x / 2
  fits <- ignoring_convergence(gsbps_fit_each(
    y ~ ps(x, k = 6) + offset(shift), regions, region, family = "negbin", weights = w, subset = x > 0.1, iter = 100
  ))
  expect_named(fits, c("east", "north", "south"))
  alone <- ignoring_convergence(gsbps_fit(
    y ~ ps(x, k = 6) + offset(x / 2), regions[regions$region == "south", ], "negbin",
    weights = w, subset = x > 0.1, iter = 100, seed = fit_info(fits$south)$settings$seed
  ))
  expect_identical(as.matrix(fits$south), as.matrix(alone))
})

test_that("an offset argument is split however it is written, and reaches predictions", {
  persons <- regions$w
  fit_with <- function(...) fit_regions(by = region, ...)$north
  fit <- fit_with(offset = log(w))
  expect_identical(as.matrix(fit_with(offset = log(persons))), as.matrix(fit))
  expect_identical(as.matrix(fit_with(offset = log(regions$w))), as.matrix(fit))
  expected <- predict(fit, data.frame(x = 0.5, w = c(1, 10)))
  expect_equal(expected[[2]], 10 * expected[[1]])
})

test_that("by is a column, its name, a formula or a vector", {
  expected <- split(seq_len(60), regions$region)
  column <- "region"
  with_unused <- factor(regions$region, c("east", "north", "south", "west"))
  for (by in alist(region, "region", column, ~region, regions$region, with_unused)) {
    expect_identical(group_rows(by, regions, environment()), expected)
  }
  both <- group_rows(quote(~ w + region), regions, environment())
  expect_identical(both[["2, north"]], which(regions$w == 2 & regions$region == "north"))
  expect_identical(group_rows(c("w", "region"), regions, environment()), both)
  expect_named(group_rows(quote(w * 5), regions, environment()), c("5", "10"))
  expect_named(withr::with_options(list(OutDec = ","), group_rows(quote(w / 2), regions, environment())), c("0.5", "1"))
  commas <- data.frame(a = c("p, q", "p"), b = c("r", "q, r"))
  expect_error(group_rows(c("a", "b"), commas, environment()), "the name \"p, q, r\"", class = "gsbps_error")
})

test_that("a group's draws depend on neither the cores nor the other groups", {
  fits <- draws_of(fit_regions(by = region, cores = 1))
  expect_identical(draws_of(fit_regions(by = region, cores = 2)), fits)
  expect_identical(draws_of(fit_regions(regions[regions$region != "east", ], by = region)), fits[-1])
  twins <- draws_of(fit_regions(rbind(cbind(regions, twin = "a"), cbind(regions, twin = "b")), by = twin))
  expect_false(any(twins$a == twins$b))
})

test_that("a failing group is reported and loses no other", {
  broken <- transform(regions, y = replace(y, 1, -1))
  expect_warning(fits <- fit_regions(broken, by = region), "1 of 3 .*\"north\".*-1", class = "gsbps_group_warning")
  expect_identical(draws_of(fits), draws_of(fit_regions(by = region))[c("east", "south")])
  table <- summary(fits)
  expect_identical(table[1:2], data.frame(group = c("east", "north", "south"), draws = c(200L, NA, 200L)))
  expect_identical(is.na(table$error), c(TRUE, FALSE, TRUE))
  expect_equal(table$rhat[1], max(fit_info(fits$east)$diagnostics[, "rhat"]))
  expect_output(print(fits), "2 of 3 groups.*Not converged: \"east\", \"south\".*Failed: \"north\"")
  expect_error(fit_regions(transform(regions, y = -1), by = region), "No group could be fitted", class = "gsbps_error")
})

test_that("tidy tables stack those of the single fits", {
  skip_if_not_installed("generics")
  fits <- fit_regions(by = region)
  for (verb in list(generics::tidy, generics::glance)) {
    stacked <- verb(fits)
    expect_equal(stacked[stacked$group == "north", -1], verb(fits$north), ignore_attr = TRUE)
  }
  expect_error(as.data.frame(fits), "summary\\(\\) gives a row a group", class = "gsbps_error")
})

test_that("groups share one warning of each kind", {
  noisy <- function(x) {
    warning("{odd} x")
    x
  }
  warnings <- capture_warnings(gsbps_fit_each(y ~ ps(noisy(x), k = 6), regions, region, iter = 20, seed = 1))
  expect_length(warnings, 2)
  expect_identical(warnings[1], "In groups \"east\", \"north\", \"south\": {odd} x")
  expect_match(warnings[2], "not converged in groups \"east\", \"north\", \"south\"")
})

test_that("all groups can be continued, also after an interrupt", {
  skip_on_cran()
  run <- function(iter) gsbps_fit_each(y ~ ps(x, k = 6), regions, region, iter = iter, warmup = 50, seed = 1, cores = 1)
  ignoring_convergence({
    whole <- run(150)
    expect_identical(gsbps_continue(run(100), 50), whole)
    stop_at_batch(run(150), 3)
    expect_identical(gsbps_continue(), whole)
  })
})

test_that("bad arguments are refused before any group is fitted", {
  refuses <- function(code, message) expect_error(code, message, class = "gsbps_error")
  refuses(gsbps_fit_each(y ~ ps(x), regions), "`by` is missing")
  refuses(gsbps_fit_each(y ~ ps(x), regions, regoin), "`by` must name columns.*regoin")
  refuses(gsbps_fit_each(y ~ ps(x), regions, "regoin"), "among the columns .*, not \"regoin\"")
  refuses(gsbps_fit_each(y ~ ps(x), regions, 1:2), "one value for each of its 60 rows")
  refuses(gsbps_fit_each(y ~ ps(x), regions, replace(region, 4, NA)), "NA or empty in rows 4")
  refuses(gsbps_fit_each(y ~ ps(x), regions[0, ], region), "no rows")
  refuses(gsbps_fit_each(y ~ ps(x), regions, region, famly = "negbin"), "Write `family`")
  refuses(gsbps_fit_each(y ~ ps(x), regions, region, "negbin"), "needs names")
  refuses(gsbps_fit_each(y ~ ps(x), regions, region, weights = 1:2), "`weights` must be one value for each row")
})

test_that("a socket cluster and forks give the draws that threads give, and a lost worker is reported", {
  skip_if_not_installed("future")
  result <- in_new_session(function(regions) {
    run <- function() {
      ignoring_convergence(gsbps_fit_each(y ~ ps(x, k = 6), regions, region, iter = 150, warmup = 50, seed = 1))
    }
    cluster <- parallel::makePSOCKcluster(2)
    future::plan("cluster", workers = cluster)
    set.seed(1)
    stream <- get(".Random.seed", globalenv())
    result <- list(cluster = run(), stream_kept = identical(get(".Random.seed", globalenv()), stream))
    result$java_here <- isNamespaceLoaded("rJava")
    result$java_there <- unlist(parallel::clusterCall(cluster, isNamespaceLoaded, "rJava"))
    parallel::stopCluster(cluster)
    result$lost <- tryCatch(run(), error = identity)
    suppressWarnings(try(future::plan("sequential"), silent = TRUE))
    result$threads <- run()
    if (future::supportsMulticore()) future::plan("multicore", workers = 2)
    c(result, list(forks = run()))
  }, regions)
  expect_identical(result$cluster, result$threads)
  expect_identical(result$forks, result$threads)
  expect_identical(c(result$java_here, result$java_there, result$stream_kept), c(FALSE, TRUE, TRUE, TRUE))
  expect_s3_class(result$lost, "gsbps_error")
})

test_that("a dot means neither the groups nor variables from outside the data", {
  outside <- regions$w
  fits <- ignoring_convergence(gsbps_fit_each(y ~ ., regions[1:3], region, weights = outside, iter = 20, seed = 1))
  expect_named(coef(fits$east), c("(Intercept)", "x"))
})

test_that("what cannot be split by group is refused", {
  expect_refusal(gsbps_fit_each(regions$y ~ regions$x, regions, region), "must come from the columns of `data`")
  expect_refusal(gsbps_fit_each(y ~ x, regions, region, subset = c(1, 1:60)), "each at most once")
})

test_that("plot() draws each group under its name, and guesses at no argument of two letters", {
  fits <- ignoring_convergence(gsbps_fit_each(y ~ ps(x, k = 5), mixed_data(), by = f, iter = 300, cores = 1, seed = 1))
  expect_identical(intersect(drawn_text(plot(fits)), letters[1:3]), letters[1:3])
  for (verb in c(coef, fitted, residuals, weights, deviance, df.residual)) expect_refusal(verb(fits), "lapply")
  local_null_device()
  expect_refusal(plot(fits[[1]], by = "f"), "no argument `by`. Its arguments are")
})
