# Kinds of noise for a symmetric table of `n` genes.
noises <- list(
  own_size = function(n) stats::rnorm(n^2) * tcrossprod(exp(stats::rnorm(n, sd = 0.7))),
  heavy_tails = function(n) stats::rt(n^2, 3) / sqrt(3),
  own_effects = function(n) {
    effects <- stats::rnorm(n)
    stats::rnorm(n^2) + outer(effects, effects, "+")
  }
)

noisy_screen <- function(noise, effect, seed) {
  screen <- planted_screen(12, 12, 60, seed, draw = numeric)
  noise <- withr::with_seed(seed, matrix(noise(204), 204))
  replace(screen, "scores", list(effect * sign(screen$scores) + mirrored(noise)))
}

test_that("no kind of noise makes modules, or hides planted ones", {
  for (noise in noises) {
    scores <- vapply(1:4, FUN.VALUE = c(0, 0), function(seed) {
      planted <- noisy_screen(noise, 1.5, seed)
      c(
        nrow(mixcom_memberships(fit_scores(noisy_screen(noise, 0, seed)$scores))) / 204,
        pair_agreement(mixcom_memberships(fit_scores(planted$scores)), planted$truth)
      )
    })
    expect_lt(mean(scores[1, ]), 0.02)
    expect_gt(mean(scores[2, ]), 0.9)
  }
})

test_that("the genes with no signal are no module, however many they are", {
  screen <- planted_screen(3, 20, 180, seed = 4, share = 1)
  expect_identical(module_sets(fit_scores(screen$scores)), module_sets(screen$truth))
})

test_that("modules are found whose genes differ in strength and have signal of their own", {
  module <- rep(1:20, 8)
  scores <- withr::with_seed(1, {
    factors <- matrix(stats::rnorm(20 * 30), 20)[module, ] + stats::rnorm(160 * 30, sd = 0.55)
    factors <- factors * exp(stats::rnorm(160, sd = 0.4))
    factors %*% matrix(stats::rnorm(30 * 200, sd = 0.3), 30) + stats::rnorm(160 * 200)
  })
  found <- mixcom_memberships(fit_scores(scores))
  truth <- data.frame(node = paste0("r", 1:160), module)
  expect_gt(pair_agreement(found[found$role == "row", ], truth), 0.9)
})

test_that("a gene between two close modules is not sure of either", {
  screen <- condition_screen(8, 15, 0, conditions = 200)
  first <- colMeans(screen$scores[screen$truth$module == 1, ])
  step <- withr::with_seed(2, stats::rnorm(200, sd = 2))
  twins <- withr::with_seed(3, t(first + step + matrix(stats::rnorm(200 * 15), 200)))
  rownames(twins) <- paste0("t", 1:15)
  fit <- fit_scores(rbind(screen$scores, twins))
  placed <- function(part) {
    new <- t(first + outer(step, stats::setNames(part, paste0("new", seq_along(part)))))
    quietly(predict(fit, new, type = "modules"))
  }
  ends <- placed(c(0, 1))
  expect_true(ends$module[1] != ends$module[2] && all(ends$probability > 0.99))
  expect_lt(min(placed(seq(0.4, 0.6, 0.01))$probability, na.rm = TRUE), 0.9)
})
