# The architecture of R/, held by parsing it: the order of the layers, and that only a term type or a family knows
# which one it is.

# Lowest first. A file may use the names of its own layer and of those before it.
layers <- list(
  "utils-", "data-", c("family-", "term-"), "model-", c("java-", "run-"), "draws-", c("gsbps_", "gsbps-", "method-"),
  "plot-", c("density-", "laplace-", "nowcast-", "rt-")
)
applications <- layers[[length(layers)]]

# These build their own models, of their own terms and a family of counts, so they know what they hold.
model_builders <- c("density-", "nowcast-", "rt-")

# The second folder is where R CMD check unpacks the tarball.
files <- list.files(test_path("..", "..", c("R", "00_pkg_src/gsbps/R")), "[.]R$", full.names = TRUE)
skip_if(length(files) == 0 && !identical(Sys.getenv("NOT_CRAN"), "true"), "The sources are not at hand.")
code <- lapply(stats::setNames(files, basename(files)), function(file) as.list(parse(file, keep.source = FALSE)))

defined_names <- function(expressions) {
  vapply(Filter(function(part) called_name(part) == "<-", expressions), function(part) deparse1(part[[2]]), "")
}

used_names <- function(expressions) {
  values <- lapply(expressions, function(part) if (called_name(part) == "<-") part[[3]] else part)
  unique(unlist(lapply(values, function(value) codetools::findGlobals(as.function(list(value))))))
}

calls_within <- function(part) {
  if (!is.recursive(part)) return(list())
  c(if (is.call(part)) list(part), unlist(lapply(unname(as.list(part)), calls_within), recursive = FALSE))
}

defined <- lapply(code, defined_names)
homes <- stats::setNames(rep(names(defined), lengths(defined)), unlist(defined))
uses <- do.call(rbind, lapply(names(code), function(file) {
  names <- intersect(used_names(code[[file]]), names(homes))
  data.frame(file = rep(file, length(names)), name = names, home = unname(homes[names]))
}))
calls <- lapply(code, calls_within)

prefix_of <- function(file) sub("^([a-z]+[-_]).*", "\\1", file)
layer_of <- function(file) rep(seq_along(layers), lengths(layers))[match(prefix_of(file), unlist(layers))]

show_uses <- function(chosen) {
  paste(uses$file, "uses", uses$name, "of", uses$home)[which(chosen)]
}

# Each call in these files for which `is_offence()` holds, as text.
show_calls <- function(files, is_offence) {
  as.character(unlist(lapply(files, function(file) {
    paste0(file, ": ", unique(vapply(Filter(is_offence, calls[[file]]), deparse1, "")), recycle0 = TRUE)
  })))
}

expect_none <- function(offences) {
  testthat::expect(length(offences) == 0, paste(offences, collapse = "\n"))
}

strings_in <- function(call) {
  unlist(Filter(is.character, as.list(call)))
}

# Does a call take one of `parts` from something whose code matches `owner`, by `$`, by `[[` or in a `lapply()`?
takes_part <- function(call, owner, parts) {
  plucks <- any(vapply(as.list(call), function(part) is.symbol(part) && as.character(part) %in% c("[", "[["), NA))
  if (!(plucks || called_name(call) == "$") || length(call) < 3) return(FALSE)
  taken <- if (plucks) unlist(lapply(c(list(call), Filter(is.call, as.list(call)[-2])), strings_in)) else call[[3]]
  any(as.character(taken) %in% parts) && grepl(owner, deparse1(call[[2]]))
}

is_comparison <- function(call) {
  called_name(call) %in% c("==", "!=", "%in%", "identical", "match", "switch", "startsWith", "grepl")
}

general_files <- names(code)[!prefix_of(names(code)) %in% model_builders]

test_that("the sources are found, each has a layer, and each name has one home", {
  expect_none(setdiff(c("gsbps_fit", "ps", "term_types"), names(homes)))
  expect_none(names(code)[is.na(layer_of(names(code)))])
  expect_none(names(homes)[duplicated(names(homes))])
})

test_that("no file uses a name of a higher layer", {
  expect_none(show_uses(layer_of(uses$home) > layer_of(uses$file)))
})

test_that("no application uses another", {
  from <- prefix_of(uses$file)
  to <- prefix_of(uses$home)
  expect_none(show_uses(from %in% applications & to %in% applications & from != to))
})

# A type's files are the one that defines it and those whose names go on from there, such as term-ps-basis.R.
type_files <- lapply(term_types(), function(type) {
  stem <- sub("[.]R$", "", homes[[Find(function(name) identical(get(name), type), names(homes))]])
  grep(paste0("^", stem, "[-.]"), names(code), value = TRUE)
})
# These turn other packages' terms into the specifications of any type.
spelling_files <- grep("^term-spellings", names(code), value = TRUE)
term_like <- "(^|[$_])(terms?|smooth|curves?|specifications?|other)(\\[.*\\]|[(].*[)])?$"

test_that("only a term type's own files use its functions and its name", {
  for (type in names(type_files)) {
    outside <- setdiff(general_files, c(type_files[[type]], "term-types.R", spelling_files))
    private <- uses$home %in% type_files[[type]] & uses$name != type
    expect_none(show_uses(private & uses$file %in% outside))
    expect_none(show_calls(outside, function(call) type %in% strings_in(call)))
  }
})

test_that("only a term type's own files read the parts that not every term has", {
  saved <- list.files(test_path("fixtures", paste0("format-", fit_format)), "[.]rds$", full.names = TRUE)
  terms <- unlist(lapply(saved, function(file) attr(readRDS(file)$fit, "gsbps")$model$terms), recursive = FALSE)
  common <- c(setdiff(names(new_term("", "", "", "")), "type"), "source", "written", "theta", "unit")
  special <- setdiff(unlist(lapply(terms, names)), common)
  expect_none(setdiff(c("type", "k", "by", "lambda"), special))
  # Any type may opt in to a `by` and to a level, and these files serve those that do.
  shared <- list(
    "term-types.R" = c("type", "reading"), "term-trends.R" = c("by_level", "level_basis"),
    "term-by.R" = c("by", "by_level", "by_reference", "from_mgcv", "reading"),
    "term-level.R" = c("by", "by_level", "carrier", "centred", "centring", "mean_basis", "level_basis")
  )
  for (file in setdiff(general_files, c(unlist(type_files), spelling_files))) {
    expect_none(show_calls(file, function(call) takes_part(call, term_like, setdiff(special, shared[[file]]))))
  }
})

test_that("only a family's own files ask for its key, name, link, kind or parameters", {
  outside <- general_files[prefix_of(general_files) != "family-"]
  is_identity <- function(part) {
    is.call(part) && (takes_part(part, "family|response$", c("link", "kind")) || takes_part(part, "family", "name") ||
                        takes_part(part, "model$|model[(].*[)]$", "family"))
  }
  expect_none(show_calls(outside, function(call) is_comparison(call) && any(vapply(as.list(call), is_identity, NA))))
  expect_none(show_calls(outside, function(call) any(strings_in(call) %in% names(family_table()))))
  parameters <- unlist(lapply(names(family_table()), function(key) names(new_family(key)$parameters)))
  # sigma() is a verb about one parameter.
  expect_none(show_calls(setdiff(outside, "method-accessors.R"), function(call) {
    takes_part(call, "parameters|family", parameters) || (is_comparison(call) && any(strings_in(call) %in% parameters))
  }))
  private <- prefix_of(uses$home) == "family-" & !uses$home %in% c("family-table.R", "family-response.R")
  expect_none(show_uses(private & uses$name != "choose_family" & uses$file %in% outside))
})
