test_that("nodes have the planted degree, in every type, directed or not", {
  for (shared in c(0, 0.5, 1)) {
    for (directed in c(TRUE, FALSE)) {
      network <- mixcom_generate(
        n = 6000, k = 3, degree = 12, shared = shared, directed = directed, counts = TRUE, seed = 1
      )
      nodes <- network$nodes
      expect_identical(sum(nodes$role == "both"), as.integer(6000 * shared))
      expect_identical(nrow(network$adjacency), ncol(network$adjacency))
      if (shared > 0) expect_identical(mixcom_network(network$adjacency)$directed, directed)

      # With one module, a node's links are its degree.
      degree <- mixcom_memberships(network, 1, overlap = FALSE)$links
      expect_lt(max(abs(tapply(degree, nodes$role, mean) - 12)), 0.3)
      overlapping <- nodes$node %in% network$truth$node[network$truth$share < 1]
      expect_identical(sum(overlapping), 600L)
      expect_lt(abs(mean(degree[overlapping]) - 12), 0.5)
      expect_equal(stats::var(degree), 12, tolerance = 0.1)
    }
  }
})

test_that("links join only nodes with a planted module in common", {
  network <- mixcom_generate(n = 500, k = 8, overlap = 0.3, overlap_modules = c(2, 5), seed = 2)
  planted <- unclass(table(network$truth[c("node", "module")]))
  expect_setequal(rowSums(planted), 1:5)
  a <- as.matrix(network$adjacency)
  common <- planted[rownames(a), ] %*% t(planted[colnames(a), ])
  expect_true(all(common[a > 0] > 0))
  expect_setequal(a, 0:1)
})

test_that("sizes set the modules' shares", {
  truth <- mixcom_generate(n = 1000, sizes = c(7, 2, 1), overlap = 0, seed = 1)$truth
  expect_identical(tabulate(truth$module), c(700L, 200L, 100L))
})

test_that("planted counts give the rates of eq. 16 to 18", {
  row <- named_matrix(1e5 * c(3, 1, 2, 0, 1, 3), c("r", "s", "t"), 1:2)
  col <- named_matrix(1e5 * c(1, 1, 1, 2, 4, 1), c("s", "t", "c"), 1:2)
  alpha <- row["r", ]
  gamma <- col["c", ]
  tied <- row[c("s", "t"), ] + col[c("s", "t"), ]
  sigma <- colSums(tied)
  y <- sqrt((sigma^2 - (alpha - gamma)^2) / (2 * (alpha + gamma + sigma)))
  theta_shared <- sweep(tied, 2, y / sigma, "*")
  rates <- rbind(r = 2 * alpha * y / (gamma - alpha + sigma), theta_shared) %*%
    t(rbind(theta_shared, c = 2 * gamma * y / (alpha - gamma + sigma)))

  network <- mixcom_generate(list(row = row, col = col), counts = TRUE, seed = 1)
  expect_lt(max(abs(as.matrix(network$adjacency) - rates) / sqrt(rates)), 4)
  expect_identical(network$type, "mixture")
  expect_mixcom_error(mixcom_generate(list(row = row, col = col * 0)), "module 1")
  expect_warning(mixcom_generate(list(row = row, col = col * 2)), class = "mixcom_warning")
})

test_that("simulated networks average to the fitted rates", {
  for_each_kind(function(network) {
    fit <- mixcom_fit(network, 3, seed = 1)
    rates <- 60 * expected_links(dense_theta(fit))
    drawn <- lapply(simulate(fit, 60, seed = 1), function(net) as.matrix(net$adjacency))
    total <- Reduce(`+`, drawn)
    expect_true(all(total[rates == 0] == 0))
    expect_equal(mean(((total - rates)^2 / rates)[rates > 1]), 1, tolerance = 0.35)
    block <- drawn[[1]][shared_names(network), shared_names(network)]
    if (length(block) > 0) expect_identical(isSymmetric(block), !network$directed)
  })
})

test_that("a network gives a look-alike with the same nodes", {
  fit <- mixcom_fit(southern_women, 2, seed = 5)
  twin <- mixcom_generate(southern_women, k = 2, seed = 5)
  expect_identical(twin, mixcom_generate(fit, seed = 5))
  expect_identical(dimnames(twin$adjacency), dimnames(southern_women))
  expect_identical(twin$truth, mixcom_memberships(fit))
  expect_false(mixcom_generate(igraph::make_graph("Zachary"), seed = 1)$directed)
})

test_that("a large sparse network needs no rows x columns", {
  network <- mixcom_generate(n = 2e5, degree = 0.1, shared = 1, seed = 1)
  expect_equal(sum(network$adjacency), 1e4, tolerance = 0.05)
})

test_that("bad designs are errors that name the cause", {
  expect_mixcom_error(mixcom_generate(shared = 2), "`shared` must be a number from 0 to 1")
  expect_mixcom_error(mixcom_generate(n = 4, k = 4, shared = 0), "no rows or no columns")
  expect_mixcom_error(mixcom_generate(k = 3, sizes = 1:2), "3 positive numbers")
  expect_mixcom_error(mixcom_generate(overlap_modules = 3), "`overlap_modules`")
  expect_mixcom_error(mixcom_generate(southern_women, n = 10), "`n` cannot be set")
  expect_mixcom_error(mixcom_generate(list(1, 2)), "list(row = , col = )")
  expect_mixcom_error(mixcom_generate(degre = 3), "`degree`")
  expect_error(mixcom_generate(n = 2e5, degree = 1e6), class = "mixcom_error_memory")
})
