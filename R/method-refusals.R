# Verbs of glm() that mean nothing for posterior draws. Their default methods would fail obscurely or return nothing.

#' @importFrom stats add1 alias anova cooks.distance dfbeta dfbetas drop1 dummy.coef effects extractAIC hatvalues
#' @importFrom stats influence logLik profile proj rstandard rstudent
NULL

refuse_maximum_likelihood <- function(subject) {
  stop_gsbps(
    subject, " a maximised likelihood, and a fit holds posterior draws. ",
    "To compare fits, write loo::loo_compare(loo::loo(a), loo::loo(b))."
  )
}

refuse_influence <- function(verb) {
  stop_gsbps(
    verb, "() needs a hat matrix, and a fit holds posterior draws. To find the rows that sway it, write ",
    "loo::pareto_k_values(loo::loo(fit))."
  )
}

refuse_standardising <- function(verb) {
  stop_gsbps(verb, "() needs a hat matrix. For residuals of standard deviation 1, write residuals(fit, \"quantile\").")
}

refuse_least_squares <- function(verb) {
  stop_gsbps(
    verb, "() needs a fit by least squares, and this one holds posterior draws. See summary(), model.matrix() and ",
    "predict(type = \"terms\")."
  )
}

#' @export
logLik.gsbps <- function(object, ...) {
  refuse_maximum_likelihood("logLik(), AIC() and BIC() need")
}

#' @export
anova.gsbps <- function(object, ...) {
  refuse_maximum_likelihood("anova() needs")
}

#' @export
add1.gsbps <- function(object, scope, ...) {
  refuse_maximum_likelihood("add1() needs")
}

#' @export
drop1.gsbps <- function(object, scope, ...) {
  refuse_maximum_likelihood("drop1() needs")
}

#' @export
extractAIC.gsbps <- function(fit, scale, k, ...) {
  refuse_maximum_likelihood("extractAIC() and step() need")
}

#' @export
profile.gsbps <- function(fitted, ...) {
  refuse_maximum_likelihood("profile() needs")
}

#' @export
cooks.distance.gsbps <- function(model, ...) {
  refuse_influence("cooks.distance")
}

#' @export
influence.gsbps <- function(model, ...) {
  refuse_influence("influence")
}

#' @export
hatvalues.gsbps <- function(model, ...) {
  refuse_influence("hatvalues")
}

#' @export
dfbeta.gsbps <- function(model, ...) {
  refuse_influence("dfbeta")
}

#' @export
dfbetas.gsbps <- function(model, ...) {
  refuse_influence("dfbetas")
}

#' @export
rstandard.gsbps <- function(model, ...) {
  refuse_standardising("rstandard")
}

#' @export
rstudent.gsbps <- function(model, ...) {
  refuse_standardising("rstudent")
}

#' @export
effects.gsbps <- function(object, ...) {
  refuse_least_squares("effects")
}

#' @export
alias.gsbps <- function(object, ...) {
  refuse_least_squares("alias")
}

#' @export
dummy.coef.gsbps <- function(object, ...) {
  refuse_least_squares("dummy.coef")
}

#' @export
kappa.gsbps <- function(z, ...) {
  refuse_least_squares("kappa")
}

#' @export
proj.gsbps <- function(object, ...) {
  refuse_least_squares("proj")
}

#' @export
qr.gsbps <- function(x, ...) {
  refuse_least_squares("qr")
}
