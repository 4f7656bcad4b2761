skip_on_os("windows")

test_that("forks give the right fits, whoever started the JVM and whenever", {
  skip_on_os("windows")
  forked <- in_new_session(function() {
    in_forks <- function() parallel::mclapply(1:2, function(seed) short_fit(seed = seed), mc.cores = 2)
    before_java <- in_forks()
    rJava::.jinit()
    after_other_package <- in_forks()
    short_fit()
    list(before_java, after_other_package, in_forks())
  })
  expected <- lapply(1:2, function(seed) short_fit(seed = seed)[[1]])
  for (fits in forked) expect_identical(lapply(fits, `[[`, 1), expected)
})

test_that("a fork is recognised where the system does not list threads", {
  skip_on_os("windows")
  answers <- in_new_session(function() {
    lacks <- function(...) asNamespace("gsbps")$lacks_jvm_threads(character())
    c(lacks(), unlist(parallel::mclapply(1:2, lacks, mc.cores = 2)))
  })
  expect_identical(answers, c(FALSE, TRUE, TRUE))
})

test_that("a fork that is the first to load the package is recognised, and so is a parent that only might be one", {
  answers <- in_new_session(function() {
    unloadNamespace("gsbps")
    is_fork <- function(...) asNamespace("gsbps")$is_forked_child()
    cluster <- parallel::makeForkCluster(1)
    on.exit(parallel::stopCluster(cluster))
    forks <- c(
      parallel::mclapply(1:2, is_fork, mc.cores = 2), parallel::mccollect(parallel::mcparallel(is_fork())),
      parallel::pvec(1:2, is_fork, mc.cores = 2), parallel::clusterCall(cluster, is_fork)
    )
    parallel::mclapply(1, is_fork, mc.cores = 1)
    list(forks = unname(unlist(forks)), parent = is_fork())
  })
  expect_identical(answers, list(forks = rep(TRUE, 6), parent = FALSE))
})

test_that("on macOS a fork leaves Java to a new process", {
  result <- in_new_session(function() {
    utils::assignInNamespace("on_macos", function() TRUE, "gsbps")
    fit_here <- function(...) list(draws = short_fit()[[1]], java = isNamespaceLoaded("rJava"))
    list(fork = parallel::mccollect(parallel::mcparallel(fit_here()))[[1]], parent = fit_here())
  })
  expect_identical(result$fork, list(draws = short_fit()[[1]], java = FALSE))
  expect_true(result$parent$java)
})
