template:
  bootstrap: 5

# docs/ holds pages that are written by hand, so the site must not be built there.
destination: target/site

reference:
  - title: Overview
    contents:
      - gsbps-package
  - title: Fit a model
    contents:
      - gsbps_fit
      - ps
      - re
      - gsbps_formula
      - gsbps_family
      - gsbps_prior
      - gsbps_control
      - gsbps_continue
      - update.gsbps
  - title: Read a fit
    contents:
      - print.gsbps
      - summary.gsbps
      - plot.gsbps
      - predict.gsbps
      - fitted.gsbps
      - coef.gsbps
      - confint.gsbps
      - gsbps_accessors
      - model.matrix.gsbps
      - gsbps_glm_verbs
      - gsbps_tidiers
      - as.mcmc.gsbps
  - title: Check and compare
    contents:
      - residuals.gsbps
      - simulate.gsbps
      - pp_check.gsbps
      - loo.gsbps
      - kfold.gsbps
      - gsbps_laplace
  - title: With other packages
    contents:
      - gsbps_emmeans
      - gsbps_marginaleffects
      - gsbps_easystats
      - gsbps_posterior
      - prior_summary.gsbps
  - title: Densities
    contents:
      - gsbps_density
      - predict.gsbps_density
      - plot.gsbps_density
      - simulate.gsbps_density
  - title: Epidemic curves
    contents:
      - gsbps_rt
      - serial_interval
      - gsbps_rt_results
      - predict.gsbps_rt
      - gsbps_compare_epilps
  - title: Nowcasts
    contents:
      - gsbps_nowcast
      - gsbps_nowcast_results
  - title: Many groups
    contents:
      - gsbps_fit_each
      - gsbps_fits
  - title: When something goes wrong
    contents:
      - gsbps_convergence
      - gsbps_java
      - gsbps_limits

articles:
  - title: Guides
    navbar: ~
    contents:
      - gsbps
      - responses
      - epidemic-curves
      - mgcv-and-brms
      - model-and-samplers
