test_that("a Java exception becomes a plain R error, and the next call works", {
  bridge <- new_bridge()
  none <- numeric()
  error <- expect_error(
    call_bridge(bridge, "response", "NoSuchFamily", java_doubles(1), java_doubles(none), java_doubles(none)),
    "NoSuchFamily", class = "gsbps_error"
  )
  expect_false("jobj" %in% names(error))
  expect_false(grepl("Exception", conditionMessage(error)))
  expect_error(fetch_draws(bridge, 1L), class = "gsbps_error")
  expect_identical(call_bridge(bridge, "basis", java_doubles(0), 4L, FALSE, returns = "[D") * 6, c(1, 4, 1, 0))
})

test_that("a heap size with which the JVM would hang is refused", {
  for (flag in c("-Xmx4gb", "-Xmx 4g", "-Xmx1.5g", "-Xmx4000", "-Xmx4g -Xss2m")) {
    expect_error(jvm_flags(flag), "java.parameters.* such as \"-Xmx4g\"", class = "gsbps_error")
  }
  for (flag in c("-Xmx4g", "-Xmx512m", "-Xmx16G", "-Xmx2000000k")) expect_identical(tail(jvm_flags(flag), 1), flag)
})

test_that("Java versions are read in both of their styles", {
  expect_error(check_java_version("1.8", "/opt/java"), "Java 8, from /opt/java", class = "gsbps_java_error")
  expect_error(check_java_version("11", "/opt/java"), "Java 11", class = "gsbps_java_error")
  for (version in c("17", "25", "100")) expect_silent(check_java_version(version, "/opt/java"))
})
