# A planted network's links without some nodes, and ten links of each of those to the rest.
held_back <- function(network, seed) {
  cells <- Matrix::summary(network$adjacency)
  edges <- data.frame(
    from = rownames(network$adjacency)[cells$i], to = colnames(network$adjacency)[cells$j]
  )
  if (!network$directed) edges <- edges[edges$from < edges$to, ]
  truth <- network$truth[network$truth$share == 1, ]
  withr::with_seed(seed, {
    new <- sample(truth$node, 100)
    edges <- edges[sample(nrow(edges)), ]
  })
  is_new <- cbind(edges$from %in% new, edges$to %in% new)
  links <- edges[rowSums(is_new) == 1, ]
  owner <- ifelse(links$from %in% new, links$from, links$to)
  is_kept <- stats::ave(seq_along(owner), owner, FUN = seq_along) <= 10 & table(owner)[owner] >= 10
  list(old = edges[rowSums(is_new) == 0, ], new = links[is_kept, ], truth = truth)
}

test_that("new nodes with ten links go to their planted module, in both models", {
  networks <- list(
    mixcom_benchmark("lfr", n = 800, mu = 0.3, seed = 1),
    mixcom_generate(n = 900, k = 6, degree = 16, shared = 0.5, seed = 1),
    mixcom_generate(n = 900, k = 6, degree = 16, shared = 0, seed = 1)
  )
  for (network in networks) {
    parts <- held_back(network, 1)
    planted <- function(nodes) parts$truth$module[match(nodes, parts$truth$node)]
    old <- mixcom_network(parts$old, directed = network$directed)
    k <- length(unique(parts$truth$module))
    for (fit in list(mixcom(old, seed = 1), mixcom_fit(old, k, method = "fast", seed = 1))) {
      members <- mixcom_memberships(fit, overlap = FALSE)
      meaning <- tapply(planted(members$node), members$module, function(x) which.max(tabulate(x)))
      found <- quietly(predict(fit, parts$new, type = "modules"))
      expect_gt(nrow(found), 50)
      expect_gte(mean((meaning[found$module] == planted(found$node)) %in% TRUE), 0.95)
      expect_gt(mean(found$probability, na.rm = TRUE), 0.9)
    }
  }
})

fit <- mixcom(mixcom_benchmark("lfr", n = 500, mu = 0.2, overlap = 0.1, seed = 1), seed = 1)
members <- mixcom_memberships(fit)
modules <- with(members[members$share > 0.6, ], split(node, module))

test_that("a node with no known neighbour goes in none, and that is said", {
  links <- rbind(data.frame(from = "new", to = modules[[2]][1:8]), edge_list("lone other"))
  expect_message(
    expect_message(
      found <- predict(fit, links, type = "modules"), "2 new nodes with no known neighbour"
    ),
    "Not used: 1 link"
  )
  expect_identical(found$node, c("new", "lone", "other"))
  expect_identical(found$module, c(2L, NA, NA))
  graph <- igraph::graph_from_data_frame(links[2:1], directed = FALSE)
  again <- quietly(predict(fit, graph, type = "modules"))
  expect_equal(again[again$node == "new", ], found[1, ], ignore_attr = TRUE)
  expect_identical(
    quietly(predict(fit, edge_list("x y"), type = "modules"))$module, c(NA_integer_, NA)
  )
})

test_that("a node with links into two modules is in both, if overlap is asked for", {
  links <- data.frame(from = "new", to = c(modules[[1]][1:9], modules[[3]][1:7]))
  expect_identical(nrow(predict(fit, links, type = "modules")), 1L)
  found <- predict(fit, links, type = "modules", overlap = TRUE)
  expect_identical(found$module, c(1L, 3L))
  expect_equal(found$links, c(9, 7), tolerance = 0.15)
  expect_true(all(found$probability > 0.9 & found$probability <= 1))
})

test_that("nodes that are linked at random are seldom placed with any confidence", {
  partners <- withr::with_seed(1, sample(fit$network$nodes$node, 2000, TRUE))
  found <- quietly(
    predict(fit, data.frame(from = paste0("x", 1:200), to = partners), type = "modules")
  )
  expect_lt(mean(found$probability > 0.95 & !is.na(found$module)), 0.1)
})

test_that("links without a new node are an error", {
  expect_mixcom_error(predict(fit, type = "modules"), "needs the new nodes' links")
  expect_mixcom_error(predict(fit, mixcom_links(fit)[1:2], type = "modules"), "no new node")
})
