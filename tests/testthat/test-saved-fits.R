# Fits that earlier releases saved, from tools/write_fixtures.R. If one fails, mend the code and leave the fixture.

files <- list.files(test_path("fixtures"), "[.]rds$", recursive = TRUE, full.names = TRUE)

rounding_drift <- 1e-6

members_of <- function(fit) {
  unname(if (inherits(fit, "gsbps_fits")) unclass(fit) else list(fit))
}

test_that("every format has fixtures, and those of the current one have every family and term", {
  expect_setequal(basename(dirname(files)), paste0("format-", seq_len(fit_format)))
  current <- files[basename(dirname(files)) == paste0("format-", fit_format)]
  models <- lapply(current, function(file) fit_model(members_of(readRDS(file)$fit)[[1]]))
  expect_setequal(vapply(models, `[[`, "", "family"), names(family_table()))
  expect_setequal(unlist(lapply(models, function(model) lapply(model$terms, `[[`, "type"))), names(term_types()))
})

for (file in files) {
  name <- paste(basename(dirname(file)), basename(file))
  fixture <- readRDS(file)
  fits <- members_of(fixture$fit)

  test_that(paste(name, "gives the predictions that it gave when it was saved"), {
    for (i in seq_along(fits)) {
      for (saved in fixture$predictions[[i]]) {
        expect_equal(do.call(predict, c(fits[i], saved$arguments)), saved$value)
      }
    }
  })

  test_that(paste(name, "has the log posterior that it stored, which another prior would not give"), {
    for (fit in fits) {
      expect_lt(log_posterior_drift(fit), rounding_drift)
      constant <- if (length(all_terms(fit_model(fit))) > 0) "b_delta" else "tau"
      attr(fit, "gsbps")$model$prior[[constant]] <- 1e4 * fit_model(fit)$prior[[constant]]
      expect_gt(log_posterior_drift(fit), rounding_drift)
    }
  })

  test_that(paste(name, "keeps its draws and its posterior when continued"), {
    longer <- ignoring_convergence(gsbps_continue(fixture$fit, 400, cores = 1))
    expect_identical(class(longer), class(fixture$fit))
    for (i in seq_along(fits)) {
      fit <- members_of(longer)[[i]]
      expect_identical(end(fit), end(fits[[i]]) + 400)
      expect_identical(as.matrix(window(fit, end = end(fits[[i]]))), as.matrix(fits[[i]]))
      expect_lt(log_posterior_drift(fit), rounding_drift)
      before <- predict.gsbps(fits[[i]], type = "link", interval = "credible")
      expect_lt(max(abs(predict.gsbps(fit, type = "link") - before$fit) / before$se, na.rm = TRUE), 3)
    }
  })
}

test_that("every verb works on every saved fit, in a new session with a C locale, decimal commas and no Java", {
  verbs <- mget(c("every_verb", "verbs_of_class", "suggested_verbs", "laplace_mode"), inherits = TRUE)
  result <- in_new_session(function(files, verbs) {
    list2env(verbs, globalenv())
    options(OutDec = ",", warn = 2)
    grDevices::pdf(NULL)
    fits <- lapply(files, function(file) readRDS(file)$fit)
    several <- vapply(fits, inherits, NA, "gsbps_fits")
    tables <- lapply(fits[several], function(fits) utils::capture.output(print(fits), print(summary(fits))))
    singles <- c(fits[!several], unlist(lapply(fits[several], unclass), recursive = FALSE))
    results <- lapply(singles, function(fit) {
      c(verbs$every_verb(fit), list(laplace = verbs$laplace_mode(fit)))[c("fitted", "residuals", "laplace", "nobs")]
    })
    list(fits = singles, results = results, tables = tables, java = isNamespaceLoaded("rJava"))
  }, normalizePath(files), lapply(verbs, `environment<-`, globalenv()), env = c(LC_ALL = "C"))
  expect_false(result$java)
  expect_gt(min(lengths(result$tables)), 2)
  for (i in seq_along(result$fits)) {
    fit <- result$fits[[i]]
    here <- list(fitted = fitted(fit), residuals = residuals(fit), laplace = laplace_mode(fit), nobs = nobs(fit))
    expect_equal(result$results[[i]], here)
  }
})

test_that("a fit of format 1 goes on with its own prior and its own centring", {
  fit <- readRDS(test_path("fixtures", "format-1", "gaussian_by_factor.rds"))$fit
  longer <- ignoring_convergence(gsbps_continue(fit, 40, cores = 1))
  expect_identical(attr(longer, "gsbps")$format, fit_format)
  expect_identical(fit_model(longer)$prior$epsilon, 1e-6)
  for (term in fit_model(longer)$terms) expect_lt(max(abs(rowSums(pooled_draws(longer, term$theta)))), 1e-10)
})
