test_that("flags that are not one to a string are refused, and shown", {
  refuses <- function(flags, shown) expect_refusal(check_flags(flags), paste0("java.parameters.* not ", shown))
  refuses(NA, "NA")
  refuses(c("-Xmx1g", NA), "\"-Xmx1g\", NA")
  refuses(4096, "4096")
  refuses("Xmx4g", "\"Xmx4g\"")
  for (flag in c("-Xms1g -Xmx2g", "-Da=b -Xmx2g", "-Da=b -Dc=d", "-Xss2m,-Xmx2g")) refuses(flag, paste0("\"", flag))
  expect_identical(check_flags(c("", "-Dtitle=a - b", "-Xmx2g")), c("-Dtitle=a - b", "-Xmx2g"))
})

test_that("an ordinary session starts Java without a trial", {
  skip_if(is.finite(address_limit()))
  withr::local_envvar(JAVA_TOOL_OPTIONS = NA, `_JAVA_OPTIONS` = NA)
  expect_false(needs_trial("-Xmx512m") || needs_trial("-Xmx1g"))
  expect_true(withr::with_envvar(c(JAVA_TOOL_OPTIONS = "-Xms2g"), needs_trial("-Xmx512m")))
})

test_that("R outlives flags with which Java cannot start, names them, and fits once they are corrected", {
  bad <- list(
    c("-Xms2g", "-Xmx1g"), c("-XX:+UseG1GC", "-XX:+UseSerialGC"), "-Xxm4g", "-xmx4g", "-XX:+UseG1CG", "-Xss1k",
    "-Xms1gb", "-XX:MaxRAMPercentage=lots", "-Xmx100000t", "-Xlog:help"
  )
  result <- in_new_session(function(bad) {
    fit_with <- function(flags) {
      options(java.parameters = flags)
      tryCatch(short_fit(), error = identity)
    }
    good <- c("-Xmx300m", "-Dtext=it's $(exit 1); \"so\"", "-XX:+IgnoreUnrecognizedVMOptions", "-XX:+NoSuchFlag")
    list(errors = lapply(bad, fit_with), fit = fit_with(good))
  }, bad)
  for (i in seq_along(bad)) {
    expect_s3_class(result$errors[[i]], "gsbps_java_error")
    expect_match(result$errors[[i]]$message, paste0("java.parameters)` of \"", bad[[i]][1]), fixed = TRUE)
  }
  expect_identical(result$fit[[1]], short_fit()[[1]])
})

test_that("with the option unset, as rJava leaves it from 1.0-13, the heap is its 1 GB", {
  heap <- in_new_session(function() {
    loadNamespace("rJava")
    options(java.parameters = NULL)
    short_fit()
    asNamespace("gsbps")$jvm$heap
  })
  expect_equal(heap, 2^30, tolerance = 0.12) # some collectors leave a survivor space out
})

test_that("under a limit on virtual memory a fit works, or R outlives it", {
  skip_on_cran()
  skip_if_not_installed("callr")
  skip_if_not(Sys.info()[["sysname"]] == "Linux")
  code <- "tryCatch(
    cat(class(suppressWarnings(gsbps::gsbps_fit(dist ~ speed, cars, iter = 20, cores = 1)))[1]),
    gsbps_java_error = function(error) cat(conditionMessage(error))
  )"
  script <- withr::local_tempfile(lines = code)
  withr::local_envvar(
    R_LIBS = paste(c(tested_library(), .libPaths()), collapse = ":"), R_TESTS = "", OPENBLAS_NUM_THREADS = "1",
    MALLOC_ARENA_MAX = "2" # the address space of both would otherwise grow with the number of cores
  )
  output_within <- function(kilobytes) {
    command <- c("-c", "ulimit -v $0; exec \"$@\"", kilobytes, file.path(R.home("bin"), "Rscript"), script)
    system2("sh", shQuote(command), stdout = TRUE, timeout = 120)
  }
  expect_identical(output_within("6000000"), "gsbps")
  for (tight in c("2200000", "2600000", "3000000")) expect_match(output_within(tight)[1], "^gsbps$|ulimit -v")
  expect_match(output_within("1500000")[1], "java.parameters.* 1,465 MB .*ulimit -v")
})
