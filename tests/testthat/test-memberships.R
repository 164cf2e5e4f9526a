test_that("links and members follow the criteria of section 2.3", {
  for_each_kind(function(network) {
    fit <- mixcom_fit(network, 4, seed = 1)
    links <- reference_links(network, dense_theta(fit))
    all <- mixcom_memberships(fit, min_links = 0, format = "matrix")
    expect_equal(as.matrix(all)[rownames(links), ], links)

    members <- mixcom_memberships(fit)
    at <- cbind(members$node, members$module)
    expect_identical(nrow(members), sum(links >= 0.999))
    expect_equal(members$links, links[at])
    expect_equal(members$share, (links / rowSums(links))[at])

    main <- mixcom_memberships(fit, overlap = FALSE)
    expect_equal(main$links, unname(apply(links, 1, max)[main$node]))
    expect_true(all(mixcom_memberships(fit, min_share = 0.4)$share >= 0.4))
  })
})

test_that("a link between shared nodes counts once if undirected, and twice if both ways", {
  triangle <- named_matrix(c(0, 1, 1, 1, 0, 1, 1, 1, 0), c("a", "b", "c"))
  expect_equal(mixcom_memberships(triangle, k = 1)$links, c(2, 2, 2))
  expect_equal(mixcom_memberships(triangle, k = 1, directed = TRUE)$links, c(4, 4, 4))
})

test_that("every format gives the same answer, in the order of the graph's vertices", {
  vertices <- data.frame(name = c("lone", "y", "a", "x", "b", "z"))
  graph <- igraph::graph_from_data_frame(edge_list("a x", "a y", "b z"), vertices = vertices)
  fit <- mixcom_fit(graph, 2, seed = 1)
  expect_equal(
    mixcom_memberships(fit, overlap = FALSE),
    data.frame(
      node = vertices$name, role = c("col", "col", "row", "col", "row", "col"),
      module = c(NA, 1L, 1L, 1L, 2L, 2L), links = c(0, 1, 2, 1, 1, 1), share = c(NA, 1, 1, 1, 1, 1)
    )
  )
  expect_identical(
    mixcom_memberships(fit, format = "list"),
    list(`1` = c("y", "a", "x"), `2` = c("b", "z"))
  )
  expect_equal(
    as.matrix(mixcom_memberships(fit, format = "matrix")),
    named_matrix(c(0, 0, 1, 0, 2, 0, 1, 0, 0, 1, 0, 1), vertices$name, c("1", "2"))
  )
  communities <- mixcom_memberships(fit, overlap = FALSE, format = "communities")
  expect_equal(c(igraph::membership(communities)), c(lone = 3, y = 1, a = 1, x = 1, b = 2, z = 2))
  expect_false(any(igraph::crossing(communities, graph)))
  expect_output(print(communities), "mixcom")
  expect_mixcom_error(mixcom_memberships(fit, format = "communities"), "overlap = FALSE")
  expect_mixcom_error(mixcom_memberships(fit, k = 3), "Unknown option `k`")
})

test_that("weights too light for the paper's rule get a warning", {
  fit <- mixcom_fit(southern_women / 100, 2, seed = 1)
  expect_warning(mixcom_memberships(fit), "32 nodes", class = "mixcom_warning")
  expect_identical(nrow(mixcom_memberships(fit, min_links = 0.01)), 38L)
})

test_that("link probabilities are eq. 13", {
  for_each_kind(function(network) {
    fit <- mixcom_fit(network, 3, seed = 1)
    theta <- dense_theta(fit)
    all <- mixcom_links(fit, overlap = TRUE)
    term <- theta$row[cbind(all$from, all$module)] * theta$col[cbind(all$to, all$module)]
    expect_equal(all$probability, term / expected_links(theta)[cbind(all$from, all$to)])

    a <- as.matrix(network$adjacency)
    block <- a[shared_names(network), shared_names(network)]
    doubled <- if (network$directed) 0 else sum(block[upper.tri(block)] > 0)
    best <- mixcom_links(fit)
    expect_equal(nrow(best), sum(a > 0) - doubled)
    expect_equal(sum(all$probability), nrow(best))
    highest <- tapply(all$probability, paste(all$from, all$to), max)
    expect_equal(best$probability, as.vector(highest[paste(best$from, best$to)]))
  })
})

test_that("labels are printed as they are", {
  edges <- data.frame(from = "5% {x}", to = c("%s%n", "{stop()}"))
  fit <- mixcom_fit(edges, 1)
  expect_output(print(fit$network), "5% {x}", fixed = TRUE)
  expect_output(print(fit), "5% {x}, %s%n, {stop()}", fixed = TRUE)
  expect_identical(mixcom_memberships(fit)$node, c("5% {x}", "%s%n", "{stop()}"))
})

test_that("a summary counts the members of each module", {
  fit <- mixcom_fit(southern_women, 2, seed = 1)
  expect_identical(summary(fit)$modules$rows, c(9L, 11L))
  expect_identical(summary(fit)$modules$cols, c(9L, 9L))
  expect_identical(summary(fit)$overlapping, 6L)
  expect_snapshot(print(fit$network))
  expect_snapshot(print(fit))
})
