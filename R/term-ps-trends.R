# A smooth's penalty does not see its trend: a line, or with order 3 a parabola. If other terms can make the same
# trend, as ps(x) can for the curves of ps(x, by = f), the data cannot divide it among them, and each would be as
# vague as its prior. The later term then gives it up, so that over the data it is orthogonal to what they share.

# Two trends are the same if they differ by less than this share, which is rounding error.
trend_tolerance <- 1e-9

#' @param smooths List of the model's smooths.
#' @param linear List; see `level_transfers()`.
#' @noRd
smooth_transfers <- function(smooths, model, linear) {
  c(trend_transfers(Filter(is_centred, smooths), model, linear), average_transfers(smooths, model))
}

trend_transfers <- function(smooths, model, linear) {
  columns <- linear$columns
  smooths <- Filter(function(term) term$order > 1 && !term$cyclic, smooths)
  written <- split(smooths, vapply(smooths, `[[`, 0L, "source"))
  written <- written[order(lengths(written))]
  if (length(written) + ncol(columns) <= 2) return(list())
  earlier <- list(list(positions = linear$positions, coefficients = diag(ncol(columns))))
  transfers <- list()
  for (i in seq_along(written)) {
    trends <- lapply(written[[i]], smooth_trend, model)
    found <- give_up_shared(trends, earlier, credible_partners(trends, earlier, columns))
    if (length(found) > 0 && is.null(written[[i]][[1]]$by_level)) report_shared_trend(written[[i]][[1]])
    # A later term goes first, because what it hands back may be shared in turn.
    transfers <- c(found, transfers)
    if (i == length(written)) break
    earlier <- c(earlier, trends)
    columns <- do.call(cbind, c(list(columns), lapply(trends, trend_columns, nrow(columns))))
  }
  transfers
}

#' A smooth's trends, which average 0 over all the data and are orthonormal over its own `rows`
#'
#' @return A list with their `values` there, their `coefficients` at the `positions`, and `weights`, whose product with
#'   the coefficients of any curve is that of `values` with the curve.
#' @noRd
smooth_trend <- function(term, model) {
  own <- smooth_rows(term, model)
  basis <- sparse_basis(term, own$x)
  basis$weight <- basis$weight * own$multiplier / term$multiplier_spread
  powers <- outer(seq(-1, 1, length.out = term$k), seq_len(term$order - 1), `^`)
  powers <- sweep(powers, 2, colSums(powers * term$level_basis))
  parts <- svd(t(sparse_product(t(powers), basis$index, basis$weight)))
  seen <- parts$d > trend_tolerance * sqrt(length(own$rows))
  values <- parts$u[, seen, drop = FALSE]
  totals <- rowsum(c(basis$weight) * values[rep(seq_along(own$rows), 4), , drop = FALSE], as.integer(basis$index))
  weights <- matrix(0, term$k, sum(seen))
  weights[as.integer(rownames(totals)), ] <- totals
  list(
    variable = term$variable, saturated = length(unique(own$x)) <= term$order,
    rows = own$rows, values = values, positions = term$theta, weights = weights,
    coefficients = sweep(powers %*% parts$v[, seen, drop = FALSE], 2, parts$d[seen], `/`)
  )
}

#' On as few points as its order, a trend matches any function of `x` by accident, and not between those points
#'
#' @return The `columns`, with 0 in place of those that the `trends` cannot be known to share anything with.
#' @noRd
credible_partners <- function(trends, earlier, columns) {
  if (!any(vapply(trends, `[[`, NA, "saturated"))) return(columns)
  same <- vapply(earlier, function(other) identical(other$variable, trends[[1]]$variable), NA)
  columns[, !rep(same, vapply(earlier, function(other) ncol(other$coefficients), 0L))] <- 0
  columns
}

trend_columns <- function(trend, rows) {
  columns <- matrix(0, rows, ncol(trend$values))
  columns[trend$rows, ] <- trend$values
  columns
}

#' A transfer for each mix of one written smooth's trends that the earlier columns can make too
#'
#' @param trends List of results of `smooth_trend()`, which have no row in common.
#' @param earlier List of the `positions` and `coefficients` behind the `columns`.
#' @noRd
give_up_shared <- function(trends, earlier, columns) {
  decomposition <- qr(columns)
  if (decomposition$rank == 0) return(list())
  span <- qr.Q(decomposition)[, seq_len(decomposition$rank), drop = FALSE]
  overlap <- do.call(rbind, lapply(trends, function(trend) crossprod(trend$values, span[trend$rows, , drop = FALSE])))
  if (length(overlap) == 0) return(list())
  angles <- svd(overlap, nv = 0)
  own <- unlist(lapply(trends, `[[`, "positions"))
  transfers <- lapply(which(angles$d > 1 - sqrt(trend_tolerance)), function(j) {
    mix <- angles$u[, j]
    shared <- numeric(nrow(columns))
    shared[unlist(lapply(trends, `[[`, "rows"))] <- blockwise_product(trends, "values", mix)
    if (sqrt(sum(qr.resid(decomposition, shared)^2)) > trend_tolerance) return(NULL)
    gained <- blockwise_product(earlier, "coefficients", solve_columns(decomposition, shared))
    new_transfer(
      own, blockwise_product(trends, "weights", mix), c(own, unlist(lapply(earlier, `[[`, "positions"))),
      c(-blockwise_product(trends, "coefficients", mix), gained)
    )
  })
  Filter(Negate(is.null), transfers)
}

#' The product of a vector with the block-diagonal matrix of each element's matrix called `name`
#' @noRd
blockwise_product <- function(elements, name, vector) {
  blocks <- lapply(elements, `[[`, name)
  owner <- factor(rep(seq_along(blocks), vapply(blocks, ncol, 0L)), seq_along(blocks))
  unlist(Map(`%*%`, blocks, split(vector, owner)), use.names = FALSE)
}

report_shared_trend <- function(term) {
  inform_gsbps(
    "The data cannot tell the trend of ", term$label, " from that of other terms, so those carry it and ", term$label,
    " shows what is left. Fitted values are not affected.",
    class = "gsbps_aliased_message"
  )
}

#' Beside the curves of a factor's levels, a common smooth on the same basis takes their average
#'
#' Only the priors could say which of them a bend belongs to, so each term would be far less certain than their sum.
#' @noRd
average_transfers <- function(smooths, model) {
  by_level <- Filter(function(term) !is.null(term$by_level), smooths)
  basis <- c("variable", "k", "order", "range", "cyclic")
  unlist(lapply(unname(split(by_level, vapply(by_level, `[[`, 0L, "source"))), function(curves) {
    common <- Find(function(term) is.null(term$by) && identical(term[basis], curves[[1]][basis]), smooths)
    if (is.null(common)) return(NULL)
    shares <- proportions(vapply(curves, function(term) length(smooth_rows(term, model)$rows), 0))
    positions <- vapply(curves, `[[`, common$theta, "theta")
    lapply(seq_len(common$k), function(j) {
      new_transfer(positions[j, ], shares, c(positions[j, ], common$theta[j]), c(rep(-1, length(curves)), 1))
    })
  }), recursive = FALSE)
}
