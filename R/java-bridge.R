# Every call to the Java package gsbps.bridge. Its arguments are flat arrays and scalars.

# The share of the heap that runs may plan to use; the rest is for garbage and for the collector's own needs.
usable_heap_share <- 0.75
garbage_heap_share <- 0.125

# Short arrays cross together, to save calls; long ones alone, to save copies.
longest_joined_array <- 4096

new_bridge <- function() {
  start_jvm()
  with_java_errors(rJava::.jnew("gsbps/bridge/Bridge", class.loader = jvm$loader))
}

#' Call a method of the bridge
#'
#' @param returns String, a JNI type: "I", "Z", "D" or "[D".
#' @param ... Scalars, and arrays from `java_array()`.
#' @noRd
call_bridge <- function(bridge, method, ..., returns = "I") {
  value <- with_java_errors(rJava::.jcall(bridge, returns, method, ...))
  if (returns == "[D") note_garbage(8 * length(value))
  value
}

#' Without this, a vector of length 1 would arrive as a scalar
#'
#' @param values Double, integer or character vector; a matrix goes column by column.
#' @noRd
java_array <- function(values) {
  note_garbage(8 * length(values))
  rJava::.jarray(values)
}

java_doubles <- function(values) {
  java_array(if (is.double(values)) values else as.double(values))
}

#' An array that crossed holds Java heap until R collects its handle, and R cannot feel that heap fill up
#' @noRd
note_garbage <- function(bytes) {
  if (jvm$garbage + bytes > garbage_heap_share * jvm$heap) {
    # The references are young, and a full collection can take longer than a small fit.
    gc(verbose = FALSE, full = jvm$heap < 2^29)
    jvm$garbage <- 0
  }
  jvm$garbage <- jvm$garbage + bytes
}

with_java_errors <- function(code) {
  tryCatch(code, Throwable = stop_for_throwable)
}

#' @param condition rJava's condition for a Java exception, whose text starts with the exception's class.
#' @noRd
stop_for_throwable <- function(condition) {
  text <- conditionMessage(condition)
  if (inherits(condition, "OutOfMemoryError")) stop_heap("Java ran out of heap", 2 * jvm$heap)
  reason <- sub("^[[:alnum:]_.$]+: ", "", text)
  if (inherits(condition, "IllegalArgumentException")) stop_gsbps(reason)
  if (inherits(condition, "ArithmeticException")) stop_gsbps(reason, class = "gsbps_numerical_error")
  stop_gsbps("The sampler failed with ", text, ". This is a fault in gsbps; please report it.")
}

#' @param bytes Number, the heap that a run needs.
#' @param reserved Number, the heap that other runs hold.
#' @noRd
check_heap <- function(bytes, reserved = 0) {
  wanted <- (bytes + reserved) / usable_heap_share
  if (wanted > jvm$heap) stop_heap(paste0("This fit needs at least ", show_megabytes(wanted), " of Java heap"), wanted)
}

stop_heap <- function(problem, wanted) {
  stop_gsbps(
    problem, ", and this session's heap is ", show_megabytes(jvm$heap), ". Restart R and, before anything uses Java, ",
    "run options(java.parameters = \"-Xmx", sprintf("%.0f", ceiling(2 * wanted / 2^30)), "g\"). ",
    "Fewer `chains` need less. See ?gsbps_java.",
    class = "gsbps_heap_error"
  )
}

show_megabytes <- function(bytes) {
  paste(show_count(ceiling(bytes / 2^20)), "MB")
}

#' Give the bridge a tree of named arrays, as `gsbps.input.Inputs` holds them
#'
#' @param inputs Named list of strings, numeric or logical vectors, and more lists, named or not.
#' @noRd
send_inputs <- function(bridge, inputs) {
  leaves <- flatten_inputs(inputs)
  is_text <- vapply(leaves, is.character, NA)
  call_bridge(bridge, "putTexts", java_array(names(leaves)[is_text]), java_array(as.character(leaves[is_text])))
  arrays <- leaves[!is_text]
  send <- function(some, values) {
    call_bridge(bridge, "putArrays", java_array(names(some)), java_array(lengths(some)), java_doubles(values))
  }
  alone <- lengths(arrays) > longest_joined_array
  send(arrays[!alone], unlist(arrays[!alone], use.names = FALSE))
  for (i in which(alone)) send(arrays[i], arrays[[i]])
}

#' @param prefix String, the path of `inputs` in the whole tree.
#' @return List of the vectors, named by their paths. The path of an unnamed list holds its length.
#' @noRd
flatten_inputs <- function(inputs, prefix = "") {
  paths <- paste0(prefix, if (is.null(names(inputs))) seq_along(inputs) else names(inputs), recycle0 = TRUE)
  is_branch <- vapply(inputs, is.list, NA)
  leaves <- stats::setNames(inputs[!is_branch], paths[!is_branch])
  for (i in which(is_branch)) {
    if (is.null(names(inputs[[i]]))) leaves[[paths[i]]] <- length(inputs[[i]])
    leaves <- c(leaves, flatten_inputs(inputs[[i]], paste0(paths[i], ".")))
  }
  leaves
}

#' Give the bridge a model, as `gsbps.bridge.ModelDescription` reads it
#'
#' @param input List from `sampler_input()`.
#' @param reserved Number, the heap that other runs hold.
#' @noRd
send_model <- function(bridge, input, reserved = 0) {
  check_heap(sum(rapply(input, function(values) 8 * length(values))), reserved)
  likelihood <- c(input$likelihood, input[c(if (input$likelihood$type != "HazardLikelihood") "family", "y", "weights")])
  predictors <- c(list(input[c("offset", "columns", "terms")]), input$further)
  if (!is.null(input$composite)) {
    likelihood <- c(replace(likelihood, "type", "CompositeLikelihood"), input$composite$arrays)
    likelihood$y <- c(input$y, numeric(length(likelihood$outer_rows) - length(input$y)))
    outer <- rev(seq_along(input$terms)) <= input$composite$outer
    predictors[[1]]$terms <- input$terms[!outer]
    predictors[[2]] <- list(terms = input$terms[outer])
  }
  send_inputs(bridge, list(likelihood = likelihood, predictors = predictors, prior = as.list(input$prior)))
}

#' Give the bridge its chains
#'
#' @param settings List from `settings_for_model()`.
#' @param state List of one numeric vector a chain, or NULL to start afresh.
#' @return The bytes of heap that the run will need.
#' @noRd
send_chains <- function(bridge, settings, state) {
  send_inputs(bridge, list(
    sampler = settings$sampler, control = unclass(settings$control), warmup = settings$warmup,
    # R has no type that holds a Java long.
    seed = list(high = settings$seed %/% 2^31, low = settings$seed %% 2^31),
    chains = lapply(seq_len(settings$chains), function(i) list(init = settings$init[[i]], state = state[[i]]))
  ))
  call_bridge(bridge, "bytesNeeded", returns = "D")
}

prepare_chains <- function(bridge, threads) {
  call_bridge(bridge, "prepare", as.integer(threads))
}

start_chains <- function(bridge, settings) {
  call_bridge(bridge, "run", settings$iter, settings$thin)
}

#' Wait for draws, briefly, because R cannot see Ctrl-C during a Java call
#'
#' @return The number of draws that each chain has ready, or -1 once the run is over.
#' @noRd
await_draws <- function(bridge, milliseconds) {
  Sys.sleep(0)
  call_bridge(bridge, "await", as.integer(milliseconds))
}

#' @param chain Integer, from 1.
#' @return Numeric vector: the ready draws of each parameter in turn, then those of the log posterior.
#' @noRd
fetch_draws <- function(bridge, chain) {
  call_bridge(bridge, "draws", chain - 1L, returns = "[D")
}

fetch_states <- function(bridge, chains) {
  lapply(seq_len(chains), function(chain) call_bridge(bridge, "state", chain - 1L, returns = "[D"))
}

fetch_work <- function(bridge) {
  call_bridge(bridge, "work", returns = "D")
}

may_miss_modes <- function(bridge) {
  call_bridge(bridge, "mayMissModes", returns = "Z")
}

iterations_done <- function(bridge) {
  call_bridge(bridge, "progress", returns = "D")
}

close_bridge <- function(bridge) {
  call_bridge(bridge, "close")
}

#' @param chains List of matrices of draws by variables.
#' @return Matrix of variables by R-hat, bulk ESS and tail ESS.
#' @noRd
java_diagnostics <- function(bridge, chains) {
  for (chain in chains) call_bridge(bridge, "examine", java_doubles(chain))
  matrix(call_bridge(bridge, "diagnose", nrow(chains[[1]]), returns = "[D"), ncol = 3, byrow = TRUE)
}

#' Is Java running in this process, with heap to spare for so many bytes?
#' @noRd
has_room_in_java <- function(bytes) {
  identical(jvm$pid, Sys.getpid()) && bytes < garbage_heap_share * jvm$heap
}

#' See `gsbps.bridge.RowSummaries`
#'
#' @param coefficients Numeric matrix of draws by coefficients.
#' @noRd
new_row_summaries <- function(coefficients, link, tail) {
  note_garbage(8 * length(coefficients))
  with_java_errors(rJava::.jnew(
    "gsbps/bridge/RowSummaries", java_doubles(c(coefficients)), nrow(coefficients), chartr("a-z", "A-Z", link), tail,
    class.loader = jvm$loader
  ))
}

#' @param design A `dgCMatrix` of coefficients by rows.
#' @noRd
summarise_rows <- function(summaries, design, threads) {
  arrays <- lapply(list(design@p, design@i, design@x), java_array)
  figures <- call_bridge(summaries, "of", arrays[[1]], arrays[[2]], arrays[[3]], as.integer(threads), returns = "[D")
  matrix(figures, ncol = 4, byrow = TRUE)
}
