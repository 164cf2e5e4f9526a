agreement <- function(fit, index, ...) {
  suppressMessages(mixcom_compare(fit, fit$network, ...))[[index]]
}

fit_truth <- function(network, ...) {
  mixcom_fit(network, max(network$truth$module), method = "fast", seed = 1, ...)
}

test_that("refining brings a noisy partition closer to the truth", {
  for (directed in c(FALSE, TRUE)) {
    whole <- mixcom_benchmark(mu = 0.6, directed = directed, seed = 1)
    fit <- fit_truth(mixcom_sample(whole, 0.3, seed = 1))
    refined <- agreement(fit, "nmi", overlap = FALSE, refine = TRUE)
    expect_gt(refined, max(0.85, agreement(fit, "nmi", overlap = FALSE) + 0.03))
  }
})

test_that("refining does not melt the weak modules of a dense or regular network", {
  for (model in c("gn", "barber")) {
    network <- mixcom_benchmark(model, mu = c(gn = 0.5, barber = 0.4)[[model]], seed = 1)
    fit <- mixcom_fit(network, max(network$truth$module), seed = 1)
    refined <- expect_silent(mixcom_memberships(fit, overlap = FALSE, refine = TRUE))
    expect_gt(mixcom_compare(refined, network)$nmi, agreement(fit, "nmi", overlap = FALSE))
  }
})

test_that("refining keeps every node in its place, and depends only on the fit", {
  fit <- fit_truth(mixcom_generate(n = 300, k = 3, degree = 3, seed = 1))
  before <- mixcom_memberships(fit, overlap = FALSE)
  after <- mixcom_memberships(fit, overlap = FALSE, refine = TRUE)
  expect_true(any(after$module != before$module, na.rm = TRUE))
  expect_identical(after[c("node", "role")], before[c("node", "role")])
  expect_identical(is.na(after$module), is.na(before$module))
  expect_identical(mixcom_memberships(fit, overlap = FALSE, refine = TRUE), after)
  links <- mixcom_memberships(fit, min_links = 0, format = "matrix")
  linked <- which(!is.na(after$module))
  expect_equal(after$links[linked], links[cbind(linked, after$module[linked])])
  expect_mixcom_error(mixcom_memberships(fit, refine = TRUE), "overlap = FALSE")
})

test_that("the robust rule discounts stray links, and costs nothing without them", {
  for (overlap in c(0, 0.1, 0.4)) {
    fit <- fit_truth(mixcom_benchmark(mu = 0.3, overlap = overlap, seed = 1))
    expect_lt(agreement(fit, "nmi_max"), 0.5)
    expect_gt(agreement(fit, "nmi_max", rule = "robust"), 0.95)
  }
  clean <- fit_truth(mixcom_generate(k = 5, seed = 1))
  expect_gt(agreement(clean, "nmi_lfk", rule = "robust"), 0.97)
})

test_that("the robust rule finds nodes in five modules, whatever the unit of the weights", {
  network <- mixcom_generate(n = 1000, k = 10, degree = 40, overlap_modules = 5, seed = 1)
  five <- unique(network$truth$node[network$truth$share < 1])
  for (unit in c(1, 1e-6, 1e6)) {
    network$adjacency@x[] <- unit
    found <- mixcom_memberships(fit_truth(network), rule = "robust")
    expect_gt(mean(table(found$node)[five] == 5), 0.95)
    expect_lt(mean(table(found$node) > 1), 0.11)
  }
})
