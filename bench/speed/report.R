# The table and the plot of the speed benchmark.

# One row a measure. Replaces what stands between two marker lines of the page.
write_table <- function(results, page) {
  rows <- vapply(split(results, factor(results$measure, unique(results$measure))), function(part) {
    paste0("| ", part$measure[1], " | ", paste(part$case, show_ratio(part$ratio), sep = ": ", collapse = "; "), " |")
  }, "")
  lines <- readLines(page)
  markers <- grep("^<!-- (results|end) -->$", lines)
  table <- c("", "| Measure | Ratio |", "|---|---|", rows, "")
  writeLines(c(lines[seq_len(markers[1])], table, lines[markers[2]:length(lines)]), page)
}

write_plot <- function(results, file) {
  shown <- results[startsWith(results$measure, efficiency_prefix), ]
  peer <- factor(substring(shown$measure, nchar(efficiency_prefix) + 1))
  case <- factor(shown$case, rev(unique(shown$case)))
  colours <- grDevices::palette.colors(nlevels(peer) + 1, "Okabe-Ito")[-1]
  ticks <- 10^(0:log10(largest_ess_ratio))
  # Samplers that do not mix stand side by side, past the end of the axis.
  apart <- 4 * largest_ess_ratio
  at <- ifelse(is.finite(shown$ratio), shown$ratio, apart * 1.3^(as.integer(peer) - (nlevels(peer) + 1) / 2))
  grDevices::png(file, 1400, 560, res = 170)
  on.exit(grDevices::dev.off())
  graphics::par(mar = c(4, 7, 2, 1), las = 1)
  plot(
    at, as.integer(case), type = "n", log = "x", xlim = range(1, at, 2 * apart), axes = FALSE, ylab = "",
    ylim = c(0.5, nlevels(case) + 0.5), xlab = "Effective draws per second, gsbps over the other sampler"
  )
  graphics::abline(h = seq_len(nlevels(case)), v = ticks, col = "grey88")
  graphics::points(at, as.integer(case), pch = 14 + as.integer(peer), col = colours[peer], cex = 1.5)
  graphics::axis(1, ticks, show_ratio(ticks))
  graphics::axis(1, apart, show_ratio(Inf), tick = FALSE)
  graphics::axis(2, seq_len(nlevels(case)), levels(case), tick = FALSE)
  graphics::legend(
    "bottom", levels(peer), pch = 14 + seq_len(nlevels(peer)), col = colours, horiz = TRUE, bty = "n", inset = 1,
    xpd = TRUE, pt.cex = 1.5
  )
}
