stability_of <- function(network, k, ...) {
  mixcom_stability(mixcom_fit(network, k, method = "fast", seed = 1), resamples = 8, seed = 1, ...)
}

test_that("planted modules have high support, and those of a random network low", {
  for (shared in c(0, 0.5, 1)) {
    draw <- function(k) mixcom_generate(n = 800, k = k, shared = shared, directed = FALSE, seed = 1)
    planted <- stability_of(draw(4), 4)
    expect_gt(min(planted$modules$support), 0.9)
    expect_lt(max(stability_of(draw(1), 4)$modules$support), 0.5)

    # A single link is lost in 30% of the refits.
    members <- planted$memberships
    expect_true(all(members$support >= 0 & members$support <= 1))
    expect_gt(mean(members$support[members$links > 4]), 0.98)
    expect_lt(mean(members$support[members$links < 1.5 & members$share < 0.5]), 0.85)
  }
})

test_that("support follows the modules and memberships of its own fit", {
  fit <- mixcom_fit(southern_women, 2, method = "fast", seed = 1)
  support <- mixcom_stability(fit, resamples = 5, overlap = FALSE, seed = 1)
  expect_identical(support$memberships[1:5], mixcom_memberships(fit, overlap = FALSE))
  expect_identical(summary(fit, stability = support)$modules$support, rowMeans(support$agreement))
  expect_output(print(summary(fit, stability = support)), "support")
  expect_output(print(support), "5 refits on 70%")
  expect_mixcom_error(summary(mixcom_fit(southern_women, 3), stability = support), "this fit")
  expect_identical(stability_of(edge_list("a x"), 1)$modules$support, 1)
})

test_that("the plots show the scores and the support", {
  fit <- mixcom_fit(southern_women, 2, method = "fast", seed = 1)
  support <- mixcom_stability(fit, resamples = 5, seed = 1)
  expect_equal(ggplot2::layer_data(autoplot(support), 3)$y, support$modules$support)
  caption <- autoplot(fit, "matrix", stability = support)$labels$caption
  expect_match(caption, sprintf("2: %.2f", support$modules$support[2]), fixed = TRUE)
  choice <- suppressMessages(mixcom_select_k(southern_women, 1:4, seed = 1))
  expect_equal(ggplot2::layer_data(autoplot(choice), 4)$y, choice$scores$score)
})
