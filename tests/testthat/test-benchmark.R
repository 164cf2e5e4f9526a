# For each link, whether its ends have no module in common.
is_stray <- function(network) {
  member <- unclass(table(network$truth$node, network$truth$module))
  ends <- which(as.matrix(network$adjacency) > 0, arr.ind = TRUE)
  labels <- dimnames(network$adjacency)
  rowSums(member[labels[[1]][ends[, 1]], ] * member[labels[[2]][ends[, 2]], ]) == 0
}

test_that("an LFR network is simple, and has the degrees, sizes and mixing that were asked for", {
  for (directed in c(FALSE, TRUE)) {
    for (case in list(c(0, 0), c(0.3, 0.5), c(0.6, 0), c(1, 0.1))) {
      network <- mixcom_benchmark(mu = case[1], overlap = case[2], directed = directed, seed = 1)
      a <- as.matrix(network$adjacency)
      expect_identical(c(max(a), sum(diag(a))), c(1, 0))
      expect_identical(isSymmetric(a), !directed)
      expect_equal(mean(colSums(a)), 20, tolerance = 0.05)
      expect_true(max(colSums(a)) %in% 47:50 && stats::median(colSums(a)) < 18)
      expect_true(all(table(network$truth$module) %in% 20:100))
      expect_lt(abs(mean(is_stray(network)) - case[1]), 0.01)
      expect_equal(mean(table(network$truth$node)), 1 + case[2])
      expect_false(anyDuplicated(network$truth[c("node", "module")]) > 0)
      if (directed) expect_lt(stats::sd(rowSums(a)), 3)
    }
  }
})

test_that("Girvan and Newman's network has four equal modules, and Barber's its two densities", {
  gn <- mixcom_benchmark("gn", mu = 0.25, seed = 1)
  expect_equal(as.vector(table(gn$truth$module)), rep(32, 4))
  expect_equal(unname(Matrix::rowSums(gn$adjacency)), rep(16, 128))
  expect_identical(mean(is_stray(gn)), 0.25)

  barber <- mixcom_benchmark("barber", mu = 0.5, p_in = 0.6, rows = 48, cols = 32, seed = 1)
  expect_equal(as.vector(table(barber$truth$module, barber$truth$role)), rep(c(32, 48), each = 5))
  densities <- as.vector(table(is_stray(barber))) / (48 * 32 * c(5, 20))
  expect_equal(densities, c(0.6, 0.3), tolerance = 0.03)
  expect_identical(dim(mixcom_benchmark("barber")$adjacency), c(60L, 40L))
})

test_that("a seed fixes a benchmark, and impossible settings are errors", {
  for (model in c("lfr", "gn", "barber")) {
    expect_identical(mixcom_benchmark(model, seed = 1), mixcom_benchmark(model, seed = 1))
    expect_false(identical(mixcom_benchmark(model, seed = 1), mixcom_benchmark(model, seed = 2)))
  }
  expect_mixcom_error(mixcom_benchmark(mu = 2), "`mu`")
  expect_mixcom_error(mixcom_benchmark("gn", n = 10), "Unknown option `n`")
  expect_mixcom_error(mixcom_benchmark(degree = 60), "`max_degree` is only 50")
  expect_mixcom_error(mixcom_benchmark(mu = 0, max_size = 25), "large enough")
  expect_mixcom_error(mixcom_benchmark(min_size = 300, max_size = 310), "exactly all the nodes")
  expect_mixcom_error(mixcom_benchmark(overlap = 0.01, overlap_modules = 500), "many and large")
  expect_mixcom_error(mixcom_benchmark("gn", k = 1, mu = 0.5), "outside")
  expect_mixcom_error(mixcom_benchmark(n = 1e8), "the limit is")
})
