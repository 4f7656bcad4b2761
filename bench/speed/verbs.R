# What follows a fit, over the time of the fit.

measure_verbs <- function(data = additive_data(20000)) {
  ours <- function() gsbps::gsbps_fit(y ~ ps(x1) + ps(x2) + offset(log(exposure)), data, "negbin")
  fit <- ours()
  verbs <- list(
    "fitted() of 20,000 rows" = function() stats::fitted(fit),
    "their credible intervals" = function() stats::predict(fit, interval = "credible")
  )
  ratios <- vapply(verbs, time_ratio, 0, theirs = ours, turns = 3)
  do.call(rbind, Map(result, "Time over that of the fit", names(verbs), ratios))
}
