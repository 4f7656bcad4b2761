# Redoes Figures 1 to 5 of Gressani and Eilers (2024) with the paper's settings and both samplers, and prints each run's
# time, effective sample size and Geweke statistics. README.md in this folder says where the data come from.
#
#   Rscript figures.R [folder for the figures] [folder of data]

library(gsbps)
readers <- new.env()
source(system.file("paper", "data.R", package = "gsbps"), local = readers)

samplers <- c("gibbs", "blocked")
vague_prior <- gsbps_prior(a_delta = 1e-4, b_delta = 1e-4, nu = 2)
colours <- c(gibbs = "#0072B2", blocked = "#E69F00", other = "#D55E00", kernel = "grey15")

# One chain from each sampler. The published one mixes slowly on some of these data, as the printed table shows.
fit_both <- function(case, formula, data, family, prior = vague_prior, iter = 15000, warmup = 5000) {
  lapply(stats::setNames(nm = samplers), function(sampler) {
    seconds <- system.time(fit <- suppressWarnings(
      gsbps_fit(formula, data, family, prior, sampler, chains = 1, iter = iter, warmup = warmup, seed = 1),
      classes = "gsbps_convergence_warning"
    ))[["elapsed"]]
    report_run(case, sampler, fit, seconds)
    fit
  })
}

row_format <- "%-16s %-8s %8s %8s %11s %13s\n"

report_run <- function(case, sampler, fit, seconds) {
  draws <- as.matrix(fit)
  positive <- !startsWith(colnames(draws), "theta")
  draws[, positive] <- log(draws[, positive])
  ess <- min(suppressWarnings(apply(draws, 2, posterior::ess_bulk)))
  z <- abs(coda::geweke.diag(draws)$z)
  cat(sprintf(
    row_format, case, sampler, sprintf("%.2f", seconds), sprintf("%.0f", ess), sprintf("%.1f", max(z)),
    paste(sum(z > 1.96), "of", length(z))
  ))
}

open_axes <- function(x, top, xlab, ylab, ...) {
  plot(range(x), c(0, top), type = "n", xlab = xlab, ylab = ylab, bty = "l", las = 1, ...)
}

add_bars <- function(x, y) {
  half <- 0.44 * as.numeric(x[2] - x[1])
  rect(x - half, 0, x + half, y, col = "grey80", border = NA)
}

add_band <- function(x, curve, colour = colours[["gibbs"]]) {
  polygon(c(x, rev(x)), c(curve$lower, rev(curve$upper)), col = adjustcolor(colour, 0.22), border = NA)
}

# The published sampler's curve, with the default sampler's dotted on top of it.
add_curves <- function(x, curves, colour = colours[["gibbs"]], lwd = 2.5) {
  lines(x, curves$gibbs$fit, col = colour, lwd = lwd)
  lines(x, curves$blocked$fit, col = colours[["blocked"]], lwd = min(lwd, 2), lty = 3)
}

add_legend <- function(place, labels = "GSBPS", col = colours[["gibbs"]], lty = 1, blocked = "Blocked sampler") {
  legend(
    place, c(labels, blocked),
    col = c(col, colours[["blocked"]]), lty = c(rep_len(lty, length(labels)), 3), lwd = 2, bty = "n", cex = 0.85
  )
}

mean_curves <- function(fits, grid) {
  lapply(fits, predict, grid, interval = "credible")
}

# The paper's estimate: the smoothed histogram at the posterior mean of the coefficients, normalised by a Riemann sum.
normalised_curves <- function(fits, grid) {
  lapply(fits, function(fit) {
    height <- exp(predict(fit, grid, type = "link"))
    list(fit = height / sum(height) / diff(grid$x[1:2]))
  })
}

# The paper's bins: equal, closed on the left, the last on both sides.
bin_counts <- function(x, range, width) {
  bins <- graphics::hist(x, seq(range[1], range[2], by = width), right = FALSE, plot = FALSE)
  data.frame(x = bins$mids, y = bins$counts)
}

epanechnikov <- function(x, range) {
  stats::density(x, bw = "SJ", kernel = "epanechnikov", from = range[1], to = range[2])
}

figure_1 <- function(eruptions) {
  bins <- bin_counts(eruptions, c(1, 6), 0.1)
  fits <- fit_both("faithful", y ~ ps(x, k = 20, order = 2, range = c(1, 6)), bins, "poisson")
  grid <- data.frame(x = seq(1, 6, length.out = 500))
  curves <- mean_curves(fits, grid)
  par(mfrow = c(1, 2))
  open_axes(grid$x, max(bins$y, curves$gibbs$upper), "Eruption time (minutes)", "Count")
  add_bars(bins$x, bins$y)
  add_band(grid$x, curves$gibbs)
  add_curves(grid$x, curves)
  densities <- normalised_curves(fits, grid)
  open_axes(grid$x, 1.25 * max(densities$gibbs$fit), "Eruption time (minutes)", "Density")
  lines(epanechnikov(eruptions, c(1, 6)), col = colours[["kernel"]], lty = 2, lwd = 1.5)
  add_curves(grid$x, densities)
  add_legend("topright", c("Epanechnikov kernel", "GSBPS"), colours[c("kernel", "gibbs")], 2:1)
}

figure_2 <- function(thickness) {
  ends <- c(55, 136.8)
  bins <- bin_counts(thickness, ends, 2.045)
  fits <- lapply(2:3, function(r) {
    fit_both(paste("stamps, r =", r), y ~ ps(x, k = 30, order = r, range = ends), bins, "poisson")
  })
  grid <- data.frame(x = seq(ends[1], ends[2], length.out = 500))
  shades <- colours[c("gibbs", "other")]
  widths <- c(4, 1.5)
  orders <- c("GSBPS, r = 2", "GSBPS, r = 3")
  par(mfrow = c(1, 2))
  open_axes(grid$x, max(bins$y), "Thickness (micrometres)", "Count")
  add_bars(bins$x, bins$y)
  for (i in 1:2) add_curves(grid$x, mean_curves(fits[[i]], grid), shades[i], widths[i])
  add_legend("topright", orders, shades)
  kernel <- epanechnikov(thickness, ends)
  open_axes(grid$x, 1.1 * max(kernel$y), "Thickness (micrometres)", "Density")
  lines(kernel, col = colours[["kernel"]], lty = 2, lwd = 1.5)
  for (i in 1:2) add_curves(grid$x, normalised_curves(fits[[i]], grid), shades[i], widths[i])
  add_legend("topright", c("Epanechnikov kernel", orders), c(colours["kernel"], shades), c(2, 1, 1))
}

logistic_figure <- function(case, data, k, pch, xlab, ylab) {
  fits <- fit_both(case, cbind(y, m - y) ~ ps(x, k = k, order = 2), data, "binomial")
  grid <- data.frame(x = seq(min(data$x), max(data$x), length.out = 300))
  curves <- mean_curves(fits, grid)
  open_axes(grid$x, 1, xlab, ylab)
  # The published sampler has too few effective draws here for an interval.
  add_band(grid$x, curves$blocked, colours[["blocked"]])
  add_curves(grid$x, curves)
  points(data$x, data$y / data$m, pch = pch)
  add_legend("bottomright", blocked = "Blocked sampler, 95% interval")
}

figure_3 <- function(data) {
  logistic_figure("trypanosome", data, k = 8, pch = 17, "Dose", "Proportion dead")
}

figure_4 <- function(data) {
  logistic_figure("hepatitis", data, k = 10, pch = 3, "Age (years)", "Prevalence of hepatitis B")
}

figure_5 <- function(data) {
  prior <- gsbps_prior(a_delta = 10, b_delta = 10, nu = 2, a_rho = 1e-4, b_rho = 1e-4)
  fits <- fit_both("zika", cases ~ ps(date, k = 30, order = 2), data, "negbin", prior, iter = 5000, warmup = 2000)
  curves <- mean_curves(fits, data)
  open_axes(data$date, max(data$cases, curves$gibbs$upper), "Date", "Cases", xaxt = "n")
  axis.Date(1, at = pretty(data$date), format = "%d %b %Y")
  add_bars(data$date, data$cases)
  add_band(data$date, curves$gibbs)
  add_curves(data$date, curves)
  epilps <- epilps_curve(data$cases)
  if (!is.null(epilps)) lines(data$date, epilps, col = colours[["kernel"]], lty = 2, lwd = 1.5)
  labels <- c("GSBPS, with its 95% interval", if (!is.null(epilps)) "EpiLPS")
  add_legend("topright", labels, colours[c("gibbs", "kernel")][seq_along(labels)], 1:2)
}

epilps_curve <- function(cases) {
  if (!requireNamespace("EpiLPS", quietly = TRUE)) {
    message("Figure 5 lacks the curve of EpiLPS, which is not installed.")
    return(NULL)
  }
  comparison <- gsbps_compare_epilps(cases, readers$read_zika_interval(), k = 30, niter = 5000, seed = 1)
  cat(sprintf(row_format, "zika", "EpiLPS", sprintf("%.2f", comparison$seconds[["estimRmcmc"]]), "", "", ""))
  comparison$curve$estimR
}

figures <- list(
  list(read = readers$read_faithful, draw = figure_1, width = 10),
  list(read = readers$read_stamps, draw = figure_2, width = 10, needs = "the package multimode or stamps_raw.csv"),
  list(read = readers$read_trypanosome, draw = figure_3, width = 7),
  list(read = readers$read_hepatitis, draw = figure_4, width = 7, needs = "the package JOPS or hepatitis.csv"),
  list(read = readers$read_zika, draw = figure_5, width = 8, needs = "outbreaks, EpiLPS or zika_raw.csv")
)

make_figure <- function(number, output, folder) {
  figure <- figures[[number]]
  data <- figure$read(folder)
  if (is.null(data)) return(message("Figure ", number, " is skipped: it needs ", figure$needs, "."))
  path <- file.path(output, paste0("figure", number, ".png"))
  png(gsub("%", "%%", path, fixed = TRUE), figure$width, 4.2, units = "in", res = 150)
  on.exit(dev.off())
  par(mar = c(4.2, 4.4, 1, 1), mgp = c(3, 0.7, 0))
  figure$draw(data)
}

make_figures <- function(output = "figures", folder = NA) {
  if (!is.na(folder) && !dir.exists(folder)) stop("The folder of data does not exist: ", folder, call. = FALSE)
  dir.create(output, showWarnings = FALSE, recursive = TRUE)
  # Start Java first, so that no run's time includes that.
  gsbps_fit(count ~ ps(year), list(year = 1:100, count = as.numeric(datasets::discoveries)), seed = 1)
  cat(sprintf(row_format, "Data", "Sampler", "Seconds", "Min ESS", "Geweke |z|", "|z| > 1.96"))
  for (number in seq_along(figures)) make_figure(number, output, folder)
  message("The figures are in ", normalizePath(output), ".")
}

do.call(make_figures, as.list(commandArgs(trailingOnly = TRUE)))
