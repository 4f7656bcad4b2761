# Posterior moments of Poisson models with a shape, by importance sampling. Written from ?ps and ?gsbps_prior alone.

#' @param latent Matrix of draws by latent coefficients.
#' @param slope,curvature Signs, or 0.
#' @return A list of the curves' coefficients `theta`, which sum to 0, and whether the prior `allows` each draw.
oracle_reshape <- function(latent, slope, curvature) {
  k <- ncol(latent)
  rows <- slope * diff(diag(k))
  if (curvature != 0) {
    pinned <- if (slope == 0) diff(diag(k))[(k + 1) %/% 2, ] else rows[if (slope == curvature) 1 else k - 1, ]
    rows <- rbind(curvature * diff(diag(k), differences = 2), pinned)
  }
  values <- tcrossprod(latent, rows)
  signed <- seq_len(k - 1 - (slope == 0))
  wrong <- rowSums(pmax(-values[, signed], 0))
  values[, signed] <- pmax(values[, signed], 0)
  list(theta = tcrossprod(cbind(values, 0), solve(rbind(rows, 1))), allows = wrong < 2 * rowSums(values[, signed]))
}

#' The `mean` and its `se` for the differences of the coefficients, log(lambda), and their squares
#'
#' @param signs Two numbers, those of the slope and the curvature.
#' @param draws Integer vector, the size of each round. A round proposes from the moments of the one before.
oracle_shape_moments <- function(data, k, signs, draws = c(4e3, 4e3, 4e3, 5e4)) {
  moments <- list(center = numeric(k - 1), cov = diag(k - 1) / 4)
  for (count in draws) {
    sample <- weigh_shapes(data, k, signs, moments, count)
    moments <- stats::cov.wt(sample$free, sample$weight)
  }
  mean <- colSums(sample$probes * sample$weight)
  se <- sqrt(colSums((sweep(sample$probes, 2, mean) * sample$weight)^2))
  list(mean = mean, se = se, ess = 1 / sum(sample$weight^2))
}

#' Centred latent coefficients from Student's t, delta from its prior, and lambda from its conditional
#'
#' `a_delta`, `b_delta` and `nu` are all 10. The intercept has a flat prior, and is integrated out.
weigh_shapes <- function(data, k, signs, moments, count) {
  standard <- matrix(stats::rnorm(count * (k - 1)), count) / sqrt(stats::rchisq(count, 3) / 3)
  free <- sweep(standard %*% chol(moments$cov), 2, moments$center, `+`)
  latent <- tcrossprod(free, qr.Q(qr(rep(1, k)), complete = TRUE)[, -1])
  delta <- stats::rgamma(count, 10, 10)
  shape <- 5 + (k - 2) / 2
  rate <- 5 * delta + colSums(diff(t(latent), differences = 2)^2) / 2
  curve <- oracle_reshape(latent, signs[1], signs[2])
  eta <- tcrossprod(curve$theta, oracle_basis(data$x, k, range(data$x)))
  log_weight <- c(eta %*% data$y) - sum(data$y) * log(rowSums(exp(eta))) + 5 * log(delta) - shape * log(rate) +
    (k + 2) / 2 * log1p(rowSums(standard^2) / 3)
  log_weight[!curve$allows] <- -Inf
  probes <- shape_probes(curve$theta, stats::rgamma(count, shape, rate))
  list(free = free, probes = probes, weight = proportions(exp(log_weight - max(log_weight))))
}

shape_probes <- function(theta, lambda) {
  probes <- unname(cbind(t(diff(t(theta))), log(lambda)))
  cbind(probes, probes^2)
}
