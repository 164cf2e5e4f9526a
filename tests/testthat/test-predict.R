all_pairs <- function(network) {
  expand.grid(dimnames(network$adjacency), stringsAsFactors = FALSE)
}

test_that("predictions without smoothing are the products of the propensities", {
  for_each_kind(function(network) {
    fit <- mixcom_fit(network, 3, method = "fast", seed = 1)
    rates <- as.vector(expected_links(dense_theta(fit)))
    expect_equal(predict(fit, all_pairs(network), smooth = FALSE), rates)
    smooth <- predict(fit, all_pairs(network))
    expect_true(all(smooth > 0))
    expect_equal(sum(smooth), sum(network$adjacency), tolerance = 0.05)
    expect_equal(predict(fit, all_pairs(network), type = "probability"), 1 - exp(-smooth))
  })
})

test_that("the top pairs are those that scoring every pair would give", {
  for_each_kind(function(network) {
    a <- as.matrix(network$adjacency)
    network <- mixcom_network(network, unmeasured = all_pairs(network)[which(a == 0)[1:12 * 5], ])
    fit <- mixcom_fit(network, 3, method = "fast", seed = 1)
    pairs <- all_pairs(network)
    is_mirror <- !network$directed & pairs[[1]] > pairs[[2]] &
      pairs[[1]] %in% colnames(a) & pairs[[2]] %in% rownames(a)
    is_open <- a == 0 & pairs[[1]] != pairs[[2]] & !is_mirror
    is_unmeasured <- as.matrix(network$unmeasured) > 0
    candidates <- list(
      both = is_open, absent = is_open & !is_unmeasured, unmeasured = is_open & is_unmeasured
    )
    for (among in names(candidates)) {
      rates <- sort(predict(fit, pairs[as.vector(candidates[[among]]), ]), decreasing = TRUE)
      for (n in c(1, 15, 1e6)) {
        top <- predict(fit, n = n, among = among)
        expect_equal(top$links, utils::head(rates, n))
        expect_equal(predict(fit, top), top$links)
        expect_identical(top$measured, !is_unmeasured[cbind(top$from, top$to)])
      }
    }
  })
})

test_that("held-out links are ranked better than by degrees", {
  withr::local_seed(1)
  a <- as.matrix(mixcom_benchmark(mu = 0.3, directed = TRUE, seed = 1)$adjacency)
  cells <- c(sample(which(a > 0), 2000), sample(which(a == 0), 2000))
  a[cells] <- 0
  at <- arrayInd(cells, dim(a))
  auc <- function(scores) (mean(rank(scores)[1:2000]) - 1000.5) / 2000
  fit <- mixcom_fit(a, 20, method = "fast", seed = 1)
  ours <- auc(predict(fit, cbind(rownames(a)[at[, 1]], colnames(a)[at[, 2]])))
  expect_gt(ours, auc(rowSums(a)[at[, 1]] * colSums(a)[at[, 2]]) + 0.15)
})

test_that("a huge sparse network needs no rows x columns", {
  a <- Matrix::sparseMatrix(c(1, 1, 2), c(3, 4, 3), x = 1, dims = c(1e5, 1e5))
  top <- predict(mixcom_fit(a, 1, type = "bipartite"), n = 3)
  expect_identical(c(top$from[1], top$to[1]), c("r2", "c4"))
})

test_that("pairs that the fit cannot speak of are errors", {
  fit <- mixcom_fit(edge_list("a x", "b x", "b y"), 1)
  expect_mixcom_error(predict(fit, edge_list("a 5%")), "5%")
  expect_mixcom_error(predict(fit, edge_list("a y", "x a")), "Pair 2")
  expect_identical(predict(fit, edge_list("a y")[0, ]), numeric())
  expect_identical(nrow(predict(fit, among = "unmeasured")), 0L)
})
