# Seeded random networks of awkward shapes: tiny, disconnected, with loops, and with wild weights.
awkward_edges <- function(seed) {
  withr::local_seed(seed)
  links <- sample(c(1:6, 20, 80), 1)
  ids <- function(first) paste0("v", first + sample.int(sample(c(1:4, 12, 60), 1), links, TRUE))
  weights <- list(
    1, stats::rpois(links, 2) + 1, stats::rexp(links), 10^stats::runif(links, -12, 12)
  )
  data.frame(from = ids(0), to = ids(sample(c(0, 2, 100), 1)), weight = weights[[seed %% 4 + 1]])
}

test_that("every accepted network gives a finite fit that accounts for every link", {
  for (seed in 1:60) {
    network <- suppressMessages(mixcom_network(awkward_edges(seed), directed = seed %% 3 > 0))
    k <- 1 + seed %% min(nrow(network$nodes), 13)
    for (method in c("search", "fast", "paper")) {
      fit <- suppressWarnings(
        mixcom_fit(network, k, method = method, restarts = 2, max_iter = 500, seed = seed)
      )
      theta <- dense_theta(fit)
      expect_true(all(is.finite(c(unlist(theta), fit$trace$loglik))))
      # The terms of eq. 11 cancel when weights are large, so the error is relative to them.
      error <- logLik(fit) - reference_loglik(network$adjacency, theta)
      expect_lt(abs(error), 1e-10 * (1 + sum(network$adjacency)))
      degrees <- rowSums(reference_links(network, theta))
      found <- Matrix::rowSums(mixcom_memberships(fit, min_links = 0, format = "matrix"))
      expect_equal(unname(found[names(degrees)] / degrees), rep(1, length(degrees)))
    }
  }
})

test_that("the order of the links does not change the network", {
  for (seed in 1:20) {
    edges <- awkward_edges(seed)
    shuffled <- edges[withr::with_seed(seed, sample.int(nrow(edges))), ]
    read <- function(x) sorted_dense(suppressMessages(mixcom_network(x, directed = seed %% 2 > 0)))
    expect_equal(read(shuffled), read(edges))
  }
})

test_that("sparse matrices of every storage kind are read for their values", {
  full <- named_matrix(c(1, 2, 0, 2, 1, 3, 0, 3, 1), c("a", "b", "c"))
  general <- methods::as(Matrix::Matrix(full, sparse = TRUE), "generalMatrix")
  repeated <- Matrix::sparseMatrix(c(1, 1, 2), c(2, 2, 1), x = c(1, 2, 0), dims = 2:3, repr = "T")
  forms <- list(
    Matrix::forceSymmetric(general), methods::as(general, "nMatrix"), general > 1,
    Matrix::diagN2U(Matrix::triu(general)), methods::as(general, "RsparseMatrix"),
    Matrix::Diagonal(3), repeated
  )
  for (form in forms) {
    adjacency <- mixcom_network(form)$adjacency
    expect_equal(unname(as.matrix(adjacency)), unname(as.matrix(form)) + 0)
    expect_true(all(adjacency@x > 0))
  }
})

test_that("undirected input that is doubled, halved or lopsided is never misread in silence", {
  expected <- named_matrix(c(0, 1, 0, 1, 0, 1, 0, 1, 0), c("a", "b", "c"))
  for (form in list(edge_list("a b", "b a", "c b", "b c"), expected * upper.tri(expected))) {
    expect_message(network <- mixcom_network(form, directed = FALSE), class = "mixcom_message")
    expect_identical(sorted_dense(network), expected)
  }
  cycle <- named_matrix(c(0, 1, 0, 0, 0, 1, 1, 0, 0), c("a", "b", "c"))
  expect_mixcom_error(mixcom_network(cycle, directed = FALSE), "\"b\" and \"a\"")
  half_named <- matrix(expected, 3, dimnames = list(NULL, colnames(expected)))
  expect_message(network <- mixcom_network(half_named), "only one side")
  expect_identical(sorted_dense(network), expected)
})

test_that("ids are labels, whatever their type or encoding", {
  numbers <- data.frame(from = c(1e5, 2^40, 0.5), to = c(100000L, 7L, 7L))
  expect_identical(mixcom_network(numbers)$nodes$node, c("100000", "1099511627776", "0.5", "7"))
  accented <- data.frame(from = "caf\u00e9", to = iconv("caf\u00e9", "UTF-8", "latin1"))
  expect_identical(mixcom_network(accented)$nodes$role, "both")
})

test_that("a node whose links all weigh zero stays, in no module", {
  edges <- data.frame(edge_list("a x", "b y"), weight = c(1, 0))
  expect_identical(mixcom_memberships(edges, 1, overlap = FALSE)$module, c(1L, NA, 1L, NA))
})
