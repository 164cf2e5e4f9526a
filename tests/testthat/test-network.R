regulation <- edge_list("a b", "a x", "b y", "b a", "c x", "a x")
regulation_matrix <- named_matrix(
  c(0, 1, 2, 0, 1, 0, 0, 1, 0, 0, 1, 0), c("a", "b", "c"), c("a", "b", "x", "y")
)

test_that("every form of one network is read alike", {
  skip_if_not_installed("tidygraph")
  graph <- igraph::graph_from_data_frame(regulation)
  forms <- list(
    regulation, as.matrix(regulation), tibble::as_tibble(regulation),
    data.frame(lapply(regulation, factor)), graph, tidygraph::as_tbl_graph(graph),
    regulation_matrix, regulation_matrix[3:1, c(3, 1, 4, 2)], table(regulation),
    as.data.frame(regulation_matrix), Matrix::Matrix(regulation_matrix, sparse = TRUE),
    Matrix::Matrix(regulation_matrix, sparse = FALSE), mixcom_network(regulation)
  )
  for (form in forms) {
    network <- mixcom_network(form, directed = TRUE)
    expect_s4_class(network$adjacency, "dgCMatrix")
    expect_identical(sorted_dense(network), regulation_matrix)
    expect_identical(network$type, "mixture")
    expect_setequal(network$nodes$node[network$nodes$role == "both"], c("a", "b"))
  }
})

test_that("a matrix is undirected if its shared block is symmetric and not diagonal", {
  expect_false(mixcom_network(regulation_matrix[, 4:1])$directed)
  expect_true(mixcom_network(named_matrix(c(0, 1, 2, 0), c("a", "b")))$directed)
  expect_true(mixcom_network(named_matrix(c(0, 1, 1 + 1e-9, 0), c("a", "b")))$directed)
  expect_true(mixcom_network(diag(2))$directed)
})

test_that("without names, only a square matrix is unipartite", {
  expect_identical(mixcom_network(matrix(1, 3, 3))$type, "unipartite")
  expect_identical(mixcom_network(matrix(1, 3, 4))$type, "bipartite")
  expect_identical(nrow(mixcom_network(matrix(1, 3, 3), type = "bipartite")$nodes), 6L)
  expect_mixcom_error(mixcom_network(matrix(1, 3, 4), type = "unipartite"), "square")
})

test_that("an undirected link fills both cells, and a loop one", {
  edges <- data.frame(from = c("a", "b", "c", "a"), to = c("b", "c", "c", "b"), weight = 1:4)
  expected <- named_matrix(c(0, 5, 0, 5, 0, 2, 0, 2, 3), c("a", "b", "c"))
  graph <- igraph::graph_from_data_frame(edges, directed = FALSE)
  for (network in list(mixcom_network(edges, directed = FALSE), mixcom_network(graph))) {
    expect_identical(sorted_dense(network), expected)
    expect_identical(network[c("type", "directed")], list(type = "unipartite", directed = FALSE))
  }
})

test_that("type overrides the labels", {
  ratings <- data.frame(user = c(1, 1, 2, 3), film = c(1, 4, 2, 4))
  expect_message(tied <- mixcom_network(ratings), "bipartite", class = "mixcom_message")
  expect_identical(tied$type, "mixture")
  apart <- expect_silent(mixcom_network(ratings, type = "bipartite"))
  expect_identical(apart$nodes$node, c("1", "2", "3", "1", "4", "2"))
  expect_identical(apart$nodes$role, rep(c("row", "col"), each = 3))
  expect_identical(mixcom_network(apart, weights = NA)$type, "bipartite")

  for (form in list(regulation, regulation_matrix)) {
    square <- sorted_dense(mixcom_network(form, type = "unipartite"))
    expect_identical(dim(square), c(5L, 5L))
    expect_identical(square[1:3, -3], regulation_matrix)
  }
  expect_mixcom_error(mixcom_network(southern_women, type = "mixture"), "bipartite")
})

test_that("only a logical type attribute makes a graph bipartite", {
  graph <- igraph::make_graph(c(1, 2, 3, 2, 3, 4), n = 5, directed = FALSE)
  graph <- igraph::set_vertex_attr(graph, "name", value = c("1", "1", "2", "2", "lone"))
  two_modes <- igraph::set_vertex_attr(graph, "type", value = c(TRUE, FALSE, TRUE, FALSE, FALSE))
  network <- mixcom_network(two_modes)
  expect_identical(
    sorted_dense(network),
    named_matrix(c(1, 1, 0, 1, 0, 0), c("1", "2", "lone"), c("1", "2"))
  )
  expect_identical(network$nodes$role, c("col", "row", "col", "row", "row"))
  expect_mixcom_error(mixcom_network(igraph::add_edges(two_modes, c(2, 4))), "two of one type")

  ring <- igraph::set_vertex_attr(igraph::make_ring(4), "type", value = rep(c("TF", "gene"), 2))
  expect_identical(mixcom_network(ring)$type, "unipartite")
})

test_that("rows and cols keep nodes without links, and refuse links outside them", {
  network <- mixcom_network(edge_list("a b"), rows = c("q", "a"), cols = c("a", "b", "z"))
  expect_identical(
    as.matrix(network$adjacency),
    named_matrix(c(0, 0, 0, 0, 1, 0), c("q", "a"), c("a", "b", "z"))
  )
  expect_mixcom_error(mixcom_network(regulation, rows = c("a", "b")), "from \"c\" to \"x\"")
  expect_mixcom_error(mixcom_network(regulation_matrix, cols = c("a", "b", "x")), "to \"y\"")

  measured <- mixcom_network(
    edge_list("x a", "a b"),
    directed = FALSE, rows = c("a", "b"), cols = c("a", "b", "x")
  )
  expect_identical(
    as.matrix(measured$adjacency),
    named_matrix(c(0, 1, 1, 1, 0, 0), c("a", "b"), c("a", "b", "x"))
  )
})

test_that("weights follow igraph's convention", {
  edges <- data.frame(edge_list("a x", "b y"), weight = c(0.5, 2), score = 3:4)
  for (form in list(edges, igraph::graph_from_data_frame(edges))) {
    read <- function(...) mixcom_network(form, ...)$adjacency@x
    expect_identical(read(), c(0.5, 2))
    expect_identical(read(weights = NA), c(1, 1))
    expect_identical(read(weights = "score"), c(3, 4))
    expect_identical(read(weights = 7:8), c(7, 8))
    expect_mixcom_error(read(weights = "p"), "\"p\"")
    expect_mixcom_error(read(weights = 1:3), "2 numbers")
  }
  expect_identical(max(mixcom_network(regulation_matrix, weights = NA)$adjacency), 1)
})

test_that("bad weights, ids and names are errors that name the first offender", {
  edges <- data.frame(from = c("a", "5% {x}", "c"), to = "z")
  for (bad in c(-1, NaN, Inf)) {
    expect_mixcom_error(
      mixcom_network(edges, weights = c(1, bad, bad)),
      paste("from \"5% {x}\" to \"z\" has", bad)
    )
    cells <- named_matrix(c(1, 0, 0, 0, 0, bad), c("a", "b"), c("x", "y", "z"))
    expect_mixcom_error(mixcom_network(cells), "from \"b\" to \"z\"")
  }
  expect_mixcom_error(mixcom_network(data.frame(c("a", "b"), c("c", NA))), "missing id in row 2")
  expect_mixcom_error(
    mixcom_network(named_matrix(1, c("{a}", "{a}"), "b")), "\"{a}\" is a duplicate"
  )
  expect_mixcom_error(mixcom_network(edges[0, ]), "no links")
  expect_mixcom_error(mixcom_network(1:3), "an edge list, a matrix or an igraph")
  expect_mixcom_error(mixcom_network(edges, direct = FALSE), "Did you mean `directed`?")
})

test_that("a table of numbers is not mistaken for an edge list", {
  unnamed <- data.frame(southern_women, row.names = NULL)
  expect_mixcom_error(mixcom_network(unnamed), "as.matrix(x)")
  expect_mixcom_error(mixcom_network(cbind(name = rownames(southern_women), unnamed)), "x[-1]")
  expect_identical(mixcom_network(data.frame(southern_women)), mixcom_network(southern_women))
  scored <- data.frame(a = 1:3, b = 4:6, score = c(0.1, 0.2, 0.3))
  expect_identical(dim(mixcom_network(scored)$adjacency), c(3L, 3L))
})
