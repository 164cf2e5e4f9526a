# A random network with three modules, weights and loops, not from the package's generator.
random_matrix <- function(type, directed, seed, n = 24) {
  withr::with_seed(seed, draw_matrix(type, directed, n))
}

draw_matrix <- function(type, directed, n) {
  group <- rep_len(1:3, n)
  a <- matrix(stats::rpois(n^2, ifelse(outer(group, group, "=="), 1.2, 0.12)), n, n)
  a <- a * sample(c(1, 1, 0.5, 2.25), n^2, replace = TRUE)
  if (!directed) {
    a[lower.tri(a)] <- t(a)[lower.tri(a)]
  }
  dimnames(a) <- rep(list(paste0("v", seq_len(n))), 2)
  third <- n %/% 3
  switch(type,
    unipartite = a[, sample(n)],
    bipartite = a[seq_len(n / 2), -seq_len(n / 2)],
    mixture = a[sample(2 * third), third + sample(2 * third)]
  )
}

# Runs a test on every type of network, directed and undirected.
for_each_kind <- function(check, seed = 1) {
  for (type in c("unipartite", "bipartite", "mixture")) {
    for (directed in c(TRUE, FALSE)) {
      network <- mixcom_network(random_matrix(type, directed, seed), directed = directed)
      testthat::expect_identical(network$type, type)
      check(network)
    }
  }
}

# The adjacency matrix, dense and in alphabetical order, for comparing two readings.
sorted_dense <- function(network) {
  a <- as.matrix(network$adjacency)
  a[order(rownames(a)), order(colnames(a)), drop = FALSE]
}

edge_list <- function(...) {
  ends <- do.call(rbind, strsplit(c(...), " "))
  data.frame(from = ends[, 1], to = ends[, 2])
}

named_matrix <- function(values, rows, cols = rows) {
  matrix(values, length(rows), length(cols), byrow = TRUE, dimnames = list(rows, cols))
}

quietly <- function(code) {
  suppressMessages(suppressWarnings(code, "mixcom_warning"))
}

# Messages are wrapped to the console, so any white space stands for a space.
expect_mixcom_error <- function(code, text) {
  error <- testthat::expect_error(code, class = "mixcom_error")
  testthat::expect_match(gsub("\\s+", " ", conditionMessage(error)), text, fixed = TRUE)
  invisible(error)
}

loglik_of <- function(...) {
  as.numeric(logLik(mixcom_fit(...)))
}

# Agreement of a fit's partition with a generated network's nodes that are in one module.
planted_nmi <- function(fit) {
  truth <- fit$network$truth
  truth <- truth[truth$share == 1, ]
  found <- mixcom_memberships(fit, overlap = FALSE)
  found <- found$module[match(truth$node, found$node)]
  igraph::compare(truth$module[!is.na(found)], found[!is.na(found)], "nmi")
}

# Sparse regulation, not from the package's generator: 36 factors and the genes of six processes.
# The first six factors also work in a second process, and some factors are targets.
regulators <- function(seed, genes = 900, degree = 2.5) {
  withr::local_seed(seed)
  process <- rep_len(1:6, genes)
  chance <- outer(rep_len(1:6, 36), process, "==") + 0.08
  chance[1:6, ] <- chance[1:6, ] + outer(c(2:6, 1), process, "==")
  a <- matrix(stats::runif(36 * genes) < chance * degree * genes / sum(chance), 36)
  dimnames(a) <- list(paste0("g", 1:36), paste0("g", seq_len(genes)))
  diag(a) <- FALSE
  truth <- data.frame(node = colnames(a), module = process)
  list(network = mixcom_network(a[, colSums(a) > 0] + 0), truth = truth[colSums(a) > 0, ])
}

# Blocks of `size` nodes in groups of `widths[1]`, those in groups of `widths[2]`, and so on. A node
# has `degrees[1]` links in its block, `degrees[2]` in the rest of its group, and so on.
nested_graph <- function(widths, size, degrees, seed = 1) {
  blocks <- prod(widths)
  rates <- inner <- matrix(0, blocks, blocks)
  for (level in seq_along(degrees)) {
    group <- (seq_len(blocks) - 1) %/% cumprod(c(1, widths))[level]
    ring <- outer(group, group, "==") - inner
    rates <- rates + ring * degrees[level] / (size * sum(ring[1, ]))
    inner <- inner + ring
  }
  graph <- withr::with_seed(seed, igraph::sample_sbm(blocks * size, rates, rep(size, blocks)))
  igraph::set_vertex_attr(graph, "name", value = paste0("v", seq_len(blocks * size)))
}

# Four cliques, of which the first two share node 1.
joined_cliques <- function() {
  cliques <- list(1:14, c(1, 15:26), 27:37, 38:48)
  igraph::make_graph(unlist(lapply(cliques, utils::combn, 2)), directed = FALSE)
}
