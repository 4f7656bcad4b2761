# Each of these needs an R process of its own, because a process has one JVM for life.

test_that("loading the package and a plain fit load only what they need", {
  loaded <- in_new_session(function() {
    before <- loadedNamespaces()
    short_fit(progress = TRUE, iter = 51)
    list(before = before, after = loadedNamespaces())
  })
  expect_false("rJava" %in% loaded$before)
  expect_identical(intersect(c("posterior", "ggplot2", "future", "loo", "mgcv"), loaded$after), character())
})

test_that("Ctrl-C ends a loop within half a second, stops the threads, and loses nothing", {
  skip_on_os("windows")
  started <- withr::local_tempfile()
  session <- start_session(function(started) {
    threads <- function() rJava::.jcall("java/lang/Thread", "I", "activeCount")
    rJava::.jinit()
    idle <- threads()
    first <- short_fit()
    tryCatch(
      for (i in 1:2) {
        file.create(started)
        short_fit(iter = 1e9, thin = 1000)
      },
      interrupt = identity
    )
    back <- Sys.time()
    while (threads() > idle && Sys.time() < back + 2) Sys.sleep(0.01) # a cancelled thread takes a moment to go
    stopped <- list(time = back, loops = i, threads = threads() - idle)
    so_far <- ignoring_convergence(gsbps_continue(iter = 0))
    unbroken <- short_fit(iter = attr(so_far, "gsbps")$settings$iter, thin = 1000)
    c(stopped, list(so_far = so_far, unbroken = unbroken, next_works = identical(short_fit(), first)))
  }, started)
  while (!file.exists(started) && session$is_alive()) Sys.sleep(0.05)
  Sys.sleep(2)
  sent <- Sys.time()
  session$interrupt()
  result <- session_result(session)
  expect_lt(as.numeric(result$time - sent, units = "secs"), 0.5)
  expect_identical(result[c("loops", "threads", "next_works")], list(loops = 1L, threads = 0L, next_works = TRUE))
  expect_identical(result$so_far, result$unbroken)
})

test_that("another package's JVM, with clashing classes and a small heap, will do", {
  classes <- withr::local_tempdir()
  for (class in c("gsbps/bridge/Bridge.class", "org/apache/commons/math3/special/Gamma.class")) {
    dir.create(dirname(file.path(classes, class)), recursive = TRUE)
    writeLines("not the class that gsbps needs", file.path(classes, class))
  }
  result <- in_new_session(function(classes) {
    rJava::.jinit(classes, parameters = "-Xmx24m")
    long <- gsbps_fit(y ~ ps(x, k = 50), wave_data(), iter = 25000, seed = 1)
    too_large <- tryCatch(gsbps_fit(y ~ ps(x), wave_data(5e5), chains = 8), error = identity)
    list(megabytes = 8 * length(as.matrix(long)) / 2^20, too_large = too_large, small = short_fit(family = "negbin"))
  }, classes)
  expect_gt(result$megabytes, 1.5 * 24)
  expect_s3_class(result$too_large, "gsbps_heap_error")
  expect_match(result$too_large$message, "needs at least [0-9]+ MB .* is 2[0-4] MB.*java.parameters = \"-Xmx[0-9]+g\"")
  expect_identical(result$small[[1]], short_fit(family = "negbin")[[1]])
})

test_that("without Java a saved fit is usable, and fitting says what to install", {
  skip_if_not(Sys.info()[["sysname"]] == "Linux")
  fit <- short_fit()
  no_java <- c(R_JAVA_LD_LIBRARY_PATH = tempdir(), LD_LIBRARY_PATH = "", R_LD_LIBRARY_PATH = R.home("lib"))
  result <- in_new_session(function(fit) {
    list(curve = predict(fit), error = tryCatch(short_fit(), error = identity))
  }, fit, env = no_java)
  skip_if(inherits(result$error, "gsbps"), "this rJava finds Java without R's help")
  expect_identical(result$curve, predict(fit))
  expect_s3_class(result$error, "gsbps_java_error")
  expect_match(result$error$message, "Java 17 or later, but no working Java was found.*javareconf")
})

test_that("an old Java is named, with the version needed and the cure", {
  error <- in_new_session(function() {
    rJava::.jinit()
    rJava::.jcall("java/lang/System", "S", "setProperty", "java.specification.version", "11")
    tryCatch(short_fit(), error = identity)
  })
  expect_s3_class(error, "gsbps_java_error")
  expect_match(error$message, "Java 17 or later, but R is using Java 11.*Install")
})

test_that("a saved fit resumes exactly in a new session", {
  file <- withr::local_tempfile()
  saveRDS(short_fit(550, family = "negbin"), file)
  resumed <- in_new_session(function(file) ignoring_convergence(gsbps_continue(readRDS(file), 500)), file)
  expect_identical(resumed[1:2], short_fit(1050, family = "negbin")[1:2])
})

test_that("a plain C locale, decimal commas, and a library path with a space and an accent all work", {
  skip_on_cran()
  skip_if_not_installed("callr")
  folder <- file.path(withr::local_tempdir(), rawToChar(charToRaw("mi librer\u00eda #1")))
  dir.create(folder)
  file.copy(file.path(tested_library(), "gsbps"), folder, recursive = TRUE)
  for (locale in unique(c("C", Sys.getlocale("LC_CTYPE")))) {
    result <- in_new_session(function() {
      options(OutDec = ",", java.parameters = c("-Duser.language=de", "-Duser.country=DE"))
      list(fit = short_fit(), from_folder = grepl("mi librer", getNamespaceInfo("gsbps", "path"), useBytes = TRUE))
    }, env = c(LC_ALL = locale), folder = folder)
    expect_true(result$from_folder)
    expect_identical(result$fit[[1]], short_fit()[[1]])
  }
})
