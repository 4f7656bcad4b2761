# How time and memory grow with the rows, with k and with the cores.

scaling_fit <- function(data, k, iter, chains = 1, cores = 1) {
  formula <- eval(bquote(y ~ ps(x, k = .(k))))
  unwarned(gsbps::gsbps_fit(formula, data, "binomial", chains = chains, cores = cores, iter = iter, warmup = 100))
}

java_heap_in_use <- function() {
  runtime <- rJava::.jcall("java/lang/Runtime", "Ljava/lang/Runtime;", "getRuntime")
  rJava::.jcall(runtime, "V", "gc")
  rJava::.jcall(runtime, "J", "totalMemory") - rJava::.jcall(runtime, "J", "freeMemory")
}

# R's peak during a fit, plus the Java heap that is live when the chains have ended.
bytes_used <- function(fit) {
  heap <- new.env()
  watch <- function() heap$peak <- java_heap_in_use()
  suppressMessages(trace("end_stage", bquote(.(watch)()), print = FALSE, where = asNamespace("gsbps")))
  on.exit(suppressMessages(untrace("end_stage", where = asNamespace("gsbps"))))
  before <- 8 * gc(reset = TRUE)["Vcells", "used"] + java_heap_in_use()
  fit()
  8 * gc()["Vcells", "max used"] + heap$peak - before
}

measure_growth <- function(case, large, small) {
  rbind(
    result("Time, ten times as large", case, time_ratio(large, small, turns = 3)),
    result("Memory, ten times as large", case, bytes_used(large) / bytes_used(small))
  )
}

measure_scaling <- function() {
  few <- bernoulli_data(2e4)
  many <- bernoulli_data(2e5)
  short <- bernoulli_data(1000)
  threads <- function(cores) function() scaling_fit(few, 20, 2000, chains = 4, cores = cores)
  rbind(
    measure_growth("rows", function() scaling_fit(many, 20, 600), function() scaling_fit(few, 20, 600)),
    measure_growth("k", function() scaling_fit(short, 1000, 3000), function() scaling_fit(short, 100, 3000)),
    result("Time on two cores over one", "4 chains", time_ratio(threads(2), threads(1)))
  )
}
