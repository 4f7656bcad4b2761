test_that("a Java exception becomes a plain R error, and the next call works", {
  bridge <- new_bridge()
  input <- sampler_input(model_of(dist ~ speed, cars))
  send_model(bridge, replace(input, "family", "NoSuchFamily"))
  error <- expect_error(prepare_chains(bridge, 1), "NoSuchFamily", class = "gsbps_error")
  expect_false("jobj" %in% names(error))
  expect_false(grepl("Exception", conditionMessage(error)))
  expect_error(fetch_draws(bridge, 1L), class = "gsbps_error")
  expect_gt(call_bridge(bridge, "bytesNeeded", returns = "D"), 0)
})

test_that("nested lists reach Java by their paths, whether their arrays are short, long or empty", {
  long <- seq_len(longest_joined_array + 1) / 7
  inputs <- new_java("input/Inputs")
  send_inputs(inputs, list(name = "a", parts = list(list(x = long, on = TRUE), list(x = 2:3, y = NULL)), none = list()))
  read <- function(path) rJava::.jcall(inputs, "[D", "array", path)
  expect_identical(
    lapply(c("parts", "parts.1.x", "parts.1.on", "parts.2.x", "parts.2.y", "none"), read),
    list(2, long, 1, c(2, 3), numeric(), 0)
  )
  expect_identical(rJava::.jcall(inputs, "S", "text", "name"), "a")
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
