# From the `family` argument, in any of its spellings, to an entry of family_table().

#' @param family A string, a family object or a function that returns one; possibly an unevaluated promise.
#' @param written The argument's expression, so that `negbin()` and `tw()` work although no such function is at hand.
#' @return A list of `family`, the entry's key, and of a `link` if that is not the entry's own.
#' @noRd
choose_family <- function(family, written = NULL) {
  family <- tryCatch(if (is.function(family)) family() else family, error = function(error) {
    named <- family_as_written(written)
    if (!is.null(named)) return(named)
    stop_gsbps("`family` could not be evaluated: ", conditionMessage(error), ". ", supported_families())
  })
  if (inherits(family, "family")) return(find_family_object(family))
  if (!(is.character(family) && length(family) == 1 && !is.na(family))) {
    stop_argument("family", "a name such as \"negbin\" or a family such as binomial(\"probit\")", family)
  }
  find_family(family)
}

#' A name, or a call with at most a literal link and ocat()'s number of levels; NULL for anything else
#' @noRd
family_as_written <- function(written) {
  name <- if (is.symbol(written)) as.character(written) else called_name(written)
  # mgcv's ziP() must not pass for "zip", which is another model.
  if (name == "ziP") return("ziP()")
  if (is.symbol(written)) return(name)
  # R's own families explain their errors best.
  if (!nzchar(name) || name %in% getNamespaceExports("stats")) return(NULL)
  arguments <- as.list(written)[-1]
  arguments <- arguments[names_or_blanks(arguments) != "R"]
  is_link <- names_or_blanks(arguments) %in% c("", "link") & vapply(arguments, is.character, NA)
  if (length(arguments) > 1 || !all(is_link)) return(NULL)
  structure(list(family = name, link = unlist(arguments, use.names = FALSE)), class = "family")
}

#' mgcv's objects name the links of all predictors, or that of a latent variable, and may hold parameters fixed
#' @noRd
find_family_object <- function(family) {
  name <- family$family[1]
  link <- family[["link"]][1]
  if (name %in% c("Ordered Categorical", "Cox PH")) link <- NULL
  if (name == "zero inflated Poisson" && inherits(family, "extended.family")) name <- "ziP()"
  choice <- find_family(name, link)
  if (inherits(family, "extended.family") && isTRUE(family$n.theta == 0) && is.function(family$getTheta)) {
    estimated <- names(new_family(choice$family)$parameters)
    if (length(estimated) > 0) {
      inform_gsbps("The fixed `theta` of `family` is not used: ", quoted(estimated), " is estimated.")
    }
  }
  choice
}

#' @param name String.
#' @param link String, or NULL for the family's first link.
#' @noRd
find_family <- function(name, link = NULL) {
  table <- family_table()
  plain <- plain_name(name)
  named <- Filter(function(entry) plain %in% c(plain_name(entry$name), entry$distribution()$synonyms), table)
  if (length(named) == 0) {
    stop_gsbps(
      "`family` ", show_values(name), " is not supported. ",
      family_advice(plain, unique(vapply(table, `[[`, "", "name"))), supported_families()
    )
  }
  own <- own_links(named)
  if (is.null(link) || link %in% own) return(list(family = names(own)[match(c(link, own)[1], own)]))
  if (link %in% named[[1]]$other_links) return(list(family = names(own)[1], link = link))
  stop_gsbps(
    "`family` ", show_values(name), " is not supported with the link ", show_values(link), ". Write `link = ",
    show_values(own[[1]]), "`. ", supported_families()
  )
}

plain_name <- function(name) {
  gsub("[ ._-]", "", tolower(name))
}

own_links <- function(entries) {
  vapply(entries, function(entry) entry$link()$name, "")
}

# By the start of a plain name; the first that fits is given.
family_counterparts <- c(
  quasipoisson = "Write \"negbin\", which estimates the overdispersion.",
  negativebinomial = "Write \"negbin\", which estimates the overdispersion.",
  quasibinomial = "Write \"betabinomial\" for overdispersed successes out of trials, or \"beta\" for other shares.",
  quasi = "Write \"tweedie\" for a variance that is a power of the mean, or give `sigma` a formula under gaussian().",
  tweedie = "Write \"tweedie\", which estimates the power.",
  twlss = "Write \"tweedie\", with formulas for `phi` and `power`.",
  `zip()` = "mgcv's is a hurdle model: write \"hurdle_poisson\", with a formula for `hu`.",
  ziplss = "Write \"hurdle_poisson\", with a formula for `hu`, the probability of a zero.",
  gammals = "Write Gamma(\"log\"), with a formula for `shape`.",
  cnorm = "Write gaussian(), with a censored response from Surv().",
  lognormal = "Write gaussian(), with the logarithm of the response.",
  weibull = "Write \"cox\", whose baseline hazard may take that shape."
)

family_advice <- function(plain, names) {
  known <- family_counterparts[startsWith(plain, names(family_counterparts))]
  if (length(known) > 0) return(paste0(known[[1]], " "))
  meant <- closest_name(plain, names)
  if (!is.null(meant)) paste0("Write ", show_values(meant), ". ")
}

supported_families <- function() {
  table <- family_table()
  names <- vapply(table, `[[`, "", "name")
  links <- lapply(split(table, factor(names, unique(names))), function(entries) {
    toString(unique(c(own_links(entries), entries[[1]]$other_links)))
  })
  paste0("The families and their links are ", toString(paste0(names(links), " (", links, ")")), ".")
}
