screen <- condition_screen()
scores <- screen$scores
fit <- fit_scores(scores)
genes <- function(fit) {
  members <- mixcom_memberships(fit)
  members[startsWith(members$node, "g"), ]
}

test_that("genes in a few conditions get their modules, whichever side they are on", {
  expect_gt(pair_agreement(genes(fit), screen$truth), 0.97)
  expect_identical(module_sets(fit_scores(t(scores))), module_sets(fit))
  expect_identical(fit_scores(scores, 9)$k, 9L)
  noise <- condition_screen(1, 0, 1000)$scores
  expect_lt(nrow(mixcom_memberships(fit_scores(noise))), 20)
})

test_that("memory follows rows x columns, even if some columns are rows too", {
  long <- condition_screen(others = 2910)
  withr::local_options(mixcom.max_memory = 1.2e8)
  colnames(long$scores)[1:2] <- c("g2999", "g3000")
  expect_gt(pair_agreement(genes(fit_scores(long$scores)), long$truth), 0.9)
})

test_that("the map, the likelihood and the predictions count each pair of a long table once", {
  means <- matrix(c(3, -3, 0, -3, 0, 3, 0, 3, -3), 3)
  module <- rep(1:3, 50)
  whole <- withr::with_seed(1, mirrored(means[module, module] + stats::rnorm(150^2)))
  dimnames(whole) <- rep(list(paste0("g", 1:150)), 2)
  long <- fit_scores(replace(whole, cbind(100, 2), NA)[10:150, 1:30])
  pairs <- long_scores(replace(whole, cbind(100, 2), NA)[10:150, 1:30])
  key <- apply(pairs[1:2], 1, function(x) toString(sort(x)))
  pairs <- pairs[!duplicated(key) & pairs$query != pairs$array, ]
  own <- with(mixcom_memberships(long, overlap = FALSE), stats::setNames(module, node))
  ends <- matrix(own[c(pairs$query, pairs$array)], ncol = 2)
  block <- apply(replace(ends, is.na(ends), 0), 1, function(x) toString(sort(x)))
  map <- mixcom_map(long)
  map <- map[map$pairs > 0, ]
  blocks <- split(pairs$score, block)[paste(map$module, map$other, sep = ", ")]
  expect_equal(map$pairs, unname(lengths(blocks)))
  expect_equal(map$score, unname(vapply(blocks, mean, 0)))
  expect_equal(c(logLik(long)), c(logLik(stats::lm(pairs$score ~ block))))

  missing <- predict(long, n = Inf)
  expect_identical(sort(c(missing$from, missing$to)), c("g100", "g2"))
  expect_equal(missing$score, -3, tolerance = 0.3)
  expect_length(predict(long, data.frame("g100", "g101")), 1)
})

test_that("new genes are placed by their profiles, from a matrix or a table", {
  known <- fit_scores(scores[-(1:6), ])
  new <- scores[c(1:6, 290), ]
  rownames(new)[7] <- "silent"
  expect_message(placed <- predict(known, new, type = "modules"), "no one module: silent")
  mates <- with(mixcom_memberships(known), module[match(paste0("g", 7:12), node)])
  expect_identical(placed$module, c(mates, NA))
  expect_gt(min(placed$probability, na.rm = TRUE), 0.9)
  expect_equal(quietly(predict(known, long_scores(new), type = "modules")), placed)
  expect_mixcom_error(predict(known, scores[7:9, ], type = "modules"), "no new node")
  expect_mixcom_error(predict(known, type = "modules"), "needs the new nodes")
})

test_that("a new gene of a symmetric screen is placed as a query or as an array", {
  square <- planted_screen()$scores
  known <- fit_scores(square[-1, -1])
  mate <- with(mixcom_memberships(known), module[node == "g9"])
  for (new in list(square[1, -1, drop = FALSE], square[-1, 1, drop = FALSE])) {
    expect_identical(predict(known, new, type = "modules")$module, mate)
  }
})
