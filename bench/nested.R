# Planted hierarchies, flat networks, and networks that have triangles but no groups.

source("bench/scores.R", local = TRUE)
source("tests/testthat/helper-networks.R", local = TRUE)

designs <- list(
  `20 x 4 blocks of 50` = list(c(4, 20), 50, c(12.25, 4.5)),
  `4 x 4 blocks of 40` = list(c(4, 4), 40, c(12, 4, 1)),
  `6 x 4 blocks of 40, noisy` = list(c(4, 6), 40, c(12, 6, 4)),
  `3 x 3 x 3 blocks of 30` = list(c(3, 3, 3), 30, c(12, 4, 2, 0.7)),
  `4 x 4 x 4 blocks of 25` = list(c(4, 4, 4), 25, c(10, 4, 2, 1))
)
show_table(Map(names(designs), designs, f = function(name, design) {
  sizes <- design[[2]] * utils::head(cumprod(c(1, design[[1]])), -1)
  runs <- lapply(1:3, function(seed) {
    levels <- mixcom_levels(mixcom(do.call(nested_graph, c(design, seed = seed)), seed = seed))
    nodes <- levels[[1]]$network$nodes$node
    nmi <- vapply(sizes, FUN.VALUE = 0, function(size) {
      truth <- data.frame(node = nodes, module = (seq_along(nodes) - 1) %/% size)
      max(vapply(levels, function(fit) mixcom_compare(fit, truth)$nmi_max, 0))
    })
    list(k = paste(as.data.frame(levels)$modules, collapse = " > "), nmi = min(nmi))
  })
  c(
    design = name, levels = toString(sapply(runs, `[[`, "k")),
    `least NMI` = number(min(sapply(runs, `[[`, "nmi")), 3)
  )
}))

flat <- vapply(1:30, FUN.VALUE = 0, function(seed) {
  network <- mixcom_benchmark("lfr", n = 1000, mu = (seed %% 6 + 1) / 10, seed = seed)
  length(mixcom_levels(mixcom(network, seed = seed)))
})
show_table(list(c(`LFR networks` = length(flat), `with one level` = sum(flat == 1))))

# The two protein networks as one, each pair with its higher confidence, and as many random links.
both <- rbind(read_edges("ppi_gavin2006"), read_edges("ppi_krogan2006_core"))
complexes <- unique(rbind(read_truth("ppi_gavin2006"), read_truth("ppi_krogan2006_core")))
pooled <- function(is_noisy, weights, seed) {
  withr::local_seed(seed)
  draw <- function() sample(unique(c(both$from, both$to)), nrow(both), TRUE)
  noise <- data.frame(from = draw(), to = draw(), weight = sample(both$weight))
  edges <- rbind(both, if (is_noisy) noise[noise$from != noise$to, ])
  pairs <- data.frame(from = pmin(edges$from, edges$to), to = pmax(edges$from, edges$to))
  edges <- stats::aggregate(list(weight = as.numeric(edges$weight)), pairs, max)
  fit <- quietly(mixcom(edges, directed = FALSE, weights = weights, seed = seed))
  complex_scores(mixcom_memberships(fit), complexes)[[1]]
}
show_table(Map(c("confidences", "no weights"), list(NULL, NA), f = function(name, weights) {
  scores <- sapply(c(`as they are` = FALSE, `with random links` = TRUE), function(is_noisy) {
    mean(sapply(1:3, pooled, is_noisy = is_noisy, weights = weights))
  })
  c(`Gavin and Krogan` = name, number(scores, 2))
}))

neighbours <- function(dimensions) {
  distances <- as.matrix(stats::dist(matrix(stats::rnorm(600 * dimensions), 600)))
  ends <- cbind(rep(1:600, each = 10), c(apply(distances, 1, order)[2:11, ]))
  igraph::simplify(igraph::graph_from_edgelist(ends, directed = FALSE))
}
torus <- function(degree) igraph::sample_grg(600, sqrt(degree / 600 / pi), torus = TRUE)
networks <- withr::with_seed(2, list(
  `points on a torus, degree 10` = torus(10), `points on a torus, degree 6` = torus(6),
  `Watts and Strogatz, degree 10` = igraph::sample_smallworld(1, 600, 5, 0.05),
  `Watts and Strogatz, degree 6` = igraph::sample_smallworld(1, 600, 3, 0.1),
  `random bipartite, projected` = 1 * (tcrossprod(matrix(stats::runif(18e4) < 1 / 150, 600)) > 0),
  `nearest neighbours in 2 dimensions` = neighbours(2),
  `nearest neighbours in 10 dimensions` = neighbours(10),
  `planted cliques of 10` = nested_graph(60, 10, c(8.5, 3)),
  `planted, sparse` = nested_graph(3, 200, c(10, 2)),
  `planted, nested` = nested_graph(c(4, 4), 40, c(12, 4, 1)),
  `planted, overlapping` = mixcom_generate(n = 600, k = 20, shared = 1, overlap = 0.3, degree = 14)
))
show_table(Map(names(networks), networks, f = function(name, network) {
  modules <- mixcom_stability(quietly(mixcom(network, seed = 1)), seed = 1)$modules
  c(
    network = name, modules = nrow(modules),
    `beyond rewiring` = sum(modules$p_value <= 0.05 & modules$support >= 0.5),
    supported = sum(modules$supported)
  )
}))
