# Saves a small fit of each kind, with its predictions, for test-saved-fits.R. Run it with the package installed, for
# each new format, family or term. Fixtures stand for what users have saved, so it writes only those that are missing.

library(gsbps)

folder <- file.path("tests", "testthat", "fixtures", paste0("format-", asNamespace("gsbps")$fit_format))

set.seed(1)
rows <- 36
data <- data.frame(
  x = seq_len(rows) / rows, z = round(rnorm(rows), 2), f = c("a", "b"), g = c("p", "Q", "r"), m = 5:10,
  day = as.Date("2020-03-01") + seq_len(rows)
)
wave <- sin(2 * pi * data$x)
data$y <- rpois(rows, data$m * exp(wave))
data$s <- rbinom(rows, data$m, plogis(wave))
data$v <- round(rgamma(rows, 10, 10 / exp(wave)), 3)
data$z[5] <- NA
data$u <- (7 * seq_len(rows)) %% 12
data$stage <- ordered(data$g, c("p", "Q", "r"))
cases <- rpois(21, 5 + 60 * dnorm(1:21, 12, 4) / dnorm(0, 0, 4))
batches <- replace(5 * cases, c(10, 11), c(0, 5 * sum(cases[10:11])))
triangle <- matrix(round(cases[1:15] %o% c(1, 2, 0.7)), 15, dimnames = list(format(data$day[1:15]), 0:2))
triangle[row(triangle) + col(triangle) > 16] <- NA
si <- c(0.3, 0.4, 0.2, 0.1)
data$zeros <- data$y * rbinom(rows, 1, 0.7)
data$level <- cut(data$v, c(0, 0.6, 1.5, Inf), c("low", "middle", "high"), ordered_result = TRUE)
data$time <- round(100 * rweibull(rows, 1.5, exp(wave / 2))) + 1
data$event <- rbinom(rows, 1, 0.8)
data$entry <- floor(data$time * data$u / 24)

short <- function(call) {
  call <- as.call(c(as.list(call), chains = 2, iter = 330, warmup = 250, thin = 4, seed = 1, cores = 1))
  suppressMessages(suppressWarnings(eval(call, globalenv()), classes = "gsbps_convergence_warning"))
}

calls <- alist(
  poisson = gsbps_fit(y ~ ps(day, k = 6), data),
  negbin_gibbs = gsbps_fit(y ~ ps(x, k = 6, order = 1), data, "negbin", sampler = "gibbs"),
  zip_groups = gsbps_fit(y ~ ps(x, k = 6) + re(g) + offset(log(m)), data, "zip"),
  logit = gsbps_fit(cbind(s, m - s) ~ ps(log(x), k = 6, order = 3), data, binomial()),
  probit_linear = gsbps_fit(s / m ~ poly(x, 3) + z * f, data, binomial("probit"), weights = m, na.action = na.exclude),
  cloglog_by_number = gsbps_fit(cbind(s, m - s) ~ ps(x, k = 6) + ps(x, k = 4, by = z), data, binomial("cloglog")),
  gaussian_by_factor = gsbps_fit(v ~ ps(x, k = 5, by = f), data, gaussian(), weights = m),
  gaussian_overlapping = gsbps_fit(v ~ ps(x, k = 5) + ps(x, k = 5, by = g) + re(g), data, gaussian()),
  poisson_random_levels = gsbps_fit(y ~ ps(x, k = 5, by = g) + re(g), data),
  student_adaptive = gsbps_fit(v ~ ps(x, k = 8, adaptive = TRUE), data, "student"),
  poisson_shaped = gsbps_fit(y ~ ps(x, k = 6, shape = c("decreasing", "concave")), data),
  gamma_cyclic = gsbps_fit(v ~ ps(x, k = 6, cyclic = TRUE, range = c(0, 1)), data, Gamma("log")),
  tensor_series = gsbps_fit(
    y ~ te(x, u, k = 4, bs = c("cr", "cc"), by = z) + ar1(day, by = f), data,
    knots = list(u = c(0, 12))
  ),
  interaction_slopes = gsbps_fit(v ~ s(x, k = 5) + ti(x, u, k = 4) + (z + u | g), data, gaussian()),
  differences_curves = gsbps_fit(
    y ~ s(x, k = 4) + s(x, k = 4, by = stage) + s(u, factor(f), bs = "fs", k = 4) + (z || m), data
  ),
  location_scale = gsbps_fit(list(v ~ ps(x, k = 6), sigma ~ ps(x, k = 5) + offset(log(m))), data, gaussian()),
  zinb_predictors = gsbps_fit(list(zeros ~ ps(x, k = 5), zi ~ z + re(g)), data, "zinb"),
  hurdle_poisson = gsbps_fit(list(zeros ~ ps(x, k = 5), hu ~ x), data, "hurdle_poisson", sampler = "gibbs"),
  hurdle_negbin = gsbps_fit(zeros ~ ps(x, k = 5), data, "hurdle_negbin"),
  beta = gsbps_fit(list(v / 5 ~ ps(x, k = 5), phi ~ f), data, "beta"),
  betabinomial = gsbps_fit(cbind(s, m - s) ~ ps(x, k = 5), data, "betabinomial"),
  tweedie = gsbps_fit(zeros * v ~ ps(x, k = 5), data, "tweedie"),
  ordinal = gsbps_fit(level ~ ps(u, k = 5) + z, data, "ordinal"),
  gamma_inverse = gsbps_fit(v ~ x + f, data, Gamma()),
  student_censored = gsbps_fit(Surv(pmax(v, 0.5), v > 0.5, type = "left") ~ ps(x, k = 5), data, "student"),
  cox_entry = gsbps_fit(list(Surv(entry, time, event) ~ ps(x, k = 5) + re(g), ~ ps(time, k = 6)), data, "cox"),
  cox_mgcv = gsbps_fit(time ~ f, data, cox.ph(), weights = event),
  density = gsbps_density(faithful$waiting, k = 12),
  density_grouped = gsbps_density(counts = c(21, 56, 26, 77, 80, 12), breaks = c(40, 50, 60, 70, 80, 90, Inf), k = 8),
  rt_renewal = gsbps_rt(cases, serial_interval(mean = 3, sd = 1), data$day[1:21], "renewal", 8, weekday = TRUE),
  rt_curve = gsbps_rt(cases, si, model = "curve", k = 8),
  nowcast = gsbps_nowcast(triangle),
  rt_nowcast = gsbps_rt(short(quote(gsbps_nowcast(triangle))), si, k = 8, weekday = TRUE),
  rt_latent = gsbps_rt(batches, si, data$day[1:21], k = 8, weekday = TRUE, delay = c(0.5, 0.3, 0.2)),
  each = gsbps_fit_each(y ~ ps(x, k = 5), data, by = f)
)

# The arguments of predict() and its result. None has a random part, which a later release may draw differently.
record_predictions <- function(fit) {
  requests <- if (inherits(fit, "gsbps_density")) {
    list(list(newdata = c(50, 65, 80)))
  } else if (inherits(fit, "gsbps_nowcast")) {
    list(list(type = "delay"), list(newdata = data$day[1:13]))
  } else if (inherits(fit, "gsbps_rt")) {
    list(list(type = "rt"), list(type = "growth"))
  } else {
    further <- setdiff(names(attr(fit, "gsbps")$model$predictors), "baseline")
    types <- c("response", "link", "terms", if (family(fit)$family == "cox") "hazard")
    choices <- unname(c(Map(list, type = types), Map(list, parameter = further)))
    lapply(choices, function(choice) c(list(newdata = data[c(8, 19, 30), ]), choice))
  }
  lapply(requests, function(request) {
    request$interval <- "credible"
    list(arguments = request, value = do.call(predict, c(list(fit), request)))
  })
}

dir.create(folder, showWarnings = FALSE, recursive = TRUE)
for (name in names(calls)) {
  file <- file.path(folder, paste0(name, ".rds"))
  if (file.exists(file)) next
  fit <- short(calls[[name]])
  members <- if (inherits(fit, "gsbps_fits")) fit else list(fit)
  saveRDS(list(fit = fit, predictions = lapply(members, record_predictions)), file, compress = "xz")
}
