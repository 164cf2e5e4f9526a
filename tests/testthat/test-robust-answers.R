test_that("planted modules are found with their number, in every type of network", {
  for (shared in c(0, 0.5, 1)) {
    for (k in c(2L, 5L)) {
      network <- mixcom_generate(n = 1000, k = k, shared = shared, seed = 1)
      fit <- mixcom(network, seed = 1)
      expect_identical(fit$k, k)
      expect_gt(mixcom_compare(fit, network)$nmi_max, 0.93)
    }
  }
})

test_that("stray links make no overlap, and real overlap is found among them", {
  plain <- mixcom_benchmark("lfr", n = 500, mu = 0.4, seed = 1)
  expect_equal(mixcom_compare(mixcom(plain, seed = 1), plain)$nmi_max, 1, tolerance = 0.01)
  overlapping <- mixcom_benchmark("lfr", n = 500, mu = 0.2, overlap = 0.2, seed = 1)
  expect_gt(mixcom_compare(mixcom(overlapping, seed = 1), overlapping)$jaccard, 0.95)
})

test_that("networks with nothing to find get no modules", {
  for (n in c(40, 200, 800)) {
    for (power_law in c(FALSE, TRUE)) {
      edges <- random_edges(n, 6, seed = n, power_law)
      both <- unique(rbind(edges, data.frame(from = edges$to, to = edges$from)))
      expect_identical(mixcom(edges, seed = 1)$k, 0L)
      expect_identical(mixcom(both, seed = 1)$k, 0L)
    }
  }
  edges <- random_edges(300, 10, seed = 1)
  draws <- list(stats::runif, stats::rlnorm, function(n) stats::rgeom(n, 0.2) + 1)
  for (draw in draws) {
    weights <- withr::with_seed(1, draw(nrow(edges)))
    expect_identical(suppressMessages(mixcom(edges, weights = weights, seed = 1))$k, 0L)
  }
})

test_that("a random network of a few regulators and many sparse targets has no modules", {
  for (seed in 1:3) {
    edges <- withr::with_seed(seed, unique(data.frame(
      from = paste0("v", sample(60, 6000, TRUE, 1 / (1:60))),
      to = paste0("v", sample(21:3000, 6000, TRUE))
    )))
    expect_identical(mixcom(edges, seed = 1)$k, 0L)
  }
})

test_that("cliques in a random network are modules, and the other nodes are in none", {
  cliques <- split(paste0("v", 1:40), rep(1:5, 8))
  inside <- do.call(rbind, lapply(cliques, function(nodes) t(utils::combn(nodes, 2))))
  edges <- rbind(random_edges(400, 5, seed = 1), data.frame(from = inside[, 1], to = inside[, 2]))
  fit <- mixcom(unique(edges), seed = 1)
  found <- mixcom_memberships(fit, format = "list")
  expect_setequal(lapply(unname(found), sort), lapply(unname(cliques), sort))
  expect_identical(summary(fit)$unassigned, nrow(fit$network$nodes) - 40L)
})

test_that("they are also found where they hold a hundredth of the links", {
  cliques <- split(paste0("v", 1:80), rep(1:10, 8))
  inside <- do.call(rbind, lapply(cliques, function(nodes) t(utils::combn(nodes, 2))))
  for (n in c(2000, 10000)) {
    edges <- rbind(random_edges(n, 5, seed = 1), data.frame(from = inside[, 1], to = inside[, 2]))
    found <- mixcom_memberships(mixcom(unique(edges), seed = 1), format = "list")
    expect_setequal(lapply(unname(found), sort), lapply(unname(cliques), sort))
  }
})

test_that("the heaviest links of a large random network are no modules", {
  edges <- random_edges(5000, 10, seed = 2)
  weights <- withr::with_seed(2, stats::rlnorm(nrow(edges)))
  fit <- suppressMessages(mixcom(edges, model = "robust", weights = weights, seed = 2))
  expect_identical(fit$k, 0L)
})

test_that("the background does not stand in for one of two modules", {
  for (seed in 1:3) {
    graph <- withr::with_seed(seed, {
      igraph::sample_sbm(120, matrix(c(0.4, 0.02, 0.02, 0.2), 2), c(40, 80))
    })
    expect_identical(summary(mixcom(graph, seed = 1))$modules$nodes, c(80L, 40L))
  }
})

test_that("the background does not stand in for the largest type of cell", {
  withr::local_seed(1)
  type <- rep(1:3, c(60, 30, 30))
  level <- matrix(stats::rlnorm(400, -1), 120, 400, byrow = TRUE)
  is_marker <- outer(type, rep_len(1:12, 400), "==")
  counts <- matrix(stats::rpois(120 * 400, level * ifelse(is_marker, 5, 1)), 120)
  fit <- mixcom(counts, model = "robust", evidence = "presence", seed = 1)
  cells <- mixcom_memberships(fit, overlap = FALSE)$module[1:120]
  expect_false(anyNA(cells))
  expect_gt(igraph::compare(cells, type, "nmi"), 0.9)
})

test_that("two hubs with many common targets are a module", {
  withr::local_seed(1)
  common <- paste0("t", 1:200)
  edges <- unique(data.frame(
    from = c(rep(c("a", "b"), each = 200), paste0("f", sample(300, 5000, TRUE, 1 / (5:304)))),
    to = c(common, common, paste0("t", sample(2000, 5000, TRUE, (1:2000)^-0.4)))
  ))
  found <- mixcom_memberships(mixcom(edges, model = "robust", seed = 1), format = "list")
  expect_length(found, 1)
  expect_true(all(c("a", "b") %in% found[[1]]))
  expect_gt(mean(found[[1]] %in% common), 0.9)
})

test_that("a given k divides a large component before it names scraps", {
  blocks <- withr::with_seed(1, igraph::sample_sbm(400, 0.002 + diag(0.04, 4), rep(100, 4)))
  graph <- Reduce(igraph::disjoint_union, rep(list(igraph::make_full_graph(5)), 6), blocks)
  expect_gt(min(summary(mixcom(graph, 4, model = "robust", seed = 1))$modules$nodes), 60)
})

test_that("the karate club falls into its two factions", {
  found <- mixcom_memberships(mixcom(igraph::make_graph("Zachary"), seed = 1), format = "list")
  instructor <- as.character(c(1:8, 11:14, 17, 18, 20, 22))
  expect_length(found, 2)
  # Member 3 has five friends on each side.
  expect_setequal(union(Find(function(nodes) "1" %in% nodes, found), "3"), instructor)
})

test_that("unmeasured pairs are not taken for absent links", {
  withr::local_seed(1)
  group <- rep_len(1:2, 120)
  batch <- rep(1:2, each = 60)
  a <- matrix(stats::rbinom(120^2, 1, ifelse(outer(group, group, "=="), 0.3, 0.02)), 120)
  a[outer(batch, batch, "!=") & stats::runif(120^2) < 0.9] <- NA
  expect_identical(mixcom(a, seed = 1)$k, 2L)
  expect_identical(mixcom(replace(a, is.na(a), 0), seed = 1)$k, 4L)
})

test_that("memberships are right about as often as their probabilities say", {
  network <- mixcom_generate(n = 3000, k = 4, degree = 3.5, overlap = 0.1, seed = 1)
  found <- mixcom_memberships(mixcom(network, seed = 1))
  pairs <- merge(found, network$truth, by = "node")
  partner <- max.col(table(pairs$module.x, pairs$module.y), "first")
  is_right <- paste(found$node, partner[found$module]) %in%
    paste(network$truth$node, network$truth$module)
  bin <- cut(found$probability, c(0.5, 0.9, 1))
  expect_true(all(table(bin) > 30))
  expect_lt(max(abs(tapply(is_right - found$probability, bin, mean))), 0.1)
})

test_that("any possible k is given, with two members or more in each module", {
  for (seed in 1:12) {
    edges <- random_edges(6 + 2 * seed, 1 + seed %% 5, seed)
    edges <- edges[edges$from != edges$to, ]
    most <- length(unique(unlist(edges))) %/% 2L
    for (k in unique(c(1L, most %/% 2L + 1L, most))) {
      network <- mixcom_network(edges, directed = seed %% 2 == 0)
      fit <- mixcom(network, k, model = "robust", evidence = "presence", seed = seed)
      expect_identical(fit$k, k)
      expect_gte(min(summary(fit)$modules$nodes), 2)
      expect_equal(objective_of(fit), reference_robust(fit)$objective, tolerance = 1e-8)
    }
  }
})

test_that("tiny and regular networks give a finite fit", {
  networks <- list(
    edge_list("a b"), edge_list("a b", "b a"), edge_list("a b", "c d", "e e"), matrix(1, 6, 6),
    matrix(1, 1, 9), matrix(1:6, 2), diag(4) + diag(4)[4:1, ], igraph::make_star(30),
    igraph::make_ring(40), matrix(c(1e-30, 1, 1e30, 2, 0, 1), 2)
  )
  for (x in networks) {
    fit <- suppressMessages(mixcom(x, seed = 1))
    expect_true(all(is.finite(c(unlist(fit$trace), fit$theta@x, fit$background))))
    expect_identical(nrow(mixcom_links(fit)), glance(fit)$links)
  }
})
