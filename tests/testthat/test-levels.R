# The NMI of a fit's main modules with consecutive blocks of this many nodes.
block_nmi <- function(fit, size) {
  module <- mixcom_memberships(fit, overlap = FALSE)$module
  module[is.na(module)] <- fit$k + seq_len(sum(is.na(module)))
  igraph::compare(module, (seq_along(module) - 1) %/% size + 1, "nmi")
}

two_levels <- mixcom(nested_graph(c(4, 4), 30, c(12, 4, 1)), seed = 1)

test_that("a module's fate does not depend on unrelated parts of the network", {
  blocks <- nested_graph(4, 50, c(12.5, 4.5))
  cliques <- igraph::sample_sbm(1200, diag(200), rep(6, 200))
  beside <- igraph::disjoint_union(igraph::delete_vertex_attr(blocks, "name"), cliques)
  for (graph in list(blocks, beside)) {
    module <- mixcom_memberships(mixcom(graph, seed = 1), overlap = FALSE)$module[1:200]
    expect_gt(igraph::compare(module, rep(1:4, each = 50), "nmi"), 0.95)
  }
  levels <- mixcom_levels(mixcom(nested_graph(c(4, 20), 50, c(12.5, 4.5)), seed = 1))
  expect_identical(as.data.frame(levels)$modules, c(80L, 20L))
  expect_gt(min(block_nmi(levels[[1]], 50), block_nmi(levels[[2]], 200)), 0.98)
})

test_that("a planted hierarchy gives each of its levels, for every kind of fit", {
  three <- mixcom_levels(mixcom(nested_graph(c(3, 3, 3), 30, c(12, 4, 2, 0.7)), seed = 1))
  expect_length(three, 3)
  expect_gt(min(mapply(block_nmi, three, c(30, 90, 270))), 0.95)
  expect_lt(summary(three[[1]])$overlapping, 10)
  expect_equal(objective_of(three[[1]]), reference_robust(three[[1]])$objective, tolerance = 1e-9)
  network <- two_levels$network
  fits <- list(
    two_levels, mixcom(network, 16, model = "soft", seed = 1),
    mixcom_fit(network, 16, method = "fast", seed = 1)
  )
  for (fit in fits) {
    levels <- mixcom_levels(fit)
    expect_identical(levels[[1]], fit)
    expect_length(levels, 2)
    expect_gt(block_nmi(levels[[2]], 120), 0.95)
    expect_identical(levels[[2]], mixcom_coarsen(fit, 4))
    expect_length(mixcom_levels(levels[[2]]), 1)
  }
})

test_that("a screen has the levels of its profiles", {
  withr::local_seed(1)
  module <- rep(1:12, each = 6)
  profiles <- matrix(stats::rnorm(4 * 200), 4)[(module + 2) %/% 3, ] +
    0.8 * matrix(stats::rnorm(12 * 200), 12)[module, ]
  scores <- profiles + 0.5 * stats::rnorm(72 * 200)
  dimnames(scores) <- list(paste0("g", 1:72), paste0("c", 1:200))
  levels <- mixcom_levels(fit_scores(scores))
  genes <- lapply(levels, function(fit) mixcom_memberships(fit, overlap = FALSE)$module[1:72])
  expect_equal(igraph::compare(genes[[1]], module, "nmi"), 1)
  expect_equal(max(vapply(genes, igraph::compare, 0, (module + 2) %/% 3, "nmi")), 1)
  expect_length(mixcom_levels(fit_scores(planted_screen()$scores)), 1)
})

test_that("a flat network has one level, whether its modules overlap or are noisy", {
  networks <- c(
    lapply(1:3, function(seed) mixcom_benchmark("lfr", n = 600, mu = seed / 6, seed = seed)),
    lapply(c(0, 0.5, 1), function(shared) {
      mixcom_generate(n = 600, k = 8, shared = shared, overlap = 0.3, degree = 14, seed = 1)
    })
  )
  for (network in networks) {
    fit <- mixcom(network, model = "robust", seed = 1)
    expect_length(mixcom_levels(fit), 1)
    expect_null(fit[["parents"]])
  }
  for (x in list(edge_list("a b"), kronecker(diag(5), 1 - diag(4)), random_edges(80, 4, 1))) {
    expect_output(print(mixcom_levels(quietly(mixcom(x, seed = 1)))), "1 level in")
  }
})

test_that("a nested fit has the objective of its equations, and predicts its own links", {
  links <- igraph::as_adjacency_matrix(nested_graph(c(3, 3), 20, c(10, 4, 0.2)), sparse = FALSE)
  gappy <- withr::with_seed(1, replace(links * stats::rpois(180^2, 2), sample(180^2, 900), NA))
  for (x in list(links, gappy, links[1:150, 31:180])) {
    fit <- quietly(mixcom(x, model = "robust", seed = 1))
    expect_gt(ncol(fit$parents), 1)
    reference <- reference_robust(fit)
    expect_equal(objective_of(fit), reference$objective, tolerance = 1e-9)
    expect_equal(as.numeric(logLik(fit)), reference$loglik, tolerance = 1e-9)
    expect_false(is.unsorted(fit$trace$objective))
    expect_equal(unname(Matrix::rowSums(fit$links) + fit$strays), unname(node_links(fit)))
  }
  pairs <- function(to) expand.grid(from = paste0("v", 1:30), to = paste0("v", to))
  chance <- function(to) mean(predict(two_levels, pairs(to), type = "probability"))
  expect_equal(chance(31:120), 4 / 90, tolerance = 0.25)
  expect_lt(chance(121:480), 0.006)
  expect_equal(mean(is.na(mixcom_links(two_levels)$module)), 5 / 17, tolerance = 0.1)
})

test_that("levels print, plot and are named by their fit", {
  levels <- mixcom_levels(two_levels)
  expect_output(print(two_levels), "coarser levels have 4 modules")
  table <- as.data.frame(levels)
  expect_equal(table$median, c(30, 120))
  expect_equal(table$inside, c(12, 16) / 17, tolerance = 0.05)
  bars <- ggplot2::layer_data(autoplot(levels))
  expect_equal(bars$xmax - bars$xmin, rep(c(30, 120), c(16, 4)), tolerance = 0.02)
  expect_identical(bars$fill[1:16], rep(bars$fill[17:20], each = 4))
})

test_that("modules with no link between them are not called related", {
  copies <- mixcom(nested_graph(c(2, 30), 8, c(7.5, 0.6)), model = "robust", seed = 1)
  parts <- igraph::components(as.igraph(copies))$membership
  part <- tapply(parts[mixcom_memberships(copies)$node], mixcom_memberships(copies)$module, min)
  tiles <- module_tiles(copies, rep(8, copies$k), 0, NULL)
  coloured <- split(part, tiles$branch)[-1]
  expect_length(coloured, 7)
  expect_true(all(lengths(lapply(coloured, unique)) == 1))
  expect_equal(sum(as.hclust(copies)$height == 1), max(parts) - 1)
  whole <- expect_silent(mixcom_coarsen(copies, max(parts)))
  expect_equal(igraph::compare(whole$merged, part, "vi"), 0)
  expect_warning(mixcom_coarsen(copies, 5), class = "mixcom_warning_unrelated")
})
