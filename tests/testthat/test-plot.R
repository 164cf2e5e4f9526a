women <- mixcom_fit(southern_women, 2, seed = 1)

# The data of a plot's layers of this geom, as drawn.
drawn <- function(plot, geom) {
  layer <- which(vapply(plot$layers, function(layer) inherits(layer$geom, geom), logical(1)))
  do.call(rbind, lapply(layer, function(i) ggplot2::layer_data(plot, i)))
}

test_that("the network plot greys the overlapping nodes and shapes the roles", {
  plot <- autoplot(women)
  points <- drawn(plot, "GeomPoint")
  expect_identical(sum(points$fill == "grey72"), 6L)
  expect_identical(as.vector(table(points$shape)), c(18L, 14L))
  expect_identical(nrow(drawn(plot, "GeomSegment")), 89L)
  partition <- drawn(autoplot(women, overlap = FALSE), "GeomPoint")
  expect_identical(as.vector(table(partition$fill)), c(17L, 15L))
  expect_identical(partition[c("x", "y")], points[c("x", "y")])
})

test_that("the other plots show every member, link, share and step", {
  expect_identical(nrow(drawn(autoplot(women, module = 2), "GeomPoint")), 20L)
  expect_identical(nrow(drawn(autoplot(women, "matrix"), "GeomTile")), 89L)
  bars <- drawn(autoplot(women, "memberships"), "GeomTile")
  expect_equal(as.vector(tapply(bars$xmax - bars$xmin, bars$y, sum)), rep(1, 32))
  expect_identical(drawn(autoplot(women, "convergence"), "GeomLine")$y, women$trace$loglik)
})

test_that("a large network is a map of discs that do not touch", {
  fit <- mixcom_fit(mixcom_generate(n = 1200, k = 12, seed = 1), 12, method = "fast", seed = 1)
  points <- drawn(autoplot(fit), "GeomPoint")
  expect_identical(nrow(points), 1200L)
  expect_gt(min(stats::dist(points[c("x", "y")])), 1)
})

test_that("every plot draws for awkward fits, and leaves R's generator alone", {
  withr::local_pdf(NULL)
  withr::local_seed(1)
  before <- .Random.seed
  star <- data.frame(from = "5% {x}", to = paste0("a^", 1:450))
  fits <- list(
    mixcom_fit(edge_list("a b"), 1, seed = 1),
    mixcom_fit(diag(3) / 10, 3, seed = 1),
    mixcom_fit(star, 1, cols = c(star$to, "lone"), seed = 1),
    mixcom_fit(random_matrix("mixture", FALSE, 1), 9, seed = 1)
  )
  for (fit in fits) {
    for (type in c("network", "module", "matrix", "memberships", "convergence")) {
      expect_silent(plot(fit, type, module = 1))
    }
  }
  expect_identical(.Random.seed, before)
})

test_that("the enrichment plot has a dot for each significant term", {
  sets <- mixcom_memberships(women, overlap = FALSE, format = "list")
  terms <- mixcom_enrich(women, sets, nodes = "all")
  expect_identical(nrow(drawn(autoplot(terms), "GeomPoint")), 2L)
  expect_mixcom_error(autoplot(terms, max_p = 1e-30), "Raise `max_p`")
})

test_that("bad options are errors", {
  expect_mixcom_error(autoplot(women, "pie"), "`type`")
  expect_mixcom_error(autoplot(women, module = 3), "from 1 to 2")
  expect_mixcom_error(autoplot(women, "memberships", nodes = "E99"), "E99")
  expect_mixcom_error(autoplot(women, modul = 1), "Did you mean `module`?")
})

test_that("the tree of any number of modules has the heights of its merges", {
  fit <- mixcom(nested_graph(c(3, 3), 20, c(10, 3, 0.3)), seed = 1)
  joins <- function(...) with(autoplot(..., type = "tree")$data, sort(x[y != yend]))
  expect_equal(joins(fit), as.hclust(fit)$height)
  expect_length(joins(mixcom_coarsen(fit, 2)), 1)
  apart <- as.matrix(stats::cophenetic(as.hclust(fit)))
  expect_equal(unique(joins(fit, n = 4)), sort(unique(c(stats::as.dist(apart[1:4, 1:4])))))
})

test_that("modules are drawn by number or label, and together with their overlap", {
  fit <- mixcom_name(mixcom(joined_cliques(), seed = 1), c("a", "b (3 of 8)", "c", "e"))
  both <- autoplot(fit, module = c("a", "b"))
  expect_identical(both$data, autoplot(fit, module = 1:2)$data)
  expect_identical(both$data$node[both$data$fill == several], "1")
  expect_mixcom_error(autoplot(fit, module = "d"), "none is \"d\"")
})

test_that("directed links have arrows", {
  arrows <- function(directed) {
    network <- mixcom_generate(n = 60, shared = 1, directed = directed, seed = 1)
    layers <- autoplot(mixcom_fit(network, 2, seed = 1))$layers
    sum(vapply(layers, function(x) !is.null(x$geom_params$arrow), TRUE))
  }
  expect_identical(c(arrows(TRUE), arrows(FALSE)), 1:0)
})

test_that("the order of a file puts no diagonal in the matrix", {
  fit <- mixcom(igraph::make_ring(200), model = "robust", seed = 1)
  cells <- autoplot(fit, "matrix")$data
  expect_lt(abs(stats::cor(cells$row, cells$col)), 0.2)
})
