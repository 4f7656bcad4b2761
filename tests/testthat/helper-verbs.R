# Fits and oracles for the tests of the verbs that read a fit.

# A short real fit, with the arguments of gsbps_fit().
quick_fit <- function(...) {
  call <- match.call()
  call[[1]] <- quote(gsbps_fit)
  defaults <- list(chains = 2, iter = 500, warmup = 200, seed = 1, cores = 1)
  ignoring_convergence(eval(as.call(c(as.list(call), defaults[!names(defaults) %in% names(call)])), parent.frame()))
}

# One invented fit for each family, with the log density of a row, written from R's own distributions.
family_cases <- function() {
  data <- mixed_data()
  y <- data$y
  v <- data$v
  m <- data$m
  case <- function(model, density) list(fit = invented_fit(model), density = density)
  binomial_case <- function(link) {
    case(
      model_of(cbind(s, m - s) ~ ps(x, k = 6), data, stats::binomial(link)),
      function(eta, p) stats::dbinom(data$s, m, stats::binomial(link)$linkinv(eta), log = TRUE)
    )
  }
  list(
    Poisson = case(model_of(y ~ ps(x, k = 6), data), function(eta, p) stats::dpois(y, exp(eta), log = TRUE)),
    NegativeBinomial = case(
      model_of(y ~ ps(x, k = 6) + re(g) + offset(log(exposure)), data, "negbin"),
      function(eta, p) stats::dnbinom(y, size = p[["rho"]], mu = exp(eta), log = TRUE)
    ),
    ZeroInflatedPoisson = case(
      model_of(y ~ ps(x, k = 6) + f, data, "zip"),
      function(eta, p) log(p[["zi"]] * (y == 0) + (1 - p[["zi"]]) * stats::dpois(y, exp(eta)))
    ),
    BinomialLogit = binomial_case("logit"),
    BinomialProbit = binomial_case("probit"),
    BinomialCloglog = binomial_case("cloglog"),
    Gaussian = case(
      model_of(v ~ ps(x, k = 6, by = f) + z, data, stats::gaussian(), weights = m),
      function(eta, p) stats::dnorm(v, eta, p[["sigma"]] / sqrt(m), log = TRUE)
    ),
    Student = case(
      model_of(v ~ ps(x, k = 6, by = z), data, "student"),
      function(eta, p) stats::dt((v - eta) / p[["sigma"]], p[["df"]], log = TRUE) - log(p[["sigma"]])
    ),
    Gamma = case(
      model_of(v ~ ps(u, 6, range = 0:1, cyclic = TRUE) + ps(x, k = 6, adaptive = TRUE), data, stats::Gamma("log")),
      function(eta, p) stats::dgamma(v, p[["shape"]], p[["shape"]] / exp(eta), log = TRUE)
    )
  )
}

# Draws by rows, from one of those densities.
oracle_log_likelihood <- function(case) {
  eta <- predict(case$fit, type = "link", draws = TRUE)
  draws <- as.matrix(case$fit)
  t(vapply(seq_len(nrow(eta)), function(s) case$density(eta[s, ], draws[s, ]), eta[1, ]))
}

local_null_device <- function(envir = parent.frame()) {
  grDevices::pdf(NULL)
  device <- grDevices::dev.cur()
  withr::defer(grDevices::dev.off(device), envir)
}

# The strings that plotting code puts on the page.
drawn_text <- function(code) {
  file <- withr::local_tempfile(fileext = ".pdf")
  withr::with_pdf(file, code, compress = FALSE, useKerning = FALSE)
  lines <- grep("[)] Tj$", readLines(file, warn = FALSE), value = TRUE, useBytes = TRUE)
  gsub("\\", "", sub("^[^(]*[(](.*)[)] Tj$", "\\1", lines), fixed = TRUE)
}

layer_of <- function(panel, kind) {
  Find(function(layer) attr(layer, "kind") == kind, panel$layers)
}

with_gaps <- function(data = mixed_data()) {
  data$x[c(2, 9)] <- NA
  data
}
