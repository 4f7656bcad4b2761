# New observations: their draws, or prediction intervals from them.

predict_observations <- function(fit, newdata, request) {
  model <- fit_model(fit)
  family <- model_family(model)
  parameters <- family_draws(fit)
  columns <- c(predictor_columns(model), if (family$response$weighted) "(weights)")
  rows <- prediction_rows(model, newdata, columns)
  if (!family$response$weighted) rows$frame[["(weights)"]] <- rep(1, nrow(rows$frame))
  if (request$draws) return(spread_draws(observation_target(fit, family, parameters), rows, request))
  if (nrow(rows$frame) == 0) return(spread_summary(empty_summary(0), rows))
  summarise <- function(frame) summarise_observations(fit, frame, family, parameters, request)
  spread_summary(for_distinct_rows(rows$frame, summarise), rows)
}

observation_target <- function(fit, family, parameters) {
  new_target(NULL, NULL, function(frame, reduce) {
    link <- link_predictor(fit, frame)
    function(rows) {
      eta <- link(rows)
      family$random(eta, rep(frame[["(weights)"]][rows], each = nrow(eta)), parameters)
    }
  })
}

# Every row uses the same random numbers, so its interval does not depend on the other rows and a band is not ragged.
summarise_observations <- function(fit, frame, family, parameters, request) {
  link <- link_predictor(fit, frame)
  heavy <- heavy_tailed_rows(fit_model(fit)$terms, frame) | isTRUE(request$medians)
  skewed <- family$link != "identity"
  result <- empty_summary(nrow(frame), skewed = TRUE)
  for (rows in row_chunks(nrow(frame), request$count)) {
    eta <- link(rows)
    weights <- frame[["(weights)"]][rows]
    y <- private_streams(fit_seed(fit), rep("y", length(rows)), function(j) {
      family$random(eta[, j], weights[j], parameters)
    })
    # The expected response decides: the mean of a rare count is rightly outside its interval of 0 to 0.
    centre <- column_moments(family$mean(eta, parameters), FALSE, heavy[rows], skewed)
    stray <- if (skewed) centre[, "stray"] == 1 else FALSE
    result[rows, ] <- cbind(
      centre[, 1], column_moments(y, TRUE, heavy[rows] | stray)[, 2],
      t(column_quantiles(y, c(1 - request$level, 1 + request$level) / 2, family$discrete)), stray
    )
  }
  result
}
