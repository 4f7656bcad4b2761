data <- mixed_data()

test_that("groups may be factors, text or numbers, and unused levels go", {
  for (g in list(data$g, factor(data$g, letters), match(data$g, letters) * 1e5)) {
    expect_identical(
      sampler_input(model_of(y ~ re(g), list(y = data$y, g = g)))$terms[[1]],
      list(type = "GroupTerm", level = rep_len(0:4, 60), count = 5L)
    )
  }
})

test_that("a numbered group is found however it is stored", {
  fit <- invented_fit(model_of(y ~ re(id), transform(data, id = c(100000L, 200000L))))
  for (id in list(1e5, "100000", factor("100000"))) expect_equal(predict(fit, list(id = id)), fitted(fit)[1])
})

test_that("re(a:b) has a group for each combination that occurs", {
  fit <- invented_fit(model_of(y ~ re(f:g), data[1:4, ]))
  expect_named(coef(fit)[-1], paste0("theta_f:g[", c("a:p", "a:s", "b:q", "c:r"), "]"))
  expect_equal(predict(fit, data[3, ]), fitted(fit)[3])
})

test_that("misuse says what to write", {
  expect_refusal(model_of(y ~ re(f / g), data), "re\\(a\\) \\+ re\\(a:b\\)")
  expect_refusal(model_of(y ~ re("g"), data), "without quotes")
  expect_refusal(model_of(y ~ re(g), data, subset = g == "p"), "two groups.*\"p\"")
})

test_that("groups keep their coefficients in a locale that sorts their names in another order", {
  data <- data.frame(y = 1:6, g = c("a", "B", "c"))
  for (order in list(c("a", "B", "c"), c("B", "a", "c"))) {
    model <- model_of(y ~ re(g), transform(data, g = factor(g, order)))
    model$frame$g <- data$g
    expect_identical(order[sampler_input(model)$terms[[1]]$level + 1], data$g)
  }
})
