# The result of gsbps_compare_epilps(). Nothing here needs EpiLPS: its fits are read as plain lists.

# EpiLPS's own summaries leave out these first days. Its "Rt" of day 1 is the expected count.
epilps_first_week <- 1:7

#' gsbps's side: `curve` and `rt`, each a data frame of `time`, `fit`, `median`, `se`, `lower` and `upper`
#' @noRd
comparable_summaries <- function(fit) {
  lapply(c(curve = "response", rt = "rt"), function(type) {
    summary <- predict.gsbps_rt(fit, type = type, interval = "credible")
    median <- drop(column_quantiles(predict.gsbps_rt(fit, type = type, draws = TRUE), 0.5))
    data.frame(summary[c("time", "fit")], median, summary[c("se", "lower", "upper")])
  })
}

#' @param runs List of `gsbps` (from `comparable_summaries()`), `estimR` and `estimRmcmc`, each from `timed()`.
#' @noRd
new_comparison <- function(fit, runs) {
  ours <- runs$gsbps$value
  curve <- data.frame(
    ours$curve["time"], cases = fit_epidemic(fit)$cases, ours$curve[-1],
    estimR = epilps_curve(fit, runs$estimR$value$thetahat)
  )
  rt <- data.frame(ours$rt, epilps_rt(runs, "estimR"), epilps_rt(runs, "estimRmcmc"))
  difference <- rbind(
    largest_difference("curve", "estimR", curve, "median"),
    largest_difference("rt", "estimR", rt, "median"),
    largest_difference("rt", "estimRmcmc", rt, "fit")
  )
  seconds <- vapply(runs, `[[`, 0, "seconds")
  structure(list(curve = curve, rt = rt, difference = difference, seconds = seconds, fit = fit),
            class = "gsbps_epilps_comparison")
}

#' The two packages have the same B-splines, so ours evaluate its coefficients
#' @noRd
epilps_curve <- function(fit, theta) {
  basis <- sparse_basis(fit_model(fit)$terms[[1]], as.numeric(fit_epidemic(fit)$time), 0)
  exp(drop(sparse_product(rbind(theta), basis$index, basis$weight)))
}

epilps_rt <- function(runs, method) {
  rt <- runs[[method]]$value$RLPS[c("R", "Rq0.025", "Rq0.975")]
  rt[epilps_first_week, ] <- NA
  stats::setNames(rt, paste0(method, c("", "_lower", "_upper")))
}

#' @param centre String, the column of `table` with which `method` is comparable.
#' @noRd
largest_difference <- function(quantity, method, table, centre) {
  distance <- abs(table[[method]] - table[[centre]]) / table$se
  day <- which.max(distance)[1]
  data.frame(quantity, method, largest = distance[day], time = table$time[day])
}

#' @rdname gsbps_compare_epilps
#' @export
print.gsbps_epilps_comparison <- function(x, ...) {
  difference <- x$difference
  cat("gsbps beside EpiLPS: ", nrow(x$curve), " days, ", fit_model(x$fit)$terms[[1]]$k, " B-splines\n\n", sep = "")
  writeLines(c(
    "Largest difference from gsbps, in posterior standard deviations:",
    sprintf(
      "  %-22s %5.2f on %s", paste(c(curve = "Cases", rt = "Rt")[difference$quantity], "by", difference$method),
      difference$largest, vapply(split(difference$time, seq_len(nrow(difference))), show_times, "")
    ),
    "Seconds:",
    sprintf("  %-22s %5.2f", names(x$seconds), x$seconds)
  ))
  invisible(x)
}

#' @rdname gsbps_compare_epilps
#' @export
plot.gsbps_epilps_comparison <- function(x, type = c("fit", "cases", "rt"), ...) {
  type <- check_choice(type, "type", c("fit", "cases", "rt"))
  x$rt[epilps_first_week, -1] <- NA
  tables <- list(cases = x$curve, rt = x$rt)[if (type == "fit") 1:2 else type]
  panels <- unname(Map(epidemic_panel, names(tables), list(fit_epidemic(x$fit)), tables))
  draw_stacked(panels, list(...), function(i) draw_epilps(tables[[i]], list(...)[["col"]]))
  invisible(x)
}

#' @param own_colour The colour of gsbps's curve, or NULL for the default.
#' @noRd
draw_epilps <- function(table, own_colour) {
  methods <- intersect(c("estimR", "estimRmcmc"), names(table))
  colours <- series_colours(length(methods) + 1)
  if (!is.null(own_colour)) colours[1] <- own_colour[1]
  lines <- c("solid", "dashed", "dotted")[seq_along(colours)]
  for (i in seq_along(methods)) {
    draw_curve(table$time, list(fit = table[[methods[i]]]), list(col = colours[i + 1], lwd = 2, lty = lines[i + 1]))
  }
  labels <- c("gsbps, with 95% interval", paste("EpiLPS", methods))
  graphics::legend("topright", labels, col = colours, lty = lines, lwd = 2, bty = "n", seg.len = 2.5)
}
