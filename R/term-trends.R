# A penalty does not see its term's trends, such as a line or a plane. If other terms can make the same
# trend, as ps(x) can for the curves of ps(x, by = f), the data cannot divide it among them, and each would be as
# vague as its prior. The later term then gives it up, so that over the data it is orthogonal to what they share.

# Two trends are the same if they differ by less than this share, which is rounding error.
trend_tolerance <- 1e-9

#' What a term's penalty does not see, beside a constant
#'
#' @param rows Integer vector, the rows that inform the term.
#' @param run Its design there; see term-product.R.
#' @param coefficients Matrix with a column for each trend.
#' @param saturated Logical: are there so few distinct points that the trends and a constant can pass through all?
#' @noRd
new_trends <- function(rows, run, coefficients, saturated = FALSE) {
  as.list(environment())
}

#' @param linear List; see `level_transfers()`.
#' @noRd
trend_transfers <- function(model, linear) {
  sources <- vapply(model$terms, `[[`, 0L, "source")
  if (length(unique(sources)) + length(model$linear$names) <= 2) return(list())
  written <- lapply(split(unname(model$terms), sources), function(terms) {
    Filter(Negate(is.null), lapply(terms, orthonormal_trends, model))
  })
  written <- Filter(length, written)
  # Curves come before surfaces, and one for all rows before one for each level.
  written <- written[order(vapply(written, function(trends) length(trends[[1]]$term$variable), 0L), lengths(written))]
  if (length(written) == 0) return(list())
  columns <- linear$columns
  earlier <- list(list(positions = linear$positions, coefficients = diag(ncol(columns))))
  transfers <- list()
  for (i in seq_along(written)) {
    trends <- written[[i]]
    found <- give_up_shared(trends, earlier, credible_partners(trends, earlier, columns))
    if (length(found) > 0 && is.null(trends[[1]]$term$by_level)) report_shared_trend(trends[[1]]$term)
    # A later term goes first, because what it hands back may be shared in turn.
    transfers <- c(found, transfers)
    if (i == length(written)) break
    earlier <- c(earlier, trends)
    columns <- do.call(cbind, c(list(columns), lapply(trends, trend_columns, nrow(columns))))
  }
  transfers
}

#' A term's trends, orthonormal over its own `rows` and, if it is centred, averaging 0 over all the data
#'
#' @param own List from `new_trends()`, or NULL.
#' @return NULL, or a list with their `values` there, their `coefficients` at the `positions`, and `weights`, whose
#'   product with the coefficients of any curve is that of `values` with the curve.
#' @noRd
orthonormal_trends <- function(term, model, own = term_type(term)$trends(term, model)) {
  if (is.null(own)) return(NULL)
  run <- replace(own$run, "weight", list(own$run$weight / term$multiplier_spread))
  powers <- own$coefficients
  if (is_centred(term)) powers <- sweep(powers, 2, colSums(powers * term$level_basis))
  parts <- svd(t(sparse_product(t(powers), run$index, run$weight)))
  seen <- parts$d > trend_tolerance * sqrt(length(own$rows))
  values <- parts$u[, seen, drop = FALSE]
  list(
    term = term, variable = term$variable, saturated = own$saturated, rows = own$rows, values = values,
    positions = term$theta, weights = run_totals(run, values),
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

#' A transfer for each mix of one written term's trends that the earlier columns can make too
#'
#' @param trends List of results of `orthonormal_trends()`, which have no row in common.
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
