#!/usr/bin/env Rscript
# The figures of docs/speed.md and their plot. From the repository's root, with gsbps installed, on an idle machine:
#
#   Rscript bench/speed.R [--stan]
#
# JAGS and EpiLPS take part if they are installed. Stan does on request, as compiling it takes minutes and gigabytes.

library(gsbps)
parts <- new.env()
for (file in list.files("bench/speed", "[.]R$", full.names = TRUE)) sys.source(file, parts)
installed <- function(package) requireNamespace(package, quietly = TRUE)

# mgcv's families look their helpers up on the search path.
suppressMessages(library(mgcv))
peers <- list()
if ("--stan" %in% commandArgs(TRUE)) peers[["tuned Stan"]] <- parts$stan_sampler("bench/speed/pspline.stan")
if (installed("rjags")) peers$JAGS <- parts$jags_sampler

results <- rbind(
  parts$measure_efficiency(peers), if (installed("EpiLPS")) parts$measure_epilps(), parts$measure_cold(),
  parts$measure_additive(), parts$measure_pima(), parts$measure_verbs(), parts$measure_million(),
  parts$measure_scaling()
)
parts$write_table(results, "docs/speed.md")
parts$write_plot(results, "man/figures/speed.png")
