# Statistics on networks with nothing to find, beside the same on networks with something.

random_graph <- function(n, links, seed, mode = "random") {
  withr::local_seed(seed)
  ends <- igraph::as_edgelist(igraph::sample_gnm(n, links))
  edges <- data.frame(from = paste0("v", ends[, 1]), to = paste0("v", ends[, 2]))
  turned <- data.frame(from = edges$to, to = edges$from)
  is_turned <- stats::runif(links) < 0.5
  if (mode == "mutual") rbind(edges, turned) else rbind(edges[!is_turned, ], turned[is_turned, ])
}

chosen_k <- function(x, ...) quietly(mixcom_select_k(x, ..., seed = 1))$k

test_that("a link that is listed both ways does not predict itself", {
  expect_identical(chosen_k(random_graph(300, 1200, 1, "mutual"), folds = 5, directed = TRUE), 1L)
  expect_identical(quietly(mixcom_fit(edge_list("a b", "b a"), directed = TRUE))$k, 1L)
})

test_that("small random networks get k = 1", {
  k <- vapply(1:12, function(seed) chosen_k(random_graph(40, 120, seed), 1:4, folds = 20), 1L)
  expect_lte(sum(k > 1), 1)
})

test_that("counts are thinned without a leak, whether they are Poisson or come in clumps", {
  counts <- function(k) mixcom_generate(n = 400, k = k, degree = 400, counts = TRUE, seed = 1)
  expect_identical(chosen_k(counts(1), 1:3, folds = 4), 1L)
  choice <- quietly(mixcom_select_k(counts(4), c(1, 3:5), folds = 4, seed = 1))
  expect_identical(choice$k, 4L)
  clumped <- random_graph(400, 1600, 1)
  clumped$weight <- withr::with_seed(1, 1 + stats::rgeom(1600, 0.2))
  expect_identical(chosen_k(clumped, c(1, 10, 100), folds = 4), 1L)
})

test_that("rewiring keeps each node's links out, in and both ways, and moves the rest", {
  for_each_kind(function(network) {
    a <- as.matrix(network$adjacency)
    a[withr::with_seed(1, a == 0 & stats::runif(length(a)) < 0.1)] <- NA
    network <- mixcom_network(a, directed = network$directed)
    rewired <- withr::with_seed(1, rewire(network))
    degrees <- function(network) {
      square <- sorted_dense(mixcom_network(network, type = "unipartite")) > 0
      cbind(rowSums(square), colSums(square), rowSums(square & t(square)), diag(square))
    }
    expect_identical(degrees(rewired), degrees(network))
    expect_setequal(rewired$adjacency@x, network$adjacency@x)
    expect_identical(sum(rewired$adjacency * network$unmeasured), 0)
    expect_gt(sum(rewired$adjacency > 0 & network$adjacency == 0), 5)
  })
})

test_that("support is judged against rewired networks", {
  judged <- function(x, k) {
    mixcom_stability(mixcom_fit(x, k, method = "fast", seed = 1), resamples = 6, seed = 1)
  }
  small <- do.call(rbind, lapply(1:4, function(seed) judged(random_graph(30, 60, seed), 5)$modules))
  expect_gt(mean(small$support >= 0.5), 0.5)
  expect_lte(sum(small$supported), 2)

  planted <- judged(mixcom_generate(n = 200, k = 5, seed = 1), 5)
  expect_true(all(planted$modules$supported))
  expect_identical(planted$modules$p_value, rep(1 / 51, 5))
  line <- ggplot2::layer_data(autoplot(planted), 1)$yintercept[1]
  expect_identical(sum(planted$chance >= line), 2L)
  expect_output(print(planted), "5 of 5 modules supported")
})

test_that("without rewired networks, or from an earlier version, support has no verdict", {
  fit <- mixcom_fit(southern_women, 2, method = "fast", seed = 1)
  saved <- readRDS(test_path("fixtures", "format-1.rds"))$stability
  for (support in list(mixcom_stability(fit, resamples = 2, nulls = 0, seed = 1), saved)) {
    expect_output(print(support), "too few rewired")
    expect_s3_class(expect_silent(ggplot2::ggplot_build(autoplot(support))), "ggplot_built")
  }
})

test_that("held-out probabilities are right in dense and in sparse networks", {
  for (design in list(c(n = 160, inside = 0.9, across = 0.03), c(600, 0.1, 0.004))) {
    withr::local_seed(1)
    n <- design[[1]]
    group <- rep_len(1:4, n)
    chance <- ifelse(outer(group, group, "=="), design[[2]], design[[3]])
    a <- matrix(stats::runif(n^2) < chance, n, dimnames = list(paste0("r", 1:n), paste0("c", 1:n)))
    held <- arrayInd(sample(n^2, n^2 / 10), dim(a))
    pairs <- data.frame(from = rownames(a)[held[, 1]], to = colnames(a)[held[, 2]])
    hidden <- replace(a, held, NA)
    for (fit in list(mixcom_fit(hidden, 4, seed = 1), mixcom(hidden, seed = 1))) {
      p <- predict(fit, pairs, type = "probability")
      errors <- split(p - a[held], floor(10 * p))
      expect_lt(max(abs(vapply(errors[lengths(errors) >= 100], mean, 0))), 0.07)
    }
  }
})

test_that("look-alikes of a network of 0 and 1 have as many links", {
  for (x in list(southern_women, igraph::make_graph("Zachary"))) {
    fit <- mixcom_fit(x, 2, seed = 1)
    twins <- lapply(1:20, function(seed) mixcom_generate(fit, seed = seed)$adjacency)
    expect_equal(mean(vapply(twins, sum, 0)), sum(fit$network$adjacency), tolerance = 0.05)
    expect_identical(Matrix::isSymmetric(twins[[1]]), !fit$network$directed)
  }
})
