family_key <- function(family) {
  choose_family(family)$family
}

test_that("a family may be a name, a function or an object", {
  data <- mixed_data()
  expect_identical(
    c(family_key("poisson"), family_key(poisson), family_key(poisson()), family_key("Poisson")), rep("Poisson", 4)
  )
  expect_identical(family_key("binomial"), "BinomialLogit")
  expect_identical(c(family_key(Gamma("log")), family_key("gamma")), rep("Gamma", 2))
  expect_identical(family_key("negative binomial"), "NegativeBinomial")
  expect_identical(model_of(y ~ x, data, negbin)$family, "NegativeBinomial")
  expect_identical(model_of(y ~ x, data, student())$family, "Student")
})

test_that("an unsupported family or link says what to write", {
  expect_refusal(family_key("poison"), "Write \"poisson\".*binomial \\(logit, probit, cloglog, cauchit, ")
  expect_refusal(family_key(quasipoisson), "Write \"negbin\"")
  expect_refusal(family_key(Gamma("sqrt")), "link \"sqrt\". Write `link = \"log\"`")
  expect_refusal(family_key(poisson("inverse")), "link \"inverse\"")
  expect_refusal(family_key(3), "`family` must be")
  expect_refusal(model_of(y ~ x, mixed_data(), binomail), "Write \"binomial\"")
  expect_refusal(model_of(y ~ x, mixed_data(), binomial("probbit")), "could not be evaluated.*probit")
})

test_that("a link that is not the family's own is kept beside its key", {
  expect_identical(choose_family(Gamma()), list(family = "Gamma", link = "inverse"))
  expect_identical(choose_family(poisson("sqrt")), list(family = "Poisson", link = "sqrt"))
  expect_identical(choose_family(binomial("cauchit")), list(family = "BinomialLogit", link = "cauchit"))
  expect_identical(choose_family(binomial("cloglog")), list(family = "BinomialCloglog"))
})

mgcv_families <- alist(
  NegativeBinomial = nb(), NegativeBinomial = nb, Tweedie = tw(), Beta = betar(), Student = scat(),
  Ordinal = ocat(R = 4), Gaussian = gaulss(), MgcvHazard = cox.ph()
)

test_that("mgcv's families can be named although mgcv is not attached", {
  chosen <- function(written) choose_family(eval(written, baseenv()), written)
  expect_identical(unname(vapply(mgcv_families, function(written) chosen(written)$family, "")), names(mgcv_families))
  expect_identical(chosen(quote(betar(link = "probit"))), list(family = "Beta", link = "probit"))
  expect_refusal(chosen(quote(ziP())), "hurdle model: write \"hurdle_poisson\"")
  expect_refusal(chosen(quote(nb(theta = 3))), "could not be evaluated")
})

test_that("mgcv's own family objects give their counterparts, and a fixed parameter is said to be estimated", {
  skip_if_not_installed("mgcv")
  chosen <- function(written) expect_silent(choose_family(eval(written, asNamespace("mgcv"))))
  for (i in seq_along(mgcv_families)) {
    expect_identical(chosen(mgcv_families[[i]]), list(family = names(mgcv_families)[i]))
  }
  expect_identical(chosen(quote(nb(link = "sqrt"))), list(family = "NegativeBinomial", link = "sqrt"))
  expect_message(choose_family(mgcv::nb(theta = 3)), "`rho` is estimated", class = "gsbps_message")
  expect_refusal(choose_family(mgcv::Tweedie(1.5)), "Write \"tweedie\", which estimates the power")
  expect_refusal(choose_family(mgcv::ziP()), "\"hurdle_poisson\"")
  expect_refusal(choose_family(mgcv::ziplss()), "\"hurdle_poisson\"")
  expect_refusal(choose_family(mgcv::gammals()), "formula for `shape`")
})

test_that("a quasi family's error names its counterpart", {
  expect_refusal(choose_family(quasibinomial()), "Write \"betabinomial\" .* or \"beta\"")
  expect_refusal(choose_family(quasi()), "Write \"tweedie\"")
})
