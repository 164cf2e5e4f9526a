test_that("a sample is the block of the network between its rows and columns", {
  for (directed in c(TRUE, FALSE)) {
    network <- mixcom_generate(n = 200, shared = 1, directed = directed, seed = 1)
    part <- mixcom_sample(network, shared = 0.2, rows = 0.1, seed = 1)
    expect_identical(c(table(part$nodes$role)), c(both = 40L, col = 140L, row = 20L))
    kept <- as.matrix(part$adjacency)
    expect_identical(kept, as.matrix(network$adjacency)[rownames(kept), colnames(kept)])
    expect_identical(part$directed, directed)
    expect_identical(part$truth[c("node", "module")], network$truth[c("node", "module")])
    expect_identical(part$truth$role, part$nodes$role[match(part$truth$node, part$nodes$node)])
    expect_identical(mixcom_sample(network, 1), network)
    expect_identical(dim(mixcom_sample(network, 0)$adjacency), c(100L, 100L))
  }
})

test_that("impossible fractions are errors", {
  ring <- igraph::make_ring(10)
  expect_mixcom_error(mixcom_sample(ring, 0.6, 0.6), "sum to at most 1")
  expect_mixcom_error(mixcom_sample(ring, 0, 1), "without rows or without columns")
  expect_mixcom_error(mixcom_sample(ring), "`shared`")
})
