# From the `family` argument, in any of its spellings, to a key of family_table().

# Other packages' names for our families, in lower case and without punctuation.
family_synonyms <- c(
  nb = "negbin", negativebinomial = "negbin", negbinomial = "negbin", nbinom = "negbin", nbinom2 = "negbin",
  normal = "gaussian", bernoulli = "binomial", t = "student", studentt = "student", scat = "student",
  scaledt = "student", zeroinflatedpoisson = "zip"
)

#' @param family A string, a family object or a function that returns one; possibly an unevaluated promise.
#' @param written The argument's expression, so that `negbin` and `negbin()` work although no such function exists.
#' @noRd
family_key <- function(family, written = NULL) {
  family <- tryCatch(if (is.function(family)) family() else family, error = function(error) {
    if (is.call(written) && length(written) == 1) written <- written[[1]]
    if (is.symbol(written)) return(as.character(written))
    stop_gsbps("`family` could not be evaluated: ", conditionMessage(error), ". ", supported_families())
  })
  if (inherits(family, "family")) return(find_family(family$family, family$link))
  if (!(is.character(family) && length(family) == 1 && !is.na(family))) {
    stop_argument("family", "a name such as \"negbin\" or a family such as binomial(\"probit\")", family)
  }
  find_family(family)
}

#' @param name String.
#' @param link String, or NULL for the family's first link.
#' @noRd
find_family <- function(name, link = NULL) {
  table <- family_table()
  names <- vapply(table, `[[`, "", "name")
  plain <- gsub("[ ._-]", "", tolower(name))
  if (plain %in% names(family_synonyms)) plain <- family_synonyms[[plain]]
  links <- vapply(table[tolower(names) == plain], `[[`, "", "link")
  if (length(links) == 0) {
    stop_gsbps(
      "`family` ", show_values(name), " is not supported. ", family_advice(plain, unique(names)), supported_families()
    )
  }
  if (is.null(link)) link <- links[[1]]
  if (!link[1] %in% links) {
    stop_gsbps(
      "`family` ", show_values(name), " is not supported with the link ", show_values(link), ". Write `link = ",
      show_values(links[[1]]), "`. ", supported_families()
    )
  }
  names(links)[links == link[1]]
}

family_advice <- function(plain, names) {
  if (plain == "quasipoisson" || startsWith(plain, "negativebinomial")) {
    return("Write \"negbin\", which estimates the overdispersion. ")
  }
  if (plain == "quasibinomial") return("For overdispersed proportions, add re() with one level for each row. ")
  meant <- closest_name(plain, names)
  if (!is.null(meant)) paste0("Write ", show_values(meant), ". ")
}

supported_families <- function() {
  table <- family_table()
  names <- vapply(table, `[[`, "", "name")
  links <- split(vapply(table, `[[`, "", "link"), factor(names, unique(names)))
  paste0("The families and their links are ", toString(paste0(names(links), " (", lapply(links, toString), ")")), ".")
}
