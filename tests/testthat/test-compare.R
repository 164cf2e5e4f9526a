cover <- function(...) {
  data.frame(node = unlist(list(...)), module = rep(seq_len(...length()), lengths(list(...))))
}

test_that("cover scores are those of their authors' programs", {
  x <- cover(1:5, 5:8, 8:12)
  y <- cover(1:4, 4:9, 10:12)
  scores <- mixcom_compare(x, y)
  expect_equal(scores$nmi_lfk, 0.529693, tolerance = 1e-6)
  expect_equal(scores$nmi_max, 0.515406, tolerance = 1e-6)
  expect_equal(
    scores[c("nmi", "correct", "jaccard")],
    data.frame(nmi = NA_real_, correct = 8 / 12, jaccard = 0)
  )
  expect_equal(scores$f1, mean(c(8 / 9, 8 / 10, 6 / 8)))
  expect_equal(mixcom_compare(y, x), scores)
})

test_that("partitions score as in igraph, and as under the best of all matchings", {
  orders <- as.matrix(expand.grid(rep(list(1:4), 4)))
  orders <- orders[apply(orders, 1, anyDuplicated) == 0, ]
  withr::local_seed(1)
  for (trial in 1:20) {
    x <- stats::setNames(sample(3, 30, TRUE), paste0("v", 1:30))
    y <- stats::setNames(ifelse(stats::runif(30) < trial / 25, x, sample(4, 30, TRUE)), names(x))
    scores <- mixcom_compare(x, sample(y))
    expect_equal(scores$nmi, igraph::compare(x, y, "nmi"))
    expect_equal(scores$correct, max(apply(orders, 1, function(order) mean(order[x] == y))))
  }
})

test_that("identical modules score 1, however they are numbered", {
  for (x in list(cover(1:5, 5:8, 8:12), cover(1:9), cover(1, 2))) {
    scores <- unlist(mixcom_compare(x, transform(x, module = letters[9 - module])))
    expect_equal(unname(scores[!is.na(scores)]), rep(1, 5))
  }
})

test_that("a fit is compared on the nodes that have links", {
  network <- mixcom_generate(n = 400, degree = 3, overlap = 0, seed = 1)
  fit <- mixcom_fit(network, 2, seed = 1)
  expect_message(scores <- mixcom_compare(fit, network, overlap = FALSE), "Left out")
  expect_equal(scores$nmi, planted_nmi(fit))
  expect_mixcom_error(mixcom_compare(cover(1:2), cover(3:4)), "no node")
  expect_mixcom_error(mixcom_compare(1:3, 1:3), "must name its nodes")
})

test_that("a row and a column of one name stay two nodes", {
  fit <- mixcom_fit(matrix(c(0, 1, 1, 0), 2, dimnames = list(1:2, 1:2)), 2, type = "bipartite")
  expect_identical(mixcom_compare(fit, fit)$nmi, 1)
})

test_that("modules are matched as well as igraph can match them", {
  withr::local_seed(1)
  for (trial in 1:20) {
    x <- stats::setNames(sample(40, 300, TRUE), 1:300)
    y <- stats::setNames((x + sample(trial, 300, TRUE)) %% (20 + 2 * trial), 1:300)
    graph <- igraph::make_graph(rbind(x, 41 + y), n = 101, directed = FALSE)
    graph <- igraph::simplify(igraph::set_edge_attr(graph, "weight", value = 1))
    best <- igraph::max_bipartite_match(graph, 1:101 > 40)$matching_weight
    expect_equal(mixcom_compare(x, y)$correct, best / 300)
  }
})
