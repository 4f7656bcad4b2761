# Ordered levels, numbered from 1, with P(Y <= k) = plogis(cut[k] - eta). The sampler holds one cut, the anchor, at 0,
# and has an intercept and the gaps between cuts. In the user's draws `cut[1]` takes the intercept's place.

ordinal_distribution <- function() {
  list(
    parameters = list(), synonyms = c("ocat", "orderedcategorical", "cumulative", "polr", "ordered"), saturates = FALSE,
    to_user = cuts_from_gaps, to_sampler = gaps_from_cuts,
    input = function(model) list(levels = length(model$response$levels), anchor = model$response$anchor - 1),
    for_response = function(response) {
      cuts <- seq_along(response$levels[-1])
      level <- response[["level"]]
      list(
        parameters = stats::setNames(rep(list(c(-Inf, Inf)), length(cuts)), paste0("cut[", cuts, "]", recycle0 = TRUE)),
        mean = if (is.null(level)) mean_level else function(eta, p) exp(log_chance(level, eta, p))
      )
    },
    variance = function(eta, w, p) {
      squares <- 1 + Reduce(`+`, Map(function(cut, k) (2 * k + 1) * stats::plogis(eta - cut), p, seq_along(p)))
      squares - mean_level(eta, p)^2
    },
    log_density = function(y, eta, w, p) w * log_chance(y, eta, p),
    cdf = function(y, eta, w, p, strict) stats::plogis(cut_at(y - strict, p, length(eta)) - eta),
    random = function(n, eta, w, p) {
      latent <- eta + stats::rlogis(n)
      1 + Reduce(`+`, lapply(p, function(cut) latent > cut))
    }
  )
}

cumulative_link <- function() {
  bare_link("logit", function(of) paste("log odds of a higher", of))
}

mean_level <- function(eta, p) {
  1 + Reduce(`+`, lapply(p, function(cut) stats::plogis(eta - cut)))
}

#' @param k Numbers of cuts; 0 and the number of levels give infinite ones.
#' @param p List of the cuts, each a number or one for each draw.
#' @param count Integer, the length of the result unless `k` is longer.
#' @noRd
cut_at <- function(k, p, count) {
  count <- max(count, length(k))
  cuts <- cbind(-Inf, do.call(cbind, unname(p)), Inf)
  cuts[cbind(rep_len(seq_len(nrow(cuts)), count), rep_len(k, count) + 1)]
}

# As a product, the difference of two probabilities keeps its digits in both tails.
log_chance <- function(level, eta, p) {
  upper <- cut_at(level, p, length(eta))
  lower <- cut_at(level - 1, p, length(eta))
  stats::plogis(upper - eta, log.p = TRUE) + stats::plogis(eta - lower, log.p = TRUE) + log(-expm1(lower - upper))
}

cuts_from_gaps <- function(draws, model) {
  positions <- model$parameters$family
  cuts <- cbind(0, draws[, positions[-1], drop = FALSE])
  for (k in seq_along(positions)[-1]) cuts[, k] <- cuts[, k - 1] + cuts[, k]
  draws[, positions] <- cuts - cuts[, model$response$anchor] - draws[, positions[1]]
  draws
}

gaps_from_cuts <- function(draws, model) {
  positions <- model$parameters$family
  cuts <- draws[, positions, drop = FALSE]
  gaps <- cuts[, -1, drop = FALSE] - cuts[, -ncol(cuts), drop = FALSE]
  if (any(gaps <= 0, na.rm = TRUE)) stop_argument("init$cut", "increasing", c(cuts))
  draws[, positions] <- cbind(-cuts[, model$response$anchor], gaps)
  draws
}

ordinal_response <- function() {
  response_kind(
    "ordinal", read_levels,
    standardise = function(response, scaling) {
      standardise_through_offset(replace(response, "y", list(response$y - 1)), scaling)
    },
    discrete = TRUE, weighted = FALSE, holds = function(y) list(up = y > 1, down = y < max(y)),
    extremes = c("the response is always at its lowest level", "the response is always at its highest level"),
    as_given = levels_as_given, label = level_label, marks = "proportions", intercept = "cut[1]"
  )
}

read_levels <- function(values, weights, rows, name) {
  label <- paste("The response", quoted(name))
  if (is.character(values) || (is.factor(values) && !is.ordered(values) && nlevels(values) > 2)) {
    stop_gsbps(
      label, " has the levels ", show_values(levels(as.factor(values)), 10), " in no stated order. Give it as ",
      "factor(", name, ", levels = c(...), ordered = TRUE), with the lowest level first."
    )
  }
  if (!is.factor(values)) {
    values <- read_real(values, weights, rows, name)$y
    advice <- "Give an ordered factor, or for a measurement use family = gaussian()."
    check_rows(is_whole(values), paste(label, "must hold whole numbers, the codes of its levels"), values, rows, advice)
    values <- factor(round(values))
  }
  check_limit(nlevels(values), "levels", "ordered levels", "Merge neighbouring levels, or use a continuous family.")
  totals <- c(tapply(if (is.null(weights)) rep(1, length(values)) else weights, values, sum, default = 0))
  check_levels_occur(totals, label)
  # The cut nearest the median is the best determined, and the least correlated with the gaps.
  anchor <- which.min(abs(cumsum(totals) / sum(totals) - 0.5)[-length(totals)])
  list(y = as.numeric(values), weights = weights, levels = levels(values), anchor = unname(anchor))
}

#' @param totals Numeric vector, each level's weight, by name.
#' @noRd
check_levels_occur <- function(totals, label) {
  if (sum(totals > 0) == 1) {
    stop_gsbps(label, " must have at least two levels, but has only ", show_values(names(totals)[totals > 0]), ".")
  }
  if (any(totals == 0) && any(totals > 0)) {
    stop_gsbps(
      label, " has no rows at ", if (sum(totals == 0) == 1) "the level " else "the levels ",
      show_values(names(totals)[totals == 0]), ", so the cuts there cannot be estimated. Use droplevels(), or merge ",
      "such a level with a neighbour."
    )
  }
}

levels_as_given <- function(y, model) {
  observed <- model$frame[[1]]
  observed[match(y, model$response$y)]
}

level_label <- function(model) {
  response <- model$response
  if (!is.null(response[["level"]])) paste("Proportion", response$name, "=", response$levels[response$level])
}
